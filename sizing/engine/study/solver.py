"""Text in, result out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sizing.engine.common.errors import CaseError, Error
from sizing.engine.common.text import _, in_one_language
from sizing.engine.fields.case import Case
from sizing.engine.fluid.substance import refusals_at_their_field
from sizing.engine.following import worked
from sizing.engine.inputs.parse import ParsedCase, parse
from sizing.engine.inputs.unused import unused_inputs
from sizing.engine.methods import burst, certified, combination, kd, kr
from sizing.engine.record.checks import Check
from sizing.engine.report.result import Result
from sizing.engine.worksheet import Worksheet

_METHODS: dict[str, Callable[[Worksheet], None]] = {
    "kd": kd.solve,
    "kr": kr.solve,
    "combination": combination.solve,
    "certified": certified.solve,
    "burst": burst.solve,
}
_SAID_IN_THE_VERDICT = {"capacity_short", "second_opinion_short", "too_viscous", "cannot_lift", "lines_starve_valve"}


def solve(case: Mapping[str, object]) -> Result:
    """Solve one case. Bad input gives a result whose status is "invalid"; it never raises.

    >>> air = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}
    >>> solve(air).verdict
    '1-1/2 in disc: 12,750 lb/h rated, 10,000 required'
    """
    if not isinstance(case, Mapping):
        return _invalid(None, (Error("", _("A case is an object of named fields.")),))  # type: ignore[unreachable]
    return solve_reading(parse(case))


@in_one_language()
def solve_reading(reading: ParsedCase, *, at_least: float = 0) -> Result:
    case = reading.case
    if reading.errors:
        return _invalid(case, reading.errors, reading.remarks)
    try:
        work = worked(case, _by_its_method, at_least)
    except CaseError as refusal:
        return _invalid(case, (Error(refusal.field, refusal.message, refusal.row, refusal.missing),), reading.remarks)
    except ArithmeticError:
        message = _("These values together are beyond what can be calculated. Check each one's size and unit.")
        return _invalid(case, (Error("method", message),), reading.remarks)
    result = work.result([*reading.remarks, *unused_inputs(case, work.unread, work.settled)])
    return replace(result, finding=result.verdict, verdict=qualified(result.verdict, result.checks))


def _by_its_method(work: Worksheet) -> None:
    with (
        refusals_at_their_field(work.scenario, "mawp" if work.case.has_disc else "set_pressure"),
        np.errstate(all="ignore"),
    ):
        _METHODS[work.case.method](work)


def qualified(verdict: str, checks: Sequence[Check]) -> str:
    """The figures, with whatever speaks against them: a reader may get no further than this sentence."""
    if failed := {check.code for check in checks if check.level == "fail"}:
        return verdict if failed & _SAID_IN_THE_VERDICT else _("{verdict}, but a check fails").format(verdict=verdict)
    if doubt := next((check for check in checks if check.is_doubt), None):
        return _("{verdict}, but in doubt. {doubt}").format(verdict=verdict, doubt=doubt.message)
    return verdict


def _invalid(case: Case | None, errors: tuple[Error, ...], remarks: tuple[Check, ...] = ()) -> Result:
    incomplete = all(error.missing for error in errors)
    verdict = _("No result yet: an input is missing") if incomplete else _("No result: an input needs correcting")
    checks = (*remarks, *(unused_inputs(case) if case else ()))
    return Result(status="invalid", verdict=verdict, errors=errors, checks=checks, case=case)
