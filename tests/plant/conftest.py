import pytest

from discalc.projects import editing
from tests.api.conftest import api, api_as, faults  # noqa: F401
from tests.lists.conftest import make_site, work_off  # noqa: F401
from tests.projects.conftest import add_scenario, change, mine, scenario  # noqa: F401


@pytest.fixture
def dismiss_the_rest(owner):
    def dismiss(device):
        for cause in list(device.open_causes):
            editing.set_dismissal(device, owner, cause, "It cannot occur here.")

    return dismiss
