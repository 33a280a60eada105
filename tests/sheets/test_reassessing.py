"""An issued pass is judged again on the hardware that it was issued with."""

import pytest

from discalc.sheets.hardware import StoredHardware
from discalc.sheets.reassessing import flag_on
from discalc.sheets.scenarios import list_scenarios
from sizing.engine import solve
from sizing.engine.study.device import solve_device

BLOCKED = {"service": "gas", "fluid": "Air", "temperature": "100 degF", "flow": "10000 lb/h", "mawp": "100 psig"}


def _cases(units):
    blocked = BLOCKED | {"burst_tolerance": "15 %", "units": units}
    return [blocked, blocked | {"application": "fire"}]


@pytest.mark.parametrize("units", ["us", "metric"])
def test_a_sheet_that_gave_one_disc_two_burst_pressures_is_flagged(units):
    """Release 1.1.0 chose the burst pressure for each scenario by itself."""
    cases = _cases(units)
    flag = flag_on(list_scenarios(cases, [solve(each).as_dict() for each in cases], None))
    assert flag.grade == "fail"
    assert ("115 psig" if units == "us" else "7.929 barg") in flag.reasons[0]


@pytest.mark.parametrize("units", ["us", "metric"])
def test_a_sheet_with_one_burst_pressure_stands_and_reopens_with_it(units):
    cases = _cases(units)
    scenarios = list_scenarios(cases, [each.as_dict() for each in solve_device(cases).results], None)
    assert flag_on(scenarios) is None
    fire = solve(StoredHardware.of(scenarios).fitted_to(cases[1]))
    assert fire.hardware.band.specified == pytest.approx(110 / 1.15, rel=1e-5)
