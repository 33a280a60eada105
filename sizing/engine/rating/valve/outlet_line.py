"""A valve's outlet line, with any disc in it, and the back pressure that it builds."""

from dataclasses import dataclass

from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import PRESSURE_DIFFERENCE
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Valve
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.hem import M2_PER_IN2, Segment
from sizing.engine.pipe_flow.media import Medium
from sizing.engine.rating.line.equilibrium import segments_of
from sizing.engine.rating.line.resistance import CONES, GAS_VISCOSITY, Line, outlet_line_in
from sizing.engine.rating.line.steps import parts_table
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.rating.reaction import open_flow_step
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.statements import Calculation, step


@dataclass(frozen=True)
class OutletLine:
    """Flows in lb/h. The fluid has the vessel's stagnation enthalpy."""

    line: Line
    duty: Duty
    medium: Medium

    @property
    def viscosity(self) -> float | None:
        """A gas's friction is taken as fully rough, which a pipe that is entered as smooth never is."""
        is_smooth = self.duty.gas and "roughness" in self.line.given.entered
        return GAS_VISCOSITY if is_smooth else self.duty.viscosity

    def trace(self, flow: float) -> Trace:
        """A fall earns no credit: a tail pipe need not run full."""
        segments = [each._replace(rise=max(each.rise, 0)) for each in segments_of(self.line, flow, self.viscosity)]
        return Trace(self.medium, segments, flow * KGS_PER_LBH, self.duty.p2 * PA_PER_PSI)

    def built_up(self, flow: float) -> float:
        """In psi. A disc counts by its KR, or as a nozzle of its MNFA where that builds more."""
        trace, mnfa = self.trace(flow), self.line.disc.mnfa
        flange, segments = Segment(pipes.circle_area(self.line.bore) * M2_PER_IN2), list(trace.segments)
        ways = [segments]
        if mnfa is not None and (rows := self.line.rows_of("disc")):
            throat = Segment(min(mnfa * M2_PER_IN2, segments[rows[0]].area))
            behind = segments[rows[0]]._replace(friction=0)
            ways.append([*segments[: rows[0]], throat, behind, *segments[rows[0] + 1 :]])
        passages = (hem.passage(self.medium, hem.merged([flange, *way]), trace.flow, trace.back) for way in ways)
        return max(0.0, *(passage.starts[0].pressure - trace.back for passage in passages)) / PA_PER_PSI


def outlet_size(device: Device, valve: Valve, fitted: DiscSize | None) -> float | None:
    """An outlet disc with no listed line tells the size too."""
    is_bare_disc = device.outlet_disc and not device.lines.outlet_piping
    return valve.valve_outlet_size or (fitted.size if fitted and is_bare_disc else None)


def outlet_line_of(device: Device, valve: Valve, fitted: DiscSize | None) -> Line | None:
    """As listed; else a bare length of pipe and an exit. A disc at the outlet is a part of it, listed or not."""
    parts, length, disc = device.lines.outlet_piping, device.lines.outlet_length, fitted if device.outlet_disc else None
    if (size := outlet_size(device, valve, fitted)) is None:
        if parts:
            raise CaseError("valve_outlet_size", needs_outlet_size(), missing=True)
        return None
    if parts:
        outlet_line_in(device, DiscSize(size=size), parts, size)  # A fault is reported at its row as it was entered.
        if disc and not any(part.type == "disc" for part in parts):
            first = next((part.size for part in parts[:1] if part.type not in CONES), None) or size
            parts = (*_cone(size, disc.size), Part(type="disc"), *_cone(disc.size, first), *parts)
    elif length is None and disc is None:
        return None
    else:
        own = disc.size if disc and disc.size != size else None
        ahead = [*_cone(size, disc.size), Part(type="disc")] if disc else []
        pipe = [Part(type="pipe", length=length, size=own)] if length else []
        parts = (*ahead, *pipe, Part(type="exit", size=own))
    return outlet_line_in(device, disc or DiscSize(size=size), parts, size)


def bare_outlet_of(device: Device, valve: Valve) -> Line | None:
    size = valve.valve_outlet_size
    return outlet_line_in(device, DiscSize(size=size), [Part(type="exit")], size) if size else None


def needs_outlet_size() -> str:
    return _("Enter the valve's outlet size, so that the built-up back pressure can be calculated.")


def _cone(before: float, after: float) -> list[Part]:
    return [] if before == after else [Part(type="expander" if after > before else "reducer", size=after)]


def built_up_steps(outlet: OutletLine, flow: float, trace: Trace) -> Calculation[float]:
    """At the open valve's flow. Returns the built-up back pressure."""
    yield from parts_table(outlet.line, flow, outlet.viscosity, trace)
    yield from open_flow_step(flow)
    what, detail = (
        _("Built-up back pressure"),
        _("The static pressure at the valve's outlet, minus the pressure at the end of the line."),
    )
    return (yield from step(what, "dP_b", outlet.built_up(flow), PRESSURE_DIFFERENCE, hem.SOURCE, detail=detail))
