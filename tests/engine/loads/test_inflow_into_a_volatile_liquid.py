"""The low side's liquid evaporates into an inflow, or flashes together with it."""

import pytest

from tests.engine.test_worse_on_the_way import SHORT, VALVE


@pytest.mark.parametrize(
    ("fluid", "liquid", "mawp", "source", "degc", "vessel", "bore", "needed"),
    [
        ("Nitrogen", "Propane", 15, 40, 20, 30, 10, 3.338),
        ("Nitrogen", "Water", 5, 30, 20, 120, 10, 3.005),
        ("Methane", "n-Hexane", 5, 30, 200, 40, 10, 2.424),
        ("n-Butane", "Water", 3, 12, 300, 120, 20, 5.769),
        ("n-Heptane", "Water", 3, 10, 300, 120, 15, 2.842),
        ("Water", "Toluene", 4, 20, 30, 145, 3, 7.760),
    ],
)
def test_an_inflow_leaves_saturated_with_the_low_sides_vapour(
    fluid, liquid, mawp, source, degc, vessel, bore, needed, solved
):
    """The areas are from CoolProp: each fluid at its partial pressure, with its real isentropic exponent."""
    case = SHORT | {"load": "tube_rupture", "service": "liquid" if fluid == "Water" else "gas", "fluid": fluid}
    case |= {"low_side_fluid": liquid, "liquid_full": False, "mawp": f"{mawp} barg", "source_bore": f"{bore} mm"}
    case |= {"source_pressure": f"{source} barg", "source_temperature": f"{degc} degC", "size": "4 in"}
    case |= {"operating_temperature": f"{vessel} degC"}
    assert solved(case, mnfa=f"{0.97 * needed} in2").levels["low_side_evaporates"] == "warning"
    assert solved(case, mnfa=f"{1.08 * needed} in2").result.grade == "clear"


@pytest.mark.parametrize(
    ("change", "grade"),
    [
        ({}, "doubtful"),
        ({"fluid": "n-Hexane", "operating_temperature": "125 degC"}, "clear"),  # two hydrocarbons mix
        ({"fluid": None, "density": "922 kg/m3", "viscosity": "1 cP", "saturation_pressure": "4 bara"}, "provisional"),
        ({"operating_temperature": "120 degC"}, "clear"),
    ],
)  # fmt: skip
def test_liquids_that_do_not_mix_boil_below_either_boiling_point(change, grade, solved):
    """At 145 °C, water has 4.2 bar and toluene 2.4 bar. The vessel relieves at 5.4 bara."""
    case = SHORT | {"load": "orifice", "service": "liquid", "fluid": "Water", "low_side_fluid": "Toluene"}
    case |= {"mawp": "4 barg", "source_pressure": "20 barg", "source_bore": "3 mm", "size": "1 in", "mnfa": "0.5 in2"}
    case |= {"operating_temperature": "145 degC"} | change
    assert solved(case, source_temperature=case["operating_temperature"]).result.grade == grade


def test_a_vapour_pressure_alone_gives_the_volume_that_is_displaced(solved):
    """6 of the 12 bar are the liquid's, so the gas fills twice its volume."""
    case = SHORT | {"load": "tube_rupture", "service": "gas", "fluid": "Nitrogen", "mawp": "10 barg", "size": "4 in"}
    case |= {"source_pressure": "30 barg", "source_temperature": "20 degC", "source_bore": "6 mm"}
    case |= {"low_side_density": "1000 kg/m3", "low_side_viscosity": "1 cP", "low_side_saturation_pressure": "6 bara"}
    case |= {"operating_temperature": "20 degC", "liquid_full": True}
    area = 2.15  # in², for the 107 m³/h that the dry gas displaces, choked at the vapour pressure
    assert solved(case, mnfa=f"{1.9 * area} in2").levels["low_side_evaporates"] == "warning"
    assert "low_side_evaporates" not in solved(case, mnfa=f"{2.1 * area} in2", size="6 in").levels
    assert solved(case, liquid_full=False, mnfa="1 in2").levels["low_side_evaporates"] == "warning"


def test_a_light_gas_drives_out_a_heavy_vapour(solved):
    """A well-mixed vapour space over propane needs 3.3 times the 1.40 in² that hydrogen does, to stay at 11 barg."""
    case = SHORT | {"load": "control_valve", "service": "gas", "fluid": "Hydrogen", "flow_coefficient": "10 Cv"}
    case |= {"mawp": "10 barg", "source_pressure": "30 barg", "source_temperature": "20 degC", "size": "4 in"}
    assert solved(case, low_side_fluid="Propane", mnfa="4.6 in2").levels["heavy_vapour_space"] == "warning"
    assert solved(case, low_side_fluid="Propane", mnfa="7.5 in2").result.grade == "clear"
    assert solved(case, low_side_fluid="Water", mnfa="1.41 in2").result.grade == "clear"


@pytest.mark.parametrize(
    ("inflow", "degc", "liquid", "vessel", "needed"),
    [("Water", 55, "Propane", 20, 3.8), ("Propane", 45, "Water", 45, 2.56), ("n-Heptane", 55, "Propane", 20, 1.17)],
)
def test_two_liquids_flash_together_in_the_device(inflow, degc, liquid, vessel, needed, solved):
    """The areas are the largest of an equilibrium flash over all ratios of the two."""
    case = SHORT | {"load": "tube_rupture", "service": "liquid", "fluid": inflow, "low_side_fluid": liquid}
    case |= {"mawp": "17 barg", "source_pressure": "40 barg", "source_bore": "15 mm", "liquid_full": True}
    case |= {"source_temperature": f"{degc} degC", "operating_temperature": f"{vessel} degC", "size": "3 in"}
    assert solved(case | {"properties": "computed"}, mnfa=f"{0.97 * needed} in2").levels["flash_together"] == "warning"
    assert solved(case | {"properties": "computed"}, mnfa="6 in2").result.grade == "clear"


@pytest.mark.parametrize(
    ("liquid", "grade"),
    [
        ({"low_side_fluid": "Gasoline"}, "provisional"),
        ({"low_side_saturation_pressure": "0.31 bara"}, "provisional"),
        ({"low_side_saturation_pressure": "0.005 bara"}, "clear"),
    ],
)
def test_a_little_heavy_vapour_doubles_the_molar_mass_of_hydrogen(liquid, grade, solved):
    """Over hexane it needs 4.3 in²."""
    case = SHORT | {"load": "tube_rupture", "service": "gas", "fluid": "Hydrogen", "mawp": "10 barg", "size": "2 in"}
    case |= {"source_pressure": "40 barg", "source_temperature": "40 degC", "operating_temperature": "35 degC"}
    case |= {"source_bore": "15 mm", "liquid_full": False, "low_side_density": "645 kg/m3", "mnfa": "3.35 in2"}
    assert solved(case | liquid).result.grade == grade


@pytest.mark.parametrize(("level", "is_asked"), [("100 %", True), ("90 %", True), ("50 %", False)])
def test_bubbles_swell_a_high_level(level, is_asked, solved):
    case = SHORT | {"load": "tube_rupture", "service": "liquid", "fluid": "Water", "low_side_fluid": "Propane"}
    case |= {"mawp": "17 barg", "source_pressure": "40 barg", "source_bore": "15 mm", "liquid_full": False}
    case |= {"source_temperature": "90 degC", "operating_temperature": "20 degC", "liquid_level": level}
    assert ("no_vapour_space" in solved(case).levels) == is_asked


@pytest.mark.parametrize(("degc", "full", "needed"), [(66, True, 8.8), (68, True, 8.8), (70, False, 8.1)])
def test_they_do_so_on_both_sides_of_the_boiling_point(degc, full, needed, solved):
    """Butane boils at 67.4 °C. The areas are CoolProp's, for a tenth to a fifth of it in the water."""
    case = SHORT | {"load": "tube_rupture", "service": "liquid", "fluid": "Water", "low_side_fluid": "n-Butane"}
    case |= {"mawp": "6 barg", "source_pressure": "20 barg", "source_bore": "15 mm", "liquid_full": full}
    case |= {"source_temperature": f"{degc} degC", "operating_temperature": "25 degC", "size": "4 in"}
    assert solved(case, mnfa=f"{0.97 * needed} in2").levels["flash_together"] == "warning"
    assert solved(case, mnfa=f"{1.3 * needed} in2").result.grade == "clear"


def test_a_valves_outlet_line_is_rated_for_the_two_liquids(solved):
    case = VALVE | {"load": "tube_rupture", "service": "liquid", "fluid": "Water", "low_side_fluid": "Toluene"}
    case |= {"mawp": "16 barg", "source_pressure": "28 barg", "source_temperature": "93 degC", "source_bore": "6 mm"}
    case |= {"liquid_full": False, "operating_temperature": "25 degC", "valve_type": "pilot", "outlet_length": "1 m"}
    assert "flash_together" not in solved(case, orifice="L", valve_outlet_size="6 in").levels


def entered(density, boils, prefix=""):
    return {f"{prefix}density": f"{density} kg/m3", f"{prefix}saturation_pressure": f"{boils} bara"}


@pytest.mark.parametrize(
    ("inflow", "low_side", "needed"),
    [
        (entered(740, 3.09) | {"source_temperature": "155 degC"}, {"low_side_fluid": "Water"}, 18.1),
        ({"fluid": "n-Hexane", "source_temperature": "60 degC"}, entered(926, 3.6, "low_side_"), 13.9),
    ],
)
def test_two_liquids_boil_together_above_ones_boiling_point_too(inflow, low_side, needed, solved):
    """The entered properties are toluene's and water's. The areas are at least those of Dalton's law."""
    case = SHORT | {"load": "tube_rupture", "service": "liquid", "liquid_full": False, "source_bore": "10 mm"}
    case |= {"mawp": "3.5 barg", "source_pressure": "10 barg", "operating_temperature": "140 degC", "size": "6 in"}
    assert solved(case | inflow | low_side, mnfa=f"{0.97 * needed} in2").levels["low_side_evaporates"] == "warning"


@pytest.mark.parametrize(
    ("change", "needed"),
    [
        ({"fluid": "Propane", "service": "two_phase", "mawp": "10.3 barg", "source_pressure": "25 barg"}
         | {"source_temperature": "40 degC", "operating_temperature": "33 degC", "properties": "computed"}, 6.38),
        ({"fluid": "n-Pentane", "source_temperature": "25 degC", "operating_temperature": "110 degC"}, 3.1),
        ({"fluid": "n-Butane", "mawp": "6 barg", "source_pressure": "20 barg", "source_temperature": "58 degC"}
         | {"operating_temperature": "58 degC", "low_side_fluid": None, "low_side_density": "984 kg/m3"}, 3.5),
        ({"fluid": "Nitrogen", "service": "gas", "source_pressure": "40 barg", "source_temperature": "20 degC"}
         | {"operating_temperature": "150 degC", "low_side_fluid": None, "liquid_full": False}
         | entered(560, 3.72, "low_side_"), 7.8),
    ],
    ids=["an inflow that condenses", "one that expands", "no vapour pressure", "a gas that warms"],
)  # fmt: skip
def test_the_two_fluids_are_taken_as_they_are_after_they_meet(change, needed, solved):
    """The areas are from CoolProp's equilibrium flux of the mixture."""
    case = SHORT | {"load": "tube_rupture", "service": "liquid", "liquid_full": True, "source_bore": "15 mm"}
    case |= {"mawp": "10 barg", "source_pressure": "30 barg", "low_side_fluid": "Water", "size": "4 in"}
    code = "low_side_evaporates" if change.get("service") == "gas" else "flash_together"
    assert solved(case | change, mnfa=f"{0.97 * needed} in2").levels[code] == "warning"


FLASHING_HEXANE = {"specific_volume": "0.01056 m3/kg", "specific_volume_90": "0.01465 m3/kg", "mawp": "3.5 barg"}
FLASHING_HEXANE |= {"source_density": "533.7 kg/m3", "source_pressure": "12.16 bara", "source_temperature": "415 K"}


@pytest.mark.parametrize(
    ("change", "needed", "code"),
    [
        ({"load": "orifice", "source_bore": "10 mm", "fluid": "Ammonia", "properties": "computed", "mawp": "6 barg"}
         | {"source_pressure": "15.7 bara", "source_temperature": "40 degC", "operating_temperature": "80 degC"}
         | {"low_side_fluid": None}, 2.94, "inflow_boils"),
        (FLASHING_HEXANE | {"operating_temperature": "390 K"}, 5.02, "low_side_evaporates"),
        (entered(971, 0.514) | {"service": "liquid", "source_pressure": "121 bara", "source_temperature": "355.1 K"}
         | {"mawp": "10 barg", "low_side_fluid": "n-Butane", "operating_temperature": "30 degC"},
         3.92, "flash_together"),
        ({"composition": "propane 50; n-butane 50", "composition_basis": "mole", "properties": "computed"}
         | {"source_pressure": "20 bara", "source_temperature": "38 degC", "mawp": "6 barg", "liquid_full": True}
         | {"operating_temperature": "33 degC"}, 2.24, "flash_together"),
        ({"service": "gas", "fluid": "Nitrogen", "source_pressure": "60 bara", "source_temperature": "190 degC"}
         | {"mawp": "25 barg", "operating_temperature": "190 degC", "low_side_fluid": None}
         | entered(456, 15.38, "low_side_"), 2.18, "low_side_evaporates"),
    ],
    ids=["late flashing", "entered volumes", "warmed by throttling", "a mixture", "a dense vapour"],
)  # fmt: skip
def test_the_rules_of_the_source_and_of_the_vessel_add_up(change, needed, code, solved):
    """The areas are from CoolProp's equilibrium flux of what leaves."""
    case = SHORT | {"load": "tube_rupture", "service": "two_phase", "source_bore": "8 mm", "liquid_full": False}
    case |= {"low_side_fluid": "Water", "size": "3 in"}
    assert solved(case | change, mnfa=f"{0.97 * needed} in2").levels[code] == "warning"


@pytest.mark.parametrize(
    ("change", "mnfa", "code"),
    [
        ({"fluid": "n-Butane", "service": "two_phase", "properties": "computed", "source_pressure": "13.5 bara"}
         | {"source_temperature": "80 degC", "operating_temperature": "67 degC", "liquid_full": True}
         | {"source_bore": "15 mm", "size": "6 in"}, 0.97 * 24.8, "low_side_evaporates"),
        ({"service": "gas", "molar_mass": 58.1, "k": 1.12, "source_pressure": "9.9 bara", "mawp": "2.5 barg"}
         | {"source_temperature": "82 degC", "operating_temperature": "120 degC"}, 1.85, "source_density_assumed"),
        (entered(736, 0.001) | {"load": "orifice", "source_bore": "8 mm", "source_pressure": "101 bara"}
         | {"source_temperature": "40 degC", "mawp": "16 barg", "low_side_fluid": "Ammonia"}, 0.82, "flash_together"),
        ({"fluid": "Water", "source_pressure": "20 barg", "source_temperature": "20 degC", "low_side_fluid": None}
         | entered(950, 0.01, "low_side_"), 3, "overfills"),
    ],
    ids=["just below its boiling point", "one margin for two", "an oil warms more", "no viscosity"],
)  # fmt: skip
def test_no_narrow_band_is_left_out(change, mnfa, code, solved):
    """Each MNFA is 3 % below what CoolProp's equilibrium flux needs, but for the last, which is ample."""
    case = SHORT | {"load": "tube_rupture", "service": "liquid", "source_bore": "10 mm", "liquid_full": False}
    case |= {"mawp": "6 barg", "low_side_fluid": "Water", "operating_temperature": "20 degC", "size": "2 in"}
    assert solved(case | change, mnfa=f"{mnfa} in2").levels[code] == "warning"
