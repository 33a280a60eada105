"""What is said about a line: its table of parts and its sketch."""

import math
from dataclasses import replace

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure, listed
from sizing.engine.common.units import ABSOLUTE, DIAMETER, LENGTH, MASS_FLOW
from sizing.engine.duty.relief import Relief
from sizing.engine.fields.line import PART_TYPES, Part
from sizing.engine.rating.line.checks import check_layout, check_parts
from sizing.engine.rating.line.resistance import CONES, Element, Line
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.figures import LinePart, LineSketch
from sizing.engine.record.statements import Table
from sizing.engine.worksheet import Worksheet

_SAME_HEIGHT = 0.1  # ft


def typed_parts(work: Worksheet) -> tuple[Part, ...]:
    case = work.case
    if case.piping and case.total_k:
        raise CaseError("total_k", _("Give either the parts of the line or its total K, not both."))
    if case.bore:
        work.unused("schedule")
    if case.total_k:
        work.unused("friction_factor", "roughness", "kr")
        work.settle("kr")
    if case.total_k is None and not case.flows("gas", "steam") and case.total_rise is not None:
        rise = math.fsum(part.rise for part in case.piping or ())
        if not math.isclose(rise, case.total_rise, rel_tol=0.005, abs_tol=_SAME_HEIGHT):
            message = _("The line's pipes rise by {rise} in all. Give each its own rise, and clear this.")
            raise CaseError("total_rise", message.format(rise=work.show(rise, LENGTH)))
    return case.piping or ()


def write_line(
    work: Worksheet, line: Line, flow: float = 0, viscosity: float | None = None, trace: Trace | None = None
) -> float:
    """A line that starts at the vessel. Returns the total K."""
    work.step(_("Bore of the line"), "d", line.bore, DIAMETER)
    total = line.total_k(flow, viscosity)
    work.report("total_k", total)
    check_parts(work, line)
    if line.elements:
        write_parts(work, line, flow, viscosity, trace)
        detail = _("The sum of the table of parts.")
        return work.step(_("Total resistance"), "K_T", total, "", sources.CRANE, detail=detail)
    work.assumptions.append(
        _("The total K refers to the line's bore, and includes the entrance, the disc and any exit.")
    )
    if trace:
        _draw(work, line, [LinePart("pipe", "", 1.0, line.bore, line.heights[-1])], trace)
    return work.step(_("Total resistance, as typed"), "K_T", total)


def write_parts(work: Worksheet, line: Line, flow: float, viscosity: float | None, trace: Trace | None) -> None:
    losses, rows, parts = line.losses(flow, viscosity), [], []
    total, unit = math.fsum(loss.referred for loss in losses), DIAMETER.unit_in(work.case.system)
    for number, (element, loss) in enumerate(zip(line.elements, losses, strict=True), 1):
        share, label, part = loss.referred / (total or 1), part_label(work, element), element.part
        lengths = {name: DIAMETER.from_base(loss.numbers.get(name, 0), unit) for name in ("length", "bore")}
        bore, origin = work.show(element.k_bore, DIAMETER), _(loss.origin).format(**loss.numbers | lengths)
        rows.append((str(number), label, bore, origin, figure(loss.k), figure(loss.referred), f"{100 * share:.1f} %"))
        parts.append(LinePart(part.type, label, share, element.bore, part.rise / part.length if part.length else 0))
    header = ("#", _("Part"), _("Bore"), _("From"), "K", _("K at line bore"), _("Share"))
    note = _(
        "Each K is referred to the line's bore by the fourth power of the diameters. L and d have the bore's unit."
    )
    table = Table("line", _("Resistance of the line"), header, tuple(rows), note)
    if line.field == "outlet_piping":
        table = replace(table, name="outlet_line", title=_("The line behind the valve"))
    work.tables.append(_with_states(work, table, trace) if trace else table)
    _draw(work, line, parts, trace)
    check_layout(work, line)


def _with_states(work: Worksheet, table: Table, trace: Trace) -> Table:
    unit, ends = ABSOLUTE.unit_in(work.case.system), trace.passage.ends
    speed_unit, metres = ("m/s", 1.0) if work.case.units == "metric" else ("ft/s", 0.3048)
    columns = {
        _("Pressure, {unit}").format(unit=unit): [
            figure(ABSOLUTE.from_base(end.pressure / PA_PER_PSI, unit)) for end in ends
        ],
        _("Velocity, {unit}").format(unit=speed_unit): [figure(end.speed / metres, 3) for end in ends],
    }
    qualities = [trace.medium.quality(end.pressure, end.drop) for end in ends]
    if any(each is not None for each in qualities):
        columns[_("Quality")] = ["–" if each is None else f"{each:.3f}" for each in qualities]
    note = _("Static pressure and velocity are those after each part, by the march at {flow}.")
    return replace(
        table,
        header=(*table.header, *columns),
        rows=tuple((*row, *cells) for row, *cells in zip(table.rows, *columns.values(), strict=True)),
        note=table.note + " " + note.format(flow=work.show(trace.flow / KGS_PER_LBH, MASS_FLOW)),
    )


def _draw(work: Worksheet, line: Line, parts: list[LinePart], trace: Trace | None) -> None:
    behind_valve, system = line.field == "outlet_piping", work.case.system
    before_valve = work.case.method == "combination" and not behind_valve
    work.drawings.append(
        lambda: LineSketch(
            parts, before_valve, behind_valve, trace.profile(system, from_rest=not behind_valve) if trace else None
        )
    )


def write_narrow_section(work: Worksheet, relief: Relief, row: int, bore: float, limit: float, detail: str) -> None:
    """Lower the calculated flow to `limit`, if that is less."""
    shown = {"number": row + 1, "bore": work.show(bore, DIAMETER)}
    what = _("Flow limit of the {bore} bore at row {number}").format(**shown)
    work.step(what, "W_s", limit, MASS_FLOW, detail=detail)
    if limit < work.symbols["W_c"]:
        work.step(_("Calculated flow"), "W_c = W_s", limit, "lb/h", also=relief.unit.also(limit))
        work.checks[:] = [check for check in work.checks if check.code != "section_chokes"]
        work.note("section_chokes", _("The {bore} bore at row {number} limits the flow.").format(**shown))


def part_label(work: Worksheet, element: Element) -> str:
    part, details = element.part, []
    if part.length:
        details.append(work.show(part.length, LENGTH))
    if part.rise:
        details.append(_("rise {rise}").format(rise=work.show(part.rise, LENGTH)))
    if part.radius_ratio is not None:
        details.append(f"r/d {figure(part.radius_ratio)}")
    if part.size:
        details.append(work.show_size(part.size))
    if part.type in CONES and part.k is None:
        details.append(f"{figure(part.angle)}°")
    return listed([_(PART_TYPES.options[part.type]), *details])
