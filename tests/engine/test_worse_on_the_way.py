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


@pytest.mark.parametrize("entered", ["185 degC", "170 degC"])
def test_nor_does_it_in_two_phase_service(entered, solved):
    case = FEED_WATER | {"service": "two_phase", "properties": "computed", "mnfa": "2.9 in2", "temperature": entered}
    assert solved(case).levels["arrives_warmer"] == "warning"


def test_an_entered_vapour_pressure_must_hold_on_arrival(solved):
    """These are water's properties at 176 °C. From the source at 185 °C, water needs 1.39 in²."""
    case = FEED_WATER | {"fluid": None, "density": "882 kg/m3", "viscosity": "0.15 cP", "source_pressure": "40 barg"}
    case |= {"saturation_pressure": "9.1 bara", "temperature": "176 degC", "mnfa": "1.3 in2"}
    assert solved(case).levels["vapour_pressure_on_arrival"] == "warning"
    assert "vapour_pressure_on_arrival" not in solved(case, saturation_pressure="0.3 bara").levels


@pytest.mark.parametrize("opening", [{"load": "orifice", "source_bore": "10 mm"}, {"flow_coefficient": "4.5 Cv"}])
def test_hot_oil_boils_a_named_liquid_through_any_opening(opening, solved):
    """11,000 kg/h of oil can boil 18,000 kg/h of butane, which need 3.5 in²."""
    case = SHORT | {"service": "liquid", "load": "control_valve", "fluid": "n-Dodecane", "mawp": "10 barg"} | opening
    case |= {"source_pressure": "25 barg", "source_temperature": "250 degC", "operating_temperature": "30 degC"}
    case |= {"size": "3 in", "mnfa": "3 in2"}
    assert solved(case, low_side_fluid="n-Butane").levels["low_side_boils"] == "warning"
    assert solved(case, low_side_fluid="n-Butane", mnfa="5 in2").result.grade == "clear"
    assert "The low side holds no liquid that the inflow can boil." in solved(case).result.assumed


@pytest.mark.parametrize(("mnfa", "grade"), [("1.3 in2", "provisional"), ("1.5 in2", "clear")])
def test_a_hot_vessel_may_warm_a_liquid_until_it_flashes(mnfa, grade, solved):
    """At 180 °C, CoolProp's equilibrium flux needs 1.40 in². Cold, 0.56 in² would do."""
    case = FEED_WATER | {"source_pressure": "30 barg", "source_temperature": "30 degC", "flow_coefficient": "10 Cv"}
    assert solved(case, operating_temperature="180 degC", mnfa=mnfa).result.grade == grade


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


def test_the_steam_needs_the_certified_coefficient_of_an_actual_area(solved):
    case = WATER_INTO_HOT_OIL | VALVE | {"application": None, "orifice": None, "valve_outlet_size": "6 in"}
    case |= {"valve_area": "1.6 in2", "valve_kd_liquid": 0.6, "outlet_length": "1 m"}
    assert solved(case).levels["inflow_boils"] == "warning"
    assert solved(case, valve_kd=0.85).result.grade == "clear"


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


@pytest.mark.parametrize(
    ("service", "fluid", "mawp", "source", "degc", "vessel", "needed"),
    [
        ("gas", "CO2", 75, 150, 50, 53, 0.604),
        ("liquid", "Water", 10, 20, 184, 186, 0.818),
        ("liquid", "n-Dodecane", 10, 30, 30, 210, 0.287),
    ],
)
def test_any_warming_that_matters_is_asked_about(service, fluid, mawp, source, degc, vessel, needed, solved):
    """The areas are from CoolProp's equilibrium flux at the vessel's temperature."""
    case = SHORT | {"load": "orifice", "source_bore": "10 mm", "size": "2 in", "service": service, "fluid": fluid}
    case |= {"mawp": f"{mawp} barg", "source_pressure": f"{source} barg", "source_temperature": f"{degc} degC"}
    case |= {"operating_temperature": f"{vessel} degC", "properties": "real" if service == "gas" else "computed"}
    assert solved(case, mnfa=f"{needed / 1.06} in2").levels["inflow_may_warm"] == "warning"
    assert solved(case, mnfa=f"{needed * 1.02} in2").result.grade == "clear"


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


BUTANE_INTO_A_HOT_VESSEL = {"load": "orifice", "fluid": "n-Butane", "source_pressure": "60 barg"}
BUTANE_INTO_A_HOT_VESSEL |= {"source_temperature": "20 degC", "operating_temperature": "140 degC"}
HOT_OIL_INTO_BUTANE = {
    "load": "tube_rupture",
    "fluid": "n-Dodecane",
    "source_pressure": "50 barg",
    "liquid_full": False,
}
HOT_OIL_INTO_BUTANE |= {
    "source_temperature": "250 degC",
    "operating_temperature": "30 degC",
    "low_side_fluid": "Butane",
}


@pytest.mark.parametrize(("inflow", "needed"), [(BUTANE_INTO_A_HOT_VESSEL, 1.446), (HOT_OIL_INTO_BUTANE, 4.56)])
def test_vapour_that_boils_on_contact_is_a_real_fluid(inflow, needed, solved):
    """The areas are from CoolProp's equilibrium flux. The ideal gas with its Z needs a tenth less."""
    case = SHORT | inflow | {"service": "liquid", "source_bore": "10 mm", "mawp": "25 barg", "size": "3 in"}
    assert solved(case, mnfa=f"{0.96 * needed} in2").result.grade == "doubtful"
    assert solved(case, mnfa=f"{1.02 * needed} in2").result.grade == "clear"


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


@pytest.mark.parametrize(("hot", "grade"), [("120 degC", "provisional"), ("50 degC", "clear")])
def test_a_warmed_liquid_with_entered_properties_may_flash_in_the_outlet(hot, grade, solved):
    """These are water's properties. At 120 °C it builds up 2.8 bar in this outlet, and 2.0 bar is allowed."""
    case = VALVE | {"orifice": "F", "valve_inlet_size": "2 in", "valve_outlet_size": "2 in", "outlet_length": "65 m"}
    case |= {"service": "liquid", "mawp": "20 barg", "density": "995 kg/m3", "viscosity": "0.8 cP"}
    case |= {"saturation_pressure": "0.0425 bara"}
    jacket = {"load": "thermal", "temperature": "30 degC", "heat_transfer_coefficient": "800 W/m2/K"}
    jacket |= {"heating_area": "50 m2", "expansion_coefficient": "0.00086 1/K", "specific_heat": "4180 J/kg/K"}
    inflow = {"load": "orifice", "source_bore": "4 mm", "source_pressure": "40 barg", "source_temperature": "30 degC"}
    assert solved(case | jacket, heating_temperature=hot).result.grade == grade
    assert solved(case | inflow, operating_temperature=hot).result.grade == grade


def test_a_gassy_reaction_bursts_the_disc_before_it_is_hot(solved):
    case = SHORT | {"service": "two_phase", "load": "runaway", "reaction": "gassy", "mawp": "10 barg", "phi": 1.05}
    case |= {"viscosity": "1 cP", "vessel_volume": "1 m3", "charge": "600 kg", "density": "800 kg/m3", "size": "6 in"}
    case |= {"temperature": "220 degC", "sample_mass": "10 g", "pressure_rise_rate": "0.1 bar/min", "mnfa": "26 in2"}
    case |= {"test_volume": "350 mL", "test_temperature": "300 K", "disc_temperature": "220 degC"}
    assert (
        solved(case, marked_burst_pressure="10 barg", cold_burst_pressure="13 barg").levels["cold_burst_high"] == "fail"
    )
    assert solved(case, marked_burst_pressure="7.5 barg", cold_burst_pressure="9.5 barg").result.grade == "clear"


RUPTURE_INTO_WATER = SHORT | {"load": "tube_rupture", "low_side_fluid": "Water", "size": "4 in"}


def test_a_hot_liquid_and_the_steam_that_it_raises_both_displace_a_full_shell(solved):
    """99 m³/h of oil boil 121 m³/h of steam. To pass both volumes of water takes 5.04 in²."""
    case = RUPTURE_INTO_WATER | {"service": "liquid", "fluid": "n-Dodecane", "mawp": "10 barg", "liquid_full": True}
    case |= {"source_pressure": "30 barg", "source_temperature": "196 degC", "source_bore": "15 mm"}
    assert solved(case, operating_temperature="170 degC", mnfa="4.8 in2").levels["low_side_boils"] == "warning"
    assert solved(case, operating_temperature="170 degC", mnfa="5.3 in2").result.grade == "clear"


def test_a_heavy_gas_lowers_the_k_of_the_steam_that_it_raises(solved):
    """6,434 kg/h of butane and 1,166 kg/h of steam have a k of 1.096, and need 5.47 in²."""
    case = RUPTURE_INTO_WATER | {"service": "gas", "fluid": "n-Butane", "mawp": "3 barg", "liquid_full": False}
    case |= {"source_pressure": "12 barg", "source_temperature": "300 degC", "source_bore": "20 mm"}
    assert solved(case, operating_temperature="120 degC", mnfa="5.35 in2").levels["low_side_boils"] == "warning"
    assert solved(case, operating_temperature="120 degC", mnfa="5.9 in2").result.grade == "clear"


@pytest.mark.parametrize(
    ("stated", "grade"),
    [
        ({"liquid_level": "100 %"}, "doubtful"),
        ({"liquid_level": "2 m"}, "doubtful"),
        ({"at_disc": "liquid"}, "provisional"),
        ({"liquid_level": "1 m"}, "clear"),
    ],
)
def test_a_gas_that_enters_a_full_vessel_drives_out_its_liquid(stated, grade, solved):
    case = SHORT | {"load": "control_valve", "service": "gas", "fluid": "Nitrogen", "flow_coefficient": "10 Cv"}
    case |= {"mawp": "10 barg", "source_pressure": "30 barg", "source_temperature": "20 degC", "size": "2 in"}
    case |= {"vessel": "vertical", "vessel_diameter": "1 m", "vessel_length": "2 m", "mnfa": "1.5 in2"}
    assert solved(case | stated).result.grade == grade


@pytest.mark.parametrize(
    ("change", "is_warned"),
    [
        ({"fluid": "Propane", "operating_temperature": "80 degC"}, True),
        ({"fluid": "n-Hexane", "low_side_fluid": "Water"}, True),
        ({"low_side_fluid": "Water"}, False),
        ({"fluid": "n-Hexane", "low_side_fluid": "Water", "liquid_level": None, "charge": "1996 kg"}, True),
        ({"fluid": "n-Hexane", "low_side_fluid": "Water", "liquid_level": None, "charge": "1500 kg"}, False),
    ],
)
def test_so_does_a_liquid_that_boils_or_is_another(change, is_warned, solved):
    case = SHORT | {"load": "orifice", "service": "liquid", "fluid": "Water", "mawp": "10 barg", "source_bore": "10 mm"}
    case |= {"source_pressure": "30 barg", "source_temperature": "20 degC", "operating_temperature": "20 degC"}
    case |= {"liquid_level": "100 %", "vessel_volume": "2 m3"}
    assert ("no_vapour_space" in solved(case | change).levels) == is_warned


def test_an_inflow_that_condenses_keeps_its_volume_as_a_liquid(solved):
    """53.6 m³/h of propane and 52.3 m³/h of propylene vapour need at least 2.0 in²."""
    case = RUPTURE_INTO_WATER | {
        "service": "two_phase",
        "properties": "computed",
        "fluid": "Propane",
        "mawp": "22 barg",
    }
    case |= {"source_pressure": "45 barg", "source_temperature": "72 degC", "source_bore": "10 mm", "liquid_full": True}
    case |= {"operating_temperature": "55 degC", "low_side_fluid": "Propylene"}
    assert solved(case, mnfa="2 in2").levels["low_side_boils"] == "warning"


def test_a_vapour_does_not_condense_below_its_partial_pressure(solved):
    """4,069 kg/h of heptane have 2.25 bar beside the steam that they raise, and the two need 2.86 in²."""
    case = RUPTURE_INTO_WATER | {"service": "gas", "fluid": "n-Heptane", "mawp": "3 barg", "liquid_full": False}
    case |= {"source_pressure": "10 barg", "source_temperature": "300 degC", "source_bore": "15 mm"}
    assert solved(case, operating_temperature="120 degC", mnfa="2.8 in2").levels["low_side_boils"] == "warning"
    assert solved(case, operating_temperature="120 degC", mnfa="4 in2").result.grade == "clear"
