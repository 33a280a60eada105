"""The worked examples, as devices for documents."""

from sizing.calculator.examples import EXAMPLES
from sizing.engine.study.device import solve_device

EXAMPLE = {each.title: each.case for each in EXAMPLES}


def stored(*cases):
    return [result.as_dict() for result in solve_device(cases).results]


def with_a_valve_alone(case):
    """In place of a metric case's disc. It is set where the disc would burst at the latest."""
    burst = case.get("burst_pressure")
    valve = {"method": "valve", "set_pressure": burst and f"{1.05 * float(burst.split()[0]):.5f} barg"}
    return {name: each for name, each in case.items() if name not in {"burst_pressure", "disc_type"}} | valve
