"""The XLS of Excel 97 to 2003."""

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd
from django.utils.translation import gettext as _
from xlrd import biffh

from sizing.lists.case_files import FileError
from sizing.lists.cells import CellBudget, Grid, date_cell, trimmed
from sizing.lists.files.formats import number_cell
from sizing.lists.files.worksheet import Content, Worksheet, error_cell, rich_text

_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")  # An XLSX with a password is wrapped like an XLS.


def read_xls(content: bytes) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as failure:
        if _ENCRYPTED in content or "encrypted" in str(failure):
            raise FileError(_("This workbook has a password. Save it without one.")) from failure
        raise
    budget, grids = CellBudget(), []
    for number in range(book.nsheets):
        grids.append(_grid(book.sheet_by_index(number), budget))
        book.unload_sheet(number)
    return grids


def _grid(stored: Any, budget: CellBudget) -> Grid:
    sheet = Worksheet(stored.name, budget, hidden=bool(stored.visibility))
    for at in range(stored.nrows):
        contents = {
            index: _content(stored, at, index) for index, value in enumerate(stored.row_values(at)) if value != ""
        }
        sheet.add_row(at + 1, contents, hidden=at in stored.rowinfo_map and bool(stored.rowinfo_map[at].hidden))
    for index, column in stored.colinfo_map.items():
        if column.hidden or not column.width:
            sheet.hide_columns(index, index + 1)
    for at, index in _formula_cells(stored):
        sheet.formulas.add(at + 1, index, "=…")
    sheet.merges = [(range(top + 1, end + 1), range(left, right)) for top, end, left, right in stored.merged_cells]
    for (at, index), note in stored.cell_note_map.items():
        sheet.add_comment(at + 1, index, note.text)
    return sheet.grid()


def _formula_cells(stored: Any) -> Iterator[tuple[int, int]]:
    """xlrd gives a formula's saved value as if it had been entered, so the worksheet's records are read again."""
    stream, at, depth = stored.book.mem, stored.book._sh_abs_posn[stored.number], 0
    while True:
        code, length = struct.unpack_from("<HH", stream, at)
        depth += (code in biffh.bofcodes) - (code == biffh.XL_EOF)  # A chart has its own start and end.
        if depth <= 0:
            return
        if depth == 1 and code in biffh.XL_FORMULA_OPCODES:
            yield struct.unpack_from("<HH", stream, at + 4)
        at += 4 + length


def _content(stored: Any, at: int, index: int) -> Content:
    book, cell = stored.book, stored.cell(at, index)
    style = book.xf_list[cell.xf_index]
    if runs := stored.rich_text_runlist_map.get((at, index)):
        spans = pairwise([(0, style.font_index), *runs, (len(cell.value), 0)])
        fonts = ((cell.value[start:end], book.font_list[font]) for (start, font), (end, _next) in spans)
        return rich_text((text, bool(font.struck_out), font.escapement == 1) for text, font in fonts)
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            form = book.format_map.get(style.format_key)
            text = number_cell(cell.value, (form and form.format_str) or "General")
        case xlrd.XL_CELL_DATE:
            text = date_cell(str(xlrd.xldate_as_datetime(min(abs(cell.value), 1e6), book.datemode).date()))
        case xlrd.XL_CELL_BOOLEAN:
            text = str(bool(cell.value)).lower()
        case xlrd.XL_CELL_ERROR:
            text = error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        case _:
            text = trimmed(cell.value)
    return text, bool(book.font_list[style.font_index].struck_out)
