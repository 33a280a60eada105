"""Steam by Napier's equation."""

import math
from dataclasses import replace

import numpy as np
from fluids.safety_valve import API520_SH

from sizing.engine.common import sources, tables
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE, TEMPERATURE
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import Numbers, gas, steam
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.rating.throats import gas as gas_throat
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2, Throat
from sizing.engine.real import nozzle, states
from sizing.engine.worksheet import Worksheet

NAPIER_FORMULA = "(0.1906 * P_1 - 1000) / (0.2292 * P_1 - 1061)"


def throat(work: Worksheet, relief: Relief, vapour: GasProperties) -> Throat:
    source = sources.BY_BASIS[work.basis]
    if exceeds(relief.p1, steam.NAPIER_TO):
        message = _("The steam equation ends at 3200 psia (220.6 bara). Choose the real-fluid flux as the properties.")
        raise CaseError("relieving_pressure" if work.case.relieving_pressure else "mawp", message)
    choked = gas_throat.is_choked(work, relief, vapour.k)
    equation = f"K_N = {NAPIER_FORMULA}" if relief.p1 > steam.NAPIER_FROM else "K_N"
    work.step(_("Napier factor"), equation, steam.napier_factor(relief.p1), "", source)
    ksh = _superheat_factor(work, relief, vapour)

    def flux_at(p1: Numbers) -> Numbers:
        napier = np.where(p1 > steam.NAPIER_TO, np.nan, steam.napier_flux(p1, ksh=ksh))
        unchoked = np.minimum(napier, gas.flux(p1, relief.p2, **vars(vapour)))
        return np.where(relief.p2 > p1 * gas.critical_ratio(vapour.k), unchoked, napier)

    napier = float(steam.napier_flux(relief.p1, ksh=ksh))
    if not choked and gas.flux(relief.p1, relief.p2, **vars(vapour)) < napier:
        message = _(
            "The steam is not choked. The subcritical gas equation (M 18.02, k 1.324) needs more area than Napier's, "
            "and is used."
        )
        work.note("steam_subcritical", message)
        return replace(gas_throat.subcritical(work, relief, vapour), flux_at=flux_at)
    area, capacity = "W / (51.5 * P_1 * {K} * K_N * K_SH)", "51.5 * A * P_1 * {K} * K_N * K_SH"
    return Throat(napier, area, capacity, source, flux_at=flux_at)


def _superheat_factor(work: Worksheet, relief: Relief, vapour: GasProperties) -> float:
    case, what = work.case, _("Superheat factor")
    if relief.condition.quality is not None:
        return work.step(what, "K_SH", 1.0, detail=_("Saturated steam."))
    degf, psig = TEMPERATURE.from_base(vapour.t, "degF"), relief.condition.opening - case.atmospheric_pressure
    if exceeds(degf, tables.superheat()[1][-1]):
        raise CaseError(
            "temperature",
            _("The superheat table ends at 1200 °F (649 °C). Choose the real-fluid flux as the properties."),
        )
    if work.basis == "api520_10":
        return _tenth_edition(work, relief, vapour)
    factor = float(steam.superheat_factor(psig, min(degf, 1200)))
    if math.isnan(factor):
        message = _(
            "The superheat table ends at a burst pressure of 3000 psig. Choose the real-fluid flux as the properties."
        )
        raise CaseError("burst_pressure" if case.burst_pressure else "mawp", message)
    if work.basis == "asme":
        work.note("superheat_applied", _("TB8102's ASME steam equation has no superheat factor. API 520's is applied."))
    detail = _("Interpolated at {pressure} and {temperature}.")
    detail = detail.format(pressure=work.show(psig, GAUGE), temperature=work.show(vapour.t, TEMPERATURE))
    return work.step(what, "K_SH", factor, "", sources.SUPERHEAT_TABLE, detail=detail)


def _tenth_edition(work: Worksheet, relief: Relief, vapour: GasProperties) -> float:
    """The library's copy of the table has 1 in the cells near saturation, so steam properties check it."""
    kelvin = min(vapour.t / states.RANKINE_PER_KELVIN, 922.0)
    listed = min(1.0, API520_SH(kelvin, min(relief.p1, steam.NAPIER_TO - 0.01) * states.PA_PER_PSI, "10E"))
    work.step(_("Superheat factor, from the table"), "K_table", listed, "", sources.API_10)
    real = relief.expansion(relief.condition.state, relief.p2)
    flux = real.flux * LBH_IN2_PER_KGS_M2 if real.choked else choked_flux(real.inlet)
    work.step(_("Choked flux of the steam"), "G", flux, "lb/h/in2", sources.ANNEX_B)
    computed = flux / float(steam.napier_flux(relief.p1))
    return work.step(_("Superheat factor"), "K_SH = min(K_table, G / (51.5 * P_1 * K_N))", min(listed, computed))


def choked_flux(inlet: states.FluidState) -> float:
    """In lb/h per in²."""
    return nozzle.expand(inlet, 0.1 * inlet.pressure).flux * LBH_IN2_PER_KGS_M2
