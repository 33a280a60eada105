"""A header's segments as they are pasted from a spreadsheet, with or without a line of headings."""

import csv
import re
from collections.abc import Mapping

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import tidy
from sizing.engine.common.text import _, listed, quoted
from sizing.engine.fields.kinds import key

_NUMBER = re.compile(r"[-+]?[0-9.,][0-9.,/ -]*(?:[eE][-+]?[0-9]+)?")
_WITH_A_UNIT = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|(?:,| /) *(\S+))")
_RULE = re.compile(r"[\s|:;,=_+-]*")  # a line that is empty, or only underlines
_WITHOUT_A_UNIT = {"name", "into", "k", "molar_mass", "equipment", "device", "segment"}
_LONGEST = 400_000
_HEADINGS = {  # the patterns of their `key`s
    "name": "(segment|section|pipe|line)(name|no|number)?|name|tag|名称|管段(名称|号)?",
    "into": "(leads|flows|goes)?(in)?to|next|downstream(segment)?|通往|下游(管段)?",
    "size": "(nominal|pipe|line)?size|nps|dn|nb|nominal(diameter|bore)|公称(直径|尺寸|通径)|尺寸|管径",
    "bore": "bore|id|(inside|inner|internal)dia(meter)?|内径",
    "length": "(pipe)?length|len|l|(管道?)?长度?",
    "k": "(total|sum|fittings?)?k(factor|value|fittings?|total)?|resistance|阻力系数",
    "flow": "(joining|other|mass)?flow(rate)?|w|(汇入|质量)?流量",
    "molar_mass": "molarmass|mol(ecular)?(weight|wt)|mw?|摩尔质量|分子量",
    "temperature": "temp(erature)?|t|温度",
    "pressure_before_opening": "pressurebeforeopening|开启前压力",
    "equipment": "equipment(tag)?|设备(位号)?",
    "device": "device(tag)?|装置(位号)?",
    "segment": "segment|管段",
}


def pasted_rows(text: str, columns: Mapping[str, str]) -> list[dict[str, str]]:
    """`columns` has the English label of each. Without headings, the cells are in this order. No cell is dropped.

    >>> pasted_rows("Segment;Length (m);DN\\nStack;40;300", {"name": "Name", "size": "Size", "length": "Length"})
    [{'name': 'Stack', 'length': '40 m', 'size': 'DN300'}]
    """
    table = _cells(text[: _LONGEST + 1])
    found = [_column(cell, columns) for cell in table[0]] if table else []
    if has_headings := sum(bool(name) for name, _unit in found) > 1 and not any(map(_NUMBER.match, table[0])):
        _require_known(table.pop(0), found, columns)
        if table[1:] and _are_units(table[0], found):
            below = [cell.strip("()[]") for cell in table.pop(0)] + [""] * len(found)
            found = [(name, unit or under) for (name, unit), under in zip(found, below, strict=False)]
    else:
        found = [(name, "") for name in columns]
    fewest = 1 if has_headings else min(4, len(columns))
    if (
        len(text) > _LONGEST
        or not table
        or any(not fewest <= len(cells) or any(cells[len(found) :]) for cells in table)
    ):
        message = _(
            "Put each row on one line, and separate its values by tabs or semicolons. Without a line of headings, the "
            "order is: {columns}."
        )
        raise UnreadableError(message.format(columns=listed(map(_, columns.values()))))
    if any(cell and not name for cells in table for (name, _unit), cell in zip(found, cells, strict=False)):
        raise UnreadableError(_("A column has values but no heading. Give it one, or leave it out."))
    return [
        {name: _with_unit(cell, name, unit) for (name, unit), cell in zip(found, cells, strict=False) if cell}
        for cells in table
    ]


def _cells(text: str) -> list[list[str]]:
    lines = [line for line in text.splitlines() if not _RULE.fullmatch(line)]
    mark = next((mark for mark in "\t;|" if any(mark in line for line in lines)), ",")
    if mark == "|":
        lines = [
            line.strip().removeprefix("|").removesuffix("|") if line.lstrip()[0] == "|" else line for line in lines
        ]
    try:
        table = [[tidy(cell) for cell in cells] for cells in csv.reader(lines, delimiter=mark, skipinitialspace=True)]
    except csv.Error:
        return []
    # A comma may be a decimal mark too, so it parts the cells only if every line has as many.
    return table if mark != "," or (table[1:] and len(set(map(len, table))) == 1) else []


def _column(heading: str, columns: Mapping[str, str]) -> tuple[str, str]:
    """Its name and its unit."""
    parted, words = _WITH_A_UNIT.fullmatch(heading), heading.rpartition(" ")
    readings = [(parted[1], parted[2] or parted[3] or "")] if parted else [(heading, ""), (words[0], words[2])]
    for title, unit in readings:
        for name, label in columns.items():
            is_named = key(title) in (key(name), key(_(label))) or re.fullmatch(_HEADINGS[name], key(title))
            if is_named and (parted or not unit or name not in _WITHOUT_A_UNIT):
                return name, unit.strip() or {"dn": "DN", "nps": "in"}.get(key(title), "")
    return "", ""


def _require_known(headings: list[str], found: list[tuple[str, str]], columns: Mapping[str, str]) -> None:
    names = [name for name, _unit in found]
    for heading, name in zip(headings, names, strict=True):
        if heading and not name:
            message = _("The column {heading} is not known. Leave it out, or use one of these headings: {columns}.")
            raise UnreadableError(message.format(heading=quoted(heading), columns=listed(map(_, columns.values()))))
        if name and names.count(name) > 1:
            message = _("Two columns could be the {label}. Paste only one of them.")
            raise UnreadableError(message.format(label=_(columns[name]).lower()))


def _are_units(cells: list[str], found: list[tuple[str, str]]) -> bool:
    """A line of units has no name, and no number."""
    named = (cell for (name, _unit), cell in zip(found, cells, strict=False) if name in ("name", "equipment"))
    return not any(each.strip("-–") for each in named) and not any(re.match(r"[0-9]|DN ?[0-9]", each) for each in cells)


def _with_unit(cell: str, name: str, unit: str) -> str:
    if name in _WITHOUT_A_UNIT or not unit.strip("-–") or not _NUMBER.fullmatch(cell):
        return cell
    return f"DN{cell}" if unit.upper() == "DN" else f"{cell} {'in' if unit.upper() == 'NPS' else unit}"
