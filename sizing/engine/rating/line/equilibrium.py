"""Any fluid through a line, by HEM pipe flow: homogeneous, adiabatic and in equilibrium. Flows in lb/h."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate

from fluids.numerics import brenth

from sizing.engine.common import pipes
from sizing.engine.loads.duty import Duty
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.hem import M2_PER_IN2, Segment
from sizing.engine.pipe_flow.media import Medium
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import PA_PER_PSI

_M_PER_FT = 0.3048
_TRICKLE = 1e-6


def segments_of(line: Line, flow: float = 0, viscosity: float | None = None) -> list[Segment]:
    """One for each part. The exit's 1.0 is left out: it is the velocity head, which HEM pipe flow pays for itself."""
    if not line.elements:
        return [Segment(_area(line.bore), max(line.total_k() - line.has_exit, 0), line.heights[-1] * _M_PER_FT)]
    segments: list[Segment] = []
    for element, loss in zip(line.elements, line.losses(flow, viscosity), strict=True):
        part, area = element.part, _area(element.bore)
        if part.type == "expander" and element.bore > element.upstream_bore and (segments or line.field != "piping"):
            segments.append(Segment(area, widening=loss.k))
        elif (
            part.is_of_a_header
            and not line.elements[len(segments) - 1].part.is_of_a_header
            and area > segments[-1].area
        ):
            # The part before is the device's exit, whose K is the loss of this enlargement.
            widening, segments[-1] = segments[-1].friction, Segment(segments[-1].area, 0.0, segments[-1].rise)
            segments.append(Segment(area, loss.k, widening=widening))
        else:
            friction = max(loss.k - (part.type == "exit"), 0) * (element.bore / element.k_bore) ** 4
            segments.append(Segment(area, friction, part.rise * _M_PER_FT))
    return segments


def _area(bore: float) -> float:
    return pipes.circle_area(bore) * M2_PER_IN2


@dataclass(frozen=True)
class EquilibriumLine:
    line: Line
    duty: Duty
    medium: Medium

    @property
    def back(self) -> float:
        return self.duty.p2 * PA_PER_PSI

    @cached_property
    def _turbulent(self) -> list[Segment]:
        return segments_of(self.line)

    def segments(self, kgs: float) -> Sequence[Segment]:
        viscosity = self.duty.viscosity
        return segments_of(self.line, kgs / KGS_PER_LBH, viscosity) if viscosity else self._turbulent

    @cached_property
    def can_lift(self) -> bool:
        """To the highest point: the line starts empty, so no siphon helps."""
        heights = list(accumulate(each.rise for each in self._turbulent))
        climb = self._turbulent[: heights.index(max(heights)) + 1]
        if self.medium.floor >= self.medium.pressure or max(heights) <= 0:
            return self.medium.floor < self.medium.pressure
        return hem.passage(self.medium, climb, _TRICKLE * self._guess, self.back).vessel < self.medium.pressure

    @cached_property
    def _guess(self) -> float:
        return hem.first_guess(self.medium, self._turbulent, self.back)

    @cached_property
    def free_flow(self) -> float:
        """Whatever the disc's MNFA."""
        return (
            hem.flow_through(self.medium, self.segments, self.back, self._guess) / KGS_PER_LBH if self.can_lift else 0
        )

    @cached_property
    def nozzle_limit(self) -> float:
        """What an ideal nozzle of the disc's MNFA passes, into the lowest pressure that the line can give it."""
        mnfa = self.line.disc.mnfa
        if mnfa is None or not self.can_lift or mnfa >= min(each.area for each in self._turbulent) / M2_PER_IN2:
            return math.inf
        return mnfa * M2_PER_IN2 * hem.nozzle_flux(self.medium, self.back) / KGS_PER_LBH

    @property
    def flow(self) -> float:
        return min(self.free_flow, self.nozzle_limit)

    def carries(self, flow: float, *, level: bool = False) -> bool:
        """By one pass along the line; finding the flow takes several. `level` takes no credit for a fall."""
        if not self.can_lift or flow > self.nozzle_limit:
            return False
        segments = list(self.segments(kgs := flow * KGS_PER_LBH))
        if level:
            segments.append(Segment(segments[-1].area, rise=max(-math.fsum(each.rise for each in segments), 0)))
        return hem.passage(self.medium, hem.merged(segments), kgs, self.back).vessel <= self.medium.pressure

    @cached_property
    def trace(self) -> Trace | None:
        """At the full flow. An MNFA that limits it shows as a further loss at the disc."""
        if not (kgs := self.flow * KGS_PER_LBH):
            return None
        segments = list(self.segments(kgs))
        if self.flow < self.free_flow:
            row = next(iter(self.line.rows_of("disc")), 0)
            disc = segments[row]

            def excess(added: float) -> float:
                segments[row] = disc._replace(friction=disc.friction + added)
                return hem.passage(self.medium, segments, kgs, self.back).vessel - self.medium.pressure

            most = 4 * self.medium.pressure / self.medium.volume_at_rest * (disc.area / kgs) ** 2
            if excess(0) < 0 < excess(most):
                excess(brenth(excess, 0, most, xtol=1e-7 * most))
        return Trace(self.medium, segments, kgs, self.back)

    def pressure_for(self, flow: float) -> float | None:
        """In psia; None if the fluid has no state there. By secants on logarithms, for each pressure costs flashes."""
        low, high, power = math.log(1e-6 * self.medium.pressure), math.inf, 0.7
        at, error = math.log(self.medium.pressure - self.back), math.log(self.flow / flow)
        for _attempt in range(60):
            low, high = (low, at) if error > 0 else (at, high)
            step = min(max(-error / power, -3), 1.5)
            if (
                abs(error) < self.medium.worth_refining
                or math.exp(min(high, 99)) - math.exp(low) < 1e-5 * self.medium.pressure
            ):
                return (self.back + math.exp(min(max(at + step, low), high))) / PA_PER_PSI
            if not low < at + step < high:
                step = (low + high) / 2 - at
            try:
                there = replace(self, medium=self.medium.at_pressure(self.back + math.exp(at + step))).flow
            except ValueError:
                return None
            before, at, error = error, at + step, math.log(there / flow) if there else -math.inf
            power = max(slope, 0.01) if math.isfinite(slope := (error - before) / step) else 0.7
        return None
