"""The lot's marking, the cold rating and the design temperature. Expected values are worked out by hand."""

import pytest

from sizing.engine import solve
from sizing.engine.study.device import solve_device

DISC = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "60 degF", "flow": "10000 lb/h"}
DISC |= {"size": "2 in", "mnfa": "3 in2", "inlet_length": "4 in", "outlet_length": "0 in", "disc_type": "reverse"}
ORDERED = DISC | {"burst_pressure": "100 psig", "range_minus": "10 %"}
HOT = DISC | {"burst_pressure": "90 psig", "disc_temperature": "250 degF"}


def findings(result):
    return {each.code for each in result.checks if each.level != "note"}


def test_the_marking_replaces_the_range_and_keeps_the_tolerance():
    assert solve(ORDERED | {"operating_pressure": "86 psig"}).status == "fail"  # 0.9 * 90 = 81 psig
    result = solve(ORDERED | {"operating_pressure": "86 psig", "marked_burst_pressure": "98 psig"})
    assert result.grade == "clear"
    found = [result.values[name].value for name in ("burst_pressure", "burst_min", "burst_max")]
    assert found == pytest.approx([100, 93.1, 102.9])


@pytest.mark.parametrize(
    ("marking", "expected"),
    [
        ("90 psig", set()),
        ("6.89 barg", set()),
        ("88 psig", {"marking_outside_order"}),
        ("104 psig", {"marking_outside_order", "burst_above_mawp"}),
    ],
)
def test_a_marking_is_held_against_its_order_and_its_vessel(marking, expected):
    assert findings(solve(ORDERED | {"marked_burst_pressure": marking})) == expected


def test_a_marking_within_the_mawp_mends_a_range_that_is_not():
    wide = ORDERED | {"range_plus": "8 %"}
    assert (solve(wide).status, solve(wide | {"marked_burst_pressure": "99 psig"}).grade) == ("fail", "clear")


@pytest.mark.parametrize(
    ("stamped", "plain"),
    [
        ({"marked_burst_pressure": "97 psig @ 72 F"}, {"marked_burst_pressure": "97 psig", "disc_temperature": "72 F"}),
        ({"marked_burst_pressure": "6 barg at 22°C"}, {"marked_burst_pressure": "6 barg", "disc_temperature": "22 C"}),
        ({"marked_burst_pressure": "5,4–6,6 barg"}, {"marked_burst_pressure": "6 barg", "burst_tolerance": "10 %"}),
        ({"marked_burst_pressure": "6 barg ±10%"}, {"marked_burst_pressure": "6 barg", "burst_tolerance": "10 %"}),
        (
            {"marked_burst_pressure": "5.7-6.3 barg", "burst_tolerance": "15 %"},
            {"marked_burst_pressure": "6 barg", "burst_tolerance": "15 %"},
        ),
        ({"kr": "KRL 0.99"}, {"kr": 0.99, "kr_kind": "krl"}),
    ],
)
def test_text_is_read_as_it_is_stamped(stamped, plain):
    line = {name: DISC[name] for name in DISC if not name.endswith("_length")} | {"method": "kr", "total_k": 4}
    one, other = solve(line | stamped), solve(line | plain)
    assert one.status != "invalid"
    assert (one.values, one.checks) == (other.values, other.checks)


@pytest.mark.parametrize("stamp", ["97 psig @ hot", "10.5-9.5 barg", "9-11 bara", "9 barg-160 psig", "@ 72 F"])
def test_a_stamp_that_cannot_be_read_is_an_error_at_its_field(stamp):
    assert [each.field for each in solve(DISC | {"marked_burst_pressure": stamp}).errors] == ["marked_burst_pressure"]


def test_a_stamp_for_another_temperature_is_a_warning():
    assert findings(solve(HOT | {"marked_burst_pressure": "90 psig @ 72 F"})) == {"stamp_differs"}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, {"disc_specified_hot"}),
        ({"cold_burst_pressure": "100 psig"}, set()),
        ({"cold_burst_pressure": "104 psig"}, {"disc_specified_hot"}),  # 109.2 psig is within 110
        ({"cold_burst_pressure": "105 psig"}, {"cold_burst_high"}),  # 110.25 psig is not
        ({"cold_burst_pressure": "105 psig", "disc_temperature": ""}, {"cold_burst_high"}),
        ({"cold_burst_pressure": "105 psig", "temperature": "200 degF"}, set()),
        ({"cold_burst_pressure": "98 psig", "temperature": "-40 degF"}, {"disc_specified_hot"}),
        ({"cold_burst_pressure": "98 psig @ -40 F", "temperature": "-40 degF"}, set()),
        ({"cold_burst_pressure": "98 psig", "relieving_pressure": "102 psig"}, {"cold_burst_high"}),
    ],
)
def test_the_cold_rating(change, expected):
    assert findings(solve(HOT | change)) == expected


def test_the_design_temperature_is_a_warning_but_in_a_fire_a_note():
    hot = DISC | {"temperature": "400 degF", "flow": "5000 lb/h", "design_temperature": "350 degF"}
    in_fire = solve_device([hot | {"application": "fire"}], causes=["fire"]).results[0]
    assert findings(solve(hot)) == {"above_design_temperature"}
    assert (in_fire.grade, "above_design_temperature" in {each.code for each in in_fire.checks}) == ("clear", True)
    assert solve(hot | {"design_temperature": "400 degF"}).grade == "clear"


def test_saturated_steam_is_held_against_the_design_temperature():
    steam = {name: DISC[name] for name in DISC if name not in {"fluid", "temperature"}} | {"service": "steam"}
    assert "above_design_temperature" in findings(solve(steam | {"design_temperature": "300 degF"}))  # 344 °F


def test_a_disc_for_hot_and_cold_scenarios_needs_its_temperature():
    cold, hot = DISC | {"flow": "5000 lb/h"}, DISC | {"flow": "5000 lb/h", "temperature": "160 degF"}
    answer = {"confirmed": [{"check": "disc_temperatures_differ", "note": "On a long, unheated branch"}]}
    stated = {"disc_temperature": "60 degF"}
    assert [findings(each) for each in solve_device([hot, cold]).results] == [set(), {"disc_temperatures_differ"}]
    assert solve_device([hot | {"temperature": "140 degF"}, cold]).grade == "clear"
    assert solve_device([hot | stated, cold | stated]).grade == "clear"
    confirmed = solve_device([hot, cold | answer])
    assert confirmed.grade == "clear"
    assert "confirmation_unused" not in {each.code for each in confirmed.results[1].checks}
