"""A vent's flow over the states of one fluid, from few ratings.

An integration asks for thousands of flows, and one through a line takes milliseconds. But the logarithm of the flow
is nearly quadratic in that of the pressure difference, and in one further coordinate of the state. So both are divided
into cells of three by three ratings, each made when it is first needed.
"""

import math
from collections.abc import Callable
from contextlib import suppress

_WIDEST = 0.6  # a cell, in the logarithm of the pressure difference
_ON_A_NODE = 1e-3  # of a cell. An isentropic blowdown then needs only one row of ratings.


class FlowTable:
    def __init__(self, flow: Callable[[float, float], float], back: float, top: float) -> None:
        """`flow` takes a pressure and the coordinate, in which a cell is 1 wide. A cell ends at the pressure `top`."""
        self._flow, self._back, self._difference = flow, back, max(top - back, 0.01 * back)
        self._logarithms: dict[tuple[float, float], float] = {}

    def isobar(self, pressure: float) -> Callable[[float], float | None]:
        """The flow by the coordinate. It is None in a cell that the fluid's data do not cover."""
        level, columns = math.log((pressure - self._back) / self._difference) / _WIDEST, dict[float, float]()
        rows = _weights(level)

        def column(place: float) -> float:
            if (found := columns.get(place)) is None:
                found = columns[place] = sum([weight * self._node(row, place) for row, weight in rows])
            return found

        def flow(place: float) -> float | None:
            logarithm = sum([weight * column(node) for node, weight in _weights(place)])
            return None if math.isnan(logarithm) else math.exp(logarithm)

        return flow

    def _node(self, level: float, place: float) -> float:
        if (found := self._logarithms.get((level, place))) is None:
            found = math.nan
            with suppress(ValueError):
                found = math.log(self._flow(self._back + self._difference * math.exp(level * _WIDEST), place))
            self._logarithms[level, place] = found
        return found


def _weights(at: float) -> tuple[tuple[float, float], ...]:
    """Lagrange's, with their nodes."""
    if abs(at - round(at)) < _ON_A_NODE:
        return ((round(at), 1.0),)
    start = math.floor(at)
    t = (at - start - _ON_A_NODE) / (1 - 2 * _ON_A_NODE)
    return (start, (1 - t) * (1 - 2 * t)), (start + 0.5, 4 * t * (1 - t)), (start + 1, t * (2 * t - 1))
