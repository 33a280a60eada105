"""Mixtures in every service, and the flashes behind them."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine import solve
from sizing.engine.fluid.names import find_substance, mixture_of
from sizing.engine.record.figures import Chart
from tests.engine.real.against_coolprop import errors

LPG = {"composition": "ethane 2; propane 55; isobutane 15; butane 26; pentane 2", "composition_basis": "mole"}
WIDE = {"composition": "propane 30; hexane 40; decane 30", "composition_basis": "mole"}
FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "20 m2", "mawp": "7 barg"}
FLASHING = LPG | {"service": "two_phase", "quality": 0, "properties": "real", "mawp": "13 barg", "flow": "5 kg/s"}
STATED = {  # in per cent, as each result prints it
    ("Pure chemical", "Gas flux"): (-4, 4),
    ("Pure chemical", "Flashing flux"): (-6, 0),
    ("Pure chemical", "Latent heat"): (-4, 4),
    ("Gas mixture, to 150 bar", "Gas flux"): (-2, 2),
    ("Hydrocarbon liquids", "Flashing flux"): (-4, 4),
    ("Hydrocarbon liquids", "Latent heat"): (-4, 4),
    ("Ethanol and water", "Flashing flux"): (-20, 1),
    ("Ethanol and water", "Latent heat"): (-2, 2),
}


@pytest.mark.xdist_group("sweeps")
@pytest.mark.parametrize("figure", STATED)
def test_the_stated_error_holds_against_coolprop(figure):
    low, high = STATED[figure]
    assert low <= 100 * min(errors()[figure]) <= 100 * max(errors()[figure]) <= high


def test_an_ideal_gas_averages_cp_and_not_k(solved):
    gas = {"service": "gas", "mawp": "5 barg", "temperature": "400 K", "flow": "1 kg/s", "composition_basis": "mole"}
    heat = sum(PropsSI("Cp0molar", "T", 400, "P", 1e3, name) for name in ("Helium", "n-Butane")) / 2
    answer = solved(gas, composition="helium 50; butane 50")
    assert (answer.step("k"), answer.step("Z")) == (pytest.approx(heat / (heat - 8.3145), rel=2e-3), 1)


def test_a_liquid_and_its_thermal_expansion(solved):
    case = {"service": "liquid", "load": "thermal", "heat_input": "50 kW", "mawp": "20 barg", "temperature": "300 K"}
    answer = solved(case, composition="hexane 50; heptane 50", composition_basis="mole")
    density, heat, expansion = (
        PropsSI(name, "T", 300, "P|liquid", 23e5, "n-Hexane[0.5]&n-Heptane[0.5]")
        for name in ("D", "C", "isobaric_expansion_coefficient")
    )
    assert 16.0185 * answer.step("rho") == pytest.approx(density, rel=0.02)
    assert 0.97 < answer.step("W") / (7936.6 * expansion * 50e3 / heat) < 1.15


def test_glycol_in_water_errs_on_the_safe_side(solved):
    case = {"service": "liquid", "load": "thermal", "heat_input": "50 kW", "mawp": "10 barg", "temperature": "300 K"}
    answer = solved(case, composition="MEG 50; water 50", composition_basis="mass")
    density, warmer = (PropsSI("D", "T", kelvin, "P", 1e6, "INCOMP::MEG-50%") for kelvin in (300, 301))
    heat, viscosity = (PropsSI(name, "T", 300, "P", 1e6, "INCOMP::MEG-50%") for name in "CV")
    assert 1 < answer.step("W") / (7936.6 * (density / warmer - 1) * 50e3 / heat) < 1.4
    assert 1 < answer.step("mu") / (1000 * viscosity) < 1.4


def test_a_flashing_liquid_fails_the_real_fluid_check_and_a_boiling_one_is_no_liquid(solved):
    case = LPG | {"service": "liquid", "mawp": "13 barg", "flow": "10 kg/s", "size": "1 in"}
    assert solved(case, temperature="-30 degC").status == "pass"
    assert solved(case, temperature="50 degC").levels["second_opinion_short"] == "fail"
    for service in ("liquid", "gas"):
        assert "vapour by mass" in solved(case, service=service, temperature="66 degC").errors["temperature"]


def test_omega_from_a_computed_flash_is_near_the_real_flux(solved):
    assert solved(FLASHING, properties="computed")["second_opinion_ratio"] == pytest.approx(1, abs=0.05)


def test_a_polar_gas_needs_no_liquid_model(solved):
    gas = {"service": "gas", "mawp": "5 barg", "flow": "1 kg/s", "composition_basis": "mole"}
    wet = gas | {"composition": "hydrogen 45; H2S 51; water 4"}
    assert solved(wet, temperature="90 degC").result.grade == "provisional"
    assert "contains both Water and" in solved(wet, temperature="20 degC").errors["composition"]


def test_a_model_beyond_its_range_is_a_doubt(solved):
    polar = FIRE | {"composition": "ethanol 10; water 90", "composition_basis": "mole"}
    assert "model_uncertain" not in solved(polar).levels
    assert solved(polar, mawp="12 barg").levels["model_uncertain"] == "warning"
    unmeasured = solved(FLASHING, composition="CO2 5; 1-hexene 95")
    assert unmeasured.levels["model_uncertain"] == "warning"


@pytest.mark.parametrize("method", [{"method": "kd"}, {"method": "kr", "total_k": 4}, {"method": "combination"}])
def test_the_governing_step_of_a_fire_is_marked_on_its_plot(method, solved):
    answer = solved(FIRE | WIDE | method, properties="computed")
    [chart] = [each for each in answer.result.figures if isinstance(each, Chart) and "boils off" in each.title]
    [curve] = chart.curves
    assert (curve.x[0], curve.x[-1]) == (0, 90)
    assert chart.point == (pytest.approx(100 * answer.step("x_b")), max(curve.y))
    assert chart.point[0] > 50 and chart.point[1] > 1.1 * curve.y[0]
    if "required_area" in answer:
        assert chart.point[1] == pytest.approx(answer["required_area"])


def test_the_span_of_a_boil_off(solved):
    whole, first = (solved(FIRE | WIDE, properties="computed", boil_off_to=end) for end in ("100 %", "0 %"))
    assert first.step("x_b") == 0 and first["required_area"] < 0.9 * whole["required_area"]
    assert list(solved(FIRE | WIDE, boil_off_from="60 %", boil_off_to="50 %").errors) == ["boil_off_from"]


def test_the_real_fluid_check_holds_for_every_step_of_a_boil_off(solved):
    case = FIRE | WIDE | {"properties": "computed", "size": "3 in", "mawp": "10 barg"}

    def real_margin(**span):
        answer = solved(case, **span)
        return answer["second_opinion_capacity"] / answer["required_flow"]

    alone = [real_margin(boil_off_from=share, boil_off_to=share) for share in (0, 0.2, 0.5, 0.7, 0.8, 0.9)]
    assert "boil_off_real_step" in solved(case).levels
    assert real_margin() == pytest.approx(min(alone), rel=0.005)


@pytest.mark.parametrize(
    ("text", "basis"), [("methane 2; pentane 75; heptane 23", "mass"), ("water 35; methanol 16; MEK 49", "mole")]
)
def test_a_dissolved_gas_and_a_liquid_that_nearly_splits_can_be_boiled_off(text, basis, solved):
    assert "second_opinion_capacity" in solved(FIRE, composition=text, composition_basis=basis, mawp="3 barg")


def test_typed_values_meet_the_governing_step(solved):
    """The first vapour's latent heat is 290 kJ/kg, and the last one's 180."""
    assert solved(FIRE | WIDE, properties="computed", latent_heat="290 kJ/kg").levels["property_differs"] == "warning"
    assert "Leave the temperature empty" in solved(FIRE | WIDE, temperature="60 degC").errors["temperature"]


def test_a_mixture_that_is_nearly_pure_burns_like_the_pure_fluid(solved):
    nearly = solved(FIRE, composition="IPA 99.99; water 0.01", composition_basis="mass")
    assert nearly["required_area"] == pytest.approx(solved(FIRE, fluid="IPA")["required_area"], rel=0.03)


def test_any_failure_of_the_library_is_a_refusal(solved, monkeypatch):
    monkeypatch.setattr("thermo.PRMIXTranslated.fugacity_coefficients", lambda *_: {}["odd"])
    assert "No stable state" in solved(FLASHING).errors["composition"]


def test_threads_get_the_answers_of_one_thread():
    cases = [
        each | {"mawp": f"{pressure} barg"}
        for pressure in (4, 5, 6, 7)
        for each in (FLASHING, FIRE | {"fluid": "IPA"}, FLASHING | {"composition": "IPA 30; water 70"})
    ]
    alone = [solve(case).values["required_area"] for case in cases]
    with ThreadPoolExecutor(6) as pool:
        assert [result.values["required_area"] for result in pool.map(solve, cases)] == alone


@pytest.mark.parametrize("pool", ["ethane propane butane hexane toluene decane", "water methanol ethanol acetone MEG"])
def test_throttling_and_expanding_lead_to_the_same_states(pool):
    chance = random.Random(5)
    for _case in range(8):
        names = chance.sample(pool.split(), 3)
        fluid = mixture_of([find_substance(n).identity for n in names], [chance.random() for _ in names], by_mass=False)
        inlet = fluid.saturated(chance.uniform(40, 140), chance.choice([0, 0.3, 1]))
        for ratio in (0.9, 0.3, 1.2):
            point = fluid.isentrope(inlet).at(ratio * inlet.point.pressure)
            again = fluid.at_enthalpy(point.pressure, point.enthalpy)
            assert again.density == pytest.approx(point.density, rel=1e-3)
            assert again.entropy == pytest.approx(inlet.entropy, abs=1e-3)


@pytest.mark.parametrize("methanol", [70, 90])
def test_cold_methanol_and_water_are_one_liquid(methanol, solved):
    case = {"service": "liquid", "composition": f"methanol {methanol}; water {100 - methanol}", "mawp": "10 barg"}
    answer = solved(case, composition_basis="mole", temperature="20 degC", properties="computed", flow="30000 kg/h")
    assert 791 < answer.step("rho") * 16.0185 < 860  # kg/m³: above pure methanol's, with little water by mass
