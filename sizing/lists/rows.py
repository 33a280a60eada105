"""The rows of one section, and the case that each holds."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.text import quoted
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.composition_basis import bases_in, is_heading, require_a_known_heading
from sizing.engine.fields.kinds import Choice, Rows, Text, YesOrNo, key
from sizing.lists import vocabulary as terms
from sizing.lists.cells import Flawed, Row, Spanned, Unsure, letter, says_nothing
from sizing.lists.columns import Column
from sizing.lists.entries import CellFault, ListEntry, place
from sizing.lists.headings import bare_unit, claims, suits, unit_column_of
from sizing.lists.notes import Note
from sizing.lists.phrases import ASKED_IF_UNKNOWN, DISC, VALVE, cause_named, mentioned_in, types_in
from sizing.lists.possible_meanings import figure_in
from sizing.lists.questions import APPLY, UNUSED, CellError, Interview, Question, subject_of
from sizing.lists.sections import ListSection
from sizing.lists.shorthand import bare_value, is_ditto, marks_in, without_marks
from sizing.lists.uses import UNIT_OF, as_case, fields_set_by, is_numeric, kind_of, label, read_choice, value_of
from sizing.lists.values import Quantities
from sizing.lists.valve_sizes import valve_size

_SHEET_ERROR = re.compile(r"#(?:[A-Z/0]+[!?]|N/A|NV|#+)")
_UNDECIDED = re.compile(r"(?i)tb[acd]|hold|later|\?+|待定")
_SAME = 0.005  # Two columns agree if they differ by no more than the rounding of a conversion.
_TYPES = frozenset({"disc_type", "valve_type"})
_NAME_TYPES = frozenset({terms.DEVICE_TYPE, "method"})
_OF_ANY_FLUID = frozenset({"back_pressure", "relieving_pressure"})


@dataclass
class Read:
    """An entry, with the data that is needed to try other interpretations of its row."""

    row: Row
    entry: ListEntry
    values: dict[str, Any] = field(default_factory=dict)  # by use
    bare: set[str] = field(default_factory=set)  # the uses whose unit is their heading's
    blanks: list[tuple[Column, Any]] = field(default_factory=list)  # empty here, with the value of the row above
    is_short: bool = False
    headed_as: Mapping[str, str] = field(default_factory=dict)  # the uses whose heading names the disc or the valve

    def give(self, name: str, value: object) -> None:
        """Set a field that no cell gives directly, or clear it with None."""
        for values in (self.values, self.entry.case):
            values.pop(name, None)
            values |= {} if value is None else {name: value}

    def move(self, source: str, target: str) -> bool:
        """Read one field's cell as another field's. False if it is empty."""
        columns, value = dict(self.entry.columns), self.values.get(source)
        if source in columns and (value is not None or target not in columns):
            self.entry.columns = {target: columns.pop(source)} | {n: c for n, c in columns.items() if n != target}
        if value is not None:
            self.give(source, None)
            self.give(target, value)
        return value is not None


class RowReader:
    quantities: Quantities  # once the whole file has settled the decimal mark

    def __init__(self, section: ListSection, columns: list[Column], interview: Interview, sheet: str) -> None:
        self.section, self.columns, self.interview, self.sheet = section, columns, interview, sheet
        # The service comes first: a flow is read by it.
        self.used = sorted(
            (c for c in columns if c.use and not c.use.startswith(UNIT_OF)), key=lambda c: c.use != "service"
        )
        self.names = {name: column.name for column in self.used for name in fields_set_by(column.use)}
        self.names |= {column.use: column.name for column in reversed(self.used)}
        self.names = {name: text for name, text in self.names.items() if name in FIELDS or name == terms.EQUIPMENT}
        self.unit_columns = {column: _units_for(column, columns) for column in self.used}
        self.headed_as = {column.use: part for column in self.used if (part := _part_named(column))}
        self.causes = [
            c for c in columns if not (c.use or c.is_told) and "scenario" in {e.field for e in claims(c.parts)}
        ]
        # discalc's own export holds each value as it was entered, and must be read back unchanged.
        self.status = next((column for column in columns if column.heading == terms.EXPORTED_STATUS), None)
        self.mark = next((column for column in columns if column.heading == terms.EXPORT_MARK), None)
        self.header_width = max((len(row.cells) for row in section.header), default=0)
        self.usual_width = max(Counter(len(row.cells) for row in section.rows).most_common(1), default=(0,))[0]
        self.above: Read | None = None
        self.footnotes: frozenset[str] = frozenset()
        # Each note with its rows (None for all), and for each row the uses of the cells that refer to the note.
        self._notes: list[tuple[Note, dict[int, frozenset[str]] | None]] = []

    def place(self, row: Row) -> str:
        return place(self.sheet, row.number, across=self.section.across)

    def take_notes(self, notes: list[Note], rows: list[Row]) -> None:
        self.footnotes = frozenset(note.mark for note in notes if note.mark)
        commented = (note for row in self.section.header for note in self._comments(row))
        tags = [column.index for column in self.used if column.use == "tag"][:1]
        for note in (each for each in (*notes, *commented) if each.says_something):
            on_headings = frozenset(c.use for c in self.used if note.mark and note.mark in marks_in(c.heading))
            meant = {
                row.number: frozenset(c.use for c in self.used if note.mark in marks_in(row[c.index]))
                for row in rows
                if (note.mark and any(note.mark in marks_in(cell) for cell in row.cells))
                or any(len(row[at]) > 3 and row[at] in note.text for at in tags)
            }
            self._notes.append((replace(note, only_of=on_headings), None) if on_headings else (note, meant or None))

    def _comments(self, row: Row) -> Iterator[Note]:
        for index, text in row.comments:
            on = frozenset(column.use for column in self.used if column.index == index)
            yield Note(
                text,
                place(self.sheet, row.number, "" if self.section.across else letter(index), across=self.section.across),
                on,
            )

    def notes_on(self, row: Row) -> Iterator[tuple[Note, frozenset[str]]]:
        for note, rows in self._notes:
            if rows is None or row.number in rows:
                yield note, rows[row.number] if rows else frozenset()
        yield from ((note, frozenset()) for note in self._comments(row) if note.says_something)

    def question_on(self, note: Note) -> Question:
        message = _("A note could change the result. {place}: {text}.")
        text = message.format(place=note.place, text=quoted(" ".join(note.text.split()), 160))
        if note.figures or note.is_amid_rows:
            advice = _("If the note applies, write its content into the list's cells or headings.")
            return Question("note", note.subject, f"{text} {advice}", {UNUSED: _("Leave it out")})
        options = {APPLY: _("Read the numbers as the note says"), UNUSED: _("Leave it out")}
        return Question("note", note.subject, text, options)

    def question_on_blanks(self, column: Column) -> Question:
        message = _("Column {column} is empty in rows that have no tag. Does the value of the row above apply to them?")
        options = {"above": _("Yes, take it from above"), "empty": _("No, it is empty")}
        return Question("blank", column.key, message.format(column=column.name), options)

    def read(self, row: Row) -> Read:
        entry = ListEntry(self.sheet, row.number, columns=self.names, across=self.section.across)
        entry.exported_status = row[self.status.index] if self.status else ""
        entry.export_mark = str(row[self.mark.index]) if self.mark else ""
        self.interview.row = (self.sheet, row.number)
        read = Read(row if self.status else self._without_dittos(row), entry, headed_as=self.headed_as)
        self._check_width(read)
        self._take_all(read)
        for note, marked in self.notes_on(row):
            if self.interview.answer_to(self.question_on(note)) == APPLY:
                read.values = note.applied(read.values, read.bare, marked)
        self._continue_device(read)
        entry.case, failed = as_case(read.values)
        for column in (column for column in self.used if column.use in failed):
            message = _("{typed} cannot be used as “{field}”. Check this cell and the related cells in the same row.")
            typed = quoted(read.values[column.use])
            entry.faults.append(
                CellFault(
                    fields_set_by(column.use)[0], column.name, message.format(typed=typed, field=label(column.use))
                )
            )
        names = (*(str(read.row[column.index]) for column in self.causes), read.values.get("scenario", ""))
        entry.cause = next(filter(None, map(cause_named, names)), "")
        if terms.EQUIPMENT in self.names:
            entry.equipment = read.values.get(terms.EQUIPMENT, "")
        self.above = read
        return read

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
            self._take_all(read)
        return None if read.entry.faults else as_case(read.values)[0]

    def _check_width(self, read: Read) -> None:
        """In CSV, one separator too many or too few moves every later cell into the wrong column."""
        width = len(read.row.cells)
        if not self.section.grid.separator or self.section.across or width == self.header_width:
            return
        if any(read.row.cells[self.header_width :]) or width > max(self.header_width, self.usual_width):
            message = _(
                "This row has {cells} cells, but there are {headings} headings. Put quotation marks around any cell "
                "that contains “{mark}”."
            )
            text = message.format(mark=self.section.grid.separator, cells=width, headings=self.header_width)
            read.entry.faults.append(CellFault("", "", text))
        else:
            read.is_short = width < self.header_width == self.usual_width

    def _without_dittos(self, row: Row) -> Row:
        if self.above is None or not any(map(is_ditto, row.cells)):
            return row
        above = self.above.row
        unit_columns = {column.index for column in self.unit_columns.values() if column}
        # Among units, a lone quotation mark is the inch.
        cells = [
            above[at] if is_ditto(cell) and not (at in unit_columns and not above[at]) else cell
            for at, cell in enumerate(row.cells)
        ]
        return replace(row, cells=cells)

    def _take_all(self, read: Read) -> None:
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
        if not cell or (says_nothing(cell) and not self.status):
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
        if _SHEET_ERROR.fullmatch(cell) and not self.status:
            raise CellError(f"{quoted(cell)}: " + _("This cell shows a spreadsheet error. Correct its formula."))
        if isinstance(kind, Rows):
            value = _rows_from(cell)
        elif self.status and type(cell) is str and (not is_numeric(name) or not (unit or column.unit)):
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
        stripped = bare_value(cell, column.use, self.footnotes)
        with self.interview.reading_cell():
            value = self.quantities.typed(stripped.text, column, unit, gas=read.values.get("service") == "gas")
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

    def _continue_device(self, read: Read) -> None:
        """A row without a tag is a further scenario of the device above, unless its cells say otherwise.

        Merged cells look like that in CSV, and authors often leave repeated values out.
        """
        values, entry, above = read.values, read.entry, self.above
        if "tag" in values or "scenario" not in values or not above or any(f.field == "tag" for f in entry.faults):
            return
        shared = {
            use: value for use, value in above.values.items() if use != terms.EQUIPMENT and not is_per_scenario(use)
        }
        if "tag" not in shared or any(not same_value(n, v, values.get(n, v)) for n, v in shared.items()):
            return
        entry.faults += [
            fault
            for fault in above.entry.faults
            if fault.field in FIELDS and not FIELDS[fault.field].per_scenario and fault.field not in values
        ]
        read.values = shared | values
        message = _("The row has no tag, so it is read as a further scenario of {tag}, with that device's data.")
        entry.notes.append(message.format(tag=shared["tag"]))
        self._take_blanks(read, above)

    def _take_blanks(self, read: Read, above: Read) -> None:
        """Note the empty cells that may repeat the row above.

        The file does not show whether they were merged or left empty.
        """
        # A value carries down through several empty rows.
        standing = {column.use: value for column, value in above.blanks} | above.values
        is_same_fluid = all(
            read.values.get(name, standing.get(name)) == standing.get(name) for name in ("service", "fluid")
        )
        empty = [
            column
            for column in self.used
            if is_per_scenario(column.use) and column.use in standing.keys() - read.values.keys()
        ]
        for column in empty:
            if not read.row[column.index] and (is_same_fluid or column.use in _OF_ANY_FLUID):
                if self.interview.answer_to(self.question_on_blanks(column)) == "above":
                    read.values[column.use] = standing[column.use]
                else:
                    read.blanks.append((column, standing[column.use]))
        if names := [label(column.use) for column in empty if column.use not in read.values]:
            read.entry.notes.append(
                _("These values are empty here, and are not taken from the row above: {fields}.").format(
                    fields=", ".join(names)
                )
            )


def _bases_of(column: Column) -> list[str]:
    """A column that the user has matched to the composition may have any heading, except one with an unknown basis."""
    try:
        if is_heading(column.heading) or not column.is_told:
            require_a_known_heading(re.sub(r"(?i)liquid(?= comp)|mixture", "", column.heading))
    except UnreadableError as unknown:
        raise CellError(str(unknown)) from unknown
    return sorted(bases_in(column.heading))


def _part_named(column: Column) -> str:
    """ "Disc size" says that there is a disc, and "PSV set pressure" that there is a valve."""
    named = mentioned_in(column.heading) & {DISC, VALVE}
    if column.use == "set_pressure" and column.is_told and DISC not in named:
        return VALVE
    return next(iter(named)) if len(named) == 1 and column.use in {"tag", "size", "set_pressure"} else ""


def is_per_scenario(use: str) -> bool:
    return any(FIELDS[name].per_scenario for name in fields_set_by(use))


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


def same_value(field: str, one: object, other: object, *, tolerance: float = 1e-9) -> bool:
    """Whether two ways of writing a field's value mean the same."""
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
