"""One device in all its scenarios."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from sizing.engine.checks.verdict import governing, qualified
from sizing.engine.common.text import _
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.engine.inputs.devices import flat_case, rows_of
from sizing.engine.inputs.parse import ParsedCase, parse, read_choices
from sizing.engine.record.checks import Check, confirm, warn
from sizing.engine.record.codes import ONLY_RATED
from sizing.engine.record.grades import Grade, Status, worst
from sizing.engine.report.result import Result
from sizing.engine.study.disc_temperatures import with_temperatures_to_confirm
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

    @property
    def governing_by_direction(self) -> dict[str, int]:
        """For "pressure" and for "vacuum", if it has such a scenario."""
        if self.governing is None:
            return {}
        rated = [index for index, result in enumerate(self.results) if _utilisation(result)]
        rising = sorted(rated, key=lambda index: (_utilisation(self.results[index]), -index))
        return {self.results[index].duties[0].direction: index for index in rising}


def is_shared(name: str) -> bool:
    """Whether all of a device's scenarios have this field in common."""
    return name in FIELDS and not FIELDS[name].per_scenario


def split_case(case: Mapping[str, object]) -> tuple[dict[str, object], dict[str, object]]:
    """The device's fields and the scenario's. An unknown field stays with the scenario, where it is reported."""
    shared = {name: entered for name, entered in case.items() if is_shared(name)}
    return shared, {name: entered for name, entered in case.items() if name not in shared}


def used_by_only(
    shared: Mapping[str, object], these: Scenarios, others: Scenarios, *, on: Mapping[str, object]
) -> dict[str, object]:
    """The inputs of `shared` that, on the device `on`, some of these scenarios would use and none of the others."""

    def used_by(scenarios: Scenarios) -> set[str]:
        choices = [read_choices({**on, **scenario}) for scenario in scenarios]
        return {name for name in shared if any(map(FIELDS[name].offered, choices))}

    only = used_by(these) - used_by(others)
    return {name: entered for name, entered in shared.items() if name in only}


def solve_device(cases: Iterable[Mapping[str, object]], *, causes: Sequence[str] = ()) -> DeviceResult:
    """Rate every scenario on one disc or valve: where that is to be picked, the smallest that serves them all.

    `causes` runs in step with the cases: "fire", another cause's name, or "" where none is stated.
    """
    if causes:
        parsed = [_noting_an_unrated_load(parse(case, cause)) for case, cause in zip(cases, causes, strict=True)]
    else:
        parsed = [parse(case) for case in cases]
    results = tuple(solve_parsed(parsed))
    if not results:
        return DeviceResult((), None, "invalid", _("No scenario yet"))
    rated = [index for index, result in enumerate(results) if _utilisation(result)]
    leader = max(rated, key=lambda index: _utilisation(results[index]), default=None)
    if results[1:]:
        in_use = {
            (tag if each.name in DEVICE_FIELDS else "", each.name)
            for result in results
            for tag, own in result.by_device.items()
            for each in own.inputs
            if not FIELDS[each.name].per_scenario
        }
        results = tuple(_among_others(each, in_use, governs=index == leader) for index, each in enumerate(results))
        results = with_temperatures_to_confirm(results)
    if any(result.status == "invalid" for result in results):
        # An unsolved scenario may be the worst one, so none can be said to govern.
        return DeviceResult(results, None, "invalid", _("No result: a scenario is incomplete"))
    leading = results[leader] if leader is not None else next(result for result in results if result.hardware)
    worst_grade = worst(result.grade for result in results)
    if leading.grade == worst_grade or worst_grade == "provisional":
        return DeviceResult(results, leader, leading.status, leading.verdict)
    worse = next(result for result in results if result.grade == worst_grade)
    return DeviceResult(results, leader, worse.status, qualified(leading.finding, worse.checks))


def beside_unsolved(result: Result, case: Mapping[str, object], others: Scenarios) -> Result:
    """Without the notes on shared inputs that the other scenarios would use. `others` is read only if there are any."""
    unused = [each for each in result.checks if each.code == "field_unused" and is_shared(each.field)]
    if not unused:
        return result
    shared, others = split_case(case)[0], list(others)
    choices = [
        (str(row["tag"]), read_choices({**flat_case(shared, row), **each}))
        for row in rows_of(shared)
        for each in others
    ]
    in_use = {
        (check.device, check.field)
        for check in unused
        if any(check.device in {"", tag} and FIELDS[check.field].offered(own) for tag, own in choices)
    }
    return _among_others(result, in_use, governs=True)


def _among_others(result: Result, in_use: set[tuple[str, str]], *, governs: bool) -> Result:
    """Without the notes that another scenario answers. `in_use` has the tag and name of each input that one uses."""

    def is_answered(check: Check) -> bool:
        is_used = check.code == "field_unused" and (check.device, check.field) in in_use
        return is_used or (check.code == "valve_oversized" and not governs)

    return replace(result, checks=tuple(each for each in result.checks if not is_answered(each)))


def _noting_an_unrated_load(parsed: ParsedCase) -> ParsedCase:
    """On a saved device, a pass is taken to mean that it protects its vessel. The burst method cannot show that."""
    if parsed.case.method != "burst":
        return parsed
    message = _(
        "The Burst pressure method rates no capacity, so the relief load of this scenario is not checked. Choose a "
        "method that sizes the device."
    )
    return replace(
        parsed, remarks=(*parsed.remarks, (warn if parsed.case.cause else confirm)(ONLY_RATED, message, "method"))
    )


def _utilisation(result: Result) -> float:
    """Infinite where nothing passes, and 0 where there is no load."""
    if not result.duties:
        return 0
    leading = governing(result.duties)
    return leading.utilisation or (math.inf if leading.is_short else 0)
