"""What was stated beside a load is read, also where it only contradicts the load's own inputs."""

import pytest

from tests.engine.loads.test_late_opening import ON_A_VALVE
from tests.engine.test_worse_on_the_way import SHORT

FIRE = SHORT | {"load": "fire_wetted", "service": "gas", "foaming": False, "wetted_area": "30 m2", "size": "6 in"}
FIRE |= {"application": "fire"}


def test_an_additional_flow_moves_the_stage_of_boiling_that_governs(solved):
    """At the end it is nearly steam, and by CoolProp 4,508 kg/h of that need 4.91 in²."""
    case = SHORT | {"load": "boil_up", "service": "gas", "composition": "methanol 10; water 90", "mawp": "3 barg"}
    case |= {"composition_basis": "mole", "heat_input": "300 kW", "heating": "wall", "foaming": False, "size": "6 in"}
    assert solved(case, additional_flow="4000 kg/h", mnfa="4.7 in2").status == "fail"
    assert solved(case, additional_flow="4000 kg/h", mnfa="5 in2").result.grade == "clear"


def test_and_the_temperature_of_a_dense_fluid(solved):
    """By CoolProp it needs 1.39 times 1.09 in² at the wall's limit, and only 1.09 in² at 50 °C."""
    case = FIRE | {"load": "fire_dense", "fluid": "CO2", "mawp": "80 barg", "operating_temperature": "20 degC"}
    found = solved(case, foaming=None, properties="real", additional_flow="30100 kg/h")
    assert found["required_area"] / 645.16 == pytest.approx(1.39 * 1.09, rel=0.02)


def test_the_latent_heat_at_one_atmosphere_needs_a_margin(solved):
    """At 5.85 bara, water has 2,089 kJ/kg and not 2,257."""
    case = FIRE | {"fluid": "Water", "mawp": "4 barg", "latent_heat": "2257 kJ/kg"}
    area = solved(case)["required_area"]
    assert solved(case, mnfa=f"{1.05 * area} mm2").levels["property_differs"] == "warning"
    assert solved(case, mnfa=f"{1.15 * area} mm2").result.grade == "clear"


def test_a_tanks_vapour_is_no_lighter_than_its_named_liquid(solved):
    case = {"units": "metric", "basis": "api2000", "method": "open_vent", "load": "outbreathing", "service": "gas"}
    case |= {"mawp": "20 mbarg", "fluid": "n-Hexane", "operating_temperature": "20 degC", "pump_in": "50 m3/h"}
    case |= {"vessel_volume": "200 m3", "total_k": 3}
    assert solved(case, molar_mass=29).levels["property_differs"] == "warning"
    assert "property_differs" not in solved(case, molar_mass=86).levels


@pytest.mark.parametrize(("level", "differs"), [("98 %", True), ("85 %", False)])
def test_a_runaways_charge_agrees_with_the_level(level, differs, solved):
    assert ("level_differs" in solved(ON_A_VALVE, liquid_level=level).levels) == differs


def test_the_exposed_area_agrees_with_the_vessels_shape(solved):
    case = SHORT | {"load": "fire_gas", "service": "gas", "fluid": "Methane", "mawp": "50 barg", "size": "1 in"}
    case |= {"operating_pressure": "40 barg", "operating_temperature": "20 degC", "mnfa": "0.3 in2"}
    case |= {"vessel": "horizontal", "vessel_diameter": "3 m", "vessel_length": "10 m"}
    assert solved(case, exposed_area="20 m2").levels["exposed_area_small"] == "warning"
    assert "exposed_area_small" not in solved(case, exposed_area="95 m2").levels


def test_a_formula_does_not_say_which_isomer_boils(solved):
    case = SHORT | {"mawp": "10 barg", "temperature": "60 degC", "flow": "9 t/h", "properties": "computed"}
    assert solved(case, service="liquid", fluid="C4H10").levels["isomer_assumed"] == "warning"
    assert "isomer_assumed" not in solved(case, service="liquid", fluid="C7H8").levels
    assert "isomer_assumed" not in solved(case, service="gas", fluid="C4H10", temperature="150 degC").levels


def test_a_certified_capacity_says_at_which_temperature_it_holds(solved):
    case = {"units": "metric", "method": "certified", "valve_area": "1 in2", "valve_kd": 0.7, "flow": "1000 kg/h"}
    case |= {"mawp": "10 barg", "set_pressure": "10 barg", "medium": "water", "fluid": "Water"}
    assert "The fluid is at room temperature, or is saturated steam." in solved(case).result.assumed
    # At 1,000 barg, CoolProp's air passes 56,244 kg/h where NB-18 gives 58,460.
    case |= {"medium": "air", "fluid": None, "mawp": "1000 barg", "set_pressure": "1000 barg"}
    rated = solved(case).result.duties[0]
    assert rated.real.flow / rated.capacity == pytest.approx(56244 / 58460, rel=0.01)


def test_one_margin_does_not_cover_two_properties_that_are_off(solved):
    """Toluene at 60 °C has 0.001145 1/K and 1,817 J/kg/K. Each entry is 8 % to the unsafe side."""
    case = SHORT | {"load": "thermal", "service": "liquid", "fluid": "Toluene", "temperature": "60 degC"}
    case |= {"mawp": "10 barg", "heat_input": "500 kW", "size": "1 in", "properties": "computed"}
    case |= {"expansion_coefficient": "0.001053 1/K", "specific_heat": "1962 J/kg/K"}
    area = solved(case)["required_area"]
    assert [solved(case, mnfa=f"{more * area} mm2").result.grade for more in (1.12, 1.22)] == ["doubtful", "clear"]


def test_a_hybrids_area_goes_with_the_square_of_its_latent_heat(solved):
    """Water has 2,054 kJ/kg there, and then needs 10.45 in²."""
    case = SHORT | {"load": "runaway", "reaction": "hybrid", "service": "two_phase", "fluid": "Water", "phi": 1.05}
    case |= {"mawp": "6 barg", "vessel_volume": "5 m3", "charge": "3000 kg", "density": "899 kg/m3", "size": "6 in"}
    case |= {"specific_heat": "4362 J/kg/K", "temperature": "166 degC", "self_heat_rate": "1 K/min"}
    case |= {"pressure_rise_rate": "0.02 bar/min", "sample_mass": "8 g", "test_volume": "350 mL"}
    case |= {"test_temperature": "30 degC", "vapour_density": "3.97 kg/m3", "latent_heat": "2240 kJ/kg"}
    assert solved(case, mnfa="10 in2").levels["property_differs"] == "warning"
    assert solved(case, mnfa="11.5 in2").levels["property_differs"] == "note"


def test_a_rounded_vapour_pressure_does_not_halve_a_tanks_outbreathing(solved):
    """Toluene has 54 mbar at 32 °C, and above 50 mbar the pumping rate counts twice."""
    case = {"units": "metric", "basis": "api2000", "method": "open_vent", "load": "outbreathing", "service": "gas"}
    case |= {"mawp": "20 mbarg", "fluid": "Toluene", "operating_temperature": "32 degC", "pump_in": "200 m3/h"}
    case |= {"vessel_volume": "200 m3", "total_k": 3}
    assert solved(case, saturation_pressure="49 mbara")["required_flow"] == solved(case)["required_flow"]


TANK = {"method": "breather", "basis": "api2000", "service": "gas", "units": "metric", "mawp": "20 mbarg"}
TANK |= {"design_vacuum": "6 mbar", "pressure_curve": "15 mbar 0 Nm3/h; 20 mbar 500 Nm3/h"}
TANK |= {"vacuum_curve": "3 mbar 0 Nm3/h; 6 mbar 500 Nm3/h"}
CONDENSES = TANK | {"load": "condensation", "temperature": "10 degC", "heat_removed": "190 kW"}
FILLS = TANK | {"load": "outbreathing", "vessel_volume": "300 m3", "latitude": 50, "pump_in": "220 m3/h"}


def test_a_mixture_shrinks_fastest_at_its_dew_point(solved):
    """By CoolProp's mixture model, over the first 5 % that condense."""
    found = solved(CONDENSES, composition="propane 10; hexane 90", composition_basis="mole")
    assert found["required_flow"] == pytest.approx(597, rel=0.02)


def test_the_vapour_over_a_solution_is_heavier_than_its_liquid(solved):
    """By UNIFAC it has a molar mass of 51."""
    found = solved(FILLS, composition="water 90; acetone 10", composition_basis="mole", operating_temperature="25 degC")
    assert found["required_flow"] == pytest.approx(614, rel=0.03)


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (CONDENSES | {"molar_mass": 86}, "property_differs"),
        (CONDENSES | {"fluid": "Steam", "operating_temperature": "180 degC"}, "vapour_superheated"),
        (FILLS | {"specific_gravity": 3}, "molar_mass_assumed"),
        (FILLS | {"fluid": "Methane"}, "tank_boils"),
    ],
)
def test_a_tanks_stated_contents_are_not_assumed_away(case, code, solved):
    assert solved(case).levels[code] == "warning"


def test_two_small_differences_add_up(solved):
    """Each is 2.9 % to the unsafe side of toluene's own."""
    case = SHORT | {"load": "thermal", "service": "liquid", "fluid": "Toluene", "temperature": "40 degC"}
    case |= {"mawp": "10 barg", "heat_input": "3000 kW", "size": "1 in", "mnfa": "0.1048 in2"}
    assert "property_differs" not in solved(case, specific_heat="1799 J/kg/K").levels
    both = solved(case, specific_heat="1799 J/kg/K", expansion_coefficient="0.00107 1/K")
    assert both.levels["property_differs"] == "warning"


def test_a_runaway_is_judged_at_its_hottest(solved):
    """Toluene boils at 201 °C at the relieving pressure, and the gas peaks at 90 °C."""
    rates = zip((70, 90, 120, 195, 230), (0.1, 0.5, 0.3, 0.15, 0.01), strict=True)
    case = SHORT | {"load": "runaway", "reaction": "gassy", "service": "two_phase", "fluid": "Toluene", "phi": 1.05}
    case |= {"mawp": "6 barg", "vessel_volume": "5 m3", "charge": "3000 kg", "density": "800 kg/m3"}
    case |= {"sample_mass": "10 g", "test_volume": "350 mL", "test_temperature": "25 degC"}
    case["calorimetry"] = [{"temperature": f"{t} degC", "pressure_rise_rate": f"{r} bar/min"} for t, r in rates]
    levels = solved(case, design_temperature="120 degC").levels
    assert (levels["gassy_boils"], levels["above_design_temperature"]) == ("warning", "warning")
    # Methanol boils at 124 °C where this valve opens, and at 127 °C at the peak.
    assert solved(ON_A_VALVE, design_temperature="125 degC").levels["above_design_temperature"] == "warning"


JACKET = SHORT | {"load": "thermal", "service": "liquid", "fluid": "Toluene", "mawp": "10 barg", "size": "1 in"}
JACKET |= {"temperature": "80 degC", "heating_temperature": "100 degC", "heating_area": "200 m2", "mnfa": "0.13 in2"}
JACKET |= {"heat_transfer_coefficient": "800 W/m2/K"}
GASSY = SHORT | {"load": "runaway", "reaction": "gassy", "service": "two_phase", "mawp": "6 barg", "charge": "3000 kg"}
GASSY |= {"vessel_volume": "5 m3", "density": "800 kg/m3", "sample_mass": "10 g", "test_volume": "350 mL"}
GASSY |= {"test_temperature": "25 degC", "temperature": "200 degC", "pressure_rise_rate": "0.5 bar/min"}
DENSE = {"units": "metric", "load": "fire_dense", "service": "gas", "fluid": "n-Butane", "properties": "real"}
DENSE |= {"mawp": "50 barg", "application": "fire", "operating_temperature": "140 degC", "wetted_area": "40 m2"}
DENSE |= {"method": "valve", "valve_type": "conventional", "orifice": "G", "valve_outlet_size": "3 in"}
BY_MOLE = {"composition_basis": "mole"}


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (JACKET | {"operating_temperature": "20 degC"}, "starts_colder"),  # with four times the load
        (JACKET | {"design_temperature": "90 degC"}, "above_design_temperature"),
        (DENSE | {"outlet_length": "25 m"}, "starts_colder"),  # 14 bar are built up, and 10.5 are allowed
        (GASSY | BY_MOLE | {"composition": "methanol 50; toluene 50"}, "gassy_boils"),  # at over 20 bar
        (FILLS | BY_MOLE | {"composition": "water 90; hexane 10"}, "molar_mass_assumed"),
        (FILLS | {"fluid": "Liquid nitrogen"}, "tank_boils"),
        (CONDENSES | {"specific_gravity": 3}, "property_differs"),
        (TANK | {"load": "draining", "drain_bore": "200 mm", "drain_head": "1 m"}
         | {"liquid_level": "10 m"}, "level_differs"),
        (FIRE | {"fluid": "Water", "mawp": "3 barg", "environment_factor": 0.05, "insulated_fraction": 0.5}
         | {"size": "1 in"}, "environment_factor_low"),
        (FIRE | {"fluid": "Water", "mawp": "3 barg", "environment_factor": 0.05, "insulated_fraction": 0}
         | {"size": "1 in"}, "environment_factor_low"),
    ],
)  # fmt: skip
def test_nor_is_what_a_model_cannot_follow(case, code, solved):
    assert solved(case).levels[code] == "warning"


DRUM = {"vessel": "vertical", "heads": "flat", "vessel_diameter": "2 m", "vessel_length": "6 m"}
HEXANE_FIRE = (
    FIRE | DRUM | {"fluid": "n-Hexane", "mawp": "6 barg", "size": "2 in", "mnfa": "2 in2", "charge": "7000 kg"}
)
ACID = {"fluid": "Acetic acid", "mawp": "6 barg"}


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (HEXANE_FIRE | {"wetted_area": None, "liquid_level": "20 %"}, "level_differs"),  # It wets 23 m², not 10.
        (HEXANE_FIRE | {"wetted_area": "10 m2"}, "level_differs"),
        (TANK | DRUM | {"load": "draining", "drain_bore": "200 mm", "drain_head": "1 m", "liquid_level": "90 %"},
         "level_differs"),
        (ON_A_VALVE | DRUM | {"liquid_level": "5.9 m"}, "level_differs"),
        (SHORT | {"load": "fire_gas", "service": "gas", "fluid": "Propane", "mawp": "17 barg", "exposed_area": "60 m2"}
         | {"operating_pressure": "7 barg", "operating_temperature": "20 degC", "charge": "8 t"}
         | {"vessel_volume": "30 m3"}, "level_differs"),
        (FIRE | {"fluid": "CO2", "mawp": "8 barg", "operating_pressure": "3 barg", "operating_temperature": "25 degC"},
         "contents_are_gas"),
        (SHORT | {"service": "steam", "mawp": "6 barg", "flow": "9 t/h", "specific_volume": "0.38 m3/kg"},
         "property_differs"),
        (FIRE | ACID | {"operating_pressure": "4 barg", "operating_temperature": "25 degC", "burst_pressure": "6 barg"}
         | {"disc_temperature": "190 degC"}, "disc_specified_hot"),
        (ON_A_VALVE | ACID, "pad_gas"),  # These rows boil 60 K below the acid.
        (JACKET | {"fluid": "Water", "operating_temperature": "10 degC", "heating_temperature": "98 degC"}
         | {"mnfa": "0.03 in2"}, "expands_faster"),  # Water needs the most near 45 °C.
    ],
)  # fmt: skip
def test_a_fact_counts_in_whatever_way_it_is_stated(case, code, solved):
    assert solved(case).levels[code] == "warning"
