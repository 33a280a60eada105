"""A property against temperature, that knows where its data end. thermo would extrapolate without a word."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from sizing.engine.common.text import _

_WITHIN = 1.0  # K: ranges are rounded


class _Piece(NamedTuple):
    curve: Any  # one of thermo's properties, set to one method
    origin: str
    scale: float = 1.0

    @property
    def limits(self) -> tuple[float, float]:
        low, high = self.curve.T_limits[self.curve.method]
        return low, high


class Correlation:
    """The first of `methods` that there is. Beyond its range, the first of `further` that goes on, scaled to meet it.

    `new` makes one of thermo's properties, which cannot be copied. Raises ValueError if it has none of the methods.
    """

    def __init__(self, new: Callable[[], Any], methods: Mapping[str, str], further: Mapping[str, str]) -> None:
        self._new, curve = new, new()
        self.method = next((each for each in methods if each in curve.all_methods), "")
        if not self.method:
            raise ValueError(f"no measured {curve.name}")
        curve.method = self.method
        self._main = _Piece(curve, methods[self.method])
        self._low, self._high = self._main.limits
        self._below = self._beyond(self._low, 0.95 * self._low, further)
        self._above = self._beyond(self._high, 1.05 * self._high, further)
        self.coldest, self.hottest = self._below.limits[0], self._above.limits[1]

    def _beyond(self, end: float, past: float, methods: Mapping[str, str]) -> _Piece:
        main = self._main.curve
        for method in (each for each in methods if each in main.all_methods):
            low, high = main.T_limits[method]
            if low <= min(end, past) and max(end, past) <= high:
                curve = self._new()
                curve.method = method
                if (own := main.T_dependent_property(end)) and (other := curve.T_dependent_property(end)):
                    return _Piece(curve, methods[method], own / other)
        return self._main

    def _at(self, T: float) -> _Piece:
        return self._below if self._low > T else self._above if self._high < T else self._main

    def __call__(self, T: float) -> float:
        piece = self._at(T)
        return float(piece.scale * piece.curve.T_dependent_property(T))

    def slope(self, T: float) -> float:
        piece = self._at(T)
        return float(piece.scale * piece.curve.T_dependent_property_derivative(T))

    def integrals(self, start: float, end: float) -> tuple[float, float]:
        """Of the property, and of the property over T."""
        plain = over_T = 0.0
        for piece, low, high in self._between(start, end):
            plain += piece.scale * piece.curve.T_dependent_property_integral(low, high)
            over_T += piece.scale * piece.curve.T_dependent_property_integral_over_T(low, high)
        return plain, over_T

    def _between(self, start: float, end: float) -> Iterator[tuple[_Piece, float, float]]:
        spans = (
            (self._below, 0.0, self._low),
            (self._main, self._low, self._high),
            (self._above, self._high, math.inf),
        )
        for piece, low, high in spans:
            if (first := min(max(start, low), high)) != (last := min(max(end, low), high)):
                yield piece, first, last

    def method_at(self, T: float) -> str:
        return str(self._at(T).curve.method)

    def covers(self, T: float) -> bool:
        return self.coldest - _WITHIN <= T <= self.hottest + _WITHIN

    def origin(self, T: float | None) -> str:
        """In the reader's language."""
        if T is None:
            return _(self._main.origin)
        return origin_at(T, self._at(T).origin, self.coldest, self.hottest)


def origin_at(T: float, origin: str, low: float, high: float) -> str:
    if low - _WITHIN <= T <= high + _WITHIN:
        return _(origin)
    message = _("Extrapolated to {actual:.0f} K from data that cover {low:.0f} K to {high:.0f} K ({origin})")
    return message.format(actual=T, low=low, high=high, origin=_(origin))
