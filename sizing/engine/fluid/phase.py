"""Whether the real fluid is in the phase that its service says."""

from contextlib import suppress
from dataclasses import dataclass, replace

from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, ACTUAL_FLOW, TEMPERATURE
from sizing.engine.fluid.condition import Condition, wrong_phase
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.properties import ROOM_TEMPERATURE
from sizing.engine.fluid.uncertainty import uncertain
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import KGM3_PER_LBFT3, FluidState, StateError
from sizing.engine.record.checks import confirm, fail, note, warn
from sizing.engine.record.statements import Calculation

_FAR_FROM_IDEAL = 1500.0  # psia
_AS_DENSE_SOONER_BELOW = 270.0  # °R: 150 K. Colder helium is that far from ideal at a lower pressure.
# At 20 °C, every CoolProp liquid that is lighter boils in the open. Isopentane, which does not, has 620 kg/m³.
_LIQUEFIED_GAS_BELOW = 615 / KGM3_PER_LBFT3
_COLD, _HOT = 455.67, 671.67  # °R: -20 °C and 100 °C
_EXTRAPOLATED = 0.1  # the error in the flux of a dense gas that is hotter than its data
_NEAR = 3.6  # °R: 2 K


@dataclass(frozen=True)
class RealPhase:
    state: FluidState | None = None  # for the real-fluid check; None if there are no data, or the phase is wrong
    is_wrong: bool = False


def real_phase(scenario: Scenario, inlet: Inlet, p2: float) -> Calculation[RealPhase]:
    condition, boils_in_the_vessel = condition_to_check(inlet), False
    if scenario.service == "liquid":
        boils_in_the_vessel = scenario.saturation_pressure is not None and exceeds(inlet.vapour_pressure, condition.p1)
        yield from _check_flashing(scenario, inlet, p2, boils_in_the_vessel=boils_in_the_vessel)
    found = yield from _phase_at(scenario, condition, is_gas=inlet.gas is not None)
    return replace(found, is_wrong=True) if boils_in_the_vessel else found


def _phase_at(scenario: Scenario, condition: Condition, *, is_gas: bool) -> Calculation[RealPhase]:
    try:
        state = condition.state
    except StateError as refusal:
        return (yield from _beyond_the_data(scenario, condition, refusal))
    if complaint := wrong_phase(scenario, state):
        yield fail("wrong_phase", complaint, "temperature")
        return RealPhase(is_wrong=True)
    if state.phase == "dense" and is_gas:
        message = _(
            "{fluid} is above its critical pressure and below its critical temperature, so it behaves more like a "
            "liquid than a gas."
        )
        yield (note if scenario.properties == "real" else warn)(
            "dense_phase", message.format(fluid=_(state.fluid.name))
        )
    return RealPhase(state)


def condition_to_check(inlet: Inlet) -> Condition:
    """An entered specific volume tells the quality of a fluid that is boiling."""
    condition, real, mixture = inlet.condition, inlet.condition.real, inlet.mixture
    if condition.real_temperature:
        return condition.at(condition.real_temperature)
    is_open = real is not None and (real.pure or condition.temperature is None)  # a mixture's temperature tells it
    if real and is_open and mixture and mixture.saturation_pressure is None and condition.quality is None:
        with suppress(StateError):
            bubble, dew = (real.saturated(condition.p1, quality) for quality in (0, 1))
            quality = (1 / mixture.density - 1 / bubble.density) / (1 / dew.density - 1 / bubble.density)
            if abs((condition.temperature or dew.temperature) - dew.temperature) <= _NEAR:
                return condition.at(None, min(max(quality, 0), 1))
    return condition


def _beyond_the_data(scenario: Scenario, condition: Condition, refusal: StateError) -> Calculation[RealPhase]:
    real, temperature = condition.real, condition.temperature
    message = _("There is no real-fluid check. {reason}").format(reason=refusal)
    if real is None or (temperature is None and condition.quality is None):
        if scenario.load != "runaway":  # its contents are no named fluid
            yield note("second_opinion_unavailable", message)
        coldness = min((temperature or _AS_DENSE_SOONER_BELOW) / _AS_DENSE_SOONER_BELOW, 1)
        if scenario.service == "gas" and scenario.z is None and condition.p1 > coldness * _FAR_FROM_IDEAL:
            advice = _(
                "At this pressure, Z can be well above 1, which lowers the capacity. Enter the compressibility Z."
            )
            yield confirm("z_assumed", advice, "z")
    elif (
        temperature is None
        or refusal.cause != "temperature"
        or (
            temperature < 0.9 * real.critical_temperature
            and not _has_a_state(condition, 0.9 * real.critical_temperature)
        )
    ):
        # A gas stays near its equation. No margin is sure to cover a liquid that may flash.
        is_gas = scenario.service == "gas" and (temperature is None or temperature > real.critical_temperature)
        yield (uncertain if is_gas else warn)("second_opinion_unavailable", message, "fluid")
    elif temperature < 0.9 * real.critical_temperature:
        return (yield from _near_freezing(scenario, condition.at(temperature + _NEAR), message))
    elif temperature > real.critical_temperature and scenario.service not in {"gas", "steam"}:
        gas = _("{fluid} is a gas at these relieving conditions. Check the temperature, or change the service.")
        yield fail("wrong_phase", gas.format(fluid=_(real.name)), "temperature")
        return RealPhase(is_wrong=True)
    else:
        # So hot a gas is close to ideal. That is the safe side for a mass, but not for an actual volume.
        state = real.extrapolated(condition.p1, temperature)
        is_thin = temperature > 1.05 * real.critical_temperature and condition.p1 < min(
            real.critical_pressure, _FAR_FROM_IDEAL
        )
        if state:
            message = _("The real-fluid check is extrapolated. {reason}").format(reason=refusal)
        if is_thin and (state or not (scenario.flow and scenario.flow.dimension is ACTUAL_FLOW)):
            yield note("second_opinion_unavailable", message)
        else:
            yield uncertain("second_opinion_unavailable", message, "temperature", _EXTRAPOLATED if state else None)
        return RealPhase(state)
    return RealPhase()


def _has_a_state(condition: Condition, temperature: float) -> bool:
    with suppress(StateError):
        return bool(condition.at(temperature).state)
    return False


def _near_freezing(scenario: Scenario, warmer: Condition, message: str) -> Calculation[RealPhase]:
    """A liquid may be a little colder than its data. Further down, it is solid."""
    with suppress(StateError):
        if not wrong_phase(scenario, warmer.state):
            return RealPhase(warmer.state)
    frozen = _("At this temperature the fluid is frozen, or it is below the range of its property data.")
    yield fail("wrong_phase", f"{frozen} {message}", "temperature")
    return RealPhase(is_wrong=True)


def _check_flashing(scenario: Scenario, inlet: Inlet, p2: float, *, boils_in_the_vessel: bool) -> Calculation[None]:
    condition, boils = inlet.condition, inlet.vapour_pressure
    temperature, typed = condition.temperature, scenario.saturation_pressure is not None
    shown = {"boils": scenario.show(boils, ABSOLUTE), "room": scenario.show(ROOM_TEMPERATURE, TEMPERATURE)}
    if boils_in_the_vessel:
        message = _(
            "The vapour pressure of {boils} is above the relieving pressure, so the fluid is not a liquid. Change the "
            "service."
        )
        yield fail("wrong_phase", message.format(**shown), "saturation_pressure")
    elif condition.real and temperature is None and not typed:
        if boils > p2:
            message = _(
                "At room temperature ({room}), the liquid would flash, because its vapour pressure of {boils} is "
                "above the back pressure."
            )
            yield warn("liquid_flashes", f"{message.format(**shown)} {_('Enter its temperature.')}", "temperature")
        else:
            message = _("Enter the relieving temperature. A hot liquid flashes, and the device then passes far less.")
            yield confirm("flashing_unchecked", message, "temperature")
    elif boils > p2:
        message = _("The liquid will flash, because its vapour pressure of {boils} is above the back pressure.")
        yield note("liquid_flashes", message.format(**shown))
    elif not condition.real and not typed:
        if inlet.density < _LIQUEFIED_GAS_BELOW or (
            temperature is not None and not _COLD <= temperature <= _HOT + 0.01
        ):
            message = _(
                "The density or temperature suggests a liquefied gas or a hot liquid, which may flash. Enter its "
                "saturation pressure, so that this can be checked."
            )
            yield warn("flashing_unchecked", message, "saturation_pressure")
        else:
            message = _("Enter the saturation pressure. The device passes far less of a liquid that flashes.")
            yield confirm("flashing_unchecked", message, "saturation_pressure")
