"""Where tanks, margins, level swell and the simulation meet."""

import pytest
from CoolProp.CoolProp import PropsSI

from tests.engine.simulation.vessels import STILL
from tests.engine.tanks import BREATHER, BREATHING_IN, BREATHING_OUT, DISC, FIRE, TANK, VENT

SMALL = TANK | FIRE | {"mawp": "200 mbarg", "fluid": "n-Hexane", "vessel_diameter": "3 m", "vessel_length": "4 m"}
SWELLING = SMALL | {"liquid_level": "80 %"}


def test_a_breather_valve_lets_the_liquid_swell_as_a_disc_of_its_setting_does(solved):
    breather = solved(SWELLING, method="breather", pressure_curve="180 mbar 0 Nm3/h; 200 mbar 30000 Nm3/h")
    disc = solved(SWELLING | DISC, burst_pressure="175 mbarg")
    assert breather["swell_factor"] == pytest.approx(disc["swell_factor"]) != 1
    assert breather.levels["swell_not_covered"] == "warning"


def test_an_open_vent_can_cover_the_swell_unless_it_rises(solved):
    wide = SWELLING | VENT | {"size": "16 in"}
    assert solved(wide).result.grade == "clear"
    assert solved(wide, size="8 in", liquid_level="92 %", total_k=1.5).levels["swell_not_covered"] == "warning"
    assert solved(wide, size="8 in", foaming=True).result.status == "fail"
    riser = [{"type": "entrance"}, {"type": "pipe", "length": "6 m", "rise": "6 m"}, {"type": "exit"}]
    assert solved(wide, total_k=None, piping=riser).levels["swell_not_covered"] == "warning"


def test_a_liquid_that_may_boil_is_not_clear_without_its_temperature(solved):
    unstated = TANK | BREATHER | BREATHING_OUT | {"operating_temperature": None}
    assert solved(unstated, fluid="n-Butane").levels["tank_boils"] == "warning"
    assert [solved(unstated, fluid=each).result.grade for each in ("n-Hexane", "Nitrogen")] == ["clear", "clear"]


def test_a_hot_tank_is_noticed_in_either_temperature(solved):
    hot = TANK | BREATHER | BREATHING_IN | {"operating_temperature": None, "temperature": "90 degC"}
    assert solved(hot).levels["tank_hot"] == "warning"


@pytest.mark.parametrize(("volume", "differs"), [("12.6 m3", True), ("110 m3", False)])
def test_a_breathing_volume_is_compared_with_the_dimensions(solved, volume, differs):
    shape = {"vessel": "vertical", "vessel_diameter": "5 m", "vessel_length": "6.4 m"}  # 125.7 m³
    found = solved(TANK | BREATHER | BREATHING_IN | shape, vessel_volume=volume)
    assert ("volume_differs" in found.levels) == differs


def test_a_selected_burst_pressure_that_is_too_high_for_api_2000_is_named(solved):
    found = solved(SMALL | DISC, basis="asme", burst_pressure=None, burst_tolerance="20 mbar", size="12 in")
    assert "180 mbarg" in next(each.message for each in found.result.checks if each.code == "lower_as_a_tank")
    assert "lower_as_a_tank" not in solved(SMALL | DISC, basis="asme", size="12 in").levels


def test_a_margin_is_simulated_as_more_heat(solved):
    plain = solved(STILL)
    pascal = 1e5 * plain["relieving_pressure"]
    latent = PropsSI("H", "P", pascal, "Q", 1, "Toluene") - PropsSI("H", "P", pascal, "Q", 0, "Toluene")
    more = solved(STILL, load_factor=1.25, additional_flow="1 kg/s")
    assert more["time_to_open"] == pytest.approx(plain["time_to_open"] * 800e3 / (1000e3 + latent), rel=2e-3)


def test_a_hot_vapour_does_not_lessen_a_jacket_in_the_simulation(solved):
    jacket = {"heat_transfer_coefficient": "600 W/m2/K", "heating_area": "30 m2", "heating_temperature": "200 degC"}
    heated = STILL | jacket | {"heat_input": None}
    assert solved(heated, temperature="210 degC")["time_to_open"] == pytest.approx(solved(heated)["time_to_open"])


NEARLY_FULL = STILL | {"simulate": None, "heat_input": None, "liquid_level": "92 %", "heating": "wall"}
NEARLY_FULL |= {"heat_transfer_coefficient": "1000 W/m2/K", "heating_area": "60 m2"}


def test_a_jacket_that_barely_boils_still_expands_the_liquid(solved):
    # Full at 95 °C, it takes 5.3 MW and expels 3.6 kg/s. 125 mm² pass 0.62 · 125e-6 · √(2 · 795 · 4.4e5) = 2 kg/s.
    barely = NEARLY_FULL | {"heating_temperature": "183 degC", "mnfa": "125 mm2"}
    assert solved(barely).levels["swell_while_rising"] == "warning"
    assert solved(barely, liquid_level="60 %").result.grade == "clear"
    assert "swell_while_rising" not in solved(barely, mnfa=None).levels


def test_a_jacket_that_cannot_boil_is_not_dismissed_if_the_liquid_fills_the_vessel(solved):
    cool = NEARLY_FULL | {"heating_temperature": "150 degC"}
    assert list(solved(cool).errors) == list(solved(cool, liquid_level=None, charge="4000 kg").errors) == ["load"]
    assert list(solved(cool, liquid_level="70 %").errors) == ["heating_temperature"]
    mixture = {"fluid": None, "composition": "hexane 50; toluene 50", "composition_basis": "mass"}
    assert list(solved(cool | mixture, heating_temperature="120 degC").errors) == ["load"]


@pytest.mark.parametrize(("latent", "differs"), [("360 kJ/kg", True), ("2257 kJ/kg", False)])
def test_a_solvent_is_not_condensed_as_steam_in_silence(solved, latent, differs):
    found = solved(TANK | VENT, load="condensation", heat_removed="300 kW", latent_heat=latent)
    assert ("property_differs" in found.levels) == differs
