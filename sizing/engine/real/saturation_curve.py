"""The boiling liquid and its vapour by temperature, for a fluid whose own equations are slow.

A simulation asks for thousands of these states. A cubic through four states, a kelvin apart, is as good as the data.
"""

import math
from collections.abc import Callable
from functools import cache

from sizing.engine.real.states import Point

Coexisting = tuple[Point, Point]


class SaturationCurve:
    def __init__(self, exact: Callable[[float], Coexisting]) -> None:
        """`exact` takes kelvins, and raises ValueError where the fluid does not boil."""
        self._exact, self._node, self._cell = exact, cache(exact), cache(self._columns)

    def at(self, kelvin: float) -> Coexisting:
        start = math.floor(kelvin)
        if (columns := self._cell(start)) is None:
            return self._exact(kelvin)
        t = kelvin - start
        inner, outer = t * (t - 1) / 6, (t + 1) * (t - 2) / 2
        w0, w1, w2, w3 = inner * (2 - t), outer * (t - 1), -outer * t, inner * (t + 1)
        p, rho_l, h_l, s_l, rho_g, h_g, s_g = [w0 * a + w1 * b + w2 * c + w3 * d for a, b, c, d in columns]
        return Point(p, rho_l, h_l, kelvin, 0.0, None, s_l), Point(p, rho_g, h_g, kelvin, 1.0, None, s_g)

    def _columns(self, start: int) -> list[tuple[float, ...]] | None:
        """None near the ends of the curve."""
        try:
            nodes = [self._node(kelvin) for kelvin in range(start - 1, start + 3)]
        except ValueError:
            return None
        rows = (
            (liquid.pressure, *(x for each in (liquid, vapour) for x in (each.density, each.enthalpy, each.entropy)))
            for liquid, vapour in nodes
        )
        return list(zip(*rows, strict=True))
