"""Nozzle flow in the form of ISO 4126. Units: kg/h, mm², bar absolute, K, kg/m³."""

import numpy as np

from sizing.engine.equations import Numbers, gas


def flow_constant(k: Numbers) -> Numbers:
    """C for the specific heat ratio k (ISO 4126, from secondary sources).

    >>> round(float(flow_constant(1.4)), 2)
    2.7
    """
    return 3.948 * gas.flow_function(k)


def subcritical_factor(k: Numbers, r: Numbers) -> Numbers:
    """Kb: the ideal flow at the pressure ratio r, divided by the choked flow (ISO 4126)."""
    k = gas.above_one(k)
    r = np.maximum(r, gas.critical_ratio(k))
    return np.sqrt(2 * k / (k - 1) * (r ** (2 / k) - r ** ((k + 1) / k))) / gas.flow_function(k)


def gas_flux(p0: Numbers, pb: Numbers, *, t: Numbers, m: Numbers, k: Numbers, z: Numbers) -> Numbers:
    """Flow in kg/h per mm², from p0 and pb in bara, t in K and the molar mass m (ISO 4126)."""
    return flow_constant(k) * subcritical_factor(k, pb / p0) * p0 * np.sqrt(m / (t * z))


def liquid_flux(dp: Numbers, density: Numbers) -> Numbers:
    """Flow in kg/h per mm², from dp in bar and the density in kg/m³ (ISO 4126)."""
    return 1.61 * np.sqrt(density * dp)
