"""Where a disc may be marked and where it may burst (PV-2005)."""

from dataclasses import dataclass, replace
from functools import cached_property

from sizing.engine.common.frozen import made_often
from sizing.engine.common.units import PERCENT, Quantity
from sizing.engine.equations import pressure

_ROUNDING = 0.005  # of a marking that has three digits, or another unit than its order


@made_often
@dataclass(frozen=True)
class Range:
    """One side of the manufacturing range, signed: a fraction of the specified pressure, or psi."""

    share: float = 0.0
    psi: float = 0.0

    @classmethod
    def of(cls, typed: Quantity | None, sign: int) -> "Range":
        if typed is None:
            return cls()
        width = sign * abs(typed.value)  # the minus side is written with its sign or without
        return cls(share=width / 100) if typed.dimension is PERCENT else cls(psi=width)

    def marked(self, specified: float) -> float:
        return specified * (1 + self.share) + self.psi

    def specified(self, marked: float) -> float:
        return (marked - self.psi) / (1 + self.share)

    def mirrored(self) -> "Range":
        return Range(-self.share, -self.psi)

    def formula(self, symbol: str) -> str:
        if self.psi:
            return f"{symbol} {'+' if self.psi > 0 else '-'} {abs(self.psi):.6g}"
        return f"{1 + self.share:.6g} * {symbol}" if self.share else symbol


@made_often
@dataclass(frozen=True)
class Band:
    """Pressures across the disc, in psi. The vessel sees `superimposed` more."""

    specified: float
    plus: Range
    minus: Range
    superimposed: float
    ratio: float | None
    tolerance: Range | None = None  # the maker's own, as its plus side; else ASME's
    from_neighbours: float = 0.0  # the superimposed back pressure while others relieve into its header
    order: "Band | None" = None  # as it was specified, if this is the band of a lot's marking

    def marked_at(self, marking: float) -> "Band":
        """A lot has one marking, so it has no manufacturing range."""
        return replace(self, specified=marking, plus=Range(), minus=Range(), order=self)

    def may_be_marked(self, marking: float) -> bool:
        return (1 - _ROUNDING) * self.marked_min <= marking <= (1 + _ROUNDING) * self.marked_max

    @property
    def as_ordered(self) -> "Band":
        return self.order or self

    def spread(self, marked: float) -> float:
        return self.tolerance.marked(marked) - marked if self.tolerance else float(pressure.burst_tolerance(marked))

    @property
    def marked_min(self) -> float:
        return self.minus.marked(self.specified)

    @property
    def marked_max(self) -> float:
        return self.plus.marked(self.specified)

    @cached_property
    def burst_min(self) -> float:
        return max(0.0, self.marked_min - self.spread(self.marked_min))

    @cached_property
    def burst_max(self) -> float:
        return self.marked_max + self.spread(self.marked_max)

    @property
    def burden(self) -> float:
        """The back pressure that counts against the MAWP. A vacuum earns no credit: it can be lost."""
        return max(self.superimposed, self.from_neighbours, 0.0)

    def operating_limit(self, ratio: float) -> float:
        """PV-2005, notes 4 and 5: a low marking first loses its tolerance."""
        return (
            ratio * (self.burst_min if pressure.is_low_burst(self.marked_min) else self.marked_min) + self.superimposed
        )

    def lowest_to_specify(self, operating: float, ratio: float) -> float:
        """For a vessel pressure in operation. The limit jumps just above 40 psig."""
        plain = max(operating - self.superimposed, 0) / ratio
        low = self.tolerance.mirrored().specified(plain) if self.tolerance else plain + 2
        return self.minus.specified(low if low <= pressure.LOW_BURST else max(plain, pressure.LOW_BURST + 0.1))

    def highest_to_specify(self, marking: float, burst: float) -> float:
        """For the vessel pressures that the highest marking and the highest burst may reach."""
        burst -= self.burden
        within = self.tolerance.specified(burst) if self.tolerance else min(burst / 1.05, burst - 2)
        return self.plus.specified(min(marking - self.burden, within))
