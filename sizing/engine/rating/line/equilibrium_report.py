"""The working of a line that the march rates, and what the march says of any line."""

from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA, LENGTH, MASS_FLOW
from sizing.engine.rating.line import march
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.hand_check import write_hand_check
from sizing.engine.rating.line.report import part_label, write_line
from sizing.engine.rating.line.trace import Trace
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.worksheet import Worksheet


def write_march(work: Worksheet, marched: EquilibriumLine, shown: Trace | None) -> float | None:
    """Returns the calculated flow, if there is one."""
    line, relief, trace = marched.line, marched.relief, marched.trace
    write_line(work, line, marched.flow, relief.viscosity if trace else None, shown)
    if trace is None:
        message = _("The relieving pressure cannot lift this fluid by the {rise} that the line rises. Lower the line.")
        if marched.medium.floor > marched.back:
            message = _("This liquid boils before it reaches the outlet. Size it as two-phase.")
        work.fail("cannot_lift", message.format(rise=work.show(max(line.heights), LENGTH)), line.field)
        return None
    work.step(_("Rise from vessel to outlet"), "z", line.heights[-1], LENGTH)
    detail = _("Marched upstream from the outlet, until the inlet has the vessel's pressure.")
    flow = marched.free_flow
    work.step(_("Calculated flow"), "W_c", flow, "lb/h", march.SOURCE, also=relief.unit.also(flow), detail=detail)
    if marched.flow < flow:
        work.step(_("Minimum net flow area"), "A", line.disc.mnfa, AREA)
        work.step(_("Flow of an ideal nozzle of that area"), "W_s", marched.flow, MASS_FLOW, march.SOURCE)
        work.step(_("Calculated flow"), "W_c = W_s", marched.flow, "lb/h", also=relief.unit.also(marched.flow))
    write_hand_check(work, relief, trace)
    work.assumptions.append(_("The flow is adiabatic. Any vapour and liquid move together and stay in equilibrium."))
    return marched.flow


def does_not_converge() -> str:
    return _("The flow through this line does not converge. Check its lengths, bores and the viscosity.")


def freezes() -> str:
    return _(
        "The fluid leaves its property data in the line: it freezes, or a blend condenses. Solids can block the line."
    )


def write_findings(work: Worksheet, marched: EquilibriumLine, trace: Trace) -> None:
    """Call it once the capacity has been judged."""
    line, relief = marched.line, marched.relief
    work.report("exit_pressure", trace.outlet.pressure / PA_PER_PSI, ABSOLUTE)
    if work.failed & {"capacity_short", "second_opinion_short"}:
        _name_the_limit(work, marched, trace)
    at_discs = [trace.passage.ends[row] for row in line.rows_of("disc")]
    if work.case.service == "two_phase" or (not relief.gas and any(map(trace.has_two_phases, at_discs))):
        message = _(
            "No KR is certified for two-phase flow. Use the larger of the disc's KRG and KRL, and ask its maker."
        )
        work.confirm("kr_two_phase", message, "kr" if line.elements else "total_k")


def _name_the_limit(work: Worksheet, marched: EquilibriumLine, trace: Trace) -> None:
    elements = marched.line.elements
    if marched.flow < marched.free_flow:
        work.note(
            "line_limit", _("The disc's MNFA limits the flow: no line passes more than an ideal nozzle of that area.")
        )
    elif elements:
        row = trace.tightest()
        message = _("Row {number} ({part}) takes most from the flow.")
        message = message.format(number=row + 1, part=part_label(work, elements[row]))
        if (
            trace.chokes
            and (choke := trace.chokes[0]) < len(elements) - 1
            and elements[choke].bore < marched.line.exit_bore
        ):
            message += " " + _(
                "The flow chokes after row {number}, so widening the line behind it gains nothing."
            ).format(number=choke + 1)
        work.note("line_limit", message)
