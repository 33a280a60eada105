"""A runaway reaction, from test data: the engine assumes no chemistry."""

from sizing.engine.common.text import N_, _
from sizing.engine.loads.load import Demand, Load, Setting
from sizing.engine.loads.runaway import gassy, tempered
from sizing.engine.worksheet import Worksheet, exceeds

_HIGHEST_PHI = 1.1
_SYSTEMS = {"vapour": tempered.demand, "gassy": gassy.demand, "hybrid": gassy.demand}


def _demand(work: Worksheet, setting: Setting) -> Demand:
    phi = work.case.phi
    if phi is None:
        message = _("Type the test's thermal inertia. Above 1.1 its rates are too low to size from.")
        work.confirm("phi_unstated", message, "phi")
    elif exceeds(phi, _HIGHEST_PHI):
        message = _(
            "Above a thermal inertia of 1.1 the test's rates are far too low. Enter data that are corrected to 1."
        )
        work.fail("phi_high", message, "phi")
    work.assumptions += [
        _("The test was of the worst credible case: its charge, catalyst and starting temperature."),
        _("The contents swell to a uniform froth, and leave as a thin liquid in turbulent flow."),
    ]
    return _SYSTEMS[work.case.reaction or ""](work, setting)


LOAD = Load(
    _demand,
    services=("two_phase",),
    otherwise=N_("A runaway carries its liquid out with it. Choose two-phase as the service."),
    reacts=True,
)
