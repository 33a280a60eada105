"""An inflow first drives out what the vessel holds at its top: a vapour, or a liquid if it is full."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import PERCENT
from sizing.engine.equations.liquid import WATER_DENSITY
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.inflow.arrival import AS_WARM_WITHIN
from sizing.engine.loads.inflow.low_side import low_side_temperature, named_liquid
from sizing.engine.loads.load import PossibleLoad, with_a_gas
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation

_FULL_FROM = 0.95  # of the height, or of the volume


def heavier_vapour(scenario: Scenario, inlet: Inlet, flow: float) -> PossibleLoad | None:
    """A gas of `flow` lb/h drives out as many moles, and a device passes fewer moles of a heavy vapour."""
    if (gas := inlet.gas) is None or scenario.liquid_full or (liquid := named_liquid(scenario)) is None:
        return None
    degr, fraction, k = low_side_temperature(scenario), 0.0, gas.k
    with suppress(StateError):
        boils = liquid.vapour_pressure(min(degr, 0.99 * liquid.critical_temperature))
        fraction = min(boils / inlet.condition.p1, 1)
        k = 1 + 1 / (
            (1 - fraction) / max(gas.k - 1, 0.01) + fraction / (liquid.ideal_k(liquid.saturated(boils, 1)) - 1)
        )
    if (m := gas.m + fraction * (liquid.molar_mass - gas.m)) <= TOLERATED_RATIO**2 * gas.m:
        return None
    message = _(
        "The inflow first drives out the vessel's vapour space, where the low side's vapour raises the molar mass to "
        "{m}. The device is too small for the same volume of that heavier gas."
    ).format(m=figure(m, 3))
    heavier = with_a_gas(scenario, flow * m / gas.m, replace(gas, m=m, k=k, t=max(gas.t, degr)))
    return PossibleLoad(warn("heavy_vapour_space", message, "low_side_fluid"), instead=(heavier,))


def check_for_a_vapour_space(scenario: Scenario, inlet: Inlet, boils_from: Callable[[], float]) -> Calculation[None]:
    """Unless the liquid that the inflow displaces is calculated. `boils_from` gives a liquid inflow's boiling point."""
    is_full = _is_stated_as_full(scenario)
    if scenario.unaudited.liquid_full or not (is_full or scenario.unaudited.at_disc == "liquid"):
        return
    message = _(
        "If the vessel is full of liquid, the inflow first drives out its own volume of that liquid, which can need "
        "several times the area. That is calculated only for a tube rupture whose low side is full."
    )
    held, real, vessel = named_liquid(scenario), inlet.condition.real, low_side_temperature(scenario)
    stays_liquid = scenario.service == "liquid" and (scenario.operating_temperature or 0) <= boils_from()
    if stays_liquid and (scenario.low_side_fluid is None or (held and held is real)):
        is_as_rated = held and (inlet.condition.temperature or vessel) <= vessel + AS_WARM_WITHIN
        if is_full and not is_as_rated:
            advice = _("Confirm that the vessel's liquid is no denser and no more viscous than the inflow.")
            yield confirm("no_vapour_space", f"{message} {advice}", "low_side_fluid")
    elif is_full:
        advice = _("Check the liquid level, or add that flow of liquid as a scenario with a known flow.")
        yield warn("no_vapour_space", f"{message} {advice}", "liquid_level")
    else:
        yield confirm("no_vapour_space", f"{message} {_('Confirm that the vessel has a vapour space.')}", "at_disc")


def _is_stated_as_full(scenario: Scenario) -> bool:
    """Its shape may be there only for another scenario, so its heads are left out."""

    def stated(name: str) -> Any:
        own = scenario.equipment if name.startswith("vessel") else scenario
        return own.inapplicable(name) or getattr(own.unaudited, name)

    shape, diameter, length = map(stated, ("vessel", "vessel_diameter", "vessel_length"))
    if charge := stated("charge"):
        by_shape = (
            math.pi / 4 * diameter**2 * (2 / 3 * diameter if shape == "sphere" else length or 0) if diameter else 0
        )
        volume = stated("vessel_volume") or by_shape or math.inf
        if charge >= _FULL_FROM * volume * (stated("low_side_density") or _density_of_its_liquid(scenario)):
            return True
    if (level := stated("liquid_level")) is None:
        return False
    height = length if shape == "vertical" else diameter
    return bool(level.value >= _FULL_FROM * (100 if level.dimension is PERCENT else height or math.inf))


def _density_of_its_liquid(scenario: Scenario) -> float:
    with suppress(StateError):
        if liquid := named_liquid(scenario):
            return liquid.saturated(liquid.vapour_pressure(low_side_temperature(scenario)), 0).density
    return WATER_DENSITY
