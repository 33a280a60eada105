"""When a liquid can boil, whether it is named or has only entered properties."""

from contextlib import suppress

from sizing.engine.equations import inflow
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import RANKINE_PER_KELVIN, FluidState, RealFluid, StateError


def boiling_point(real: RealFluid, psia: float) -> float | None:
    """Above its critical pressure, a liquid expands like a gas from its critical temperature on."""
    with suppress(StateError):
        if not real.boils_at(psia):
            return real.critical_temperature
        glide = real.glide(psia)  # A blend has a state only at its dew point.
        return real.saturated(psia, 1).temperature - glide if glide else real.saturated(psia, 0).temperature
    return None


def liquid_boils_from(scenario: Scenario, inlet: Inlet) -> float:
    """The lowest temperature at which it can boil at the relieving pressure."""
    real, psia = inlet.condition.real, inlet.condition.p1
    degr = inlet.condition.temperature or scenario.source_temperature or ROOM_TEMPERATURE
    known = boiling_point(real, psia) if real else None
    return known or inflow.lowest_boiling_point(degr, entered_vapour_pressure(inlet) or psia, psia)


def entered_vapour_pressure(inlet: Inlet) -> float:
    return inlet.vapour_pressure or (inlet.mixture and inlet.mixture.saturation_pressure) or 0.0


def highest_entered_vapour_pressure(scenario: Scenario, inlet: Inlet, degr: float) -> float:
    """What an entered vapour pressure may rise to at this temperature. It is 0 if none is known."""
    boils, rated_at = entered_vapour_pressure(inlet), inlet.condition.temperature or scenario.source_temperature
    return inflow.highest_vapour_pressure(boils, degr / rated_at) if rated_at else boils


def vapour_pressure_of(real: RealFluid, degr: float) -> float:
    """It is 0 below the range of the fluid's data."""
    with suppress(StateError):
        return real.vapour_pressure(min(degr, 0.99 * real.critical_temperature))
    return 0.0


def unfrozen(real: RealFluid, psia: float, degr: float) -> FluidState:
    """At this temperature, or at the lowest of its data."""
    return real.state_at(psia, max(degr, real.coldest * RANKINE_PER_KELVIN + 1))


def arrives_as_a_liquid(scenario: Scenario, inlet: Inlet) -> bool:
    return scenario.service == "liquid" or (scenario.service == "two_phase" and inlet.is_subcooled)
