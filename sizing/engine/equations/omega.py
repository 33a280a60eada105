"""Two-phase flow by the omega method (API 520 Annex C). SI units; ratios are of the inlet pressure."""

import numpy as np

from sizing.engine.equations import Numbers


def omega(expansion: Numbers) -> Numbers:
    """Omega, from the ratio of specific volumes after and before a flash to 90 % of the pressure (Annex C)."""
    return 9 * (expansion - 1)


def critical_ratio(w: Numbers, halvings: int = 48) -> Numbers:
    """Critical pressure ratio for omega = w (Annex C). Bisection needs no starting value, and takes arrays.

    >>> round(float(critical_ratio(1.0)), 4)  # an isothermal gas: exp(-1/2)
    0.6065
    """
    e = 0.5 + 0 * w
    for halving in range(2, 2 + halvings):
        residual = e**2 + (w**2 - 2 * w) * (1 - e) ** 2 + 2 * w**2 * (np.log(e) + 1 - e)
        e = e - np.sign(residual) * 0.5**halving
    return e


def flux(w: Numbers, e: Numbers, *, p1: Numbers, density: Numbers, s: Numbers = 1.0) -> Numbers:
    """Mass flux in kg/(s m²) at the throat ratio e, from p1 in Pa and the density in kg/m³ (Annex C).

    s is the pressure ratio at which flashing starts, which is 1 for a saturated inlet.
    """
    flashed = np.minimum(e, s)
    work = 2 * (1 - np.maximum(e, s)) + 2 * (w * s * np.log(s / flashed) - (w - 1) * (s - flashed))
    return np.sqrt(work * p1 * density) / (w * (s / flashed - 1) + 1)


def is_highly_subcooled(w: Numbers, s: Numbers) -> Numbers:
    """Whether the liquid chokes where it starts to flash, for omega = w and the saturation ratio s (Annex C)."""
    return s < 2 * w / (1 + 2 * w)


def subcooled_critical_ratio(w: Numbers, s: Numbers) -> Numbers:
    """Critical pressure ratio of a subcooled inlet (Annex C), rearranged so that it also holds at w = 1/2."""
    flashing = 1 / (1 + np.sqrt(np.maximum(1 - (2 * w - 1) / (2 * w * s), 0)))
    return np.where(is_highly_subcooled(w, s), s, flashing)
