"""An ideal gas, choked or not."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import Numbers, gas, iso
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.rating.throats.throat import METRIC, Throat
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.worksheet import Worksheet

BAR_PER_PSI = PA_PER_PSI / 1e5
_FLOW_FUNCTION = "sqrt(k * (2 / (k + 1))**((k + 1) / (k - 1)))"
_NEARLY_ONE = 1.0005  # below this the printed formulas cannot be redone on a calculator; their limits are shown


def throat(work: Worksheet, relief: Relief, fluid: GasProperties) -> Throat:
    choked = is_choked(work, relief, fluid.k)
    work.assumptions.append(_("An ideal gas, corrected by Z, expands without heat exchange."))
    if work.basis == "iso4126":
        return _iso(work, relief, fluid, choked=choked)
    if not choked:
        return subcritical(work, relief, fluid)
    source = sources.BY_BASIS[work.basis]
    write_flow_constant(work, fluid.k, source)
    flux_at = fluid.flux_against(relief.p2)
    area, capacity = "W / ({K} * C * P_1) * sqrt(T * Z / M)", "{K} * C * A * P_1 * sqrt(M / (T * Z))"
    return Throat(float(flux_at(relief.p1)), area, capacity, source, flux_at=flux_at)


def write_flow_constant(work: Worksheet, k: float, source: sources.Source) -> float:
    equation = f"C = 520 * {_FLOW_FUNCTION}" if k > _NEARLY_ONE else "C = 520 * 0.60653"
    return work.step(_("Gas flow constant"), equation, gas.flow_constant(k), "", source, carries="gas constant")


def is_choked(work: Worksheet, relief: Relief, k: float) -> bool:
    critical = relief.p1 * float(gas.critical_ratio(k))
    choked = relief.p2 <= critical
    equation = "P_cf = P_1 * (2 / (k + 1))**(k / (k - 1))" if k > _NEARLY_ONE else "P_cf = 0.60653 * P_1"
    detail = _("The back pressure is no higher: the flow is critical.")
    if not choked:
        detail = _("The back pressure is higher: the flow is subcritical.")
        if work.basis == "asme":
            work.note("subcritical", _("The flow is not choked, so API 520's subcritical equation replaces ASME's."))
    work.step(_("Critical flow pressure"), equation, critical, ABSOLUTE, sources.API_7, detail=detail)
    return choked


def subcritical(work: Worksheet, relief: Relief, fluid: GasProperties) -> Throat:
    source = sources.API_10 if work.basis == "api520_10" else sources.API_7
    ratio = work.step(_("Pressure ratio"), "r = P_2 / P_1", relief.p2 / relief.p1)
    equation = "F_2 = sqrt(k / (k - 1) * r**(2 / k) * ((1 - r**((k - 1) / k)) / (1 - r)))"
    if fluid.k <= _NEARLY_ONE:
        equation = "F_2 = r * sqrt(ln(1 / r) / (1 - r))"
    work.step(_("Subcritical flow coefficient"), equation, gas.subcritical_coefficient(fluid.k, ratio), "", source)
    flux_at = fluid.flux_against(relief.p2)
    area = "W / (735 * F_2 * {K}) * sqrt(T * Z / (M * P_1 * (P_1 - P_2)))"
    capacity = "735 * F_2 * {K} * A * sqrt(M * P_1 * (P_1 - P_2) / (T * Z))"
    return Throat(float(flux_at(relief.p1)), area, capacity, source, flux_at=flux_at)


def _iso(work: Worksheet, relief: Relief, fluid: GasProperties, *, choked: bool) -> Throat:
    work.step(_("Relieving pressure"), "p_0 = P_1 / 14.5038", relief.p1 * BAR_PER_PSI, "bara")
    kelvin = work.step(_("Relieving temperature"), "T_0 = T / 1.8", fluid.t / 1.8, "K")
    equation = f"C = 3.948 * {_FLOW_FUNCTION}" if fluid.k > _NEARLY_ONE else "C = 3.948 * 0.60653"
    work.step(_("Gas flow constant"), equation, iso.flow_constant(fluid.k), "", sources.ISO)
    ratio, equation = relief.p2 / relief.p1, "K_sub"
    if not choked:
        work.step(_("Pressure ratio"), "r = P_2 / P_1", ratio)
        expansion = (
            "2 * k / (k - 1) * (r**(2 / k) - r**((k + 1) / k))" if fluid.k > _NEARLY_ONE else "2 * r**2 * ln(1 / r)"
        )
        equation = f"K_sub = 3.948 / C * sqrt({expansion})"
    work.step(_("Correction for subcritical flow"), equation, iso.subcritical_factor(fluid.k, ratio), "", sources.ISO)

    def flux_at(p1: Numbers) -> Numbers:
        metric = iso.gas_flux(p1 * BAR_PER_PSI, relief.p2 * BAR_PER_PSI, t=kelvin, m=fluid.m, k=fluid.k, z=fluid.z)
        return metric * METRIC.lbh / METRIC.in2

    area = "Q_m / (C * K_sub * {K} * p_0) * sqrt(T_0 * Z / M)"
    capacity = "C * K_sub * {K} * A * p_0 * sqrt(M / (T_0 * Z))"
    return Throat(float(flux_at(relief.p1)), area, capacity, sources.ISO, METRIC, flux_at)
