"""A runaway reaction, from test data: the engine assumes no chemistry."""

from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import N_, _
from sizing.engine.loads.load import Demand, Load, Setting
from sizing.engine.loads.runaway import gassy, tempered
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import confirm, fail
from sizing.engine.record.statements import Assumption, Calculation

_HIGHEST_PHI = 1.1
_SYSTEMS = {"vapour": tempered.demand, "gassy": gassy.demand, "hybrid": gassy.demand}


def _demand(scenario: Scenario, setting: Setting) -> Calculation[Demand]:
    phi = scenario.phi
    if phi is None:
        message = _("Type the test's thermal inertia. Above 1.1 its rates are too low to size from.")
        yield confirm("phi_unstated", message, "phi")
    elif exceeds(phi, _HIGHEST_PHI):
        message = _(
            "Above a thermal inertia of 1.1 the test's rates are far too low. Enter data that are corrected to 1."
        )
        yield fail("phi_high", message, "phi")
    yield Assumption(_("The test was of the worst credible case: its charge, catalyst and starting temperature."))
    yield Assumption(_("The contents swell to a uniform froth, and leave as a thin liquid in turbulent flow."))
    return (yield from _SYSTEMS[scenario.reaction or ""](scenario, setting))


LOAD = Load(
    _demand,
    services=("two_phase",),
    otherwise=N_("A runaway carries its liquid out with it. Choose two-phase as the service."),
    reacts=True,
)
