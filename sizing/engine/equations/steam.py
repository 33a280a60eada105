"""Napier's steam equation and its corrections (TB8102). Units: lb/h, in², psia."""

import numpy as np

from sizing.engine.common import tables
from sizing.engine.equations import Numbers

MOLAR_MASS, K = 18.02, 1.324  # water vapour, TB8102 Table 1
NAPIER_FROM, NAPIER_TO = 1500.0, 3200.0


def napier_factor(p1: Numbers) -> Numbers:
    """K_N at p1 in psia, as TB8102 prints it. It dips below 1 between 1500 and 1580 psia.

    >>> round(float(napier_factor(1774.7)), 2)
    1.01
    """
    return np.where(p1 > NAPIER_FROM, (0.1906 * p1 - 1000) / (0.2292 * p1 - 1061), 1.0)


def napier_flux(p1: Numbers, *, ksh: Numbers = 1.0) -> Numbers:
    """Choked steam flow in lb/h per in², from p1 in psia and the superheat factor ksh (TB8102)."""
    return 51.5 * p1 * napier_factor(p1) * ksh


def superheat_factor(psig: Numbers, degf: Numbers) -> Numbers:
    """K_SH, bilinear in TB8102 Table 3. Below the table, its first row or column holds; above it, NaN.

    >>> round(float(superheat_factor(300, 850)), 3)
    0.795
    """
    pressures, temperatures, factors = tables.superheat()
    row, down = _locate(pressures, psig)
    column, across = _locate(temperatures, degf)
    upper = factors[row, column] * (1 - across) + factors[row, column + 1] * across
    lower = factors[row + 1, column] * (1 - across) + factors[row + 1, column + 1] * across
    return upper * (1 - down) + lower * down


def _locate(axis: tables.Array, value: Numbers) -> tuple[Numbers, Numbers]:
    position = np.interp(value, axis, np.arange(len(axis)))
    index = np.minimum(position.astype(int), len(axis) - 2)
    return index, np.where(value > axis[-1] * (1 + 1e-6), np.nan, position - index)
