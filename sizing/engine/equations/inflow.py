"""Flow into a vessel through a nozzle, or a control valve (IEC 60534-2-1, turbulent, no reducers). SI units."""

import math

from sizing.engine.equations import gas

M2_PER_CV = 2.4016e-5


def gas_flux(p1: float, density: float, *, k: float, throat_ratio: float) -> float:
    """Flux of an ideal nozzle in kg/(s m²), from p1 in Pa and the upstream density in kg/m³ (isentropic flow).

    >>> round(gas_flux(1e6, 11.6, k=1.4, throat_ratio=0.5283))
    2332
    """
    k = float(gas.above_one(k))
    return math.sqrt(2 * p1 * density * k / (k - 1) * (throat_ratio ** (2 / k) - throat_ratio ** ((k + 1) / k)))


def liquid_flux(dp: float, density: float) -> float:
    """Flux in kg/(s m²), from dp in Pa and the density in kg/m³ (Bernoulli's equation)."""
    return math.sqrt(2 * density * dp)


def liquid_critical_ratio(vapour_pressure: float, critical_pressure: float) -> float:
    """FF, from two absolute pressures in the same unit (IEC 60534-2-1)."""
    return 0.96 - 0.28 * math.sqrt(vapour_pressure / critical_pressure)


def _reduced_density(density: float, molar_mass: float) -> float:
    """The density over the lowest critical density that a gas of this molar mass can have, both in kg/m³."""
    return density / min(12 + 9.4 * molar_mass, 230)


def most_over_ideal_flux(density: float, molar_mass: float) -> float:
    """The highest ratio of real to ideal flux, at a density in kg/m³ (a discalc envelope of CoolProp's gases)."""
    reduced = _reduced_density(density, molar_mass)
    return min(1 + 0.08 * reduced + 0.08 * reduced**4, 1.85)


def most_cooling(density: float, molar_mass: float, z: float) -> float:
    """The highest fraction of its absolute temperature that a gas loses by throttling (the same envelope)."""
    return 0.6 * max(1 - z, 0) + 0.25 * _reduced_density(density, molar_mass)


_VAPOUR_PRESSURE_DOUBLES = 1.03  # no sooner than at this ratio of absolute temperatures


def highest_vapour_pressure(known: float, temperature_ratio: float) -> float:
    """Of a liquid that is warmer, by this ratio of absolute temperatures, than where its vapour pressure is known.

    >>> round(highest_vapour_pressure(10, 1.03), 6)
    20.0
    """
    return float(known * 2 ** max(math.log(temperature_ratio, _VAPOUR_PRESSURE_DOUBLES), 0))


def lowest_boiling_point(t: float, vapour_pressure: float, p: float) -> float:
    """At `p`, of a liquid that has this vapour pressure at the absolute temperature `t`."""
    return float(t * _VAPOUR_PRESSURE_DOUBLES ** max(math.log2(p / vapour_pressure), 0))


def choked_liquid_ratio(p1: float, higher: float, lower: float) -> float:
    """The flux of a liquid that chokes at the higher vapour pressure, over that at the lower.

    >>> choked_liquid_ratio(10, 9, 6)
    0.5
    """
    return math.sqrt(max(p1 - higher, 0) / (p1 - lower)) if p1 > lower else 1.0
