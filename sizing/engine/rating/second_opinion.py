"""What the real fluid passes through a nozzle, and whether it is in the phase that its service says."""

import math
from contextlib import suppress
from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ACTUAL_FLOW, STANDARD_FLOW, VOLUME_FLOW
from sizing.engine.equations import liquid
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.phase import RealPhase, real_phase
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.real.nozzle import Expansion
from sizing.engine.real.states import FluidState, StateError
from sizing.engine.worksheet import Worksheet


@dataclass(frozen=True)
class Opinion:
    label: str
    flux: float  # lb/h per in², converted so that the unit of the case's flow gives the real amount
    viscosity: float | None = None
    expansion: Expansion | None = None


def nozzle_opinion(work: Worksheet, inlet: Inlet, p2: float) -> Opinion | None:
    """The lowest flux that is known for the fluid. Its phase is checked on the way."""
    opinions = []
    state = checked_state(work, inlet, p2)
    if "wrong_phase" in work.failed:  # No size would help, so none is asked for.
        return None
    if state and (expansion := _expansion(work, inlet, state, p2)):
        flux = expansion.flux * LBH_IN2_PER_KGS_M2 * worth_of_real_mass(work, inlet, state)
        viscosity = state.fluid.viscosity(state) if work.case.service == "liquid" else None
        opinions.append(Opinion(_("Real fluid"), flux, viscosity, expansion))
    elif state and inlet.gas:  # the expansion cannot be followed, but the density at least is known
        flux = float(inlet.gas.flux_against(p2)(state.pressure)) * math.sqrt(state.density / inlet.density)
        opinions.append(Opinion(_("Real density"), flux * worth_of_real_mass(work, inlet, state)))
    boils = inlet.vapour_pressure
    if boils > p2 and not (state and opinions and boils_by(state, boils)):
        flux = float(liquid.asme_flux(max(inlet.condition.p1 - boils, 0), inlet.density))
        opinions.append(Opinion(_("Liquid down to its vapour pressure"), flux))
    return min(opinions, key=lambda opinion: opinion.flux, default=None)


def worth_of_real_mass(work: Worksheet, inlet: Inlet, state: FluidState) -> float:
    """A load typed as a volume became mass by the properties in use, and must be compared as that volume."""
    flow = work.case.flow
    if inlet.condition.ratio_to_worst < 1:
        return inlet.condition.ratio_to_worst
    if flow is None:
        return inlet.density / state.density if work.case.load == "given" and work.case.service == "liquid" else 1.0
    if flow.dimension in {VOLUME_FLOW, ACTUAL_FLOW}:
        return inlet.density / state.density
    return inlet.gas.m / state.fluid.molar_mass if inlet.gas and flow.dimension is STANDARD_FLOW else 1.0


def boils_by(state: FluidState, psia: float) -> bool:
    """Whether the real fluid bears a vapour pressure out, so that its own flux has allowed for it."""
    with suppress(StateError):
        state.fluid.saturated(psia, 0)  # Some know their vapour pressure, but cannot be flashed.
        return (
            state.fluid.vapour_pressure(min(state.temperature, 0.999 * state.fluid.critical_temperature)) > psia / 1.03
        )
    return False


def checked_state(work: Worksheet, inlet: Inlet, p2: float) -> FluidState | None:
    phase: RealPhase = work.run(real_phase(work.scenario, inlet, p2))
    return phase.state


def _expansion(work: Worksheet, inlet: Inlet, state: FluidState, p2: float) -> Expansion | None:
    try:
        expansion = inlet.expansion(state, p2)
    except StateError as refusal:
        work.warn("second_opinion_unavailable", _("There is no real-fluid check. {reason}").format(reason=refusal))
        return None
    work.cite(sources.ANNEX_B)
    work.cite(state.fluid.source)
    if work.case.service == "gas" and expansion.throat.quality is not None:
        message = _("{fluid} changes phase on its way to the throat, where {share} % of it is liquid.")
        share = figure(math.ceil(1000 * (1 - expansion.throat.quality)) / 10, 3)
        work.note("vapour_condenses", message.format(fluid=_(state.fluid.name), share=share))
    return expansion
