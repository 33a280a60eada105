"""Homogeneous equilibrium (HEM) pipe flow, worked upstream from its outlet. SI units.

With the flux G of a bore, energy fixes the state at each pressure, and momentum is dF = -(G² v / 2) dK - g dz / v
for F = P + G² v. The flow chokes at the first minimum of F. Going upstream, a choke only sets a pressure that the
line cannot be below, so one search for the flow covers any number of them.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fluids.numerics import UnconvergedError, brenth

from sizing.engine.common.sources import Source
from sizing.engine.common.text import N_
from sizing.engine.common.work import spend
from sizing.engine.pipe_flow.media import Medium

SOURCE = Source(
    N_("Homogeneous equilibrium (HEM)"),
    (
        N_(
            "Homogeneous equilibrium (HEM): discalc's numerical solution of the balances of mass, momentum and "
            "energy. Its manual describes the method."
        ),
    ),
)
GRAVITY = 9.80665
M2_PER_IN2 = 0.0254**2
_TOLERANCE = 2e-3  # on a step's estimated error, which is at least six times its true one
_STEPS = 2000
_WORK_OF_A_SEGMENT = 50


class Segment(NamedTuple):
    area: float
    friction: float = 0.0  # K, in this bore
    rise: float = 0.0
    widening: float | None = None  # K of the enlargement into it, on the smaller bore; None if that is sudden


class Station(NamedTuple):
    pressure: float
    volume: float
    speed: float
    drop: float
    choked: bool


class Passage(NamedTuple):
    vessel: float  # the pressure at rest that this flow needs
    starts: list[Station]  # of each segment, in its own bore
    ends: list[Station]


def passage(medium: Medium, segments: Sequence[Segment], flow: float, back: float) -> Passage:
    lift = GRAVITY * math.fsum(segment.rise for segment in segments)
    starts: list[Station] = []
    ends: list[Station] = []
    pressure, choked, after = back, False, None
    for segment in reversed(segments):
        spend(_WORK_OF_A_SEGMENT)
        flux = flow / segment.area
        if after is None:
            pressure = critical_pressure(medium, flux, lift, back)
            choked = pressure > back
        elif after.area > segment.area:
            pressure, choked = _before_enlargement(medium, starts[-1], segment, after, flux, lift)
        elif after.area < segment.area:
            pressure, choked = slowed(medium, starts[-1], flux, lift), False
        ends.append(_station(medium, pressure, flux, lift, choked=choked))
        pressure, choked = _upstream_end(medium, ends[-1], segment, flux, lift)
        lift, after = lift - GRAVITY * segment.rise, segment
        starts.append(_station(medium, pressure, flux, lift, choked=choked))
    return Passage(slowed(medium, starts[-1], 0, 0), starts[::-1], ends[::-1])


def flow_through(medium: Medium, segments_at: Callable[[float], Sequence[Segment]], back: float, start: float) -> float:
    """The flow that uses up the vessel's pressure, or 0. Friction may depend on the flow."""
    return flow_at_pressure(
        medium, lambda flow: passage(medium, merged(segments_at(flow)), flow, back).vessel, back, start
    )


def flow_at_pressure(medium: Medium, needed: Callable[[float], float], back: float, start: float) -> float:
    def excess(flow: float) -> float:
        return needed(flow) / medium.pressure - 1

    available = 1 - back / medium.pressure
    flow, over = start, excess(start)
    for attempt in range(40):
        if flow < 1e-6 * start or not over:
            return 0.0 if over else flow
        # The pressure that a flow needs grows at least in proportion to it, unless the line rises or falls.
        short = math.log(max(1 + over / available, 0.1))
        other = flow * math.exp(-min(max(1.1 * 3**attempt * short, -2.3), 2.3))
        if (other_over := excess(other)) * over <= 0:
            return float(brenth(excess, flow, other, xtol=2e-6 * min(flow, other), fa=over, fb=other_over))
        flow, over = other, other_over
    raise UnconvergedError("the flow through a line")


def first_guess(medium: Medium, segments: Sequence[Segment], back: float) -> float:
    heads = math.fsum(each.friction / each.area**2 for each in segments) + min(each.area for each in segments) ** -2
    return math.sqrt(2 * min(medium.pressure - back, 0.35 * medium.pressure) / medium.volume_at_rest / heads)


def nozzle_flux(medium: Medium, back: float) -> float:
    nozzle = [Segment(1.0)]
    return flow_through(medium, lambda _flow: nozzle, back, first_guess(medium, nozzle, back))


def enlargement_loss(before: Segment, segment: Segment) -> float:
    """K on the smaller bore; 0 where the line does not widen."""
    if segment.area <= before.area:
        return 0.0
    return (1 - before.area / segment.area) ** 2 if segment.widening is None else segment.widening


def merged(segments: Sequence[Segment]) -> list[Segment]:
    """Level parts of one bore act as one."""
    runs = [segments[0]]
    for segment in segments[1:]:
        if segment.area == runs[-1].area and not segment.rise and not runs[-1].rise:
            runs[-1] = runs[-1]._replace(friction=runs[-1].friction + segment.friction)
        else:
            runs.append(segment)
    return runs


def critical_pressure(medium: Medium, flux: float, lift: float, lowest: float) -> float:
    """The first minimum of F as the pressure falls, which may be a kink; `lowest` if that comes first."""
    volume, squared, lowest = medium.volume, flux * flux, max(lowest, medium.floor)

    def slope(pressure: float) -> float:
        step = 1e-6 * pressure
        return 1 - squared * (volume(pressure - step, lift, squared) - volume(pressure, lift, squared)) / step

    high, growth = max(medium.pressure, lowest), 1.001
    while (at_high := slope(high)) <= 0:  # only a flow that is far too large chokes above the vessel's pressure
        high, growth = high * growth, 2
    while high > lowest:
        low = max(0.62 * high, lowest)
        if (at_low := slope(low)) <= 0:
            # Bounded, as the slope leaps by orders of magnitude where a cold liquid starts to flash.
            closeness = 1e-4 * min(low, max(medium.pressure - low, 1e-3 * low))
            root = brenth(lambda p: max(slope(p), -1), low, high, xtol=closeness, fa=max(at_low, -1), fb=at_high)
            return float(root + closeness)
        high, at_high = low, at_low
    return lowest


def slowed(medium: Medium, start: Station, flux: float, lift: float) -> float:
    """The pressure after slowing down without loss, along dh = v dP, to this flux. Bogacki and Shampine's steps."""
    volume, pressure, drop, v = medium.volume, start.pressure, start.drop, start.volume
    step = kinetic = start.speed**2 / 2
    for _step in range(_STEPS):
        left = drop - lift - (flux * v) ** 2 / 2
        if left <= 1e-6 * kinetic + 1e-12 * abs(lift):
            return pressure
        step = min(step, left)
        second = 1 / volume(pressure + step / v / 2, drop - step / 2)
        third = 1 / volume(pressure + 0.75 * step * second, drop - 0.75 * step)
        gain = step * (2 / v + 3 * second + 4 * third) / 9
        v_end = volume(pressure + gain, drop - step)
        error = step * abs(-5 / v + 6 * second + 8 * third - 9 / v_end) / 72
        if error > 0.1 * _TOLERANCE * kinetic / start.volume or v > 1.3 * v_end:
            step /= 2
        else:
            pressure, drop, v, step = pressure + gain, drop - step, v_end, 1.5 * step
    raise UnconvergedError("an isentrope in a line")


def _station(medium: Medium, pressure: float, flux: float, lift: float, *, choked: bool) -> Station:
    volume = medium.volume(pressure, lift, flux * flux)
    return Station(pressure, volume, flux * volume, lift + (flux * volume) ** 2 / 2, choked)


def _before_enlargement(
    medium: Medium, after: Station, narrow: Segment, wide: Segment, flux: float, lift: float
) -> tuple[float, bool]:
    """By momentum. With no subcritical root, the small bore is choked."""
    ratio = narrow.area / wide.area
    share = ratio + ((1 - ratio) ** 2 - enlargement_loss(narrow, wide)) / 2
    force, squared = after.pressure + after.speed**2 / after.volume, flux * flux

    def excess(pressure: float) -> float:
        return pressure + share * squared * medium.volume(pressure, lift, squared) - force

    # Low pressures cost flashes, so the search for a choke first stops short of them.
    lowest = critical_pressure(medium, flux, lift, near := 0.4 * after.pressure)
    if lowest == near and excess(lowest) > 0:
        lowest = critical_pressure(medium, flux, lift, 0)
    if (at_lowest := excess(lowest)) >= 0:
        return lowest, True
    highest = max(force, lowest - 2 * at_lowest)
    return float(brenth(excess, lowest, highest, xtol=1e-9 * lowest, fa=at_lowest)), False


def _upstream_end(medium: Medium, end: Station, segment: Segment, flux: float, lift: float) -> tuple[float, bool]:
    """Momentum over v is dP / v + G² dv / v = (K G² / 2 + g z / v²) ds, for a fraction s of the segment.

    That is summed in steps of pressure, which stay smooth through a choke where steps of length do not.
    """
    volume, squared = medium.volume, flux * flux
    friction, weight = segment.friction * squared / 2, GRAVITY * segment.rise
    pressure, v, left = end.pressure, end.volume, 1.0
    if not (drive := friction + weight / v**2):
        return pressure, end.choked
    way = math.copysign(1, drive)
    # Going up a falling pipe the pressure may sink: to a choke at the top of a siphon.
    floor = critical_pressure(medium, flux, lift - weight, 0.9 * (pressure + weight / v)) if weight < 0 else 0.0
    step = way * min(pressure, max(3 * abs(drive) * v, 0.2 * end.speed**2 / v, 1e-9 * pressure))

    def across(to: float) -> tuple[float, float, float]:
        """The left side, the right side for the whole segment, and an estimate of their relative error."""
        sunk = weight * min((to - pressure) / v / drive, left) if weight else 0.0
        a, b = 1 / v, 1 / volume((pressure + to) / 2, lift - sunk / 2, squared)
        c = 1 / volume(to, lift - sunk, squared)
        gained = (to - pressure) * (a + 4 * b + c) / 6 + squared * math.log(a / c)
        gravity = weight * (a * a + 4 * b * b + c * c) / 6
        error = abs(a - 2 * b + c) / b + ((c - a) / b) ** 2 * (0.01 + abs(gravity) / (abs(gravity) + friction))
        return gained, friction + gravity, error

    def excess(to: float) -> float:
        gained, needed, _error = across(to)
        return gained - left * needed

    for _step in range(_STEPS):
        if pressure <= floor and way < 0:
            return floor, True
        to = max(pressure + step, floor) if way < 0 else pressure + step
        gained, needed, error = across(to)
        arrives = way * (over := gained - left * needed) >= 0
        share = left if arrives else gained / needed
        if error * max(abs(share), 0.02) > _TOLERANCE and abs(step) > 1e-7 * pressure:
            step = (to - pressure) / 2
        elif arrives:
            root = float(brenth(excess, pressure, to, xtol=1e-7 * abs(step), fa=-left * drive, fb=over))
            return max(root, floor), root < floor
        else:
            pressure, left, lift = to, left - share, lift - weight * share
            v, step = volume(pressure, lift, squared), way * min(2 * abs(step), pressure)
            if way * (drive := friction + weight / v**2) <= 0:
                return pressure, False  # friction and weight balance from here on
    raise UnconvergedError("a part of a line")
