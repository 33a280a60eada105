"""Rows as CSV or XLSX in which no text can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

Cell = str | float | None
Table = tuple[Sequence[str], Iterable[Sequence[Cell]]]  # headings and rows

_ACTS_AS_FORMULA = re.compile(r"'*[=+\-@]")
_PLAIN_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def as_csv(table: Table) -> bytes:
    """UTF-8 with a byte order mark, without which Excel does not read it as UTF-8."""
    headings, rows = table
    text = io.StringIO(newline="")
    # All text is quoted: a spreadsheet that splits at semicolons must not find a formula inside a cell.
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(map(_guarded, headings))
    writer.writerows([_guarded(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _guarded(text: str) -> str:
    """Text that could be a formula gets an apostrophe, which the list reader removes again.

    >>> _guarded("=1+1"), _guarded("-20 degC"), _guarded("-20")
    ("'=1+1", "'-20 degC", '-20')
    """
    text = _UNWRITABLE.sub(" ", text).strip()
    return "'" + text if _ACTS_AS_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def as_xlsx(tables: dict[str, Table], *, widths: Mapping[str, int] | None = None) -> bytes:
    """`widths` are by heading."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)

    def cell(sheet: Any, value: Cell, *, heading: bool = False) -> Any:
        if not isinstance(value, str):
            return value
        text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _UNWRITABLE.sub(" ", value))
        made = WriteOnlyCell(sheet, text)
        made.data_type = "s"
        if _ACTS_AS_FORMULA.match(text):
            made.quotePrefix = True  # It stays text when someone edits it, too.
        if heading:
            made.font, made.fill = Font(bold=True), PatternFill("solid", fgColor="E8EDF2")
        return made

    for title, (headings, rows) in tables.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for number, heading in enumerate(headings, 1):
            column = sheet.column_dimensions[get_column_letter(number)]
            column.width = (widths or {}).get(heading, max(16, len(heading) + 3))
            # Text format, so that a size of 1-1/2 that is entered later does not become a date.
            column.number_format = "@"
        sheet.append([cell(sheet, heading, heading=True) for heading in headings])
        for row in rows:
            sheet.append([cell(sheet, value or None if isinstance(value, str) else value) for value in row])
    book.save(content := io.BytesIO())
    return content.getvalue()
