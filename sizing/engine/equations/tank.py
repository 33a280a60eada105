"""Venting a tank (API 2000, from secondary sources). SI units, except that breathing is in Nm³/h of air."""

import math
from bisect import bisect_left

from fluids.numerics import brenth

GAS_CONSTANT = 8314.46  # J/(kmol K)
GRAVITY = 9.80665  # m/s²
_LATITUDES = (42, 58)  # the upper ends of the first two bands
_OUTBREATHING, _COOL_INBREATHING, _INBREATHING = (0.32, 0.25, 0.20), (4.0, 3.0, 2.5), (6.5, 5.0, 4.0)


def outbreathing_factor(latitude: float) -> float:
    """Y, for a latitude in degrees (API 2000).

    >>> outbreathing_factor(42), outbreathing_factor(-50)
    (0.32, 0.25)
    """
    return _OUTBREATHING[bisect_left(_LATITUDES, abs(latitude))]


def inbreathing_factor(latitude: float, *, is_cool: bool) -> float:
    """C (API 2000). `is_cool`: the liquid is stored below 25 °C, and is no more volatile than hexane."""
    return (_COOL_INBREATHING if is_cool else _INBREATHING)[bisect_left(_LATITUDES, abs(latitude))]


def insulation_factor(thickness: float, *, conductivity: float, fraction: float) -> float:
    """Ri, from a thickness in m and a conductivity in W/(m K), on this fraction of the surface (API 2000).

    >>> round(insulation_factor(0.1, conductivity=0.05, fraction=1), 2)
    0.11
    """
    return fraction / (1 + 4 * thickness / conductivity) + 1 - fraction


def air_equivalent(kgs: float, *, kelvin: float, m: float) -> float:
    """The Nm³/h of air that need the same opening as this flow in kg/s of a vapour of molar mass m (API 2000)."""
    return 907 * kgs * math.sqrt(kelvin / m)


def isothermal_choke_ratio(k: float) -> float:
    """Outlet over inlet pressure, at which isothermal flow chokes in a line of total resistance k (derived).

    >>> round(isothermal_choke_ratio(1), 3)
    0.564
    """
    return float(brenth(lambda ratio: 1 - ratio**2 * (1 + k - 2 * math.log(ratio)), 1e-12, 1, xtol=1e-14))


def isothermal_flux(p1: float, p2: float, *, density: float, k: float) -> float:
    """In kg/(s m²), from pressures in Pa and the density in kg/m³ at p1, through a total resistance k (derived)."""
    ratio = max(p2 / p1, isothermal_choke_ratio(k))
    return math.sqrt(density * p1 * (1 - ratio**2) / (k - 2 * math.log(ratio)))
