"""Property data keep to their range, and say so where they cannot."""

import pytest
import thermo
from CoolProp.CoolProp import PropsSI

from sizing.engine.real.thermo_component import component

R = 8.31446
LIQUID = {"service": "liquid", "mawp": "10 barg", "flow": "10 m3/h", "properties": "computed", "units": "metric"}
GAS = {"service": "gas", "mawp": "10 barg", "flow": "1000 kg/h", "properties": "computed", "units": "metric"}
FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "15 m2", "drainage": True}


def k_by_nist(cas, kelvin):
    heat = thermo.HeatCapacityGas(CASRN=cas).calculate(kelvin, "WEBBOOK_SHOMATE")
    return heat / (heat - R)


def sources(answer):
    return dict(answer.table("property_sources"))


@pytest.mark.parametrize("temperature", ["32 degF", "0 degC", "273 K"])
@pytest.mark.parametrize("properties", ["table", "computed", "real"])
def test_water_at_its_freezing_point_is_a_liquid(temperature, properties, solved):
    answer = solved(LIQUID, fluid="water", temperature=temperature, properties=properties, size="1 in")
    warmer = solved(LIQUID, fluid="water", temperature="5 degC", properties=properties, size="1 in")
    assert answer["capacity"] == pytest.approx(warmer["capacity"], rel=0.005)


def test_a_refusal_shows_a_temperature_outside_the_range_that_it_names(solved):
    message = solved(LIQUID, fluid="water", temperature="31 degF").errors["temperature"]
    assert "273.2 K to 2000.0 K, but the temperature here is 272.6 K" in message


def test_acetylenes_heat_capacity_goes_on_by_another_method(solved):
    answer = solved(GAS, fluid="acetylene", temperature="600 K")
    assert answer.step("k") == pytest.approx(k_by_nist("74-86-2", 600), rel=0.005)
    assert sources(answer)["Ideal-gas specific heat and k"] == "Fitted: Thermodynamics Research Center"


def test_enthalpy_and_entropy_follow_the_heat_capacity_across_two_methods():
    acetylene = component("74-86-2", "C2H2")
    for kelvin in (250, 309.99, 310.01, 700):
        (h0, s0), (h1, s1) = acetylene.ideal(kelvin - 0.5), acetylene.ideal(kelvin + 0.5)
        assert [h1 - h0, kelvin * (s1 - s0)] == pytest.approx([acetylene.gas_heat(kelvin)] * 2, rel=1e-3)


def test_a_liquid_beyond_its_fitted_densities_still_meets_the_reference_equation():
    toluene, kelvin = component("108-88-3", "C7H8"), 560  # its first curve ends at 533 K
    assert 1 / toluene.liquid_volume(kelvin) == pytest.approx(
        PropsSI("Dmolar", "T", kelvin, "Q", 0, "Toluene"), rel=0.01
    )


@pytest.mark.parametrize("glycol", ["DEG", "TEG"])
def test_a_hot_glycol_expands_faster_than_a_cold_one(glycol, solved):
    thermal = LIQUID | {"fluid": glycol, "load": "thermal", "flow": None, "heat_input": "100 kW"}
    cold, hot = (solved(thermal, temperature=each) for each in ("90 degC", "240 degC"))
    assert hot.step("beta") > 1.3 * cold.step("beta")
    assert [sources(each)["Liquid density and expansion"].split()[0] for each in (cold, hot)] == ["Fitted", "Estimated"]


def test_an_extrapolated_vapour_pressure_is_called_so(solved):
    within, beyond = (solved(FIRE, fluid="ethyl acrylate", mawp=each, size="4 in") for each in ("0.5 barg", "8 barg"))
    assert sources(within)["Boiling point and vapour pressure"].startswith("Fitted")
    assert sources(beyond)["Boiling point and vapour pressure"].startswith("Extrapolated")
    assert [each.levels.get("model_uncertain") for each in (within, beyond)] == [None, "note"]


@pytest.mark.parametrize("properties", ["table", "computed"])
@pytest.mark.parametrize(("fluid", "kelvin"), [("ethylene", 520), ("ethylene", 820), ("R134a", 570), ("R22", 1000)])
def test_a_gas_hotter_than_its_data_gets_a_result_and_a_note(fluid, kelvin, properties, solved):
    answer = solved(GAS, fluid=fluid, temperature=f"{kelvin} K", properties=properties)
    assert (answer.status, answer.levels["second_opinion_unavailable"]) == ("pass", "note")


def test_the_k_of_a_gas_hotter_than_its_data(solved):
    answer = solved(GAS, fluid="ethylene", temperature="600 K")
    assert (answer.step("k"), answer.step("Z")) == pytest.approx((k_by_nist("74-85-1", 600), 1), rel=0.005)
