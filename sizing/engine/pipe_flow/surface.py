"""A real fluid's volume over pressure and enthalpy, from few of its states. SI units.

HEM pipe flow asks for thousands of volumes, and one flash of a mixture takes milliseconds. But along an isobar P v is
nearly linear in the enthalpy within each phase, and that line's coefficients are nearly quadratic in the root of the
pressure. So pressures are divided into cells of three isobars, each built when the flow first enters it. A cell that
a phase boundary crosses takes its lines from that boundary, which keeps the kink there sharp.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from sizing.engine.pipe_flow.media import Medium, volume_on_line
from sizing.engine.real.states import PA_PER_PSI, FluidState, Point, StateError

_WIDEST = 1.7  # ratio of a cell's pressures
_NARROWEST = {True: 1.004, False: 1.08}  # by whether the fluid's flashes are quick
_BEND = {True: 0.022, False: 0.06}  # how far a cell's middle may lie from the mean of its ends
_DEW, _BUBBLE = 1, 0


class _Knot(NamedTuple):
    """A state on an isobar, with the slopes -d(P v)/d(drop) on its warm and its cold side."""

    drop: float
    product: float
    warm_slope: float
    cold_slope: float
    quality: float
    quality_slope: float


class _Cell:
    def __init__(self, pressures: Sequence[float], isobars: Sequence[Sequence[_Knot]], wet: Sequence[bool]) -> None:
        """`wet` says of each stretch between and beyond the knots whether it has two phases."""
        self.low, _middle, self.high = pressures
        self._root, self._half = math.sqrt(_middle), (math.sqrt(self.high) - math.sqrt(self.low)) / 2
        self._wet = wet
        self._knots = [
            [term for a, b, c in zip(*across, strict=True) for term in (b, (c - a) / 2, (a + c) / 2 - b)]
            for across in zip(*isobars, strict=True)
        ]

    def volume(self, pressure: float, drop: float, flux_squared: float) -> float:
        t = (math.sqrt(pressure) - self._root) / self._half
        for c in self._knots:
            at, product = c[0] + t * (c[1] + t * c[2]), c[3] + t * (c[4] + t * c[5])
            if drop + flux_squared * (product / pressure) ** 2 / 2 <= at:
                slope = c[6] + t * (c[7] + t * c[8])
                break
        else:
            slope = c[9] + t * (c[10] + t * c[11])
        slope = max(slope, 0.0)
        return volume_on_line(pressure, max(product + slope * (at - drop), 1e-3 * abs(product)), slope, flux_squared)

    def quality(self, pressure: float, drop: float) -> float | None:
        t = (math.sqrt(pressure) - self._root) / self._half
        knots = [_Knot(*(c[n] + t * (c[n + 1] + t * c[n + 2]) for n in range(0, len(c), 3))) for c in self._knots]
        if not self._wet[sum(drop > knot.drop for knot in knots)]:
            return None
        return min(max(knots[0].quality + knots[0].quality_slope * (knots[0].drop - drop), 0.0), 1.0)


class Surface(Medium):
    def __init__(self, inlet: FluidState) -> None:
        self._fluid, self._state, self._inlet = inlet.fluid, inlet, inlet.point
        super().__init__(self._inlet.pressure, 1 / self._inlet.density)
        self.source = inlet.fluid.source
        self._bands: dict[float, tuple[Point, Point] | None] = {}
        self._boundaries: dict[tuple[float, int], Point] = {}
        self._middles: dict[float, Point] = {}
        self._cells: dict[tuple[float, float], _Cell | None] = {}
        self._has_gaps = False
        # Near the critical point an isobar bends, and an expansion gives up much of the enthalpy.
        fluid = self._fluid
        self._dense = (
            inlet.pressure > 0.7 * fluid.critical_pressure and inlet.temperature < 1.8 * fluid.critical_temperature
        )
        self.worth_refining = 2e-3 if self._fluid.quick else 0.03
        self._last = self._cell_at(self.pressure)

    def volume(self, pressure: float, drop: float, flux_squared: float = 0) -> float:
        """Above the vessel's pressure, which only a fall reaches, no credit is taken for compression."""
        if not self._last.low <= pressure <= self._last.high:
            pressure = min(pressure, self.pressure)
            if not self._last.low <= pressure <= self._last.high:
                self._last = self._cell_at(pressure)
        return self._last.volume(pressure, drop, flux_squared)

    def at_pressure(self, pressure: float) -> Medium:
        """At the same quality, or the same temperature; saturated, where that would change its phase."""
        psia, state = pressure / PA_PER_PSI, self._state
        if state.quality is not None:
            return Surface(self._fluid.saturated(psia, state.quality))
        side = _DEW if state.phase == "gas" else _BUBBLE
        with suppress(StateError):
            there = self._fluid.state_at(psia, state.temperature)
            if there.quality is None and ((there.phase == "gas") == (side == _DEW) or not self._fluid.boils_at(psia)):
                return Surface(there)
        return Surface(self._fluid.saturated(psia, side))

    def quality(self, pressure: float, drop: float) -> float | None:
        pressure = min(pressure, self.pressure)
        return self._cell_at(pressure).quality(pressure, drop)

    def exists(self, pressure: float, drop: float) -> bool:
        if self._has_gaps:
            try:
                self._fluid.at_enthalpy_near(pressure, self._inlet.enthalpy - drop, self._inlet)
            except (ValueError, RuntimeError):
                return False
        return True

    def _cell_at(self, pressure: float) -> _Cell:
        high = self.pressure
        while (low := high / _WIDEST) > pressure:
            high = low
        while True:
            if (low, high) not in self._cells:
                self._cells[low, high] = self._built(low, high)
            if cell := self._cells[low, high]:
                return cell
            middle = _middle_of(low, high)
            low, high = (low, middle) if pressure < middle else (middle, high)

    def _built(self, low: float, high: float) -> _Cell | None:
        """None for a cell that has to be halved."""
        pressures, quick = (low, _middle_of(low, high), high), self._fluid.quick
        last_resort = high / low < _NARROWEST[quick]
        bands = [band for pressure in reversed(pressures) if (band := self._band(pressure))][::-1]
        if len(bands) < len(pressures):
            return self._stand_in(pressures) if last_resort or not bands else None
        wet = [point.quality is not None for band in bands for point in band]
        isobars, stretches = [[self._knot(band[0], *band)] for band in bands], [any(wet)] * 2
        if self._dense and not any(wet):
            with suppress(ValueError, RuntimeError):
                isobars = [[self._knot(self._between(*band), *band)] for band in bands]
        elif any(wet) and not all(wet):
            try:
                sides = self._sides([point for band in bands for point in band])
                isobars = [self._on_boundaries(band, sides) for band in bands]
                stretches = [sides[0] == _BUBBLE, *[True] * (len(sides) - 1), sides[-1] == _DEW]
            except (ValueError, RuntimeError):
                if not last_resort:
                    return None
        if not last_resort and _bend(isobars) > _BEND[quick]:
            return None
        return _Cell(pressures, isobars, stretches)

    def _stand_in(self, pressures: Sequence[float]) -> _Cell:
        """Where the fluid has no state, as below its triple point: the nearest isobar that has."""
        known = {pressure: band for pressure, band in self._bands.items() if band}
        if not known:
            raise ValueError("no state at the inlet")
        band = known[min(known, key=lambda pressure: abs(pressure - pressures[-1]))]
        return _Cell(pressures, [[self._knot(band[0], *band)]] * 3, [band[0].quality is not None] * 2)

    def _band(self, pressure: float) -> tuple[Point, Point] | None:
        """The fluid at rest, and about as cold as it can get by flowing."""
        if pressure not in self._bands:
            self._bands[pressure] = None
            above = [band[0] for known, band in self._bands.items() if band and known > pressure]
            near = min(above, default=self._inlet)
            with suppress(ValueError, RuntimeError):
                at_rest = self._fluid.at_enthalpy_near(pressure, near.enthalpy, near) if above else near
                self._bands[pressure] = (at_rest, self._colder(at_rest))
            self._has_gaps |= self._bands[pressure] is None
        return self._bands[pressure]

    def _colder(self, at_rest: Point) -> Point:
        pressure, fall = at_rest.pressure, self.pressure - at_rest.pressure
        reach = min(max(fall, 0.3 * pressure), pressure) / at_rest.density
        reach = (
            max(0.9 * reach, 1.15 * fall * self.volume_at_rest)
            if self._dense
            else 0.6 * max(reach, fall * self.volume_at_rest)
        )
        # Choked flow gets somewhat colder still, so a band that ends near the fluid's limits needs checking too.
        self._has_gaps |= at_rest.temperature < 1.5 * self._fluid.coldest
        for share in (1, 0.3):
            with suppress(ValueError, RuntimeError):
                return self._fluid.at_enthalpy_near(pressure, at_rest.enthalpy - share * reach, at_rest)
            self._has_gaps = True
        return self._fluid.at_enthalpy_near(pressure, at_rest.enthalpy + 0.3 * reach, at_rest)

    def _between(self, warm: Point, cold: Point) -> Point:
        if warm.pressure not in self._middles:
            enthalpy = (warm.enthalpy + cold.enthalpy) / 2
            self._middles[warm.pressure] = self._fluid.at_enthalpy_near(warm.pressure, enthalpy, warm)
        return self._middles[warm.pressure]

    def _boundary(self, pressure: float, side: int) -> Point:
        if (pressure, side) not in self._boundaries:
            self._boundaries[pressure, side] = self._fluid.phase_boundary(pressure, side)
        return self._boundaries[pressure, side]

    def _sides(self, points: Sequence[Point]) -> list[int]:
        """The boundaries that lie between these states, the warmer first."""
        likely = round(next(point.quality for point in points if point.quality is not None))
        sides = set()
        for point in points:
            if point.quality is None:
                beyond = point.enthalpy - self._boundary(point.pressure, likely).enthalpy
                margin = 0.01 * point.pressure / point.density
                sides.add(likely if (beyond > -margin if likely == _DEW else beyond < margin) else 1 - likely)
        return sorted(sides, reverse=True)

    def _on_boundaries(self, band: tuple[Point, Point], sides: Sequence[int]) -> list[_Knot]:
        edges = [self._boundary(band[0].pressure, side) for side in sides]
        points = [self._beyond(edges[0], band[0], 1), *edges, self._beyond(edges[-1], band[1], -1)]
        return [self._knot(points[n], points[n - 1], points[n + 1]) for n in range(1, len(points) - 1)]

    def _beyond(self, edge: Point, known: Point, way: int) -> Point:
        gap = 0.2 * edge.pressure / edge.density
        if way * (known.enthalpy - edge.enthalpy) > gap / 2:
            return known
        return self._fluid.at_enthalpy_near(edge.pressure, edge.enthalpy + way * gap, edge)

    def _knot(self, point: Point, warm: Point, cold: Point) -> _Knot:
        def slope(a: Point, b: Point) -> float:
            return a.pressure * (1 / a.density - 1 / b.density) / (a.enthalpy - b.enthalpy)

        wet = cold if warm is point or warm.quality is None else warm
        drying = 0.0
        if wet.quality is not None and point.quality is not None:
            drying = (wet.quality - point.quality) / (wet.enthalpy - point.enthalpy)
        return _Knot(
            self._inlet.enthalpy - point.enthalpy,
            point.pressure / point.density,
            slope(point, cold if warm is point else warm),
            slope(point, cold),
            point.quality or 0.0,
            drying,
        )


def _middle_of(low: float, high: float) -> float:
    return math.pow((math.sqrt(low) + math.sqrt(high)) / 2, 2)


def _bend(isobars: Sequence[Sequence[_Knot]]) -> float:
    bends: list[float] = []
    for a, b, c in zip(*isobars, strict=True):
        product = max(a.product, b.product, c.product)
        bends.append(abs((a.product + c.product) / 2 - b.product) / product)
        bends.append(abs((a.drop + c.drop) / 2 - b.drop) / max(2 * abs(a.drop - c.drop), product))
    return max(bends)
