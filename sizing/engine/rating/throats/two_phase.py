"""Two-phase flow by the omega method."""

import numpy as np

from sizing.engine.common.sources import ANNEX_C
from sizing.engine.common.text import _
from sizing.engine.equations import omega
from sizing.engine.fluid.two_phase import OmegaMixture
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.throats.real import flux_chart
from sizing.engine.rating.throats.throat import Throat
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI
from sizing.engine.record.figures import Chart
from sizing.engine.record.statements import Assumption, Calculation, Drawing, step

_SATURATED = "sqrt(-2 * (omega * ln(eta) + (omega - 1) * (1 - eta)) * p_1 * rho_1) / (omega * (1 / eta - 1) + 1)"
_FLASHING = (
    "sqrt((2 * (1 - eta_s) + 2 * (omega * eta_s * ln(eta_s / eta) - (omega - 1) * (eta_s - eta))) * p_1 * rho_1)"
    " / (omega * (eta_s / eta - 1) + 1)"
)


def throat(duty: Duty, mixture: OmegaMixture) -> Calculation[Throat]:
    w, what = mixture.omega, _("Critical pressure ratio")
    p1 = yield from step(_("Pressure at the inlet"), "p_1 = 6894.76 * P_1", duty.p1 * PA_PER_PSI, "Pa")
    equation = "rho_1 = 16.0185 / v_1" if mixture.saturation_pressure is None else "rho_1 = 16.0185 * rho"
    density = yield from step(_("Density"), equation, mixture.density * KGM3_PER_LBFT3, "kg/m3")
    if mixture.saturation_pressure is None:
        s, formula = 1.0, _SATURATED
        detail = _("The root of {equation}.").format(equation="η² + (ω² − 2ω)(1 − η)² + 2ω²(ln η + 1 − η) = 0")
        critical = yield from step(what, "eta_c", omega.critical_ratio(w), "", ANNEX_C, detail=detail)
    else:
        s = yield from step(_("Saturation pressure ratio"), "eta_s = P_s / P_1", mixture.saturation_pressure / duty.p1)
        yield from step(
            _("Transition ratio between low and high subcooling"),
            "eta_st = 2 * omega / (1 + 2 * omega)",
            2 * w / (1 + 2 * w),
        )
        equation = "eta_c = 1 / (1 + sqrt(1 - (2 * omega - 1) / (2 * omega * eta_s)))"
        detail = _("Low subcooling: the liquid flashes before the throat.")
        if omega.is_highly_subcooled(w, s):
            equation, detail = "eta_c = eta_s", _("High subcooling: the liquid flashes in the throat.")
        critical = yield from step(what, equation, omega.subcooled_critical_ratio(w, s), "", ANNEX_C, detail=detail)
        formula = _FLASHING if max(critical, duty.p2 / duty.p1) < s else "sqrt(2 * rho_1 * p_1 * (1 - eta))"
    ratio = yield from step(_("Throat pressure ratio"), "eta = max(eta_c, P_2 / P_1)", max(critical, duty.p2 / duty.p1))
    flux = yield from step(
        _("Mass flux"), f"G = {formula}", omega.flux(w, ratio, p1=p1, density=density, s=s), "kg/s/m2", ANNEX_C
    )
    yield Assumption(_("Vapour and liquid move together and stay in equilibrium."))

    def chart() -> Chart:
        end = max(duty.p2 / duty.p1, 0.45 * ratio)
        ratios = np.concatenate([1 - (1 - ratio) * np.linspace(1e-3, 1, 12) ** 2, np.linspace(ratio, end, 6)[1:]])
        curve = list(zip(ratios * duty.p1, omega.flux(w, ratios, p1=p1, density=density, s=s), strict=True))
        return flux_chart(duty.scenario, _("Omega method"), curve, (ratio * duty.p1, flux), choked=ratio == critical)

    yield Drawing(chart)
    return Throat.of_flux(flux, ANNEX_C)
