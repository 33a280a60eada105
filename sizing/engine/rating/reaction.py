"""The steady reaction force of a discharge to atmosphere, in lbf. None where it is not known, or there is none."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA, FORCE, MASS_FLOW
from sizing.engine.equations import gas
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.pipe_flow import hem
from sizing.engine.rating.line.fluid import own_medium, truest_medium
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.checks import note
from sizing.engine.record.statements import Assumption, Calculation, Citation, step


def reaction_force(device: Device, duty: Duty, flow: float, exit_area: float | None) -> Calculation[float | None]:
    """`flow` is what the open device passes, whatever the load."""
    if not is_open_to_the_air(device, duty):
        return None
    if exit_area is None:
        yield note(
            "reaction_unknown", _("Enter the valve's outlet size, so that the reaction force can be calculated.")
        )
        return None
    if duty.gas:
        return (yield from _of_a_gas(duty.gas, flow, exit_area, duty.equipment.atmospheric_pressure))
    flashes = duty.scenario.service == "two_phase" or duty.vapour_pressure > duty.p2
    medium = truest_medium(duty) if flashes else own_medium(duty)
    yield Citation(medium.source)
    trace = Trace(medium, [hem.Segment(exit_area * hem.M2_PER_IN2)], flow * KGS_PER_LBH, duty.p2 * PA_PER_PSI)
    return (yield from reaction_force_at(device, duty, trace))


def reaction_force_at(device: Device, duty: Duty, trace: Trace) -> Calculation[float | None]:
    """From the state at the end of a line."""
    if not is_open_to_the_air(device, duty):
        return None
    if trace.leaves_its_data or duty.p2 * PA_PER_PSI < trace.medium.floor:
        yield note(
            "reaction_unknown",
            _("The reaction force is not calculated, because the fluid's state at the outlet is not known."),
        )
        return None
    flow, area = trace.flow / KGS_PER_LBH, trace.segments[-1].area / hem.M2_PER_IN2
    yield from _flow_steps(flow, area)
    static = yield from step(_("Exit pressure"), "P_x", trace.outlet.pressure / PA_PER_PSI, ABSOLUTE, hem.SOURCE)
    speed = yield from step(_("Exit velocity"), "u_x", trace.outlet.speed / 0.3048, "ft/s", hem.SOURCE)
    if not duty.gas:
        message = _("The forces do not include slugs of liquid, which can give a much higher force at a bend.")
        yield note("reaction_caution", message)
    force = flow * speed / (3600 * 32.174) + area * max(static - duty.equipment.atmospheric_pressure, 0)
    return (yield from _force_step("W_o * u_x / (3600 * 32.174) + A_x * max(P_x - P_atm, 0)", force))


def is_open_to_the_air(device: Device, duty: Duty) -> bool:
    return device.lines.discharge == "atmosphere" and not duty.equipment.is_above_atmosphere(duty.p2)


def _of_a_gas(fluid: GasProperties, flow: float, area: float, atmosphere: float) -> Calculation[float]:
    yield from _flow_steps(flow, area)
    static = max(float(gas.exit_pressure(flow, area, t=fluid.t, m=fluid.m, k=fluid.k)), atmosphere)
    equation = "P_x = max(W_o / (520 * A_x) * sqrt(2 * T / (M * k * (k + 1))), P_atm)"
    detail = _("This ideal-gas estimate belongs to the reaction force's equation, and is used for nothing else.")
    yield from step(_("Pressure term of the reaction force"), equation, static, ABSOLUTE, detail=detail)
    force = gas.reaction_momentum(flow, t=fluid.t, m=fluid.m, k=fluid.k) + area * (static - atmosphere)
    return (yield from _force_step("W_o / 366 * sqrt(k * T / ((k + 1) * M)) + A_x * (P_x - P_atm)", force))


def open_flow_step(flow: float) -> Calculation[float]:
    detail = _("The flow that the fully open device passes, whatever the required flow is.")
    return step(_("Flow through the open device"), "W_o", flow, MASS_FLOW, detail=detail)


def _flow_steps(flow: float, area: float) -> Calculation[None]:
    yield from open_flow_step(flow)
    yield from step(_("Exit area"), "A_x", area, AREA, detail=_("The inside area of the outlet, at its open end."))


def _force_step(formula: str, force: float) -> Calculation[float]:
    yield Assumption(_("Pipe supports must hold the highest forces, and not the reaction force at the rated flow."))
    return (yield from step(_("Reaction force at the rated flow"), f"F_R = {formula}", force, FORCE, sources.REACTION))
