"""A composition as people write or paste it: on one line, in two columns, or in two rows."""

import re
from itertools import pairwise
from typing import NamedTuple

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import tidy
from sizing.engine.common.text import _, quoted
from sizing.engine.fields.composition_basis import is_heading, require_a_known_heading, says_volume, unknown_words

_NUMBER = r"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?"
_RATIO = r"[wvm]/[wvm]|mol/mol|kg/kg"
_UNIT = (
    rf"(?:mole?|wt|mass|weight|gew|vol|l?v|w)\.? ?-?%|{_RATIO}|ppm\w?"
    rf"|%(?: ?\(?(?:{_RATIO}|(?:by )?(?:mole?|wt|mass|weight|vol(?:ume)?)|[wv])\b\)?)?"
)
SHARE = re.compile(rf"(?i)({_NUMBER}) ?({_UNIT})?")
_SHARE = rf"{_NUMBER} ?(?:{_UNIT})?"
_NAME_FIRST = re.compile(rf"(?i)(.+?)(?:[\s:=,]+|(?<=[\u4e00-\u9fff)]))({_SHARE})|(.+?) ?\(({_SHARE})\)")
_SHARE_FIRST = re.compile(rf"(?i)({_NUMBER} ?(?:{_UNIT})|{_NUMBER}(?= ))\s*(\D.*|[0-9,]+-.+)")
# A comma parts two components only after a figure: "1,3-butadiene 85,5" is one name and one number.
_CELLS = re.compile(
    r"""[\t;|]
    | (?<=[0-9%)]) \s* (?: [,、] | (?<![Cc][0-9]) (?<![Cc][0-9]{2}) \+ ) (?= \s* [^\s0-9.] )
    | (?<=[0-9%]) , \s+ (?= [0-9][0-9,]*- )
    | (?: ,\s+ | \s\+\s+ | (?<=[^\W0-9])[,、] ) (?= [0-9.,]+ \s? % \s? \w )""",
    re.VERBOSE,
)
_TOTAL = re.compile(r"(?i)(?:(?:grand )?totals?|sum(?:me)?|合计|总计|总和)\W*")
_HEADING = re.compile(
    r"(?i)\b(?:comp(?:onent|ound|osition)s?|fluid|name|frac\w*|mole?s?|molar|mass|wt)\b|组分|组成|分数|含量"
)
_HEADING_LINES = 4
_IN_A_SIMULATOR = re.compile(r"(?i)((?:master )?comp (?:\w+ ){1,3}frac\w*) \(((?:[^()]|\([^()]*\))+)\)")
# After a carbon number, "=" marks the olefin. Elsewhere it only parts a name from its fraction.
_OLEFIN = re.compile(rf"(?i)([\w-]*C[2-9]=)(?:\s*[:,=]\s*|\s+)({_SHARE})")
_EQUALS = re.compile(r"([^\s;,|=]+)=( *)(?=\.?[0-9])")
_CARBON_NUMBER = re.compile(r"(?i)[\w-]*C[2-9]")


class _PastedLine(NamedTuple):
    names: list[str]
    shares: list[str]
    cells: list[str]  # both, in their order
    text: str = ""


def composition_rows(text: str) -> list[dict[str, str]]:
    """Nothing but a heading and a total is dropped: a row that lacks its name or fraction is left to be refused.

    >>> composition_rows("methane 85,5; N2 14,5 %")
    [{'fluid': 'methane', 'fraction': '85,5'}, {'fluid': 'N2', 'fraction': '14,5 %'}]
    """
    _require_clear_equals_signs(tidy(text))
    heading, lines = _heading_and_lines(text)
    require_a_known_heading(heading)
    names, shares = [each for line in lines for each in line.names], [each for line in lines for each in line.shares]
    if len(names) == len(shares) and [each for line in lines for each in line.cells] == names + shares:
        rows = [{"fluid": name, "fraction": share} for name, share in zip(names, shares, strict=True)]
    else:
        rows = [row for line in lines for row in _paired(line)]
    if len(rows) > 2 and "fluid" not in rows[-1] and _is_sum(rows[-1], rows[:-1]):
        del rows[-1]
    if says_volume(heading):  # Rows have no heading, and no basis stands for volumes.
        rows = [row | {"fraction": _by_volume(row["fraction"])} if "fraction" in row else row for row in rows]
    return [row for row in rows if not _TOTAL.fullmatch(row.get("fluid", ""))]


def heading_of(text: str) -> str:
    """All the words that are no part of a row."""
    return _heading_and_lines(text)[0]


def _heading_and_lines(text: str) -> tuple[str, list[_PastedLine]]:
    lines = [line for line in map(_line, text.splitlines()) if line.cells]
    heading, lines = _as_columns(lines) or _below_the_heading(lines)
    heading += [found[1] for found in _IN_A_SIMULATOR.finditer(text)]
    return " ".join(" ".join(dict.fromkeys(heading)).split()), lines


def _by_volume(fraction: str) -> str:
    share = SHARE.fullmatch(fraction)
    return f"{fraction} v/v" if share and share[2] in {None, "%"} else fraction


def _require_clear_equals_signs(text: str) -> None:
    """Both "H2=10; C3=90" and "C3= 60; C3 40" are clear. "C2=40; C3=60" and "H2= 10; C3= 90" are not."""
    found = list(_EQUALS.finditer(text))
    parts_others = any(not _CARBON_NUMBER.fullmatch(each[1]) for each in found)
    for each in found:
        if _CARBON_NUMBER.fullmatch(each[1]) and bool(each[2]) == parts_others:
            message = _(
                "{name} could be the olefin or the paraffin. Write the full name, such as propylene or propane. If "
                "“=” only separates the name from its fraction, use “:” instead."
            )
            raise UnreadableError(message.format(name=quoted(f"{each[1]}=")))


def _line(text: str) -> _PastedLine:
    line = _PastedLine([], [], [], text)
    tabbed = "\t".join(tidy(each) for each in text.split("\t"))
    for cell in filter(None, (" ".join(each.replace('"', " ").split()) for each in _CELLS.split(tabbed))):
        for part in _name_and_share(cell):
            is_share = SHARE.fullmatch(part)
            part = part if is_share else _IN_A_SIMULATOR.sub(r"\2", part)
            (line.shares if is_share else line.names).append(part)
            line.cells.append(part)
    return line


def _name_and_share(cell: str) -> tuple[str, ...]:
    if SHARE.fullmatch(cell) or len(cell) > 200:
        return (cell,)
    if found := _OLEFIN.fullmatch(cell) or _NAME_FIRST.fullmatch(cell):
        return tuple(each.strip() for each in found.groups() if each)
    if found := _SHARE_FIRST.fullmatch(cell):
        return found[2], found[1]
    return (cell,)


def _as_columns(lines: list[_PastedLine]) -> tuple[list[str], list[_PastedLine]] | None:
    """A row of names above a row of fractions, each perhaps after a cell that says so."""
    if len(lines) != 2 or lines[0].shares or len(lines[1].shares) < 2 or len(lines[1].names) > 1:
        return None
    heading, names, shares = list(lines[1].names), lines[0].names, lines[1].shares
    if heading and len(names) > len(shares) and not unknown_words(names[0]):
        heading, names = [names[0], *heading], names[1:]
    return heading, [_PastedLine(names, [], names), _PastedLine([], shares, shares)]


def _below_the_heading(lines: list[_PastedLine]) -> tuple[list[str], list[_PastedLine]]:
    for index, (line, below) in reversed(list(enumerate(pairwise(lines[:_HEADING_LINES])))):
        titles = index == 0 and len(line.names) == len(below.cells) == 2 and all(map(str.isalpha, line.names))
        if not line.shares and (titles or any(_HEADING.search(each) or is_heading(each) for each in line.names)):
            return [each.text for each in lines[: index + 1]], lines[index + 1 :]
    return [], lines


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
