"""The rows of one section: which are devices, and the case that each holds."""

import json
import re
from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.case import FIELDS
from sizing.engine.fields.kinds import Flag, Rows, Text, key
from sizing.engine.fields.mixture import COMPOSITION
from sizing.engine.text import quoted
from sizing.lists import vocabulary as terms
from sizing.lists.cells import Flawed, Row, Spanned, says_nothing, starts_with_number
from sizing.lists.columns import UNIT_OF, Column, is_numeric, label, read_choice
from sizing.lists.entries import Entry, Fault
from sizing.lists.headings import bare_unit, suits, unit_column_of
from sizing.lists.questions import UNUSED, CellError, Interview, Question
from sizing.lists.sections import Section
from sizing.lists.values import Quantities

_NOTE = re.compile(
    r"(?i)#|\(?\d{1,2}[.)] |\*|(?:notes?|remarks?|legend|prepared|checked|approved|printed"
    r"|generated|exported|issued|rev(?:ision)?|page|sheet|date|end of|unit|area|section|plant)\b"
    r"|注|备注|说明|编制|校核|审核"
)
_TOTAL = re.compile(r"(?i)(?:(?:grand |sub-?)?totals?|sum):?$|合计|总计|小计")
_TAG_LIKE = re.compile(r"(?=.*\d)\S{1,30}(?: \S{1,10}){0,2}")
_DITTO = frozenset({'"', "''", "〃", "”", "„", "ditto", "do.", "as above", "same as above", "同上"})
_SHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|NV|#+)")
_SAME = 0.005  # Two columns agree if they differ by no more than the rounding of a conversion.


class RowReader:
    def __init__(self, section: Section, columns: list[Column], interview: Interview, sheet: str) -> None:
        self.section, self.interview, self.sheet = section, interview, sheet
        # The service comes first: a flow is read by it.
        self.used = sorted(
            (c for c in columns if c.use and not c.use.startswith(UNIT_OF)), key=lambda c: c.use != "service"
        )
        self.doubted = [column for column in columns if column.doubt]
        self.names = {column.use: column.name for column in reversed(self.used)}
        self.unit_columns = {column: _units_for(column, columns) for column in self.used}
        # Our own export holds each value as it was typed, and must come back the same.
        self.status = next((column for column in columns if column.heading == terms.EXPORTED_STATUS), None)
        self.header_width = max(len(row.cells) for row in section.header)
        self.usual_width = max(Counter(len(row.cells) for row in section.rows).most_common(1), default=(0,))[0]
        self.above: tuple[Row, Entry] | None = None

    def is_device(self, row: Row, *, follows_one: bool) -> bool:
        """Titles, notes, totals and signatures are not."""
        cells = {column.use: row[column.index] for column in self.used if not isinstance(row[column.index], Spanned)}
        cells = {use: cell for use, cell in cells.items() if not says_nothing(cell)}
        if self.status and row[self.status.index] in {"pass", "fail", "invalid"}:
            return True
        if "service" in cells and read_choice("service", cells["service"]) and len(row.texts) > 1:
            return True
        figures = sum(is_numeric(use) and starts_with_number(cell) for use, cell in cells.items())
        if _TAG_LIKE.fullmatch(tag := cells.get("tag", "")) and tag != row.texts[0]:
            return True  # whatever stands before it, such as "Unit 12"
        if row.texts and (_TOTAL.match(row.texts[0]) or (_NOTE.match(row.texts[0]) and figures < 3)):
            return False
        if figures and len(row.texts) > 1:
            return True
        if "scenario" in cells and ("tag" in cells or follows_one) and not tag.endswith(":"):
            return len(row.texts) > 1 or len(cells["scenario"]) < 40
        return bool(_TAG_LIKE.fullmatch(tag)) or len(cells) > 2

    def read(self, row: Row, quantities: Quantities) -> Entry:
        entry = Entry(self.sheet, row.number, columns=self.names)
        entry.exported_status = row[self.status.index] if self.status else ""
        self.interview.row = (self.sheet, row.number)
        self._check_width(row, entry)
        row = row if self.status else self._without_dittos(row)
        for column in self.used:
            try:
                self._take(row, column, entry, quantities)
            except CellError as error:
                entry.faults.append(Fault(column.use, column.name, str(error)))
        for column in self.doubted:
            if not says_nothing(row[column.index]):
                self._ask_about(column, entry)
        if terms.EQUIPMENT in self.names:
            entry.equipment = entry.case.pop(terms.EQUIPMENT, "")
        self._continue_device(entry)
        self.above = row, entry
        return entry

    def _check_width(self, row: Row, entry: Entry) -> None:
        """In CSV, one separator too many or too few moves every later cell into the wrong column."""
        width = len(row.cells)
        if not self.section.grid.separator or width == self.header_width:
            return
        counts = {"cells": width, "headings": self.header_width}
        if any(row.cells[self.header_width :]) or width > max(self.header_width, self.usual_width):
            message = _(
                "It has {cells} cells under {headings} headings. Put quotes around a cell that holds a “{mark}”."
            )
            entry.faults.append(Fault("", "", message.format(mark=self.section.grid.separator, **counts)))
        elif width < self.header_width == self.usual_width and any(column.index >= width for column in self.used):
            message = _("The row has only {cells} cells under {headings} headings. Check that none is left out.")
            entry.warnings.append(message.format(**counts))

    def _without_dittos(self, row: Row) -> Row:
        if self.above is None or not any(cell.lower() in _DITTO for cell in row.cells):
            return row
        above = self.above[0]
        unit_columns = {column.index for column in self.unit_columns.values() if column}
        return Row(
            row.number,
            [
                # Among units, a lone quotation mark is the inch.
                above[at] if cell.lower() in _DITTO and not (at in unit_columns and not above[at]) else cell
                for at, cell in enumerate(row.cells)
            ],
        )

    def _take(self, row: Row, column: Column, entry: Entry, quantities: Quantities) -> None:
        cell, name = row[column.index], column.use
        kind = FIELDS[name].kind if name in FIELDS else Text()
        if not cell or (says_nothing(cell) and not self.status):
            return
        unit = row[units.index] if (units := self.unit_columns[column]) else ""
        for each in (cell, unit):
            if isinstance(each, Flawed):
                raise CellError(f"{quoted(each)}: {each.cause}")
        value: Any = str(cell)
        if _SHEET_ERROR.fullmatch(cell) and not self.status:
            raise CellError(f"{quoted(cell)}: " + _("This cell holds a spreadsheet error. Mend its formula."))
        if isinstance(kind, Rows):
            value = _rows_from(cell)
        elif self.status and type(cell) is str and (not is_numeric(name) or not (unit or column.unit)):
            value = cell if isinstance(kind, Text) or not says_nothing(cell) else None
        elif is_numeric(name):
            if cell == "无":
                return
            unit = "" if isinstance(unit, Spanned) or says_nothing(unit) else unit
            with self.interview.reading_cell():
                value = quantities.typed(cell, column, unit, gas=entry.case.get("service") == "gas")
        elif isinstance(kind, Text | Flag):
            value = " ".join(cell.split())
        else:
            value = read_choice(name, cell) or value
        _put(entry, name, value)
        if name == "composition":
            for basis in sorted(COMPOSITION.bases_in(column.heading)):
                _put(entry, "composition_basis", basis)

    def _ask_about(self, column: Column, entry: Entry) -> None:
        message = _("Column {column} is not known, but looks like “{field}”. Is it?")
        options = {column.doubt: _("Yes, use it"), UNUSED: _("No, leave it unused")}
        text = message.format(column=column.name, field=label(column.doubt))
        self.interview.ask(Question("column", column.key, text, options))  # Once answered, a column is in no doubt.
        entry.faults.append(Fault(column.doubt.removeprefix(UNIT_OF), column.name, text))

    def _continue_device(self, entry: Entry) -> None:
        """A row without a tag is a further scenario of the device above, unless it says otherwise.

        That is how merged cells come out in CSV, and how people spare themselves typing.
        """
        if (
            "tag" in entry.case
            or "scenario" not in entry.case
            or not self.above
            or any(f.field == "tag" for f in entry.faults)
        ):
            return
        above = self.above[1]
        shared = {name: value for name, value in above.case.items() if not FIELDS[name].per_scenario}
        if "tag" not in shared or any(not same_value(n, v, entry.case.get(n, v)) for n, v in shared.items()):
            return
        entry.faults += [
            fault
            for fault in above.faults
            if fault.field in FIELDS and not FIELDS[fault.field].per_scenario and fault.field not in entry.case
        ]
        entry.case = shared | entry.case
        message = _("The row has no tag, so it is read as a further scenario of {tag}, with that device's data.")
        entry.warnings.append(message.format(tag=shared["tag"]))
        if empty := [label(name) for name in above.case if name not in entry.case]:
            message = _("Empty here, and not taken from the row above: {fields}.")
            entry.warnings.append(message.format(fields=", ".join(empty)))


def _put(entry: Entry, name: str, value: object) -> None:
    if value is not None and not same_value(name, entry.case.setdefault(name, value), value, tolerance=_SAME):
        message = _("{typed} disagrees with {other} in another column for {field}. Use one column only.")
        raise CellError(message.format(typed=quoted(value), other=quoted(entry.case[name]), field=label(name)))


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


def same_value(field: str, one: object, other: object, *, tolerance: float = 1e-9) -> bool:
    """Whether two ways of typing a field's value mean the same."""
    if one == other:
        return True
    if field not in FIELDS or isinstance(FIELDS[field].kind, Rows):
        return False
    first, second = map(FIELDS[field].kind.read_or_none, (one, other))
    if first is None or second is None:
        return False
    if getattr(first, "dimension", None) is not getattr(second, "dimension", None):
        return False
    first, second = (getattr(each, "value", each) for each in (first, second))
    if isinstance(first, float) and isinstance(second, float):
        return abs(first - second) <= tolerance * max(abs(first), abs(second))
    return bool(first == second)
