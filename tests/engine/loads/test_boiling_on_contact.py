"""A tube rupture between a hot and a cold side. Expected values come from CoolProp and the nozzle equations."""

import math

import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine.study.device import solve_device
from tests.engine.sweeps import nozzle_flux

SHELL = {"service": "liquid", "load": "tube_rupture", "units": "metric", "source_pressure": "40 barg"}
SHELL |= {"source_bore": "15 mm", "inlet_length": "0 in", "outlet_length": "0 in", "liquid_full": False}
WATER = SHELL | {"fluid": "water", "properties": "computed", "mawp": "6 barg", "source_temperature": "60 degC"}
OIL = SHELL | {"density": "750 kg/m3", "viscosity": "1 cP", "saturation_pressure": "0.01 bara", "mawp": "17 barg"}
OIL |= {"source_temperature": "250 degC", "operating_temperature": "25 degC"}
LB_PER_KG = 2.20462


def disc(square_metres):
    return {"size": "24 in", "mnfa": f"{square_metres * 1e6:.1f} mm2"}


def inflow(answer):
    """In kg/s."""
    return answer.result.duties[0].flow / LB_PER_KG / 3600


def vapour_area(fluid, kgs, pascal, kelvin):
    density, cp = (PropsSI(name, "P", pascal, "T", kelvin, fluid) for name in ("D", "Cp0molar"))
    k = cp / (cp - 8.31446)
    return kgs / (0.62 * math.sqrt(k * pascal * density * (2 / (k + 1)) ** ((k + 1) / (k - 1))))


def test_an_inflow_that_boils_must_pass_as_vapour(solved):
    hot = WATER | {"operating_temperature": "300 degC"}
    area = vapour_area("Water", inflow(solved(hot)), 7.614e5, 573.15)
    assert solved(hot | disc(0.97 * area)).levels["inflow_boils"] == "warning"
    assert solved(hot | disc(1.03 * area)).result.grade == "clear"
    assert solved(hot)["flow_area"] / 1e6 > area  # an open size is selected for it
    full = {"liquid_full": True, "low_side_fluid": "n-Dodecane"}
    assert solved(hot | disc(1.03 * area) | full).levels["inflow_boils"] == "warning"


@pytest.mark.parametrize(
    ("change", "asked"),
    [
        ({}, "operating_temperature"),
        ({"operating_temperature": "160 degC"}, None),  # water boils at 168 °C there
        ({"fluid": "n-Dodecane"}, "operating_temperature"),  # it boils at 320 °C there
        ({"fluid": "n-Dodecane", "mawp": "15 barg"}, None),
        ({"fluid": None, "properties": None, "density": "990 kg/m3", "operating_temperature": "200 degC"}, "fluid"),
    ],
)
def test_what_could_show_that_the_inflow_boils_is_asked_for(change, asked, solved):
    checks = solved(WATER | disc(0.01) | change).result.checks
    assert [each.field for each in checks if each.code == "inflow_may_boil"] == [asked] * bool(asked)


def test_a_hot_inflow_boils_the_low_side(solved):
    case, pascal = OIL | {"low_side_fluid": "propane", "specific_heat": "2.3 kJ/kg/K"}, 19.714e5
    boils = PropsSI("T", "P", pascal, "Q", 0, "Propane")
    latent = PropsSI("H", "P", pascal, "Q", 1, "Propane") - PropsSI("H", "P", pascal, "Q", 0, "Propane")
    answer = solved(case)
    kgs = inflow(answer) * 2300 * (523.15 - boils) / latent
    assert answer.step("W_b") == pytest.approx(kgs * 3600 * LB_PER_KG, rel=1e-3)
    dew = (PropsSI(name, "P", pascal, "Q", 1, "Propane") for name in ("S", "H"))
    area = kgs / (0.62 * nozzle_flux("Propane", pascal, *dew))
    assert solved(case | disc(0.97 * area)).levels["low_side_boils"] == "warning"
    assert solved(case | disc(1.03 * area)).result.grade == "clear"


def test_steam_gives_up_its_latent_heat_too(solved):
    steam = SHELL | {"service": "steam", "mawp": "17 barg", "low_side_fluid": "propane"}
    boils = PropsSI("T", "P", 19.714e5, "Q", 0, "Propane")
    heat = PropsSI("H", "P", 41.014e5, "Q", 1, "Water") - PropsSI("H", "P", 19.714e5, "T", boils, "Water")
    assert solved(steam).step("h_b") == pytest.approx(heat / 2326, rel=1e-3)


@pytest.mark.parametrize(
    ("change", "asked"),
    [
        ({}, "low_side_fluid"),
        ({"operating_temperature": "210 degC"}, None),
        ({"source_temperature": None}, "source_temperature"),
        ({"low_side_fluid": "propane"}, "specific_heat"),
        ({"low_side_fluid": "n-Dodecane"}, None),
    ],
)
def test_what_could_show_that_the_low_side_boils_is_asked_for(change, asked, solved):
    checks = solved(OIL | disc(0.01) | change).result.checks
    assert [each.field for each in checks if each.code == "low_side_may_boil"] == [asked] * bool(asked)


def test_the_low_sides_name_gives_its_properties(solved):
    case = WATER | disc(0.002) | {"liquid_full": True, "operating_temperature": "40 degC"}
    density = PropsSI("D", "P", 7.614e5, "T", 313.15, "Toluene")
    named = solved(case, low_side_fluid="Toluene")
    assert named["displaced_capacity"] == pytest.approx(0.62 * 0.002 * math.sqrt(2 * 6.6e5 / density) * 3600, rel=0.01)
    assert named.result.grade == "clear"
    assert list(solved(case, low_side_fluid="Unobtainium").errors) == ["low_side_fluid"]
    assert list(solved(case, low_side_fluid="Methane").errors) == ["operating_temperature"]


def test_a_source_just_above_the_mawp_flows_into_a_vessel_at_its_mawp(solved):
    answer, density = solved(WATER, source_pressure="6.5 barg"), PropsSI("D", "P", 7.5e5, "T", 333.15, "Water")
    expected = 2 * math.pi / 4 * 0.015**2 * math.sqrt(2 * density * 0.5e5)
    assert inflow(answer) == pytest.approx(expected, rel=2e-3)
    assert answer.levels["source_below_relieving"] == "note"


def test_a_source_below_the_mawp_needs_no_relief_and_blocks_no_other_scenario(solved):
    sound = WATER | disc(0.002) | {"operating_temperature": "40 degC"}
    low = sound | {"source_pressure": "6 barg"}
    assert list(solved(low).errors) == ["source_pressure"]
    device = solve_device([low, sound])
    assert (device.results[0].verdict, device.governing, device.grade) == ("No relief needed", 1, "clear")
    assert solve_device([low]).status == "invalid"  # nothing has checked the disc


def test_a_test_pressure_above_twice_the_mawp_dismisses_nothing(solved):
    levels = solved(WATER, test_pressure="45 barg").levels
    assert (levels["test_pressure_high"], "within_test_pressure" in levels) == ("warning", False)


def test_a_volatile_low_side_shows_in_its_saturation_pressure(solved):
    case = (
        WATER | disc(0.005) | {"mawp": "17 barg", "source_temperature": "88 degC", "operating_temperature": "40 degC"}
    )
    case |= {"liquid_full": True, "low_side_density": "480 kg/m3", "low_side_viscosity": "0.1 cP"}
    assert "low_side_may_boil" in solved(case, low_side_saturation_pressure="13.7 bara").levels
    assert "low_side_may_boil" not in solved(case, low_side_saturation_pressure="0.07 bara").levels


def test_a_liquid_through_an_orifice_boils_in_a_hot_vessel_too(solved):
    case = WATER | disc(0.002) | {"load": "orifice", "liquid_full": None}
    grades = [solved(case, operating_temperature=each).result.grade for each in ("60 degC", None, "300 degC")]
    assert grades == ["clear", "provisional", "doubtful"]
    assert solved(case, design_temperature="100 degC").result.grade == "clear"
    assert solved(case | disc(0.2)).result.grade == "clear"  # It passes the steam.


def test_a_refrigerant_blend_on_the_low_side_boils_too(solved):
    case = WATER | disc(0.002) | {"mawp": "17 barg", "source_temperature": "65 degC", "low_side_fluid": "R410A"}
    assert solved(case, operating_temperature="20 degC").levels["low_side_boils"] == "warning"
