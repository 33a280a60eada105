"""Seeded duties, and a judge of them that shares no code with the engine: CoolProp's own flash, scanned plainly."""

import math
import random
from collections import Counter
from functools import cache

import numpy as np
from CoolProp import CoolProp

from sizing.engine import solve

ATMOSPHERE = 14.7 * 6894.757
BORE, MNFA = 2.067 * 0.0254, 3 * 0.0254**2
SHORT = {"size": "2 in", "mnfa": "3 in2", "inlet_length": "6 in", "outlet_length": "0 in"}
VALVE = {"method": "combination", "disc_type": "forward_scored", "telltale": True}


def nozzle_flux(fluid, pressure, entropy, enthalpy):
    """In kg/(s m²); None if the isentrope leaves the data before its peak."""
    state = CoolProp.AbstractState("HEOS", fluid)

    def flux(throat):
        try:
            state.update(CoolProp.PSmass_INPUTS, throat, entropy)
        except ValueError:
            state.unspecify_phase()
            return math.nan
        return state.rhomass() * math.sqrt(2 * max(enthalpy - state.hmass(), 0))

    low, high = ATMOSPHERE, pressure
    for _refinement in range(3):
        throats = np.linspace(low, high, 16)
        fluxes = np.array([*map(flux, throats[:-1]), flux(high) if high < pressure else 0])
        peak = int(np.argmax(np.nan_to_num(fluxes)))
        if np.isnan(fluxes[max(peak - 1, 0) : peak + 2]).any():
            return None
        low, high = throats[max(peak - 1, 0)], throats[min(peak + 1, 15)]
    return fluxes[peak]


def line_flux(fluid, inlet, friction):
    """Through one bore: each flux is followed in small steps of pressure until it has used up the friction."""
    state = CoolProp.AbstractState("HEOS", fluid)
    pressure, entropy, enthalpy = inlet.p(), inlet.smass(), inlet.hmass()
    pressures = np.geomspace(pressure * (1 - 1e-9), ATMOSPHERE, 60)
    pressures = np.unique(np.concatenate([pressures, np.linspace(ATMOSPHERE, pressures[0], 60)]))[::-1]
    volumes = []
    for each in pressures:  # The isentrope is denser than the true path, so this errs towards more flow.
        try:
            state.update(CoolProp.PSmass_INPUTS, each, entropy)
        except ValueError:
            break
        volumes.append((1 / state.rhomass(), max(enthalpy - state.hmass(), 0)))
    if len(volumes) < 10:
        return None
    v, drop = np.array(volumes).T
    p, ideal = pressures[: len(v)], np.sqrt(2 * drop) / v
    for flux in ideal.max() * np.linspace(1, 0.02, 400):
        start = max(int(np.argmax(ideal >= flux)) - 1, 0)
        gained = -np.diff(p[start:] + flux**2 * v[start:]) / (flux**2 * v[start:-1] / 2)
        if np.cumsum(gained).max(initial=0) >= friction:
            return flux * 1.003
    return None


def _inlet(chance, fluid):
    """A state anywhere from vapour to dense, most of them near the dome."""
    state = CoolProp.AbstractState("HEOS", fluid)
    pressure = max(state.p_critical() * math.exp(chance.uniform(math.log(0.05), math.log(3))), 4e5)
    kelvin = state.T_critical() * chance.uniform(0.55, 1.35)
    if chance.random() < 0.15 and pressure < 0.9 * state.p_critical():
        quality = chance.choice([0, chance.random()])
        state.update(CoolProp.PQ_INPUTS, pressure, quality)
        return state, {"service": "two_phase", "quality": quality, "properties": "computed"}, True
    if not state.Tmin() < kelvin < state.Tmax():
        raise ValueError("outside the data")
    state.update(CoolProp.PT_INPUTS, pressure, kelvin)
    phase = "gas" if kelvin >= state.T_critical() or state.rhomass() < state.rhomass_critical() else "liquid"
    is_dense = phase == "liquid" and pressure > state.p_critical()
    service = phase if chance.random() < 0.9 else {"gas": "liquid", "liquid": "gas"}[phase]
    case = {"service": service, "temperature": f"{kelvin:.6f} K", "properties": chance.choice(["table", "computed"])}
    if service == "liquid" and chance.random() < 0.3:
        case["density"] = f"{state.rhomass() * chance.uniform(0.9, 1.1) + 30:.5f} kg/m3"
    return state, case, service == phase or is_dense


def _device(chance, case, gauge):
    """The device's fields, and the share of an ideal nozzle's flux times area that it passes; None for a line."""
    match chance.choice(["kd", "kd", "combination", "certified", "kr"]):
        case "combination":
            return VALVE | {"valve_area": "1 in2", "valve_kd": 0.8}, 0.9 * 0.8 * 0.0254**2
        case "certified" if case["service"] != "two_phase":
            medium = "air" if case["service"] == "gas" else "water"
            rating = {"method": "certified", "medium": medium, "valve_area": "1 in2", "valve_kd": 0.8}
            return rating | {"set_pressure": f"{gauge / 1.1:.4f} Pag"}, 0.8 * 0.0254**2
        case "kr":
            return {"method": "kr", "size": "2 in", "total_k": chance.choice([3, 8, 30])}, None
    return SHORT, 0.62 * MNFA


def _in_unit(chance, service, state):
    """A unit of flow, and the kg/s of the real fluid in one of it."""
    by_mass = [("kg/h", 1 / 3600), ("lb/h", 0.45359237 / 3600)]
    if service == "gas":
        moles = 101325 / (8.314462 * 273.15) * state.molar_mass()
        return chance.choice([*by_mass, ("Nm3/h", moles / 3600), ("ACFM", 0.3048**3 / 60 * state.rhomass())])
    return chance.choice([*by_mass, ("m3/h", state.rhomass() / 3600), ("gpm", 0.003785411784 / 60 * state.rhomass())])


@cache
def hostile_sweep(draws=1500):
    """Counts, and the passes that are wrong."""
    chance, counts, wrong = random.Random(10), Counter(), []
    fluids = sorted(name for name in CoolProp.FluidsList() if CoolProp.get_fluid_param_string(name, "pure") == "true")
    for draw in range(draws):
        fluid = fluids[draw % len(fluids)]
        try:
            state, case, in_its_phase = _inlet(chance, fluid)
        except ValueError:
            continue
        gauge = state.p() - ATMOSPHERE
        device, effective_area = _device(chance, case, gauge)
        case |= device | {"fluid": fluid, "mawp": f"{gauge / 1.1:.4f} Pag"}
        if effective_area is None:
            flux, effective_area = line_flux(fluid, state, case["total_k"] - 1), 0.9 * math.pi / 4 * BORE**2
        else:
            flux = nozzle_flux(fluid, state.p(), state.smass(), state.hmass())
        if not flux:
            continue
        unit, kg_s = _in_unit(chance, case["service"], state)
        real, overload = flux * effective_area / kg_s, chance.uniform(0.7, 1.3)
        case["flow"] = f"{real * overload:.8f} {unit}"
        result = solve(case)
        counts["cases"] += 1
        counts["of the wrong phase"] += not in_its_phase
        counts["limited"] += {each.code for each in result.checks if each.level == "fail"} == {"second_opinion_short"}
        if result.status == "pass":
            counts["passes"] += 1
            code = (
                result.values.get("gas_capacity") or result.values.get("liquid_capacity") or result.values["capacity"]
            ).value
            if not in_its_phase or (overload > 1.002 and real < 0.968 * code):  # 0.2 % is the scan's own error
                wrong.append((case, real, result.verdict))
    return counts, wrong
