"""A liquid that flows into another. Their vapour pressures add up, so together they flash sooner than either does."""

import re
from contextlib import suppress

from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, VOLUME_FLOW, Quantity
from sizing.engine.equations.inflow import highest_vapour_pressure
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.names import Substance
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
    low_side_temperature,
    named_liquid,
)
from sizing.engine.loads.inflow.source import Upstream
from sizing.engine.loads.load import PossibleLoad
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation

_HYDROCARBON = re.compile(r"C\d*H\d+")
_HIGHEST_CHOKE = (
    0.95  # of the relieving pressure: a liquid at its boiling point still passes about as much as this gives
)


def two_liquids(scenario: Scenario, source: Upstream, inlet: Inlet, flow: float) -> Calculation[PossibleLoad | None]:
    """At worst the denser one leaves, with a little of the other in it, at the warmer one's temperature."""
    real, liquid, psia = inlet.condition.real, named_liquid(scenario), inlet.condition.p1
    if not arrives_as_a_liquid(scenario, inlet) or (liquid and liquid is real):
        return None
    degr = max(inlet.condition.temperature or source.temperature(scenario, inlet) or 0, liquid_temperature(scenario))
    own = vapour_pressure_of(real, degr) if real else highest_entered_vapour_pressure(scenario, inlet, degr)
    if liquid:
        other = vapour_pressure_of(liquid, degr)
    else:
        other = highest_vapour_pressure(
            scenario.low_side_saturation_pressure or 0, degr / low_side_temperature(scenario)
        )
    if not other or max(own, other) >= psia:  # A liquid that boils by itself has its own rule.
        return None
    boils = (
        max(own, other)
        if both_are_hydrocarbons(inlet.condition.substance, low_side_substance(scenario))
        else own + other
    )
    if boils >= psia and not (liquid and source.state):  # Else that vapour is calculated.
        message = _(
            "Two liquids that do not mix boil when their vapour pressures add up to the relieving pressure, as these "
            "two may. The vapour then needs far more area. Name both liquids, or confirm that they mix."
        )
        yield confirm("low_side_evaporates", message, "low_side_fluid")
    if boils <= scenario.equipment.atmospheric_pressure:
        return None
    density, gpm = displacing_density(inlet), flow / (FT3H_PER_GPM * displacing_density(inlet))
    with suppress(StateError):
        density = max(density, scenario.low_side_density or (unfrozen(liquid, psia, degr).density if liquid else 0))
    mixed = scenario.with_another_load(
        service="liquid",
        density=density,
        temperature=degr,
        saturation_pressure=min(boils, _HIGHEST_CHOKE * psia),
        flow=Quantity(gpm, VOLUME_FLOW, VOLUME_FLOW.unit_in(scenario.system)),
    )
    message = _(
        "The inflow and the low side's liquid can leave together, with a vapour pressure of up to {boils}. They then "
        "flash sooner than either does alone, and the device is too small for that."
    ).format(boils=scenario.show(min(boils, psia), ABSOLUTE))
    return PossibleLoad(warn("flash_together", message, "low_side_fluid"), instead=(mixed,))


def both_are_hydrocarbons(*substances: Substance | None) -> bool:
    """Their liquids mix, and so boil no sooner than the lighter one does alone."""
    identities = [
        identity
        for each in substances
        for identity in (each.mixture.identities if each and each.mixture else [each and each.identity])
    ]
    return all(each and _HYDROCARBON.fullmatch(each.formula) for each in identities)
