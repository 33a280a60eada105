"""A liquid that boils at the relieving pressure, whatever heats it."""

from sizing.engine.common import sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import MASS_FLOW
from sizing.engine.fluid.condition import Condition, as_typed, boiling
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.fluid.plausibility import compare_with_own
from sizing.engine.loads.boil_off import governing_vapour
from sizing.engine.worksheet import Worksheet

_LOW_LATENT_HEAT = 50.0  # Btu/lb
_NEAR_CRITICAL = 0.9  # of the critical pressure


def boiling_condition(work: Worksheet, vessel: Condition) -> Condition:
    if vessel.substance and vessel.substance.mixture:
        return governing_vapour(work, vessel, vessel.substance.mixture)
    if work.case.service == "gas" and vessel.real and work.case.temperature is None:
        return boiling(work, vessel, vessel.real)
    return as_typed(work, vessel)


def boiled_off(work: Worksheet, inlet: Inlet, heat: str) -> float:
    """In lb/h. `heat` is the symbol of the heat input."""
    case, real, relieving = work.case, inlet.condition.real, inlet.condition.p1
    latent = case.latent_heat

    def own() -> float | None:
        return inlet.condition.latent_heat or (real.latent_heat(relieving) if real else None)

    if latent is None:
        if not real:
            raise CaseError(
                "latent_heat", _("Type the latent heat, or give a known fluid or a composition."), missing=True
            )
        latent = work.supply("latent_heat", own(), "computed")
        work.cite(real.source)
    elif real:
        compare_with_own(work, "latent_heat", latent, own, units.LATENT_HEAT, unsafe="higher")
    if real and relieving > _NEAR_CRITICAL * real.critical_pressure:
        message = _(
            "Near or above its critical pressure the fluid hardly boils, and a load by latent heat is unreliable."
        )
        work.warn("fire_near_critical", message)
    elif case.latent_heat is None and latent < _LOW_LATENT_HEAT:
        message = _("A latent heat below {limit} is uncertain, and so is the load. Check it.")
        message = message.format(limit=work.show(_LOW_LATENT_HEAT, units.LATENT_HEAT))
        work.warn("latent_heat_low", message, "latent_heat")
    work.step(_("Latent heat"), "lambda_v", latent, units.LATENT_HEAT)
    flow = work.symbols[heat] / latent
    return work.step(_("Relief load"), f"W = {heat} / lambda_v", flow, MASS_FLOW, sources.API_521)
