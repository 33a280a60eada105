"""The line from the vessel to a valve."""

from dataclasses import dataclass

from fluids.numerics import brenth

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import DENSITY, MASS_FLOW, PRESSURE_DIFFERENCE
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import piping
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.line import Part
from sizing.engine.rating.line import checks, march
from sizing.engine.rating.line.equilibrium import segments_of
from sizing.engine.rating.line.march import Segment
from sizing.engine.rating.line.media import Medium
from sizing.engine.rating.line.report import typed_parts, write_line
from sizing.engine.rating.line.resistance import Line, line_in
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

LOSS_LIMIT = 0.03  # of the set pressure
_FAR_FROM_IDEAL = 0.8  # the real Z, or the density in use over the real one


@dataclass(frozen=True)
class InletLine:
    """Flows in lb/h."""

    line: Line
    relief: Relief
    medium: Medium

    @property
    def is_marched(self) -> bool:
        """A fluid that flashes or is dense has no one density to work the loss out from."""
        relief, real = self.relief, 1 / (self.medium.volume_at_rest * KGM3_PER_LBFT3)
        if relief.gas is None:
            return self.line.case.service == "two_phase" or relief.vapour_pressure > relief.p2
        return self.line.case.service == "gas" and relief.gas.density(relief.p1) * relief.gas.z < _FAR_FROM_IDEAL * real

    @property
    def density(self) -> float:
        return self.relief.condition.state.density if self.line.case.service == "steam" else self.relief.density

    def segments(self, flow: float) -> list[Segment]:
        return segments_of(self.line, flow, self.relief.viscosity)

    def loss(self, flow: float) -> float:
        """In psi, by friction alone. A line that cannot pass the flow at all loses the whole pressure."""
        if not self.is_marched:
            head = piping.velocity_head(piping.velocity(flow, self.line.bore, self.density), self.density)
            return self.line.total_k(flow, self.relief.viscosity) * float(head)
        trace = self._traced(march.merged([each._replace(rise=0) for each in self.segments(flow)]), flow)
        left = march.slowed(self.medium, trace.outlet, 0, 0) / PA_PER_PSI if trace else self.relief.p2
        return max(self.relief.p1 - left, 0)

    def trace(self, flow: float) -> Trace | None:
        return self._traced(self.segments(flow), flow)

    def _traced(self, segments: list[Segment], flow: float) -> Trace | None:
        """With the pressure at its end that the vessel's leaves; None if the line chokes first."""
        medium, kgs, runs = self.medium, flow * KGS_PER_LBH, march.merged(segments)

        def excess(end: float) -> float:
            return march.passage(medium, runs, kgs, end).vessel - medium.pressure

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


def inlet_line_of(work: Worksheet, disc: DiscSize | None) -> Line | None:
    parts = typed_parts(work)
    if disc is None:
        if parts or work.case.total_k or work.case.bore:
            raise CaseError("size", _("The inlet loss needs the size of the disc and its line."), missing=True)
        message = _("The inlet loss may be 3 % of the set pressure. Give the size and piping to have that checked.")
        work.confirm("inlet_loss_unchecked", message, "size")
        return None
    if not parts and work.case.total_k is None:
        parts = (Part(type="entrance"), Part(type="disc"))
        message = _("The inlet loss counts only a sharp entrance and the disc. Add the inlet piping.")
        work.confirm("inlet_piping_assumed", message, "piping")
    return line_in(work.case, disc, parts)


def write_inlet_line(work: Worksheet, inlet: InletLine, set_at: float, flow: float, real_flow: float) -> None:
    """`flow` is the open valve's by the code equation, and `real_flow` the same for the fluid that is marched."""
    line, relief, loss = inlet.line, inlet.relief, inlet.loss(real_flow if inlet.is_marched else flow)
    write_line(work, line, flow, relief.viscosity, inlet.trace(real_flow))
    checks.check_friction(work, line, flow, relief.viscosity)
    work.step(_("Flow through the open valve"), "W_o", real_flow if inlet.is_marched else flow, MASS_FLOW)
    if inlet.is_marched:
        detail = _("The fall in stagnation pressure, by friction alone.")
        work.step(_("Inlet loss"), "dP_in", loss, PRESSURE_DIFFERENCE, march.SOURCE, detail=detail)
    else:
        density = work.step(_("Density at the inlet"), "rho_in", inlet.density, DENSITY)
        speed = piping.velocity(flow, line.bore, density)
        work.step(_("Velocity in the inlet line"), "u = W_o / (3600 * rho_in * (pi / 4) * (d / 12)**2)", speed, "ft/s")
        equation = "dP_in = K_T * (rho_in * u**2 / (2 * 32.174 * 144))"
        work.step(_("Inlet loss"), equation, loss, PRESSURE_DIFFERENCE, sources.CRANE)
    work.report("inlet_loss", loss, PRESSURE_DIFFERENCE)
    work.values["inlet_loss_share"] = Value(100 * loss / set_at, "%")
    if loss > LOSS_LIMIT * set_at:
        message = _(
            "The inlet loss is {share} % of the set pressure. Above 3 % the valve may chatter: widen or shorten the "
            "inlet."
        )
        work.warn("inlet_loss_high", message.format(share=figure(100 * loss / set_at, 3)), "piping")
