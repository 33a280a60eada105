"""The line from the vessel to a valve."""

from dataclasses import dataclass, replace

from fluids.numerics import brenth

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import DENSITY, MASS_FLOW, PRESSURE_DIFFERENCE
from sizing.engine.equations import piping
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Valve
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.hem import Segment
from sizing.engine.pipe_flow.media import Medium
from sizing.engine.rating.line.equilibrium import segments_of
from sizing.engine.rating.line.resistance import Line, line_in
from sizing.engine.rating.line.steps import entered_parts, line_steps
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.rating.reaction import open_flow_step
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI
from sizing.engine.record.statements import Calculation, step

LOSS_LIMIT = 0.03  # of the set pressure
_FAR_FROM_IDEAL = 0.8  # the real Z, or the density in use over the real one


@dataclass(frozen=True)
class InletLine:
    """Flows in lb/h."""

    line: Line
    duty: Duty
    medium: Medium

    @property
    def is_by_hem(self) -> bool:
        """A fluid that flashes or is dense has no one density to work the loss out from."""
        duty, real = self.duty, 1 / (self.medium.volume_at_rest * KGM3_PER_LBFT3)
        if duty.gas is None:
            return self.duty.scenario.service == "two_phase" or duty.vapour_pressure > duty.p2
        return self.duty.scenario.service == "gas" and duty.gas.density(duty.p1) * duty.gas.z < _FAR_FROM_IDEAL * real

    @property
    def density(self) -> float:
        return self.duty.condition.state.density if self.duty.scenario.service == "steam" else self.duty.density

    def segments(self, flow: float) -> list[Segment]:
        return segments_of(self.line, flow, self.duty.viscosity)

    def loss(self, flow: float) -> float:
        """In psi, by friction alone. A line that cannot pass the flow at all loses the whole pressure."""
        if not self.is_by_hem:
            head = piping.velocity_head(piping.velocity(flow, self.line.bore, self.density), self.density)
            return self.line.total_k(flow, self.duty.viscosity) * float(head)
        trace = self._traced(hem.merged([each._replace(rise=0) for each in self.segments(flow)]), flow)
        left = hem.slowed(self.medium, trace.outlet, 0, 0) / PA_PER_PSI if trace else self.duty.p2
        return max(self.duty.p1 - left, 0)

    def without_assumed_losses(self) -> "InletLine":
        """With no loss in a disc that has no KR, or in an entrance that the case does not list.

        A resistance that the user has confirmed is no longer assumed.
        """
        line, confirms = self.line, self.duty.scenario.confirms
        has_kr = line.disc.kr is not None or confirms("kr_assumed")
        is_listed = bool(line.given.piping) or confirms("inlet_piping_assumed")

        def is_assumed(part: Part) -> bool:
            return part.k is None and not (has_kr if part.type == "disc" else is_listed)

        elements = [
            replace(each, part=replace(each.part, k=0)) if is_assumed(each.part) else each for each in line.elements
        ]
        return self if elements == list(line.elements) else replace(self, line=replace(line, elements=elements))

    def trace(self, flow: float) -> Trace | None:
        return self._traced(self.segments(flow), flow)

    def _traced(self, segments: list[Segment], flow: float) -> Trace | None:
        """With the pressure at its end that the vessel's leaves; None if the line chokes first."""
        medium, kgs, runs = self.medium, flow * KGS_PER_LBH, hem.merged(segments)

        def excess(end: float) -> float:
            return hem.passage(medium, runs, kgs, end).vessel - medium.pressure

        end = medium.pressure
        over = excess(end)
        for attempt in range(12):
            other = max(end - 1.5**attempt * 1.2 * over, end / 2)
            if (other_over := excess(other)) * over <= 0:
                root = brenth(excess, other, end, xtol=1e-6 * abs(end - other), fa=other_over, fb=over) if over else end
                return Trace(medium, segments, kgs, float(root))
            if other_over == over:
                break
            end, over = other, other_over
        return None


def inlet_line_of(device: Device, valve: Valve, disc: DiscSize | None) -> Calculation[Line | None]:
    """As listed; else a sharp entrance and any disc. None if its size is not known."""
    given = device.lines
    parts = yield from entered_parts(given, has_the_disc=not device.outlet_disc)
    is_stated = bool(parts or given.total_k or given.bore)
    if device.inlet_disc is None:  # Beside an outlet disc, the size is that disc's.
        size = (given.size if is_stated and device.disc is None else None) or valve.valve_inlet_size
        disc = DiscSize(size=size) if size else None
    if disc is None:
        if is_stated and device.inlet_disc:
            raise CaseError("size", _("The inlet loss needs the size of the disc and its line."), missing=True)
        if is_stated:
            raise CaseError("valve_inlet_size", _("The inlet loss needs the size of the valve's inlet."), missing=True)
        return None
    if not parts and given.total_k is None:
        parts = (Part(type="entrance"), *[Part(type="disc")] * bool(device.inlet_disc))
    return line_in(device, disc, parts)


def inlet_loss_steps(inlet: InletLine, flow: float, real_flow: float, *, is_required: bool) -> Calculation[float]:
    """`flow` is the open valve's by the code's equation, and `real_flow` the same for the real fluid.

    `is_required` says that both are the required flow instead.
    """
    line, viscosity, used = inlet.line, inlet.duty.viscosity, real_flow if inlet.is_by_hem else flow
    loss = inlet.loss(used)
    yield from line_steps(line, flow, viscosity, inlet.trace(real_flow))
    if is_required:
        detail = _("A thermal relief valve does not open fully, so its inlet loss is taken at the required flow.")
        yield from step(_("Flow through the inlet line"), "W_i", used, MASS_FLOW, detail=detail)
    else:
        yield from open_flow_step(used)
    if inlet.is_by_hem:
        detail = _("The loss of stagnation pressure by friction only.")
        return (yield from step(_("Inlet loss"), "dP_in", loss, PRESSURE_DIFFERENCE, hem.SOURCE, detail=detail))
    density = yield from step(
        _("Density at the inlet"),
        "rho_in",
        inlet.density,
        DENSITY,
        detail=_("The fluid's density at the relieving conditions."),
    )
    equation = f"u = {'W_i' if is_required else 'W_o'} / (3600 * rho_in * (pi / 4) * (d / 12)**2)"
    yield from step(_("Velocity in the inlet line"), equation, piping.velocity(flow, line.bore, density), "ft/s")
    equation = "dP_in = K_T * (rho_in * u**2 / (2 * 32.174 * 144))"
    return (yield from step(_("Inlet loss"), equation, loss, PRESSURE_DIFFERENCE, sources.CRANE))
