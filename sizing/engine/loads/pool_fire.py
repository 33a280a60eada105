"""A pool fire under a vessel that holds liquid (API 521)."""

from functools import partial

from sizing.engine import sources, units
from sizing.engine.errors import CaseError
from sizing.engine.fluid.condition import Condition, as_typed, boiling
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import compare_with_own
from sizing.engine.loads.fire_heat import fire_heat
from sizing.engine.loads.load import NEEDS_VAPOUR, Load
from sizing.engine.text import _
from sizing.engine.units import MASS_FLOW
from sizing.engine.worksheet import Worksheet

_NEAR_CRITICAL = 0.9  # of the critical pressure


def _condition(work: Worksheet, vessel: Condition) -> Condition:
    if work.case.service == "gas" and vessel.real and work.case.temperature is None:
        return boiling(work, vessel, vessel.real)
    return as_typed(work, vessel)


def _flow(work: Worksheet, inlet: Inlet) -> float:
    case, real, relieving = work.case, inlet.condition.real, inlet.condition.p1
    heat = fire_heat(work)
    latent = case.latent_heat
    if latent is None:
        if not real:
            raise CaseError(
                "latent_heat", _("Type the latent heat, or pick a fluid that CoolProp knows."), missing=True
            )
        latent = work.supply("latent_heat", real.latent_heat(relieving), "computed")
        work.cite(real.source)
    elif real:
        own = partial(real.latent_heat, relieving)
        compare_with_own(work, "latent_heat", latent, own, units.LATENT_HEAT, unsafe="higher")
    if real and relieving > _NEAR_CRITICAL * real.critical_pressure:
        message = _(
            "Near or above its critical pressure the fluid hardly boils, and a load by latent heat is unreliable."
        )
        work.warn("fire_near_critical", message)
    work.step(_("Latent heat"), "lambda_v", latent, units.LATENT_HEAT)
    work.assumptions.append(_("The fire boils off vapour alone: the liquid does not foam or swell into the disc."))
    return work.step(_("Relief load"), "W = Q_fire / lambda_v", heat / latent, MASS_FLOW, sources.API_521)


LOAD = Load(_flow, _condition, services=("gas", "steam"), otherwise=NEEDS_VAPOUR, is_fire=True)
