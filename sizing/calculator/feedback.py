"""The messages and placeholders that a result gives to each field of the form."""

from collections import defaultdict
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from sizing.calculator.address import CONFIRMED, EDITED_LISTS, LINES, TABLES, UNIT_SUFFIX, EnteredCase
from sizing.calculator.brief import in_brief
from sizing.calculator.entering import Entered
from sizing.calculator.open_device import OWN
from sizing.calculator.placeholders import in_its_units
from sizing.calculator.row_edits import total_fraction
from sizing.engine import Result
from sizing.engine.common.errors import Error
from sizing.engine.common.text import figure, named
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.engine.fluid.names import shown_name
from sizing.engine.inputs.parse import labelled, read_choices

# By field name, or "piping-3" for a row: error, prompt, remark, question, and placeholder with its `in_unit`.
Feedback = dict[str, dict[str, Any]]
_TABLE_OF_LINE = {"line": "piping", "outlet_line": "outlet_piping"}
_OF_READING = frozenset(
    {"number_ambiguous", "gauge_assumed", "field_unused", "field_ignored", "property_differs", "fluid_read_as"}
)


def place_of(error: Error, entered: Entered) -> str:
    """Where the form shows it while its device is open."""
    if error.device is not None and entered.device is not None and error.field not in DEVICE_FIELDS:
        return f"{OWN}-{error.field}"
    return f"{error.field}-{error.row}" if error.row is not None and error.field in EDITED_LISTS else error.field


def tag_of(error: Error, entered: Entered) -> str:
    is_listed = error.device is not None and entered.device is not None
    return str(entered.case["devices"][error.device].get("tag", "")) if is_listed else ""


def untagged(error: Error, entered: Entered) -> str:
    """Its place in the form tells which device is meant."""
    return error.message.removeprefix(named(tag, "")) if (tag := tag_of(error, entered)) else error.message


def boxes_called_for(case: EnteredCase, feedback: Feedback) -> list[str]:
    """Fields that the form would not offer, but that the result asks for or warns about."""
    choices = read_choices(case)
    wanted = [name for name, said in feedback.items() if name in FIELDS and ("wanted" in said or "prompt" in said)]
    return sorted(name for name in wanted if not FIELDS[name].offered(choices) and name != "devices")


def questions_in(feedback: Feedback) -> list[str]:
    """The fields at which the form asks which of two inputs is meant."""
    return sorted(f"{name}?" for name, said in feedback.items() if "question" in said)


def _applies(name: str, result: Result) -> bool:
    return result.case is not None and name in FIELDS and FIELDS[name].applies(result.case)


def feedback_of(result: Result, entered: Entered, parameters: QueryDict) -> Feedback:
    said: Feedback = defaultdict(dict)
    case, own, index = entered.shown, entered.own, entered.device
    device = result if index is None else result.by_device.get(str(own.get("tag", "")).strip(), result)
    for error in result.errors:
        is_in_view = index is None or error.device in (None, index)
        place = said[place_of(error, entered) if is_in_view else f"devices-{error.device}"]
        message, kind = untagged(error, entered), "prompt" if error.missing else "error"
        message = message if is_in_view else labelled(FIELDS.get(error.field), message)
        place[kind] = f"{place.get(kind, '')} {message}".strip()
    for at, row in enumerate(() if index is None else entered.case["devices"]):
        said[f"devices-{at}"]["remark"] = in_brief(row)
    for check in reversed(result.checks):
        if index is not None and check.device not in ("", None, own.get("tag")) and check.field in DEVICE_FIELDS:
            continue
        box = f"{OWN}-{check.field}" if check.field in own and check.device == own.get("tag") else check.field
        # The result panel lists the other checks, with links to their fields. They are too long to fit under a box.
        if check.field and check.field not in LINES and check.code in _OF_READING:
            said[box]["remark"] = check.message
        if check.code == "field_ignored" or (check.field and check.level != "note" and _applies(check.field, device)):
            said[check.field]["wanted"] = "true"  # Show the box, so that the check can link to it.
        if check.code == "fluid_differs_from_composition":
            said["fluid"]["question"] = "true"
    of_the_device = (each for each in device.stand_ins if each.name in DEVICE_FIELDS) if device is not result else ()
    if result.case:
        units = {name: sent[-1] for name, sent in parameters.lists() if sent}
        for given in (*result.stand_ins, *of_the_device):
            said[given.name]["placeholder"] = shown_name(given.text) if given.name == "fluid" else given.text
            said[given.name]["in_unit"] = in_its_units(given, result.case, units.get(given.name + UNIT_SUFFIX, ""))
    for index, each in enumerate((result.case and result.case.confirmed) or ()):
        settled = [check.message for check in result.checks if check.confirmation and check.code == each.check]
        unused = _("This note confirms a check that this scenario does not have, so the note is not used.")
        if any(check.to_confirm and check.code == each.check for check in result.checks):
            unused = _("This has changed since it was confirmed.")
        said[f"{CONFIRMED}-{index}"]["remark"] = " ".join(settled) or ("" if result.errors else unused)
    for table in device.main_tables:
        if (line := _TABLE_OF_LINE.get(table.name)) and line in case:
            for index, (_number, _part, _bore, origin, k, *_rest) in enumerate(table.rows):
                said[f"{line}-{index}"]["remark"] = f"K = {k} · {origin}"
                said[f"{line}-{index}-k"]["placeholder"] = k
    for name in TABLES:
        if name in case and (total := total_fraction(case[name])) is not None:
            said[f"{name}-total"]["remark"] = _("Total: %(total)s") % {"total": figure(total, 6)}
    return dict(said)
