"""The case that a form holds. The page, a save and a download all take it from here, so that they agree."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.http import QueryDict

from sizing.calculator import library
from sizing.calculator.address import EnteredCase, Row, as_parameter, case_query, entered_case
from sizing.calculator.commands import commands_in
from sizing.calculator.device_edits import with_devices_edited
from sizing.calculator.edits import edited
from sizing.calculator.hidden_inputs import read_hidden_inputs, split_hidden_inputs
from sizing.calculator.open_device import OPEN_DEVICE, folded, index_in, unfolded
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
    device: int | None = None  # in a list of devices, the one that is open

    @cached_property
    def shown(self) -> EnteredCase:
        """The case as the form's boxes hold it."""
        return unfolded(self.case, self.device)

    @property
    def own(self) -> Row:
        """What the open device has besides the fields of a device."""
        return {} if self.device is None else dict(self.shown["devices"][self.device])

    def with_hidden_inputs(self) -> EnteredCase:
        if "devices" not in self.hidden_inputs:
            return self.case | self.hidden_inputs
        rows = [row | more for row, more in zip(self.case["devices"], self.hidden_inputs["devices"], strict=True)]
        return self.case | self.hidden_inputs | {"devices": rows}

    def query(self, **state: object) -> str:
        beside = state | ({"_aside": as_parameter(self.hidden_inputs)} if self.hidden_inputs else {})
        beside |= {OPEN_DEVICE: self.device} if self.device else {}
        return "&".join(filter(None, (case_query(self.case), urlencode(beside, errors="replace"))))


def entered_in(
    parameters: QueryDict, user: library.User, *, otherwise: Mapping[str, Any] | None = None, is_saved: bool = False
) -> Entered:
    """`otherwise` is used if the parameters hold no case."""
    sent, commands = entered_case(parameters), commands_in(parameters)
    start = sent or dict(otherwise or {})
    index = index_in(start, parameters)
    held = unfolded(read_hidden_inputs(parameters, 0 if index is None else len(start["devices"])), index)
    hidden_rows, shown = held.pop("devices", []), unfolded(start, index)
    held = {name: typed for name, typed in held.items() if not (sent and name in shown)}
    typed, drawn_as = with_rows_edited(with_text_as_rows(held | shown), commands, parameters)
    typed = library.with_picks(edited(typed, commands, parameters), parameters, user)
    case, hidden = split_hidden_inputs(typed, parameters, held, index)
    if "_shape" in parameters:
        case = _with_preset_service(case, is_saved=is_saved or index is not None)
    has_moved = any(numbers != list(range(len(numbers))) for numbers in drawn_as.values())
    is_as_drawn = (case, hidden) == (sent and shown, held) and not (
        commands or has_moved or library.is_picking(parameters)
    )
    on_devices = [each for each in commands if each.name == "devices"]
    if index is not None:
        case, hidden = folded(case, index), folded(hidden | {"devices": hidden_rows}, index)
    if index is not None or on_devices:
        case, hidden, index = with_devices_edited(case, hidden, index, on_devices, is_saved=is_saved)
    return Entered(case, hidden, drawn_as, is_as_drawn, index)


def _with_preset_service(case: EnteredCase, *, is_saved: bool) -> EnteredCase:
    """The form starts on gas. The user did not enter that, so it must not be reported as an unused input."""
    if FIELDS["service"].offered(read_choices(case)):
        return case if "service" in case else BLANK | case
    return case if is_saved else {name: value for name, value in case.items() if (name, value) not in BLANK.items()}
