"""The case that a form holds. The page, a save and a download all take it from here, so that they agree."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django.http import QueryDict

from sizing.calculator import library
from sizing.calculator.address import EnteredCase, as_parameter, case_query, entered_case
from sizing.calculator.commands import commands_in
from sizing.calculator.edits import edited
from sizing.calculator.hidden_inputs import read_hidden_inputs, split_hidden_inputs
from sizing.calculator.pasting import with_text_as_rows
from sizing.calculator.row_edits import DrawnAs, with_rows_edited
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import read_choices

BLANK: EnteredCase = {"service": "gas"}


@dataclass(frozen=True)
class Entered:
    case: EnteredCase
    hidden_inputs: EnteredCase  # entered, but for another method, service or load
    drawn_as: DrawnAs
    is_as_drawn: bool  # the form's boxes show this case already

    def query(self, **state: object) -> str:
        beside = state | ({"_aside": as_parameter(self.hidden_inputs)} if self.hidden_inputs else {})
        return "&".join(filter(None, (case_query(self.case), urlencode(beside, errors="replace"))))


def entered_in(
    parameters: QueryDict, user: library.User, *, otherwise: Mapping[str, Any] | None = None, is_saved: bool = False
) -> Entered:
    """`otherwise` is used if the parameters hold no case."""
    sent, commands = entered_case(parameters), commands_in(parameters)
    held = {name: typed for name, typed in read_hidden_inputs(parameters).items() if name not in sent}
    typed = with_text_as_rows(held | (sent or dict(otherwise or {})))
    typed, drawn_as = with_rows_edited(typed, commands, parameters)
    typed = library.with_picks(edited(typed, commands, parameters), parameters, user)
    case, hidden_inputs = split_hidden_inputs(typed, parameters, held)
    if "_shape" in parameters:
        case = _with_preset_service(case, is_saved=is_saved)
    has_moved = any(numbers != list(range(len(numbers))) for numbers in drawn_as.values())
    is_as_drawn = (case, hidden_inputs) == (sent, held) and not (
        commands or has_moved or library.is_picking(parameters)
    )
    return Entered(case, hidden_inputs, drawn_as, is_as_drawn)


def _with_preset_service(case: EnteredCase, *, is_saved: bool) -> EnteredCase:
    """The form starts on gas. The user did not enter that, so it must not be reported as an unused input."""
    if FIELDS["service"].offered(read_choices(case)):
        return case if "service" in case else BLANK | case
    return case if is_saved else {name: value for name, value in case.items() if (name, value) not in BLANK.items()}
