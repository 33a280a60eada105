"""A liquid that flows into another. Their vapour pressures add up, so together they flash sooner than either does."""

import math
import re
from collections.abc import Callable
from contextlib import suppress

from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, MASS_FLOW, Quantity
from sizing.engine.equations.inflow import highest_vapour_pressure
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.names import Substance
from sizing.engine.loads.inflow.arrival import warmest_on_arrival
from sizing.engine.loads.inflow.boiling_points import (
    arrives_as_a_liquid,
    highest_entered_vapour_pressure,
    unfrozen,
    vapour_pressure_of,
)
from sizing.engine.loads.inflow.low_side import (
    displacing_density,
    liquid_temperature,
    low_side_substance,
    named_liquid,
)
from sizing.engine.loads.inflow.source import Upstream
from sizing.engine.loads.load import PossibleLoad
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation

_HYDROCARBON = re.compile(r"C\d*H\d+")
_JUST_LIQUID = 0.999  # of the relieving pressure
_FLATTEST_CURVE = 7.0  # d ln Pv / d ln T, as near a critical point
_MOST_HEAT = 62.4  # Btu/(ft³ °R): no common liquid holds more than water
_MOST_EXPANSION = 0.0012  # per °R, as of pentane
_TRACE = 0.02  # of the relieving pressure
_PSI_PER_BTUFT3 = 5.40395


def two_liquids(scenario: Scenario, source: Upstream, inlet: Inlet, flow: float) -> Calculation[PossibleLoad | None]:
    """At worst the denser one leaves with a little of the other in it, as warm as it can be without boiling."""
    real, liquid, psia = inlet.condition.real, named_liquid(scenario), inlet.condition.p1
    is_a_liquid = arrives_as_a_liquid(scenario, inlet)
    may_condense = scenario.service == "two_phase" and real and vapour_pressure_of(real, liquid_temperature(scenario))
    is_described = liquid or scenario.entered.keys() & {"low_side_density", "low_side_saturation_pressure"}
    if not (is_described and (is_a_liquid or may_condense)) or (liquid and liquid is real):
        return None
    vessel = liquid_temperature(scenario)
    arrives = inlet.condition.temperature or source.temperature(scenario, inlet) or vessel
    stated, arrives = arrives, arrives if real else max(arrives, warmest_on_arrival(scenario, inlet) or 0)
    mix = both_are_hydrocarbons(inlet.condition.substance, low_side_substance(scenario))

    def pressures(degr: float) -> tuple[float, float]:
        if real:
            own = vapour_pressure_of(real, degr)
        else:
            own = highest_entered_vapour_pressure(scenario, inlet, degr) * _at_most_left(degr, stated)
        if liquid:
            return own, vapour_pressure_of(liquid, degr)
        entered = scenario.low_side_saturation_pressure or 0
        return own, highest_vapour_pressure(entered, degr / vessel) * _at_most_left(degr, vessel)

    def together(degr: float) -> float:
        return max(pressures(degr)) if mix else sum(pressures(degr))

    cold, degr = sorted((arrives, vessel))
    if (boils := together(degr)) <= scenario.equipment.atmospheric_pressure or (
        not is_a_liquid and together(cold) >= psia
    ):
        return None
    if boils > _JUST_LIQUID * psia:
        degr, boils = _reaching(together, psia, cold, degr), _JUST_LIQUID * psia
        is_calculated = source.state and (liquid or vessel >= degr)  # as their vapour
        if is_a_liquid and not is_calculated and min(pressures(max(degr, vessel))) > _TRACE * psia:
            message = _(
                "Two liquids that do not mix boil when their vapour pressures add up to the relieving pressure, as "
                "these two may. The vapour then needs far more area. Name both liquids, or confirm that they mix."
            )
            yield confirm("low_side_evaporates", message, "low_side_fluid")
    slope = math.log(together(1.01 * degr) / together(degr), 1.01) if real and liquid else 0
    density, heat = _heavier_of_the_two(scenario, inlet, degr)
    own = _density_of_the_inflow(inlet, degr, arrives)
    omega = heat * _PSI_PER_BTUFT3 * degr / (max(slope, _FLATTEST_CURVE) ** 2 * boils)  # Leung's, by Clapeyron
    mixed = scenario.with_another_load(
        service="two_phase",
        temperature=degr,
        density=density,
        saturation_pressure=boils,
        density_90=density / (1 + omega / 9),
        flow=Quantity(flow * density / own, MASS_FLOW, MASS_FLOW.unit_in(scenario.system)),
    )
    message = _(
        "The inflow and the low side's liquid can leave together, with a vapour pressure of up to {boils}. They then "
        "flash sooner than either does alone, and the device is too small for that."
    ).format(boils=scenario.show(boils, ABSOLUTE))
    return PossibleLoad(warn("flash_together", message, "low_side_fluid"), instead=(mixed,))


def _at_most_left(degr: float, known_at: float) -> float:
    """The part of an entered vapour pressure that can be left at a lower temperature."""
    return math.exp(-_FLATTEST_CURVE * max(known_at / degr - 1, 0))


def _density_of_the_inflow(inlet: Inlet, degr: float, arrives: float) -> float:
    """As a liquid at this temperature."""
    with suppress(StateError):
        if real := inlet.condition.real:
            return real.saturated(vapour_pressure_of(real, degr), 0).density
    return displacing_density(inlet) / (1 + _MOST_EXPANSION * max(degr - arrives, 0))


def _reaching(pressure: Callable[[float], float], psia: float, cold: float, hot: float) -> float:
    for _halving in range(10):
        cold, hot = (middle, hot) if pressure(middle := (cold + hot) / 2) < psia else (cold, middle)
    return hot


def _heavier_of_the_two(scenario: Scenario, inlet: Inlet, degr: float) -> tuple[float, float]:
    """The higher density, and the higher heat capacity of a cubic foot."""
    density, heats = max(displacing_density(inlet), scenario.low_side_density or 0), []
    for each in (inlet.condition.real, named_liquid(scenario)):
        heat = _MOST_HEAT
        with suppress(StateError):
            if each:
                state = unfrozen(each, inlet.condition.p1, degr - 1)
                density, heat = max(density, state.density), state.density * each.specific_heat(state)
        heats.append(heat)
    return density, max(heats)


def both_are_hydrocarbons(*substances: Substance | None) -> bool:
    """Their liquids mix, and so boil no sooner than the lighter one does alone."""
    identities = [
        identity
        for each in substances
        for identity in (each.mixture.identities if each and each.mixture else [each and each.identity])
    ]
    return all(each and _HYDROCARBON.fullmatch(each.formula) for each in identities)
