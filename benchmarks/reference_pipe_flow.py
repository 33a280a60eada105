"""HEM flow along a level pipe in fine steps, from CoolProp's flashes. It shares no code with the engine. SI units."""

import numpy as np
from CoolProp import CoolProp
from scipy.optimize import brentq, minimize_scalar


def fine_flux(
    fluid: str, pressure: float, given: tuple[str, float], friction: float, near: float, back: float
) -> float:
    """`given` is the vessel's temperature ("T") or quality ("Q"). The flux is sought within 3 % of `near`."""
    enthalpy, entropy = (CoolProp.PropsSI(name, "P", pressure, *given, fluid) for name in "HS")
    state = CoolProp.AbstractState("HEOS", fluid)

    def nozzle_flux(at: float) -> float:
        state.update(CoolProp.PSmass_INPUTS, at, entropy)
        return float(state.rhomass() * np.sqrt(2 * max(enthalpy - state.hmass(), 0)))

    def volume(at: float, flux: float) -> float:
        def energy(h: float) -> float:
            state.update(CoolProp.HmassP_INPUTS, h, at)
            return float(h + (flux / state.rhomass()) ** 2 / 2 - enthalpy)

        most = energy(enthalpy)
        reach = min(most, 0.1 * at / state.rhomass())
        while energy(enthalpy - reach) > 0:
            reach *= 1.5
        energy(brentq(energy, enthalpy - reach, enthalpy, xtol=1e-6 * reach))
        return float(1 / state.rhomass())

    def friction_taken(flux: float) -> float:
        scan = pressure * (1 - np.geomspace(1e-6, 0.6, 120))
        below = next((at for at in scan if nozzle_flux(at) > flux), None)
        if below is None:
            return 0.0
        inlet = brentq(lambda at: nozzle_flux(at) - flux, below, scan[0] if below < scan[0] else pressure)
        seen = [(inlet, volume(inlet, flux))]
        for at in inlet - (inlet - back) * np.linspace(0, 1, 121)[1:] ** 1.5:
            seen.append((at, volume(at, flux)))
            if at + flux**2 * seen[-1][1] > seen[-2][0] + flux**2 * seen[-2][1]:
                bounds = (at, seen[max(len(seen) - 3, 0)][0])
                choke = minimize_scalar(lambda p: p + flux**2 * volume(p, flux), bounds=bounds, method="bounded").x
                seen = [each for each in seen if each[0] > choke] + [(choke, volume(choke, flux))]
                break
        pressures, volumes = np.array(seen).T
        return float(-2 * np.trapezoid(1 / volumes, pressures) / flux**2 - 2 * np.log(volumes[-1] / volumes[0]))

    return float(brentq(lambda flux: friction_taken(flux) - friction, 0.97 * near, 1.03 * near, xtol=2e-5 * near))
