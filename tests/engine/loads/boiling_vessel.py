"""A heated vessel over time, written apart from the engine: real saturation properties, and an isentropic vent.

The vent is an ideal nozzle. It follows the vessel from the opening until the pressure has turned. SI units.
"""

import math

import numpy as np
from CoolProp.CoolProp import PQ_INPUTS, AbstractState, PropsSI
from scipy.optimize import brentq

ATMOSPHERE = 101325.0
PSI = {
    "wall": lambda a: 2 * a / (1 - a),
    "bottom": lambda a: a / (1 - a),
    "viscous": lambda a: a * (1 - a) ** 2 / ((1 - a**3) * (1 - 1.01 * a)),
    "foaming": lambda _a: 0.0,
}


class Saturation:
    """Tabulated against ln P. Each row has the liquid's v, h and s, the vapour's, and then T."""

    def __init__(self, fluid, highest):
        state, rows = AbstractState("HEOS", fluid), []
        self.ln_p = np.linspace(math.log(ATMOSPHERE), math.log(min(highest, 0.97 * state.p_critical())), 400)
        for pascal in np.exp(self.ln_p):
            rows.append([])
            for quality in (0, 1):
                state.update(PQ_INPUTS, pascal, quality)
                rows[-1] += [1 / state.rhomass(), state.hmass(), state.smass()]
            rows[-1].append(state.T())
        self.columns = np.array(rows).T

    def at(self, pascal):
        return [np.interp(np.log(pascal), self.ln_p, column) for column in self.columns]

    def flux_at(self, pascal):
        _vl, hl, sl, _vg, hg, sg, _t = self.at(pascal)
        below = self.ln_p < math.log(pascal)
        vl2, hl2, sl2, vg2, hg2, sg2, _t = self.columns[:, below]

        def flux(x):
            x2 = (sl + x * (sg - sl) - sl2) / (sg2 - sl2)
            drop = hl + x * (hg - hl) - hl2 - x2 * (hg2 - hl2)
            return (np.sqrt(2 * np.maximum(drop, 0)) / (vl2 + x2 * (vg2 - vl2))).max()

        return flux


def riser(k, rise):
    """A `vent`: a pipe with a loss coefficient and a rise in m, both spread evenly along it."""

    def vent(table, pascal):
        _vl, hl, _sl, _vg, hg, *_ = table.at(pascal)
        pressures = np.geomspace(pascal, ATMOSPHERE, 200)
        vl2, hl2, _sl2, vg2, hg2, *_ = table.at(pressures)

        def flux(x):
            v = vl2 + (hl + x * (hg - hl) - hl2) / (hg2 - hl2) * (vg2 - vl2)
            mean, fall = (v[1:] + v[:-1]) / 2, -np.diff(pressures)
            by_nozzle = np.sqrt(2 * np.cumsum(mean * fall)) / v[1:]

            def beyond_the_pipe(g):
                parts = np.maximum(fall - g**2 * np.diff(v), 0) / (k * g**2 * mean / 2 + 9.81 * rise / mean)
                entered = np.interp(g, np.maximum.accumulate(by_nozzle), np.arange(len(parts)), left=0)
                return np.interp(entered, np.arange(len(parts)), parts.sum() - np.cumsum(parts)) - 1

            return brentq(beyond_the_pipe, 1, by_nozzle.max(), rtol=1e-4) if beyond_the_pipe(1) > 0 else 1.0

        return flux

    return vent


def peak_pressure(fluid, regime, *, volume, height, mass, heat, opening, area, vent=None):
    """`heat` gives W at a temperature, and `area` m² at a pressure. `vent` may put a line in the nozzle's place."""
    table = Saturation(fluid, 4 * opening + 1e6)
    sigma = PropsSI("I", "P", opening, "Q", 0, fluid)

    def energy(pascal, mass):
        vl, hl, _sl, vg, hg, *_ = table.at(pascal)
        return mass * (hl + (volume / mass - vl) / (vg - vl) * (hg - hl)) - pascal * volume

    pascal, mass = opening, min(mass, volume / table.at(opening)[0])
    held, start, highest = energy(pascal, mass), mass, opening
    while pascal > 0.995 * highest and mass > 0.1 * start:
        vl, hl, _sl, vg, hg, _sg, kelvin = table.at(pascal)
        void = min(max((volume / mass - vl) / (vg - vl) * mass * vg / volume, 0), 0.98)
        top = 2 * void / (1 + void) if regime == "wall" else void
        wettest = top / vg / (top / vg + (1 - top) / vl)
        rise = (1.18 if regime == "viscous" else 1.53) * (sigma * 9.81 * (1 / vl - 1 / vg) * vl**2) ** 0.25
        freed = PSI[regime](void) * rise / vg * volume / height
        flux, opened = vent(table, pascal) if vent else table.flux_at(pascal), area(pascal)

        def excess(x, wettest=wettest, freed=freed, flux=flux, opened=opened):
            return (x - wettest) * opened * flux(x) - (1 - wettest) * freed

        x = 1.0 if excess(1) <= 0 else brentq(excess, wettest, 1, xtol=1e-7)
        flow = opened * flux(x)
        seconds = min(0.004 * mass / max(flow, 1e-9), 300 * mass / max(heat(kelvin), 1))
        held += (heat(kelvin) - flow * (hl + x * (hg - hl))) * seconds
        mass -= flow * seconds
        lowest, last = np.exp(table.ln_p[[0, -1]])
        if energy(last, mass) < held:
            return last
        before, pascal = pascal, brentq(lambda p, mass=mass, held=held: energy(p, mass) - held, lowest, last)
        if pascal < before and (x == 1 or regime == "foaming"):
            break
        highest = max(highest, pascal)
    return highest
