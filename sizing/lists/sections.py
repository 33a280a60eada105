"""Where a grid's tables are: which rows are titles, which are headers, and which hold the data."""

import re
from dataclasses import dataclass, field

from sizing.engine.common.numerals import tidy
from sizing.engine.fields.kinds import key
from sizing.lists.cells import Grid, Row, Spanned, says_nothing, starts_with_number
from sizing.lists.headings import claims, fields_named, is_unit, multiplier_in, unit_column_of
from sizing.lists.vocabulary import EXPORTED_STATUS

_SEARCHED_ROWS = 200
_MOST_HEADER_ROWS = 4


@dataclass
class ListSection:
    """One header and the rows under it."""

    grid: Grid
    header: list[Row]
    rows: list[Row] = field(default_factory=list)
    labels: list[tuple[int, tuple[str, ...]]] = field(default_factory=list)  # of a datasheet, each with its row

    @property
    def across(self) -> bool:
        return bool(self.labels)

    def headings(self) -> list[tuple[str, ...]]:
        """For each column, its cells in the header's rows."""
        if self.across:
            return [parts for _number, parts in self.labels]
        width = max(len(row.cells) for row in (*self.header, *self.rows))
        lines = [_filled(row, self.header[at + 1 :], width) for at, row in enumerate(self.header)]
        return [tuple(dict.fromkeys(str(cell) for cell in column if cell)) for column in zip(*lines, strict=True)]

    @property
    def fields(self) -> int:
        return len({found[0].field for parts in self.headings() if (found := claims(parts))})


def _filled(row: Row, below: list[Row], width: int) -> list[str]:
    """In CSV, the name of a group of columns appears only over the first of them."""
    cells = [row[index] for index in range(width)]
    if any(isinstance(cell, Spanned) for cell in cells):
        return cells
    for index in range(1, width if below and not _holds_units(below[0]) else 0):
        if not cells[index] and below[0][index] and below[0][index - 1]:
            cells[index] = cells[index - 1]
    return cells


def find_sections(grid: Grid, *, guess: bool = False) -> tuple[list[ListSection], list[Row]]:
    """The sections, and the rows above the first. With `guess`, a header need not have any heading that we know."""
    rows = grid.rows
    if EXPORTED_STATUS in rows[0].cells:
        return [ListSection(grid, rows[:1], rows[1:])], []
    if (start := _first_header(rows, guess)) is None:
        return [], rows
    top, at = _header_extent(grid, start, floor=0)
    sections = [ListSection(grid, rows[top:at])]
    while at < len(rows):
        row, current = rows[at], sections[-1]
        if _has_numbers(row):
            current.rows.append(row)
        elif fields_named(row.texts) >= max(3, len(row.texts) // 3):
            # A header again: after a page break, or over another table with columns and units of its own.
            first, end = _header_extent(grid, at, floor=at - 1 if current.rows else at)
            del current.rows[len(current.rows) - (at - first) :]
            header = rows[first:end]
            if [each.cells for each in header] != [each.cells for each in current.header][: len(header)]:
                sections.append(ListSection(grid, header))
            at = end - 1
        elif _holds_units(row) and _suit_their_columns(row, current):
            sections.append(ListSection(grid, [*(each for each in current.header if not _holds_units(each)), row]))
        else:
            current.rows.append(row)
        at += 1
    return sections, rows[:top]


def _first_header(rows: list[Row], guess: bool) -> int | None:
    scores = [0 if _mostly_numbers(row) else fields_named(row.texts) for row in rows[:_SEARCHED_ROWS]]
    if (best := max(scores, default=0)) >= 2:
        # A title block may name a field or two, and a later table more than the first.
        return next(at for at, score in enumerate(scores) if score >= min(best, max(4, best // 2)))
    wordy = [at for at, row in enumerate(rows[:_SEARCHED_ROWS]) if len(row.texts) > 1 and not _has_numbers(row)]
    return max(wordy, key=lambda at: len(rows[at].texts), default=None) if guess else None


def _header_extent(grid: Grid, start: int, *, floor: int) -> tuple[int, int]:
    rows, top, end = grid.rows, start, start + 1
    while end < min(len(rows), start + _MOST_HEADER_ROWS) and _continues(ListSection(grid, rows[top:end]), rows[end]):
        end += 1
    if top > floor and _is_group_row(rows[top - 1], rows[top]) and _groups_matter(grid, top, end):
        top -= 1
    return top, end


def _continues(header: ListSection, row: Row) -> bool:
    if _holds_units(row):
        return True
    if _has_numbers(row):
        return False
    headings = header.headings()
    for index, parts in enumerate(headings):
        is_label = (found := claims(parts)) and found[0].field in {"tag", "scenario", "service"}
        if is_label and not says_nothing(cell := str(row[index])) and cell not in parts and not claims((*parts, cell)):
            return False  # a device with no figures yet
    return len(row.texts) > 1 or any(unit_column_of((text,)) is not None for text in row.texts)


def _is_group_row(row: Row, below: Row) -> bool:
    return row.number == below.number - 1 and not _has_numbers(row) and any(row.cells[1:]) and not _is_title(row, below)


def _is_title(row: Row, below: Row) -> bool:
    return len(row.texts) == 1 and bool(row[0]) and sum(map(bool, row.cells)) >= len(below.texts) - 1


def _groups_matter(grid: Grid, top: int, end: int) -> bool:
    """Tells a row of column groups from the last line of a title block, which changes no heading's meaning."""
    alone, grouped = (ListSection(grid, grid.rows[first:end]).headings() for first in (top, top - 1))
    return any(claims(one) != claims(other) for one, other in zip(alone, grouped, strict=False))


def _has_numbers(row: Row) -> bool:
    return any(starts_with_number(cell) and not _is_unit(cell) for cell in row.cells)


def _is_unit(cell: str) -> bool:
    """With or without a multiplier. A bare 1000 is a number, and so is 1000 kg/h unless it has its sign."""
    if is_unit(cell):
        return True
    if len(cell) > 40 or re.match(r"[\d.,']+(?: |$)", cell):
        return False
    factor, rest = multiplier_in(tidy(cell))
    return factor != 1 and (not rest or is_unit(rest))


def _unless_scaled(text: str) -> str:
    return multiplier_in(tidy(text))[1] if re.match(r"1[0,. ]+\D", text) else text


def _mostly_numbers(row: Row) -> bool:
    return 3 * sum(map(starts_with_number, row.cells)) > len(row.texts)


def _holds_units(row: Row) -> bool:
    texts = [text for text in row.texts if not says_nothing(text.strip("()[]")) and unit_column_of((text,)) != ""]
    if sum(map(is_unit, texts)) > 1:  # Among units, "1000 kg/h" is one too.
        texts = [_unless_scaled(text) for text in texts]
    found = sum(_is_unit(text) and key(text) != "atm" for text in texts)
    return found > 0 and 2 * found > len(texts) and not any(any(map(str.isdigit, t)) and not _is_unit(t) for t in texts)


def _suit_their_columns(row: Row, section: ListSection) -> bool:
    """Whether a later row gives new units for the columns. Entries in columns of units do not count."""
    headings = section.headings()
    return any(
        _is_unit(cell) and index < len(headings) and unit_column_of(headings[index]) is None and claims(headings[index])
        for index, cell in enumerate(row.cells)
    )
