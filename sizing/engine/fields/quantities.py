"""A table of quantities, as it is pasted from a spreadsheet or a report."""

import csv
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import tidy
from sizing.engine.common.spelling import spelling
from sizing.engine.common.text import _, listed, quoted
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.kinds import Measure, Pressure, Rows, key

_NUMBER = re.compile(r"[+-]?[.,]?[0-9][0-9.,]*(?:[eE][+-]?[0-9]+)?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_BRACKETED = re.compile(r"[(\[]((?:[^()\[\]]|\([ag]\))*)[)\]]")
_RULE = re.compile(r"[\s|:;,=_+`-]*")  # a line that is empty, or only underlines
_SCALED = re.compile(
    r"(?i)\b(?:log(?:10)?|ln|lg)\b|(?:\bx|[×*]) ?[0-9]|\b[0-9]+ ?/ ?T\b|10 ?\^|\b1e[-+]?[0-9]|\b10{2,}\b"
)
_OTHER_UNITS = frozenset({"s", "min", "h"})
_LONGEST_LINE = 300
_TITLE_LINES = 12

Column = tuple[str, str]  # its field, or "" if it is none of ours; and its unit


@dataclass(frozen=True)
class QuantityRows(Rows):
    """Rows whose fields are all measures, each of another dimension."""

    headings: Mapping[str, str] = field(default_factory=dict)  # field: the pattern of its heading's `key`

    @property
    def longest(self) -> int:
        return self.limit * _LONGEST_LINE

    def rows_of(self, text: str) -> list[dict[str, str]]:
        """Columns are told by their units, else by their headings, else by their order. A cell that makes no sense
        stays in its row for the parser to point at; only a table whose columns cannot be told apart is refused."""
        columns, table = self._table(text)
        mark, read = _decimal_mark(table), [column for _heading, column in columns]
        return [row for cells in table for row in self._rows([_plain(each, mark) for each in cells], read)]

    def left_out_of(self, text: str) -> str:
        """A column of times is so usual that it needs no word."""
        unread = [
            quoted(heading)
            for heading, (name, unit) in self._table(text)[0]
            if heading.strip() and not name and spelling(unit) not in _OTHER_UNITS and key(heading) != "time"
        ]
        message = _("These columns were not read, because their names and units are not known: {columns}.")
        return message.format(columns=listed(unread)) if unread else ""

    def _table(self, text: str) -> tuple[list[tuple[str, Column]], list[list[str]]]:
        """Each column with its heading, and the cells of the rows."""
        if len(text) > self.longest:
            raise UnreadableError(_("Shorten this to {limit} characters.").format(limit=self.longest))
        lines = self._with_tabs([line for line in text.splitlines() if not _RULE.fullmatch(line)])
        table = [_cells(line) for line in lines]
        first = next((index for index, cells in enumerate(table) if _is_data(lines[index], cells)), None)
        if first is None:
            raise UnreadableError(_("No row of numbers was found. Paste one row on each line, with the units."))
        count = len(table[first])
        if first > 1 and self._is_a_spoilt_row(table[first - 1], lines[first - 2], count):
            first -= 1
        return self._columns(lines[:first], count), table[first:]

    def _with_tabs(self, lines: list[str]) -> list[str]:
        """Under a heading whose columns they divide too, commas are no decimal marks."""
        if any(_delimited(line) or len(line) > _LONGEST_LINE for line in lines):
            return lines
        table = [next(csv.reader([line], skipinitialspace=True)) for line in lines]
        for index, heading in enumerate(table[: min(_TITLE_LINES, len(table) - 1)]):
            if _NUMBER.match(lines[index]):
                break
            is_even = all(len(cells) == len(heading) for cells in table[index:])
            has_two_in_a_cell = heading[2:] and any(re.search(r"[0-9]\s+[0-9]", each) for each in lines[index + 1 :])
            if is_even and not has_two_in_a_cell and sum(bool(self._column(tidy(each))[0]) for each in heading) > 1:
                filled = [column for column in zip(*table[index:], strict=True) if any(column[1:])]
                return [*lines[:index], *map("\t".join, zip(*filled, strict=True))]
        return lines

    def _is_a_spoilt_row(self, cells: list[str], above: str, count: int) -> bool:
        """It stands under the heading and has a number, so it must not be dropped as a part of that heading."""
        headings = self._headings(above[:_LONGEST_LINE], count)
        is_headed = len(headings) == count and any(self._column(each)[1] for each in headings)
        return is_headed and any(map(_NUMBER.fullmatch, cells))

    def _rows(self, cells: list[str], columns: list[Column]) -> Iterator[dict[str, str]]:
        names = list(fields_of(self.row))
        own = [self._field_in(_NUMBER.sub("", cell, count=1)) for cell in cells]
        if not columns and all(own):
            yield from _until_repeated(own, cells)
            return
        if not columns:
            free = iter(name for name in names if name not in own)
            columns = [(name or next(free, names[-1]), "") for name in own]
        elif len(cells) > len(columns) or (len(cells) < len(columns) and not all(name for name, _unit in columns)):
            yield {names[0]: " ".join(cells)}  # its cells may have slipped into other columns
            return
        row: dict[str, str] = {}
        for (name, unit), cell in zip(columns, cells, strict=False):
            if name and cell:
                typed = f"{cell} {unit}" if _NUMBER.fullmatch(cell.replace(" ", "")) else cell
                row[name] = f"{row.get(name, '')} {typed}".strip()
        yield row

    def _columns(self, heading: list[str], count: int) -> list[tuple[str, Column]]:
        """Names and units may stand on two lines, under a title."""
        lines = [cells for line in heading[-2:] if len(cells := self._headings(line[:_LONGEST_LINE], count)) == count]
        if heading and not lines:
            message = _("The heading {typed} does not match the columns. Separate them by tabs or semicolons.")
            if any(self._column(word) != ("", "") for word in tidy(heading[-1][:_LONGEST_LINE]).split()):
                raise UnreadableError(message.format(typed=quoted(heading[-1].strip())))
        headings = [" ".join(cells) for cells in zip(*lines, strict=True)]
        columns = [self._column(each) for each in headings]
        for name, declared in fields_of(self.row).items():
            if [each for each, _unit in columns].count(name) > 1:
                message = _("Two columns could be the {label}. Paste only one of them.")
                raise UnreadableError(message.format(label=_(declared.label).lower()))
        return list(zip(headings, columns, strict=True)) if any(name for name, _unit in columns) else []

    def _headings(self, line: str, count: int) -> list[str]:
        if cells := _delimited(line):
            return cells
        text = tidy(line)
        ways = (line.split(","), re.split(r"\s{2,}", line.strip()), re.findall(r".*?[)\]]+", text), text.split())
        if cells := next((way for way in ways if len(way) == count), []):
            return [tidy(cell) for cell in cells]
        cells = [""]
        for word in text.split():  # each heading ends with its unit
            cells[-1] += f" {word}"
            if self._is_unit(word):
                cells.append("")
        return cells[:-1]

    def _column(self, heading: str) -> Column:
        ends = [heading[cut.end() :] for cut in re.finditer(r"^|[\s/,_]+|(?=[(\[])", heading)]
        bracketed = _BRACKETED.findall(heading)[-1:]
        unit = next((each.strip() for each in (*ends, *bracketed) if self._is_unit(each)), "")
        unit = unit[1:-1] if _BRACKETED.fullmatch(unit) else unit
        named = (name for name, words in self.headings.items() if re.fullmatch(words, key(_BRACKETED.sub("", heading))))
        name = self._field_in(unit) if unit else next(named, "")
        if name and _SCALED.search(heading.replace(unit, " ") if len(unit) > 1 else heading):
            message = _(
                "The heading {typed} has a factor or a function in it. Paste the plain values, with their unit."
            )
            raise UnreadableError(message.format(typed=quoted(heading)))
        return name, unit or "".join(bracketed)

    def _is_unit(self, text: str) -> bool:
        return bool(self._field_in(text) or spelling(text) in _OTHER_UNITS)

    def _field_in(self, unit: str) -> str:
        for name, declared in fields_of(self.row).items():
            kind = declared.kind
            if isinstance(kind, Measure) and kind.find_unit(unit):
                return name
            if isinstance(kind, Pressure) and units.PRESSURE_DIFFERENCE.find(unit):
                return name  # the parser asks whether it is gauge or absolute
        return ""


def _delimited(line: str) -> list[str]:
    mark = next((mark for mark in "\t;|" if mark in line), None)
    return [tidy(cell).strip('"') for cell in line.rstrip("\t;| ").lstrip("| ").split(mark)] if mark else []


def _cells(line: str) -> list[str]:
    parts = _delimited(line)
    if parts and not all(len(re.findall(r"[0-9] ?[^\W\d_eE]|[0-9] ?°", part)) > 1 for part in parts):
        return parts
    # Else the marks divide whole rows that were written on one line.
    return [cell for part in parts or [tidy(line)] for cell in _spaced(part)]


def _spaced(text: str) -> list[str]:
    """
    >>> _spaced("4,5 bara 482,5 K"), _spaced("4.5,482.5,0.49"), _spaced('"4,5","482,5"')
    (['4,5 bara', '482,5 K'], ['4.5', '482.5', '0.49'], ['4,5', '482,5'])
    """
    if '"' in text:
        return next(csv.reader([text], skipinitialspace=True))
    if " " not in text:
        return text.split(",") if text.count(",") > 1 else [text]
    return [cell.strip(", ") for cell in re.split(r"(?: |(?<=[^\d\s]),)(?=[+-]?\.?[0-9])", text)]


def _is_data(line: str, cells: list[str]) -> bool:
    if not _delimited(line) and cells and not _NUMBER.match(cells[0]):
        return False  # a title, though it may hold a date
    return sum(bool(_NUMBER.match(cell)) for cell in cells) >= min(2, len(cells)) > 0


def _until_repeated(names: list[str], cells: list[str]) -> Iterator[dict[str, str]]:
    row: dict[str, str] = {}
    for name, cell in zip(names, cells, strict=True):
        if name in row:
            yield row
            row = {}
        row[name] = cell
    yield row


def _decimal_mark(table: list[list[str]]) -> str:
    """The one that the table's unmistakable numbers use, if they agree."""
    numbers = [number[0] for cells in table for cell in cells if (number := _NUMBER.match(cell))]
    marks = {
        max(".,", key=each.rfind) for each in numbers if {".", ","} & set(each) and not _EITHER_WAY.fullmatch(each)
    }
    return marks.pop() if len(marks) == 1 else ""


def _plain(cell: str, mark: str) -> str:
    """A number that could be read in two ways, in the one that its table has settled.

    >>> _plain("1,013 bara", ","), _plain("1,013", "."), _plain("1,013", "")
    ('1,0130 bara', '1013', '1,013')
    """
    if not (mark and (number := _NUMBER.match(cell)) and _EITHER_WAY.fullmatch(number[0])):
        return cell
    return (f"{number[0]}0" if mark in number[0] else re.sub("[.,]", "", number[0])) + cell[number.end() :]
