"""Whether the installed engine still agrees with a signed pass."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from operator import or_

from django.utils.translation import gettext as _

from sizing.engine import Result, __version__
from sizing.engine.common import work
from sizing.engine.common.text import listed
from sizing.engine.inputs.devices import rows_of, with_rows
from sizing.engine.inputs.parse import in_words
from sizing.engine.record.grades import worst
from sizing.engine.study.device import solve_device

from .content import Flag
from .figures import distinct
from .hardware import StoredHardware
from .scenarios import StoredScenario

# Items to confirm that a neighbour's flow can bring. Nobody who signed has asked the maker about them.
_OF_A_HEADER = {"reverse_pressure", "spring_compensated", "valve_back_pressure"}


@work.unlimited()
def flag_on(scenarios: Sequence[StoredScenario], causes: Sequence[str] = ()) -> Flag | None:
    """From the scenarios as they were signed, with the reasons in the active language."""
    if not scenarios or any(scenario.status != "pass" for scenario in scenarios):  # A header has none of its own.
        return None
    results = solve_device([each.case for each in scenarios], causes=causes).results
    issued = StoredHardware.of(scenarios)
    selected = StoredHardware.of(
        [replace(then, stored=now.as_dict()) for then, now in zip(scenarios, results, strict=True)]
    )
    # Inputs that were left open could select other hardware than was bought.
    first = scenarios[0].case
    if any(bought := issued.differences_from(selected, first)):
        cases = [with_rows(each.case, [*map(or_, rows_of(each.case), bought)]) for each in scenarios]
        results = solve_device(cases, causes=causes).results
    against = [
        (then, now, reasons)
        for then, now in zip(scenarios, results, strict=True)
        if (reasons := _new_findings(then, now))
    ]
    if not against:
        return None
    grade = worst(["doubtful", *(now.grade for _then, now, _reasons in against)])
    against.sort(key=lambda found: found[1].grade != grade)
    worded = _("%(scenario)s: %(reason)s") if len(scenarios) > 1 else "%(reason)s"
    lines = (worded % {"scenario": then.name, "reason": each} for then, _now, reasons in against for each in reasons)
    reasons = distinct([*lines, *map(_other_hardware, bought, selected.differences_from(issued, first))])
    return Flag(grade=grade, program_version=__version__, reasons=reasons)


def _other_hardware(issued: Mapping[str, str], selected: Mapping[str, str]) -> str:
    if not (issued and selected):
        return ""
    message = _(
        "These results are for the size on the issued sheet: %(then)s. This version of discalc would select %(now)s."
    )
    return message % {"then": listed(issued.values()), "now": listed(selected.values())}


def _new_findings(then: StoredScenario, now: Result) -> list[str]:
    """The scenario's failures, and the warnings that its signers were not shown."""
    if now.status == "invalid":
        return list(map(in_words, now.errors))
    if now.status == "fail":
        return [check.message for check in now.checks if check.level == "fail"]
    has_a_header = any("header_pressure" in each.values for each in now.by_device.values())
    asked = _OF_A_HEADER if has_a_header else {"reverse_pressure"}
    shown = [*then.checks("doubt"), *(each for each in then.checks("to_confirm") if each["code"] in asked)]
    known = {_subject(check["code"], check["field"]) for check in shown}
    against = (check for check in now.checks if check.is_doubt or (check.code in asked and check.level == "warning"))
    return [check.message for check in against if _subject(check.code, check.field) not in known]


def _subject(code: str, field: str) -> tuple[str, str]:
    """What a warning is about. A back-pressure warning can point to different fields, so its field is ignored."""
    return code, "" if code == "valve_back_pressure" else field
