"""A restriction orifice, as an ideal nozzle."""

import math

from sizing.engine.common import sources
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import ABSOLUTE, DIAMETER
from sizing.engine.equations import gas, inflow
from sizing.engine.fluid.condition import expansion_of
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads import si
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.load import Load
from sizing.engine.real.states import PA_PER_PSI, StateError
from sizing.engine.report.result import Check
from sizing.engine.sequels import Reserve
from sizing.engine.worksheet import TOLERATED_RATIO, Worksheet

_SHARP_EDGE = 0.61  # Kd of a liquid through a thin plate
_LOWEST_FOR_GAS = 0.7
_NEARLY_ONE = 1.0005


def through_bores(work: Worksheet, source: Upstream, count: int) -> float:
    """In lb/h."""
    bore = si.given(work, _("Source bore"), "d_s", work.need("source_bore"), DIAMETER)
    kd = work.step(_("Source coefficient"), "K_s", work.case.source_kd)
    flux = real_flux(work, source) or _ideal_flux(work, source)
    allow_for_a_dense_gas(work, source, flux)
    if source.k is None:
        _allow_for_late_flashing(work, source, kd * flux, count)
    elif kd < _LOWEST_FOR_GAS and source.pressure > 1.5 * source.vessel_pressure:
        message = _("So low a coefficient is a liquid's. A gas at this pressure ratio passes more: leave it empty.")
        work.warn("source_kd_low", message, "source_kd")
    work.assumptions.append(
        _("The inflow is derived as an ideal nozzle's, and is checked against no published example.")
    )
    formula = (f"{count} * " if count > 1 else "") + "K_s * (pi / 4) * d_s**2 * G_s"
    return si.relief_load(work, formula, count * kd * math.pi / 4 * bore**2 * flux, sources.DERIVED)


def real_flux(work: Worksheet, source: Upstream) -> float | None:
    if source.state is None:
        return None
    try:
        expansion = expansion_of(work, source.state, source.vessel_pressure / PA_PER_PSI)
    except StateError:
        if source.k is not None:  # A liquid's stand-in, Bernoulli's equation, is an upper bound.
            message = _(
                "The source's expansion cannot be followed, so it is taken as an ideal gas of its real density."
            )
            work.warn("source_taken_as_ideal", message, "source_pressure")
        return None
    throat, library = expansion.throat, source.state.fluid.source
    si.step(work, _("Throat pressure of the inflow"), "p_i", throat.pressure, ABSOLUTE, library)
    work.step(_("Density in the throat"), "rho_i", throat.density, "kg/m3", library)
    work.step(_("Enthalpy drop to the throat"), "dh_i", source.state.enthalpy - throat.enthalpy, "J/kg", library)
    return work.step(_("Mass flux of the inflow"), "G_s = rho_i * sqrt(2 * dh_i)", expansion.flux, "kg/s/m2", library)


def _throat_ratio(source: Upstream, k: float) -> float:
    return max(float(gas.critical_ratio(k)), source.vessel_pressure / source.pressure)


def _unexpanded_flux(source: Upstream) -> float:
    return inflow.liquid_flux(source.pressure - source.vessel_pressure, source.density)


def _ideal_flux(work: Worksheet, source: Upstream) -> float:
    what, k = _("Mass flux of the inflow"), source.k
    if k is None:
        return work.step(what, "G_s = sqrt(2 * rho_s * (p_s - p_1))", _unexpanded_flux(source), "kg/s/m2")
    work.symbols["k_s"] = k
    critical, expansion = (
        "(2 / (k_s + 1))**(k_s / (k_s - 1))",
        "k_s / (k_s - 1) * (r_s**(2 / k_s) - r_s**(1 + 1 / k_s))",
    )
    if k <= _NEARLY_ONE:
        critical, expansion = "0.60653", "r_s**2 * ln(1 / r_s)"
    ratio = _throat_ratio(source, k)
    work.step(_("Throat pressure ratio of the inflow"), f"r_s = max({critical}, p_1 / p_s)", ratio)
    flux = inflow.gas_flux(source.pressure, source.density, k=k, throat_ratio=ratio)
    return work.step(what, f"G_s = sqrt(2 * p_s * rho_s * {expansion})", flux, "kg/s/m2")


def allow_for_a_dense_gas(work: Worksheet, source: Upstream, flux: float) -> None:
    """A typed gas is taken as ideal, which for a load is the wrong side. `flux` is what was taken, as a nozzle's."""
    if source.k is None or source.molar_mass is None:
        return
    ideal = inflow.gas_flux(source.pressure, source.density, k=source.k, throat_ratio=_throat_ratio(source, source.k))
    factor = (
        min(ideal * inflow.most_over_ideal_flux(source.density, source.molar_mass), _unexpanded_flux(source)) / flux
    )
    if factor > TOLERATED_RATIO:
        message = _(
            "So dense a gas expands less than an ideal one, and the inflow may be {factor} times as large. The device "
            "would not pass that: choose a larger one, or give the fluid's name or composition."
        )
        doubt = Check("dense_source", "warning", message.format(factor=figure(factor, 3)), "source_density")
        work.sequels.append(Reserve(factor, doubt))


def _allow_for_late_flashing(work: Worksheet, source: Upstream, flux: float, count: int) -> None:
    """Equilibrium gives the lowest flow of a flashing liquid, which for a load is the wrong side. One bore is short."""
    factor = (min(work.case.source_kd, _SHARP_EDGE) * _unexpanded_flux(source) / flux + count - 1) / count
    if factor > TOLERATED_RATIO:
        message = _(
            "In a short bore this liquid has no time to flash, and the inflow may be {factor} times as large. The "
            "device would not pass that: choose a larger one."
        )
        doubt = Check("late_flashing", "warning", message.format(factor=figure(factor, 2)), "source_temperature")
        work.sequels.append(Reserve(factor, doubt))


def _flow(work: Worksheet, source: Upstream, _inlet: Inlet) -> float:
    return through_bores(work, source, 1)


LOAD = Load(from_a_source(_flow), is_never_a_fire=True)
