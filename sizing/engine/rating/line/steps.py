"""What is said about a line: its table of parts and its sketch."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from sizing.engine.common import sources
from sizing.engine.common.text import _, figure, listed
from sizing.engine.common.units import ABSOLUTE, DIAMETER, LENGTH, MASS_FLOW
from sizing.engine.fields.line import PART_TYPES, Part
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Piping
from sizing.engine.rating.line.resistance import CONES, Line
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.checks import note
from sizing.engine.record.figures import LinePart, LineSketch
from sizing.engine.record.statements import Assumption, Calculation, Drawing, Harmless, Reported, Table, Unused, step


def entered_parts(given: Piping, *, has_the_disc: bool = True) -> Calculation[tuple[Part, ...]]:
    """Of the line from the vessel."""
    if given.bore:
        yield Unused("schedule")
    if given.total_k:
        yield from (Unused("friction_factor"), Unused("roughness"))
        yield from (Unused("kr"), Harmless("kr")) if has_the_disc else ()
    return given.piping or ()


def line_steps(
    line: Line, flow: float = 0, viscosity: float | None = None, trace: Trace | None = None
) -> Calculation[float]:
    """A line that starts at the vessel. Returns the total K."""
    yield from step(_("Bore of the line"), "d", line.bore, DIAMETER, source=sources.LINE)
    total = line.total_k(flow, viscosity)
    yield Reported("total_k", total)
    if line.elements:
        yield from parts_table(line, flow, viscosity, trace)
        detail = _("The sum of the resistances in the table of parts.")
        return (yield from step(_("Total resistance"), "K_T", total, "", sources.CRANE, detail=detail))
    yield Assumption(_("The total K refers to the line's bore, and includes the entrance, any disc and any exit."))
    if trace:
        yield from _draw(line, [LinePart("pipe", "", 1.0, line.bore, line.heights[-1])], trace)
    return (yield from step(_("Total resistance, as entered"), "K_T", total, given="total_k"))


def parts_table(line: Line, flow: float, viscosity: float | None, trace: Trace | None) -> Calculation[None]:
    losses, rows, parts = line.losses(flow, viscosity), [], []
    total, unit = math.fsum(loss.referred for loss in losses), DIAMETER.unit_in(line.given.system)
    for number, (element, loss) in enumerate(zip(line.elements, losses, strict=True), 1):
        share, label, part = loss.referred / (total or 1), part_label(line.given, element.part), element.part
        lengths = {name: DIAMETER.from_base(loss.numbers.get(name, 0), unit) for name in ("length", "bore")}
        bore, origin = line.given.show(element.k_bore, DIAMETER), _(loss.origin).format(**loss.numbers | lengths)
        rows.append((str(number), label, bore, origin, figure(loss.k), figure(loss.referred), f"{100 * share:.1f} %"))
        parts.append(LinePart(part.type, label, share, element.bore, part.rise / part.length if part.length else 0))
    header = ("#", _("Part"), _("Bore"), _("Source of K"), "K", _("K at line bore"), _("Fraction of total K"))
    note = _(
        "Each K is converted to the line's bore by the fourth power of the ratio of the bores. L and d are in the "
        "same unit as the bore."
    )
    table = Table("line", _("Resistance of the line"), header, tuple(rows), note)
    if line.field == "outlet_piping":
        table = replace(table, name="outlet_line", title=_("Outlet line"))
    yield (_with_states(line.given, table, trace) if trace else table)
    yield from _draw(line, parts, trace)


def _with_states(given: Piping, table: Table, trace: Trace) -> Table:
    unit, ends = ABSOLUTE.unit_in(given.system), trace.passage.ends
    speed_unit, metres = ("m/s", 1.0) if given.is_metric else ("ft/s", 0.3048)
    columns = {
        _("Pressure, {unit}").format(unit=unit): [
            figure(ABSOLUTE.from_base(end.pressure / PA_PER_PSI, unit)) for end in ends
        ],
        _("Velocity, {unit}").format(unit=speed_unit): [figure(end.speed / metres, 3) for end in ends],
    }
    qualities = [trace.medium.quality(end.pressure, end.drop) for end in ends]
    if any(each is not None for each in qualities):
        columns[_("Quality")] = ["–" if each is None else f"{each:.3f}" for each in qualities]
    note = _("The static pressure and velocity are those after each part, by HEM pipe flow at {flow}.")
    return replace(
        table,
        header=(*table.header, *columns),
        rows=tuple((*row, *cells) for row, *cells in zip(table.rows, *columns.values(), strict=True)),
        note=table.note + " " + note.format(flow=given.show(trace.flow / KGS_PER_LBH, MASS_FLOW)),
    )


def _draw(line: Line, parts: list[LinePart], trace: Trace | None) -> Calculation[None]:
    behind_valve, system = line.field == "outlet_piping", line.given.system
    before_valve = line.ends_at_valve
    yield Drawing(
        lambda: LineSketch(
            parts, before_valve, behind_valve, trace.profile(system, from_rest=not behind_valve) if trace else None
        )
    )


class SectionLimit(NamedTuple):
    row: int
    bore: float
    flow: float
    detail: str


def narrow_section_steps(duty: Duty, flow: float, sections: Iterable[SectionLimit]) -> Calculation[float]:
    """Returns the calculated flow: `flow`, or the lower limit of a section."""
    limiting = None
    for each in sections:
        shown = {"number": each.row + 1, "bore": duty.scenario.show(each.bore, DIAMETER)}
        what = _("Flow limit of the {bore} bore at row {number}").format(**shown)
        yield from step(what, "W_s", each.flow, MASS_FLOW, detail=each.detail)
        if each.flow < flow:
            flow = yield from step(_("Calculated flow"), "W_c = W_s", each.flow, "lb/h", also=duty.unit.also(each.flow))
            limiting = shown
    if limiting:
        yield note("section_chokes", _("The {bore} bore at row {number} limits the flow.").format(**limiting))
    return flow


def part_label(given: Piping, part: Part) -> str:
    details = []
    if part.length:
        details.append(given.show(part.length, LENGTH))
    if part.rise:
        details.append(_("rise {rise}").format(rise=given.show(part.rise, LENGTH)))
    if part.radius_ratio is not None:
        details.append(f"r/d {figure(part.radius_ratio)}")
    if part.size:
        details.append(given.show_size(part.size))
    if part.type in CONES and part.k is None:
        details.append(f"{figure(part.angle)}°")
    return listed([_(PART_TYPES.options[part.type]), *details])
