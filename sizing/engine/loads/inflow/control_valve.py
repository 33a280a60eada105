"""A control valve or regulator that fails wide open, or passes gas when its liquid is gone (IEC 60534-2-1)."""

import math

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE
from sizing.engine.equations import inflow
from sizing.engine.fluid.inlet import Inlet
from sizing.engine.loads import si
from sizing.engine.loads.inflow.boiling_on_contact import into_a_hot_vessel
from sizing.engine.loads.inflow.orifice import bound_for_a_dense_gas, real_flux, specific_heat_ratio_step
from sizing.engine.loads.inflow.source import Upstream, from_a_source
from sizing.engine.loads.load import Demand, Load
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.statements import Assumption, Calculation, step

_IEC = sources.IEC_60534


def _flow(scenario: Scenario, source: Upstream, inlet: Inlet) -> Calculation[Demand]:
    cv = yield from step(_("Flow coefficient"), "C_v", scenario.need("flow_coefficient"), given="flow_coefficient")
    area = yield from step(
        _("Flow coefficient as an area"), "A_v = 24.016 * C_v / 10**6", inflow.M2_PER_CV * cv, "m2", _IEC
    )
    formula, flux = (
        (yield from _liquid(scenario, source)) if source.k is None else (yield from _gas(scenario, source, source.k))
    )
    yield Assumption(
        _("The control valve is fully open, its flow is turbulent, and its piping does not reduce the flow.")
    )
    yield Assumption(
        _("The control valve equations reproduce a liquid example of IEC 60534-2-1 and a gas example of Fisher.")
    )
    flow = yield from si.relief_load(f"A_v * {formula}", area * flux, _IEC)
    bounds = () if source.k is None else bound_for_a_dense_gas(source, flux / math.sqrt(scenario.xt / 2))
    return Demand(inlet, flow, possible=bounds)


def _gas(scenario: Scenario, source: Upstream, k: float) -> Calculation[tuple[str, float]]:
    xt = yield from step(_("Pressure ratio factor xT"), "x_T", scenario.xt, given="xt")
    yield from specific_heat_ratio_step(k)
    choking = yield from step(_("Pressure drop ratio at choked flow"), "x_c = x_T * k_s / 1.4", xt * k / 1.4, "", _IEC)
    drop = min(1 - source.vessel_pressure / source.pressure, choking)
    yield from step(_("Pressure drop ratio"), "x_v = min(1 - p_1 / p_s, x_c)", drop, "", _IEC)
    factor = yield from step(_("Expansion factor"), "Y_v = 1 - x_v / (3 * x_c)", 1 - drop / (3 * choking), "", _IEC)
    formula, flux = "Y_v * sqrt(x_v * p_s * rho_s)", factor * math.sqrt(drop * source.pressure * source.density)
    state = source.state  # Above its critical pressure a gas may expand less than Y has it, so that more passes.
    if state and state.pressure > state.fluid.critical_pressure and (dense := (yield from real_flux(source))):
        return f"max({formula}, G_s * sqrt(x_T / 2))", max(flux, dense * math.sqrt(xt / 2))
    return formula, flux


def _liquid(scenario: Scenario, source: Upstream) -> Calculation[tuple[str, float]]:
    fl, state, formula, drop = scenario.fl, source.state, "p_s - p_1", source.pressure - source.vessel_pressure
    if fl is not None:
        yield from step(_("Recovery factor FL"), "F_L", fl, given="fl")
        choking, available = "p_s", source.pressure  # with no vapour pressure known, none is the safe side
        if state:
            fluid = state.fluid
            boils = min(fluid.vapour_pressure(state.temperature), state.pressure)
            boils = yield from si.given(_("Vapour pressure at the source"), "p_v", boils, ABSOLUTE, source=fluid.source)
            critical = yield from si.given(
                _("Critical pressure"), "p_c", fluid.critical_pressure, ABSOLUTE, source=fluid.source
            )
            ratio = inflow.liquid_critical_ratio(boils, critical)
            yield from step(_("Liquid critical pressure ratio"), "F_F = 0.96 - 0.28 * sqrt(p_v / p_c)", ratio, "", _IEC)
            choking, available = "(p_s - F_F * p_v)", source.pressure - ratio * boils
        formula, drop = f"min({formula}, F_L**2 * {choking})", min(drop, fl**2 * available)
    yield from step(_("Pressure drop across the valve"), f"dp_s = {formula}", drop, "Pa", _IEC)
    return "sqrt(rho_s * dp_s)", math.sqrt(source.density * drop)


LOAD = Load(from_a_source(into_a_hot_vessel(_flow)), is_never_a_fire=True)
