"""Equipment that an earlier release issued has the hardware of its revision."""

from pathlib import Path

import pytest

from discalc.projects import editing
from discalc.projects.hardware.adopting import adopt_issued_hardware
from discalc.projects.models import Device
from tests.operations.test_released_backups import tables_of

FOLDER = Path(__file__).parent


@pytest.mark.parametrize("name", ["site-format-1", "site-1.1.0", "site-outdated-passes-1.1.0"])
def test_the_revision_in_force_is_specified(restore_afresh, name):
    stored = tables_of(FOLDER / f"{name}.zip")
    restore_afresh(FOLDER / f"{name}.zip")
    fingerprints = {each["id"]: each["fingerprint"] for each in stored["projects.device"]}
    devices = list(Device.objects.live())
    assert any(each.revision_in_force for each in devices)
    for device in devices:
        leading = device.revision_in_force or next(iter(device.current_revisions), None)
        assert device.stage == ("specified" if leading else "draft")
        if leading and leading.fingerprint == fingerprints[device.pk]:
            assert (device.revision_of_draft, device.hardware[0]["revision"]) == (leading, leading.label)
        if leading and device.status != "invalid":
            assert device.size == leading.size
    adopt_issued_hardware()
    assert [each.hardware for each in Device.objects.live()] == [each.hardware for each in devices]

    device, scenario = next(
        (device, scenario)
        for device in devices
        if device.stage == "specified" and device.status != "invalid" and device.size
        for scenario in device.scenarios.live()
    )
    air = {"service": "gas", "fluid": "Air", "temperature": "20 degC", "flow": "900000 lb/h"}
    case, size = device.shared_case() | air | {"scenario": scenario.name, "size": ""}, device.size
    owner = device.project.memberships.filter(role="owner").first().user
    editing.save_scenario(device, owner, case, scenario.cause, device.version, scenario)
    assert (device.status, device.size) == ("fail", size)
