"""Text in, result out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from sizing.engine.checks.verdict import Verdict, with_confirmations
from sizing.engine.common import work
from sizing.engine.common.errors import CaseError, Error, NoReliefNeededError
from sizing.engine.common.text import _, deferred, in_one_language
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.inputs.parse import ParsedCase, parse
from sizing.engine.inputs.read import read
from sizing.engine.inputs.unused import unused_inputs
from sizing.engine.record.checks import Check, note
from sizing.engine.report.inputs import InputAudit, inputs_of
from sizing.engine.report.result import Result
from sizing.engine.study.steps import study


def solve(case: Mapping[str, object]) -> Result:
    """Solve one case. Bad input gives a result whose status is "invalid"; it never raises.

    >>> air = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}
    >>> solve(air).verdict
    '1-1/2 in disc: 12,750 lb/h rated, 10,000 required'
    """
    if not isinstance(case, Mapping):
        message = _("This is not a valid case. It must be JSON with named fields.")  # type: ignore[unreachable]
        return _invalid(None, (Error("", message),))
    return solve_parsed([parse(case)])[0]


@in_one_language()
def solve_parsed(cases: Sequence[ParsedCase]) -> list[Result]:
    """The scenarios of one device, on one piece of hardware."""
    work.spend()
    try:
        with np.errstate(all="ignore"), work.limited():
            outcomes = study([read(each) for each in cases if not each.errors])
    except work.TooMuchWork:  # The scenarios share their hardware, so none has a result without the others.
        return [_invalid(each.case, each.errors or (_too_much_work(each.case, len(cases)),)) for each in cases]
    studied, results = iter(outcomes), []
    is_judged = any(isinstance(each, Result) for each in outcomes)  # else nothing would check the hardware
    for each in cases:
        if each.errors:
            results.append(_invalid(each.case, each.errors, each.remarks))
        elif isinstance(found := next(studied), NoReliefNeededError) and is_judged:
            results.append(_no_relief_needed(each, found))
        elif isinstance(found, NoReliefNeededError):
            invalid = _invalid(each.case, (Error(found.field, found.message),), each.remarks)
            results.append(replace(invalid, verdict=_("No relief needed, so there is nothing to size")))
        elif isinstance(found, CaseError):
            results.append(
                _invalid(each.case, (Error(found.field, found.message, found.row, found.missing),), each.remarks)
            )
        else:
            results.append(found)
    return results


def _too_much_work(case: Case, scenario_count: int) -> Error:
    if scenario_count > 1:
        message = _(
            "The scenarios of this device take too long to calculate, so none has a result. Combine the minor "
            "components of each mixture, combine parts of the lines, or delete scenarios that cannot govern."
        )
    else:
        message = _(
            "This case takes too long to calculate, so it has no result. Combine the minor components of its mixture, "
            "or combine parts of its lines."
        )
    return Error(next((name for name in ("composition", "piping") if name in case.entered), "method"), message)


def _no_relief_needed(parsed: ParsedCase, finding: NoReliefNeededError) -> Result:
    case, entered = parsed.case, frozenset(parsed.case.entered)
    # Another load that was entered beside it is still not dropped in silence.
    others = (each for each in unused_inputs(case) if FIELDS[each.field].per_scenario)
    checks = with_confirmations(
        [note("no_relief_needed", finding.message), *parsed.remarks, *others], case.confirmed or ()
    )
    verdict = Verdict.of(_("No relief needed"), checks)
    return Result(
        status=verdict.status,
        verdict=verdict.sentence,
        finding=verdict.finding,
        checks=verdict.checks,
        case=case,
        build_inputs=deferred(lambda: inputs_of(case, (), InputAudit(entered, frozenset(), ()), ())),
    )


def _invalid(case: Case | None, errors: tuple[Error, ...], remarks: tuple[Check, ...] = ()) -> Result:
    incomplete = all(error.missing for error in errors)
    verdict = _("No result yet: an input is missing") if incomplete else _("No result: an input needs correcting")
    checks = (*remarks, *(unused_inputs(case) if case else ()))
    return Result(status="invalid", verdict=verdict, errors=errors, checks=checks, case=case)
