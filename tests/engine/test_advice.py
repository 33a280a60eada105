"""Advice is followed, to see that it works."""

import re

import pytest

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF"}
START = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "6 m"}, {"type": "elbow_90"}]
LINE = AIR | {"method": "kr", "size": "3 in", "kr": 1, "piping": [*START, {"type": "exit"}], "kr_model": "equilibrium"}
NARROWED = LINE | {"piping": [*START, {"type": "reducer", "size": "2 in"}, {"type": "exit", "size": "2 in"}]}
VALVE = AIR | {"method": "valve", "orifice": "J", "valve_outlet_size": "3 in", "valve_type": "conventional"}


def message(answer, code):
    return next(each.message for each in answer.result.checks if each.code == code)


def gain(answer):
    row, per_cent = re.search(r"Row (\d+) .* (\d+) % higher", message(answer, "line_limit")).groups()
    return int(row), 1 + int(per_cent) / 100


@pytest.mark.parametrize("flow", ["5000 lb/h", "90000 lb/h"])
def test_the_reducer_is_named_with_what_its_removal_gains(flow, solved):
    narrowed = solved(NARROWED, flow=flow)
    assert gain(narrowed) == (5, pytest.approx(solved(LINE)["capacity"] / narrowed["capacity"], abs=0.01))


def test_a_long_pipe_is_named_with_what_its_removal_gains(solved):
    long, none = (solved(LINE, piping=[*START[:2], *pipe, {"type": "exit"}]) for pipe in (START[2:3], []))
    assert gain(long) == (3, pytest.approx(none["capacity"] / long["capacity"], abs=0.01))


@pytest.mark.parametrize("device", [LINE, AIR | {"size": "1 in", "mnfa": "0.7 in2"}])
def test_the_advised_size_is_the_smallest_that_passes(device, solved):
    case = device | {"flow": "90000 lb/h"}
    size = re.search(r"covers this flow is (.*)\.$", message(solved(case), "capacity_short"))[1]
    assert solved(case, size=size, mnfa=None)["size"] == solved(case, size=None, mnfa=None)["size"]
    assert solved(case, size=size, mnfa=None).status == "pass"


def test_no_size_is_advised_where_none_passes(solved):
    assert "No larger size passes" in message(solved(NARROWED, flow="90000 lb/h"), "capacity_short")
    assert solved(NARROWED, flow="90000 lb/h", size=None).status == "fail"


def test_the_advised_orifice_passes(solved):
    letter = message(solved(VALVE, flow="14000 lb/h"), "capacity_short")[-2]
    assert (letter, solved(VALVE, flow="14000 lb/h", orifice=letter).status) == ("K", "pass")


@pytest.mark.parametrize("length", ["100 ft", "3000 ft"])
def test_a_bellows_valve_is_advised_only_if_it_holds(length, solved):
    case = VALVE | {"flow": "5000 lb/h", "outlet_length": length}
    is_advised = "bellows" in message(solved(case), "back_pressure_high")
    levels = solved(case, valve_type="bellows").levels
    assert is_advised == levels.keys().isdisjoint({"back_pressure_high", "valve_back_pressure"}) == (length == "100 ft")


def test_an_orifice_that_would_fail_otherwise_says_so(solved):
    case = VALVE | {"flow": "25000 lb/h", "outlet_length": "40 ft"}
    assert "is L. But that size would fail another check: The built-up" in message(solved(case), "capacity_short")
    assert solved(case, orifice="L").levels["back_pressure_high"] == "fail"
