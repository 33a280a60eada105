"""CSV in the encodings and with the separators that spreadsheets write."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from sizing.lists.case_files import FileError
from sizing.lists.cells import MAX_COLUMNS, CellBudget, Grid, Row, trimmed
from sizing.lists.files.encodings import encoding_of
from sizing.lists.headings import fields_named

_SEPARATORS = ",;\t|"
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_FORMULA_GUARD = re.compile(r"'(?='*[=+\-@])")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')  # how programs keep Excel from dropping leading zeros
_PADDED_QUOTE = re.compile(r'(?<=[^"])" +(?=[,;\t|\r\n]|$)')


def read_delimited(content: bytes, encoding: str = "") -> Grid:
    encoding = encoding or encoding_of(content)
    try:
        text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")
    except LookupError as failure:
        raise FileError(_("There is no encoding called {name}.").format(name=encoding)) from failure
    except UnicodeError as failure:
        message = _("Line {line} is not in the encoding {encoding}. Save the file again as CSV UTF-8 or as XLSX.")
        line = content.count(b"\n", 0, getattr(failure, "start", 0)) + 1
        raise FileError(message.format(line=line, encoding=encoding)) from failure
    if _CONTROL.search(text, 0, 4096):
        raise FileError(_("This is neither a CSV file nor a workbook."))
    if not text.strip(f"{_SEPARATORS} \r\n"):
        return Grid("", [])
    declared = _DECLARED_SEPARATOR.match(text)
    if declared and declared[1] not in '"\r ':
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fitness(text[:200_000], each))
    budget, rows = CellBudget(), []
    for row in _rows(text, separator):
        budget.spend(rows=1, cells=len(row.cells), width=len(row.cells) if any(row.cells[MAX_COLUMNS:]) else 0)
        del row.cells[MAX_COLUMNS:]
        rows.append(row)
    return Grid("", rows, separator=separator, encoding=encoding)


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """The right separator is the one that splits some early line into headings we know."""
    rows: list[Row] = []
    with suppress(FileError):
        rows.extend(islice(_rows(text, separator), 60))
    widths = sorted(len(row.cells) for row in rows)
    return max((fields_named(row.cells[:MAX_COLUMNS]) for row in rows if row.cells[1:]), default=0), widths[
        len(widths) // 2
    ] if rows else 0


def _rows(text: str, separator: str) -> Iterator[Row]:
    lines = io.StringIO(_PADDED_QUOTE.sub('"', text), newline="")
    # Strict, because a quotation mark that is never closed would swallow the rows after it.
    records = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(records, 1):
            if any(cells) and any(cells := [_cell(cell) for cell in cells]):
                yield Row(number, cells)
    except csv.Error as failure:
        message = _(
            "Row {number} has a quotation mark that is misplaced or not closed, or a cell that is far too long."
        )
        raise FileError(message.format(number=number + 1)) from failure


def _cell(text: str) -> str:
    text = trimmed(text)
    if _FORMULA_GUARD.match(text):
        return text[1:]
    return literal[1].strip() if (literal := _TEXT_FORMULA.fullmatch(text)) else text
