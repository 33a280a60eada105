"""A reboiler or jacket that runs on when the cooling is lost."""

from contextlib import suppress

from sizing.engine.common.errors import CaseError, NoReliefNeededError
from sizing.engine.common.text import N_, _
from sizing.engine.fluid.condition import Condition
from sizing.engine.loads.boiling import boiled_by
from sizing.engine.loads.jacket import heat_input
from sizing.engine.loads.load import Demand, Load, Setting
from sizing.engine.loads.swell.vessel import METRES_PER_FOOT, size_of, starting_liquid
from sizing.engine.loads.wetted_area import filled_fraction
from sizing.engine.model.scenario import Scenario
from sizing.engine.real.states import StateError
from sizing.engine.record.statements import Assumption, Calculation


def _boiling_point(vapour: Condition) -> float:
    """A hotter vapour that was entered does not lessen the jacket's heat."""
    assert vapour.temperature is not None
    if real := vapour.real:
        with suppress(StateError):
            return min(vapour.temperature, real.saturated(vapour.p1, 1).temperature - real.glide(vapour.p1))
    return vapour.temperature


def _heat(scenario: Scenario, vapour: Condition) -> Calculation[float]:
    heat = yield from heat_input(scenario, lambda: _boiling_point(vapour), _("Boiling point at the relieving pressure"))
    yield Assumption(_("All the heat boils liquid, and nothing condenses."))
    yield Assumption(
        _("This method is derived from a heat balance. It has not been checked against a published example.")
    )
    return heat


def _expands_to_full(scenario: Scenario, vessel: Condition) -> bool:
    """By the time that it is as hot as the jacket."""
    if real := vessel.real:
        with suppress(StateError):
            cold, size = starting_liquid(scenario, real, vessel.p1), size_of(scenario)
            charged = (scenario.charge or 0) / (size.volume / METRES_PER_FOOT**3) if size else 0
            held = max((filled_fraction(scenario) or 0) * cold.density, charged)
            return held > real.state_at(vessel.p1, scenario.need("heating_temperature")).density
    return False


def _demand(scenario: Scenario, setting: Setting) -> Calculation[Demand]:
    try:
        return (yield from boiled_by(_heat, "Q_in")(scenario, setting))
    except NoReliefNeededError as finding:
        if not _expands_to_full(scenario, setting.vessel):
            raise
        message = _(
            "The liquid does not boil, but it expands until it fills the vessel. Choose thermal expansion as the "
            "relief load."
        )
        raise CaseError("load", message) from finding


LOAD = Load(
    _demand,
    services=("gas", "steam"),
    otherwise=N_("A boil-up relieves vapour. Choose gas or steam as the service."),
)
