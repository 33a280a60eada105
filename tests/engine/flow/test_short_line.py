"""The 8 and 5 rule, on a line that a Kd case brings along."""

import pytest

DISC = {"size": "2 in", "mnfa": "3 in2"}


def line(*middle):
    return [{"type": "entrance"}, *middle, {"type": "exit"}]


def pipe(length, **more):
    return {"type": "pipe", "length": length, **more}


BURSTS = {"type": "disc"}


@pytest.mark.parametrize(
    ("stated", "grade"),
    [
        ({"piping": line(pipe("16 in"), BURSTS, pipe("10 in"))}, "clear"),
        ({"piping": line(pipe("17 in"), BURSTS)}, "fail"),
        ({"piping": line(BURSTS, pipe("6 in"), pipe("6 in"))}, "fail"),
        ({"piping": line({"type": "globe_valve"}, BURSTS)}, "fail"),
        ({"piping": line(BURSTS, BURSTS)}, "fail"),
        ({"piping": line(pipe("2 in", size="1.5 in"), BURSTS)}, "fail"),
        ({"piping": line(BURSTS), "outlet_length": "11 in"}, "fail"),
        ({"total_k": 4}, "provisional"),
        ({"total_k": 5}, "fail"),
        ({"total_rise": "3 ft"}, "fail"),
    ],
)
def test_a_stated_line_is_judged(stated, grade, air):
    assert air(**DISC, **stated).result.grade == grade


def test_a_heavy_schedule_limits_the_flow_area(air):
    assert air(**DISC, schedule="160")["flow_area"] == pytest.approx(2.235, rel=2e-3)  # a bore of 1.687 in


def test_the_size_is_raised_for_the_rule_only_if_that_helps(air):
    assert (air(outlet_length="20 in")["size"], air(outlet_length="20 in").status) == (4, "pass")
    assert (air(outlet_length="20 ft")["size"], air(outlet_length="20 ft").status) == (1.5, "fail")
