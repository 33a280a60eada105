"""A composition as people write or paste it: on one line, in two columns, or in two rows."""

import re
from itertools import pairwise
from typing import NamedTuple

from sizing.engine.common.numerals import tidy

_NUMBER = r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_UNIT = r"(?:mole?|wt|mass|vol|v|w)\.? ?-?%|%(?: ?\(?(?:mole?|wt|mass|vol|[wvm]/[wvm])\b\)?)?|ppm\w?"
SHARE = re.compile(rf"(?i)({_NUMBER}) ?({_UNIT})?")
_SHARE = rf"{_NUMBER} ?(?:{_UNIT})?"
_NAME_FIRST = re.compile(rf"(?i)(.+?)(?:[\s:=,]+|(?<=[\u4e00-\u9fff)]))({_SHARE})|(.+?) ?\(({_SHARE})\)")
_SHARE_FIRST = re.compile(rf"(?i)({_NUMBER} ?(?:{_UNIT})|{_NUMBER}(?= ))\s*(\D.*|[0-9,]+-.+)")
# A comma parts two components only after a figure: "1,3-butadiene 85,5" is one name and one number.
_CELLS = re.compile(
    r"""[\t;|]
    | (?<=[0-9%)]) \s* [,、+] (?= \s* [^\s0-9.] )
    | (?<=[0-9%]) , \s+ (?= [0-9][0-9,]*- )
    | (?: ,\s+ | \s\+\s+ | (?<=[^\W0-9])[,、] ) (?= [0-9.,]+ \s? % \s? \w )""",
    re.VERBOSE,
)
_TOTAL = re.compile(r"(?i)(?:(?:grand )?totals?|sum(?:me)?|合计|总计|总和)\W*")
_HEADING = re.compile(
    r"(?i)\b(?:comp(?:onent|ound|osition)s?|fluid|name|frac\w*|mole?s?|molar|mass|wt)\b|组分|组成|分数|含量"
)
_HEADING_LINES = 4
_IN_A_SIMULATOR = re.compile(r"(?i)(?:master )?comp \w+ frac\w* \((.+)\)")


class _PastedLine(NamedTuple):
    names: list[str]
    shares: list[str]
    cells: list[str]  # both, in their order


def composition_rows(text: str) -> list[dict[str, str]]:
    """Nothing but a heading and a total is dropped: a row that lacks its name or fraction is left to be refused.

    >>> composition_rows("methane 85,5; N2 14,5 %")
    [{'fluid': 'methane', 'fraction': '85,5'}, {'fluid': 'N2', 'fraction': '14,5 %'}]
    """
    lines = [line for line in map(_line, text.splitlines()) if line.cells]
    lines = _as_columns(lines) or _below_the_heading(lines)
    names, shares = [each for line in lines for each in line.names], [each for line in lines for each in line.shares]
    if len(names) == len(shares) and [each for line in lines for each in line.cells] == names + shares:
        rows = [{"fluid": name, "fraction": share} for name, share in zip(names, shares, strict=True)]
    else:
        rows = [row for line in lines for row in _paired(line)]
    if len(rows) > 2 and "fluid" not in rows[-1] and _is_sum(rows[-1], rows[:-1]):
        del rows[-1]
    return [row for row in rows if not _TOTAL.fullmatch(row.get("fluid", ""))]


def _line(text: str) -> _PastedLine:
    line = _PastedLine([], [], [])
    tabbed = "\t".join(tidy(each) for each in text.split("\t"))
    for cell in filter(None, (" ".join(each.replace('"', " ").split()) for each in _CELLS.split(tabbed))):
        for part in _name_and_share(cell):
            is_share = SHARE.fullmatch(part)
            part = part if is_share else _IN_A_SIMULATOR.sub(r"\1", part)
            (line.shares if is_share else line.names).append(part)
            line.cells.append(part)
    return line


def _name_and_share(cell: str) -> tuple[str, ...]:
    if SHARE.fullmatch(cell) or len(cell) > 200:
        return (cell,)
    if found := _NAME_FIRST.fullmatch(cell):
        return tuple(each.strip() for each in found.groups() if each)
    if found := _SHARE_FIRST.fullmatch(cell):
        return found[2], found[1]
    return (cell,)


def _as_columns(lines: list[_PastedLine]) -> list[_PastedLine]:
    """A row of names above a row of fractions, each perhaps after a cell that says so."""
    if len(lines) != 2 or lines[0].shares or len(lines[1].shares) < 2 or len(lines[1].names) > 1:
        return []
    names, shares = lines[0].names, lines[1].shares
    names = names[1:] if lines[1].names and len(names) > len(shares) else names
    return [_PastedLine(names, [], names), _PastedLine([], shares, shares)]


def _below_the_heading(lines: list[_PastedLine]) -> list[_PastedLine]:
    for index, (line, below) in reversed(list(enumerate(pairwise(lines[:_HEADING_LINES])))):
        titles = index == 0 and len(line.names) == len(below.cells) == 2 and all(map(str.isalpha, line.names))
        if not line.shares and (titles or any(map(_HEADING.search, line.names))):
            return lines[index + 1 :]
    return lines


def _paired(line: _PastedLine) -> list[dict[str, str]]:
    rows: list[dict[str, str]] = []
    for cell in line.cells:
        box = "fraction" if SHARE.fullmatch(cell) else "fluid"
        if rows and box == "fraction" and "fluid" in rows[-1]:
            rows[-1][box] = f"{rows[-1].get(box, '')} {cell}".strip()  # a second column is not ours to choose
        elif rows and box not in rows[-1]:
            rows[-1][box] = cell
        else:
            rows.append({box: cell})
    return rows


def _is_sum(last: dict[str, str], rows: list[dict[str, str]]) -> bool:
    """A spreadsheet's total, with no word beside it."""
    total, *parts = (SHARE.fullmatch(row.get("fraction", "")) for row in (last, *rows))
    values = [float(each[1].replace(",", ".")) for each in parts if each]
    if total is None or len(values) < len(rows):
        return False
    both = (float(total[1].replace(",", ".")), sum(values))
    return any(all(abs(each / whole - 1) <= 0.01 for each in both) for whole in (1, 100))
