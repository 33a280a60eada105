"""Flow through a line of resistance K (Crane TP-410, as TB8102 and PV-2005 give it). Units: lb/h, in, psia, lb/ft³."""

import numpy as np
from fluids.friction import Clamond

from sizing.engine.common import tables
from sizing.engine.equations import Numbers

LOWEST_K, HIGHEST_K = 1.2, 100.0
LAMINAR_BELOW, TURBULENT_ABOVE = 2000.0, 4000.0
STEEL_ROUGHNESS = 0.0018
GRAVITY = 32.174  # ft/s²


def sonic_limits_from_table(k: Numbers) -> tuple[Numbers, Numbers]:
    """Pressure drop ratio and expansion factor Y at which a line of resistance k chokes (Crane's table, in TB8102).

    >>> [round(float(each), 3) for each in sonic_limits_from_table(7.33)]
    [0.754, 0.68]
    """
    resistances, ratios, factors = tables.sonic_limits()
    return np.interp(k, resistances, ratios, np.nan, np.nan), np.interp(k, resistances, factors, np.nan, np.nan)


def sonic_limits_from_fit(k: Numbers) -> tuple[Numbers, Numbers]:
    """The same two values by API 520's equations E.1 to E.4 (PV-2005). Both are NaN outside k = 1.2 to 100.

    >>> [round(float(each), 2) for each in sonic_limits_from_fit(4.04)]
    [0.69, 0.65]
    """
    log = np.log(np.where((k < LOWEST_K) | (k > HIGHEST_K), np.nan, k))
    ratio = np.where(k <= 10, 0.1107 * log + 0.5352, 0.0609 * log + 0.6513)
    return ratio, np.where(k <= 20, 0.0434 * log + 0.5889, 0.710 + 0 * log)


def subsonic_expansion_factor(x: Numbers, *, sonic_x: Numbers, sonic_y: Numbers) -> Numbers:
    """Y at the pressure drop ratio x (API 520's equation E.5, in PV-2005)."""
    return 1 - (1 - sonic_y) * x / sonic_x


def darcy_flow(d: Numbers, k: Numbers, *, y: Numbers, dp: Numbers, density: Numbers) -> Numbers:
    """Flow in lb/h before the 0.90 factor, from d in inches, dp in psi and the density in lb/ft³ (E.6, in PV-2005)."""
    return 1891 * y * d**2 * np.sqrt(dp * density / k)


def gas_flow(d: Numbers, k: Numbers, p1: Numbers, p2: Numbers, *, density: Numbers, sonic: Numbers) -> Numbers:
    """Sonic or subsonic flow in lb/h, from d in inches, p1 and p2 in psia and the density in lb/ft³ (PV-2005).

    In a short line, E.5 exceeds the sonic flow just before choking, so the sonic flow is its limit.
    """
    sonic_x, sonic_y = sonic
    x = np.minimum(1 - p2 / p1, sonic_x)
    y = subsonic_expansion_factor(x, sonic_x=sonic_x, sonic_y=sonic_y)
    choked = darcy_flow(d, k, y=sonic_y, dp=sonic_x * p1, density=density)
    return np.minimum(darcy_flow(d, k, y=y, dp=x * p1, density=density), choked)


def turbulent_friction(d: Numbers, roughness: Numbers = STEEL_ROUGHNESS) -> Numbers:
    """Darcy factor fT of fully rough flow, from d and the roughness in inches (Colebrook's equation).

    >>> round(float(turbulent_friction(2.067)), 3)
    0.019
    """
    return 0.25 / np.log10(roughness / (3.7 * d)) ** 2


def friction(re: float, relative_roughness: float) -> float:
    """Darcy factor: 64/Re, Colebrook's equation, or in the transition the larger of the two. It takes no arrays."""
    laminar = 64 / re
    return laminar if re < LAMINAR_BELOW else max(laminar, float(Clamond(re, relative_roughness)))


def velocity(w: Numbers, d: Numbers, density: Numbers) -> Numbers:
    """Velocity in ft/s, from w in lb/h, d in inches and the density in lb/ft³ (continuity)."""
    return w / (3600 * density) / (np.pi / 4 * (d / 12) ** 2)


def reynolds(w: Numbers, d: Numbers, viscosity: Numbers) -> Numbers:
    """Reynolds number, from w in lb/h, d in inches and the viscosity in cP (Crane TP-410)."""
    return 6.316 * w / (d * viscosity)


def velocity_head(v: Numbers, density: Numbers) -> Numbers:
    """One velocity head in psi, from v in ft/s and the density in lb/ft³ (Crane TP-410)."""
    return density * v**2 / (2 * GRAVITY * 144)
