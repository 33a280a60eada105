"""Liquid through a line: Bernoulli's equation with friction and elevation."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from fluids.numerics import UnconvergedError

from sizing.engine.common import sources
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ABSOLUTE, DIAMETER, LENGTH
from sizing.engine.equations import piping
from sizing.engine.equations.piping import TURBULENT_ABOVE
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.line.steps import SectionLimit, line_steps, narrow_section_steps
from sizing.engine.rating.line.trace import Trace
from sizing.engine.record.statements import Assumption, Calculation, step

_ITERATIONS = 500
_JUST = 1e-12


@dataclass(frozen=True)
class PressureLimit:
    """A place with a pressure that the flow cannot go below: the outlet, a summit, or a narrow stretch's end."""

    row: int | None  # None for the outlet
    bore: float
    height: float
    pressure: float


@dataclass(frozen=True)
class LiquidLine:
    line: Line
    duty: Duty

    @cached_property
    def _stations(self) -> list[PressureLimit]:
        """The outlet first. Ahead of a wider bore the liquid runs faster, and chokes where it starts to boil."""
        line = self.line
        narrow = [self._after(row) for row in line.ends_of_stretches() if line.elements[row].bore < line.exit_bore]
        return [PressureLimit(None, line.exit_bore, line.heights[-1], self.duty.p2), *narrow]

    @cached_property
    def _summits(self) -> list[PressureLimit]:
        """Ahead of a fall, a siphon holds only down to the vapour pressure."""
        return [self._after(row - 1) for row, each in enumerate(self.line.elements) if row and each.part.rise < 0]

    def _after(self, row: int) -> PressureLimit:
        boils = min(self.duty.vapour_pressure, self.duty.p2)  # above that it flashes, which HEM pipe flow follows
        return PressureLimit(row, self.line.elements[row].bore, self.line.heights[row], boils)

    def _tightest_summit(self, flow: float) -> tuple[float, PressureLimit]:
        """The vessel pressure that it needs at this flow. One pass serves all, of which there may be a hundred."""
        line, density = self.line, self.duty.density
        heads = list(accumulate(loss.referred for loss in line.losses(flow, self.duty.viscosity)))
        head = float(piping.velocity_head(piping.velocity(flow, line.bore, density), density))
        needs = (
            ((heads[at.row or 0] + (line.bore / at.bore) ** 4) * head - self._available(at, 0), at)
            for at in self._summits
        )
        return max(needs, key=lambda need: need[0])

    def _limits(self, p1: float) -> dict[PressureLimit, float]:
        """The flow that each station allows, with those summits that allow less."""
        limits = {station: self._flow_to(station, p1) for station in self._stations}
        while self._summits:
            needed, summit = self._tightest_summit(min(limits.values()))
            if needed <= p1 or summit in limits:
                break
            limits[summit] = self._flow_to(summit, p1)
        return limits

    def _column(self, feet: float) -> float:
        return feet * self.duty.density / 144

    @property
    def highest_lift(self) -> float:
        """In feet."""
        return (self.duty.p1 - self.duty.p2) / self._column(1)

    def _can_lift(self, p1: float) -> bool:
        """To the highest point: the line starts empty, so no siphon helps."""
        return p1 - self.duty.p2 > self._column(max(self.line.heights))

    def _resistance(self, station: PressureLimit, flow: float) -> float:
        if station.row is None:
            return self.line.total_k(flow, self.duty.viscosity)
        return math.fsum(loss.referred for loss in self.line.losses(flow, self.duty.viscosity)[: station.row + 1])

    def _loss(self, station: PressureLimit, flow: float) -> float:
        """In psi. As in TB8102, the exit's velocity head counts beside the exit's K: the safe side."""
        bore, density = self.line.bore, self.duty.density
        heads = self._resistance(station, flow) + (bore / station.bore) ** 4
        return float(heads * piping.velocity_head(piping.velocity(flow, bore, density), density))

    def _available(self, station: PressureLimit, p1: float) -> float:
        return p1 - station.pressure - self._column(station.height)

    def flow(self, p1: float) -> float:
        """Calculated, in lb/h."""
        return min(self._limits(p1).values()) if self._can_lift(p1) else 0.0

    def _flow_to(self, station: PressureLimit, p1: float) -> float:
        """Where the losses jump between regimes, the lowest flow that uses up the pressure."""
        available, low, high = self._available(station, p1), 0.0, math.inf
        for transition in self._transitions:
            if self._loss(station, transition * (1 - _JUST)) >= available:
                high = transition * (1 - _JUST)
                break
            low = transition * (1 + _JUST)
            if self._loss(station, low) >= available:
                return low
        # Between transitions the loss grows as a power of the flow from 1 to 2, so this converges from any start.
        flow = low or min(high, 1.0)
        for _iteration in range(_ITERATIONS):
            previous, flow = flow, min(max(flow * math.sqrt(available / self._loss(station, flow)), low), high)
            if abs(flow - previous) <= 1e-9 * flow:
                return flow
        raise UnconvergedError("liquid line")

    @cached_property
    def _transitions(self) -> list[float]:
        viscosity = self.duty.viscosity
        if viscosity is None:
            return []
        bores = {element.k_bore for element in self.line.elements}
        limits = (piping.LAMINAR_BELOW, TURBULENT_ABOVE)
        return sorted(re / piping.reynolds(1.0, bore, viscosity) for bore in bores for re in limits)

    def pressure_for(self, flow: float) -> float:
        on_the_way = [flow, *(each * (1 - _JUST) for each in self._transitions if each < flow)]
        needed = (self._loss(at, each) - self._available(at, 0) for at in self._stations for each in on_the_way)
        siphon = self._tightest_summit(flow)[0] if self._summits else 0
        return max(self.duty.p2 + self._column(max(self.line.heights)), siphon, *needed)

    def calculation(self, trace: Trace | None) -> Calculation[float | None]:
        line, duty = self.line, self.duty
        if not self._can_lift(duty.p1):
            yield from line_steps(line)
            return None
        (outlet, flow), *narrow = self._limits(duty.p1).items()
        yield from self._outlet_steps(outlet, trace)
        limits = []
        for station, limit in narrow:
            detail = _("By the same energy balance up to that point, with K = {k} and a vapour pressure of {pressure}.")
            detail = detail.format(
                k=figure(self._resistance(station, limit)), pressure=duty.scenario.show(station.pressure, ABSOLUTE)
            )
            limits.append(SectionLimit(station.row or 0, station.bore, limit, detail))
        yield Assumption(_("The line is full of liquid, and the liquid does not flash."))
        yield Assumption(_("Both the exit's K and its velocity head are counted, as TB8102 does."))
        return (yield from narrow_section_steps(duty, flow, limits))

    def _outlet_steps(self, outlet: PressureLimit, trace: Trace | None) -> Calculation[None]:
        line, duty, flow = self.line, self.duty, self._flow_to(outlet, self.duty.p1)
        yield from line_steps(line, flow, duty.viscosity, trace)
        yield from step(_("Rise from vessel to outlet"), "z", outlet.height, LENGTH, source=sources.LINE)
        speed, what = float(piping.velocity(flow, line.bore, duty.density)), _("Velocity in the line")
        if math.isclose(self._loss(outlet, flow), self._available(outlet, duty.p1), rel_tol=1e-6):
            yield from step(_("Bore at the exit"), "d_x", line.exit_bore, DIAMETER, sources.LINE, if_used=True)
            leaving = "1" if line.exit_bore == line.bore else "(d / d_x)**4"
            equation = f"u = sqrt(2 * 32.174 * (144 * (P_1 - P_2) / rho - z) / (K_T + {leaving}))"
            yield from step(what, equation, speed, "ft/s", sources.CRANE_BERNOULLI)
        else:
            detail = _("The flow is at the transition between laminar and turbulent friction.")
            yield from step(what, "u", speed, "ft/s", detail=detail)
        equation = "W_c = 3600 * rho * u * (pi / 4) * (d / 12)**2"
        yield from step(_("Calculated flow"), equation, flow, "lb/h", sources.CRANE, also=duty.unit.also(flow))
        if duty.viscosity:
            detail = _("The resistances depend on the flow, and are found by iteration.") if line.elements else ""
            re = piping.reynolds(flow, line.bore, duty.viscosity)
            yield from step(_("Reynolds number"), "Re = 6.316 * W_c / (d * mu)", re, "", sources.CRANE, detail=detail)
