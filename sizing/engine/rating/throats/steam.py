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
from sizing.engine.equations import Numbers, gas, steam
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.throats import gas as gas_throat
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2, Throat
from sizing.engine.real import nozzle, states
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Calculation, step

NAPIER_FORMULA = "(0.1906 * P_1 - 1000) / (0.2292 * P_1 - 1061)"


def throat(duty: Duty, vapour: GasProperties) -> Calculation[Throat]:
    source = sources.BY_BASIS[duty.equipment.basis]
    if exceeds(duty.p1, steam.NAPIER_TO):
        message = _(
            "The steam equation is valid only up to 3200 psia (220.6 bara). Press “Real-fluid flux” under Properties."
        )
        raise CaseError("relieving_pressure" if duty.scenario.relieving_pressure else "mawp", message)
    choked = yield from gas_throat.is_choked(duty, vapour.k)
    equation = f"K_N = {NAPIER_FORMULA}" if duty.p1 > steam.NAPIER_FROM else "K_N"
    yield from step(_("Napier factor"), equation, steam.napier_factor(duty.p1), "", source)
    ksh = yield from _superheat_factor(duty, vapour)

    def flux_at(p1: Numbers) -> Numbers:
        napier = np.where(p1 > steam.NAPIER_TO, np.nan, steam.napier_flux(p1, ksh=ksh))
        unchoked = np.minimum(napier, gas.flux(p1, duty.p2, **vars(vapour)))
        return np.where(duty.p2 > p1 * gas.critical_ratio(vapour.k), unchoked, napier)

    napier = float(steam.napier_flux(duty.p1, ksh=ksh))
    if not choked and gas.flux(duty.p1, duty.p2, **vars(vapour)) < napier:
        message = _(
            "The steam flow is not choked. The subcritical gas equation (M 18.02, k 1.324) is used, because it gives "
            "a larger area than Napier's equation."
        )
        yield note("steam_subcritical", message)
        return replace((yield from gas_throat.subcritical(duty, vapour)), flux_at=flux_at)
    area, capacity = "W / (51.5 * P_1 * {K} * K_N * K_SH)", "51.5 * A * P_1 * {K} * K_N * K_SH"
    return Throat(napier, area, capacity, source, flux_at=flux_at)


def _superheat_factor(duty: Duty, vapour: GasProperties) -> Calculation[float]:
    what = _("Superheat factor")
    if duty.condition.quality is not None:
        return (yield from step(what, "K_SH", 1.0, detail=_("Saturated steam.")))
    degf, psig = TEMPERATURE.from_base(vapour.t, "degF"), duty.condition.opening - duty.equipment.atmospheric_pressure
    if exceeds(degf, tables.superheat()[1][-1]):
        raise CaseError(
            "temperature",
            _("The superheat table ends at 1200 °F (649 °C). Press “Real-fluid flux” under Properties."),
        )
    if duty.equipment.basis == "api520_10":
        return (yield from _tenth_edition(duty, vapour))
    factor = float(steam.superheat_factor(psig, min(degf, 1200)))
    if math.isnan(factor):
        message = _(
            "The superheat table ends at a burst pressure of 3000 psig. Press “Real-fluid flux” under Properties."
        )
        raise CaseError("burst_pressure" if "burst_pressure" in duty.scenario.entered else "mawp", message)
    if duty.equipment.basis == "asme":
        yield note(
            "superheat_applied",
            _("The ASME steam equation in TB8102 has no superheat factor, so the factor from API 520 is applied."),
        )
    detail = _("Interpolated at {pressure} and {temperature}.")
    detail = detail.format(
        pressure=duty.scenario.show(psig, GAUGE), temperature=duty.scenario.show(vapour.t, TEMPERATURE)
    )
    return (yield from step(what, "K_SH", factor, "", sources.SUPERHEAT_TABLE, detail=detail))


def _tenth_edition(duty: Duty, vapour: GasProperties) -> Calculation[float]:
    """The library's copy of the table has 1 in the cells near saturation, so steam properties check it."""
    kelvin = min(vapour.t / states.RANKINE_PER_KELVIN, 922.0)
    listed = min(1.0, API520_SH(kelvin, min(duty.p1, steam.NAPIER_TO - 0.01) * states.PA_PER_PSI, "10E"))
    yield from step(_("Superheat factor, from the table"), "K_table", listed, "", sources.API_10)
    real = duty.expansion(duty.condition.state)
    flux = real.flux * LBH_IN2_PER_KGS_M2 if real.choked else choked_flux(real.inlet)
    yield from step(_("Choked flux of the steam"), "G", flux, "lb/h/in2", sources.ANNEX_B)
    computed = flux / float(steam.napier_flux(duty.p1))
    return (
        yield from step(_("Superheat factor"), "K_SH = min(K_table, G / (51.5 * P_1 * K_N))", min(listed, computed))
    )


def choked_flux(inlet: states.FluidState) -> float:
    """In lb/h per in²."""
    return nozzle.expand(inlet, 0.1 * inlet.pressure).flux * LBH_IN2_PER_KGS_M2
