"""An ideal gas, choked or not."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE
from sizing.engine.equations import Numbers, gas, iso
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.throats.throat import METRIC, Throat
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Assumption, Calculation, step

BAR_PER_PSI = PA_PER_PSI / 1e5
_FLOW_FUNCTION = "sqrt(k * (2 / (k + 1))**((k + 1) / (k - 1)))"
_NEARLY_ONE = 1.0005  # below this the printed formulas cannot be redone on a calculator; their limits are shown


def throat(duty: Duty, fluid: GasProperties) -> Calculation[Throat]:
    choked = yield from is_choked(duty, fluid.k)
    yield Assumption(_("The gas expands adiabatically as an ideal gas, corrected by Z."))
    if duty.equipment.basis == "iso4126":
        return (yield from _iso(duty, fluid, choked=choked))
    if not choked:
        return (yield from subcritical(duty, fluid))
    source = sources.BY_BASIS[duty.equipment.basis]
    yield from flow_constant_step(fluid.k, source)
    flux_at = fluid.flux_against(duty.p2)
    area, capacity = "W / ({K} * C * P_1) * sqrt(T * Z / M)", "{K} * C * A * P_1 * sqrt(M / (T * Z))"
    return Throat(float(flux_at(duty.p1)), area, capacity, source, flux_at=flux_at)


def flow_constant_step(k: float, source: sources.Source) -> Calculation[float]:
    equation = f"C = 520 * {_FLOW_FUNCTION}" if k > _NEARLY_ONE else "C = 520 * 0.60653"
    return (yield from step(_("Gas flow constant"), equation, gas.flow_constant(k), "", source, carries="gas constant"))


def is_choked(duty: Duty, k: float) -> Calculation[bool]:
    critical = duty.p1 * float(gas.critical_ratio(k))
    choked = duty.p2 <= critical
    equation = "P_cf = P_1 * (2 / (k + 1))**(k / (k - 1))" if k > _NEARLY_ONE else "P_cf = 0.60653 * P_1"
    detail = _("The back pressure is not above the critical flow pressure, so the flow is choked.")
    if not choked:
        detail = _("The back pressure is above the critical flow pressure, so the flow is subcritical.")
        if duty.equipment.basis == "asme" and not duty.scenario.is_in_vacuum:
            yield note("subcritical", _("The flow is not choked, so API 520's subcritical equation replaces ASME's."))
    yield from step(_("Critical flow pressure"), equation, critical, ABSOLUTE, sources.API_7, detail=detail)
    return choked


def subcritical(duty: Duty, fluid: GasProperties) -> Calculation[Throat]:
    source = sources.API_10 if duty.equipment.basis == "api520_10" else sources.API_7
    ratio = yield from step(_("Pressure ratio"), "r = P_2 / P_1", duty.p2 / duty.p1)
    equation = "F_2 = sqrt(k / (k - 1) * r**(2 / k) * ((1 - r**((k - 1) / k)) / (1 - r)))"
    if fluid.k <= _NEARLY_ONE:
        equation = "F_2 = r * sqrt(ln(1 / r) / (1 - r))"
    yield from step(
        _("Subcritical flow coefficient"), equation, gas.subcritical_coefficient(fluid.k, ratio), "", source
    )
    flux_at = fluid.flux_against(duty.p2)
    area = "W / (735 * F_2 * {K}) * sqrt(T * Z / (M * P_1 * (P_1 - P_2)))"
    capacity = "735 * F_2 * {K} * A * sqrt(M * P_1 * (P_1 - P_2) / (T * Z))"
    return Throat(float(flux_at(duty.p1)), area, capacity, source, flux_at=flux_at)


def _iso(duty: Duty, fluid: GasProperties, *, choked: bool) -> Calculation[Throat]:
    yield from step(_("Relieving pressure"), "p_0 = P_1 / 14.5038", duty.p1 * BAR_PER_PSI, "bara")
    kelvin = yield from step(_("Relieving temperature"), "T_0 = T / 1.8", fluid.t / 1.8, "K")
    equation = f"C = 3.948 * {_FLOW_FUNCTION}" if fluid.k > _NEARLY_ONE else "C = 3.948 * 0.60653"
    yield from step(_("Gas flow constant"), equation, iso.flow_constant(fluid.k), "", sources.ISO)
    ratio, equation = duty.p2 / duty.p1, "K_sub"
    if not choked:
        yield from step(_("Pressure ratio"), "r = P_2 / P_1", ratio)
        expansion = (
            "2 * k / (k - 1) * (r**(2 / k) - r**((k + 1) / k))" if fluid.k > _NEARLY_ONE else "2 * r**2 * ln(1 / r)"
        )
        equation = f"K_sub = 3.948 / C * sqrt({expansion})"
    yield from step(
        _("Correction for subcritical flow"), equation, iso.subcritical_factor(fluid.k, ratio), "", sources.ISO
    )

    def flux_at(p1: Numbers) -> Numbers:
        metric = iso.gas_flux(p1 * BAR_PER_PSI, duty.p2 * BAR_PER_PSI, t=kelvin, m=fluid.m, k=fluid.k, z=fluid.z)
        return metric * METRIC.lbh / METRIC.in2

    area = "Q_m / (C * K_sub * {K} * p_0) * sqrt(T_0 * Z / M)"
    capacity = "C * K_sub * {K} * A * p_0 * sqrt(M / (T_0 * Z))"
    return Throat(float(flux_at(duty.p1)), area, capacity, sources.ISO, METRIC, flux_at)
