"""A reboiler or jacket that runs on when the cooling is lost."""

from contextlib import suppress

from sizing.engine.common.text import N_, _
from sizing.engine.fluid.condition import Condition
from sizing.engine.loads.boiling import boiled_by
from sizing.engine.loads.jacket import heat_input
from sizing.engine.loads.load import Load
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


LOAD = Load(
    boiled_by(_heat, "Q_in"),
    services=("gas", "steam"),
    otherwise=N_("A boil-up relieves vapour. Choose gas or steam as the service."),
)
