"""A still that an earlier release issued, sized for its vapour alone."""

import pytest

from discalc.hosting import installation
from discalc.projects import editing, libraries
from discalc.projects.models import Revision
from sizing.engine.loads import boiling

STILL = {"service": "gas", "fluid": "Toluene", "load": "boil_up", "heat_input": "800 kW", "mawp": "4 barg"}
STILL |= {"vessel": "vertical", "vessel_diameter": "1.6 m", "vessel_length": "2 m", "liquid_level": "80 %"}


def vapour_alone(*arguments):
    yield from ()
    return arguments[-1]


@pytest.mark.django_db(transaction=True)
def test_its_revision_is_flagged_when_it_is_solved_again(device, owner, issue_revision, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(boiling, "with_swell", vapour_alone)
        editing.save_scenario(
            device, owner, STILL | {"tag": device.tag}, "other", device.version, device.scenarios.get()
        )
        assert issue_revision().flag is None
    with monkeypatch.context() as later:
        later.setattr(libraries, "version", lambda _name: "9")
        libraries.installed_libraries.cache_clear()
        installation.upgrade()
    libraries.installed_libraries.cache_clear()
    flag = Revision.objects.get().flag
    assert flag.grade == "fail"
    assert "short of the required flow" in flag.reasons[0]
