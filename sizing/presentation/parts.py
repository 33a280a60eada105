"""The text parts of a result: key values, checks and tables."""

from collections.abc import Iterator, Sequence
from html import escape
from operator import itemgetter

from sizing.calculator.address import LINES
from sizing.calculator.anchors import anchor_of, box_in, link_to
from sizing.engine import Result
from sizing.engine.checks.verdict import governing
from sizing.engine.common import pipes
from sizing.engine.common.text import N_, _, figure, listed
from sizing.engine.common.units import printed
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.record.checks import Check
from sizing.engine.record.statements import Table
from sizing.engine.report.result import Value
from sizing.presentation.confirming import confirm_control, withdraw_control
from sizing.presentation.manual_links import check_link

# In the order shown. The burst band leads only where it is the subject.
_SIZING_VALUES = {
    "size": N_("Size"),
    "orifice": N_("Orifice"),
    "required_area": N_("Required area"),
    "flow_area": N_("Flow area"),
    "total_k": N_("Total K"),
    "required_flow": N_("Required flow"),
    "capacity": N_("Rated capacity"),
    "displaced_flow": N_("Liquid displaced"),
    "real_gas_capacity": N_("Capacity for the real gas"),
    "displaced_capacity": N_("Capacity for the displaced liquid"),
    "two_phase_capacity": N_("Capacity for the two phases"),
    "gas_capacity": N_("Capacity for this gas"),
    "heat_capacity": N_("As a heat flow"),
    "margin": N_("Capacity margin"),
    "relieving_pressure": N_("Relieving pressure"),
    "relieving_gauge_pressure": N_("Relieving pressure, gauge"),
    "design_vacuum": N_("Design vacuum"),
    "vacuum_at_required_flow": N_("Vacuum at required flow"),
    "vacuum_burst_pressure": N_("Vacuum burst pressure"),
    "air_flow": N_("Required flow, as air"),
    "heat_removed": N_("Heat removed"),
    "opening_pressure": N_("Opening pressure"),
    "peak_pressure": N_("Peak pressure"),
    "governing_temperature": N_("Governing temperature"),
    "pressure_at_required_flow": N_("Pressure at required flow"),
    "set_pressure": N_("Set pressure"),
    "burst_pressure": N_("Specified burst pressure"),
    "max_operating_pressure": N_("Operating limit"),
    "inlet_loss_share": N_("Inlet loss / set pressure"),
    "built_up_back_pressure": N_("Built-up back pressure"),
    "header_pressure": N_("Header pressure"),
    "header_superimposed_pressure": N_("Header pressure before opening"),
    "exit_pressure": N_("Exit pressure"),
    "wetted_area": N_("Wetted area"),
    "heat_input": N_("Heat input"),
    "hot_fill": N_("Hot fill"),
    "swell_factor": N_("Swell factor"),
    "highest_reaction_force": N_("Highest reaction force"),
    "opening_force": N_("Opening force"),
    "time_to_open": N_("Time to open"),
    "simulated_peak_pressure": N_("Simulated peak pressure"),
    "final_pressure": N_("Final pressure"),
    "peak_flow": N_("Peak flow"),
    "vented_mass": N_("Vented mass"),
    "liquid_caught": N_("Liquid caught"),
    "peak_vapour_flow": N_("Highest vapour flow"),
    "catch_tank_diameter": N_("Catch tank diameter"),
    "catch_tank_length": N_("Catch tank length"),
}
_BURST_VALUES = {
    "burst_pressure": N_("Specified burst pressure"),
    "min_specified_burst": N_("Lowest burst pressure to specify"),
    "max_specified_burst": N_("Highest burst pressure to specify"),
    "max_operating_pressure": N_("Operating limit"),
    "marked_min": N_("Minimum marked burst pressure"),
    "marked_max": N_("Maximum marked burst pressure"),
    "min_mawp": N_("Minimum MAWP needed"),
}
VALUE_LABELS = _BURST_VALUES | _SIZING_VALUES
_COMPARED_VALUES = {  # shown only where two results differ in them
    "utilisation": N_("Utilisation"),
    "burst_min": N_("Lowest burst"),
    "burst_max": N_("Highest burst"),
    "inlet_loss": N_("Inlet loss"),
    "reaction_force": N_("Reaction force at the rated flow"),
    "bend_force": N_("Highest force at a bend"),
    "sound_power": N_("Sound power level"),
    "second_opinion_capacity": N_("Capacity by the real-fluid check"),
    "second_opinion_ratio": N_("Ratio of code capacity to real-fluid capacity"),
}
_LOWER_CAPACITIES = {"real_fluid": N_("Real-fluid capacity"), "lines": N_("Capacity after line losses")}
_LEANS = {
    "catch_tank_diameter": 1,
    "catch_tank_length": 1,
    "min_specified_burst": 1,
    "min_mawp": 1,
    "max_specified_burst": -1,
    "max_operating_pressure": -1,
}
_LEVELS = {"fail": N_("Fail"), "warning": N_("Warning"), "note": N_("Note")}
_HALF_WIDTH = (4, 12, 52)  # the most columns, rows, and letters in a row, of a table that stands beside another


def value_label(name: str) -> str:
    label = VALUE_LABELS.get(name) or _COMPARED_VALUES.get(name) or (FIELDS[name].label if name in FIELDS else name)
    return _(label)


def value_text(name: str, value: Value, system: str = "us") -> str:
    if isinstance(value.value, str):
        return value.value
    if name == "size":
        return pipes.size_name(value.value, system)
    number = f"{value.value:+,.1f}" if name == "margin" else figure(value.value, lean=_LEANS.get(name, 0))
    return f"{number.replace('-', '−')} {printed(value.unit)}".strip()


def key_values(result: Result) -> str:
    if result.case is None:
        return ""
    labels = _BURST_VALUES if result.case.method == "burst" else _SIZING_VALUES
    values, units = result.values, result.case.units
    shown: list[tuple[str, str]] = []
    for name in filter(values.__contains__, labels):
        if name == "margin":
            shown += _lower_capacity(result)
        shown.append((_(labels[name]), value_text(name, values[name], units)))
    items = "".join([f"<div><dt>{label}</dt><dd>{escape(text)}</dd></div>" for label, text in shown])
    return f'<dl class="key-values">{items}</dl>' if items else ""


def _lower_capacity(result: Result) -> Iterator[tuple[str, str]]:
    """The capacity that the margin is based on, if that is not the code's."""
    leading = governing(result.duties)
    if (label := _LOWER_CAPACITIES.get(leading.capacity_basis)) and leading.governing_capacity:
        yield _(label), leading.unit.show(leading.governing_capacity)


def listed_checks(found: Sequence[Check], form: Case | None = None) -> str:
    """Failures and warnings, then items to confirm, then notes. `form` is for a result beside its form."""
    shown, unused = list[Check](), list[str]()
    for check in found:
        if check.code == "field_unused" and check.field not in LINES:
            unused.append(_(FIELDS[check.field].label))
        else:
            shown.append(check)
    if unused:
        shown.append(
            Check("field_unused", "note", _("Not used in this calculation: {fields}.").format(fields=listed(unused)))
        )
    return (
        _findings([check for check in shown if check.level == "fail" or check.is_doubt], form)
        + _checklist([check for check in shown if check.to_confirm], form)
        + _confirmed([check for check in shown if check.confirmation], form)
        + _findings([check for check in shown if check.level == "note" and not check.confirmation], form)
    )


def _message(check: Check, form: Case | None) -> str:
    """On paper, a link would lead nowhere."""
    return escape(check.message) + (check_link(check.code) if form else "")


def _findings(found: list[Check], form: Case | None) -> str:
    items = "".join(
        f'<li class="{check.level}"><b>{_(_LEVELS[check.level])}</b> {_message(check, form)}</li>' for check in found
    )
    return f'<ul class="checks">{items}</ul>' if items else ""


def _checklist(unstated: list[Check], form: Case | None) -> str:
    # One confirmation settles all the items of a code, so the last of them offers it.
    offering = {check.code: check for check in unstated if form and check.can_be_confirmed}
    items = "".join(
        f"<li>{_lead(check, form)} {_message(check, form)} "
        f"{confirm_control(check.code, unstated) if offering.get(check.code) is check else ''}</li>"
        for check in unstated
    )
    return f'<div class="to-confirm"><h3>{_("To confirm")}</h3><ul>{items}</ul></div>' if items else ""


def _confirmed(settled: list[Check], form: Case | None) -> str:
    items = "".join(
        f'<li class="note"><b>{_("Confirmed")}</b> {_message(check, form)} <q>{escape(check.confirmation)}</q> '
        f"{withdraw_control(check) if form else ''}</li>"
        for check in settled
    )
    return f'<ul class="checks confirmed">{items}</ul>' if items else ""


def _lead(check: Check, form: Case | None) -> str:
    label = escape(field_label(check.field))
    if form and form.devices:
        return (
            f"<a {link_to(*box_in({**form.entered, 'devices': form.devices}, check.field, check.device))}>{label}</a>"
        )
    return f'<a href="#{anchor_of(check.field, form)}">{label}</a>' if form else f"<b>{label}</b>"


def field_label(name: str) -> str:
    """Of the field that a check is about, if it is about one."""
    return _(FIELDS[name].label) if name in FIELDS else _("Inputs")


def tables(listed: Sequence[Table]) -> str:
    """The wide ones first, so that the narrow ones can pair up with each other and with pictures."""
    shown = [(each, _is_narrow(each)) for each in listed if not each.is_a_download]
    return "".join([_table(each, narrow=narrow) for each, narrow in sorted(shown, key=itemgetter(1))])


def _is_narrow(table: Table) -> bool:
    columns, rows, letters = _HALF_WIDTH
    return (
        len(table.header) <= columns
        and len(table.rows) <= rows
        and sum([max(map(len, column)) for column in zip(*table.rows, strict=True)]) <= letters
    )


def _table(table: Table, *, narrow: bool) -> str:
    """Each cell of a wide table names its column, so that a phone can show a row as a card."""
    columns = zip(table.header, *table.rows, strict=True)
    kinds = [' class="figure"' if all(map(_is_figure, column[1:])) and at else "" for at, column in enumerate(columns)]
    header = "".join(
        f'<th scope="col"{kind}>{escape(name)}</th>' for name, kind in zip(table.header, kinds, strict=True)
    )
    opens = [
        f"<td{kind}>" if narrow else f'<td{kind} data-column="{escape(name)}">'
        for name, kind in zip(table.header, kinds, strict=True)
    ]
    rows = "".join(
        ('<tr class="marked">' if index == table.marked_row else "<tr>")
        + "".join(f"{start}{escape(cell)}</td>" for start, cell in zip(opens, row, strict=True))
        + "</tr>"
        for index, row in enumerate(table.rows)
    )
    caption = f"<caption>{escape(table.title)}</caption>" if table.title else ""
    note = f'<p class="table-note">{escape(table.note)}</p>' if table.note else ""
    return (
        f'<div class="result-table {"narrow" if narrow else "wide"} {escape(table.name)}" tabindex="0"><table>{caption}'
        f"<thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table>{note}</div>"
    )


def _is_figure(cell: str) -> bool:
    return len(cell) < 18 and cell[:1] in "0123456789+-−–—"
