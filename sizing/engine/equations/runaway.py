"""Venting a runaway reaction from a homogeneous vessel (Leung, 1986). SI units."""

import math


def tempered_flow(m: float, q: float, *, volume: float, h_over_v: float, c: float, rise: float) -> float:
    """The flow in kg/s at which the pressure peaks `rise` K after the opening (Leung).

    m is in kg, the heat release q in W/kg, the volume in m³, h_over_v in J/m³ and c in J/(kg K).

    >>> round(tempered_flow(9500, 1426, volume=13.16, h_over_v=3.691e6, c=2470, rise=10.2))  # Crowl and Louvar, 9-5
    256
    """
    return m * q / (math.sqrt(volume / m * h_over_v) + math.sqrt(c * rise)) ** 2


def flashing_term(*, c: float, t: float, p: float, v: float, h_over_v: float) -> float:
    """What boiling adds to omega (Leung), from c in J/(kg K), t in K, p in Pa, v in m³/kg and h_over_v in J/m³."""
    return c * t * p / (v * h_over_v**2)
