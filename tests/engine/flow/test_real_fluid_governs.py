"""The real-fluid check on a nozzle. Expected figures are worked by hand from handbook properties."""

from math import sqrt

import pytest

SHORT = {"size": "2 in", "mnfa": "3 in2", "inlet_length": "6 in", "outlet_length": "0 in"}
# Steam tables at 365 °F: 163 psia and 55.0 lb/ft³. The vessel relieves at 179.7 psia.
HOT = SHORT | {"service": "liquid", "fluid": "Water", "temperature": "365 degF", "mawp": "150 psig"}
REAL_GPM = 38 * 0.62 * 3 * sqrt((179.7 - 163) / (55.0 / 62.37))
AIR = SHORT | {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "9000 lb/h"}


def test_the_verdict_gives_the_figure_that_fails_and_the_code_figures_stay(solved):
    limited = solved(HOT, flow="900 gpm")
    assert limited["capacity"] == pytest.approx(38 * 0.62 * 3 * sqrt(165 / 0.999), rel=2e-3)
    assert limited["second_opinion_capacity"] == pytest.approx(REAL_GPM, rel=0.01)
    assert limited["utilisation"] == pytest.approx(900 / REAL_GPM, rel=0.01)
    assert (limited.status, limited.result.verdict.partition("; ")[2][:30]) == (
        "fail",
        "the real-fluid capacity of 308",
    )


def test_a_load_that_the_real_fluid_covers_is_clear_and_no_load_is_a_doubt(solved):
    assert solved(HOT, flow="300 gpm").result.grade == "clear"
    assert solved(HOT).result.grade == "doubtful"


def test_the_mnfa_that_is_asked_for_passes_on_both_figures(solved):
    picked = solved(HOT, size=None, mnfa=None, flow="900 gpm")
    asked = next(each.message for each in picked.result.checks if each.code == "mnfa_assumed")
    assert float(asked.split("at least ")[1].split()[0]) == pytest.approx(3 * 900 / REAL_GPM, rel=0.01)
    assert (picked["size"], picked.status) == (4, "pass")


def test_an_orifice_is_picked_on_both_figures(solved):
    valve = solved(HOT | dict.fromkeys(SHORT), method="combination", flow="300 gpm")
    assert (valve["orifice"], valve.status) == ("M", "pass")  # 3.10 in² are needed; L has 2.853


def test_a_typed_vapour_pressure_counts_also_where_the_named_fluid_has_less(solved):
    typed = solved(HOT, temperature="100 degF", saturation_pressure="163 psia", flow="900 gpm")
    assert typed["second_opinion_capacity"] == pytest.approx(38 * 0.62 * 3 * sqrt(16.7), rel=3e-3)
    assert solved(HOT, fluid=None, density="55 lb/ft3", saturation_pressure="200 psia").levels["wrong_phase"] == "fail"


def test_a_standard_volume_is_so_many_moles_of_the_real_fluid(solved):
    light = solved(AIR, molar_mass=26.5, flow="4300 SCFM")  # on air's own 28.97 the disc passes 4,110
    assert (light["capacity"] > 4280, light.status) == (True, "fail")
    assert light["second_opinion_capacity"] == pytest.approx(4120, rel=0.01)


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ({"fluid": "Propane", "temperature": "67.5 degF"}, "pass"),  # it boils at 68.2 °F at 121.8 psia
        ({"fluid": "Propane", "temperature": "60 degF"}, "fail"),
        ({"service": "liquid", "fluid": "Water", "temperature": "0 degC"}, "pass"),
        ({"service": "liquid", "fluid": "Water", "temperature": "-20 degC"}, "fail"),
        ({"service": "liquid", "fluid": "Methane", "density": "420 kg/m3", "temperature": "700 K"}, "invalid"),
        ({"service": "liquid", "fluid": "LN2", "density": "800 kg/m3", "temperature": None}, "invalid"),
    ],
)
def test_only_a_rounded_boiling_or_freezing_point_is_forgiven(change, status, solved):
    assert solved(AIR | {"relieving_pressure": "121.8 psia"} | change).status == status


def test_a_vessel_called_gas_filled_holds_no_liquid(solved):
    fire = AIR | {"load": "fire_gas", "flow": None, "temperature": None, "exposed_area": "50 ft2", "mawp": "200 psig"}
    fire |= {"fluid": "Propane", "operating_temperature": "70 degF"}  # its vapour pressure is 110 psig
    assert list(solved(fire, operating_pressure="150 psig").errors) == ["operating_temperature"]
    assert not solved(fire, operating_pressure="100 psig").errors


@pytest.mark.parametrize(
    ("change", "grade"),
    [
        ({}, "provisional"),
        ({"saturation_pressure": "1 psia"}, "clear"),
        ({"temperature": "101 degC"}, "doubtful"),
        ({"temperature": "-21 degC"}, "doubtful"),
        ({"specific_gravity": 0.6}, "doubtful"),
    ],
)
def test_a_liquid_of_unknown_vapour_pressure(change, grade, solved):
    oil = HOT | {
        "fluid": None,
        "temperature": "40 degC",
        "specific_gravity": 0.85,
        "viscosity": "2 cP",
        "flow": "9 gpm",
    }
    assert solved(oil | change).result.grade == grade


@pytest.mark.parametrize(
    ("typed", "grade"),
    [
        ({"molar_mass": 39.9, "k": 1.67}, "clear"),
        ({"molar_mass": 28, "k": 1.41}, "clear"),
        ({"molar_mass": 28, "k": 1.6}, "doubtful"),
        ({"molar_mass": 58, "k": 1.4}, "doubtful"),
        ({"specific_gravity": 29, "k": 1.1}, "doubtful"),
        ({"fluid": "Ethylene", "mawp": "135 barg", "temperature": "300 K", "z": 0.43}, "clear"),
        ({"fluid": "Air", "flow": "1.234 kg/s"}, "clear"),
        ({"fluid": "Air", "flow": "9,000 lb/h"}, "clear"),
        ({"fluid": "Air", "flow": "9.000 lb/h"}, "doubtful"),
    ],
)
def test_only_what_is_unlikely_is_a_doubt(typed, grade, solved):
    assert solved(AIR | {"fluid": None} | typed).result.grade == grade


def test_a_known_liquid_without_viscosity_data_is_asked_for_it_only_when_it_could_be_thick(solved):
    acetone = HOT | {"fluid": "Acetone", "flow": "100 gpm"}
    assert [solved(acetone, temperature=degc).result.grade for degc in ("20 degC", "-60 degC")] == [
        "clear",
        "provisional",
    ]
