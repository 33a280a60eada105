"""The line behind a valve, with any disc in it: the back pressure that it builds, and what the valve can take."""

from dataclasses import dataclass

from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, MASS_FLOW, PRESSURE_DIFFERENCE
from sizing.engine.disc import discs
from sizing.engine.duty.relief import Relief
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.rating.line import checks, march
from sizing.engine.rating.line.equilibrium import segments_of
from sizing.engine.rating.line.equilibrium_report import freezes
from sizing.engine.rating.line.march import M2_PER_IN2, Segment
from sizing.engine.rating.line.media import Medium
from sizing.engine.rating.line.report import write_parts
from sizing.engine.rating.line.resistance import Line, outlet_line_in
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.worksheet import Worksheet


@dataclass(frozen=True)
class OutletLine:
    """Flows in lb/h. The fluid has the vessel's stagnation enthalpy."""

    line: Line
    relief: Relief
    medium: Medium

    @property
    def viscosity(self) -> float | None:
        """A gas's friction is taken as fully rough, which a pipe that is typed as smooth never is."""
        is_smooth = self.relief.gas and "roughness" in self.line.case.entered
        return checks.GAS_VISCOSITY if is_smooth else self.relief.viscosity

    def trace(self, flow: float) -> Trace:
        """A fall earns no credit: a tail pipe need not run full."""
        segments = [each._replace(rise=max(each.rise, 0)) for each in segments_of(self.line, flow, self.viscosity)]
        return Trace(self.medium, segments, flow * KGS_PER_LBH, self.relief.p2 * PA_PER_PSI)

    def built_up(self, flow: float) -> float:
        """In psi. A disc counts by its KR, or as a nozzle of its MNFA where that builds more."""
        trace, mnfa = self.trace(flow), self.line.disc.mnfa
        flange, segments = Segment(pipes.circle_area(self.line.bore) * M2_PER_IN2), list(trace.segments)
        ways = [segments]
        if mnfa is not None and (rows := self.line.rows_of("disc")):
            throat = Segment(min(mnfa * M2_PER_IN2, segments[rows[0]].area))
            behind = segments[rows[0]]._replace(friction=0)
            ways.append([*segments[: rows[0]], throat, behind, *segments[rows[0] + 1 :]])
        passages = (march.passage(self.medium, march.merged([flange, *way]), trace.flow, trace.back) for way in ways)
        return max(0.0, *(passage.starts[0].pressure - trace.back for passage in passages)) / PA_PER_PSI


def outlet_line_of(work: Worksheet, disc: DiscSize | None) -> Line | None:
    """As listed; else a bare length of pipe and an exit. A disc at the outlet is a part of it, listed or not."""
    case, disc = work.case, None if work.case.under_a_valve else disc
    parts, length = case.outlet_piping, case.outlet_length
    size = case.valve_outlet_size or (disc.size if disc and not parts else None)
    if size is None:
        message = _("The back pressure that the outlet line builds needs the size of the valve's outlet.")
        if parts:
            raise CaseError("valve_outlet_size", message, missing=True)
        if length:
            work.warn("outlet_line_unchecked", message, "valve_outlet_size")
        elif not case.under_a_valve:
            work.confirm("outlet_line_unchecked", message, "valve_outlet_size")
        return None
    if parts:
        _check_listed(work, parts, size, length)
        if disc is None or any(part.type == "disc" for part in parts):
            return outlet_line_in(case, disc or DiscSize(size=size), parts, size)
        first = next((part.size for part in parts[:1] if part.type not in {"reducer", "expander"}), None) or size
        parts = (*_cone(size, disc.size), Part(type="disc"), *_cone(disc.size, first), *parts)
    elif length is None and disc is None:
        return None
    else:
        own = disc.size if disc and disc.size != size else None
        pipe = [Part(type="pipe", length=length, size=own)] if length else []
        parts = (
            *(_cone(size, disc.size) if disc else ()),
            *[Part(type="disc")] * bool(disc),
            *pipe,
            Part(type="exit", size=own),
        )
    return outlet_line_in(case, disc or DiscSize(size=size), parts, size)


def _cone(before: float, after: float) -> list[Part]:
    return [] if before == after else [Part(type="expander" if after > before else "reducer", size=after)]


def _check_listed(work: Worksheet, parts: tuple[Part, ...], size: float, length: float | None) -> None:
    """A fault is reported at its typed row, before a disc is put ahead of it."""
    outlet_line_in(work.case, DiscSize(size=size), parts, size)
    if length and exceeds(length, sum(part.length or 0 for part in parts)):
        message = _("The outlet piping has less pipe than this length, which is not used. Add the pipe, or clear it.")
        work.warn("field_ignored", message, "outlet_length")
    if work.case.under_a_valve and any(part.type == "disc" for part in parts):
        message = _(
            "Only the loss of the disc behind the valve is counted. Check its burst pressure in a case of its own, "
            "with the disc at the valve's outlet."
        )
        work.warn("second_disc_unchecked", message, "outlet_piping")


def write_outlet_line(work: Worksheet, outlet: OutletLine, flow: float) -> tuple[float, Trace]:
    """At the valve's own flow. Returns the built-up back pressure."""
    line, trace = outlet.line, outlet.trace(flow)
    if trace.leaves_its_data:
        work.warn("outlet_line_unchecked", freezes(), "fluid")
    write_parts(work, line, flow, outlet.viscosity, trace)
    checks.check_friction(work, line, flow, outlet.relief.viscosity)
    work.step(_("Flow through the open valve"), "W_o", flow, MASS_FLOW)
    detail = _("The static pressure at the valve's outlet, less that at the line's end.")
    built_up = outlet.built_up(flow)
    work.step(_("Built-up back pressure"), "dP_b", built_up, PRESSURE_DIFFERENCE, march.SOURCE, detail=detail)
    work.report("built_up_back_pressure", built_up, PRESSURE_DIFFERENCE)
    if line.has("disc") and not work.case.under_a_valve:
        _check_disc_size(work, line.disc)
    return built_up, trace


def _check_disc_size(work: Worksheet, disc: DiscSize) -> None:
    flange = work.case.valve_outlet_size
    if disc.mnfa is None:
        work.confirm(
            "mnfa_unchecked", _("Give the disc's MNFA: the valve cannot pass more than that area does."), "mnfa"
        )
    elif flange and discs.flow_area(disc) < 0.995 * pipes.standard_area(flange):
        message = _("The disc's flow area, {area}, is below the valve's outlet. The back pressure allows for that.")
        work.note("outlet_disc_small", message.format(area=work.show(discs.flow_area(disc), AREA)))
