"""A gas first drives out its own volume of the vapour space, and a device passes less volume of a heavier gas."""

from contextlib import suppress
from dataclasses import replace

from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _, figure
from sizing.engine.equations.gas import AIR_MOLAR_MASS
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.names import says_liquid
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.inflow.boiling_points import vapour_pressure_of
from sizing.engine.loads.inflow.low_side import (
    highest_operating_pressure,
    liquid_temperature,
    low_side_temperature,
    named_liquid,
)
from sizing.engine.loads.load import PossibleLoad, with_a_gas
from sizing.engine.loads.wetted_area import stated_level
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import FluidState, RealFluid, StateError
from sizing.engine.record.checks import confirm, warn

_K_OF_AIR = 1.4
_FAR_ABOVE_CRITICAL, _FAR_ABOVE_BOILING = 1.2, 5.0  # times that temperature, and times the operating pressure
_NEARLY_BOILING = 0.8  # of the operating pressure
_MOST_WARMING = 1.4  # of the vessel's absolute temperature, while its pressure rises
_OF_A_LIQUID = {"low_side_density", "low_side_viscosity", "low_side_saturation_pressure"}


def named_gas(scenario: Scenario) -> RealFluid | None:
    """The low side's fluid, if it is stated to be far too warm for a liquid, and nothing else describes one."""
    has_a_liquid = scenario.liquid_full or scenario.entered.keys() & _OF_A_LIQUID or stated_level(scenario) != (0, 0)
    if has_a_liquid or (real := named_liquid(scenario)) is None or (degr := scenario.operating_temperature) is None:
        return None
    is_a_gas = degr > _FAR_ABOVE_CRITICAL * real.critical_temperature
    is_a_gas = is_a_gas or vapour_pressure_of(real, degr) > _FAR_ABOVE_BOILING * highest_operating_pressure(scenario)
    return real if is_a_gas and not says_liquid(scenario.low_side_fluid or "") else None


def over_a_liquid(
    scenario: Scenario, gas: GasProperties, liquid: RealFluid, psia: float, flow: float
) -> PossibleLoad | None:
    """`flow` is the inflow in lb/h."""
    boils, m, k = vapour_pressure_of(liquid, liquid_temperature(scenario)), liquid.molar_mass, 1.0
    with suppress(StateError):
        vapour = liquid.saturated(boils, 1)
        m, k = m / vapour.compressibility, expansion_exponent(vapour)
    held = max(boils, highest_operating_pressure(scenario))  # The rest is taken to be the inflow's gas.
    m = (boils * m + (held - boils) * gas.m / gas.z) / held
    return _driven_out(scenario, gas, flow, held / psia, m, mixed_k(gas.k, k, boils / held))


def with_another_gas(scenario: Scenario, inlet: Inlet, flow: float) -> PossibleLoad | None:
    """A named gas; air in a tank, or for a name that is not known; or else the inflow's own gas if it is colder."""
    if (gas := inlet.gas) is None or scenario.liquid_full:
        return None
    share, k = highest_operating_pressure(scenario) / inlet.condition.p1, _K_OF_AIR
    if real := named_gas(scenario):
        with suppress(StateError):
            k = real.ideal_k(real.state_at(highest_operating_pressure(scenario), low_side_temperature(scenario)))
        return _driven_out(scenario, gas, flow, share, real.molar_mass, k)
    is_a_label = scenario.low_side_fluid and not (named_liquid(scenario) or "low_side_density" in scenario.entered)
    if (scenario.equipment.basis != "api2000" and not is_a_label) or gas.m >= AIR_MOLAR_MASS:
        is_colder = _holds_its_own_gas(scenario, inlet)
        return _driven_out(scenario, gas, flow, share, gas.m / gas.z, gas.k) if is_colder else None
    if (air := _driven_out(scenario, gas, flow, share, AIR_MOLAR_MASS, k)) is None:
        return None
    message = _(
        "The inflow first drives out the gas that the vessel holds. If that is as heavy as air, the device is too "
        "small. Name a pure gas as the low side's fluid, or confirm that the vessel's gas is no heavier than the "
        "inflow."
    )
    return replace(air, warning=confirm("heavy_vapour_space", message, "low_side_fluid"))


def _holds_its_own_gas(scenario: Scenario, inlet: Inlet) -> bool:
    """Only at a stated temperature. Steam condenses in a much colder vessel, and a named liquid has its own rules."""
    if (degr := scenario.operating_temperature) is None or named_liquid(scenario):
        return False
    real = inlet.condition.real
    return scenario.service != "steam" or bool(
        real and vapour_pressure_of(real, degr) > _NEARLY_BOILING * highest_operating_pressure(scenario)
    )


def _driven_out(
    scenario: Scenario, gas: GasProperties, flow: float, share: float, m: float, k: float
) -> PossibleLoad | None:
    """`share` of the pressure is that of a gas which is as dense as the ideal one with this molar mass."""
    share, vessel = min(share, 1), (low_side_temperature if named_gas(scenario) else liquid_temperature)(scenario)
    ratio = max(gas.t / vessel, 1)  # A colder gas is denser too, but it warms while the pressure rises.
    mixed = gas.m + share * (m * gas.z * max(ratio**0.5, ratio / _MOST_WARMING) - gas.m)
    if mixed <= TOLERATED_RATIO**2 * gas.m:
        return None
    message = _(
        "The inflow first drives out the vessel's vapour space, where the gas is {ratio} times as dense. The device is "
        "too small for the same volume of that gas."
    ).format(ratio=figure(mixed / gas.m, 3))
    heavier = replace(gas, m=mixed, k=mixed_k(gas.k, k, share), t=max(gas.t, vessel))
    warning = warn("heavy_vapour_space", message, "low_side_fluid")
    return PossibleLoad(warning, instead=(with_a_gas(scenario, flow * mixed / gas.m, heavier),))


def expansion_exponent(state: FluidState) -> float:
    """A vapour near its dew point expands as if its k were about Z times that of the ideal gas."""
    return max(state.fluid.ideal_k(state) * min(state.compressibility, 1), 1) if state.is_vapour else 1


def mixed_k(first: float, second: float, share: float) -> float:
    """`share` is the second's mole fraction."""
    return 1 + 1 / ((1 - share) / max(first - 1, 0.001) + share / max(second - 1, 0.001))
