"""A CoolProp fluid at a pressure and an enthalpy, by the same short cuts as along its isentrope."""

import math

from sizing.engine.real.coolprop_equation import EquationOfState
from sizing.engine.real.coolprop_library import coolprop
from sizing.engine.real.states import Point


def on_boundary(eos: EquationOfState, pressure: float, quality: int) -> Point:
    if not (eos.holds_at(quality) and eos.triple_pressure < pressure < eos.critical_pressure):
        raise ValueError("it does not boil here")
    return _saturated(eos, pressure, quality)


def from_neighbour(eos: EquationOfState, pressure: float, enthalpy: float, near: Point) -> Point | None:
    """None wherever the result cannot be shown to be the stable state."""
    lightest, densest = 0.0, math.inf
    warm_gas = near.temperature > eos.critical_temperature and near.density < eos.critical_density
    if (
        warm_gas
        and (point := _by_newton(eos, pressure, enthalpy, near))
        and point.temperature > eos.critical_temperature
    ):
        return point
    if eos.triple_pressure < pressure < eos.critical_pressure:
        liquid, vapour = _saturated(eos, pressure, 0), _saturated(eos, pressure, 1)
        x = (enthalpy - liquid.enthalpy) / (vapour.enthalpy - liquid.enthalpy)
        if 0 <= x <= 1:
            if not eos.holds_at(x):
                raise ValueError("a blend in two phases")
            return Point(pressure, 1 / (x / vapour.density + (1 - x) / liquid.density), enthalpy, liquid.temperature, x)
        lightest, densest = (liquid.density, densest) if x < 0 else (lightest, vapour.density)
        if near.quality is not None or (near.density > eos.critical_density) != (x < 0):
            near = liquid if x < 0 else vapour
    elif pressure <= eos.triple_pressure:
        densest = eos.critical_density / 10
    point = _by_newton(eos, pressure, enthalpy, near)
    if point is None or not lightest <= point.density <= densest or not eos.is_stable(point):
        return None
    if point.temperature < eos.coldest:
        raise ValueError("below the triple point")
    return point


def _saturated(eos: EquationOfState, pressure: float, quality: int) -> Point:
    state = eos.state
    state.update(coolprop().PQ_INPUTS, pressure, quality)
    return Point(pressure, state.rhomass(), state.hmass(), state.T(), quality)


def _by_newton(eos: EquationOfState, pressure: float, enthalpy: float, near: Point) -> Point | None:
    library, state = coolprop(), eos.state
    density, temperature = near.density, near.temperature
    if density < eos.critical_density:
        density *= pressure / near.pressure
    state.specify_phase(library.iphase_gas)  # any single phase: it only skips the search for the dome
    try:
        for _ in range(12):
            state.update(library.DmassT_INPUTS, density, temperature)
            p_rho = state.first_partial_deriv(library.iP, library.iDmass, library.iT)
            p_t, cv = state.first_partial_deriv(library.iP, library.iT, library.iDmass), state.cvmass()
            if p_rho <= 0 or cv <= 0:
                return None
            h_t, h_rho = cv + p_t / density, (p_rho - temperature * p_t / density) / density
            dp, dh, determinant = pressure - state.p(), enthalpy - state.hmass(), p_rho * h_t - p_t * h_rho
            d_rho, d_t = (dp * h_t - dh * p_t) / determinant, (dh * p_rho - dp * h_rho) / determinant
            if abs(d_rho) < 5e-4 * density and abs(d_t) < 5e-4 * temperature:  # this step leaves its square
                return Point(pressure, density + d_rho, enthalpy, temperature + d_t)
            density *= math.exp(max(-0.5, min(0.5, d_rho / density)))
            temperature += max(-0.3 * temperature, min(0.3 * temperature, d_t))
    except ValueError:
        return None
    finally:
        state.unspecify_phase()
    return None
