"""The value that a cell gives to its row, by what its column is matched to."""

import json
import re
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.text import quoted
from sizing.engine.fields.composition_basis import bases_in, is_heading, require_a_known_heading
from sizing.engine.fields.devices import DeviceList
from sizing.engine.fields.kinds import Choice, Rows, Text, YesOrNo, key
from sizing.lists import vocabulary as terms
from sizing.lists.cells import Flawed, Row, Spanned, Unsure, says_nothing
from sizing.lists.columns import Column
from sizing.lists.entries import CellFault, ListEntry
from sizing.lists.headings import bare_unit, suits, unit_column_of
from sizing.lists.phrases import ASKED_IF_UNKNOWN, types_in
from sizing.lists.possible_meanings import figure_in
from sizing.lists.questions import CellError, Interview, Question, subject_of
from sizing.lists.row_values import Read
from sizing.lists.section_notes import SectionNotes
from sizing.lists.shorthand import bare_value, without_marks
from sizing.lists.uses import (
    UNIT_OF,
    as_case,
    fields_set_by,
    is_numeric,
    kind_of,
    label,
    read_choice,
    same_value,
    value_of,
)
from sizing.lists.values import Quantities
from sizing.lists.valve_sizes import valve_size

_SHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|NV|#+)")
_UNDECIDED = re.compile(r"(?i)tb[acd]|hold|later|\?+|待定")
_SAME = 0.005  # Two columns agree if they differ by no more than the rounding of a conversion.
_TYPES = frozenset({"disc_type", "valve_type"})
_NAME_TYPES = frozenset({terms.DEVICE_TYPE, "method"})


class CellReader:
    quantities: Quantities  # once the whole file has settled the decimal mark

    def __init__(self, columns: list[Column], notes: SectionNotes, interview: Interview, *, is_export: bool) -> None:
        self.columns, self.notes, self.interview, self.is_export = columns, notes, interview, is_export
        self.used, self.sheet = notes.used, notes.sheet
        self.unit_columns = {column: _units_for(column, columns) for column in self.used}

    def trying(self, row: Row, column: Column) -> Any:
        """The value that a cell would have if its column were so matched. Raises CellError."""
        read = Read(row, ListEntry(self.sheet, row.number))
        with self.interview.supposing():
            self._take(read, column, column.beside or _units_for(column, self.columns))
        if read.values and column.use not in read.values:
            raise CellError  # The cell holds other inputs, as "1 x 2" holds a valve's two sizes.
        return read.values.get(column.use)

    def trying_row(self, row: Row) -> dict[str, Any] | None:
        read = Read(row, ListEntry(self.sheet, row.number))
        with self.interview.supposing():
            self.take_all(read)
        return None if read.entry.faults else as_case(read.values)[0]

    def take_all(self, read: Read) -> None:
        for column in self.used:
            try:
                self._take(read, column, self.unit_columns[column])
            except CellError as error:
                read.entry.faults.append(
                    CellFault(next(iter(fields_set_by(column.use)), column.use), column.name, str(error))
                )
        # A disc's burst pressure is specified at its temperature.
        if (at := read.values.pop("@", None)) and value_of("disc_temperature", at) is not None:
            read.values.setdefault("disc_temperature", at)

    def _take(self, read: Read, column: Column, units: Column | None) -> None:
        cell, name, kind = read.row[column.index], column.use, kind_of(column.use)
        if not cell or (says_nothing(cell) and not self.is_export):
            return
        unit = read.row[units.index] if units else ""
        for each in (cell, unit):
            if isinstance(each, Flawed):
                raise CellError(f"{quoted(each)}: {each.cause}")
        if isinstance(cell, Unsure):
            is_label = isinstance(kind, Text) and name != "fluid" and cell.topic != "placeholder"
            if not (cell := cell.stored if is_label else self.quantities.settled(cell, column)):
                return
        if isinstance(unit, Unsure) and units:
            unit = self.quantities.settled(unit, units)
        value: Any = str(cell)
        if _SHEET_ERROR.fullmatch(cell) and not self.is_export:
            raise CellError(f"{quoted(cell)}: " + _("This cell shows a spreadsheet error. Correct its formula."))
        if isinstance(kind, Rows | DeviceList):
            value = _rows_from(cell)
        elif self.is_export and type(cell) is str and (not is_numeric(name) or not (unit or column.unit)):
            value = cell if isinstance(kind, Text) or not says_nothing(cell) else None
        elif name in {"size", "orifice"} and (parts := valve_size(cell, column.unit or unit)):
            for part, size in parts.items():
                _put(read.values, part, size)
            return
        elif is_numeric(name):
            unit = "" if isinstance(unit, Spanned) or says_nothing(unit) else unit
            value = None if cell == "无" else self._quantity(read, column, cell, unit)
        elif name == terms.RANGE:
            value = cell if re.search("[%A-Za-z]", cell) else f"{cell} {column.unit or unit}".strip()
        elif isinstance(kind, Text) and name != "fluid":
            value = " ".join(cell.split())
        else:
            stripped = without_marks(cell)
            self._tell(read, column, stripped.unused_parts)
            if (
                name in _TYPES
                and not read_choice(name, stripped.text)
                and read_choice(terms.DEVICE_TYPE, stripped.text)
            ):
                name = terms.DEVICE_TYPE  # "RD + PSV" under "Disc type"
            value = (
                " ".join(stripped.text.split())
                if isinstance(kind, Text | YesOrNo)
                else self._choice(column, name, stripped.text)
            )
            for use, phrase in types_in(stripped.text).items() if name in _NAME_TYPES else ():
                _put(read.values, use, read_choice(use, phrase) or self._choice(column, use, stripped.text))
        _put(read.values, name, value)
        if name == "composition":
            for basis in _bases_of(column):
                _put(read.values, "composition_basis", basis)

    def _choice(self, column: Column, use: str, text: str) -> str:
        """Words that are not understood are asked about, or left for the parser to refuse."""
        kind = kind_of(use)
        if (choice := read_choice(use, text)) or use not in ASKED_IF_UNKNOWN or not isinstance(kind, Choice):
            return choice or text
        if _UNDECIDED.fullmatch(text):
            raise CellError(_("{typed} is not a value. Enter the value, or clear the cell.").format(typed=quoted(text)))
        message = _("Column {column} says {typed}, which is not understood as “{field}”. What does it mean?")
        asked = message.format(column=column.name, typed=quoted(text), field=label(use))
        options = {name: _(each) for name, each in kind.options.items()}
        with self.interview.reading_cell():
            return self.interview.ask(Question("meaning", subject_of(f"{text.casefold()} {use}"), asked, options))

    def _quantity(self, read: Read, column: Column, cell: str, unit: str) -> str:
        stripped = bare_value(cell, column.use, self.notes.footnotes)
        with self.interview.reading_cell():
            value = self.quantities.as_input(stripped.text, column, unit, gas=read.values.get("service") == "gas")
        if not unit and (figure := figure_in(stripped.text)) and not figure[1]:
            read.bare.add(column.use)
        if stripped.at and column.use == "burst_pressure":
            read.values["@"] = stripped.at
        self._tell(read, column, stripped.unused_parts)
        return value

    def _tell(self, read: Read, column: Column, unused_parts: tuple[str, ...]) -> None:
        if unused_parts:
            message = _("In column {column}, these words were not used as part of the value: {parts}.")
            read.entry.notes.append(message.format(column=column.name, parts=", ".join(map(quoted, unused_parts))))


def _bases_of(column: Column) -> list[str]:
    """A column that the user has matched to the composition may have any heading, except one with an unknown basis."""
    try:
        if is_heading(column.heading) or not column.is_told:
            require_a_known_heading(re.sub(r"(?i)liquid(?= comp)|mixture", "", column.heading))
    except UnreadableError as unknown:
        raise CellError(str(unknown)) from unknown
    return sorted(bases_in(column.heading))


def _put(values: dict[str, Any], name: str, value: object) -> None:
    if value is not None and not same_value(name, values.setdefault(name, value), value, tolerance=_SAME):
        message = _("Two columns give different values for {field}: {typed} and {other}. Use only one of the columns.")
        raise CellError(message.format(typed=quoted(value), other=quoted(values[name]), field=label(name)))


def _units_for(column: Column, columns: list[Column]) -> Column | None:
    """The column of units that serves this one: its own, else a general one such as "Pressure unit"."""
    unit_columns = [other for other in columns if other.use.startswith(UNIT_OF)]
    if own := [other for other in unit_columns if other.use == UNIT_OF + column.use]:
        return min(own, key=lambda other: (other.index < column.index, abs(other.index - column.index)))
    for other in unit_columns:
        is_shared = key(unit_column_of(other.parts) or "") in terms.SHARED_UNITS
        if is_shared and not column.unit and any(suits(bare_unit(unit), column.use) for unit in other.samples):
            return other
    return None


def _rows_from(cell: str) -> Any:
    try:
        rows = json.loads(cell, parse_constant=str)
        json.dumps(rows, ensure_ascii=False, allow_nan=False).encode()
    except (ValueError, RecursionError):
        return str(cell)
    return str(cell) if "\\u0000" in cell else rows
