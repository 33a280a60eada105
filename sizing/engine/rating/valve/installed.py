"""A valve between its lines: what they leave of its flow."""

from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.fields.disc import DiscSize
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device, Valve
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.hem import Segment
from sizing.engine.rating.line.fluid import truest_medium
from sizing.engine.rating.line.trace import KGS_PER_LBH
from sizing.engine.rating.nozzle import Nozzle
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.rating.valve.inlet_line import LOSS_LIMIT, InletLine, inlet_line_of
from sizing.engine.rating.valve.outlet_line import OutletLine, bare_outlet_of, outlet_line_of
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.statements import Calculation, Citation

_NO_LOSS = 0.9995


@dataclass(frozen=True)
class ValveLines:
    inlet: InletLine | None = None
    outlet: OutletLine | None = None
    bare_outlet: OutletLine | None = None  # the outlet flange alone, where the case has no outlet line
    flashes_at_outlet: bool = False  # so that a stated outlet line cannot be worked out from a density


def lines_of(device: Device, valve: Valve, disc: DiscSize | None, duty: Duty) -> Calculation[ValveLines]:
    before = yield from inlet_line_of(device, valve, disc)
    behind = outlet_line_of(device, valve, disc)
    flange = None if behind else bare_outlet_of(device, valve)
    if not (before or behind or flange):
        return ValveLines()
    medium = truest_medium(duty)
    yield Citation(medium.source)
    flashes = medium.floor > duty.p2 * PA_PER_PSI
    outlet, bare = (OutletLine(each, duty, medium) if each and not flashes else None for each in (behind, flange))
    return ValveLines(InletLine(before, duty, medium) if before else None, outlet, bare, flashes and behind is not None)


@dataclass(frozen=True)
class InstalledValve:
    """Flows in lb/h. A disc's derating is a margin on the capacity: losses and forces come from the open valve."""

    lines: ValveLines
    bare: Nozzle
    area: float
    set_pressure: float

    @cached_property
    def _open_flow(self) -> float:
        """By the code equation, with no line. NaN for a liquid too viscous to rate."""
        return self.bare.capacity(self.area) / self.bare.coefficients.get("K_c", 1)

    @cached_property
    def _real_over_code(self) -> float:
        """The lines are calculated with the real fluid, so they take its flow where that is clearly another."""
        if (real := self.bare.real) is None:
            return 1.0
        flux = real.expansion.flux * LBH_IN2_PER_KGS_M2 if real.expansion else real.flux
        ratio = flux / self.bare.throat.flux
        return 1.0 if 1 / TOLERATED_RATIO < ratio < TOLERATED_RATIO else ratio

    @property
    def _real_flow(self) -> float:
        return self._open_flow * self._real_over_code

    @cached_property
    def line_factor(self) -> float:
        """What a liquid's head and the built-up back pressure leave. The inlet's friction has a rule of its own."""
        return self._fraction_left(with_friction=False)

    @property
    def flows(self) -> tuple[float, float]:
        """Through the open valve between its lines: by the code's equation, and of the real fluid."""
        factor = self.line_factor or 1
        return factor * self._open_flow, factor * self._real_flow

    @property
    def inlet_flows(self) -> tuple[float, float]:
        """As `flows`, but a thermal relief valve only ever passes its required flow."""
        duty, (flow, real_flow) = self.bare.duty, self.flows
        if duty.scenario.load == "thermal" and duty.required and duty.required < flow:
            return duty.required, duty.required
        return flow, real_flow or flow

    def _has_low_loss(self, inlet: InletLine) -> bool:
        return inlet.loss(self.inlet_flows[inlet.is_by_hem]) <= LOSS_LIMIT * self.set_pressure

    @cached_property
    def inlet_loss_is_assumed(self) -> bool:
        """It is above its limit only because of a resistance that was assumed."""
        inlet = self.lines.inlet
        if inlet is None or (stated := inlet.without_assumed_losses()) is inlet:
            return False
        return self._has_low_loss(stated) and not self._has_low_loss(inlet)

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
        if self._has_low_loss(inlet) or self.inlet_loss_is_assumed:
            return None
        bare = self.bare
        capacity = bare.capacity(self.area)
        if bare.real and TOLERATED_RATIO * (real := bare.real_capacity(bare.real, self.area)) < capacity:
            capacity = real
        return capacity * self._fraction_left(with_friction=True)

    def _fraction_left(self, *, with_friction: bool) -> float:
        """The valve is an ideal nozzle of the area that passes its flow, in series with the lines."""
        inlet, outlet, duty = self.lines.inlet, self.lines.outlet, self.bare.duty
        if not with_friction and inlet and (duty.gas or inlet.line.heights[-1] <= 0):
            inlet = None
        if (some := inlet or outlet) is None or not self._real_flow > 0:
            return 1.0
        medium, back, alone = some.medium, duty.p2 * PA_PER_PSI, self._real_flow * KGS_PER_LBH
        if not (flux := hem.nozzle_flux(medium, back)):
            return 1.0  # the real-fluid check has found that it passes nothing
        valve = Segment(alone / flux)

        def needed(kgs: float) -> float:
            segments = inlet.segments(kgs / KGS_PER_LBH) if inlet else []
            if not with_friction:
                segments = [Segment(1e3 * valve.area, rise=sum(each.rise for each in segments))] * bool(segments)
            behind = back + PA_PER_PSI * outlet.built_up(kgs / KGS_PER_LBH) if outlet else back
            return hem.passage(medium, hem.merged([*segments, valve]), kgs, behind).vessel

        if needed(_NO_LOSS * alone) <= medium.pressure:
            return 1.0
        return hem.flow_at_pressure(medium, needed, back, alone) / alone
