"""Whether today's engine would still let a signed pass stand."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from sizing.engine import Result, __version__
from sizing.engine.case import FIELDS
from sizing.engine.device import solve_device
from sizing.engine.grades import worst
from sizing.engine.parse import in_row, labelled

from .content import Flag
from .scenarios import Scenario, distinct


def flag_on(scenarios: Sequence[Scenario], causes: Sequence[str] = ()) -> Flag | None:
    """From the scenarios as they were signed, with the reasons in the active language."""
    if any(scenario.status != "pass" for scenario in scenarios):
        return None
    results = _on_the_same_hardware(scenarios, causes)
    against = [
        (then, now, reasons) for then, now in zip(scenarios, results, strict=True) if (reasons := _news(then, now))
    ]
    if not against:
        return None
    grade = worst(now.grade for _then, now, _reasons in against)
    against.sort(key=lambda found: found[1].grade != grade)
    worded = _("%(scenario)s: %(reason)s") if len(scenarios) > 1 else "%(reason)s"
    lines = (worded % {"scenario": then.name, "reason": each} for then, _now, reasons in against for each in reasons)
    return Flag(grade=grade, program_version=__version__, reasons=distinct(lines))


def _on_the_same_hardware(scenarios: Sequence[Scenario], causes: Sequence[str]) -> Sequence[Result]:
    """Left to pick a size, today's engine might pass a larger one than was bought."""
    results = solve_device([each.case for each in scenarios], causes=causes).results
    picked = [
        Scenario(0, then.case, now.as_dict(), False).hardware for then, now in zip(scenarios, results, strict=True)
    ]
    if picked == [each.hardware for each in scenarios]:
        return results
    return solve_device([{**each.case, **each.hardware} for each in scenarios], causes=causes).results


def _news(then: Scenario, now: Result) -> list[str]:
    """What speaks against the scenario, less the doubts that its signers were shown as such."""
    if now.status == "invalid":
        return [
            labelled(FIELDS.get(each.field), each.message if each.row is None else in_row(each.row, each.message))
            for each in now.errors
        ]
    if now.status == "fail":
        return [check.message for check in now.checks if check.level == "fail"]
    known = {(check["code"], check["field"]) for check in then.checks("doubt")}
    return [check.message for check in now.checks if check.is_doubt and (check.code, check.field) not in known]
