"""Where an inflow meets a vessel's contents, the hotter can boil or expand the colder, which then needs more area."""

import math
from collections.abc import Mapping
from contextlib import suppress

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import LATENT_HEAT, MASS_FLOW, SPECIFIC_HEAT, TEMPERATURE
from sizing.engine.equations.inflow import lowest_boiling_point
from sizing.engine.equations.liquid import FT3H_PER_GPM
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.inflow.boiling_points import boiling_point, liquid_boils_from, unfrozen
from sizing.engine.loads.inflow.evaporation import too_small_for_the_vapour
from sizing.engine.loads.inflow.low_side import displacing_density, driven_out, low_side_temperature, named_liquid
from sizing.engine.loads.inflow.source import Upstream, specific_heat_of
from sizing.engine.loads.inflow.warming import warmed_by_the_vessel
from sizing.engine.loads.load import PossibleLoad, naming_its_fluid, with_a_gas
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import JKG_PER_BTULB, FluidState, RealFluid, StateError
from sizing.engine.record.checks import Check, confirm, warn
from sizing.engine.record.statements import Assumption, Calculation, step

_BOILS_EASILY_BELOW = 851.67  # °R: 200 °C
_HOTTEST_LOW_SIDE = 1121.67  # °R: 350 °C, as of hot oil
_MUCH_HOTTER = 90.0  # °R: 50 K


def inflow_boils(scenario: Scenario, inlet: Inlet, flow: float) -> Calculation[PossibleLoad | None]:
    """`flow` is the inflow in lb/h. One that does not boil may still be warmed."""
    if inlet.gas:
        return warmed_by_the_vessel(scenario, inlet, flow)
    real, relieving, low_side = inlet.condition.real, inlet.condition.p1, scenario.operating_temperature
    known, fluid = boiling_point(real, relieving) if real else None, naming_its_fluid(scenario)
    boils = liquid_boils_from(scenario, inlet)
    if low_side is None and boils < _hottest_low_side(scenario, relieving):
        message = _(
            "The inflowing liquid boils if the low side is hot enough, and then needs far more area. Enter the low "
            "side's operating temperature."
        )
        question = confirm("inflow_may_boil", message, "operating_temperature")
        is_always_asked = scenario.load == "tube_rupture" and boils < _BOILS_EASILY_BELOW
        if real and known and not is_always_asked:  # A device that passes the vapour needs no answer.
            return _as_vapour(
                scenario, question, flow, _vapour_of(real, relieving, _HOTTEST_LOW_SIDE), relieving, fluid
            )
        yield question
    if low_side is None:
        return None
    if low_side <= boils:
        return warmed_by_the_vessel(scenario, inlet, flow)
    if not (real and known):
        message = _(
            "The low-pressure side, at {low_side}, may boil the inflowing liquid, which then needs far more area. "
            "Name the fluid, or confirm that it does not boil at the relieving pressure."
        )
        yield confirm("inflow_may_boil", message.format(low_side=scenario.show(low_side, TEMPERATURE)), "fluid")
        return None
    message = _(
        "The low-pressure side, at {low_side}, is above the inflow's boiling point of {boils}. The whole inflow of "
        "{flow} can then become vapour."
    ).format(
        low_side=scenario.show(low_side, TEMPERATURE),
        boils=scenario.show(boils, TEMPERATURE),
        flow=scenario.show(flow, MASS_FLOW),
    )
    yield Assumption(message)
    warning = warn("inflow_boils", f"{message} {too_small_for_the_vapour(scenario)}", "operating_temperature")
    return _as_vapour(scenario, warning, flow, _vapour_of(real, relieving, low_side), relieving, fluid)


def _hottest_low_side(scenario: Scenario, relieving: float) -> float:
    """Where its temperature is not stated. A liquid that fills it is not above its own boiling point."""
    liquid = named_liquid(scenario) if scenario.liquid_full else None
    boils = boiling_point(liquid, relieving) if liquid else None
    design = None if scenario.load == "tube_rupture" else scenario.equipment.design_temperature
    return min(max(boils or math.inf, _BOILS_EASILY_BELOW), design or math.inf, _HOTTEST_LOW_SIDE)


def low_side_boils(scenario: Scenario, source: Upstream, inlet: Inlet, flow: float) -> Calculation[PossibleLoad | None]:
    real, relieving = named_liquid(scenario), inlet.condition.p1
    if (hot := source.temperature(scenario, inlet)) is None:
        message = _("A hot inflow can boil the liquid on the low side. Enter the source temperature.")
        yield confirm("low_side_may_boil", message, "source_temperature")
        return None
    boils = boiling_point(real, relieving) if real else None
    if real and boils and hot <= boils:
        return None
    if not (real and boils and real.boils_at(relieving)):
        if real or hot > _lowest_boiling_point_of_the_low_side(scenario, relieving):
            message = _(
                "The source, at {source}, may boil a liquid on the low side, which then needs far more area. Name "
                "that liquid, or confirm that nothing there can boil."
            )
            if boils:
                message = _(
                    "The source, at {source}, can heat the low side's liquid above its critical temperature. That "
                    "expansion is not calculated. Confirm that the device can pass it."
                )
            yield confirm("low_side_may_boil", message.format(source=scenario.show(hot, TEMPERATURE)), "low_side_fluid")
        return None
    if (heat := (yield from _heat_given_up(scenario, source, inlet, hot, boils))) is None:
        message = _("The source is hot enough to boil the low side's liquid. Enter the specific heat of the inflow.")
        yield confirm("low_side_may_boil", message, "specific_heat")
        return None
    latent = yield from step(
        _("Latent heat of the low side's liquid"), "lambda_b", real.latent_heat(relieving), LATENT_HEAT, real.source
    )
    formed = yield from step(
        _("Maximum vapour that the inflow can boil off"),
        "W_b = W * h_b / lambda_b",
        flow * heat / latent,
        MASS_FLOW,
        sources.DERIVED,
    )
    message = _(
        "The source, at {source}, is above the low side's boiling point of {boils}. It can boil off up to {flow} of "
        "vapour."
    ).format(
        source=scenario.show(hot, TEMPERATURE),
        boils=scenario.show(boils, TEMPERATURE),
        flow=scenario.show(formed, MASS_FLOW),
    )
    yield Assumption(message)
    warning = warn("low_side_boils", f"{message} {too_small_for_the_vapour(scenario)}", "low_side_fluid")
    if real is inlet.condition.real:  # What it gives up includes its own latent heat, so it is part of that vapour.
        rest = max(flow - formed, 0) / real.saturated(relieving, 0).density
    else:
        rest = flow / _density_at(inlet, boils)
    vapour = _vapour_of(real, relieving, boils)
    return _as_vapour(scenario, warning, formed, vapour, relieving, {"fluid": real.name}, rest)


def _heat_given_up(
    scenario: Scenario, source: Upstream, inlet: Inlet, hot: float, boils: float
) -> Calculation[float | None]:
    """By a pound of the inflow as it cools to the low side's boiling point, in Btu."""
    what, state, own = _("Heat that the inflow gives up"), source.state, 0.0
    specific_heat = scenario.specific_heat if state else specific_heat_of(scenario, inlet)
    if state:  # Its enthalpy also has the heat of a vapour that condenses.
        with suppress(StateError):
            own = _enthalpy_above(state, inlet.condition.p1, boils, is_the_same=state.fluid is named_liquid(scenario))
        with suppress(StateError):
            specific_heat = specific_heat or (None if own > 0 else state.fluid.specific_heat(state))
    if state and own > (specific_heat or 0) * (hot - boils):
        detail = _("The inflow's enthalpy at the source, minus its enthalpy at the low side's boiling point.")
        return (yield from step(what, "h_b", own, LATENT_HEAT, state.fluid.source, detail=detail))
    if specific_heat is None:
        return None
    yield from step(
        _("Specific heat of the inflow"),
        "c_s",
        specific_heat,
        SPECIFIC_HEAT,
        detail=_("As entered, or else from the properties of the source's fluid."),
    )
    yield from step(
        _("Source temperature"),
        "T_h",
        hot,
        TEMPERATURE,
        detail=_("As entered, or else from the properties of the source's fluid."),
    )
    yield from step(
        _("Boiling point of the low side's liquid"),
        "T_b",
        boils,
        TEMPERATURE,
        detail=_("At the relieving pressure, from that liquid's properties."),
    )
    return (
        yield from step(what, "h_b = c_s * (T_h - T_b)", specific_heat * (hot - boils), LATENT_HEAT, sources.DERIVED)
    )


def _enthalpy_above(source: FluidState, psia: float, degr: float, *, is_the_same: bool) -> float:
    """In Btu/lb. Below its data, a fluid keeps its specific heat."""
    real = source.fluid
    cooled = real.saturated(psia, 0) if is_the_same else unfrozen(real, psia, degr)
    below = real.specific_heat(cooled) * (cooled.temperature - degr) if cooled.temperature > degr + 1 else 0
    return (source.enthalpy - cooled.enthalpy) / JKG_PER_BTULB + below


def _density_at(inlet: Inlet, degr: float) -> float:
    """Of the inflow, once it has cooled to this temperature. A liquid still arrives with its own volume."""
    with suppress(StateError):
        if (
            (real := inlet.condition.real)
            and (inlet.gas or not inlet.is_subcooled)
            and degr < (inlet.condition.temperature or math.inf)
        ):
            return unfrozen(real, inlet.condition.p1, degr).density
    return displacing_density(inlet)


def _lowest_boiling_point_of_the_low_side(scenario: Scenario, relieving: float) -> float:
    degr, boils = low_side_temperature(scenario), scenario.low_side_saturation_pressure
    return min(degr + _MUCH_HOTTER, lowest_boiling_point(degr, boils, relieving) if boils else math.inf)


def _vapour_of(real: RealFluid, psia: float, degr: float) -> GasProperties:
    """At this temperature, or saturated if that is warmer. Where the data end, it is an ideal gas."""
    with suppress(StateError):
        dew = real.saturated(psia, 1) if real.boils_at(psia) else None
        state = dew if dew and degr < dew.temperature + 1 else real.state_at(psia, degr)
        return GasProperties(state.temperature, real.molar_mass, real.ideal_k(state), state.compressibility)
    return GasProperties(degr, real.molar_mass, 1.0, 1.0)


def _as_vapour(
    scenario: Scenario,
    warning: Check,
    flow: float,
    vapour: GasProperties,
    psia: float,
    fluid: Mapping[str, object],
    liquid: float = 0.0,
) -> PossibleLoad:
    """In a full shell, the vapour first drives out its own volume, and so does an inflow of `liquid` ft³/h."""
    flows = [with_a_gas(scenario, flow, vapour, **fluid)]
    if scenario.liquid_full:
        flows.append(driven_out(scenario, (flow / vapour.density(psia) + liquid) / FT3H_PER_GPM))
    return PossibleLoad(warning, instead=tuple(flows))
