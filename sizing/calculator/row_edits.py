"""What the form's commands do to its lists: a line of parts, a table, or the confirmations."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from django.http import QueryDict

from sizing.calculator.address import (
    CONFIRMED,
    EDITED_LISTS,
    LINES,
    ROWS,
    TABLES,
    UNIT_SUFFIX,
    EnteredCase,
    Row,
    numbered_rows,
)
from sizing.calculator.commands import FIGURES_BOX, Command
from sizing.calculator.pasting import basis_of, column_of, rows_or_text
from sizing.calculator.shape import has_another_type
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.line import Part
from sizing.engine.inputs.rewrite import is_list_of_rows, plain_number

DrawnAs = dict[str, list[int]]  # for each row of a list, the number that it had in the form
FRACTION = "fraction"  # the column of a table that adds up to a whole
NEW_ROW = 10_000  # Numbers from here on belong to rows that were added after the form was drawn.


def with_rows_edited(
    case: EnteredCase, commands: Sequence[Command], parameters: QueryDict
) -> tuple[EnteredCase, DrawnAs]:
    case, drawn_as, drawn = dict(case), {}, numbered_rows(parameters)
    concerned = {*drawn, *(each.name for each in commands)}
    for name in EDITED_LISTS:
        if name not in concerned:
            continue
        own, value = [each for each in commands if each.name == name], case.get(name, [])
        editor = _ListEditor(name, drawn.get(name) or (dict(enumerate(value)) if is_list_of_rows(value) else {}))
        editor.unread = None if is_list_of_rows(value) else value
        if name in LINES:
            editor.drop_what_new_types_lack(parameters)
        editor.run(own, parameters)
        rows = {number: row for number, row in editor.rows.items() if row}
        case[name], drawn_as[name] = editor.unread or list(rows.values()), list(rows)
        if editor.basis is not None:
            case["composition_basis"] = editor.basis
    return {name: value for name, value in case.items() if value not in ([], "")}, drawn_as


def total_fraction(rows: object) -> float | None:
    """None unless every row has a fraction that can be read."""
    try:
        fractions = [read_numeral(str(row[FRACTION])).value for row in rows] if is_list_of_rows(rows) else []  # type: ignore[attr-defined]
    except (KeyError, UnreadableError):
        return None
    return math.fsum(fractions) if fractions and min(fractions) >= 0 else None


class _ListEditor:
    def __init__(self, name: str, drawn: Mapping[int, Row]) -> None:
        self.name, self.drawn = name, drawn
        numbers = range(max(drawn, default=-1) + 1) if name in TABLES else drawn  # An empty row is pasted into too.
        self.rows = {number: dict(drawn.get(number, {})) for number in numbers}
        self.unread: Any = None  # text that cannot be read as rows; it is shown with its error
        self.basis: str | None = None  # of a composition, where a command has changed it
        self._new_numbers = count(NEW_ROW)

    def drop_what_new_types_lack(self, parameters: QueryDict) -> None:
        fields = fields_of(Part)
        for number, row in self.rows.items():
            if has_another_type(parameters, self.name, number, row.get("type")):
                probe = Part(type=str(row.get("type")))
                self.rows[number] = {n: v for n, v in row.items() if n not in fields or fields[n].applies(probe)}

    def run(self, commands: Sequence[Command], parameters: QueryDict) -> None:
        is_line, is_table = self.name in LINES, self.name in TABLES
        for command in self._rewound(commands) if is_table else commands:
            match command:
                case Command("remove", int(row)):
                    self.rows.pop(row, None)
                case Command("add", int(row)) if is_line and row in self.rows:
                    self._add_a_part(row)
                case Command("up" | "down", int(row)) if is_line and row in self.rows:
                    self._move(row, 1 if command.verb == "down" else -1)
                case Command("clear") if is_table:
                    self.rows, self.unread, self.basis = {}, None, "" if self.name == "composition" else None
                case Command("normalise") if is_table:
                    self._normalise()
                case Command("paste", row, _, column, text) if is_table and text.strip():
                    unit = str(parameters.get(f"{self.name}-{row}-{column}{UNIT_SUFFIX}", ""))
                    self._paste(row, column, text.strip("\r\n"), unit)
                case Command("retype", int(row), _, column, text) if is_table:
                    self.rows.setdefault(row, dict(self.drawn.get(row, {})))
                    self._set(row, column, text)
                case Command("confirm", _, _, code, text) if self.name == CONFIRMED and text.strip():
                    figures = str(parameters.get(f"{FIGURES_BOX}{code}", ""))
                    self.rows[next(self._new_numbers)] = {"check": code, "note": text.strip(), "figures": figures}
                case Command("withdraw", _, _, code) if self.name == CONFIRMED:
                    self.rows = {number: row for number, row in self.rows.items() if row.get("check") != code}

    def _rewound(self, commands: Sequence[Command]) -> list[Command]:
        """Keep a cell that was edited after a command from being overwritten by it, or changing what it does.

        "retype" carries the cell's earlier text. That text goes back into the cell, and the command takes the later
        text.
        """
        rewound = []
        for command in reversed(commands):
            if command.verb == "retype" and command.row is not None:
                later = self.rows.setdefault(command.row, {}).get(command.detail, "")
                self._set(command.row, command.detail, command.text)
                command = replace(command, text=later)
            rewound.append(command)
        return rewound[::-1]

    def _set(self, row: int, column: str, text: str) -> None:
        cells = self.rows[row] | {column: text}
        self.rows[row] = {name: value for name, value in cells.items() if value}

    def _add_a_part(self, row: int) -> None:
        if len(self.rows) < ROWS[self.name].limit:
            rows, above = list(self.rows.items()), self.rows[row]
            size: Row = {name: above[name] for name in ("size", "schedule", "bore") if name in above}
            place = list(self.rows).index(row) + (above.get("type") != "exit")
            rows.insert(place, (next(self._new_numbers), {"type": "pipe", **size}))
            self.rows = dict(rows)

    def _move(self, row: int, step: int) -> None:
        rows, place = list(self.rows.items()), list(self.rows).index(row)
        if 0 <= place + step < len(rows):
            rows[place], rows[place + step] = rows[place + step], rows[place]
            self.rows = dict(rows)

    def _normalise(self) -> None:
        filled = [row for row in self.rows.values() if row]
        if total := total_fraction(filled):
            whole = 1 if total < 2 and not any("%" in str(row[FRACTION]) for row in filled) else 100
            for row in filled:
                fraction = read_numeral(str(row[FRACTION]))
                unit = "" if fraction.rest == "%" else fraction.rest  # The unit may state the basis.
                row[FRACTION] = f"{plain_number(whole * fraction.value / total)} {unit}".strip()

    def _paste(self, start: int | None, column: str, text: str, unit: str) -> None:
        """As in a spreadsheet, it fills down from where it is pasted. A whole table replaces the one that is there."""
        basis = basis_of(self.name, text)
        if start is not None:
            self.rows.setdefault(start, {})
        if start is not None and (cells := column_of(self.name, column, text, unit)):
            for number, cell in zip(self._numbers_from(start, len(cells)), cells, strict=True):
                self.rows.setdefault(number, {})
                self._set(number, column, cell)
        elif isinstance(pasted := rows_or_text(self.name, text), str):
            self.rows, self.unread = {}, pasted
            return
        elif start is None or (len(pasted) > 1 and (basis or start == next(iter(self.rows)))):
            numbers = [next(self._new_numbers) for _row in pasted]
            self.rows = dict(zip(numbers if start is None else [start, *numbers], pasted, strict=False))
        else:
            self.rows |= zip(self._numbers_from(start, len(pasted)), pasted, strict=True)
        self.unread, self.basis = None, basis or self.basis

    def _numbers_from(self, start: int, wanted: int) -> list[int]:
        numbers = list(self.rows)[list(self.rows).index(start) :][:wanted]
        return numbers + [next(self._new_numbers) for _missing in range(wanted - len(numbers))]
