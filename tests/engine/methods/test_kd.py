"""The coefficient-of-discharge method. Expected values are TB8102's equations, written out."""

import random
from itertools import pairwise
from math import sqrt

import pytest

from sizing.engine.study.device import solve_device, split_case

STEAM = {"service": "steam", "mawp": "300 psig", "flow": "40000 lb/h"}
OIL = {"service": "liquid", "basis": "api520", "mawp": "100 psig", "specific_gravity": 0.95, "flow": "750 gpm"}


@pytest.mark.parametrize(
    ("application", "mawp", "psig"),
    [
        ("primary", 100, 110),
        ("primary", 20, 23),
        ("secondary", 100, 116),
        ("secondary", 20, 24),
        ("fire", 20, 24.2),
        ("fire_storage", 20, 24),
    ],
)
def test_overpressure_allowances(application, mawp, psig, air):
    assert air(application=application, mawp=f"{mawp} psig")["relieving_pressure"] == pytest.approx(psig + 14.7)


@pytest.mark.parametrize(
    ("application", "limit"), [("primary", 100), ("fire_storage", 100), ("secondary", 105), ("fire", 110)]
)
def test_burst_pressure_limits(application, limit, air):
    at_limit = air(application=application, burst_pressure=f"{limit} psig")
    assert at_limit.status == "pass"
    assert ("burst_needs_second_device" in at_limit.levels) == (limit > 100)
    assert air(application=application, burst_pressure=f"{limit + 0.1} psig").levels["burst_above_mawp"] == "fail"


def test_a_typed_relieving_pressure_may_be_lower_but_not_higher(air):
    assert air(relieving_pressure="105 psig")["required_area"] == pytest.approx(1.5967 * 124.7 / 119.7, rel=1e-3)
    assert air(relieving_pressure="111 psig").levels["relieving_pressure_high"] == "fail"
    assert air(relieving_pressure="90 psig").levels["burst_above_relieving"] == "warning"


def test_superimposed_back_pressure_is_the_back_pressure_and_lowers_the_burst(air):
    answer = air(superimposed_back_pressure="90 psig")
    assert (answer["burst_pressure"], answer["required_area"]) == pytest.approx((10, 2.1222), rel=1e-3)
    assert list(air(superimposed_back_pressure="20 psig", back_pressure="10 psig").errors) == ["back_pressure"]


@pytest.mark.parametrize(
    ("change", "code", "level"),
    [
        ({"mawp": "5 psig"}, "low_pressure", "note"),
        ({"kd": 0.7}, "kd_high", "warning"),
        ({"k": 1.9}, "k_not_ideal", "warning"),
        ({"back_pressure": "5 psig"}, "back_pressure_with_kd", "warning"),
        ({"back_pressure": "5 psia"}, "vacuum_outlet", "warning"),
        ({"inlet_length": None}, "lengths_unstated", "warning"),
        ({"mnfa": None}, "mnfa_assumed", "warning"),
        ({"mnfa": "3.5 in2"}, "mnfa_above_bore", "note"),
        ({"discharge": "header"}, "rule_8_and_5", "fail"),
        ({"inlet_length": "16.6 in"}, "rule_8_and_5", "fail"),
        ({"outlet_length": "10.4 in"}, "rule_8_and_5", "fail"),
        ({"flow": "19000 lb/h"}, "capacity_short", "fail"),
        ({"disc_type": "forward_solid", "operating_pressure": "71 psig"}, "operating_pressure_high", "fail"),
    ],
)
def test_each_check_stands_only_when_its_cause_does(change, code, level, air):
    sound = {"size": "2 in", "mnfa": "3 in2", "inlet_length": "16.5 in", "outlet_length": "10.3 in"}
    assert air(**sound).levels == {}
    assert air(**sound | change).levels[code] == level


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ({"molar_mass": 20}, 5000 * sqrt(560 * 20) / (6.32 * 0.62 * 356 * 124.7)),
        ({"specific_gravity": 0.7}, 5000 * sqrt(560 * 0.7) / (1.175 * 0.62 * 356 * 124.7)),
        (
            {"molar_mass": 20, "back_pressure": "99.76 psia"},
            5000 / (4645 * 0.8865 * 0.62) * sqrt(560 * 20 / (124.7 * 24.94)),
        ),
        (
            {"specific_gravity": 0.7, "back_pressure": "99.76 psia"},
            5000 / (864 * 0.8865 * 0.62) * sqrt(560 * 0.7 / (124.7 * 24.94)),
        ),
    ],
)
def test_the_bulletins_standard_volume_equations(typed, printed, air):
    assert air(fluid=None, k=1.4, flow="5000 SCFM", **typed)["required_area"] == pytest.approx(printed, rel=0.002)


@pytest.mark.parametrize("basis", ["asme", "iso4126"])
@pytest.mark.parametrize("back_pressure", ["0 psig", "90 psig"])
def test_k_of_one_is_the_limit(basis, back_pressure, air):
    areas = [air(k=k, basis=basis, back_pressure=back_pressure)["required_area"] for k in (1, 1.001)]
    assert areas[0] == pytest.approx(areas[1], rel=1e-3)


def test_typed_properties_win_and_each_input_shows_its_origin(air):
    answer = air(molar_mass=4 * 28.97)
    assert answer["required_area"] == pytest.approx(1.5967 / 2, rel=1e-3)
    origins = [answer.origin(name) for name in ("molar_mass", "k", "z", "relieving_pressure")]
    assert origins == ["typed", "table", "default", "computed"]
    assert list(air(molar_mass=20, specific_gravity=1).errors) == ["specific_gravity"]
    assert list(air(fluid="Flare gas", molar_mass=20).errors) == ["k"]


def test_a_size_or_an_mnfa_is_rated_without_a_flow(air, solved):
    assert air(flow=None, size="1.5 in")["capacity"] == pytest.approx(12_751, rel=1e-3)
    assert air(flow=None, mnfa="1.5 in2", units="metric").result.values["capacity"].unit == "kg/h"
    assert solved(OIL, flow=None, mnfa="3 in2")["capacity"] == pytest.approx(38 * 0.62 * 3 * sqrt(110 / 0.95))


def test_no_size_suffices(air):
    answer = air(flow="7000000 lb/h")
    assert (answer.status, answer["size"], answer["required_area"]) == ("fail", 36, pytest.approx(1117.7, rel=1e-3))


def test_an_mnfa_never_exceeds_its_pipe(air):
    assert air(size="2 in", mnfa="3.6 in2")["flow_area"] == pytest.approx(3.356, rel=1e-3)
    assert list(air(size="2 in", mnfa="30 in2").errors) == ["mnfa"]


def test_a_slight_shortfall_shows_in_the_verdict(air):
    verdict = air(size="1.5 in", flow="12752 lb/h").result.verdict
    assert verdict.startswith("1-1/2 in disc: 12,751 lb/h rated, 12,752 required. Fails: ")


def test_the_smallest_passing_disc_of_a_model_is_picked(air):
    model = [
        {"size": "3 in", "mnfa": "6 in2"},
        {"size": "1.5 in", "mnfa": "1.5 in2"},
        {"size": "2 in", "mnfa": "2.5 in2"},
    ]
    answer = air(disc_sizes=model)
    assert (answer["size"], answer["flow_area"], answer.origin("mnfa")) == (2, 2.5, "table")
    assert "mnfa_assumed" not in answer.levels
    assert list(air(disc_sizes=model, size="4 in").errors) == ["size"]


@pytest.mark.parametrize(
    ("burst", "degf", "factor"),
    [
        (100, 500, 0.94),
        (110, 850, (0.81 + 0.775) / 2),
        (260, 450, 0.975),
        (5, 400, 0.98),
        (300, 1200, 0.70),
        (300, 425, 1.0),
    ],
)
def test_superheat_factor(burst, degf, factor, solved):
    assert solved(STEAM, mawp=f"{burst} psig", temperature=f"{degf} degF").step("K_SH") == pytest.approx(factor)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"temperature": "1210 degF"}, "temperature"),
        ({"mawp": "2950 psig"}, "mawp"),
        ({"temperature": "410 degF"}, "temperature"),
        ({"fluid": "Nitrogen"}, "fluid"),
        ({"flow": "100 SCFM"}, "flow"),
    ],
)
def test_steam_outside_the_method(change, field, solved):
    assert list(solved(STEAM, **change).errors) == [field]


def test_napier_factor_dips_below_one(solved):
    assert solved(STEAM, mawp="1360 psig").step("K_N") == pytest.approx(
        (0.1906 * 1510.7 - 1000) / (0.2292 * 1510.7 - 1061)
    )


def test_viscosity_in_any_unit(solved):
    by_ssu = solved(OIL, viscosity="2000 SSU", size="3 in")
    assert by_ssu.step("Re") == pytest.approx(12_700 * 750 / (2000 * sqrt(7.393)), rel=1e-4)
    areas = [solved(OIL, viscosity=typed)["required_area"] for typed in ("950 cP", "0.95 Pa.s", "1000 cSt")]
    assert areas == pytest.approx([areas[0]] * 3, rel=1e-4)


def test_kv_is_capped_and_applies_on_the_asme_basis(solved):
    assert solved(OIL, viscosity="0.3 cP").step("K_v") == 1
    assert solved(OIL, viscosity="3000 cP", basis="asme")["required_area"] == pytest.approx(3.7488, rel=1e-3)


def test_a_very_viscous_liquid_is_flagged_and_never_given_a_made_up_capacity(solved):
    assert solved(OIL, viscosity="20000 cP").levels["low_reynolds"] == "warning"
    stuck = solved(OIL, viscosity="200000 cP", size="1 in")
    assert (stuck.status, "capacity" in stuck) == ("fail", False)
    assert list(solved(OIL, viscosity="200000 cP", size="1 in", flow=None).errors) == ["viscosity"]


def test_table_liquids_hold_near_room_temperature(solved):
    water = {"service": "liquid", "fluid": "water", "mawp": "150 psig", "flow": "250000 lb/h"}
    assert solved(water)["required_area"] == pytest.approx(1.6523, rel=1e-3)
    assert solved(water, temperature="90 degC").levels["table_temperature"] == "note"
    assert solved(OIL).levels["viscosity_assumed"] == "warning"


def random_cases(seed):
    chance = random.Random(seed)
    for _ in range(120):
        mawp = chance.uniform(20, 2000)
        fluid = chance.choice(
            [
                {
                    "service": "gas",
                    "molar_mass": chance.uniform(2, 100),
                    "k": chance.uniform(1, 1.67),
                    "temperature": "400 K",
                },
                {"service": "steam", "temperature": chance.choice([None, "900 degF"])},
                {
                    "service": "liquid",
                    "specific_gravity": 0.9,
                    "viscosity": chance.choice([None, f"{chance.uniform(1, 200)} cP"]),
                },
            ]
        )
        basis = chance.choice(["asme", "api520", "api520_10", "iso4126"])
        yield fluid | {"mawp": f"{mawp} psig", "basis": basis}, chance.uniform(2e4, 5e5), mawp * chance.random()


def test_sizing_and_rating_are_inverses(solved):
    for case, flow, back in random_cases(1):
        case["back_pressure"] = f"{back} psig"
        area = solved(case, flow=f"{flow} lb/h")["required_area"]
        for _ in range(8 if case.get("viscosity") else 0):  # Re is taken at the area tried
            area = solved(case, flow=f"{flow} lb/h", mnfa=f"{area} in2")["required_area"]
        assert solved(case, flow=f"{flow} lb/h", mnfa=f"{area} in2")["capacity"] == pytest.approx(flow, rel=1e-6)


def test_more_flow_or_back_pressure_never_needs_less_area(solved):
    for case, flow, back in random_cases(2):
        areas = [
            solved(case, flow=f"{flow * more} lb/h", back_pressure=f"{back * share} psig")["required_area"]
            for more, share in ((1, 0.5), (1, 0.8), (1, 1), (1.1, 1))
        ]
        assert all(later >= earlier * (1 - 1e-7) for earlier, later in pairwise(areas)), case


def test_one_disc_serves_all_scenarios_and_the_highest_share_governs():
    device = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF"}
    small, blocked, fire = {"flow": "500 lb/h"}, {"flow": "20000 lb/h"}, {"flow": "21000 lb/h", "application": "fire"}
    together = solve_device([device | small, device | blocked, device | fire])
    assert [result.values["size"].value for result in together.results] == [2, 2, 2]
    assert (together.governing, together.status) == (1, "pass")  # 21,000 / 135.7 psia is less than 20,000 / 124.7
    unfinished = solve_device([device | blocked, device])
    assert (unfinished.governing, unfinished.status) == (None, "invalid")


def test_a_scenario_without_a_flow_does_not_pass_unremarked():
    device = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "size": "2 in"}
    results = solve_device([device | {"flow": "500 lb/h"}, device]).results
    assert ["load_missing" in {check.code for check in result.checks} for result in results] == [False, True]


def test_a_case_splits_into_device_and_scenario():
    assert split_case({"mawp": "1", "flow": "2", "typo": "3"}) == ({"mawp": "1"}, {"flow": "2", "typo": "3"})
