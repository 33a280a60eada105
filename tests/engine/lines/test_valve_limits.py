"""The limits on a valve's inlet loss and back pressure, where a fact is left out or a sound valve could be doubted."""

import math

import pytest

from sizing.engine.study.device import solve_device

ENTRANCE, DISC = {"type": "entrance"}, {"type": "disc"}
VALVE = {"method": "valve", "service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF"}
VALVE |= {"flow": "5000 lb/h", "orifice": "H", "valve_inlet_size": "2 in", "valve_outlet_size": "3 in"}
VALVE |= {"piping": [ENTRANCE], "outlet_length": "1 ft", "valve_type": "conventional"}
UNDER = VALVE | {"method": "combination", "size": "2 in", "mnfa": "3.36 in2", "disc_type": "reverse", "telltale": True}
UNDER |= {"piping": [ENTRANCE, DISC], "orifice": "J"}
LARGE = {"mawp": "300 psig", "orifice": "T", "valve_inlet_size": "12 in", "valve_outlet_size": "10 in"}
LARGE |= {"flow": "400000 lb/h"}


@pytest.mark.parametrize(
    ("change", "grade"),
    [
        ({}, "clear"),
        ({"outlet_length": None}, "provisional"),
        ({"outlet_length": "0 ft"}, "clear"),
        ({"outlet_length": "0 ft", "valve_outlet_size": None}, "provisional"),
        (LARGE, "fail"),
        (LARGE | {"outlet_length": None}, "doubtful"),
        (LARGE | {"outlet_length": None, "valve_type": "bellows"}, "provisional"),
        ({"superimposed_back_pressure": "2 psig"}, "provisional"),
        ({"superimposed_back_pressure": "2 psig", "set_pressure": "90 psig"}, "clear"),
        ({"superimposed_back_pressure": "2 psig", "valve_type": "bellows"}, "clear"),
        ({"back_pressure": "25 psig"}, "doubtful"),
        ({"back_pressure": "25 psig", "set_pressure": "80 psig"}, "clear"),
        ({"back_pressure": "18 psig", "application": "fire"}, "clear"),
        ({"piping": [ENTRANCE, {"type": "pipe", "length": "60 ft"}], "flow": "1000 lb/h"}, "doubtful"),
        ({"piping": [ENTRANCE, {"type": "pipe", "length": "600 ft"}], "flow": "1000 lb/h"}, "fail"),
    ],
)
def test_grades(change, grade, solved):
    assert solved(VALVE | change).result.grade == grade


def test_an_inlet_loss_that_rests_on_an_assumed_kr_is_part_of_that_item(solved):
    assert {each.code for each in solved(UNDER).result.checks if each.level != "note"} == {"kr_assumed"}
    assert solved(UNDER, kr=2.4).levels["inlet_loss_high"] == "warning"
    assert solved(UNDER, piping=[ENTRANCE, {"type": "pipe", "length": "30 ft"}, DISC]).result.grade == "doubtful"


def test_a_thermal_valves_inlet_loss_is_that_of_the_required_flow(solved):
    water = VALVE | {"service": "liquid", "fluid": "Water", "temperature": "68 degF", "flow": None, "orifice": "D"}
    answer = solved(water, load="thermal", heat_input="9 MW", piping=None, total_k=40, valve_inlet_size="1 in")
    speed = answer.result.duties[0].flow / 3600 / 62.32 / (math.pi / 4 * (1.049 / 12) ** 2)
    assert answer["inlet_loss"] == pytest.approx(40 * 62.32 * speed**2 / (2 * 32.174 * 144), rel=2e-3)


def test_a_valve_is_oversized_only_if_its_governing_load_is_small():
    def notes(*flows):
        results = solve_device([VALVE | {"flow": f"{flow} lb/h"} for flow in flows]).results
        return [any(each.code == "valve_oversized" for each in result.checks) for result in results]

    assert (notes(500, 5000), notes(500, 900)) == ([False, False], [False, True])


def test_a_confirmed_kr_is_judged_as_if_it_were_entered(solved):
    confirmed = solved(UNDER, flow="11000 lb/h", confirmed=[{"check": "kr_assumed", "note": "It is not certified."}])
    assert confirmed.status == solved(UNDER, flow="11000 lb/h", kr=2.4).status == "fail"
