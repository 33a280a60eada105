"""The largest mass flux along an isentrope (API 520 Annex B); in the dome, homogeneous equilibrium. SI units."""

import math
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

from fluids.numerics import brenth

from sizing.engine.common.text import _
from sizing.engine.real.states import PA_PER_PSI, FluidState, Isentrope, Point, StateError

_SCAN_STEPS = 6


class _SecondPhaseError(Exception):
    pass


@dataclass(frozen=True)
class Expansion:
    inlet: FluidState
    throat: Point
    flux: float  # kg/(s m²)
    choked: bool


def expand(inlet: FluidState, back_psia: float) -> Expansion:
    """Scan down from the inlet until the flux has peaked, then close in on the peak, which may be a kink."""
    path, back = inlet.fluid.isentrope(inlet), back_psia * PA_PER_PSI
    try:
        points = _scan(path, back)
        throat = _sonic_point(path, points) or _peak(path, points)
        if throat is points[-1] and throat.pressure > back:
            raise ValueError("the data end before the peak")
        if not 0 < path.flux(throat) < math.inf:
            raise ValueError("no flux")
    except (ValueError, RuntimeError) as failure:
        message = _(
            "The expansion of {fluid} to the throat cannot be calculated. On the way, solid forms, a mixture "
            "condenses, or the fluid is too near its critical point. Choose “Table”, and enter the properties."
        )
        raise StateError("fluid", message.format(fluid=_(inlet.fluid.name))) from failure
    return Expansion(inlet, throat, path.flux(throat), choked=throat.pressure > back)


def _sonic_point(path: Isentrope, points: list[Point]) -> Point | None:
    """In one phase the flux peaks where the flow is sonic, and a root is found in fewer steps than a maximum."""
    seen = {point.pressure: point for point in points[1:]}
    if not all(point.sound for point in seen.values()) or path.inlet.quality is not None:
        return None

    def excess_speed(pressure: float) -> float:
        point = seen[pressure] = seen.get(pressure) or path.at(pressure)
        if point.sound is None:
            raise _SecondPhaseError
        return 2 * (path.inlet.enthalpy - point.enthalpy) / point.sound - 1

    for above, below in pairwise(list(seen)):
        if excess_speed(above) < 0 <= excess_speed(below):
            with suppress(_SecondPhaseError):
                brenth(excess_speed, below, above, xtol=1e-3 * below)
                return max(seen.values(), key=path.flux)
    return None


def _peak(path: Isentrope, points: list[Point]) -> Point:
    from scipy.optimize import minimize_scalar

    seen, span = list(points), points[0].pressure - points[-1].pressure

    def falling(pressure: float) -> float:
        seen.append(path.at(float(pressure)))
        return -path.flux(seen[-1])

    best = max(range(len(points)), key=lambda index: path.flux(points[index]))
    low, high = points[min(best + 1, len(points) - 1)].pressure, points[max(best - 1, 0)].pressure
    # A search closes in on a kink slowly, so the likely one is tried first.
    if bubble := path.bubble_pressure(low, high):
        nudge = min(1e-4 * span, (high - bubble) / 2, (bubble - low) / 2)
        kink = falling(bubble - 1e-3 * nudge)
        if kink < min(falling(bubble - nudge), falling(bubble + nudge), -path.flux(points[best])):
            return max(seen, key=path.flux)
    if best < len(points) - 1 or -falling(low + 1e-4 * span) > path.flux(points[best]):
        minimize_scalar(falling, bounds=(low, high), method="bounded", options={"xatol": 2e-5 * span})
    return max(seen, key=path.flux)


def _scan(path: Isentrope, back: float) -> list[Point]:
    points, falls = [path.inlet], 0
    for step in reversed(range(_SCAN_STEPS)):
        pressure = back + (path.inlet.pressure - back) * step / _SCAN_STEPS
        try:
            point = path.at(pressure)
        except ValueError:
            return points if falls else [*points, _last_point(path, points[-1], pressure)]
        falls = falls + 1 if path.flux(point) < path.flux(points[-1]) else 0
        points.append(point)
        if falls == 2:  # not at the first fall: a fluid that leaves the dome again can peak twice
            break
    return points


def _last_point(path: Isentrope, good: Point, bad: float) -> Point:
    for _halving in range(16):
        middle = (good.pressure + bad) / 2
        try:
            good = path.at(middle)
        except ValueError:
            bad = middle
    return good


def flux_curve(expansion: Expansion, back_psia: float) -> list[tuple[float, float]]:
    """Throat pressure (psia) and flux, from the inlet to a little past the peak; for drawing."""
    path = expansion.inlet.fluid.isentrope(expansion.inlet)
    top, throat = path.inlet.pressure, expansion.throat.pressure
    end = max(back_psia * PA_PER_PSI, 0.45 * throat)
    pressures = [top - (top - throat) * (step / 10) ** 2 for step in range(1, 11)]
    pressures += [throat - (throat - end) * step / 5 for step in range(1, 6) if end < throat]
    curve = [(top / PA_PER_PSI, 0.0)]
    for pressure in pressures:
        try:
            curve.append((pressure / PA_PER_PSI, path.flux(path.at(pressure))))
        except ValueError:
            break
    return curve
