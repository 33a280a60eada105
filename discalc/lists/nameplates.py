"""Nameplates from a list: its rows are read, tried on their devices, and then recorded together."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from django.utils.translation import override

from discalc.accounts.models import User
from discalc.projects.hardware.forms import NameplateForm
from discalc.projects.hardware.installing import Installation
from discalc.projects.hardware.showing import facts_in_words
from discalc.projects.models import Device, Project
from discalc.projects.names import name_key
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral, tidy
from sizing.engine.common.text import listed, named, quoted
from sizing.engine.fields.kinds import key
from sizing.engine.inputs.devices import rows_of, tag_in
from sizing.hardware.stored import DeviceHardware
from sizing.lists.case_files import FileError
from sizing.lists.cells import Exact, Flawed, Grid, Row, Unsure, date_cell, letter, says_nothing
from sizing.lists.files import read_grids

MOST_ROWS = 2000
_HEADING_WITHIN = 30  # rows
# Beside these, a column can be headed by a field's name, or by its label in either language.
_HEADINGS = {
    "tag": "tag|tag no|tag number|device|device tag|item|位号",
    "equipment": "equipment|equipment tag|protected equipment|设备|设备位号",
    "size": "nominal size|disc size|nps|dn|口径|公称直径",
    "marked_burst_pressure": "burst pressure|marked burst|marked pressure|stamped burst pressure|marking|爆破压力",
    "disc_temperature": "temperature|burst temperature|disc temperature|coincident temperature|爆破温度",
    "mnfa": "minimum net flow area|net flow area|flow area",
    "kr": "resistance",
    "orifice": "orifice letter",
    "disc_maker": "manufacturer|make|制造商",
    "disc_model": "型号",
    "lot": "lot no|batch|batch no|batch number|批号",
    "serial_number": "serial|serial no|sn|序列号|出厂编号",
    "installed_on": "installed|date|date installed|install date|installation date|fitted on|安装日期",
    "interval_months": "interval|replacement interval|replace every|更换周期",
    "note": "notes|remark|remarks|comment|comments|备注",
}
_UNIT_AT_END = re.compile(r"(.+?)\s*(?:[(\[](.*)[)\]]|[,/]\s*(.+)|\bin\s+(.+)|\s(\S+))")
_WITHOUT_UNIT = {"tag", "equipment", "lot", "serial_number", "installed_on", "note", "disc_maker", "disc_model", "kr"}
_NUMBERS = re.compile(r"[-+]?[0-9.,/ –-]*[0-9](?:[eE][-+]?[0-9]+)?")


@dataclass
class NameplateRow:
    """The names of these fields go through the preview's form."""

    place: str
    values: dict[str, str]
    problems: list[str] = field(default_factory=list)  # It is not recorded if it has any.


@dataclass(frozen=True)
class TriedRow:
    row: NameplateRow
    device: Device | None = None  # with the verdict that it would have
    facts: str = ""
    is_known: bool = False  # this nameplate is recorded already
    broken_limits: Sequence[str] = ()


def read_nameplates(content: bytes) -> tuple[list[NameplateRow], list[str]]:
    """The rows, and remarks on what was not read. Raises FileError."""
    rows, remarks, grids, names = [], [], read_grids(content), _names()
    for grid in grids:
        headings = (each for each in grid.rows[:_HEADING_WITHIN] if _is_heading(_columns(each, names)))
        if grid.hidden or (heading := next(headings, None)) is None:
            remarks.append(_("The worksheet %(name)s was not read.") % {"name": quoted(grid.name)})
            continue
        columns = _columns(heading, names)
        _require_distinct(columns, heading)
        below = [each for each in grid.rows if each.number > heading.number and each.cells != heading.cells]
        unread = {index for each in below for index, cell in enumerate(each.cells) if cell and index not in columns}
        if unread:
            titles = listed(quoted(heading[index] or letter(index)) for index in sorted(unread))
            remarks.append(_("These columns were not read: %(columns)s.") % {"columns": titles})
        rows += [_row(grid, each, columns, has_others=bool(grids[1:])) for each in below]
    if not rows:
        raise FileError(_("No nameplates were found. The list needs a heading with a Tag column, and rows below it."))
    if len(rows) > MOST_ROWS:
        raise FileError(_("This list has more than {limit} rows. Split it.").format(limit=f"{MOST_ROWS:,}"))
    return rows, remarks


def try_out(project: Project, user: User, rows: Sequence[NameplateRow]) -> tuple[list[TriedRow], list[Installation]]:
    """Nothing is stored."""
    places: dict[str, list[tuple[Device, int]]] = {}
    for device in project.devices.live().iterator(500):
        device.project, tags = project, [tag_in(each) for each in rows_of(device.inputs)]
        for tag, index in {
            name_key(device.tag): -1 if tags[1:] else 0,
            **{name_key(each): n for n, each in enumerate(tags) if each},
        }.items():
            places.setdefault(tag, []).append((device, index))
    tried, installations = [], dict[int, Installation]()
    for row in rows:
        if row.problems or not (place := _place_of(row, places)):
            tried.append(TriedRow(row))
            continue
        device, index = place
        installation = installations[device.pk] = installations.get(device.pk) or Installation.on(device)
        form, count = installation.form(index, row.values), len(installation.added)
        if (broken := installation.add(index, form, user)) is None:
            labels = {name: str(each.label) for name, each in form.fields.items()}
            row.problems += [named(labels.get(name, ""), str(each[0])) for name, each in form.errors.items()]
            tried.append(TriedRow(row))
        else:
            is_known, facts = len(installation.added) == count, facts_in_words(form.nameplate(""))
            tried.append(TriedRow(row, installation.device, facts, is_known, list(broken.values())))
    return tried, list(installations.values())


def _place_of(row: NameplateRow, places: dict[str, list[tuple[Device, int]]]) -> tuple[Device, int] | None:
    tag, equipment = row.values.get("tag", ""), name_key(row.values.get("equipment", ""))
    found = places.get(name_key(tag), [])
    if found[1:]:
        found = [each for each in found if equipment in {each[0].tag_key, name_key(each[0].equipment)} - {""}] or found
    if not found:
        row.problems.append(_("This project has no device with the tag %(tag)s.") % {"tag": quoted(tag)})
    elif found[1:]:
        row.problems.append(_("Several devices have this tag. Name the equipment in a column headed Equipment."))
    elif found[0][1] < 0:
        row.problems.append(_("This equipment has several devices. Enter the tag of one of them."))
    return None if row.problems else found[0]


def _names() -> dict[str, str]:
    """By the key of each heading."""
    names = {key(each): name for name, headings in _HEADINGS.items() for each in (name, *headings.split("|"))}
    for language in ("en", "zh-hans"):
        with override(language):
            fields = NameplateForm({}, DeviceHardware()).fields
            labels = {name: re.split("[,，（]", str(each.label))[0] for name, each in fields.items()}
            names |= {key(each): name for name, label in labels.items() for each in (name, label)}
    return names


def _columns(heading: Row, names: dict[str, str]) -> dict[int, tuple[str, str]]:
    """The field and the unit of each column that is known."""
    columns = {}
    for index, cell in enumerate(heading.cells):
        text = tidy(cell)[:100]
        if name := names.get(key(text)):
            columns[index] = name, {"intervalmonths": "months", "dn": "DN", "nps": "in"}.get(key(text), "")
        elif (parts := _UNIT_AT_END.fullmatch(text)) and (name := names.get(key(parts[1]))):
            unit = next(filter(None, parts.groups()[1:]), "")
            if name not in _WITHOUT_UNIT or parts[2]:
                columns[index] = name, "" if name in _WITHOUT_UNIT else unit
    return columns


def _is_heading(columns: dict[int, tuple[str, str]]) -> bool:
    return len(columns) > 1 and any(name == "tag" for name, _unit in columns.values())


def _require_distinct(columns: dict[int, tuple[str, str]], heading: Row) -> None:
    first: dict[str, int] = {}
    for index, (name, _unit) in columns.items():
        if first.setdefault(name, index) != index:
            message = _("The columns %(one)s and %(other)s mean the same. Rename or delete one of them.")
            raise FileError(message % {"one": quoted(heading[first[name]]), "other": quoted(heading[index])})


def _row(grid: Grid, row: Row, columns: dict[int, tuple[str, str]], *, has_others: bool) -> NameplateRow:
    cells = {name: (row[index], unit) for index, (name, unit) in columns.items() if not says_nothing(row[index])}
    values = {name: _with_unit(name, cell, unit) for name, (cell, unit) in cells.items()}
    problems = [each for name, (cell, _unit) in cells.items() for each in _problems_of(name, cell, values[name])]
    if row.struck or row.hidden:
        problems = [_("This row is hidden or struck through.")]
    return NameplateRow(f"{grid.name} {row.number}" if has_others else str(row.number), values, problems)


def _with_unit(name: str, cell: str, unit: str) -> str:
    if name in _WITHOUT_UNIT - {"kr"}:
        return str(cell)
    number, at, temperature = tidy(cell).partition("@")
    if _has_two_readings(number) and isinstance(cell, Exact):
        number += "0"
    return (
        f"{number.strip()} {unit if _NUMBERS.fullmatch(number.strip()) else ''}".strip()
        + f" {at}{temperature}".rstrip()
    )


def _has_two_readings(text: str) -> bool:
    try:
        return read_numeral(text).other_reading is not None
    except UnreadableError:
        return False


def _problems_of(name: str, cell: str, value: str) -> Iterator[str]:
    if isinstance(cell, Flawed) and not (name == "installed_on" and cell.cause == date_cell("").cause):
        yield named(quoted(cell), cell.cause)
    elif isinstance(cell, Unsure):
        yield named(quoted(cell), _("The spreadsheet may show another value than it stores. Enter it as text."))
    elif name == "interval_months" and _NUMBERS.fullmatch(value):
        yield _("Is the replacement interval in months or in years? Write the unit in its heading.")
