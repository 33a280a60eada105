"""Duties that get worse between the source and the outlet, or as the event goes on."""

import math

import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine import solve

SHORT = {"inlet_length": "0 m", "outlet_length": "0 m", "units": "metric"}
FEED_WATER = SHORT | {
    "service": "liquid", "load": "control_valve", "fluid": "Water", "mawp": "10 barg", "source_pressure": "150 barg",
    "source_temperature": "185 degC", "operating_temperature": "150 degC", "flow_coefficient": "5 Cv", "size": "3 in",
}  # fmt: skip
VALVE = {
    "method": "valve", "orifice": "J", "valve_type": "conventional", "valve_inlet_size": "3 in",
    "valve_outlet_size": "3 in", "outlet_length": "8 m", "piping": [{"type": "entrance"}],
}  # fmt: skip
WATER_INTO_HOT_OIL = {
    "service": "liquid", "load": "tube_rupture", "fluid": "Water", "mawp": "10 barg", "source_pressure": "25 barg",
    "source_temperature": "40 degC", "source_bore": "4 mm", "liquid_full": False, "operating_temperature": "250 degC",
    "application": "primary",
}  # fmt: skip


def test_water_warms_as_it_is_let_down_and_then_flashes_sooner(solved):
    """At 186.6 °C, CoolProp's equilibrium flux needs 4.06 in². At 185 °C, 2.86 in² would do."""
    assert solved(FEED_WATER, mnfa="3.9 in2").result.status == "fail"
    assert solved(FEED_WATER, mnfa="4.2 in2").result.grade == "clear"


@pytest.mark.parametrize("entered", ["185 degC", "170 degC"])
def test_an_entered_temperature_does_not_hide_that(entered, solved):
    assert solved(FEED_WATER, mnfa="2.9 in2", temperature=entered).levels["arrives_warmer"] == "warning"


def test_cold_water_in_a_jacket_expands_faster_as_it_warms(solved):
    case = SHORT | {"service": "liquid", "load": "thermal", "fluid": "Water", "mawp": "10 barg", "size": "0.5 in"}
    case |= {"temperature": "10 degC", "heat_transfer_coefficient": "1500 W/m2/K", "heating_area": "100 m2"}
    case |= {"heating_temperature": "150 degC"}
    beta, cp, rho = (
        PropsSI(name, "P", 12e5, "T", 343.15, "Water") for name in ("isobaric_expansion_coefficient", "C", "D")
    )
    area = beta * 1500 * 100 * 80 / cp / (0.62 * math.sqrt(2 * rho * 11e5))
    assert solved(case, mnfa=f"{0.95 * area} m2").levels["expands_faster"] == "warning"
    assert solved(case, mnfa=f"{1.06 * area} m2").result.grade == "clear"


def test_a_heavy_vapour_weighs_on_a_rising_vent(solved):
    def vent(rise, flow):
        piping = [{"type": "entrance"}, {"type": "pipe", "length": "15 m", "rise": rise}, {"type": "exit"}]
        case = {"basis": "api2000", "service": "gas", "mawp": "7.5 mbarg", "method": "open_vent", "size": "12 in"}
        return solved(case, fluid="n-Hexane", temperature="70 degC", flow=f"{flow} kg/h", piping=piping).result

    # The column takes (3.23 − 1.2) × 9.81 × 15 = 300 of the 750 Pa. By Colebrook, 0.9 of the flow is 8,650 kg/h.
    assert vent("0 m", 10_800).grade == "clear"
    assert vent("15 m", 8_700).status == "fail"
    assert vent("15 m", 8_200).status == "pass"


def test_a_vent_that_cannot_lift_its_vapour_fails():
    piping = [{"type": "pipe", "length": "60 m", "rise": "60 m"}]
    case = {"basis": "api2000", "service": "gas", "mawp": "7.5 mbarg", "method": "open_vent", "size": "12 in"}
    assert (
        solve(case | {"fluid": "n-Hexane", "temperature": "70 degC", "flow": "9 kg/h", "piping": piping}).status
        == "fail"
    )


@pytest.mark.parametrize(("outlet", "grade"), [("3 in", "doubtful"), ("6 in", "clear")])
def test_a_valve_keeps_to_its_back_pressure_with_the_steam_too(outlet, grade):
    """In 8 m of 3 in pipe, the 4,800 kg/h of steam build up 1.7 bar, and 1.0 bar is allowed."""
    valve = VALVE | {"valve_outlet_size": outlet}
    alone = solve(WATER_INTO_HOT_OIL | valve | {"application": None})
    assert alone.grade == grade
    assert any("back pressure" in check.message for check in alone.checks if check.is_doubt) == (grade == "doubtful")
    two = solve(WATER_INTO_HOT_OIL | {"source_bore": "5.6 mm", "devices": [valve | {"tag": tag} for tag in "AB"]})
    assert two.grade == grade


def test_the_gas_of_a_two_phase_inflow_leaves_with_the_vapour_that_it_boils_off(solved):
    """By Peng and Robinson, 11,070 kg/h of butane and 4,135 kg/h of methane need 7.12 in²."""
    case = SHORT | {"service": "two_phase", "load": "tube_rupture", "composition": "methane 85; n-decane 15"}
    case |= {"composition_basis": "mole", "properties": "computed", "mawp": "5 barg", "source_pressure": "40 barg"}
    case |= {"source_temperature": "180 degC", "source_bore": "15 mm", "liquid_full": False, "size": "4 in"}
    case |= {"low_side_fluid": "n-Butane", "operating_temperature": "30 degC"}
    assert solved(case, mnfa="7.1 in2").levels["low_side_boils"] == "warning"
    assert solved(case, mnfa="12 in2").result.grade == "clear"


def test_two_discs_must_cover_every_possible_load_that_one_must():
    case = {"service": "gas", "load": "boil_up", "fluid": "Methanol", "mawp": "10 barg", "application": "primary"}
    case |= {"foaming": True, "vessel": "vertical", "vessel_diameter": "2 m", "vessel_length": "4 m"}
    case |= {"liquid_level": "98 %", "operating_temperature": "20 degC", "heating_temperature": "146 degC"}
    case |= {"heat_transfer_coefficient": "500 W/m2/K", "heating_area": "40 m2"}
    disc = {"inlet_length": "0 m", "outlet_length": "0 m", "disc_type": "forward_scored", "burst_pressure": "5 barg"}
    halves = [disc | {"tag": tag, "size": "1 in", "mnfa": "0.11 in2"} for tag in "AB"]
    for result in (solve(case | disc | {"size": "1 in", "mnfa": "0.22 in2"}), solve(case | {"devices": halves})):
        assert "swell_while_rising" in {check.code for check in result.checks if check.is_doubt}


def test_a_valve_of_unstated_type_may_be_one_with_a_bellows(solved):
    case = VALVE | {"service": "gas", "fluid": "Air", "mawp": "10 barg", "temperature": "40 degC", "flow": "7900 kg/h"}
    case |= {"set_pressure": "6 barg", "superimposed_back_pressure": "3.5 barg", "valve_outlet_size": "4 in"}
    assert solved(case, outlet_length="1 m", valve_type="bellows").result.status == "fail"
    assert solved(case, outlet_length="1 m", valve_type=None).result.grade == "provisional"
