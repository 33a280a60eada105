"""Facts that are left out, or stated in another field than usual, each beside the case that needs no question."""

import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine.fluid.labels import fluids_in

DISC = {"size": "2 in", "mnfa": "3 in2", "inlet_length": "0 in", "outlet_length": "0 in"}
RUPTURE = DISC | {"service": "liquid", "load": "tube_rupture", "fluid": "Water", "mawp": "20 barg"}
RUPTURE |= {"source_pressure": "50 barg", "source_temperature": "60 degC", "source_bore": "15 mm", "liquid_full": False}
POOL = DISC | {"service": "gas", "load": "fire_wetted", "mawp": "22 barg", "wetted_area": "16 m2"}
LPG = DISC | {"service": "gas", "composition": "propane 60; n-butane 40", "composition_basis": "mole"}
LPG |= {"mawp": "5 barg", "temperature": "100 degC", "flow": "1000 kg/h"}


@pytest.mark.parametrize(
    ("change", "grade"),
    [
        ({}, "provisional"),
        ({"operating_temperature": "300 degC"}, "doubtful"),
        ({"operating_temperature": "150 degC"}, "clear"),
        ({"size": "8 in", "mnfa": "48 in2"}, "clear"),  # It passes the steam.
    ],
)
def test_hot_oil_can_boil_water_at_20_bar(change, grade, solved):
    assert solved(RUPTURE | change).result.grade == grade


def test_a_shell_that_is_full_of_water_cannot_boil_water(solved):
    assert "inflow_may_boil" not in solved(RUPTURE, liquid_full=True, low_side_fluid="Water").levels


@pytest.mark.parametrize("operating", [60, 75])  # The ideal gas would be at 1,030 K and at 824 K.
def test_a_dense_gas_in_a_fire_is_judged_at_its_real_temperature(operating, solved):
    case = DISC | {
        "service": "gas",
        "load": "fire_gas",
        "fluid": "Ethylene",
        "exposed_area": "5 m2",
        "application": "fire",
    }
    case |= {"mawp": "170 barg", "operating_pressure": f"{operating} bara", "operating_temperature": "300 K"}
    density = PropsSI("D", "P", operating * 1e5, "T", 300, "Ethylene")
    answer = solved(case)
    assert answer.step("T") / 1.8 == pytest.approx(PropsSI("T", "P", 206.7e5, "D", density, "Ethylene"), rel=0.03)
    assert "gas_near_wall_limit" not in answer.levels
    assert list(solved(case, fluid="Nitrogen", operating_pressure="60 bara").errors) == ["wall_temperature"]


@pytest.mark.parametrize("fluid", ["Ethane", "Carbon dioxide"])
def test_a_fluid_that_is_a_gas_on_a_warm_day_may_hold_no_liquid(fluid, solved):
    assert "contents_may_be_gas" in solved(POOL, fluid=fluid).levels
    assert "contents_may_be_gas" not in solved(POOL, fluid=fluid, operating_temperature="-25 degC").levels


@pytest.mark.parametrize(("fluid", "mawp"), [("R507A", "22 barg"), ("R407C", "30 barg"), ("R134a", "22 barg")])
def test_a_refrigerants_low_latent_heat_is_not_uncertain(fluid, mawp, solved):
    answer = solved(POOL, fluid=fluid, mawp=mawp)
    assert answer.step("lambda_v") < 50
    assert "latent_heat_low" not in answer.levels


@pytest.mark.parametrize("field", ["temperature", "operating_temperature", "source_temperature"])
def test_the_burst_method_compares_the_disc_with_every_stated_temperature(field, solved):
    case = {"method": "burst", "mawp": "10 barg", "disc_temperature": "200 degC"}
    assert solved(case | {field: "20 degC"}).levels["disc_specified_hot"] == "warning"
    assert "disc_specified_hot" not in solved(case | {field: "180 degC"}).levels


def test_a_hot_inflow_meets_a_disc_that_is_still_cold(solved):
    case = RUPTURE | {"source_temperature": "150 degC", "disc_temperature": "150 degC"}
    assert solved(case, operating_temperature="20 degC").levels["disc_specified_hot"] == "warning"
    assert "disc_specified_hot" not in solved(case, operating_temperature="140 degC").levels


@pytest.mark.parametrize(
    "label", ["hydrogen-rich gas", "H2 from the PSA", "Recycle hydrogen", "富氢气", "LNG boil-off"]
)
def test_a_label_that_speaks_of_an_absent_fluid_is_a_warning(label, solved):
    assert solved(LPG, fluid=label).levels["fluid_differs_from_composition"] == "warning"


@pytest.mark.parametrize(
    "label", ["LPG", "butane-rich gas", "Air cooler outlet", "H2S-free product", "No. 2 stream", "C2 overhead"]
)
def test_a_label_that_fits_or_names_equipment_is_no_warning(label, solved):
    assert "fluid_differs_from_composition" not in solved(LPG, fluid=label).levels


def test_every_member_of_lpg_is_a_known_fluid():
    assert len(fluids_in("LPG")) == 6


def test_a_gas_line_has_one_exit_pressure(solved):
    answer = solved(LPG, method="kr", total_k=4, inlet_length=None, outlet_length=None)
    assert "exit_pressure" in answer
    assert [step.what for step in answer.result.steps if step.symbol == "P_x"] == [
        "Pressure term of the reaction force"
    ]


@pytest.mark.parametrize(
    "fluid",
    [
        {"service": "steam", "flow": "7000 kg/h"},
        {"service": "gas", "fluid": "Air", "temperature": "20 degC", "flow": "11000 kg/h"},
        {"service": "liquid", "fluid": "Water", "temperature": "20 degC", "flow": "100 m3/h"},
    ],
)
def test_an_operating_temperature_above_the_relieving_one_is_not_dropped(fluid, solved):
    case = DISC | fluid | {"mawp": "10 barg"}
    assert solved(case, operating_temperature="20 degC").result.grade == "clear"
    assert solved(case, operating_temperature="450 degC").result.grade == "doubtful"
    if fluid["service"] != "liquid":
        assert solved(case, operating_temperature="450 degC", flow="1000 kg/h").result.grade == "clear"


@pytest.mark.parametrize(
    "listing",
    [
        {"slope": "27.1 SCFM/psia", "flow": "3300 SCFM"},
        {"medium": "steam", "slope": "76 lb/h/psia", "flow": "9000 lb/h"},
        {"medium": "water", "flow_factor": 30, "flow": "300 gpm"},
    ],
)
def test_a_certified_capacity_does_not_hold_for_a_hotter_fluid(listing, solved):
    case = listing | {"method": "certified", "set_pressure": "100 psig", "mawp": "100 psig"}
    assert solved(case, operating_temperature="20 degC").result.grade == "clear"
    assert solved(case, operating_temperature="300 degC").result.grade == "doubtful"


def test_a_boiling_point_does_not_tell_the_vapour_quality(solved):
    case = DISC | {"service": "two_phase", "fluid": "Water", "properties": "computed", "mawp": "10 barg"}
    case |= {"flow": "20 t/h", "temperature": "188 degC"}
    assert solved(case, quality=0.9).status == "fail"
    assert (solved(case).result.grade, solved(case).levels["quality_unstated"]) == ("provisional", "warning")
    assert solved(case, quality=0).result.grade == solved(case, temperature="170 degC").result.grade == "clear"


@pytest.mark.parametrize(
    ("composition", "asked"), [("propane 99.5; n-butane 0.5", True), ("propane 50; n-pentane 50", False)]
)
def test_only_a_wide_boiling_range_tells_the_quality(composition, asked, solved):
    case = LPG | {"service": "two_phase", "properties": "computed", "mawp": "10 barg", "composition": composition}
    answer = solved(case, temperature="34 degC" if asked else "80 degC")
    assert (answer.status, "quality_unstated" in answer.levels) == ("pass", asked)


def test_the_real_temperature_of_a_dense_gas_is_not_overstated(solved):
    case = DISC | {"service": "gas", "load": "fire_gas", "application": "fire", "fluid": "CO2", "mawp": "297 barg"}
    answer = solved(case, exposed_area="5 m2", operating_pressure="84 bara", operating_temperature="330 K")
    kelvin = PropsSI("T", "P", 360.38e5, "D", PropsSI("D", "P", 84e5, "T", 330, "CO2"), "CO2")
    assert answer.step("T") / 1.8 == pytest.approx(kelvin, abs=0.3)


VAPOUR = DISC | {"service": "gas", "mawp": "20 barg", "temperature": "40 degC"}
INFLOW = DISC | {"service": "gas", "load": "orifice", "mawp": "1.5 barg", "source_pressure": "8.5 barg"}
BUTANE = {"molar_mass": 58.1, "k": 1.09, "source_temperature": "80 degC"}


@pytest.mark.parametrize(
    ("case", "fact", "code"),
    [
        (VAPOUR | {"fluid": "Natural gas", "flow": "1 t/h"}, {"molar_mass": 17.3}, "molar_mass_assumed"),
        (VAPOUR | {"fluid": "Natural gas", "flow": "1 Nm3/h"}, {"molar_mass": 20.8}, "molar_mass_assumed"),
        (VAPOUR | {"molar_mass": 30, "k": 1.18, "flow": "1 Am3/h"}, {"z": 0.85}, "z_assumed"),
        (
            INFLOW | BUTANE | {"source_bore": "10 mm"},
            {"source_density": f"{PropsSI('D', 'P', 9.5e5, 'T', 353.15, 'Butane')} kg/m3"},
            "source_density_assumed",
        ),
    ],
)
def test_a_gas_property_is_asked_for_unless_the_margin_covers_it(case, fact, code, solved):
    def at(utilisation):
        return case | {"load_factor": utilisation / solved(case)["utilisation"]}

    half = 0.5 / solved(case)["utilisation"]
    if "flow" in case:
        case = case | {"flow": f"{half} {case['flow'].split()[1]}"}
    else:
        case = case | {"source_bore": f"{10 * half**0.5} mm"}
    assert solved(at(0.98) | fact).status == "fail"
    assert (solved(at(0.98)).result.grade, solved(at(0.98)).levels[code]) == ("provisional", "warning")
    assert (solved(case).result.grade, solved(case).levels[code]) == ("clear", "note")


@pytest.mark.parametrize(("molar_mass", "grade"), [(16.3, "clear"), (23, "clear"), (30, "doubtful")])
def test_the_molar_mass_of_a_lean_or_rich_natural_gas_is_no_warning(molar_mass, grade, solved):
    assert solved(VAPOUR, fluid="Natural gas", flow="1 t/h", molar_mass=molar_mass).result.grade == grade


def test_an_actual_volume_of_air_needs_no_z(solved):
    assert "z_assumed" not in solved(VAPOUR, molar_mass=29, k=1.4, flow="900 Am3/h").levels


@pytest.mark.parametrize(
    ("below", "quality", "grade"), [(0.4, None, "clear"), (2, None, "provisional"), (2, 1, "clear")]
)
def test_a_gas_source_below_its_boiling_point_may_be_liquid(below, quality, grade, solved):
    kelvin = PropsSI("T", "P", 9.51325e5, "Q", 1, "Propane") - below
    case = INFLOW | {"fluid": "Propane", "source_bore": "10 mm", "source_temperature": f"{kelvin} K"}
    assert solved(case, source_quality=quality).result.grade == grade


@pytest.mark.parametrize("load", ["orifice", "tube_rupture"])
@pytest.mark.parametrize("gas", [{"fluid": "Nitrogen"}, {"molar_mass": 28, "k": 1.4, "source_density": "47.6 kg/m3"}])
def test_a_hot_vessel_may_heat_a_cold_gas(load, gas, solved):
    """At 300 °C instead of 20 °C, the gas needs √(573 / 293) = 1.4 times the area."""
    case = DISC | gas | {"service": "gas", "load": load, "mawp": "10 barg", "source_pressure": "40 barg"}
    case |= {"source_temperature": "20 degC", "source_bore": "19 mm", "operating_temperature": "300 degC"}
    case |= {"source_bore": "16 mm", "liquid_full": False} if load == "tube_rupture" else {}
    used = solved(case).result.values["utilisation"].value

    def at(utilisation, **change):
        return solved(case | change, size="4 in", mnfa=f"{3 * used / utilisation} in2")

    assert "inflow_may_warm" in at(0.75).levels
    assert at(0.75).result.grade == "provisional"
    assert at(0.75, temperature="300 degC").result.status == "fail"
    assert "inflow_may_warm" not in at(0.68).levels
    assert "inflow_may_warm" not in at(0.9, operating_temperature="30 degC").levels


@pytest.mark.parametrize(("kelvin", "is_asked"), [(60, True), (300, False)])
def test_a_cold_gas_is_far_from_ideal_at_a_lower_pressure(kelvin, is_asked, solved):
    case = DISC | {"service": "gas", "molar_mass": 4, "k": 1.66, "mawp": "90 barg", "flow": "100 kg/h"}
    assert (PropsSI("Z", "P", 100e5, "T", kelvin, "Helium") > 1.06) == is_asked
    assert ("z_assumed" in solved(case, temperature=f"{kelvin} K").levels) == is_asked


def test_a_liquid_that_is_2_per_cent_short_fails_because_its_pressure_is_4_per_cent_high(solved):
    case = DISC | {"service": "liquid", "fluid": "Water", "temperature": "95 degC", "mawp": "60 barg"}
    real = 0.62 * 3 * 0.0254**2 * (2 * PropsSI("D", "P", 34e5, "T", 368.15, "Water") * 66e5) ** 0.5
    assert solved(case, flow=f"{0.99 * real} kg/s").result.grade == "clear"
    assert solved(case, flow=f"{1.015 * real} kg/s").levels["second_opinion_short"] == "fail"
    assert solved(case).result.grade == "provisional"  # With no load, nothing speaks against it.
