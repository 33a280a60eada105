"""The steady reaction force of a gas that discharges to atmosphere."""

from sizing.engine import sources
from sizing.engine.duty.pressures import is_above_atmosphere
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import gas
from sizing.engine.text import _
from sizing.engine.units import ABSOLUTE, AREA, FORCE, MASS_FLOW
from sizing.engine.worksheet import Worksheet


def write_reaction(work: Worksheet, relief: Relief, flow: float, exit_area: float | None) -> None:
    """`flow` is what the open device passes, whatever the load."""
    case, fluid = work.case, relief.gas
    if fluid is None or case.discharge != "atmosphere" or is_above_atmosphere(case, relief.p2):
        return
    if exit_area is None:
        work.note("reaction_unknown", _("Give the valve's outlet size to have the reaction force worked out."))
        return
    work.step(_("Flow through the open device"), "W_o", flow, MASS_FLOW)
    work.step(_("Exit area"), "A_x", exit_area, AREA)
    static = max(float(gas.exit_pressure(flow, exit_area, t=fluid.t, m=fluid.m, k=fluid.k)), case.atmospheric_pressure)
    work.step(
        _("Exit pressure"), "P_x = max(W_o / (520 * A_x) * sqrt(2 * T / (M * k * (k + 1))), P_atm)", static, ABSOLUTE
    )
    force = gas.reaction_momentum(flow, t=fluid.t, m=fluid.m, k=fluid.k) + exit_area * (
        static - case.atmospheric_pressure
    )
    equation = "F_R = W_o / 366 * sqrt(k * T / ((k + 1) * M)) + A_x * (P_x - P_atm)"
    work.step(_("Reaction force"), equation, force, FORCE, sources.REACTION)
    work.report("reaction_force", force, FORCE)
    work.assumptions.append(
        _(
            "The reaction force is steady and at the flow shown. The burst adds a shock, and a real device may pass "
            "more."
        )
    )
