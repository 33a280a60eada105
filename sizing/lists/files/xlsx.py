"""XLSX, with what decides a cell's meaning besides its value: formats, formulas, merges and strike-through."""

import io
import re
from datetime import date, time, timedelta
from typing import Any

from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.comments.comment_sheet import CommentRecord
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser
from openpyxl.xml.constants import ARC_STYLE, COMMENTS_NS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from sizing.lists.cells import CellBudget, Grid, Unsure, date_cell, trimmed
from sizing.lists.files.archive import Archive
from sizing.lists.files.formats import number_cell
from sizing.lists.files.worksheet import Content, Worksheet, error_cell, rich_text, unsaved_cell
from sizing.lists.files.xlsx_styles import Style, read_styles

_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_")  # a control character, or the underscore that would start one
_NOT_RECALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"|calcMode="manual"|calcCompleted="(0|false)"')
_YES = {"1", "true"}


def read_xlsx(archive: Archive) -> list[Grid]:
    """By the steps of openpyxl's own loader, without those that build styles, themes, charts and properties."""
    reader = ExcelReader(io.BytesIO(b"PK\x05\x06" + bytes(18)), read_only=True, keep_links=False, rich_text=True)
    reader.archive, reader.valid_files = archive, archive.namelist()
    reader.read_manifest()
    reader.read_workbook()
    stale = bool(_NOT_RECALCULATED.search(archive.read(reader.parser.workbook_part_name)))
    archive.record = "si"
    reader.read_strings()
    styles = read_styles(archive) if ARC_STYLE in reader.valid_files else []
    parts = {link.target: sheet for sheet, link in reader.parser.find_sheets() if link.Type.endswith("/worksheet")}
    budget, grids = CellBudget(), []
    for path, declared in parts.items():
        sheet = Worksheet(declared.name, budget, hidden=declared.state != "visible")
        _add_comments(sheet, archive, path)
        archive.record = "row"
        _Parser(archive.open(path), reader, styles, stale).fill(sheet)
        grids.append(sheet.grid())
    return grids


def _add_comments(sheet: Worksheet, archive: Archive, path: str) -> None:
    archive.record = "comment"
    if (links := get_rels_path(path)) not in archive.namelist():
        return
    for link in get_dependents(archive, links).find(COMMENTS_NS):
        for _event, element in iterparse(archive.open(link.target)):
            if element.tag == f"{{{SHEET_MAIN_NS}}}comment":
                comment = CommentRecord.from_tree(element)
                number, column = coordinate_to_tuple(comment.ref)
                sheet.budget.spend(cells=1, characters=len(comment.content))
                sheet.add_comment(number, column - 1, comment.content)
                element.clear()


class _Parser(WorkSheetParser):  # type: ignore[misc]
    """openpyxl's streaming reader drops merges, hidden rows and formulas. The parser under it has them all."""

    def __init__(self, source: Any, reader: Any, styles: list[Style], stale: bool) -> None:
        dated = set(filter(is_date_format, {style.number_format for style in styles}))
        dates = {number for number, style in enumerate(styles) if style.number_format in dated}
        super().__init__(
            source, reader.shared_strings, data_only=True, epoch=reader.wb.epoch, date_formats=dates, rich_text=True
        )
        self.styles, self.stale = styles, stale

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell: dict[str, Any] = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        text, struck = self._content(cell)
        if formula is not None:
            # A program that writes formulas without calculating them stores nothing, or a zero.
            if (cell["value"] is None and element.get("t") != "str") or (self.stale and not cell["value"]):
                text = unsaved_cell(f"={formula.text or ''}")
            elif self.stale and cell["data_type"] not in "ed":
                text = Unsure.of(text, "formulas")
        return {"index": cell["column"] - 1, "content": (text, struck)}

    def fill(self, sheet: Worksheet) -> None:
        for number, cells in self.parse():
            hidden = self.row_dimensions.pop(str(number), {}).get("hidden") in _YES
            sheet.add_row(number, {cell["index"]: cell["content"] for cell in cells}, hidden=hidden)
        for column in self.column_dimensions.values():
            if column.get("hidden") in _YES or float(column.get("width", 1)) < 0.5:
                sheet.hide_columns(int(column["min"]) - 1, int(column.get("max", column["min"])))
        for each in self.merged_cells.mergeCell if self.merged_cells else ():
            sheet.merges.append((range(each.min_row, each.max_row + 1), range(each.min_col - 1, each.max_col)))

    def _content(self, cell: dict[str, Any]) -> Content:
        if (value := cell["value"]) is None:
            return "", False
        number_format, struck = self.styles[cell["style_id"] or 0] if self.styles else Style()
        if isinstance(value, CellRichText):
            return rich_text(
                (run.text, bool(run.font.strike), run.font.vertAlign == "superscript")
                if isinstance(run, TextBlock)
                else (run, struck, False)
                for run in value
            )
        return error_cell(str(value)) if cell["data_type"] == "e" else _text(value, number_format), struck


def _text(value: object, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, date | time | timedelta):
        return date_cell(str(value).removesuffix(" 00:00:00"))
    if isinstance(value, int | float):
        return number_cell(value, number_format)
    return trimmed(_ESCAPED.sub(lambda found: chr(int(found[1], 16)), str(value)))
