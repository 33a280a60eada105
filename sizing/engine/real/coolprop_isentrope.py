"""The isentrope of a CoolProp fluid.

CoolProp's own pressure-entropy flash costs over 100 µs. Inside the dome, mixing the two saturated states is
exact and twenty times cheaper; outside it, so is Newton's method from a neighbouring point. The flash remains
for wherever Newton's result cannot be shown to be the stable state.
"""

import math
from typing import NamedTuple

from fluids.numerics import brenth

from sizing.engine.real.coolprop_equation import equation
from sizing.engine.real.coolprop_library import coolprop
from sizing.engine.real.states import WELL_ABOVE_CRITICAL, FluidState, Isentrope, Point


class _Seed(NamedTuple):
    pressure: float
    density: float
    temperature: float
    compressibility: float  # d ln(density) / d ln(pressure) along the isentrope
    heating: float  # d ln(temperature) / d ln(density)


class CoolPropIsentrope(Isentrope):
    def __init__(self, inlet: FluidState) -> None:
        super().__init__(inlet)
        self._eos = equation(inlet.fluid.name)
        self._entropy = inlet.entropy
        exponents = (0.8, 0.2) if inlet.phase == "gas" else (0.0, 0.0)
        self._seed = _Seed(self.inlet.pressure, self.inlet.density, self.inlet.temperature, *exponents)

    def at(self, pressure: float) -> Point:
        return self._clear_of_the_dome(pressure) or self._anywhere(pressure)

    def _clear_of_the_dome(self, pressure: float) -> Point | None:
        seed, hot = self._seed, WELL_ABOVE_CRITICAL * self._eos.critical_temperature
        exponent = seed.compressibility * seed.heating
        if pressure > 0 and seed.temperature * (pressure / seed.pressure) ** exponent > hot:
            if (point := self._by_newton(pressure)) and point.temperature > hot:
                return point
            self._seed = seed
        return None

    def _anywhere(self, pressure: float) -> Point:
        eos, state = self._eos, self._eos.state
        lightest, densest = 0.0, math.inf
        if eos.triple_pressure < pressure < eos.critical_pressure:
            state.update(coolprop().PQ_INPUTS, pressure, 1)
            s_vapour, densest = state.smass(), state.rhomass()
            if self._entropy <= s_vapour:
                h_vapour, v_vapour, densest = state.hmass(), 1 / densest, math.inf
                state.update(coolprop().PQ_INPUTS, pressure, 0)
                s_liquid, lightest = state.smass(), state.rhomass()
                if self._entropy >= s_liquid:
                    x = (self._entropy - s_liquid) / (s_vapour - s_liquid)
                    if not eos.holds_at(x):
                        raise ValueError("a blend in two phases")
                    volume = x * v_vapour + (1 - x) / lightest
                    return Point(pressure, 1 / volume, x * h_vapour + (1 - x) * state.hmass(), state.T(), x)
        point = self._by_newton(pressure)
        if point is None or not lightest <= point.density <= densest or not eos.is_stable(point):
            point = self._by_flash(pressure)
        # Below the triple pressure there is no liquid, though the equation of state has a root that looks like one.
        if point.temperature < eos.coldest or (
            pressure <= eos.triple_pressure and point.density > eos.critical_density
        ):
            raise ValueError("below the triple point")
        return point

    def bubble_pressure(self, low: float, high: float) -> float | None:
        eos = self._eos

        def subcooling(pressure: float) -> float:
            eos.state.update(coolprop().PQ_INPUTS, pressure, 0)
            return float(eos.state.smass() - self._entropy)

        if eos.pure and eos.triple_pressure < low < high < eos.critical_pressure:
            at_low, at_high = subcooling(low), subcooling(high)
            if at_low < 0 < at_high:
                return float(brenth(subcooling, low, high, xtol=1e-8 * low, fa=at_low, fb=at_high))
        return None

    def _by_newton(self, pressure: float) -> Point | None:
        library, state, seed = coolprop(), self._eos.state, self._seed
        expansion = (pressure / seed.pressure) ** seed.compressibility
        density, temperature = seed.density * expansion, seed.temperature * expansion**seed.heating
        state.specify_phase(library.iphase_gas)  # any single phase: it only skips the search for the dome
        try:
            for _ in range(12):
                state.update(library.DmassT_INPUTS, density, temperature)
                p_rho = state.first_partial_deriv(library.iP, library.iDmass, library.iT)
                p_t = state.first_partial_deriv(library.iP, library.iT, library.iDmass)
                s_t, s_rho = state.cvmass() / temperature, -p_t / density**2
                if p_rho <= 0 or s_t <= 0:
                    return None
                dp, ds = pressure - state.p(), self._entropy - state.smass()
                determinant = p_rho * s_t - p_t * s_rho
                d_rho, d_t = (dp * s_t - ds * p_t) / determinant, (ds * p_rho - dp * s_rho) / determinant
                if abs(d_rho) < 1e-6 * density and abs(d_t) < 1e-6 * temperature:
                    compressibility = pressure * s_t / (density * determinant)
                    heating = p_t / (density * s_t * temperature)
                    self._seed = _Seed(pressure, density, temperature, min(compressibility, 2), heating)
                    enthalpy = state.hmass() + temperature * ds + dp / density
                    return Point(pressure, density + d_rho, enthalpy, temperature + d_t, None, determinant / s_t)
                density *= math.exp(max(-0.5, min(0.5, d_rho / density)))
                temperature *= math.exp(max(-0.2, min(0.2, d_t / temperature)))
        except ValueError:
            return None
        finally:
            state.unspecify_phase()
        return None

    def _by_flash(self, pressure: float) -> Point:
        state = self._eos.state
        try:
            state.update(coolprop().PSmass_INPUTS, pressure, self._entropy)
        finally:
            state.unspecify_phase()  # a failed flash can leave one imposed
        point = Point(pressure, state.rhomass(), state.hmass(), state.T())
        # Along an isentrope dh = v dP, and v only grows: a flash that breaks these bounds found a false root.
        drop, fall = self.inlet.enthalpy - point.enthalpy, self.inlet.pressure - pressure
        if not 0.99 * fall / self.inlet.density <= drop <= 1.01 * fall / point.density:
            raise ValueError("a false root")
        self._seed = _Seed(pressure, point.density, point.temperature, 0.0, 0.0)
        return point
