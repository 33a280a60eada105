"""What the buttons of a list do to it: those of a line of parts, and those of a table that takes pasted text."""

import math
import re
from collections.abc import Mapping
from typing import Any

from sizing.calculator.address import ROWS, UNIT_SUFFIX, TypedCase, is_bare_number
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.kinds import Rows
from sizing.engine.fields.line import Part
from sizing.engine.fields.mixture import BASES as COMPOSITION_BASES
from sizing.engine.fields.mixture import COMPOSITION
from sizing.engine.inputs.rewrite import is_list_of_rows, plain_number

Row = dict[str, Any]
LINES = tuple(name for name, kind in ROWS.items() if kind.row is Part)
TABLES = tuple(name for name, kind in ROWS.items() if type(kind).rows_of is not Rows.rows_of)
SHARE = "fraction"  # the column of a table that adds up to a whole
_ENDS_IN_A_NUMBER = re.compile(r"[\s;:=][0-9.,]+\s*%?$")


def pressed(parameters: Mapping[str, Any]) -> tuple[str, int | None, str]:
    """`_do` is "verb:row:list". The list is the piping unless it is named."""
    verb, row, name, *_more = [*str(parameters.get("_do", "")).split(":"), "", ""]
    return verb, int(row) if row.isdecimal() and len(row) < 5 else None, name or "piping"


def with_rows_edited(case: TypedCase, parameters: Mapping[str, Any]) -> TypedCase:
    verb, row, name = pressed(parameters)
    case, text = dict(case), case["composition"] if isinstance(case.get("composition"), str) else ""
    for table in TABLES:
        if (rows := _table(table, case.get(table), parameters)) is not None:
            case[table] = rows
    # Rows have no heading, so one that said "wt %" becomes the basis.
    if len(bases := COMPOSITION.bases_in(parameters.get("_paste-composition") or text)) == 1:
        if parameters.get("_paste-composition") or "composition_basis" not in case:
            case["composition_basis"] = bases.pop()
        elif COMPOSITION_BASES.read_or_none(case["composition_basis"]) not in bases:
            case["composition"] = text  # for the engine to refuse
    for line in LINES:
        if "_shape" in parameters and is_list_of_rows(case.get(line)):
            case[line] = [_without_what_its_type_lacks(each) for each in case[line]]
    if name in ROWS and is_list_of_rows(case.get(name)):
        case[name] = _normalised(case[name]) if verb == "normalise" else _rearranged(ROWS[name], case[name], verb, row)
    return {name: value for name, value in case.items() if value != []}


def total_share(rows: object) -> float | None:
    """None unless every row has a share that can be read."""
    try:
        shares = [read_numeral(str(row[SHARE])).value for row in rows] if is_list_of_rows(rows) else []  # type: ignore[attr-defined]
    except (KeyError, UnreadableError):
        return None
    return math.fsum(shares) if shares and min(shares) >= 0 else None


def _normalised(rows: list[Row]) -> list[Row]:
    if not (total := total_share(rows)):
        return rows
    whole = 1 if total < 2 and not any("%" in str(row[SHARE]) for row in rows) else 100
    return [row | {SHARE: plain_number(whole * read_numeral(str(row[SHARE])).value / total)} for row in rows]


def _table(name: str, typed: Any, parameters: Mapping[str, Any]) -> Any:
    """Text that cannot be read stays as text, so that it is shown with its error."""
    text = str(parameters.get(f"_paste-{name}", "")).replace("\0", "").strip("\r\n")
    into = str(parameters.get("_paste_into", "")).split("-")
    unit = str(parameters.get("-".join(into) + UNIT_SUFFIX, ""))
    if (
        text.strip()
        and len(into) == 3
        and into[0] == name
        and (rows := _filled_down(name, typed, text, unit, *into[1:]))
    ):
        return rows
    typed = text if text.strip() else typed
    if not isinstance(typed, str):
        return typed
    try:
        return ROWS[name].rows_of(typed) or typed
    except UnreadableError:
        return typed


def _filled_down(name: str, typed: Any, text: str, unit: str, start: str, column: str) -> list[Row] | None:
    """One pasted column goes into the column that it was pasted in, as in a spreadsheet."""
    field, cells = fields_of(ROWS[name].row).get(column), [line.strip() for line in text.splitlines()]
    if field is None or not start.isdecimal() or len(start) > 4 or any("\t" in cell or ";" in cell for cell in cells):
        return None
    if any(_ENDS_IN_A_NUMBER.search(cell) for cell in cells):
        return None
    rows = [dict(row) for row in typed] if is_list_of_rows(typed) else []
    first = min(int(start), len(rows))
    rows += [{} for _missing in range(first + len(cells) - len(rows))]
    for row, cell in zip(rows[first:], cells, strict=False):
        row[column] = f"{cell} {unit}" if unit and is_bare_number(cell) else cell
    return [{name: value for name, value in row.items() if value} for row in rows if any(row.values())]


def _without_what_its_type_lacks(row: Row) -> Row:
    fields, probe = fields_of(Part), Part(type=str(row.get("type")))
    return {name: value for name, value in row.items() if name not in fields or fields[name].applies(probe)}


def _rearranged(kind: Rows, typed: list[Row], verb: str, row: int | None) -> list[Row]:
    rows = list(typed)
    if row is None or row >= len(rows):
        return rows
    if verb == "add" and kind.row is Part and len(rows) < kind.limit:
        above = rows[row]
        size: Row = {name: above[name] for name in ("size", "schedule", "bore") if name in above}
        rows.insert(row if above.get("type") == "exit" else row + 1, {"type": "pipe", **size})
    elif verb == "remove":
        del rows[row]
    elif verb in {"up", "down"} and 0 <= (other := row + (1 if verb == "down" else -1)) < len(rows):
        rows[row], rows[other] = rows[other], rows[row]
    return rows
