"""A disc with a valve, and NB-18's certified capacities. Expected values are the sources' equations, written out."""

from math import pi, sqrt

import pytest

VALVE = {
    "method": "combination",
    "service": "gas",
    "molar_mass": 19,
    "k": 1.27,
    "temperature": "120 degF",
    "mawp": "210 psig",
    "flow": "7400 lb/h",
}
SOUND = VALVE | {
    "disc_type": "reverse", "telltale": True, "valve_inlet_size": "2 in", "size": "3 in", "mnfa": "7 in2", "kr": 1,
    "piping": [{"type": "entrance"}, {"type": "disc"}], "valve_outlet_size": "3 in", "outlet_length": "1 ft",
}  # fmt: skip
PER_IN2 = 344.1 * 245.7 * sqrt(19 / 579.67)  # lb/h of VALVE's gas
CERTIFIED = {"method": "certified", "set_pressure": "100 psig", "valve_kd": 0.8}
NOZZLE, CURTAIN = {"valve_area": "2 in2"}, {"seat": "curtain", "seat_diameter": "2 in", "lift": "0.1 in"}


def test_the_disc_derates_the_valve(solved):
    assert solved(VALVE)["capacity"] == pytest.approx(0.9 * 0.975 * 0.785 * PER_IN2, rel=1e-3)
    assert solved(VALVE, kc=0.99)["orifice"] == "G"
    actual = solved(VALVE, valve_area="0.9 in2", valve_kd=0.878, kb=0.8)
    assert actual["capacity"] == pytest.approx(0.9 * 0.8 * 0.878 * 0.9 * PER_IN2, rel=1e-3)


@pytest.mark.parametrize(
    "listing",
    [
        {"valve_capacity": f"{18.331 * 0.7 * 245.7} SCFM"},
        {"valve_capacity": f"{51.5 * 0.7 * 245.7} lb/h", "medium": "steam"},
        {"valve_capacity": f"{18.331 * 0.7 * 245.7 * 60 * 0.0764} lb/h", "medium": "air"},  # 0.0764 lb a standard ft³
        {"slope": "12.8317 SCFM/psia"},
    ],
)
def test_a_valve_is_rated_from_its_certified_capacity(listing, solved):
    assert solved(VALVE, **listing)["capacity"] == pytest.approx(0.9 * 0.7 * PER_IN2, rel=1e-3)


def test_a_rating_on_water_serves_liquids_only(solved):
    oil = {"method": "combination", "service": "liquid", "specific_gravity": 0.81, "mawp": "100 psig"}
    assert solved(oil, valve_capacity="200 gpm")["capacity"] == pytest.approx(0.9 * 200 / 0.9, rel=1e-3)
    assert solved(oil, flow_factor=20)["capacity"] == pytest.approx(20 * sqrt(110), rel=1e-3)
    assert list(solved(VALVE, valve_capacity="200 gpm").errors) == ["valve_capacity"]
    assert list(solved(VALVE, orifice="H", valve_area="1 in2").errors) == ["valve_area"]


@pytest.mark.parametrize(
    ("change", "code", "level"),
    [
        ({"disc_type": "forward_solid"}, "fragmenting_disc", "fail"),
        ({"disc_type": "composite"}, "fragmenting_unknown", "warning"),
        ({"telltale": False}, "telltale", "fail"),
        ({"telltale": None}, "telltale", "warning"),
        ({"mnfa": "3.2 in2"}, "mnfa_below_inlet", "fail"),
        ({"valve_inlet_size": None}, "mnfa_unchecked", "warning"),
        ({"valve_inlet_size": "0.75 in"}, "valve_inlet_small", "fail"),
        ({"set_pressure": "210 psig", "burst_pressure": "180 psig"}, "burst_differs_from_set", "warning"),
        ({"set_pressure": "215 psig"}, "set_above_mawp", "fail"),
        ({"relieving_pressure": "220 psig"}, "valve_not_fully_open", "warning"),
        ({"back_pressure": "30 psig"}, "valve_back_pressure", "warning"),
        ({"kr": 40}, "inlet_loss_high", "warning"),
        (
            {"set_pressure": "150 psig", "burst_pressure": "210 psig", "operating_pressure": "160 psig"},
            "operating_pressure_high",
            "fail",
        ),
        ({"valve_type": "conventional", "superimposed_back_pressure": "30 psig"}, "spring_compensated", "warning"),
        ({"kc": 0.95}, "kc_certified", "warning"),
        ({"valve_area": "0.9 in2"}, "area_and_coefficient_mixed", "warning"),
        ({"valve_kd": 0.878}, "area_and_coefficient_mixed", "note"),
        ({"valve_kd": 0.99}, "area_and_coefficient_mixed", "fail"),
        ({"flow": "900000 lb/h"}, "capacity_short", "fail"),
    ],
)
def test_checks_of_a_disc_at_the_inlet(change, code, level, solved):
    assert set(solved(SOUND).levels.values()) == {"note"}
    assert solved(SOUND, **change).levels[code] == level


def test_the_inlet_loss_is_taken_at_the_valves_own_flow(solved):
    flow, density = 0.975 * 0.785 * PER_IN2, 245.7 * 19 / (10.7316 * 579.67)
    assert solved(SOUND)["inlet_loss"] == pytest.approx(2.8e-7 * 1.5 * flow**2 / (density * 3.068**4), rel=2e-3)


def test_a_disc_of_a_model_is_picked_to_cover_the_valves_inlet(solved):
    model = [{"size": "2 in", "mnfa": "3 in2"}, {"size": "3 in", "mnfa": "7 in2", "kc": 0.98}]
    answer = solved(VALVE, disc_sizes=model, valve_inlet_size="2 in")
    assert (answer["size"], answer.step("K_c")) == (3, 0.98)


def test_a_disc_at_the_outlet(solved):
    outlet = VALVE | {
        "disc_position": "outlet",
        "burst_pressure": "30 psig",
        "valve_outlet_rating": "50 psig",
        "disc_type": "graphite",
    }
    assert solved(outlet)["required_area"] == pytest.approx(0.9 * 0.551, rel=0.005)
    assert solved(outlet, back_pressure="20 psig").status == "pass"
    assert solved(outlet, back_pressure="21 psig").levels["outlet_disc_high"] == "fail"
    assert solved(outlet, set_pressure="25 psig").levels["outlet_disc_high"] == "fail"
    assert list(solved(outlet, burst_pressure=None).errors) == ["burst_pressure"]


@pytest.mark.parametrize(
    ("medium", "per_ka"),
    [("air", 18.331 * 124.7), ("steam", 51.5 * 124.7), ("water", 38 * sqrt(110)), ("hot_water", 51_500 * 124.7)],
)
@pytest.mark.parametrize(
    ("device", "area"), [(NOZZLE, 2), (CURTAIN, pi * 0.2), (CURTAIN | {"seat": "45_degree"}, pi * 0.2 * 0.707)]
)
def test_nb18_coefficient_rows(medium, per_ka, device, area, solved):
    assert solved(CERTIFIED, medium=medium, **device)["capacity"] == pytest.approx(0.8 * area * per_ka)


@pytest.mark.parametrize(
    ("typed", "capacity", "unit"),
    [
        ({"medium": "steam", "slope": "10 lb/h/psia"}, 1247, "lb/h"),
        ({"medium": "hot_water", "slope": "9000 Btu/h/psia"}, 9000 * 124.7, "Btu/h"),
        ({"medium": "water", "flow_factor": 5, "back_pressure": "10 psig"}, 50, "gpm"),
        ({"medium": "water", "mnfa": "2 in2"}, 38 * 2 * 0.62 * sqrt(110), "gpm"),
        ({"medium": "steam", "slope": "10 lb/h/psia", "ksh": 0.8}, 997.6, "lb/h"),
        ({"medium": "steam", "slope": "10 lb/h/psia", "set_pressure": "2000 psig"}, 22147 * 577.878 / 553.391, "lb/h"),
        ({"medium": "steam", "slope": "10 lb/h/psia", "set_pressure": "3500 psig", "ksc": 1.1}, 38647 * 1.1, "lb/h"),
        ({"medium": "steam", "slope": "10 lb/h/psia", "flow": "1000000 Btu/h"}, 1_247_000, "Btu/h"),
    ],
)
def test_nb18_other_rows(typed, capacity, unit, solved):
    answer = solved(CERTIFIED, valve_kd=None, **typed)
    assert (answer["capacity"], answer.result.values["capacity"].unit) == (pytest.approx(capacity, rel=1e-5), unit)


@pytest.mark.parametrize(
    ("designator", "medium", "set_at", "psig"),
    [
        ("UV", "air", 20, 23),
        ("NV", "water", 100, 110),
        ("UV20", "air", 10, 12),
        ("V", "steam", 50, 52),
        ("V", "steam", 200, 206),
        ("NV_main_steam", "steam", 200, 206),
        ("HV", "steam", 15, 20),
        ("HV", "hot_water", 20, 22),
    ],
)
def test_each_designators_pressure(designator, medium, set_at, psig, solved):
    answer = solved(CERTIFIED | NOZZLE, designator=designator, medium=medium, set_pressure=f"{set_at} psig")
    assert answer["relieving_pressure"] == pytest.approx(psig + 14.7)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"designator": "V"}, "designator"),
        ({"designator": "UV20", "medium": "steam"}, "designator"),
        ({"designator": "HV", "medium": "water"}, "designator"),
        ({"designator": "UV", "medium": "hot_water"}, "designator"),
        ({"designator": "HV", "medium": "steam"}, "set_pressure"),
        ({"set_pressure": None}, "set_pressure"),
        ({"valve_kd": None}, "valve_kd"),
        ({"mnfa": "1 in2"}, "mnfa"),
        ({"valve_area": None}, "valve_area"),
        ({"valve_area": None, "slope": "1 lb/h/psia"}, "slope"),
        ({"medium": "steam", "set_pressure": "3500 psig"}, "temperature"),
        ({"medium": "steam", "temperature": "200 degF"}, "temperature"),
        ({"flow": "5 gpm"}, "flow"),
    ],
)
def test_a_listing_that_does_not_add_up(change, field, solved):
    assert list(solved(CERTIFIED | NOZZLE, **change).errors) == [field]


def test_a_missing_superheat_factor_is_estimated_and_labelled(solved):
    answer = solved(CERTIFIED | NOZZLE, medium="steam", set_pressure="300 psig", temperature="800 degF")
    assert answer.step("K_sh") == pytest.approx(0.81, abs=0.01)  # TB8102, Table 3
    assert answer.levels["factor_estimated"] == "warning"
    assert answer.result.verdict.startswith("Estimate")
    supercritical = solved(CERTIFIED | NOZZLE, medium="steam", set_pressure="3500 psig", temperature="1100 degF")
    assert supercritical.step("K_sc") == pytest.approx(0.75, abs=0.03)


def test_the_same_device_on_another_gas(solved):
    answer = solved(CERTIFIED | NOZZLE, fluid="Methane", temperature="100 degF", flow="13000 lb/h")
    assert answer["gas_capacity"] == pytest.approx(1.6 * 348 * 124.7 * sqrt(16.04 / 559.67), rel=1e-3)
    assert (answer["capacity"], answer.status) == (pytest.approx(18.331 * 1.6 * 124.7), "fail")


def test_naming_the_medium_or_the_service_changes_nothing(solved):
    hot = CERTIFIED | NOZZLE | {"temperature": "700 degF"}
    by_medium = solved(hot, medium="steam")["capacity"]
    assert (
        solved(hot, medium="steam", fluid="Steam")["capacity"] == solved(hot, service="steam")["capacity"] == by_medium
    )
    assert solved(CERTIFIED | NOZZLE, fluid="Air")["capacity"] == pytest.approx(18.331 * 1.6 * 124.7)


def test_a_typed_superheat_factor_is_held_against_the_temperature(solved):
    steam = CERTIFIED | NOZZLE | {"medium": "steam", "temperature": "900 degF"}
    assert solved(steam, ksh=0.77).levels == {"load_missing": "warning"}
    assert solved(steam, ksh=1).levels["factor_high"] == "warning"
    assert (
        solved(steam, ksh=1, flow="9000 lb/h").levels["second_opinion_short"] == "fail"
    )  # 51.5 × 1.6 × 124.7 × 0.77 = 7,900
    assert list(solved(steam, ksh=0.9, temperature="200 degF").errors) == ["temperature"]


def test_a_certified_disc_is_bound_by_the_8_and_5_rule(solved):
    assert solved(CERTIFIED, valve_kd=None, mnfa="3 in2", outlet_length="50 ft").levels["rule_8_and_5"] == "fail"
