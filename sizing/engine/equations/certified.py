"""Certified capacity of a unit of K·A (NB-18). Units: in², psia."""

import numpy as np

from sizing.engine.equations import Numbers, steam

SEAT_45_DEGREE = 0.707
BTU_PER_LB = 1000
SUPERCRITICAL_ABOVE = 3214.7  # 3200 psig


def air_flux(p: Numbers) -> Numbers:
    """SCFM of air at 60 °F for each in² of K·A, from p in psia (NB-18)."""
    return 18.331 * p


def steam_flux(p: Numbers) -> Numbers:
    """lb/h of saturated steam for each in² of K·A, from p in psia, before the Napier factor (NB-18)."""
    return 51.5 * p


def water_flux(dp: Numbers) -> Numbers:
    """gpm of water at 70 °F for each in² of K·A, from dp in psi (NB-18)."""
    return 38 * np.sqrt(dp)


def napier_factor(p: Numbers) -> Numbers:
    """F_N at p in psia (NB-18). It is never below 1, and is not used above 3200 psig.

    >>> float(napier_factor(1510.7))
    1.0
    """
    return np.where(
        p > SUPERCRITICAL_ABOVE, 1.0, np.maximum(steam.napier_factor(np.minimum(p, SUPERCRITICAL_ABOVE)), 1.0)
    )
