"""A vendor who sizes a device from its datasheet must arrive at the area that level swell needs."""

import pytest

from discalc.sheets import Purchase
from discalc.sheets.scenarios import list_scenarios
from discalc.sheets.specification import specification
from tests.sheets.examples import EXAMPLE, stored

STILL = EXAMPLE["Level swell in a still with a coil"] | {"liquid_level": "85 %"}


def number(text):
    return float(text.split()[0].replace(",", ""))


@pytest.mark.parametrize("heating", ["bottom", "wall"])
def test_the_flow_and_the_least_mnfa_include_the_swell(heating):
    case = STILL | {"heating": heating}
    (alone,), (result,) = stored(case | {"liquid_level": "10 %"}), stored(case)
    factor, scenarios = result["values"]["swell_factor"]["value"], list_scenarios([case], [result], None)
    rows = {row.label: row.value for _title, rows in specification(scenarios, Purchase()) for row in rows}
    stated = dict(scenarios[0].duties[0].properties)["Vapour flow to size for"]
    assert factor > 2
    for text, name in ((stated, "required_flow"), (rows["Required minimum net flow area (MNFA)"], "required_area")):
        assert number(text) == pytest.approx(factor * alone["values"][name]["value"], rel=2e-3)


def test_a_valves_vendor_gets_the_two_phases_too():
    case = STILL | {"method": "valve"}
    _vapour, two_phases = list_scenarios([case], stored(case), None)[0].duties
    assert (two_phases.name, [*dict(two_phases.properties)]) == ("Two-phase flow", ["Density", "Omega parameter"])
