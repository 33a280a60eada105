"""One device in all its scenarios."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from sizing.engine.checks.verdict import governing, qualified
from sizing.engine.common.errors import Error
from sizing.engine.common.text import _
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import ParsedCase, parse, read_choices
from sizing.engine.inputs.read import read
from sizing.engine.loads import without_a_fire
from sizing.engine.loads.runaway.contents import fire_heat_unstated
from sizing.engine.rating.valve.coefficients import lacks_liquid_coefficient, needs_liquid_coefficient
from sizing.engine.record.checks import Check, confirm, warn
from sizing.engine.record.codes import ONLY_RATED
from sizing.engine.record.grades import Grade, Status, worst
from sizing.engine.report.result import Result
from sizing.engine.study.solver import solve_parsed

Scenarios = Iterable[Mapping[str, object]]


@dataclass(frozen=True)
class DeviceResult:
    results: tuple[Result, ...]
    governing: int | None  # the scenario that uses the most of its capacity
    status: Status
    verdict: str

    @property
    def grade(self) -> Grade:
        return worst(result.grade for result in self.results) if self.results else "invalid"


def split_case(case: Mapping[str, object]) -> tuple[dict[str, object], dict[str, object]]:
    """The device's fields and the scenario's. An unknown field stays with the scenario, where it is reported."""
    shared = {name: typed for name, typed in case.items() if name in FIELDS and not FIELDS[name].per_scenario}
    return shared, {name: typed for name, typed in case.items() if name not in shared}


def used_by_only(
    shared: Mapping[str, object], these: Scenarios, others: Scenarios, *, on: Mapping[str, object]
) -> dict[str, object]:
    """The inputs of `shared` that, on the device `on`, some of these scenarios would use and none of the others."""

    def used_by(scenarios: Scenarios) -> set[str]:
        choices = [read_choices({**on, **scenario}) for scenario in scenarios]
        return {name for name in shared if any(map(FIELDS[name].offered, choices))}

    only = used_by(these) - used_by(others)
    return {name: typed for name, typed in shared.items() if name in only}


def solve_device(cases: Iterable[Mapping[str, object]], *, causes: Sequence[str] = ()) -> DeviceResult:
    """Rate every scenario on one disc or valve: where that is to be picked, the smallest that serves them all.

    `causes` runs in step with the cases: "fire", another cause's name, or "" where none is stated.
    """
    parsed = [parse(case) for case in cases]
    relieves_vapour = any(each.case.service in {"gas", "steam"} for each in parsed)
    if causes:
        parsed = [_noting_an_unrated_load(each, cause) for each, cause in zip(parsed, causes, strict=True)]
    causes = causes or [""] * len(parsed)
    parsed = [
        _among_scenarios(each, cause, relieves_vapour=relieves_vapour)
        for each, cause in zip(parsed, causes, strict=True)
    ]
    results = tuple(solve_parsed(parsed))
    if not results:
        return DeviceResult((), None, "invalid", _("No scenario yet"))
    rated = [index for index, result in enumerate(results) if _utilisation(result)]
    leader = max(rated, key=lambda index: _utilisation(results[index]), default=None)
    in_use = (
        {each.name for result in results for each in result.inputs if not FIELDS[each.name].per_scenario}
        if results[1:]
        else set()
    )
    results = tuple(
        _without_what_is_answered(result, in_use, governs=index == leader, is_fire=cause == "fire")
        for index, (result, cause) in enumerate(zip(results, causes, strict=True))
    )
    if any(result.status == "invalid" for result in results):
        # An unsolved scenario may be the worst one, so none can be said to govern.
        return DeviceResult(results, None, "invalid", _("No result: a scenario is incomplete"))
    leading = results[leader] if leader is not None else next(result for result in results if result.hardware)
    worst_grade = worst(result.grade for result in results)
    if leading.grade == worst_grade or worst_grade == "provisional":
        return DeviceResult(results, leader, leading.status, leading.verdict)
    worse = next(result for result in results if result.grade == worst_grade)
    return DeviceResult(results, leader, worse.status, qualified(leading.finding, worse.checks))


def _without_what_is_answered(result: Result, in_use: set[str], *, governs: bool, is_fire: bool) -> Result:
    """Drop the notes and items to confirm that another scenario, or this one's cause, answers."""

    def is_answered(check: Check) -> bool:
        return (
            (check.code == "field_unused" and check.field in in_use)
            or (check.code == "valve_oversized" and not governs)
            or (check.code == "heat_from_fire" and check.to_confirm and is_fire)
        )

    return replace(result, checks=tuple(each for each in result.checks if not is_answered(each)))


def _noting_an_unrated_load(parsed: ParsedCase, cause: str) -> ParsedCase:
    """On a saved device, a pass is taken to mean that it protects its vessel. The burst method cannot show that."""
    if parsed.case.method != "burst":
        return parsed
    message = _(
        "The Burst pressure method rates no capacity, so the relief load of this scenario is not checked. Choose a "
        "method that sizes the device."
    )
    return replace(parsed, remarks=(*parsed.remarks, (warn if cause else confirm)(ONLY_RATED, message, "method")))


def _among_scenarios(parsed: ParsedCase, cause: str, *, relieves_vapour: bool) -> ParsedCase:
    """Warn if a scenario that is no fire uses the fire accumulation. Refuse one valve coefficient for two phases."""
    case, valve = parsed.case, read(parsed).device.valve
    if cause not in ("", "fire") and case.application.startswith("fire"):
        parsed = replace(parsed, remarks=(*parsed.remarks, without_a_fire()))
    if cause == "fire" and case.loaded_by("runaway") and case.heat_input is None:
        parsed = replace(parsed, remarks=(*parsed.remarks, fire_heat_unstated(takes_heat=not case.reacts("gassy"))))
    is_subcooled = (
        case.flows("two_phase") and case.load == "given" and not {"quality", "specific_volume"} & case.entered.keys()
    )
    if relieves_vapour and (case.flows("liquid") or is_subcooled) and valve and lacks_liquid_coefficient(valve):
        return replace(
            parsed, errors=(*parsed.errors, Error("valve_kd_liquid", needs_liquid_coefficient(), missing=True))
        )
    return parsed


def _utilisation(result: Result) -> float:
    """Infinite where nothing passes, and 0 where there is no load."""
    if not result.duties:
        return 0
    leading = governing(result.duties)
    return leading.utilisation or (math.inf if leading.is_short else 0)
