"""The inputs that no equation uses: each is a limit, or is only compared with one."""

from collections.abc import Callable, Iterable

from sizing.engine.fields.case import Case
from sizing.engine.fields.declaration import always
from sizing.engine.record.statements import Equation


def _has_no_line(case: Case) -> bool:
    return case.method == "kd"


def _is_a_valve_without_a_runaway(case: Case) -> bool:
    """The load of a runaway depends on when the valve opens, and so does a simulation."""
    return case.method in {"combination", "valve"} and case.load != "runaway" and not case.simulate


# When each is only a limit, unless a step prints it.
_IS_A_LIMIT: dict[str, Callable[[Case], bool]] = {
    "mawp": lambda case: case.is_in_vacuum,
    "disc_temperature": always,
    "design_temperature": always,
    "cold_burst_pressure": always,
    "cold_burst_temperature": always,
    **dict.fromkeys(("range_plus", "range_minus"), lambda case: "marked_burst_pressure" in case.entered),
    "phi": always,
    "test_pressure": always,
    "valve_outlet_rating": always,
    "operating_pressure": lambda case: case.method != "burst" or bool({"mawp", "burst_pressure"} & case.entered.keys()),
    "flow": lambda case: case.method == "certified",
    "mnfa": lambda case: case.method == "combination",
    "inlet_length": _has_no_line,
    "outlet_length": _has_no_line,
    "viscosity": _has_no_line,
    "saturation_pressure": _has_no_line,
    "low_side_saturation_pressure": _has_no_line,
    "set_pressure": _is_a_valve_without_a_runaway,
    "superimposed_back_pressure": lambda case: _is_a_valve_without_a_runaway(case) and "back_pressure" in case.entered,
}


def only_limits(case: Case, equations: Iterable[Equation]) -> set[str]:
    printed = {each.given for each in equations if not each.if_used}
    if "saturation_pressure" in printed:  # under which name a flashing low side is rated
        printed.add("low_side_saturation_pressure")
    return {name for name in _IS_A_LIMIT.keys() & case.entered.keys() - printed if _IS_A_LIMIT[name](case)}
