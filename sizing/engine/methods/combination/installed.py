"""A valve between its lines: what they leave of its flow."""

from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common import pipes
from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _
from sizing.engine.fields.disc import DiscSize
from sizing.engine.methods.combination.inlet_line import LOSS_LIMIT, InletLine, inlet_line_of, write_inlet_line
from sizing.engine.methods.combination.outlet_line import OutletLine, outlet_line_of, write_outlet_line
from sizing.engine.rating.line import checks, march
from sizing.engine.rating.line.fluid import truest_medium
from sizing.engine.rating.line.march import Segment
from sizing.engine.rating.line.trace import KGS_PER_LBH
from sizing.engine.rating.margin import write_share
from sizing.engine.rating.rating import Nozzle, fits
from sizing.engine.rating.reaction import write_reaction, write_reaction_at
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.rating.valve import check_back_pressures
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.worksheet import Worksheet

_NO_LOSS = 0.9995


@dataclass(frozen=True)
class Lines:
    inlet: InletLine | None
    outlet: OutletLine | None
    set_at: float

    @classmethod
    def of(cls, work: Worksheet, nozzle: Nozzle, disc: DiscSize | None, set_at: float) -> "Lines":
        relief = nozzle.relief
        before, behind = inlet_line_of(work, disc) if work.case.under_a_valve else None, outlet_line_of(work, disc)
        if before is None and behind is None:
            return cls(None, None, set_at)
        medium = truest_medium(work, relief)
        if behind and medium.floor > relief.p2 * PA_PER_PSI:
            message = _(
                "The liquid flashes behind the valve, so its outlet line cannot be worked out from a density. Name "
                "the fluid and its temperature, or size it as two-phase."
            )
            work.warn("outlet_line_unchecked", message, "service")
            behind = None
        return cls(
            InletLine(before, relief, medium) if before else None,
            OutletLine(behind, relief, medium) if behind else None,
            set_at,
        )


@dataclass(frozen=True)
class InstalledValve:
    """Flows in lb/h. A disc's derating is a margin on the capacity: losses and forces come from the open valve."""

    lines: Lines
    bare: Nozzle
    area: float

    @cached_property
    def _open_flow(self) -> float:
        """By the code equation, with no line. NaN for a liquid too viscous to rate."""
        return float(self.bare.capacity(self.area, self.bare.throat.flux)) / self.bare.coefficients.get("K_c", 1)

    @cached_property
    def _real_over_code(self) -> float:
        """The lines are marched with the real fluid, so they take its flow where that is clearly another."""
        if (opinion := self.bare.opinion) is None:
            return 1.0
        flux = opinion.expansion.flux * LBH_IN2_PER_KGS_M2 if opinion.expansion else opinion.flux
        ratio = flux / self.bare.throat.flux
        return 1.0 if 1 / TOLERATED_RATIO < ratio < TOLERATED_RATIO else ratio

    @property
    def _real_flow(self) -> float:
        return self._open_flow * self._real_over_code

    @cached_property
    def line_factor(self) -> float:
        """What a liquid's head and the built-up back pressure leave. The inlet's friction has a rule of its own."""
        return self._share_left(with_friction=False)

    @cached_property
    def nozzle(self) -> Nozzle:
        if not 0 < self.line_factor < _NO_LOSS:
            return self.bare
        return replace(self.bare, coefficients={**self.bare.coefficients, "K_p": self.line_factor})

    @cached_property
    def capacity_left(self) -> float | None:
        """At the pressure that the inlet leaves; None while its loss is within the 3 % that a rating allows for."""
        inlet = self.lines.inlet
        if not self.line_factor:
            return 0.0
        if not (inlet and self._real_flow > 0):
            return None
        flow = self.line_factor * (self._real_flow if inlet.is_marched else self._open_flow)
        if inlet.loss(flow) <= LOSS_LIMIT * self.lines.set_at:
            return None
        bare = self.bare
        capacity = float(bare.capacity(self.area, bare.throat.flux))
        if bare.opinion and TOLERATED_RATIO * (second := bare.second_capacity(bare.opinion, self.area)) < capacity:
            capacity = second
        return capacity * self._share_left(with_friction=True)

    def passes(self) -> bool:
        required = self.bare.relief.required
        return self.nozzle.passes(self.area) and (
            required is None or self.capacity_left is None or fits(required, self.capacity_left)
        )

    def _share_left(self, *, with_friction: bool) -> float:
        """The valve is an ideal nozzle of the area that passes its flow, in series with the lines."""
        inlet, outlet, relief = self.lines.inlet, self.lines.outlet, self.bare.relief
        if not with_friction and inlet and (relief.gas or inlet.line.heights[-1] <= 0):
            inlet = None
        if (some := inlet or outlet) is None or not self._real_flow > 0:
            return 1.0
        medium, back, alone = some.medium, relief.p2 * PA_PER_PSI, self._real_flow * KGS_PER_LBH
        if not (flux := march.nozzle_flux(medium, back)):
            return 1.0  # the second opinion has found that it passes nothing
        valve = Segment(alone / flux)

        def needed(kgs: float) -> float:
            segments = inlet.segments(kgs / KGS_PER_LBH) if inlet else []
            if not with_friction:
                segments = [Segment(1e3 * valve.area, rise=sum(each.rise for each in segments))] * bool(segments)
            behind = back + PA_PER_PSI * outlet.built_up(kgs / KGS_PER_LBH) if outlet else back
            return march.passage(medium, march.merged([*segments, valve]), kgs, behind).vessel

        if needed(_NO_LOSS * alone) <= medium.pressure:
            return 1.0
        return march.flow_at_pressure(medium, needed, back, alone) / alone

    def write_factor(self, work: Worksheet) -> None:
        if self.nozzle is not self.bare:
            detail = _("The valve's flow with the liquid's head and the built-up back pressure, over that without.")
            work.step(_("Factor for the lines"), "K_p", self.line_factor, "", march.SOURCE, detail=detail)

    def write_lines(self, work: Worksheet) -> None:
        """Call it once the capacity has been judged."""
        lines, relief, share = self.lines, self.bare.relief, self.line_factor or 1
        flow, real_flow, built_up = share * self._open_flow, share * self._real_flow, 0.0
        peak = min(relief.peak, relief.allowed)
        if lines.inlet:
            checks.check_head(work, relief, lines.inlet.line, max(lines.set_at, relief.band.burst_max))
        if not flow > 0:
            check_back_pressures(work, relief.p2, peak, lines.set_at)
            return
        if lines.inlet:
            write_inlet_line(work, lines.inlet, lines.set_at, flow, real_flow or flow)
        self._check_capacity_left(work)
        trace, flange = None, work.case.valve_outlet_size
        if lines.outlet and real_flow:
            built_up, trace = write_outlet_line(work, lines.outlet, real_flow)
        if trace and (not relief.gas or work.case.outlet_piping or work.case.outlet_length):
            write_reaction_at(work, relief, trace)
        else:
            area = (
                pipes.circle_area(lines.outlet.line.exit_bore)
                if lines.outlet
                else flange and pipes.standard_area(flange)
            )
            write_reaction(work, relief, flow if relief.gas else real_flow or flow, area)
        check_back_pressures(work, relief.p2, peak, lines.set_at, built_up)

    def _check_capacity_left(self, work: Worksheet) -> None:
        relief, left = self.bare.relief, self.capacity_left
        if left is None or (left and relief.required and fits(relief.required, left)):
            return
        shown = {"left": relief.unit.show(left), "verdict": work.verdict}
        message = _("At the pressure that its lines leave it, the valve passes only {left}.").format(**shown)
        if relief.required is None and left:
            work.warn("lines_starve_valve", message + " " + _("Do not load the device beyond it."), "piping")
            return
        work.fail("lines_starve_valve", message + " " + _("Widen, shorten or lower them."), "piping")
        work.verdict = _("{verdict}; with its lines only {left}").format(**shown)
        if relief.required:
            write_share(work, left, relief.required)
