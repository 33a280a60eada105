"""A reboiler or jacket that runs on when the cooling is lost."""

from sizing.engine.common.text import N_, _
from sizing.engine.common.units import POWER
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads.boiling import boiled_off, boiling_condition
from sizing.engine.loads.load import Load, steady
from sizing.engine.worksheet import Worksheet


def _flow(work: Worksheet, inlet: Inlet) -> float:
    work.report("heat_input", work.step(_("Heat input"), "Q_in", work.need("heat_input"), POWER), POWER)
    work.assumptions += [
        _("All the heat boils liquid, nothing condenses, and the liquid does not foam or swell into the disc."),
        _("This method is derived from a heat balance. It has not been checked against a published example."),
    ]
    return boiled_off(work, inlet, "Q_in")


LOAD = Load(
    steady(_flow, boiling_condition),
    services=("gas", "steam"),
    otherwise=N_("What boils off is vapour. Choose gas or steam as the service."),
)
