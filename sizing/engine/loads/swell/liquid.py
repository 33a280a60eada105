"""The properties of a boiling liquid that its swell depends on: of a known fluid, or as entered. SI units."""

import math
from contextlib import suppress
from dataclasses import dataclass

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import require_a_liquid
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.loads import si
from sizing.engine.loads.swell.vessel import bubble_point, starting_liquid
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import KGM3_PER_LBFT3, FluidState, RealFluid, StateError


@dataclass(frozen=True, kw_only=True)
class BoilingLiquid:
    source: sources.Source
    density: float  # at the relieving pressure, as are the next three
    vapour_density: float
    temperature: float
    surface_tension: float | None
    opening_density: float
    opening_temperature: float
    specific_heat: float  # at the opening
    cold_temperature: float  # before the heating
    cold_density: float
    cold_vapour_density: float = 0.0


def known_liquid(
    scenario: Scenario, charged: RealFluid, boiling: RealFluid, vapour: FluidState, opening: float
) -> BoilingLiquid:
    """The two fluids differ for a mixture, whose lighter part has boiled off. `opening` is in psia."""
    hot, opens = bubble_point(boiling, vapour.pressure), bubble_point(boiling, opening)
    cold, above_it = starting_liquid(scenario, charged, opening), 0.0
    if charged.pure and cold.quality is not None:
        with suppress(StateError):
            above_it = charged.saturated(cold.pressure, 1).density
    return BoilingLiquid(
        source=boiling.source,
        density=hot.density * KGM3_PER_LBFT3,
        vapour_density=vapour.density * KGM3_PER_LBFT3,
        temperature=si.of(hot.temperature, units.TEMPERATURE),
        surface_tension=boiling.surface_tension(hot),
        opening_density=opens.density * KGM3_PER_LBFT3,
        opening_temperature=si.of(opens.temperature, units.TEMPERATURE),
        specific_heat=si.of(min(boiling.specific_heat(opens), scenario.specific_heat or math.inf), units.SPECIFIC_HEAT),
        cold_temperature=si.of(cold.temperature, units.TEMPERATURE),
        cold_density=cold.density * KGM3_PER_LBFT3,
        cold_vapour_density=above_it * KGM3_PER_LBFT3,
    )


def entered_liquid(scenario: Scenario, inlet: Inlet, latent: float, opening: float) -> BoilingLiquid:
    """Its boiling point follows Clausius and Clapeyron. `latent` is in J/kg, and `opening` in psia."""
    advice = _("Enter the liquid's density, specific heat and expansion coefficient at the relieving temperature.")
    density, heat, expansion = (
        scenario.need(name, advice) for name in ("density", "specific_heat", "expansion_coefficient")
    )
    require_a_liquid(scenario, density)
    if density <= inlet.density:
        raise CaseError("density", _("The vapour density must be below the liquid density. Check both."))
    hot, p1 = inlet.condition.temperature, inlet.condition.p1
    assert hot is not None
    rho_l, rho_g = density * KGM3_PER_LBFT3, inlet.density * KGM3_PER_LBFT3
    slope = latent / (1 / rho_g - 1 / rho_l) / si.of(p1, units.ABSOLUTE)  # d ln P / d ln T
    opens = hot / (1 + math.log(p1 / opening) / slope)
    cold = min(scenario.operating_temperature or ROOM_TEMPERATURE, opens)
    return BoilingLiquid(
        source=sources.DERIVED,
        density=rho_l,
        vapour_density=rho_g,
        temperature=si.of(hot, units.TEMPERATURE),
        surface_tension=None,
        opening_density=rho_l * (1 + expansion * (hot - opens)),
        opening_temperature=si.of(opens, units.TEMPERATURE),
        specific_heat=si.of(heat, units.SPECIFIC_HEAT),
        cold_temperature=si.of(cold, units.TEMPERATURE),
        cold_density=rho_l * (1 + expansion * (hot - cold)),
    )
