"""The steady reaction force of a discharge to atmosphere."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA, FORCE, MASS_FLOW
from sizing.engine.duty.pressures import is_above_atmosphere
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import gas
from sizing.engine.fluid.properties import GasProperties
from sizing.engine.rating.line import march
from sizing.engine.rating.line.fluid import own_medium, truest_medium
from sizing.engine.rating.line.trace import KGS_PER_LBH, Trace
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.worksheet import Worksheet


def write_reaction(work: Worksheet, relief: Relief, flow: float, exit_area: float | None) -> None:
    """`flow` is what the open device passes, whatever the load."""
    if not _is_open_to_the_air(work, relief):
        return
    if exit_area is None:
        work.note("reaction_unknown", _("Give the valve's outlet size to have the reaction force worked out."))
    elif relief.gas:
        _write_for_gas(work, relief.gas, flow, exit_area)
    else:
        flashes = work.case.service == "two_phase" or relief.vapour_pressure > relief.p2
        medium = (truest_medium if flashes else own_medium)(work, relief)
        outlet = [march.Segment(exit_area * march.M2_PER_IN2)]
        write_reaction_at(work, relief, Trace(medium, outlet, flow * KGS_PER_LBH, relief.p2 * PA_PER_PSI))


def write_reaction_at(work: Worksheet, relief: Relief, trace: Trace) -> None:
    """From the state at the end of a march."""
    if not _is_open_to_the_air(work, relief):
        return
    if trace.leaves_its_data or relief.p2 * PA_PER_PSI < trace.medium.floor:
        work.note(
            "reaction_unknown", _("The fluid's state at the outlet is not known, so neither is its reaction force.")
        )
        return
    flow, area = _write_flow(work, trace.flow / KGS_PER_LBH, trace.segments[-1].area / march.M2_PER_IN2)
    static = work.step(_("Exit pressure"), "P_x", trace.outlet.pressure / PA_PER_PSI, ABSOLUTE, march.SOURCE)
    speed = work.step(_("Exit velocity"), "u_x", trace.outlet.speed / 0.3048, "ft/s", march.SOURCE)
    force = flow * speed / (3600 * 32.174) + area * max(static - work.case.atmospheric_pressure, 0)
    _write_force(work, "W_o * u_x / (3600 * 32.174) + A_x * max(P_x - P_atm, 0)", force)
    if not relief.gas:
        message = _(
            "The reaction force is no upper bound. A low flow is safe for the capacity but not for the force, and "
            "a short line, slugs of liquid or a liquid that flashes late can give far more."
        )
        work.note("reaction_caution", message)


def _is_open_to_the_air(work: Worksheet, relief: Relief) -> bool:
    return work.case.discharge == "atmosphere" and not is_above_atmosphere(work.case, relief.p2)


def _write_for_gas(work: Worksheet, fluid: GasProperties, flow: float, area: float) -> None:
    atmosphere = work.case.atmospheric_pressure
    _write_flow(work, flow, area)
    static = max(float(gas.exit_pressure(flow, area, t=fluid.t, m=fluid.m, k=fluid.k)), atmosphere)
    equation = "P_x = max(W_o / (520 * A_x) * sqrt(2 * T / (M * k * (k + 1))), P_atm)"
    work.step(_("Exit pressure"), equation, static, ABSOLUTE)
    force = gas.reaction_momentum(flow, t=fluid.t, m=fluid.m, k=fluid.k) + area * (static - atmosphere)
    _write_force(work, "W_o / 366 * sqrt(k * T / ((k + 1) * M)) + A_x * (P_x - P_atm)", force)


def _write_flow(work: Worksheet, flow: float, area: float) -> tuple[float, float]:
    return work.step(_("Flow through the open device"), "W_o", flow, MASS_FLOW), work.step(
        _("Exit area"), "A_x", area, AREA
    )


def _write_force(work: Worksheet, formula: str, force: float) -> None:
    work.step(_("Reaction force"), f"F_R = {formula}", force, FORCE, sources.REACTION)
    work.report("reaction_force", force, FORCE)
    work.assumptions.append(
        _(
            "The reaction force is steady and at the flow shown. The burst adds a shock, and a real device may pass "
            "more."
        )
    )
