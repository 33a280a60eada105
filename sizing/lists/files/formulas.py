"""Whether a formula's saved value can be trusted. A program that does not calculate saves nothing, or a zero."""

import re
from collections.abc import Iterator, Mapping

from django.utils.translation import gettext as _

from sizing.lists.cells import MAX_COLUMNS, CellBudget, Flawed, Row, Unsure

_PLACEHOLDER = re.compile(r"|false|-?0(?: .*)?")
Place = tuple[int, int]  # a row's number and a column's index


class Formulas:
    """The formulas of one worksheet. `is_stale` if the workbook says that they were not recalculated."""

    def __init__(self, budget: CellBudget, *, is_stale: bool) -> None:
        self.budget, self.is_stale = budget, is_stale
        self.texts: dict[Place, str] = {}
        self.unsaved: set[Place] = set()
        self.arrays: list[tuple[range, range, str]] = []

    def add(self, number: int, index: int, text: str, *, is_saved: bool = True) -> None:
        self.budget.spend(cells=1)
        self.texts[number, index] = text[:40]
        if not is_saved:
            self.unsaved.add((number, index))

    def add_array(self, numbers: range, columns: range, text: str) -> None:
        """Only the first cell of an array holds the formula. The others look like plain values, or are missing."""
        self.arrays.append((numbers, columns[:MAX_COLUMNS], text[:40]))

    def untrusted(self, rows: Mapping[int, Row]) -> Iterator[tuple[Place, str]]:
        """Each cell whose saved value cannot be trusted, with its replacement."""
        texts = dict(self._of_arrays(rows)) | self.texts
        saved = {(number, index): rows[number][index] if number in rows else "" for number, index in texts}
        was_calculated = not all(map(_is_placeholder, saved.values()))
        for place, cell in saved.items():
            if isinstance(cell, Flawed):
                continue
            if place in self.unsaved or (_is_placeholder(cell) and self.is_stale):
                cause = _(
                    "This formula has no saved value. Open the workbook in a spreadsheet program, and save it again."
                )
                yield place, Flawed.because(cause, texts[place])
            elif self.is_stale:
                yield place, Unsure.of(cell, "formulas")
            elif not was_calculated:
                yield place, Unsure.of(cell, "placeholder", text=texts[place])

    def _of_arrays(self, rows: Mapping[int, Row]) -> Iterator[tuple[Place, str]]:
        for numbers, columns, text in self.arrays:
            self.budget.spend(cells=min(len(rows), len(numbers)) * len(columns))
            covered = filter(numbers.__contains__, rows) if len(numbers) > len(rows) else numbers
            yield from (((number, index), text) for number in covered for index in columns)


def _is_placeholder(cell: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(cell))
