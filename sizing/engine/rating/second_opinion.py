"""What the real fluid passes through a nozzle, and whether it is in the phase that its service says."""

import math
from contextlib import suppress
from dataclasses import dataclass

from sizing.engine.common import sources
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ABSOLUTE, ACTUAL_FLOW, STANDARD_FLOW, TEMPERATURE, VOLUME_FLOW
from sizing.engine.equations import liquid
from sizing.engine.fluid.condition import Condition, expansion_of, wrong_phase
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.real.nozzle import Expansion
from sizing.engine.real.states import KGM3_PER_LBFT3, FluidState, StateError
from sizing.engine.worksheet import Worksheet, exceeds

_FAR_FROM_IDEAL = 1500.0  # psia
# At 20 °C, every CoolProp liquid that is lighter boils in the open. Isopentane, which does not, has 620 kg/m³.
_LIQUEFIED_GAS_BELOW = 615 / KGM3_PER_LBFT3
_COLD, _HOT = 455.67, 671.67  # °R: -20 °C and 100 °C
_NEAR = 3.6  # °R: 2 K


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
    if inlet.condition.share_of_worst < 1:
        return inlet.condition.share_of_worst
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
    condition = condition_to_check(inlet)
    if work.case.service == "liquid":
        _check_flashing(work, inlet, p2)
    try:
        state = condition.state
    except StateError as refusal:
        return _beyond_the_data(work, condition, refusal)
    if complaint := wrong_phase(work, state):
        work.fail("wrong_phase", complaint, "temperature")
        return None
    if state.phase == "dense" and inlet.gas:
        message = _("{fluid} is above its critical pressure and below its critical temperature: more liquid than gas.")
        say = work.note if work.case.properties == "real" else work.warn
        say("dense_phase", message.format(fluid=_(state.fluid.name)))
    return state


def condition_to_check(inlet: Inlet) -> Condition:
    """A typed specific volume tells the quality of a fluid that is boiling."""
    condition, real, mixture = inlet.condition, inlet.condition.real, inlet.mixture
    is_open = real is not None and (real.pure or condition.temperature is None)  # a mixture's temperature tells it
    if real and is_open and mixture and mixture.saturation_pressure is None and condition.quality is None:
        with suppress(StateError):
            bubble, dew = (real.saturated(condition.p1, quality) for quality in (0, 1))
            quality = (1 / mixture.density - 1 / bubble.density) / (1 / dew.density - 1 / bubble.density)
            if abs((condition.temperature or dew.temperature) - dew.temperature) <= _NEAR:
                return condition.at(None, min(max(quality, 0), 1))
    return condition


def _beyond_the_data(work: Worksheet, condition: Condition, refusal: StateError) -> FluidState | None:
    real, temperature, case = condition.real, condition.temperature, work.case
    message = _("There is no real-fluid check. {reason}").format(reason=refusal)
    if real is None or (temperature is None and condition.quality is None):
        if not case.loaded_by("runaway"):  # its froth is no named fluid
            work.note("second_opinion_unavailable", message)
        if case.service == "gas" and case.z is None and condition.p1 > _FAR_FROM_IDEAL:
            advice = _("At this pressure Z can be well above 1, which lowers the capacity. Type its value.")
            work.confirm("z_assumed", advice, "z")
    elif (
        temperature is None
        or refusal.cause != "temperature"
        or (
            temperature < 0.9 * real.critical_temperature
            and not _has_a_state(condition, 0.9 * real.critical_temperature)
        )
    ):
        work.warn("second_opinion_unavailable", message, "fluid")
    elif temperature < 0.9 * real.critical_temperature:
        return _near_freezing(work, condition.at(temperature + _NEAR), message)
    elif temperature > real.critical_temperature and case.service not in {"gas", "steam"}:
        gas = _("{fluid} is a gas at these relieving conditions. Check the temperature, or change the service.")
        work.fail("wrong_phase", gas.format(fluid=_(real.name)), "temperature")
    else:
        # So hot a gas is close to ideal. That is the safe side for a mass, but not for an actual volume.
        state = real.extrapolated(condition.p1, temperature)
        is_thin = temperature > 1.05 * real.critical_temperature and condition.p1 < min(
            real.critical_pressure, _FAR_FROM_IDEAL
        )
        if state:
            message = _("The second opinion is extrapolated. {reason}").format(reason=refusal)
        if is_thin and (state or not (case.flow and case.flow.dimension is ACTUAL_FLOW)):
            work.note("second_opinion_unavailable", message)
        else:
            work.warn("second_opinion_unavailable", message, "temperature")
        return state
    return None


def _has_a_state(condition: Condition, temperature: float) -> bool:
    with suppress(StateError):
        return bool(condition.at(temperature).state)
    return False


def _near_freezing(work: Worksheet, warmer: Condition, message: str) -> FluidState | None:
    """Water at 0 °C is a hair below its data. Further down, a fluid is solid."""
    with suppress(StateError):
        if not wrong_phase(work, warmer.state):
            return warmer.state
    frozen = _("The fluid is frozen at this temperature, or colder than any data on it.")
    work.fail("wrong_phase", f"{frozen} {message}", "temperature")
    return None


def _expansion(work: Worksheet, inlet: Inlet, state: FluidState, p2: float) -> Expansion | None:
    try:
        expansion = expansion_of(work, state, p2)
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


def _check_flashing(work: Worksheet, inlet: Inlet, p2: float) -> None:
    condition, boils = inlet.condition, inlet.vapour_pressure
    temperature, typed = condition.temperature, work.case.saturation_pressure is not None
    shown = {"boils": work.show(boils, ABSOLUTE), "room": work.show(ROOM_TEMPERATURE, TEMPERATURE)}
    if typed and exceeds(boils, condition.p1):
        message = _(
            "The vapour pressure, {boils}, is above the relieving pressure: this is no liquid. Change the service."
        )
        work.fail("wrong_phase", message.format(**shown), "saturation_pressure")
    elif condition.real and temperature is None and not typed:
        if boils > p2:
            message = _("At {room} the liquid would flash: its vapour pressure, {boils}, is above the back pressure.")
            work.warn("liquid_flashes", f"{message.format(**shown)} {_('Type its temperature.')}", "temperature")
        else:
            message = _("Type the temperature: a hot liquid flashes, and then passes far less.")
            work.confirm("flashing_unchecked", message, "temperature")
    elif boils > p2:
        message = _("The liquid will flash: its vapour pressure, {boils}, is above the back pressure.")
        work.note("liquid_flashes", message.format(**shown))
    elif not condition.real and not typed:
        if inlet.density < _LIQUEFIED_GAS_BELOW or (
            temperature is not None and not _COLD <= temperature <= _HOT + 0.01
        ):
            message = _(
                "So light, hot or cold a liquid is likely to flash. Type its saturation pressure to have that checked."
            )
            work.warn("flashing_unchecked", message, "saturation_pressure")
        else:
            message = _("Type the saturation pressure: a liquid that flashes passes far less.")
            work.confirm("flashing_unchecked", message, "saturation_pressure")
