"""XLSX, with what decides a cell's meaning besides its value: formats, formulas, merges and strike-through."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.xml.constants import ARC_SHARED_STRINGS, ARC_STYLE, REL_NS

from sizing.lists.cells import CellBudget, Grid, date_cell, trimmed
from sizing.lists.files.archive import Archive
from sizing.lists.files.formats import number_cell
from sizing.lists.files.worksheet import Content, Worksheet, error_cell, rich_text
from sizing.lists.files.xlsx_parts import MAIN, YES, TextRun, elements, links_of, paths_of, text_in
from sizing.lists.files.xlsx_styles import Style, read_styles

_ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F)_")  # a control character, or the underscore that would start one
_LAST_ROW, _LAST_COLUMN = 2**20, 2**14
_shows_a_date = lru_cache(maxsize=1024)(is_date_format)


@dataclass
class _Workbook:
    """What all the worksheets share."""

    strings: list[str | list[TextRun]]
    styles: list[Style]
    epoch: datetime = WINDOWS_EPOCH
    is_stale: bool = False  # It says that its formulas were not recalculated.


def read_xlsx(archive: Archive) -> list[Grid]:
    path = paths_of(links_of(archive, ""), "officeDocument")[0]
    links, names = links_of(archive, path), archive.namelist()
    strings = [each for each in (*paths_of(links, "sharedStrings"), ARC_SHARED_STRINGS) if each in names][:1]
    book = _Workbook(
        [text_in(each) for part in strings for each in elements(archive, part, "si") if each.tag == f"{MAIN}si"],
        read_styles(archive) if ARC_STYLE in names else [],
    )
    declared: dict[str, Element] = {}
    for element in elements(archive, path):
        if element.tag == f"{MAIN}sheet" and (link := links.get(element.get(f"{{{REL_NS}}}id", ""))):
            declared |= {link.path: element} if link.kind == "worksheet" else {}
        elif element.tag == f"{MAIN}workbookPr" and element.get("date1904") in YES:
            book.epoch = MAC_EPOCH
        elif element.tag == f"{MAIN}calcPr":
            is_due = element.get("fullCalcOnLoad") in YES or element.get("calcCompleted", "1") not in YES
            book.is_stale = is_due or element.get("calcMode") == "manual"
    budget, grids = CellBudget(), []
    for part, element in declared.items():
        hidden = element.get("state", "visible") != "visible"
        sheet = Worksheet(element.get("name", ""), budget, hidden=hidden, is_stale=book.is_stale)
        _add_comments(sheet, archive, part)
        _fill(sheet, archive, part, book)
        grids.append(sheet.grid())
    return grids


def _add_comments(sheet: Worksheet, archive: Archive, path: str) -> None:
    for part in paths_of(links_of(archive, path), "comments"):
        for element in elements(archive, part, "comment"):
            if element.tag == f"{MAIN}comment":
                number, column = coordinate_to_tuple(element.attrib["ref"])
                text = "".join(each.text or "" for each in element.iter(f"{MAIN}t"))
                sheet.budget.spend(cells=1, characters=len(text))
                sheet.add_comment(number, column - 1, text)


def _fill(sheet: Worksheet, archive: Archive, path: str, book: _Workbook) -> None:
    number = 0
    for element in elements(archive, path, "row"):
        if element.tag == f"{MAIN}row":
            number = int(float(element.get("r", number + 1)))
            _add_row(sheet, element, number, book)
        elif element.tag == f"{MAIN}col" and (element.get("hidden") in YES or float(element.get("width", 1)) < 0.5):
            first = element.attrib["min"]
            sheet.hide_columns(int(first) - 1, int(element.get("max", first)))
        elif element.tag == f"{MAIN}mergeCell":
            sheet.merges.append(_span(element.attrib["ref"]))


def _add_row(sheet: Worksheet, row: Element, number: int, book: _Workbook) -> None:
    contents: dict[int, Content] = {}
    index = -1
    for cell in row.iterfind(f"{MAIN}c"):
        index = coordinate_to_tuple(name)[1] - 1 if (name := cell.get("r")) else index + 1
        contents[index] = _content(cell, book)
        if (formula := cell.find(f"{MAIN}f")) is not None:
            text = f"={formula.text or ''}"
            # Only a formula that gives text can have saved an empty value.
            is_saved = bool(contents[index][0]) or (cell.get("t") == "str" and cell.find(f"{MAIN}v") is not None)
            sheet.formulas.add(number, index, text, is_saved=is_saved)
            if formula.get("t") in {"array", "dataTable"} and (covered := formula.get("ref")):
                sheet.formulas.add_array(*_span(covered), text)
    sheet.add_row(number, contents, hidden=row.get("hidden") in YES)


def _span(reference: str) -> tuple[range, range]:
    """Rows and columns."""
    left, top, right, bottom = range_boundaries(reference)
    return range(top or 1, (bottom or _LAST_ROW) + 1), range((left or 1) - 1, right or _LAST_COLUMN)


def _content(cell: Element, book: _Workbook) -> Content:
    style, kind, value = int(cell.get("s") or 0), cell.get("t", "n"), cell.findtext(f"{MAIN}v", "")
    number_format, struck = book.styles[style] if style < len(book.styles) else Style()
    if (inline := cell.find(f"{MAIN}is")) is not None:
        return _text(text_in(inline), struck)
    if not value.strip():
        return "", False
    match kind:
        case "s":
            return _text(book.strings[int(value)], struck)
        case "b":
            return str(value in YES).lower(), struck
        case "e":
            return error_cell(value), struck
        case "d":
            return date_cell(value.partition("T")[0] or value), struck
        case "n":
            with suppress(ValueError):  # Some programs write text without saying so.
                return _number(float(value), number_format, book.epoch), struck
    return _text(value, struck)


def _number(value: float, number_format: str, epoch: datetime) -> str:
    if _shows_a_date(number_format):
        return date_cell(str(from_excel(min(abs(value), 1e6), epoch)).removesuffix(" 00:00:00"))
    return number_cell(value, number_format)


def _text(text: str | list[TextRun], struck: bool) -> Content:
    if isinstance(text, str):
        return trimmed(_unescaped(text)), struck
    return rich_text((_unescaped(run.text), struck if run.struck is None else run.struck, run.raised) for run in text)


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda found: chr(int(found[1], 16)), text)
