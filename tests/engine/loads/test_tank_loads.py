"""API 2000's basis and loads, and the causes of a vacuum, against calculations by hand."""

import math

import pytest
from CoolProp.CoolProp import PropsSI

from tests.engine.tanks import AIR_IN, BREATHER, BREATHING_IN, BREATHING_OUT, DISC, FIRE, TANK, VACUUM_DISC

ATMOSPHERE = 101_353  # Pa
IN, OUT, BURNING = TANK | BREATHER | BREATHING_IN, TANK | BREATHER | BREATHING_OUT, TANK | DISC | FIRE
SUCKED = TANK | VACUUM_DISC | {"design_vacuum": "100 mbar", "temperature": "10 degC"}


def normal_flow(m3s):
    """Of air at 10 °C and the design vacuum."""
    return 3600 * m3s * (ATMOSPHERE - 1e4) / 101_325 * 273.15 / 283.15


@pytest.mark.parametrize(
    ("latitude", "y", "cool", "other"),
    [(None, 0.32, 4, 6.5), ("42° S", 0.32, 4, 6.5), (-42.1, 0.25, 3, 5), ("58 N", 0.25, 3, 5), (60, 0.2, 2.5, 4)],
)
def test_the_factors_by_latitude(solved, latitude, y, cool, other):
    assert solved(OUT, latitude=latitude)["required_flow"] == pytest.approx(y * 126**0.9 + 34)
    assert solved(IN, latitude=latitude, fluid="Water")["required_flow"] == pytest.approx(cool * 126**0.7 + 20)
    assert solved(IN, latitude=latitude)["required_flow"] == pytest.approx(other * 126**0.7 + 20)


@pytest.mark.parametrize(
    ("liquid", "factor"),
    [
        ({"fluid": "n-Hexane"}, 4),
        ({"saturation_pressure": "10 kPaa"}, 4),
        ({"saturation_pressure": "20 kPaa"}, 6.5),
        ({"fluid": "n-Pentane"}, 6.5),
        ({"fluid": "Slops from unit 3"}, 6.5),
        ({"fluid": "Nitrogen"}, 6.5),
        ({"fluid": "Water", "operating_temperature": "25 degC"}, 6.5),
        ({"fluid": "Water", "operating_temperature": None}, 6.5),
    ],
)
def test_only_a_cool_liquid_no_more_volatile_than_hexane_earns_the_lower_factor(solved, liquid, factor):
    assert solved(IN | liquid).step("C_t") == factor


def test_insulation_slows_only_the_thermal_part(solved):
    insulated = {"insulation_thickness": "50 mm", "insulation_conductivity": "0.04 W/m/K", "insulated_fraction": "80 %"}
    assert solved(IN | insulated)["required_flow"] == pytest.approx(6.5 * 126**0.7 * (0.8 / 6 + 0.2) + 20)
    assert "insulation_conductivity" in solved(IN, insulation_thickness="50 mm").errors


@pytest.mark.parametrize(("fluid", "m", "times"), [("Water", 18, 1), ("Toluene", 92.14, 1), ("n-Hexane", 86.18, 2)])
def test_a_heavy_vapour_counts_as_the_air_that_needs_the_same_opening(solved, fluid, m, times):
    kgs = times * 17 / 3600 * (ATMOSPHERE + 5000) * m / (8314.46 * 293.15)
    displaced = max(times * 17, 907 * kgs * math.sqrt(293.15 / m))
    assert solved(OUT, fluid=fluid)["required_flow"] == pytest.approx(0.32 * 126**0.9 + displaced, rel=1e-4)


def test_what_breathing_does_not_cover(solved):
    assert solved(IN, operating_temperature="49 degC").result.grade == "clear"
    assert solved(IN, operating_temperature="50 degC").levels["tank_hot"] == "warning"
    assert solved(OUT, fluid="n-Butane").levels["tank_boils"] == "fail"
    assert solved(IN, pump_out=None).result.grade == "provisional"


def test_gas_that_is_displaced_near_15_psig_is_denser(solved):
    """24.9 + 2 × 170 Nm³/h by the rule; at 1.9 bara, the second part is 1.8 times as much."""
    assert solved(OUT, mawp="0.9 barg", pump_in="170 m3/h").levels["displaced_gas_dense"] == "warning"
    assert solved(OUT, mawp="0.9 barg", pump_in="90 m3/h").result.grade == "clear"


def test_us_units_are_scfh_and_inches_of_water(solved):
    values = solved(IN, units="us").result.values
    assert (values["required_flow"].unit, values["design_vacuum"].unit) == ("SCFH", "inH2O")
    assert values["required_flow"].value == pytest.approx(211.94 * 37.31, rel=1e-3)
    assert values["design_vacuum"].value == pytest.approx(2.409, rel=1e-3)


def test_condensation_adds_a_cooler_the_wall_and_a_spray(solved):
    def saturated(name, quality):
        return PropsSI(name, "P", ATMOSPHERE - 1e4, "Q", quality, "Ethanol")

    boils = saturated("T", 1)
    heat = 1e5 + 30 * 140 * (boils - 283.15) + 0.5 * 4190 * (boils - 288.15)
    volume = heat * (1 / saturated("D", 1) - 1 / saturated("D", 0)) / (saturated("H", 1) - saturated("H", 0))
    cooling = {"heat_removed": "100 kW", "heat_transfer_coefficient": "30 W/m2/K", "exposed_area": "140 m2"}
    found = solved(
        SUCKED | cooling, load="condensation", fluid="Ethanol", spray_flow="0.5 kg/s", spray_temperature="15 degC"
    )
    assert found["required_flow"] == pytest.approx(normal_flow(volume), rel=1e-3)


def test_draining_on_a_pressure_vessel(solved):
    found = solved(SUCKED, basis=None, mawp="10 barg", load="draining", drain_bore="80 mm", drain_head="12 m")
    assert found["required_flow"] == pytest.approx(normal_flow(math.pi * 0.04**2 * math.sqrt(2 * 9.807 * 12)), rel=1e-3)


WALL = SUCKED | {"load": "condensation", "exposed_area": "140 m2", "heat_transfer_coefficient": "30 W/m2/K"}


@pytest.mark.parametrize(
    ("case", "field"),
    [
        (WALL | {"heat_transfer_coefficient": None}, "heat_transfer_coefficient"),
        (WALL | {"exposed_area": None}, "exposed_area"),
        (WALL | {"spray_flow": "1 kg/s"}, "spray_temperature"),
        (WALL | {"temperature": "95 degC"}, "temperature"),  # the steam's, not the air's
        (WALL | {"fluid": "Nitrogen"}, "temperature"),
        (WALL | {"fluid": "Slops"}, "fluid"),
        (WALL | {"design_vacuum": "full"}, "design_vacuum"),
        (WALL | {"design_vacuum": None}, "design_vacuum"),
        (WALL | {"design_vacuum": "50 bar"}, "design_vacuum"),
        (WALL | {"design_vacuum": "0 mbar"}, "design_vacuum"),
        (SUCKED | {"load": "condensation"}, "heat_removed"),
        (IN | {"direction": "pressure"}, "direction"),
        (BURNING | {"direction": "vacuum"}, "direction"),
        (IN | {"mawp": "16 psig"}, "mawp"),
        (BURNING | {"mawp": "16 psig"}, "mawp"),
        (OUT | {"mawp": "16 psig", "basis": "asme"}, "load"),
        (IN | {"latitude": 91}, "latitude"),
    ],
)
def test_bad_input_is_refused_at_its_field(solved, case, field):
    assert list(solved(case).errors) == [field]


@pytest.mark.parametrize("typed", ["100 mbar", "-100 mbarg", "−0.1 bar", "10 kPa", "913.53 mbara", "40.146 inH2O"])
def test_a_design_vacuum_as_people_write_it(solved, typed):
    assert solved(SUCKED | AIR_IN, design_vacuum=typed)["design_vacuum"] == pytest.approx(100, rel=1e-3)


SHELL, FLOOR = math.pi * 5 * 6.4, math.pi * 2.5**2


@pytest.mark.parametrize(
    ("shape", "area"),
    [
        ({"liquid_level": "10 %", "drainage": True}, SHELL),
        ({"vessel_elevation": "1 m"}, SHELL + FLOOR),
        ({"vessel_elevation": "1 m", "bottom_exposed": False}, SHELL),
        ({"vessel_elevation": "6 m"}, math.pi * 5 * 3.14 + FLOOR),
        ({"heads": "hemispherical", "vessel_length": "20 m"}, math.pi * 5 * 9.14),
        ({"heads": None, "bottom_exposed": False, "vessel_length": "20 m"}, math.pi * 5 * 9.14),
        ({"vessel": "horizontal"}, SHELL + 2 * FLOOR),
        ({"vessel": "horizontal", "vessel_elevation": "20 m"}, 0.75 * (SHELL + 2 * FLOOR)),
        ({"vessel": "sphere", "vessel_diameter": "12 m"}, math.pi * 12 * 9.14),
        ({"vessel": "sphere", "vessel_diameter": "20 m"}, 0.55 * math.pi * 400),
    ],
)
def test_the_wetted_area_of_a_tank(solved, shape, area):
    found = solved(BURNING | shape)
    assert found["wetted_area"] == pytest.approx(area, rel=1e-4)
    watts = 224_200 * area**0.566 if area < 93 else 630_400 * area**0.338 if area < 260 else 4_129_700
    assert found["heat_input"] == pytest.approx(watts / 1000, rel=1e-4)


def test_a_bottom_that_is_not_exposed_is_not_wetted(solved):
    vessel = FIRE | {"service": "gas", "units": "metric", "mawp": "6 barg", "liquid_level": "4 m"}
    assert solved(vessel)["wetted_area"] == pytest.approx(math.pi * 5 * 4 + FLOOR)
    assert solved(vessel).levels["floor_counted"] == "note"
    assert solved(vessel, bottom_exposed=False)["wetted_area"] == pytest.approx(math.pi * 5 * 4)
    assert solved(vessel, bottom_exposed=False, liquid_level=None)["wetted_area"] == pytest.approx(SHELL + FLOOR)
    skirted = vessel | {"heads": "ellipsoidal", "bottom_exposed": False}
    assert solved(skirted)["wetted_area"] == pytest.approx(math.pi * 5 * 2.75)
    assert "bottom_exposed" in solved(skirted, liquid_level="1 m").errors


@pytest.mark.parametrize(
    ("scenario", "mbar", "code", "level"),
    [
        (OUT, 55, "tank_accumulation", "warning"),
        (OUT, 56, "relieving_pressure_high", "fail"),
        (OUT | {"application": "fire"}, 56, "relieving_pressure_high", "fail"),
        (BURNING, 60, "tank_accumulation", "warning"),
        (BURNING, 61, "relieving_pressure_high", "fail"),
    ],
)
def test_there_is_no_accumulation_unless_it_is_confirmed(solved, scenario, mbar, code, level):
    assert solved(scenario)["relieving_gauge_pressure"] == pytest.approx(50)
    assert solved(scenario, relieving_pressure=f"{mbar} mbarg").levels[code] == level


@pytest.mark.parametrize("basis", ["api2000", "asme"])
def test_a_low_pressure_disc_is_asked_for_its_tolerance(solved, basis):
    unstated = BURNING | {"basis": basis, "burst_tolerance": None, "operating_pressure": "10 mbarg"}
    assert list(solved(unstated, burst_pressure="50 mbarg").errors) == ["burst_tolerance"]
    found = solved(unstated, burst_pressure=None)
    assert (found.result.grade, found.levels["tolerance_assumed"]) == ("provisional", "warning")
    assert solved(BURNING, basis=basis, burst_tolerance="25 mbar").levels["burst_above_allowed"] == "fail"


def test_a_tank_on_another_basis_is_warned_only_if_api_2000_would_fail_it(solved):
    shallow = BURNING | {"basis": "asme", "liquid_level": "1 m"}
    assert solved(shallow).levels["fails_as_a_tank"] == "warning"
    assert "fails_as_a_tank" not in solved(shallow, size="12 in").levels
    assert solved(shallow, size="12 in", burst_pressure="50 mbarg").levels["fails_as_a_tank"] == "warning"
