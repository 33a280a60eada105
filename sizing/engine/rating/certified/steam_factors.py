"""The corrections to a certified steam capacity: Napier's, superheat and supercritical."""

import math
from dataclasses import dataclass, field

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import TOLERATED_RATIO
from sizing.engine.common.sources import NB18
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ATMOSPHERE, TEMPERATURE
from sizing.engine.equations import certified, steam
from sizing.engine.fields.case import FIELDS
from sizing.engine.fluid.condition import is_saturated
from sizing.engine.fluid.names import water
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.throats.steam import NAPIER_FORMULA, choked_flux
from sizing.engine.record.checks import confirm, warn
from sizing.engine.record.statements import Calculation, Supplied, Unused, step


@dataclass(frozen=True)
class SteamFactors:
    applied: dict[str, float] = field(default_factory=dict)  # by symbol
    confirmed: float = 1.0  # the fraction of an entered factor that steam properties bear out
    is_estimated: bool = False


def steam_factors(
    scenario: Scenario, set_pressure: float | None, p1: float, temperature: float | None
) -> Calculation[SteamFactors]:
    factors, confirmed = {}, 1.0
    supercritical = p1 > certified.SUPERCRITICAL_ABOVE
    if p1 > steam.NAPIER_FROM and not supercritical:
        equation = f"F_N = max({NAPIER_FORMULA}, 1)"
        factors["F_N"] = yield from step(_("Napier factor"), equation, certified.napier_factor(p1), "", NB18)
    if supercritical and scenario.ksh is not None and scenario.ksc is not None:
        factors["K_sh"] = yield from step(_("Superheat factor"), "K_sh", scenario.ksh, given="ksh")
    else:
        yield Unused("ksh" if supercritical else "ksc")  # an estimated Ksc holds the superheat already
    name, symbol = ("ksc", "K_sc") if supercritical else ("ksh", "K_sh")
    typed, flux = getattr(scenario, name), None
    opening = p1 if supercritical or set_pressure is None else set_pressure + ATMOSPHERE
    if temperature is not None and not is_saturated(scenario, p1, opening):
        flux = choked_flux(water().state_at(p1, temperature))
    estimate = None if flux is None else flux / float(certified.steam_flux(p1) * certified.napier_factor(p1))
    if typed is not None:
        factors[symbol] = yield from step(_(FIELDS[name].label), symbol, typed, given=name)
        if estimate is not None and math.prod(factors.values()) > TOLERATED_RATIO * estimate * factors.get("F_N", 1):
            confirmed = estimate * factors.get("F_N", 1) / math.prod(factors.values())
            message = _(
                "Steam properties give a factor of about {estimate} at this temperature. Check the entered factor."
            )
            yield warn("factor_high", message.format(estimate=figure(estimate, 3)), name)
    elif flux is not None and estimate is not None:
        yield from step(_("Relieving temperature"), "T", temperature, TEMPERATURE, given="temperature")
        yield from step(_("Choked flux of the steam"), "G", flux, "lb/h/in2", sources.ANNEX_B)
        ratio = "G / (51.5 * P_1 * F_N)" if "F_N" in factors else "G / (51.5 * P_1)"
        if not supercritical:
            ratio, estimate = f"min({ratio}, 1)", min(estimate, 1)
        yield Supplied(name, estimate, "computed")
        factors[symbol] = yield from step(_("Correction, estimated"), f"{symbol} = {ratio}", estimate)
        message = _(
            "{symbol} is estimated from steam properties, so the capacity is not a certified value. Enter the factor "
            "from ASME Section I."
        )
        yield confirm("factor_estimated", message.format(symbol=name.capitalize()), name)
    elif supercritical:
        raise CaseError("temperature", _("Above 3200 psig, give Ksc or the steam's temperature."), missing=True)
    return SteamFactors(factors, confirmed, is_estimated=typed is None and flux is not None)
