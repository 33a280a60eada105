"""A vessel over time in fine, fixed steps, from CoolProp's flashes. It shares no code with the engine. SI units."""

from typing import NamedTuple

import numpy as np
from CoolProp import CoolProp
from scipy.optimize import brentq, minimize_scalar

BACK = 101_353.0  # 14.7 psia


class FineRun(NamedTuple):
    peak_pressure: float
    final_pressure: float
    peak_flow: float
    vented_mass: float


def _flux(state: CoolProp.AbstractState) -> float:
    pressure, enthalpy, entropy = state.p(), state.hmass(), state.smass()

    def falling(throat: float) -> float:
        state.update(CoolProp.PSmass_INPUTS, throat, entropy)
        return -float(state.rhomass() * np.sqrt(2 * max(enthalpy - state.hmass(), 0)))

    return -float(minimize_scalar(falling, bounds=(max(BACK, 0.4 * pressure), pressure), options={"xatol": 100}).fun)


def _outflow(state: CoolProp.AbstractState, area: float, section: float) -> tuple[float, float]:
    """The flow and its enthalpy. A boiling liquid is clean, and heated from the bottom."""
    pressure, density, enthalpy, held = state.p(), state.rhomass(), state.hmass(), state.Q()
    if not 0 <= held <= 1:
        return area * _flux(state), enthalpy
    state.update(CoolProp.PQ_INPUTS, pressure, 0)
    rho_l, sigma, rho_g = state.rhomass(), state.surface_tension(), state.saturated_vapor_keyed_output(CoolProp.iDmass)
    top, void = held, held * density / rho_g
    rising = void / (1 - void) * 1.53 * (sigma * 9.80665 * (rho_l - rho_g) / rho_l**2) ** 0.25 * rho_g * section

    def flow(x: float) -> float:
        state.update(CoolProp.PQ_INPUTS, pressure, x)
        return area * _flux(state)

    x = 1 if rising >= flow(1) else brentq(lambda x: top + (1 - top) * rising / flow(x) - x, top, 1, xtol=1e-6)
    passed = flow(x)
    state.update(CoolProp.PQ_INPUTS, pressure, x)
    return passed, state.hmass()


def fine_run(
    start: CoolProp.AbstractState,
    volume: float,
    area: float,
    duration: float,
    *,
    steps: int,
    heat: float = 0.0,
    section: float = 0.0,
) -> FineRun:
    """From the opening, by the midpoint rule. `area` has its coefficient in it."""
    state, mass, dt = start, start.rhomass() * volume, duration / steps
    held, pressures, flows = np.array([mass, mass * start.umass()]), [], []

    def rates(held: np.ndarray) -> np.ndarray:
        state.update(CoolProp.DmassUmass_INPUTS, held[0] / volume, held[1] / held[0])
        pressures.append(state.p())
        flow, enthalpy = _outflow(state, area, section)
        flows.append(flow)
        return np.array([-flow, heat - flow * enthalpy])

    for _step in range(steps):
        held = held + dt * rates(held + dt / 2 * rates(held))
    rates(held)
    return FineRun(max(pressures), pressures[-1], max(flows), mass - held[0])
