"""Isothermal flow of an ideal gas along a header (API 521's method, second-hand)."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from sizing.engine.equations.gas import GAS_CONSTANT

_GC = 32.174  # lb ft / (lbf s²)


class GasStream(NamedTuple):
    flow: float  # lb/h
    molar_mass: float
    temperature: float  # °R


def mixed(streams: Iterable[GasStream]) -> GasStream | None:
    """Its temperature is the higher of the means by mass and by moles, since the heat capacities are not known.

    >>> [round(each, 6) for each in mixed([GasStream(100, 2, 900), GasStream(100, 18, 500)])]
    [200, 3.6, 860.0]
    """
    flowing = [each for each in streams if each.flow]
    if not flowing:
        return None
    flow, moles = sum(each.flow for each in flowing), sum(each.flow / each.molar_mass for each in flowing)
    by_mass = sum(each.flow * each.temperature for each in flowing) / flow
    by_moles = sum(each.flow / each.molar_mass * each.temperature for each in flowing) / moles
    return GasStream(flow, flow / moles, max(by_mass, by_moles))


def choking_pressure(stream: GasStream, bore: float) -> float:
    """Pc = (W / A) √(R T / M) in psia, from the bore in inches."""
    flux = stream.flow / 3600 / (math.pi / 4 * bore**2)
    return flux * math.sqrt(144 * GAS_CONSTANT * stream.temperature / (stream.molar_mass * _GC))


def before_a_narrowing(p: float, pc: float, bore_ratio: float) -> float:
    """The pressure in a wide pipe that accelerates its gas into a narrower one, which starts at `p`.

    `pc` is the wide pipe's, and the ratio is the narrow bore over the wide. By Bernoulli, at constant temperature:
    ln(P / p) = (Ma² − Ma_wide²) / 2.

    >>> round(before_a_narrowing(10, 0.005, 0.1), 4), before_a_narrowing(10, 5, 1)
    (10.0125, 10.0)
    """
    mach, ratio = min(pc / (p * bore_ratio**2), 1), 1.0
    for _step in range(4):
        ratio = math.exp(mach**2 * (1 - bore_ratio**4 / ratio**2) / 2)
    return p * ratio


def inlet_pressure(p2: float, pc: float, resistance: float) -> float:
    """P1 from f L / D + K = (P1² − P2²) / Pc² − 2 ln(P1 / P2), for P2 at least Pc.

    >>> round(inlet_pressure(10, 10, 3 - 2 * math.log(2)), 9)
    20.0
    """
    if not (pc and resistance):
        return p2
    scale, ratio = (p2 / pc) ** 2, 1 + math.sqrt(resistance)  # Newton's steps fall to the root from this bound.
    while (
        step := (scale * (ratio**2 - 1) - 2 * math.log(ratio) - resistance) / (2 * (scale * ratio - 1 / ratio))
    ) > 1e-12:
        ratio -= step
    return p2 * ratio
