"""A case in a query string, and back. The calculator's form and a pasted link are read in the same way."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from urllib.parse import urlencode

from django.http import QueryDict

from sizing.calculator.open_device import DRAWN_DEVICES, OWN, OWN_FIELDS, folded, index_in
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.devices import DeviceList
from sizing.engine.fields.kinds import Choice, Rows, YesOrNo
from sizing.engine.fields.line import Part
from sizing.engine.inputs.parse import is_blank

EnteredCase = dict[str, Any]
Row = dict[str, Any]

UNIT_SUFFIX = "_unit"
_CELL = re.compile(r"(\w+)-([0-9]{1,4})-(\w+)")
ROWS = {name: field.kind for name, field in FIELDS.items() if isinstance(field.kind, Rows)}
LINES = tuple(name for name, kind in ROWS.items() if kind.row is Part)
TABLES = tuple(name for name, kind in ROWS.items() if type(kind).rows_of is not Rows.rows_of)  # They take pasted text.
CONFIRMED = "confirmed"
EDITED_LISTS = (*LINES, *TABLES, CONFIRMED)
# The page's own parameters start with "_". Mail and chat programs add the others to a pasted link.
_NOT_OF_THE_CASE = re.compile(r"_|csrfmiddlewaretoken$|utm_|fbclid$|gclid$")
_as_json = json.JSONEncoder(separators=(",", ":"), ensure_ascii=False).encode


def case_query(case: Mapping[str, object]) -> str:
    return urlencode(
        {name: as_parameter(value) for name, value in case.items() if not is_blank(value)}, safe="/:,", errors="replace"
    )


def as_parameter(value: object) -> str:
    return value if isinstance(value, str) else _as_json(value)


def entered_case(parameters: QueryDict) -> EnteredCase:
    """The entered values, valid or not, without blanks and untouched choices."""
    plain = {name: value for name, value in _filled(parameters.lists()) if not _cell(name)}
    drawn: EnteredCase = {"devices": from_json(parameters[DRAWN_DEVICES])} if DRAWN_DEVICES in parameters else {}
    index = index_in(drawn, parameters)
    own = {} if index is None else {name: plain.pop(name) for name in list(plain) if name.startswith(f"{OWN}-")}
    case = _joined(plain, FIELDS)
    if "application" in plain and (index is not None or ("devices" in plain and "_shape" not in parameters)):
        case["application"] = plain["application"]  # Beside a list of devices it has no default.
    method = case.get("method")
    if "medium" in plain and (method in ("combination", "valve") or (method == "certified" and "service" in case)):
        # Kept even if it is the default. Otherwise it would be asked for, or would follow the service.
        case["medium"] = plain["medium"]
    case |= {name: list(rows.values()) for name, rows in numbered_rows(parameters).items()}
    if index is None:
        return case
    row = _joined({name.removeprefix(f"{OWN}-"): value for name, value in own.items()}, {**FIELDS, **OWN_FIELDS})
    return folded(case | {"devices": _with_row(drawn["devices"], index, row)}, index)


def _with_row(drawn: list[Row], index: int, row: Row) -> list[Row]:
    """If the device has a new tag, its spares follow it."""
    tags = [str(each.get("tag", "")).casefold() for each in drawn]
    follows = tags[index] and tags.count(tags[index]) == 1 and "tag" in row
    rows = [
        each | {"spare_for": row["tag"]} if follows and str(each.get("spare_for")).casefold() == tags[index] else each
        for each in drawn
    ]
    return [*rows[:index], row, *rows[index + 1 :]]


def numbered_rows(parameters: QueryDict) -> dict[str, dict[int, Row]]:
    """The rows of each list that are not empty, by their numbers in the form."""
    cells: dict[str, dict[int, Row]] = {}
    for name, value in _filled([each for each in parameters.lists() if "-" in each[0]]):
        if cell := _cell(name):
            cells.setdefault(cell[1], {}).setdefault(int(cell[2]), {})[cell[3]] = value
    lists = {
        name: {number: row for number in sorted(rows) if (row := _joined(rows[number], fields_of(ROWS[name].row)))}
        for name, rows in cells.items()
    }
    return {name: rows for name, rows in lists.items() if rows}


def _filled(parameters: Iterable[tuple[str, list[str]]]) -> Iterator[tuple[str, Any]]:
    for name, values in parameters:
        if _NOT_OF_THE_CASE.match(name):
            continue
        if typed := list({text: None for value in values if (text := value.replace("\0", "").strip())}):
            # Two different values for one field are passed on, for the parser to refuse.
            yield name.replace("\0", ""), typed[0] if len(typed) == 1 else typed


def _cell(name: str) -> re.Match[str] | None:
    cell = _CELL.fullmatch(name) if "-" in name else None
    return cell if cell and cell[1] in ROWS else None


def _joined(typed: dict[str, Any], fields: Mapping[str, Field]) -> EnteredCase:
    case = {}
    for name, value in typed.items():
        if (field := fields.get(name)) is None:
            if name.removesuffix(UNIT_SUFFIX) not in fields:
                case[name] = value
        elif isinstance(field.kind, (Rows, DeviceList)):
            case[name] = from_json(value)
        elif not (isinstance(field.kind, (Choice, YesOrNo)) and _is_preset(field, value)):
            unit = typed.get(name + UNIT_SUFFIX)
            case[name] = f"{value} {unit}" if unit and is_bare_number(value) else value
    return case


def _is_preset(field: Field, value: object) -> bool:
    """A list of options sends its default, although nobody chose it."""
    return field.default is not None and value == as_parameter(field.default)


def is_bare_number(typed: object) -> bool:
    """A unit that is entered in the box overrides the one chosen beside it."""
    try:
        return isinstance(typed, str) and not read_numeral(typed).rest
    except UnreadableError:
        return False


def from_json(typed: Any) -> Any:
    try:
        rows = json.loads(typed, parse_constant=str, parse_float=str)
        as_parameter(rows).encode()
    except (TypeError, ValueError, RecursionError):
        return typed
    return typed if "\\u0000" in typed else rows
