"""OpenDocument. Each cell holds its number and the text that shows it, so no format has to be understood."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from odfdo import Document

from sizing.lists.cells import MAX_COLUMNS, CellBudget, Exact, Grid, Unsure, date_cell
from sizing.lists.files.archive import MOST_HELD, Archive
from sizing.lists.files.worksheet import Content, Worksheet, error_cell, rich_text
from sizing.lists.headings import is_unit

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_VALUES = ("value", "string-value", "boolean-value", "date-value", "time-value")
_SHOWN = re.compile(r"(?s)(.*?)(\d(?:[\d.,'/\s]*\d)?(?:[eE][+-]?\d+)?)(.*)")
Look = tuple[bool, bool]  # struck, raised


def read_ods(archive: Archive) -> list[Grid]:
    archive.most_held = 6 * MOST_HELD  # The whole tree is held, but lxml's nodes are small.
    # The library unpacks every part, so it is given only those that have been measured.
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as measured:
        measured.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        for name in {"content.xml", "styles.xml"} & set(archive.namelist()):
            measured.writestr(name, archive.read(name))
    document = Document(file)
    parts = [document.content, *([document.styles] if "styles.xml" in archive.namelist() else [])]
    roots = [part.root._xml_element for part in parts]
    styles = {each.get(f"{_STYLE}name"): each for root in roots[::-1] for each in root.iter(f"{_STYLE}style")}
    budget = CellBudget()
    tables = roots[0].find(f"{_OFFICE}body/{_OFFICE}spreadsheet").iterfind(f"{_TABLE}table")
    return [_Table(table, styles, budget).grid() for table in tables]


def _count(element: Any, name: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{name}", 1)), 1)


def _is_hidden(element: Any) -> bool:
    return element.get(f"{_TABLE}visibility") in {"collapse", "filter"}


class _Table:
    def __init__(self, table: Any, styles: dict[str, Any], budget: CellBudget) -> None:
        self.table, self.styles = table, styles
        self.looks: dict[tuple[str | None, Look], Look] = {}
        hidden = self._property(table.get(f"{_TABLE}style-name"), "table", f"{_TABLE}display") == "false"
        self.sheet = Worksheet(table.get(f"{_TABLE}name", ""), budget, hidden=hidden)
        self.column_styles: list[str | None] = []

    def grid(self) -> Grid:
        for column in self.table.iter(f"{_TABLE}table-column"):
            first, count = len(self.column_styles), _count(column, "columns-repeated")
            self.column_styles += [column.get(f"{_TABLE}default-cell-style-name")] * min(count, MAX_COLUMNS - first)
            if _is_hidden(column):
                self.sheet.hide_columns(first, first + count)
        number = 1
        for row in self.table.iter(f"{_TABLE}table-row"):
            contents, count = self._contents(row, number), _count(row, "rows-repeated")
            for each in range(number, number + count) if contents else ():
                self.sheet.add_row(each, contents, hidden=_is_hidden(row))
            number += count
        return self.sheet.grid()

    def _contents(self, row: Any, number: int) -> dict[int, Content]:
        contents: dict[int, Content] = {}
        index = 0
        for cell in row:
            count = _count(cell, "columns-repeated")
            if cell.tag == f"{_TABLE}table-cell" and (content := self._content(cell, index))[0]:
                contents |= dict.fromkeys(range(index, index + min(count, MAX_COLUMNS + 1)), content)
                rows, columns = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
                if rows * columns > 1:
                    self.sheet.merges.append((range(number, number + rows), range(index, index + columns)))
                self.sheet.budget.spend(width=index + count)
            if formula := cell.get(f"{_TABLE}formula"):
                self._add_formula(cell, number, range(index, index + count), formula.removeprefix("of:"))
            for comment in cell.iterfind(f"{_OFFICE}annotation"):
                self.sheet.add_comment(number, index, self._text(comment, (False, False))[0])
            index += count
        return contents

    def _add_formula(self, cell: Any, number: int, columns: range, formula: str) -> None:
        is_saved = len(cell) or any(cell.get(f"{_OFFICE}{name}") is not None for name in _VALUES)
        self.sheet.formulas.add(number, columns[0], formula, is_saved=bool(is_saved))
        rows = max(_count(cell, "matrix-rows-spanned"), _count(cell.getparent(), "rows-repeated"))
        width = max(_count(cell, "matrix-columns-spanned"), len(columns))
        if rows * width > 1:
            self.sheet.formulas.add_array(range(number, number + rows), range(columns[0], columns[0] + width), formula)

    def _content(self, cell: Any, index: int) -> Content:
        style = cell.get(f"{_TABLE}style-name") or next(iter(self.column_styles[index : index + 1]), None)
        look = self._look(style, (False, False))
        shown, struck = self._text(cell, look)
        kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
        if formula and shown.startswith(("#", "Err:")):
            return error_cell(shown), look[0]
        if kind in {"date", "time"}:
            return date_cell(shown or cell.get(f"{_OFFICE}{kind}-value", "")), look[0]
        if kind == "boolean":
            return cell.get(f"{_OFFICE}boolean-value", ""), look[0]
        if kind in {"float", "currency", "percentage"} and cell.get(f"{_OFFICE}value"):
            return _number(float(cell.get(f"{_OFFICE}value")), shown, percentage=kind == "percentage"), look[0]
        return shown or cell.get(f"{_OFFICE}string-value", ""), struck and bool(shown)

    def _text(self, holder: Any, look: Look) -> Content:
        lines = holder.iterfind(f"{_TEXT}p")
        return rich_text(run for line in lines for run in (*self._runs(line, look), ("\n", False, False)))

    def _runs(self, element: Any, look: Look) -> Iterator[tuple[str, bool, bool]]:
        yield _SPACES.get(element.tag) or element.text or "", *look
        for child in element:
            yield from self._runs(child, self._look(child.get(f"{_TEXT}style-name"), look))
            yield child.tail or "", *look

    def _look(self, style: str | None, around: Look) -> Look:
        if (style, around) not in self.looks:
            line, position = (
                self._property(style, "text", f"{_STYLE}text-{name}") for name in ("line-through-style", "position")
            )
            raised = bool(re.match(r"super|[1-9]", position)) if position else around[1]
            self.looks[style, around] = (line != "none" if line else around[0]), raised
        return self.looks[style, around]

    def _property(self, name: str | None, family: str, attribute: str) -> str:
        for _parent in range(10):
            if (style := self.styles.get(name or "")) is None:
                break
            if (properties := style.find(f"{_STYLE}{family}-properties")) is not None and properties.get(attribute):
                return str(properties.get(attribute))
            name = style.get(f"{_STYLE}parent-style-name")
        return ""


def _number(value: float, shown: str, *, percentage: bool) -> str:
    """
    >>> _number(10.46, "10,5 barg", percentage=False), _number(3500, "3.5", percentage=False).shown
    ('10.46 barg', '3.5')
    """
    if percentage:
        return Exact(f"{value * 100:.15g} %")
    if not value or not (found := _SHOWN.fullmatch(shown)):
        return Exact(f"{value:.15g}")
    if re.fullmatch(r"0\d+", shown) and int(shown) == value:
        return Exact(shown)  # a tag such as 0042
    digits, words = found[2], (found[1].strip("+-−( ") + found[3]).strip()
    stored = Exact(f"{value:.15g} {words if is_unit(words) else ''}".strip())
    if (is_unit(words) or not words.strip("()°±")) and (re.search("[/eE]", digits) or _rounds_to(abs(value), digits)):
        return stored
    return Unsure.of(stored, "format", shown, "" if words else shown)


def _rounds_to(value: float, digits: str) -> bool:
    """Tries both the point and the comma as the decimal mark."""
    whole, decimals = int(re.sub(r"\D", "", digits)), re.search(r"[.,](\d+)$", digits)
    return any(abs(value * 10**places - whole) <= 0.51 for places in {0, len(decimals[1]) if decimals else 0})
