"""A result's inputs set in type, and grouped as the form groups them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from html import escape
from typing import Any

from sizing.calculator.layout import GROUPS
from sizing.engine.common import pipes
from sizing.engine.common.text import N_, _, listed
from sizing.engine.fields import kinds
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fluid.names import shown_name
from sizing.engine.inputs.typeset import typeset
from sizing.engine.record.statements import Table
from sizing.engine.report.result import Input

_TITLES = {  # where the form's own would be missing or misleading
    "job": N_("Design basis"),
    "mixture": N_("Fluid"),
    "properties": N_("Fluid"),
    "jacket": N_("Heat transfer"),
    "band": N_("Burst pressure"),
    "model": N_("Coefficients"),
    "labels": N_("Device"),
}
_GROUP_OF = {name: _TITLES.get(group.name, group.title) for group in GROUPS for name in group.fields.split()}
# A valve alone has these too, so they do not stand under a disc's titles.
_GROUP_OF |= dict.fromkeys(("operating_pressure", "superimposed_back_pressure"), _GROUP_OF["mawp"])
_GROUP_OF |= dict.fromkeys(("inlet_length", "outlet_length", "discharge"), _GROUP_OF["piping"])
_ORIGINS = {"table": N_("table"), "default": N_("default"), "computed": N_("computed")}
_ORIGINS |= {"specified": N_("specified"), "nameplate": N_("nameplate")}


def set_in_type(each: Input, system: str = "") -> Input:
    if each.name == "fluid":
        return replace(each, text=shown_name(each.text))
    is_as_written = each.origin in {"typed", "specified", "nameplate"}
    return replace(each, text=typeset(FIELDS[each.name].kind, each.text, system)) if is_as_written else each


def table_of_rows(name: str, typed: Any, system: str) -> Table:
    """A list field as it was entered, with the columns that any of its rows fills."""
    kind = FIELDS[name].kind
    assert isinstance(kind, kinds.Rows)
    rows: Sequence[Mapping[str, Any]] = kind.rows_of(typed) if isinstance(typed, str) else typed
    columns = [each for each in fields_of(kind.row).values() if any(row.get(each.name) for row in rows)]
    cells = tuple(
        (str(number), *(_cell(each.kind, row.get(each.name), system) for each in columns))
        for number, row in enumerate(rows, 1)
    )
    return Table(name, _(FIELDS[name].label), ("#", *(_(each.label) for each in columns)), cells)


def _cell(kind: kinds.Kind, typed: object, system: str) -> str:
    if typed is None or typed == "":
        return ""
    if isinstance(kind, kinds.Choice) and (option := kind.read_or_none(typed)):
        return _(kind.options[option])
    if isinstance(kind, kinds.Size) and (size := kind.read_or_none(typed)):
        return pipes.size_name(size, "us" if system in {"us", "inH2O"} else "metric")
    return typeset(kind, str(typed), system)


def grouped(inputs: Sequence[Input]) -> str:
    def item(each: Input) -> str:
        remark = f" <small>{text}</small>" if (text := _remark(each)) else ""
        return f"<div><dt>{escape(each.label)}</dt><dd>{escape(each.text)}{remark}</dd></div>"

    return "".join(
        f'<div class="input-group"><b>{title}</b><dl>{"".join(map(item, group))}</dl></div>'
        for title, group in _groups(inputs)
    )


def printed_inputs(inputs: Sequence[Input]) -> str:
    """The same for a sheet, as plain rows of two. Boxes that wrap would each be laid out twice."""

    def cells(each: Input) -> str:
        remark = f" [{text}]" if (text := _remark(each)) else ""
        return f'<p class="label">{escape(each.label)}</p><p>{escape(each.text)}{remark}</p>'

    return "".join(
        ('<div class="input-row">' if start else f'<div class="input-row first"><p class="group">{title}</p>')
        + f"{''.join(map(cells, group[start : start + 2]))}</div>"
        for title, group in _groups(inputs)
        for start in range(0, len(group), 2)
    )


def _groups(inputs: Sequence[Input]) -> list[tuple[str, list[Input]]]:
    groups: dict[str, list[Input]] = {title: [] for title in _GROUP_OF.values()}
    places = {name: place for place, name in enumerate(_GROUP_OF)}
    for each in sorted(inputs, key=lambda each: places.get(each.name, len(places))):
        groups[_GROUP_OF.get(each.name, _TITLES["job"])].append(each)
    return [(_(title), group) for title, group in groups.items() if group]


def _remark(each: Input) -> str:
    """An input with no origin beside it was entered."""
    origin = [_(_ORIGINS[each.origin])] if each.origin in _ORIGINS else []
    return listed([*origin, _("limit only")] if each.is_only_a_limit else origin)
