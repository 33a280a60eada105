"""Datasheets, with labels down the page and a column for each device, turned into sections."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from sizing.lists.cells import Flawed, Grid, Row, Spanned, Unsure, says_nothing
from sizing.lists.headings import claims, fields_named, is_unit, qualifies, words
from sizing.lists.possible_meanings import Wording, figure_in
from sizing.lists.sections import ListSection
from sizing.lists.uses import is_numeric

_SEARCHED_ROWS, _SEARCHED_COLUMNS = 200, 30
_OF_REMARKS = "remark|remarks|note|notes|comment|comments|rev|revision|source|by|*备注|*版"
_PLAIN_HEADINGS = "value|values|data|*数值|*数据"
_FILLER = re.compile(r"(?i)\b(conditions?|data|parameters?|information)\b|条件|参数")


@dataclass
class _Line:
    """A label with its values, one for each device."""

    row: Row
    parts: tuple[str, ...]
    cells: list[str]
    columns: list[int]


def find_datasheets(grid: Grid) -> tuple[list[ListSection], list[Row]] | None:
    """The sections, and the rows that are titles or notes. None if the grid is an ordinary list."""
    start = grid.rows[:_SEARCHED_ROWS]
    across = max(fields_named(row.texts) for row in start if not any(map(figure_in, row.texts)) or row is start[0])
    if across >= 4:
        return None
    rows = [_split(row) for row in grid.rows if not row.struck]
    down = [fields_named(_own(row, index) for row in rows[:_SEARCHED_ROWS]) for index in range(_SEARCHED_COLUMNS)]
    if max(down) < 3 or max(down) <= across:
        return None
    labels = [index for index, score in enumerate(down) if score >= 2 and _has_figures_beside(rows, index)]
    if labels:  # A block may hold only words, such as the tag and the fluid.
        labels = [i for i, score in enumerate(down) if i in labels or (score >= 2 and not _numeric_rows(rows, i))]
    labels = [index for index in labels if not any(_has_only_words_before(rows, other, index) for other in labels)]
    tags = [at for at, row in enumerate(rows) if any(_is_tag(_own(row, index)) for index in labels)]
    sections = []
    notes: list[Row] = []
    for first, end in pairwise([0, *tags[1:], len(rows)]):
        if not (section := _section(grid, rows[first:end], labels, notes)):
            return None
        sections.append(section)
    return sections, [*notes, *(row for row in grid.rows if row.struck)]


def _own(row: Row, index: int) -> str:
    return "" if isinstance(row[index], Spanned) else row[index]


def _split(row: Row) -> Row:
    """A label and its value in one cell: "MAWP: 10 barg"."""
    if (
        len(row.texts) == 1
        and (found := re.fullmatch(r"([^:：=]{1,60})[:：=]\s*(.+)", row.texts[0]))
        and claims((found[1],))
    ):
        return replace(row, cells=[*row.cells[: row.cells.index(row.texts[0])], found[1], found[2]])
    return row


def _is_tag(label: str) -> bool:
    return bool(label) and any(claim.field == "tag" and not claim.loose for claim in claims((str(label),)))


def _numeric_rows(rows: list[Row], label: int) -> list[Row]:
    return [row for row in rows if _own(row, label) and any(is_numeric(c.field) for c in claims((str(row[label]),)))]


def _has_figures_beside(rows: list[Row], label: int) -> bool:
    """Tells a datasheet from a legend, which has sentences beside its labels."""
    filled = [row for row in _numeric_rows(rows[:_SEARCHED_ROWS], label) if any(row.cells[label + 1 :])]
    return 2 * sum(any(map(figure_in, row.cells[label + 1 :])) for row in filled) > len(filled)


def _has_only_words_before(rows: list[Row], label: int, other: int) -> bool:
    """A column of translated labels, or of symbols, does not start another block."""
    return label < other and all(
        says_nothing(cell := _own(row, index)) or is_unit(cell) for row in rows for index in range(label + 1, other)
    )


def _section(grid: Grid, rows: list[Row], labels: list[int], notes: list[Row]) -> ListSection | None:
    width = max(len(row.cells) for row in rows)
    blocks = [_block(rows, label, range(label + 1, end), notes) for label, end in pairwise([*labels, width])]
    lines = [line for block in blocks for line in block]
    devices = max((line.columns for line in lines), key=len, default=[])
    if not devices or any(len(line.columns) not in {1, len(devices)} for line in lines):
        return None
    read = {line.row.number for line in lines}
    notes += [row for row in rows if row.number not in read]
    turned = []
    for at, index in enumerate(devices):
        own = [at if line.columns[1:] else 0 for line in lines]
        comments = tuple(
            (position, text)
            for position, (line, each) in enumerate(zip(lines, own, strict=True))
            for column, text in line.row.comments
            if column == line.columns[each] or column not in line.columns
        )
        cells = [line.cells[each] for line, each in zip(lines, own, strict=True)]
        turned.append(Row(index + 1, cells, hidden=index in grid.hidden_columns, comments=comments))
    hidden = frozenset(position for position, line in enumerate(lines) if line.row.hidden)
    labelled = [(line.row.number, line.parts) for line in lines]
    return ListSection(replace(grid, hidden_columns=hidden), [], turned, labels=labelled)


def _block(rows: list[Row], label: int, beside: range, notes: list[Row]) -> list[_Line]:
    numeric = _numeric_rows(rows, label)
    telling = numeric or [row for row in rows if _own(row, label) and claims((str(row[label]),))]
    first = next((at for at, row in enumerate(rows) if _own(row, label) and claims((str(row[label]),))), 0)
    filled = {index: [row[index] for row in telling if not says_nothing(_own(row, index))] for index in beside}
    units = [index for index, cells in filled.items() if 2 * sum(map(is_unit, cells)) > len(cells)]
    # The next block's line numbers stand beside every label, whether it takes a number or not.
    values = [
        index
        for index, cells in filled.items()
        if index not in units
        and any(cell[:1].isdigit() or figure_in(cell) or not numeric for cell in cells)
        and not any(Wording(row[index]).has(_OF_REMARKS) and len(row[index]) < 12 for row in rows[: first + 1])
        and not _counts_lines(rows[first:], index)
    ]
    lines, group = [], ""
    for at, row in enumerate(rows if values else ()):
        cells = [_with_unit(row, index, units, values) for index in values]
        name = str(_own(row, label))
        if not any(_own(row, index) for index in values):
            group = name if name and not claims((name,)) and len(row.texts) < 3 and not is_unit(name) else group
        elif at >= first and name and not any(Wording(cell).has(_PLAIN_HEADINGS) and len(cell) < 8 for cell in cells):
            unit = row[units[0]] if len(units) == 1 and not says_nothing(row[units[0]]) else ""
            before = row[label - 1] if label and not row[label - 1][:1].isdigit() and len(row[label - 1]) > 2 else ""
            group = before or group
            lines.append(_Line(row, tuple(filter(None, (_group_of(name, group), name, str(unit)))), cells, values))
            others = [
                _own(row, index)
                for index in beside
                if index not in (*units, *values) and not _counts_lines(rows[first:], index)
            ]
            if any(not says_nothing(cell) and not cell.isdigit() for cell in others):
                notes.append(Row(row.number, [name, *others]))
        elif at >= first and not name:
            lines.append(_Line(row, (), cells, values))
    return [*_names_above(rows[:first], values, lines), *lines]


def _counts_lines(rows: list[Row], index: int) -> bool:
    cells = [row[index] for row in rows if row[index]]
    return len(cells) > 2 and all(
        a.isdecimal() and b.isdecimal() and int(b[:9]) - int(a[:9]) == 1 for a, b in pairwise(cells)
    )


def _group_of(name: str, group: str) -> str:
    """Under "Design conditions", a plain "Temperature" is not the relieving temperature. "MAWP" needs no group."""
    group = _FILLER.sub("", group).strip(" :")
    is_bare = all(claim.loose for claim in claims((name,)))
    return group if is_bare and len(words(group)) < 3 and (qualifies(group) or claims((group, name))) else ""


def _with_unit(row: Row, index: int, units: list[int], values: list[int]) -> str:
    """For a datasheet in which each device has its own column of units."""
    cell = row[index]
    cell = str(cell) if isinstance(cell, Spanned) and row[index - 1] == cell and index - 1 in values else cell
    if len(units) < 2 or isinstance(cell, Flawed | Unsure) or (figure_in(cell) or ("", "own"))[1]:
        return cell
    own = (
        max((each for each in units if each < index), default=-1)
        if units[0] < values[0]
        else min((each for each in units if each > index), default=-1)
    )
    return type(cell)(f"{cell} {row[own]}") if own >= 0 and not says_nothing(row[own]) else cell


def _names_above(rows: list[Row], values: list[int], lines: list[_Line]) -> list[_Line]:
    """The columns' own headings are their tags, or the scenarios of a tag that is given once."""
    named = {claim.field for line in lines for claim in claims(line.parts)[:1]}
    for row in rows[-1:]:
        cells = [_own(row, index) for index in values]
        is_plain = any(Wording(cell).has(_PLAIN_HEADINGS) for cell in cells)
        if lines and all(cells) and not is_plain and not named >= {"tag", "scenario"}:
            return [_Line(row, ("Scenario" if "tag" in named else "Tag",), cells, values)]
    return []
