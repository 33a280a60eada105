"""What the supports of a vent line must hold. In lbf, psia, lb/h, in² and ft/s."""

from dataclasses import dataclass
from typing import NamedTuple

DYNAMIC_LOAD_FACTOR = 2


class Spot(NamedTuple):
    """Where on a line a force acts. Without rows, it is any such place on a line whose parts are not listed."""

    kind: str  # "end", "bend" or "leg"
    rows: range = range(0)  # of the line's parts, from 0
    angle: float = 0.0  # of a bend
    behind_valve: bool = False


class Force(NamedTuple):
    value: float
    area: float
    pressure: float | None = None  # static
    speed: float | None = None


@dataclass(frozen=True)
class Forces:
    flow: float  # the highest that the device can pass
    at: dict[Spot, Force]
    sound_power: float | None = None  # dB
    rests_on_assumed_kr: bool = False

    def highest(self, kind: str) -> float | None:
        return max((force.value for spot, force in self.at.items() if spot.kind == kind), default=None)
