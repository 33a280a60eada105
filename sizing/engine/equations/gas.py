"""Ideal-gas flow through a nozzle (TB8102). Units: lb/h, in², psia, °R."""

import numpy as np

from sizing.engine.equations import Numbers, larger

GAS_CONSTANT = 10.7316  # psia ft³ / (lbmol °R)
MOLAR_VOLUME = GAS_CONSTANT * 519.67 / 14.7  # ft³/lbmol at 60 °F and 14.7 psia
AIR_MOLAR_MASS = 28.97


def above_one(k: Numbers) -> Numbers:
    """k, moved off the removable singularity at 1 so that each equation gives its limit there."""
    return larger(k, 1 + 1e-7)


def critical_ratio(k: Numbers) -> Numbers:
    """Critical flow pressure over inlet pressure, for the ideal-gas specific heat ratio k (TB8102).

    >>> round(float(critical_ratio(1.4)), 3)
    0.528
    """
    k = above_one(k)
    return (2 / (k + 1)) ** (k / (k - 1))


def flow_function(k: Numbers) -> Numbers:
    """The dimensionless part of the gas constant C, for the specific heat ratio k (TB8102)."""
    k = above_one(k)
    return np.sqrt(k * (2 / (k + 1)) ** ((k + 1) / (k - 1)))


def flow_constant(k: Numbers) -> Numbers:
    """C for the specific heat ratio k, in the units of the critical flow equation (TB8102, Table 2).

    >>> np.round(flow_constant(np.array([1.0, 1.4]))).tolist()
    [315.0, 356.0]
    """
    return 520 * flow_function(k)


def subcritical_coefficient(k: Numbers, r: Numbers) -> Numbers:
    """F2, for a ratio r of back pressure to inlet pressure below 1 (API 520, as TB8102 gives it)."""
    k = above_one(k)
    return np.sqrt(k / (k - 1) * r ** (2 / k) * (1 - r ** ((k - 1) / k)) / (1 - r))


def critical_flux(p1: Numbers, *, t: Numbers, m: Numbers, k: Numbers, z: Numbers) -> Numbers:
    """Choked flow in lb/h per in², from p1 in psia, t in °R and the molar mass m (TB8102)."""
    return flow_constant(k) * p1 * np.sqrt(m / (t * z))


def flux(p1: Numbers, p2: Numbers, *, t: Numbers, m: Numbers, k: Numbers, z: Numbers = 1.0) -> Numbers:
    """Flow in lb/h per in² at a Kd of 1, choked or not, from p1 and p2 in psia and t in °R (TB8102).

    Both printed equations are one expression in the throat's pressure ratio, but for their rounded constants
    (735 against 520 √2). Writing it once keeps arrays of mixed regimes to a single pass.
    """
    k = above_one(k)
    lowest = p1.min(initial=np.inf) if isinstance(p1, np.ndarray) else p1
    if isinstance(k, float) and isinstance(p2, float) and isinstance(lowest, float) and p2 < critical_ratio(k) * lowest:
        return critical_flux(p1, t=t, m=m, k=k, z=z)
    cooling = np.log(2 / (k + 1))  # ln(T_throat / T_1) when choked
    unchoked = np.log(larger(p2 / p1, 1e-12)) * (k - 1) / k
    constant = np.where(unchoked > cooling, 735.0, 520 * np.sqrt(2))
    cooling = larger(cooling, unchoked)
    return constant * p1 * np.exp(cooling / (k - 1)) * np.sqrt(-np.expm1(cooling) * k * m / ((k - 1) * t * z))


def required_area(
    w: Numbers, p1: Numbers, p2: Numbers, *, t: Numbers, m: Numbers, k: Numbers, z: Numbers = 1.0, kd: Numbers = 0.62
) -> Numbers:
    """Area in in² for the flow w in lb/h, from p1 and p2 in psia and t in °R (TB8102).

    >>> round(float(required_area(10_000, 124.7, 14.7, t=559.67, m=28.97, k=1.4)), 3)
    1.597
    """
    return w / (kd * flux(p1, p2, t=t, m=m, k=k, z=z))


def density(p: Numbers, *, t: Numbers, m: Numbers, z: Numbers) -> Numbers:
    """Density in lb/ft³ by the gas law, from p in psia, t in °R and the molar mass m."""
    return p * m / (z * GAS_CONSTANT * t)


def exit_pressure(w: Numbers, area: Numbers, *, t: Numbers, m: Numbers, k: Numbers) -> Numbers:
    """Static psia at which w lb/h leave `area` in² at sonic speed, from t in °R (TB8102's equation, inverted)."""
    return w / (520 * area) * np.sqrt(2 * t / (m * k * (k + 1)))


def reaction_momentum(w: Numbers, *, t: Numbers, m: Numbers, k: Numbers) -> Numbers:
    """Momentum part of the reaction force in lbf, from w in lb/h and t in °R (API 520, from secondary sources).

    >>> round(float(reaction_momentum(418_950, t=1460, m=18, k=1.3)), -1)
    7750.0
    """
    return w / 366 * np.sqrt(k * t / ((k + 1) * m))
