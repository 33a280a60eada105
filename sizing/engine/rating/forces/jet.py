"""A disc that is rated by its area: for the forces, it is an ideal nozzle on the whole bore."""

import math
from contextlib import suppress
from typing import NamedTuple

from sizing.engine.common import pipes, sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA, FORCE, MASS_FLOW
from sizing.engine.equations import forces, inflow, omega
from sizing.engine.equations.burst_band import Band
from sizing.engine.fluid.phase import condition_to_check
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.model.forces import Force, Forces, Spot
from sizing.engine.rating.forces.line import bends_of, legs_of
from sizing.engine.rating.forces.opening import first_wave, highest_pressure, k_for_forces, sound_power
from sizing.engine.rating.line.resistance import Line
from sizing.engine.rating.reaction import is_open_to_the_air
from sizing.engine.rating.throats.throat import LBH_IN2_PER_KGS_M2
from sizing.engine.real.states import KGM3_PER_LBFT3, PA_PER_PSI, StateError
from sizing.engine.record.statements import Calculation, step

_DENSE_FROM = 0.7  # of the critical pressure


class _Jet(NamedTuple):
    momentum: float  # P + ρu² in the throat, in psia
    flux: float  # kg/(s m²)
    formula: str = ""
    real_over_ideal: float = 1.0


def forces_of_a_jet(device: Device, duty: Duty, band: Band, bore: float, line: Line | None) -> Calculation[Forces]:
    """`line` has the parts that the case lists, if any."""
    area, p0 = pipes.circle_area(bore), (yield from highest_pressure(duty))
    jet = (yield from _of_a_gas(duty, p0)) if duty.gas else _without_flashing(duty, p0)
    yield from step(_("Inside area of the pipe"), "A_h", area, AREA, sources.LINE)
    flow, detail = jet.flux * LBH_IN2_PER_KGS_M2 * area, _("Of an ideal nozzle on the whole bore.")
    yield from step(_("Highest flow"), "W_h", flow, MASS_FLOW, sources.DERIVED, detail=detail, if_used=True)
    if not jet.formula:
        detail = _("P + ρu² in the throat of an ideal nozzle, from the fluid's properties.")
        yield from step(_("Momentum of the jet"), "P_j", jet.momentum, ABSOLUTE, sources.DERIVED, detail=detail)
    is_open = is_open_to_the_air(device, duty)
    thrust = yield from step(
        _("Highest reaction force") if is_open else _("Highest force along the pipe"),
        f"F_H = ({jet.formula or 'P_j'} - P_atm) * A_h",
        (jet.momentum - duty.equipment.atmospheric_pressure) * area,
        FORCE,
        sources.DERIVED,
    )
    at = {Spot("end"): Force(thrust, area)} if is_open else {}
    listed = line if line and line.elements else None
    for spot in bends_of(listed) if listed else [Spot("bend", angle=90)]:
        at[spot] = Force(forces.bend_factor(spot.angle) * abs(thrust), area)
    wave = yield from first_wave(duty, band, area, jet.real_over_ideal)
    at |= dict.fromkeys(legs_of(listed) if listed else [Spot("leg")], Force(wave, area))
    return Forces(flow, at, (yield from sound_power(duty, flow)))


def _of_a_gas(duty: Duty, p0: float) -> Calculation[_Jet]:
    assert duty.gas is not None
    k, symbol = k_for_forces(duty.gas), "k"
    if k != duty.gas.k:
        detail = _("The highest of any gas, because a k of 1 would underestimate the force.")
        yield from step(_("Specific heat ratio for the forces"), symbol := "k_h", k, detail=detail)
    critical, ideal = (2 / (k + 1)) ** (k / (k - 1)), forces.jet_momentum(p0, duty.p2, k)
    density = duty.density * p0 / duty.p1 * KGM3_PER_LBFT3
    flux = inflow.gas_flux(p0 * PA_PER_PSI, density, k=k, throat_ratio=max(critical, duty.p2 / p0))
    real = duty.condition.real
    if real and duty.p1 > _DENSE_FROM * real.critical_pressure:  # A dense gas leaves more like a liquid.
        with suppress(StateError):
            expansion = duty.expansion(condition_to_check(duty).state)
            momentum = (expansion.throat.pressure + expansion.flux**2 / expansion.throat.density) / PA_PER_PSI
            flux = max(flux, expansion.flux)
            if momentum > 1.01 * ideal:
                return _Jet(momentum, flux, real_over_ideal=momentum / ideal)
    formula = "({k} + 1) * (2 / ({k} + 1))**({k} / ({k} - 1)) * P_0"
    if duty.p2 > critical * p0:
        formula = "P_2 * (1 + 2 * {k} / ({k} - 1) * ((P_0 / P_2)**(({k} - 1) / {k}) - 1))"
    return _Jet(ideal, flux, formula.format(k=symbol))


def _without_flashing(duty: Duty, p0: float) -> _Jet:
    """A liquid may flash late, which gives more thrust than equilibrium. Vapour that is there already expands."""
    pascal, density, condition = p0 * PA_PER_PSI, duty.density * KGM3_PER_LBFT3, duty.condition
    if condition.real and condition.quality and duty.scenario.load != "runaway":
        with suppress(StateError):
            phases = condition.real.phases(condition.state)
            w = phases.void / phases.k
            ratio = max(float(omega.critical_ratio(w)), duty.p2 / p0)
            flux = float(omega.flux(w, ratio, p1=pascal, density=density))
            return _Jet(ratio * p0 + flux**2 * (w * (1 / ratio - 1) + 1) / density / PA_PER_PSI, flux)
    flux = math.sqrt(2 * density * (p0 - duty.p2) * PA_PER_PSI)
    return _Jet(2 * p0 - duty.p2, flux, "2 * (P_0 - P_2) + P_2")
