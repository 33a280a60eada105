"""What a result has to say at each field of the form."""

from collections import defaultdict

from django.utils.translation import gettext as _

from sizing.calculator.address import TypedCase
from sizing.calculator.row_edits import LINES, TABLES, total_share
from sizing.engine import Result
from sizing.engine.common.errors import Error
from sizing.engine.common.text import figure
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import read_choices

Feedback = dict[str, dict[str, str]]  # by field name, or "piping-3" for a row: error, prompt, remark, placeholder
_TABLE_OF_LINE = {"line": "piping", "outlet_line": "outlet_piping"}
_OF_READING = frozenset(
    {"number_ambiguous", "gauge_assumed", "field_unused", "field_ignored", "property_differs", "fluid_read_as"}
)


def place_of(error: Error) -> str:
    return f"{error.field}-{error.row}" if error.row is not None and error.field in (*LINES, *TABLES) else error.field


def boxes_called_for(case: TypedCase, feedback: Feedback) -> list[str]:
    """Those that the form does not offer by itself, but that the result asks for or doubts."""
    choices = read_choices(case)
    named = (name for name, said in feedback.items() if name in FIELDS and said.keys() & {"wanted", "prompt"})
    return sorted(name for name in named if not FIELDS[name].offered(choices))


def _applies(name: str, result: Result) -> bool:
    return result.case is not None and name in FIELDS and FIELDS[name].applies(result.case)


def feedback_of(result: Result, case: TypedCase) -> Feedback:
    said: Feedback = defaultdict(dict)
    for error in result.errors:
        place, kind = said[place_of(error)], "prompt" if error.missing else "error"
        place[kind] = f"{place.get(kind, '')} {error.message}".strip()
    for check in reversed(result.checks):
        # The panel lists the rest, and leads to their fields. A long sentence under a narrow box is not calm.
        if check.field and check.field not in LINES and check.code in _OF_READING:
            said[check.field]["remark"] = check.message
        if check.code == "field_ignored" or (check.field and check.level != "note" and _applies(check.field, result)):
            said[check.field]["wanted"] = "true"  # a box, so that the check has something to lead to
    for given in result.inputs:
        if given.origin != "typed":
            said[given.name]["placeholder"] = given.text
    for table in result.main_tables:
        if (line := _TABLE_OF_LINE.get(table.name)) and line in case:
            for index, (_number, _part, _bore, origin, k, *_rest) in enumerate(table.rows):
                said[f"{line}-{index}"]["remark"] = f"K = {k} · {origin}"
                said[f"{line}-{index}-k"]["placeholder"] = k
    for name in TABLES:
        if (total := total_share(case.get(name))) is not None:
            said[f"{name}-total"]["remark"] = _("Total: %(total)s") % {"total": figure(total, 6)}
    return dict(said)
