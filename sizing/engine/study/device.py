"""One device in all its scenarios."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sizing.engine.common.errors import Error
from sizing.engine.common.text import _
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.following import picked
from sizing.engine.inputs.parse import ParsedCase, parse, read_choices
from sizing.engine.loads import without_a_fire
from sizing.engine.record.checks import Check
from sizing.engine.record.grades import worst
from sizing.engine.report.result import Result
from sizing.engine.study.solver import qualified, solve_reading

Scenarios = Iterable[Mapping[str, object]]


@dataclass(frozen=True)
class DeviceResult:
    results: tuple[Result, ...]
    governing: int | None  # the scenario that uses the highest share of its capacity
    status: str
    verdict: str

    @property
    def grade(self) -> str:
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
    readings = [parse(case) for case in cases]
    services = {reading.case.service for reading in readings}
    readings = [_with_one_phase_for_each_coefficient(reading, services) for reading in readings]
    readings = [
        replace(reading, remarks=(*reading.remarks, *_slips(reading.case, cause)))
        for reading, cause in zip(readings, causes or [""] * len(readings), strict=True)
    ]
    alone = [solve_reading(reading) for reading in readings]
    needed = max(map(_picked, alone), default=0)
    results = tuple(
        solve_reading(reading, at_least=needed) if 0 < _picked(result) < needed else result
        for reading, result in zip(readings, alone, strict=True)
    )
    in_use = {each.name for result in results for each in result.inputs if not FIELDS[each.name].per_scenario}
    results = tuple(_without_unused_notes(result, in_use) for result in results)
    if not results:
        return DeviceResult((), None, "invalid", _("No scenario yet"))
    rated = [index for index, result in enumerate(results) if _share_used(result)]
    governing = max(rated, key=lambda index: _share_used(results[index]), default=None)
    if any(result.status == "invalid" for result in results):
        # An unsolved scenario may be the worst one, so none can be said to govern.
        return DeviceResult(results, None, "invalid", _("No result: a scenario is incomplete"))
    leading = results[governing or 0]
    worst_grade = worst(result.grade for result in results)
    if leading.grade == worst_grade or worst_grade == "provisional":
        return DeviceResult(results, governing, leading.status, leading.verdict)
    worse = next(result for result in results if result.grade == worst_grade)
    if worse.status == "fail":
        verdict = _("{verdict}, but a check fails").format(verdict=leading.finding)
    else:
        verdict = qualified(leading.finding, worse.checks)
    return DeviceResult(results, governing, worse.status, verdict)


def _without_unused_notes(result: Result, in_use: set[str]) -> Result:
    """A device's field that one scenario has no use for is not worth a note if another has."""
    kept = (each for each in result.checks if not (each.code == "field_unused" and each.field in in_use))
    return replace(result, checks=tuple(kept))


def _with_one_phase_for_each_coefficient(reading: ParsedCase, services: set[str | None]) -> ParsedCase:
    case = reading.case
    is_subcooled = (
        case.flows("two_phase") and case.load == "given" and not {"quality", "specific_volume"} & case.entered.keys()
    )
    if (
        (case.flows("liquid") or is_subcooled)
        and services & {"gas", "steam"}
        and case.valve_kd
        and not case.valve_kd_liquid
    ):
        message = _(
            "A valve's K is certified for vapour or for liquid, and this device relieves both. Type the liquid's."
        )
        return replace(reading, errors=(*reading.errors, Error("valve_kd_liquid", message, missing=True)))
    return reading


def _slips(case: Case, cause: str) -> Iterator[Check]:
    """What is right in a case by itself, and wrong in a scenario."""
    if cause not in ("", "fire") and case.application.startswith("fire"):
        yield without_a_fire()


def _picked(result: Result) -> float:
    return picked(result.case, result.values) if result.case else 0


def _share_used(result: Result) -> float:
    if share := result.values.get("utilisation"):
        return float(share.value)
    return float("inf") if any(check.code in {"cannot_lift", "lines_starve_valve"} for check in result.checks) else 0
