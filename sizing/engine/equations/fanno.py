"""Adiabatic ideal-gas flow with friction, entered without loss from a vessel at rest. One case at a time."""

import math
from dataclasses import dataclass

from fluids.numerics import brenth

from sizing.engine.equations.gas import above_one

_SLOWEST = 1e-12


@dataclass(frozen=True)
class Solution:
    inlet_mach: float
    exit_mach: float


def length_to_choke(mach: float, k: float) -> float:
    """Fanno's f L*/D, with the Darcy factor, from the Mach number and the specific heat ratio k.

    >>> round(length_to_choke(0.5, 1.4), 4)
    1.0691
    """
    square = mach**2
    return (1 - square) / (k * square) + (k + 1) / (2 * k) * math.log((k + 1) * square / (2 + (k - 1) * square))


def solve(friction: float, pressure_ratio: float, k: float) -> Solution:
    """Mach numbers in a line of f L/D = `friction`, with back pressure over vessel pressure = `pressure_ratio`."""
    k, friction = float(above_one(k)), max(friction, 1e-9)

    def exit_mach(inlet: float) -> float:
        heating = 2 + (k - 1) * inlet**2
        static = (heating / 2) ** (-k / (k - 1))
        product = inlet**2 * heating * (static / max(pressure_ratio, 1e-12)) ** 2
        return min(1.0, math.sqrt(product / (1 + math.sqrt(1 + (k - 1) * product))))

    def excess(log_mach: float) -> float:
        inlet = math.exp(log_mach)
        return inlet**2 * (length_to_choke(inlet, k) - length_to_choke(exit_mach(inlet), k) - friction)

    inlet = math.exp(brenth(excess, math.log(_SLOWEST), 0.0, xtol=1e-12))
    return Solution(inlet, exit_mach(inlet))


def flow(d: float, mach: float, *, p1: float, density: float, k: float) -> float:
    """Flow in lb/h at the inlet Mach number, from d in inches, p1 in psia and the density in lb/ft³ (continuity)."""
    k = float(above_one(k))
    return float(
        1336.5 * d**2 * mach * math.sqrt(k * p1 * density) * (1 + (k - 1) / 2 * mach**2) ** (-(k + 1) / (2 * (k - 1)))
    )
