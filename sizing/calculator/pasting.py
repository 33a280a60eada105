"""Text that is pasted into one of the form's tables, or that a link holds in place of its rows."""

import re

from sizing.calculator.address import ROWS, TABLES, EnteredCase, Row, is_bare_number
from sizing.engine.common.errors import UnreadableError
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.mixture import BASES, COMPOSITION

_ENDS_IN_A_NUMBER = re.compile(r"[\s;:=][0-9.,]+\s*%?$")


def basis_of(table: str, text: str) -> str | None:
    """Rows have no heading, so a pasted heading such as "wt %" becomes the composition's basis."""
    bases = COMPOSITION.bases_in(text) if table == "composition" else set()
    return bases.pop() if len(bases) == 1 else None


def rows_or_text(table: str, text: str) -> list[Row] | str:
    """Text that cannot be read, or would lose information as rows, stays text so that the engine can ask about it."""
    if table == "composition" and len(COMPOSITION.bases_in(text)) > 1:
        return text
    try:
        return text if ROWS[table].left_out_of(text) else list(ROWS[table].rows_of(text)) or text
    except UnreadableError:
        return text


def column_of(table: str, column: str, text: str, unit: str) -> list[str]:
    """The cells, if the text is one column. `unit` is the one beside the box that it was pasted in."""
    cells = [line.strip() for line in text.splitlines()]
    if column not in fields_of(ROWS[table].row) or re.search("[\t;]", "".join(cells)):
        return []
    if any(map(_ENDS_IN_A_NUMBER.search, cells)):
        return []
    if not cells[0][:1].isdigit() and not isinstance(rows := rows_or_text(table, text), str):
        is_under_a_heading = len(rows) < len(list(filter(None, cells)))
        if is_under_a_heading and all(row.keys() == {column} for row in rows):
            cells = [row[column] for row in rows]
    return [f"{cell} {unit}" if unit and is_bare_number(cell) else cell for cell in cells]


def with_text_as_rows(case: EnteredCase) -> EnteredCase:
    case = dict(case)
    for table in TABLES:
        if isinstance(text := case.get(table), str):
            basis = basis_of(table, text)
            if not basis or BASES.read_or_none(case.setdefault("composition_basis", basis)) == basis:
                case[table] = rows_or_text(table, text)
    return case
