"""The calculation steps of a line that is rated by HEM pipe flow."""

from sizing.engine.common import sources
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, LENGTH, MASS_FLOW
from sizing.engine.pipe_flow import hem
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.hand_check import hand_check_steps
from sizing.engine.rating.line.steps import line_steps
from sizing.engine.rating.line.trace import Trace
from sizing.engine.record.statements import Assumption, Calculation, step


def hem_steps(hem_line: EquilibriumLine, shown: Trace | None) -> Calculation[float | None]:
    """Returns the calculated flow, if there is one."""
    line, duty, trace = hem_line.line, hem_line.duty, hem_line.trace
    yield from line_steps(line, hem_line.flow, duty.viscosity if trace else None, shown)
    if trace is None:
        return None
    yield from step(_("Rise from vessel to outlet"), "z", line.heights[-1], LENGTH, source=sources.LINE)
    detail = _(
        "By homogeneous equilibrium (HEM) pipe flow. The pressure is integrated from the outlet to the inlet, and the "
        "flow is adjusted until the inlet has the vessel's pressure."
    )
    flow = hem_line.free_flow
    yield from step(_("Calculated flow"), "W_c", flow, "lb/h", hem.SOURCE, also=duty.unit.also(flow), detail=detail)
    if hem_line.flow < flow:
        yield from step(_("Minimum net flow area"), "A", line.disc.mnfa, AREA, given="mnfa")
        yield from step(_("Flow of an ideal nozzle of that area"), "W_s", hem_line.flow, MASS_FLOW, hem.SOURCE)
        yield from step(_("Calculated flow"), "W_c = W_s", hem_line.flow, "lb/h", also=duty.unit.also(hem_line.flow))
    yield from hand_check_steps(duty, trace, hem_line.flow)
    yield Assumption(_("The flow is adiabatic. Any vapour and liquid move together and stay in equilibrium."))
    return hem_line.flow


def freezes() -> str:
    return _(
        "In the line, the fluid freezes or the blend condenses, and there are no property data for that state. Solids "
        "can block the line. Check the temperature and the back pressure."
    )
