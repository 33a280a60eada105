"""The real-fluid check of a nozzle: what the fluid really passes through a unit of area."""

import math
from contextlib import suppress
from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ACTUAL_FLOW, STANDARD_FLOW, VOLUME_FLOW
from sizing.engine.equations import liquid
from sizing.engine.fluid.uncertainty import uncertain
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.real.nozzle import Expansion
from sizing.engine.real.states import FluidState, StateError
from sizing.engine.record.checks import note, warn
from sizing.engine.record.statements import Calculation, Citation


@dataclass(frozen=True)
class RealFlux:
    label: str
    flux: float  # lb/h per in², converted so that the unit of the entered flow gives the real amount
    viscosity: float | None = None
    expansion: Expansion | None = None


def lowest_real_flux(duty: Duty) -> Calculation[RealFlux | None]:
    """The lowest flux that is known for the fluid. None in the wrong phase, where no size would help."""
    if duty.phase.value.is_wrong:
        return None
    found, state = [], duty.phase.value.state
    if state and (expansion := (yield from _expansion(duty, state))):
        flux = expansion.flux * LBH_IN2_PER_KGS_M2 * worth_of_real_mass(duty, state)
        viscosity = state.fluid.viscosity(state) if duty.scenario.service == "liquid" else None
        found.append(RealFlux(_("Real fluid"), flux, viscosity, expansion))
    elif state and duty.gas:  # the expansion cannot be followed, but the density at least is known
        flux = float(duty.gas.flux_against(duty.p2)(state.pressure)) * math.sqrt(state.density / duty.density)
        found.append(RealFlux(_("Real density"), flux * worth_of_real_mass(duty, state)))
    boils = duty.vapour_pressure
    if boils > duty.p2 and not (state and found and boils_by(state, boils)):
        flux = float(liquid.asme_flux(max(duty.p1 - boils, 0), duty.density))
        found.append(RealFlux(_("Liquid, choked at its vapour pressure"), flux))
    return min(found, key=lambda each: each.flux, default=None)


def worth_of_real_mass(duty: Duty, state: FluidState) -> float:
    """A load entered as a volume became mass by the properties in use, and must be compared as that volume."""
    scenario, flow = duty.scenario, duty.scenario.flow
    if duty.condition.ratio_to_worst < 1:
        return duty.condition.ratio_to_worst
    if flow is None:
        return duty.density / state.density if scenario.load == "given" and scenario.service == "liquid" else 1.0
    if flow.dimension in {VOLUME_FLOW, ACTUAL_FLOW}:  # An additional flow may be a mass, which earns no credit.
        return min(duty.density / state.density, 1.0 if "additional_flow" in scenario.entered else math.inf)
    return duty.gas.m / state.fluid.molar_mass if duty.gas and flow.dimension is STANDARD_FLOW else 1.0


def boils_by(state: FluidState, psia: float) -> bool:
    """Whether the real fluid bears a vapour pressure out, so that its own flux has allowed for it."""
    with suppress(StateError):
        state.fluid.saturated(psia, 0)  # Some know their vapour pressure, but cannot be flashed.
        degr = min(state.temperature, 0.999 * state.fluid.critical_temperature)
        return state.fluid.vapour_pressure(degr) > psia / 1.03
    return False


def _expansion(duty: Duty, state: FluidState) -> Calculation[Expansion | None]:
    try:
        expansion = duty.expansion(state)
    except StateError as refusal:
        # A gas stays near its equation. No margin is sure to cover a liquid that flashes or freezes.
        doubt = uncertain if duty.gas and state.phase != "dense" else warn
        yield doubt("second_opinion_unavailable", _("There is no real-fluid check. {reason}").format(reason=refusal))
        return None
    yield Citation(sources.ANNEX_B)
    yield Citation(state.fluid.source)
    if duty.scenario.service == "gas" and expansion.throat.quality is not None:
        message = _("{fluid} changes phase between the inlet and the throat. At the throat, {share} % of it is liquid.")
        share = figure(math.ceil(1000 * (1 - expansion.throat.quality)) / 10, 3)
        yield note("vapour_condenses", message.format(fluid=_(state.fluid.name), share=share))
    return expansion
