"""A control valve or regulator that fails wide open, or passes gas when its liquid is gone (IEC 60534-2-1)."""

import math

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE
from sizing.engine.equations import inflow
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads import si
from sizing.engine.loads.inflow.orifice import allow_for_a_dense_gas, real_flux
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.load import Load
from sizing.engine.worksheet import Worksheet

_IEC = sources.IEC_60534


def _flow(work: Worksheet, source: Upstream, _inlet: Inlet) -> float:
    cv = work.step(_("Flow coefficient"), "C_v", work.need("flow_coefficient"))
    area = work.step(_("Flow coefficient as an area"), "A_v = 24.016 * C_v / 10**6", inflow.M2_PER_CV * cv, "m2", _IEC)
    formula, flux = _liquid(work, source) if source.k is None else _gas(work, source, source.k)
    work.assumptions += [
        _("The valve is wide open, its flow is turbulent, and its piping takes nothing from that flow."),
        _("The valve equations reproduce a liquid example of IEC 60534-2-1 and a gas one of Fisher."),
    ]
    return si.relief_load(work, f"A_v * {formula}", area * flux, _IEC)


def _gas(work: Worksheet, source: Upstream, k: float) -> tuple[str, float]:
    xt = work.step(_("Pressure ratio factor xT"), "x_T", work.case.xt)
    work.step(_("Ideal-gas specific heat ratio"), "k_s", k)
    choking = work.step(_("Pressure drop ratio that chokes"), "x_c = x_T * k_s / 1.4", xt * k / 1.4, "", _IEC)
    drop = min(1 - source.vessel_pressure / source.pressure, choking)
    work.step(_("Pressure drop ratio"), "x = min(1 - p_1 / p_s, x_c)", drop, "", _IEC)
    factor = work.step(_("Expansion factor"), "Y_s = 1 - x / (3 * x_c)", 1 - drop / (3 * choking), "", _IEC)
    formula, flux = "Y_s * sqrt(x * p_s * rho_s)", factor * math.sqrt(drop * source.pressure * source.density)
    allow_for_a_dense_gas(work, source, flux / math.sqrt(xt / 2))
    state = source.state  # Above its critical pressure a gas may expand less than Y has it, so that more passes.
    if state and state.pressure > state.fluid.critical_pressure and (dense := real_flux(work, source)):
        return f"max({formula}, G_s * sqrt(x_T / 2))", max(flux, dense * math.sqrt(xt / 2))
    return formula, flux


def _liquid(work: Worksheet, source: Upstream) -> tuple[str, float]:
    fl, state, formula, drop = work.case.fl, source.state, "p_s - p_1", source.pressure - source.vessel_pressure
    if fl is not None:
        work.step(_("Recovery factor FL"), "F_L", fl)
        choking, available = "p_s", source.pressure  # with no vapour pressure known, none is the safe side
        if state:
            fluid = state.fluid
            boils = min(fluid.vapour_pressure(state.temperature), state.pressure)
            boils = si.given(work, _("Vapour pressure at the source"), "p_v", boils, ABSOLUTE)
            critical = si.given(work, _("Critical pressure"), "p_c", fluid.critical_pressure, ABSOLUTE)
            ratio = inflow.liquid_critical_ratio(boils, critical)
            work.step(_("Liquid critical pressure ratio"), "F_F = 0.96 - 0.28 * sqrt(p_v / p_c)", ratio, "", _IEC)
            choking, available = "(p_s - F_F * p_v)", source.pressure - ratio * boils
        formula, drop = f"min({formula}, F_L**2 * {choking})", min(drop, fl**2 * available)
    work.step(_("Pressure drop across the valve"), f"dp_s = {formula}", drop, "Pa", _IEC)
    return "sqrt(rho_s * dp_s)", math.sqrt(source.density * drop)


LOAD = Load(from_a_source(_flow), is_never_a_fire=True)
