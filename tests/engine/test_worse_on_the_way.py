"""Duties that get worse between the source and the outlet, or as the event goes on."""

import math

import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine import solve

SHORT = {"inlet_length": "0 m", "outlet_length": "0 m", "units": "metric"}
VALVE = {
    "method": "valve", "orifice": "J", "valve_type": "conventional", "valve_inlet_size": "3 in",
    "valve_outlet_size": "3 in", "outlet_length": "8 m", "piping": [{"type": "entrance"}],
}  # fmt: skip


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


def test_an_additional_volume_has_the_real_density(solved):
    case = SHORT | {"service": "gas", "fluid": "Ethylene", "temperature": "20 degC", "mawp": "50 barg"}
    found = solved(case, flow="5000 kg/h", additional_flow="300 Am3/h").result.values["required_flow"].value
    assert found == pytest.approx(5000 + 300 * PropsSI("D", "P", 56.0135e5, "T", 293.15, "Ethylene"), rel=0.002)


PENTANE_TANK = {
    "basis": "api2000", "units": "metric", "service": "gas", "mawp": "5 mbarg", "load": "outbreathing",
    "fluid": "n-Pentane", "operating_temperature": "30 degC", "vessel_volume": "100 m3", "method": "open_vent",
    "size": "6 in",
}  # fmt: skip


def test_an_additional_flow_out_of_a_tank_is_its_vapour(solved):
    def load(**more):
        return solved(PENTANE_TANK, total_k=2, pump_in="10 m3/h", **more).result.values["required_flow"].value

    kgs = 900 / 22.414 * 72.15 / 3600
    assert load(additional_flow="900 Nm3/h") - load() == pytest.approx(907 * kgs * math.sqrt(303.15 / 72.15), rel=0.01)


def test_the_vapour_of_a_breathing_tank_weighs_on_its_vent(solved):
    def status(rise):
        piping = [{"type": "entrance"}, {"type": "pipe", "length": "15 m", "rise": rise}, {"type": "exit"}]
        return solved(PENTANE_TANK, pump_in="284 m3/h", piping=piping).result.status

    assert (status("0 m"), status("15 m")) == ("pass", "fail")


def test_a_line_with_a_total_k_is_assumed_to_be_level(solved):
    assert "The line is level." in solved(PENTANE_TANK, total_k=2, pump_in="10 m3/h").result.assumed


def test_a_liquid_that_fills_the_vessel_bursts_a_cold_disc(solved):
    """At a level of 95 %, the toluene fills the vessel at 67 °C."""
    case = SHORT | {"service": "gas", "load": "boil_up", "fluid": "Toluene", "mawp": "10 barg", "heat_input": "100 kW"}
    case |= {
        "foaming": False,
        "vessel": "vertical",
        "vessel_diameter": "2 m",
        "vessel_length": "4 m",
        "heating": "wall",
    }
    case |= {"operating_temperature": "20 degC", "size": "3 in", "mnfa": "6 in2", "marked_burst_pressure": "10 barg"}
    case |= {"disc_temperature": "220 degC", "cold_burst_pressure": "13 barg", "disc_type": "forward_scored"}
    assert solved(case, liquid_level="95 %").levels["cold_burst_high"] == "fail"
    assert solved(case, liquid_level="40 %").result.grade == "clear"


@pytest.mark.parametrize(
    ("heating", "grade"), [("180 degC", "doubtful"), ("125 degC", "doubtful"), ("95 degC", "clear")]
)
def test_a_jacket_warms_a_liquid_until_it_flashes_in_the_outlet(heating, grade, solved):
    """At 140 °C, the water builds up 2.8 bar in this outlet, and 1.0 bar is allowed."""
    case = VALVE | {"service": "liquid", "load": "thermal", "fluid": "Water", "mawp": "10 barg", "orifice": "D"}
    case |= {"temperature": "20 degC", "heat_transfer_coefficient": "1000 W/m2/K", "heating_area": "95 m2"}
    case |= {"valve_inlet_size": "1 in", "valve_outlet_size": "1 in", "outlet_length": "3 m"}
    assert solved(case, heating_temperature=heating).result.grade == grade


def test_a_valve_with_an_outlet_disc_has_an_inlet_line_too(solved):
    """In 5 m of 2 in pipe, the inlet loss is 8 %, and the valve passes only 7,740 kg/h."""
    case = VALVE | {"method": "combination", "disc_position": "outlet", "service": "gas", "fluid": "Air"}
    case |= {"temperature": "20 degC", "mawp": "10 barg", "flow": "8200 kg/h", "valve_type": "bellows"}
    case |= {"size": "3 in", "mnfa": "7 in2", "kr": 1, "disc_type": "forward_scored", "burst_pressure": "2 barg"}
    case |= {"valve_outlet_rating": "15 barg", "telltale": True, "outlet_length": "1 m"}
    long = [{"type": "entrance"}, {"type": "pipe", "length": "5 m"}]
    assert solved(case).result.grade == "clear"
    assert solved(case, piping=None).result.grade == "provisional"
    assert solved(case, piping=long, valve_inlet_size="2 in").levels["lines_starve_valve"] == "fail"
    assert solved(case, piping=[{"type": "entrance"}, {"type": "disc"}]).levels["second_disc_unchecked"] == "warning"


def test_a_full_vessel_with_no_stated_temperature_bursts_a_cold_disc_too(solved):
    case = SHORT | {"service": "gas", "load": "fire_wetted", "fluid": "Toluene", "mawp": "10 barg", "foaming": False}
    case |= {"vessel": "vertical", "vessel_diameter": "1 m", "vessel_length": "2 m", "size": "3 in", "mnfa": "6 in2"}
    case |= {"marked_burst_pressure": "10 barg", "disc_temperature": "220 degC", "cold_burst_pressure": "13 barg"}
    assert solved(case, liquid_level="97 %").levels["cold_burst_high"] == "fail"
    assert "cold_burst_high" not in solved(case, liquid_level="40 %").levels


def test_an_entered_expansion_coefficient_may_be_that_of_cold_water(solved):
    """These are water's properties at 20 °C, where 0.0217 in² would do. At 43 °C, water needs 0.0298 in²."""
    case = SHORT | {"service": "liquid", "load": "thermal", "density": "998 kg/m3", "viscosity": "1 cP"}
    case |= {"saturation_pressure": "0.0234 bara", "expansion_coefficient": "0.00021 1/K", "mawp": "10 barg"}
    case |= {"specific_heat": "4180 J/kg/K", "temperature": "20 degC", "heating_temperature": "100 degC"}
    case |= {"heat_transfer_coefficient": "1000 W/m2/K", "heating_area": "100 m2", "size": "0.5 in"}
    assert solved(case, mnfa="0.029 in2").levels["expands_faster"] == "warning"
    assert solved(case, mnfa="0.05 in2").result.grade == "clear"


def test_the_weight_of_the_vapour_adds_to_the_pressure_that_a_tank_reaches(solved):
    """Air that is saturated with pentane at 30 °C has 2.58 kg/m³, so 15 m of it weigh 2.02 mbar more than air."""

    def reached(rise):
        piping = [{"type": "entrance"}, {"type": "pipe", "length": "15 m", "rise": rise}, {"type": "exit"}]
        answer = solved(PENTANE_TANK, mawp="10 mbarg", pump_in="249 m3/h", piping=piping)
        return answer.result.values["pressure_at_required_flow"]

    level, rising = reached("0 m"), reached("15 m")
    assert (rising.value - level.value) * {"barg": 1000, "mbarg": 1}[level.unit] == pytest.approx(2.02, rel=0.05)


ENTERED_TOLUENE = {
    "molar_mass": 92.14, "k": 1.05, "z": 0.78, "temperature": "227 degC", "latent_heat": "265 kJ/kg",
    "density": "620 kg/m3", "specific_heat": "2500 J/kg/K", "expansion_coefficient": "0.0026 1/K",
}  # fmt: skip


@pytest.mark.parametrize("start", ["20 degC", None])
@pytest.mark.parametrize(
    "contents", [{"fluid": "Toluene", "charge": "12000 kg"}, ENTERED_TOLUENE | {"liquid_level": "95 %"}]
)
def test_however_it_is_stated_a_full_vessel_bursts_a_cold_disc(contents, start, solved):
    """12,000 kg of toluene fill the 14.7 m³ at 72 °C."""
    case = SHORT | contents | {"service": "gas", "load": "boil_up", "mawp": "10 barg", "heat_input": "100 kW"}
    case |= {"foaming": False, "vessel": "vertical", "vessel_diameter": "2 m", "vessel_length": "4 m", "size": "3 in"}
    case |= {"marked_burst_pressure": "10 barg", "disc_temperature": "220 degC", "cold_burst_pressure": "13 barg"}
    assert solved(case, operating_temperature=start).levels["cold_burst_high"] == "fail"


def test_a_gassy_reaction_bursts_the_disc_before_it_is_hot(solved):
    case = SHORT | {"service": "two_phase", "load": "runaway", "reaction": "gassy", "mawp": "10 barg", "phi": 1.05}
    case |= {"viscosity": "1 cP", "vessel_volume": "1 m3", "charge": "600 kg", "density": "800 kg/m3", "size": "6 in"}
    case |= {"temperature": "220 degC", "sample_mass": "10 g", "pressure_rise_rate": "0.1 bar/min", "mnfa": "26 in2"}
    case |= {"test_volume": "350 mL", "test_temperature": "300 K", "disc_temperature": "220 degC"}
    assert (
        solved(case, marked_burst_pressure="10 barg", cold_burst_pressure="13 barg").levels["cold_burst_high"] == "fail"
    )
    assert solved(case, marked_burst_pressure="7.5 barg", cold_burst_pressure="9.5 barg").result.grade == "clear"
