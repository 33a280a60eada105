"""What the kinds of workbook share: rows, merges and strike-through, gathered into a grid."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping

from django.utils.translation import gettext as _

from sizing.lists.cells import MAX_COLUMNS, CellBudget, Flawed, Grid, Row, Spanned, Unsure, trimmed
from sizing.lists.files.formulas import Formulas

Content = tuple[str, bool]  # a cell's text, and whether it is struck through
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Worksheet:
    """Rows count from 1, and columns from 0."""

    def __init__(self, name: str, budget: CellBudget, *, hidden: bool, is_stale: bool = False) -> None:
        self.name, self.budget, self.hidden = name, budget, hidden
        self.rows: list[Row] = []
        self.formulas = Formulas(budget, is_stale=is_stale)
        self.hidden_columns: set[int] = set()
        self.merges: list[tuple[range, range]] = []  # rows and columns
        self.comments: dict[int, list[tuple[int, str]]] = {}

    def add_row(self, number: int, contents: Mapping[int, Content], *, hidden: bool) -> None:
        if not (filled := {index: content for index, content in contents.items() if content[0]}):
            return
        width = max(filled) + 1
        self.budget.spend(rows=1, cells=width, width=width, characters=sum(len(text) for text, _s in filled.values()))
        # A remark that says why a row was struck through is usually not struck through itself.
        struck = sum(is_struck for _text, is_struck in filled.values()) >= 0.7 * len(filled)
        cells = [""] * width
        for index, (text, is_struck) in filled.items():
            cause = _("This cell is struck through. Clear it, or enter the valid value.") if is_struck else ""
            cells[index] = Flawed.because(cause, text) if cause else text
        self.rows.append(Row(number, cells, hidden=hidden, struck=struck))

    def hide_columns(self, first: int, end: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(end, MAX_COLUMNS)))

    def add_comment(self, number: int, index: int, text: str) -> None:
        self.comments.setdefault(number, []).append((index, trimmed(text)))

    def grid(self) -> Grid:
        self._mark_untrusted_formulas()
        self.rows.sort(key=lambda row: row.number)
        for numbers, columns in self.merges:
            self._spread(numbers, columns[:101])
        for row in self.rows:
            row.comments = tuple(self.comments.get(row.number, ()))
        return Grid(self.name, self.rows, hidden=self.hidden, hidden_columns=frozenset(self.hidden_columns))

    def _mark_untrusted_formulas(self) -> None:
        rows = {row.number: row for row in self.rows}
        for (number, index), cell in list(self.formulas.untrusted(rows)):
            if number not in rows:
                self.budget.spend(rows=1)
                self.rows.append(rows.setdefault(number, Row(number, [])))
            cells = rows[number].cells
            self.budget.spend(cells=max(index + 1 - len(cells), 0), width=index + 1)
            cells += [""] * (index + 1 - len(cells))
            cells[index] = cell

    def _spread(self, numbers: range, columns: range) -> None:
        """Give every cell of a merged range the value that it shows."""
        start = bisect_left(self.rows, numbers[0], key=lambda row: row.number)
        covered = self.rows[start : bisect_right(self.rows, numbers[-1], key=lambda row: row.number)]
        if not covered or covered[0].number != numbers[0] or not (value := covered[0][columns[0]]):
            return
        self.budget.spend(cells=len(covered) * len(columns))
        beside = value if isinstance(value, Flawed | Unsure) else Spanned(value)
        for row in covered:
            row.cells += [""] * (columns.stop - len(row.cells))
            row.cells[columns.start : columns.stop] = [value] + [beside] * (len(columns) - 1)


def rich_text(runs: Iterable[tuple[str, bool, bool]]) -> Content:
    """From each run's text, and whether it is struck and raised. A 10 struck out before a 12 must not give 1012."""
    runs = list(runs)
    kept = trimmed("".join(text.translate(_RAISED) if raised else text for text, struck, raised in runs if not struck))
    return (kept, False) if kept else (trimmed("".join(text for text, _struck, _raised in runs)), True)


def error_cell(shown: str) -> Flawed:
    return Flawed.because(_("This cell shows a spreadsheet error. Correct its formula."), shown)
