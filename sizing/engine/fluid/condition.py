"""The condition in which a fluid relieves: its pressure, with a temperature or a quality, and its phase there."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from sizing.engine.common.errors import CaseError
from sizing.engine.common.frozen import made_often
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import TEMPERATURE
from sizing.engine.fluid.names import Substance, water
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import (
    RANKINE_PER_KELVIN,
    WELL_ABOVE_CRITICAL,
    FluidState,
    RealFluid,
    RealMixture,
    StateError,
)
from sizing.engine.record.checks import confirm
from sizing.engine.record.statements import Calculation, Supplied, Unused, step

_ROUNDED_BOILING_POINT = 1.0  # °R
_QUALITY: dict[str | None, float] = {"gas": 1.0, "liquid": 0.0}
_CLEARLY_OFF_SATURATION = 5.0  # °R: more than the rounding of a steam table
_BETWEEN_MODELS = 18.0  # °R: a simulator may boil a mixture 10 K from where we do


@made_often
@dataclass(frozen=True)
class Condition:
    substance: Substance | None
    p1: float
    opening: float  # vessel psia at which the device opens, or the relieving pressure if that is lower
    temperature: float | None = None
    quality: float | None = None  # of a saturated inlet
    latent_heat: float | None = None  # of a vapour that boils off another liquid than its own
    ratio_to_worst: float = 1.0  # the area that this state really needs, over that of the event's worst
    real_temperature: float | None = None  # for the real-fluid check, where the code's method gives another

    @property
    def real(self) -> RealFluid | None:
        return self.substance.real if self.substance else None

    @cached_property
    def state(self) -> FluidState:
        if self.real is None:
            raise StateError("fluid", _("There are no real-fluid data on this fluid."))
        if self.quality is not None:
            return self.real.saturated(self.p1, self.quality)
        if self.temperature is None:
            raise StateError("temperature", _("Real-fluid properties need the relieving temperature."))
        return self.real.state_at(self.p1, self.temperature)

    def state_in_its_phase(self, scenario: Scenario) -> FluidState:
        """The state to take properties from. Those of the wrong phase would be far off, so that is an error."""
        if complaint := wrong_phase(scenario, self.state):
            raise StateError("temperature", complaint)
        return self.state

    def state_of_the_gas(self, scenario: Scenario) -> FluidState:
        """For the code equation's k and Z, which a gas that is hotter than its data still has."""
        try:
            return self.state_in_its_phase(scenario)
        except StateError as refusal:
            real, degr = self.real, self.temperature
            if not (real and degr and degr > real.hottest * RANKINE_PER_KELVIN and refusal.cause == "temperature"):
                raise
            return real.nearest_hot_gas(self.p1, degr)

    def at(self, temperature: float | None, quality: float | None = None) -> "Condition":
        return Condition(self.substance, self.p1, self.opening, temperature, quality)


def as_entered(scenario: Scenario, vessel: Condition) -> Calculation[Condition]:
    """At the case's own temperature or quality. Steam without a temperature is saturated."""
    if scenario.service == "two_phase" and not vessel.real:
        yield Unused("quality")
    elif scenario.service == "two_phase" and scenario.quality is not None:
        _check_against_the_quality(scenario, saturated := vessel.at(None, scenario.quality))
        yield Unused("temperature")
        return saturated
    if scenario.service == "steam" and scenario.temperature is None and not water().boils_at(vessel.p1):
        message = _(
            "Steam cannot be saturated above 3200 psia (220.6 bara). Enter its temperature, and set Properties to "
            "“Real-fluid flux”."
        )
        raise CaseError("relieving_pressure" if scenario.relieving_pressure else "mawp", message)
    if scenario.service == "steam" and (
        scenario.temperature is None or is_saturated(scenario, vessel.p1, vessel.opening)
    ):
        return (yield from boiling(scenario, vessel, water()))
    if scenario.service == "gas":
        scenario.need("temperature")
    if scenario.temperature is None:
        return vessel
    temperature = yield from step(
        _("Relieving temperature"), "T", scenario.temperature, TEMPERATURE, given="temperature"
    )
    if scenario.service == "two_phase" and scenario.load == "given":
        yield from _ask_for_the_quality(scenario, vessel, temperature)
    return vessel.at(
        temperature, _QUALITY[scenario.service] if is_at_its_boiling_point(scenario, vessel, temperature) else None
    )


def _ask_for_the_quality(scenario: Scenario, vessel: Condition, temperature: float) -> Calculation[None]:
    """Over a narrow boiling range, the temperature says nothing of how much of the fluid is vapour."""
    real = vessel.real
    if real is None or "specific_volume" in scenario.entered:
        return
    message = _(
        "The fluid is close to its boiling point, where the temperature does not show how much of it is vapour. More "
        "vapour lowers the capacity. Enter the vapour quality, which is 0 for a saturated liquid."
    )
    with suppress(StateError):
        bubble, dew = (real.saturated(vessel.opening, quality).temperature for quality in (0, 1))
        if temperature > bubble - _CLEARLY_OFF_SATURATION and dew - bubble < _BETWEEN_MODELS:
            yield confirm("quality_unstated", message, "quality")


def _check_against_the_quality(scenario: Scenario, saturated: Condition) -> None:
    """The quality is used. A colder fluid passes more than that gives, but a hotter one holds more vapour."""
    if (temperature := scenario.temperature) is None:
        return
    with suppress(StateError):  # Whatever takes its properties says so.
        boils = saturated.state.temperature
        if temperature > boils + (_CLEARLY_OFF_SATURATION if saturated.state.fluid.pure else _BETWEEN_MODELS):
            message = _(
                "At this vapour quality, the fluid's temperature is {boils}. At the entered temperature it would hold "
                "more vapour. Clear the temperature or the quality."
            )
            raise CaseError("temperature", message.format(boils=scenario.show(boils, TEMPERATURE)))


def is_at_its_boiling_point(scenario: Scenario, vessel: Condition, temperature: float) -> bool:
    """A boiling point entered to the nearest degree may fall just on the other phase's side."""
    real, service = vessel.real, scenario.service
    if service not in _QUALITY or real is None or isinstance(real, RealMixture) or not real.boils_at(vessel.p1):
        return False
    if service == "liquid" and not real.pure:  # Of a blend, only the dew point is known.
        return False
    if temperature > WELL_ABOVE_CRITICAL * real.critical_temperature + _ROUNDED_BOILING_POINT:
        return False
    try:
        above = temperature - real.saturated(vessel.p1, 1).temperature
    except StateError:
        return False
    return -0.01 < (above if service == "liquid" else -above) <= _ROUNDED_BOILING_POINT


def boiling(scenario: Scenario, vessel: Condition, real: RealFluid) -> Calculation[Condition]:
    saturation = real.saturated(vessel.p1, 1).temperature
    if scenario.temperature is None:
        yield Supplied("temperature", saturation, "computed")
    detail = _("Saturated at the relieving pressure.")
    return vessel.at(
        (yield from step(_("Relieving temperature"), "T", saturation, TEMPERATURE, real.source, detail=detail)), 1
    )


def is_saturated(scenario: Scenario, p1: float, opening: float) -> bool:
    """Whether steam at the entered temperature is saturated rather than superheated. Water is an error."""
    temperature = scenario.need("temperature")
    boils = water().critical_temperature
    if water().boils_at(opening):
        boils = water().saturated(opening, 1).temperature
    if temperature < boils - _CLEARLY_OFF_SATURATION:
        message = _(
            "At this temperature the fluid is liquid water. At the opening pressure, water boils at {boils}. For "
            "saturated steam, leave the temperature empty."
        )
        raise CaseError("temperature", message.format(boils=scenario.show(boils, TEMPERATURE)))
    return water().boils_at(p1) and temperature <= water().saturated(p1, 1).temperature + 0.01


def wrong_phase(scenario: Scenario, state: FluidState) -> str:
    vapour = scenario.service in {"gas", "steam"}
    if not state.fluid.pure and state.quality is not None and scenario.service in {"gas", "liquid"}:
        message = _(
            "At these conditions the mixture is {share} % vapour by mass. Check the temperature, or choose two-phase "
            "as the service."
        )
        return "" if vapour and state.is_vapour else message.format(share=figure(100 * state.quality, 2))
    if state.phase != ("liquid" if vapour else "gas"):
        return ""
    if vapour:
        message = _("{fluid} is liquid at these relieving conditions. Check the temperature, or change the service.")
    else:
        message = _("{fluid} is a gas at these relieving conditions. Check the temperature, or change the service.")
    text = message.format(fluid=_(state.fluid.name))
    if state.fluid.pure and state.fluid.boils_at(state.pressure):
        boils = state.fluid.saturated(state.pressure, 1).temperature
        text += " " + _("It boils at {boils}.").format(boils=scenario.show(boils, TEMPERATURE))
    return text
