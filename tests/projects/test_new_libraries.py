"""A property library is updated, and discalc is not."""

import pytest

from discalc.hosting import installation
from discalc.projects import editing, libraries
from discalc.projects.models import Device, Revision
from sizing.engine.real.coolprop_fluid import CoolPropFluid
from sizing.engine.real.states import StateError


@pytest.fixture
def start_with(monkeypatch):
    """start_with(coolprop="9") starts the site with that version."""
    installed = libraries.version

    def start(**versions):
        monkeypatch.setattr(libraries, "version", lambda name: versions.get(name) or installed(name))
        libraries.installed_libraries.cache_clear()
        installation.upgrade()
        return Device.objects.get().status, Revision.objects.get().flag

    yield start
    libraries.installed_libraries.cache_clear()


def refuse(*_arguments):
    raise StateError("temperature", "Beyond the new equation.")


@pytest.mark.django_db(transaction=True)
def test_verdicts_and_flags_follow_the_library_there_and_back(device, owner, issue_revision, start_with, monkeypatch):
    case = device.case_of(device.scenarios.get()) | {"fluid": "Nitrogen", "properties": "real"}
    editing.save_scenario(device, owner, case, "blocked_outlet", device.version, device.scenarios.get())
    issued = issue_revision().pdf()
    with monkeypatch.context() as patch:
        patch.setattr(CoolPropFluid, "state_at", refuse)
        assert start_with() == ("pass", None)  # With the same versions, nothing is solved.
        status, flag = start_with(coolprop="9")
    assert status == flag.grade == "invalid" and "Beyond the new equation." in flag.reasons[0]
    assert start_with(coolprop="9") == (status, flag)
    assert start_with(coolprop="9", thermo="2") == ("pass", None)
    assert Revision.objects.get().pdf() == issued
