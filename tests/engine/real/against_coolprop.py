"""The models behind thermo against CoolProp's reference equations, for seeded fluids that both know.

CoolProp's side is a plain scan that shares no code with the engine. An error is positive on the unsafe side.
"""

import random
from functools import cache

import numpy as np
from CoolProp import CoolProp
from scipy.optimize import brentq

from sizing.engine.fluid.names import find_substance, mixture_of
from sizing.engine.real.nozzle import expand
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.real.thermo_chemical import ThermoChemical

GASES = ["Ethane", "n-Propane", "Nitrogen", "CarbonDioxide", "Hydrogen"]
LIQUIDS = ["n-Propane", "IsoButane", "n-Butane", "Isopentane", "n-Pentane", "n-Hexane", "n-Heptane"]
PURE = ["n-Hexane", "Toluene", "CycloHexane", "Acetone", "Ethanol", "Methanol", "DiethylEther", "Ammonia", "R40"]


def both(moles):
    """Our mixture, and CoolProp's."""
    fractions = [each / sum(moles.values()) for each in moles.values()]
    reference = CoolProp.AbstractState("HEOS", "&".join(moles))
    reference.set_mole_fractions(fractions)
    return mixture_of([find_substance(name).identity for name in moles], fractions, by_mass=False), reference


def peak(state, pascal, move_to, ratios):
    """`move_to` puts the state on its isentrope at a lower pressure."""
    enthalpy, entropy, fluxes = state.hmass(), state.smass(), []
    for ratio in ratios:
        move_to(ratio * pascal, entropy)
        fluxes.append(state.rhomass() * (2 * (enthalpy - state.hmass())) ** 0.5)
    assert 0 < np.argmax(fluxes) < len(fluxes) - 1
    return max(fluxes)


def gas_error(moles, pascal, kelvin):
    ours, state = both(moles)
    state.specify_phase(CoolProp.iphase_gas)

    def move_to(pressure, entropy):
        for _step in range(6):
            state.update(CoolProp.PT_INPUTS, pressure, state.T() * np.exp((entropy - state.smass()) / state.cpmass()))

    state.update(CoolProp.PT_INPUTS, pascal, kelvin)
    right = peak(state, pascal, move_to, np.arange(0.66, 0.42, -0.02))
    return expand(ours.state_at(pascal / PA_PER_PSI, 1.8 * kelvin), 14.7).flux / right - 1


def flashing_error(moles, pascal):
    ours, state = both(moles)

    def move_to(pressure, entropy):
        def excess(share):
            state.update(CoolProp.PQ_INPUTS, pressure, share)
            return state.smass() - entropy

        excess(brentq(excess, 0, 0.45, xtol=1e-7))

    state.update(CoolProp.PQ_INPUTS, pascal, 0)
    right = peak(state, pascal, move_to, np.arange(0.96, 0.6, -0.03))
    return expand(ours.saturated(pascal / PA_PER_PSI, 0), 14.7).flux / right - 1


def latent_error(moles, pascal):
    """Of the first vapour: the heat that turns a thousandth of the liquid to it, less that which warms the rest."""
    ours, state = both(moles)
    state.update(CoolProp.PQ_INPUTS, pascal, 1e-3)
    kelvin, boiling = state.T(), state.hmolar()
    vapour_mass = state.saturated_vapor_keyed_output(CoolProp.imolar_mass)
    state.specify_phase(CoolProp.iphase_liquid)
    state.update(CoolProp.PT_INPUTS, pascal, kelvin)
    right = (boiling - state.hmolar()) / (1e-3 * vapour_mass)
    return 2326 * ours.boil_off(pascal / PA_PER_PSI, 0, 0)[0].latent_heat / right - 1


def pure_errors(name, chance):
    substance = find_substance(name)
    ours, right = ThermoChemical(substance.identity), substance.real
    psia = chance.uniform(0.08, 0.6) * right.critical_pressure
    degr = right.saturated(psia, 1).temperature + chance.uniform(5, 60)
    gas, flashing = (
        expand(inlet(ours), 14.7).flux / expand(inlet(right), 14.7).flux - 1
        for inlet in (lambda fluid: fluid.state_at(psia, degr), lambda fluid: fluid.saturated(psia, 0))
    )
    return gas, flashing, ours.latent_heat(psia) / right.latent_heat(psia) - 1


@cache
def errors():
    """By fluid and figure."""
    chance = random.Random(11)

    def some(names, most):
        return {name: chance.uniform(0.05, 1) for name in chance.sample(names, chance.randint(2, most))}

    gases = [
        (some(GASES, 4) | {"Methane": 3}, chance.uniform(5e5, 150e5), chance.uniform(330, 450)) for _each in range(20)
    ]
    liquids = [(some(LIQUIDS, 4), chance.uniform(4e5, 15e5)) for _each in range(12)]
    polar = [({"Ethanol": share, "Water": 1 - share}, chance.uniform(3e5, 9e5)) for share in (0.03, 0.1, 0.3, 0.6, 0.8)]
    gas, flashing, latent = zip(*(pure_errors(name, chance) for name in PURE * 3), strict=True)
    return {
        ("Pure chemical", "Gas flux"): gas,
        ("Pure chemical", "Flashing flux"): flashing,
        ("Pure chemical", "Latent heat"): latent,
        ("Gas mixture, to 150 bar", "Gas flux"): [gas_error(*each) for each in gases],
        ("Hydrocarbon liquids", "Flashing flux"): [flashing_error(*each) for each in liquids],
        ("Hydrocarbon liquids", "Latent heat"): [latent_error(*each) for each in liquids],
        ("Ethanol and water", "Flashing flux"): [flashing_error(*each) for each in polar],
        ("Ethanol and water", "Latent heat"): [latent_error(*each) for each in polar],
    }


def section():
    rows = [
        f"| {fluid} | {what} | {len(found)} | {100 * min(found):+.1f} % | {100 * max(found):+.1f} % |"
        for (fluid, what), found in errors().items()
    ]
    introduction = (
        "The [models](fluids.md#property-models) of further chemicals and mixtures are compared here with CoolProp's\n"
        "reference equations, for fluids that both know. A positive error is on the unsafe side.\n"
        "The method is in `tests/engine/real/against_coolprop.py`.\n"
    )
    header = ["| Fluid | Figure | States | Lowest error | Highest error |", "|---|---|--:|--:|--:|"]
    return ["## The models of chemicals and mixtures\n", introduction, *header, *rows, ""]
