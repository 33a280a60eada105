"""A reboiler or jacket that runs on when the cooling is lost."""

from sizing.engine.common.text import N_, _
from sizing.engine.common.units import POWER
from sizing.engine.loads.boiling import boiled_by
from sizing.engine.loads.load import Load
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.statements import Assumption, Calculation, Reported, step


def _heat(scenario: Scenario) -> Calculation[float]:
    heat = yield from step(_("Heat input"), "Q_in", scenario.need("heat_input"), POWER, given="heat_input")
    yield Reported("heat_input", heat, POWER)
    yield Assumption(
        _("All the heat boils liquid, nothing condenses, and the liquid does not foam or swell into the device.")
    )
    yield Assumption(
        _("This method is derived from a heat balance. It has not been checked against a published example.")
    )
    return heat


LOAD = Load(
    boiled_by(_heat, "Q_in"),
    services=("gas", "steam"),
    otherwise=N_("A boil-up relieves vapour. Choose gas or steam as the service."),
)
