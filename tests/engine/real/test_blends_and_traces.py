"""Refrigerant blends, hydrogen in oil, and water in a natural gas."""

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "15 m2", "drainage": True}
METRIC = {"units": "metric", "composition_basis": "mole"}
LET_DOWN = METRIC | {"service": "two_phase", "mawp": "15 barg", "load": "control_valve", "flow_coefficient": "20 Cv"}
GAS = METRIC | {"service": "gas", "mawp": "70 barg", "temperature": "10 degC", "flow": "1 kg/s", "size": "1 in"}


@pytest.mark.parametrize("properties", ["table", "computed", "real"])
@pytest.mark.parametrize("blend", ["R410A", "R404A", "R407C", "R507A"])
def test_a_blend_boils_off_at_its_dew_point(blend, properties, solved):
    answer = solved(FIRE | METRIC, fluid=blend, mawp="10 barg", properties=properties)
    pascal = 1e5 * answer["relieving_pressure"]
    latent = PropsSI("H", "P", pascal, "Q", 1, blend) - PropsSI("H", "P", pascal, "Q", 0, blend)
    assert answer["required_flow"] == pytest.approx(3600 * 43200 * 15**0.82 / latent, rel=0.002)
    assert answer.step("T") == pytest.approx(1.8 * PropsSI("T", "P", pascal, "Q", 1, blend), abs=0.01)
    assert answer.levels["blend_glide"] == "note"
    assert "second_opinion_unavailable" not in answer.levels


def test_a_blends_real_flux_is_that_of_its_components(solved):
    """R410A is equal masses of R32 and R125, and CoolProp has an equation for that mixture too."""
    answer = solved(FIRE | METRIC, fluid="R410A", mawp="10 barg", properties="real", size="2 in", mnfa="1000 mm2")
    pascal, mixture = 1e5 * answer["relieving_pressure"], "R32[0.6976]&R125[0.3024]"
    enthalpy, entropy = (PropsSI(each, "P", pascal, "Q", 1, mixture) for each in "HS")

    def flux(throat):
        (sl, hl, dl), (sv, hv, dv) = ([PropsSI(each, "P", throat, "Q", q, mixture) for each in "SHD"] for q in (0, 1))
        x = (entropy - sl) / (sv - sl)
        return (2 * (enthalpy - hl - x * (hv - hl))) ** 0.5 / (x / dv + (1 - x) / dl)

    best = max(flux(ratio * pascal) for ratio in (0.56, 0.58, 0.6, 0.62))
    assert answer["capacity"] == pytest.approx(0.62 * 1e-3 * 3600 * best, rel=0.01)


@pytest.mark.parametrize("properties", ["computed", "real"])
@pytest.mark.parametrize(("hydrogen", "celsius"), [(4, 50), (10, 50), (10, 250)])
def test_hydrogen_comes_out_of_an_oil_as_thermos_own_flash_has_it(hydrogen, celsius, properties, solved):
    source = {"source_pressure": "80 barg", "source_temperature": f"{celsius} degC", "properties": properties}
    answer = solved(LET_DOWN | source, composition=f"hydrogen {hydrogen}; n-decane {100 - hydrogen}")
    constants, data = thermo.ChemicalConstantsPackage.from_IDs(["1333-74-0", "124-18-5"])
    eos = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
    gas, liquid = (
        phase(thermo.PRMIX, eos, HeatCapacityGases=data.HeatCapacityGases)
        for phase in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    flashed = thermo.FlashVL(constants, data, gas=gas, liquid=liquid).flash(
        T=answer.step("T") / 1.8, P=1e5 * answer["relieving_pressure"], zs=[hydrogen / 100, 1 - hydrogen / 100]
    )
    assert answer.step("x_1") == pytest.approx(flashed.betas_mass[0], rel=0.1)
    assert answer.step("T") / 1.8 == pytest.approx(celsius + 273.15, abs=6)
    assert answer.status == "pass"
    assert "second_opinion_unavailable" not in answer.levels


@pytest.mark.parametrize(
    "load",
    [
        {"load": "control_valve", "flow_coefficient": "10 Cv", "source_pressure": "70 barg", "mawp": "20 barg"}
        | {"source_temperature": "15 degC", "properties": "computed"},
        {"load": "fire_gas", "application": "fire", "exposed_area": "30 m2", "operating_pressure": "50 barg"}
        | {"operating_temperature": "15 degC"},
    ],
)
def test_a_damp_gas_has_the_load_of_the_dry_one(load, solved):
    case = GAS | {"flow": None, "temperature": None} | load
    dry, damp = (solved(case, composition=f"methane 90; ethane 7; CO2 3; water {water}") for water in (0, 0.1))
    assert damp["required_flow"] == pytest.approx(dry["required_flow"], rel=0.015)


@pytest.mark.parametrize("properties", ["table", "computed", "real"])
def test_a_trace_of_water_that_condenses_hardly_changes_a_gas(properties, solved):
    dry, damp = (
        solved(GAS, composition=f"methane 90; ethane 7; CO2 3; water {water}", properties=properties)
        for water in (0, 0.1)
    )
    assert damp["capacity"] == pytest.approx(dry["capacity"], rel=0.015)
    assert damp.result.grade == dry.result.grade


def test_more_than_a_trace_is_refused_at_the_waters_row(solved):
    error = solved(GAS, composition="methane 90; ethane 5; water 5").result.errors[0]
    assert (error.field, error.row) == ("composition", 2)
    assert "Water" in error.message
