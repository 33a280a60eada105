"""What may be wrong with a line, whichever model rates it."""

from itertools import pairwise

from sizing.engine.common import pipes
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import TOLERATED_RATIO, exceeds
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import DENSITY, GAUGE, LENGTH, PRESSURE_DIFFERENCE
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import piping
from sizing.engine.fields.disc import UNCERTIFIED_KR
from sizing.engine.rating.line.resistance import CONES, Line
from sizing.engine.worksheet import Worksheet

_SAME_SIZE = 1.15  # bores nearer than this ratio differ by schedule, not by size
_WELL_BELOW = 0.8
_SMOOTHEST = 0.006  # under any pipe's friction factor
_AMPLE, _CREEPING = 4, 500  # the real losses may be many times the turbulent ones, but not 16 times above this Re
GAS_VISCOSITY = 0.02  # cP; about that of air, and above that of most vapours


def check_parts(work: Worksheet, line: Line) -> None:
    """Of a line that starts at the vessel."""
    _check_kr_is_counted(work, line)
    if not line.elements:
        return
    if not line.has("entrance"):
        message = _("The line has no entrance, so its loss is not counted. Add one as the first part.")
        work.warn("entrance_missing", message, "piping")
    if not line.has("disc") and (work.case.method == "kr" or work.case.under_a_valve):
        message = _("The line has no disc, so its loss is not counted. Add the disc where it sits.")
        work.warn("disc_missing", message, "piping")
    if len(line.rows_of("disc")) > 1 and work.case.method == "kr":
        _check_space_between_discs(work)


def check_layout(work: Worksheet, line: Line) -> None:
    if line.disc.kr is None and any(line.elements[row].part.k is None for row in line.rows_of("disc")):
        message = _("No certified KR is given, so 2.4 is assumed. Enter the one on the disc's nameplate.")
        work.confirm("kr_assumed", message, "kr")
    for number, element in enumerate(line.elements, 1):
        part = element.part
        if part.k is not None and part.length and part.k < _SMOOTHEST * 12 * part.length / element.bore:
            message = _("The K of row {number} is far too low for that much pipe. Is it a friction factor? Clear it.")
            work.warn("pipe_k_low", message.format(number=number), line.field)
    for number, (before, after) in enumerate(pairwise(line.elements), 2):
        if after.part.type not in CONES and not 1 / _SAME_SIZE < after.bore / before.bore < _SAME_SIZE:
            message = _(
                "The bore changes at row {number} with no reducer or expander. Add one, or give this part its size."
            )
            work.warn("bore_changes", message.format(number=number), line.field)
        if before.part.type == "exit" or after.part.type.startswith("entrance"):
            message = _("Row {number} is out of order: a line runs from its entrance to its exit.")
            work.warn("line_order", message.format(number=number), line.field)


def check_friction(
    work: Worksheet, line: Line, flow: float, viscosity: float | None, load: float | None = None
) -> None:
    """`flow` is the line's own, in lb/h."""
    case = line.case
    re = piping.reynolds(flow, line.bore, viscosity) if viscosity and flow else None
    if re and re < piping.LAMINAR_BELOW and not line.elements:
        message = _(
            "At Re {re} the flow is laminar, and a total K holds only for the flow that it was worked out for. "
            "List the line's parts instead."
        )
        raise CaseError("total_k", message.format(re=figure(re, 2)))
    if re and re < piping.TURBULENT_ABOVE and case.method == "kr":
        message = _(
            "At Re {re} the flow is not turbulent. A certified KR and any typed K are for turbulent flow, and "
            "the real losses are higher."
        )
        if load and flow > _AMPLE * load and re > _CREEPING:
            work.note("not_turbulent", f"{message.format(re=figure(re, 3))} {_('It still covers the required flow.')}")
        else:
            work.warn("not_turbulent", message.format(re=figure(re, 3)), "viscosity")
    bores = line.bores_with_friction
    if not bores or not (typed := case.friction_factor):
        return
    if re and line.has("pipe"):
        if (computed := piping.friction(re, case.roughness / line.bore)) > 1.1 * typed:
            message = _(
                "At this flow the friction factor is {computed}, above the typed one. Clear it to have it computed."
            )
            if re < piping.TURBULENT_ABOVE:
                message = _("At this flow the friction factor is {computed}. The pipes take that, not the typed one.")
            work.warn("friction_factor_low", message.format(computed=figure(computed, 3)), "friction_factor")
    elif typed < _WELL_BELOW * (rough := float(piping.turbulent_friction(min(bores), case.roughness))):
        message = _(
            "The friction factor is well below this pipe's {rough} in fully rough flow. Fanning's is a quarter of "
            "Darcy's: type Darcy's, or clear it."
        )
        work.warn("friction_factor_low", message.format(rough=figure(rough, 3)), "friction_factor")


def check_gas_turbulence(work: Worksheet, line: Line, flow: float, spare: float) -> None:
    """A gas's friction is taken as fully rough; at low pressure or in smooth pipe it is higher.

    `spare` is the rated capacity over the load, or 1 without one.
    """
    assumed, actual = line.total_k(), line.total_k(flow, GAS_VISCOSITY)
    if actual <= assumed * TOLERATED_RATIO**2:
        return
    message = _(
        "The flow is not fully turbulent: at a typical gas viscosity the total K is about {k}, which lowers "
        "the capacity."
    ).format(k=figure(actual, 3))
    if actual * TOLERATED_RATIO**2 <= assumed * spare**2:
        work.note("not_fully_turbulent", message + " " + _("It still covers the required flow."))
    else:
        advice = _("Type a friction factor for a Reynolds number of about {re}.")
        re = piping.reynolds(flow, line.bore, GAS_VISCOSITY)
        work.warn("not_fully_turbulent", message + " " + advice.format(re=figure(re, 2)), "friction_factor")


def check_head(work: Worksheet, relief: Relief, line: Line, opens_at: float) -> None:
    """A column below the device bears on the vessel, not on the device. `opens_at` is the device's highest psig."""
    case = work.case
    if relief.gas or case.at_disc == "vapour" or max(line.heights) <= 0:
        return
    rows = line.rows_of("disc") if case.method == "kr" else [len(line.heights) - 1]
    height = max(line.heights[: rows[-1] + 1] if rows else line.heights)  # a falling pipe may hold gas
    head = relief.density * height / 144
    allowed = relief.allowed - case.atmospheric_pressure
    if rows and head > 0:
        work.step(_("Height of the device above the vessel"), "z_d", height, LENGTH)
        work.let("rho_d", relief.density, DENSITY)
        work.let("P_d", opens_at, GAUGE)
        what = _("Vessel pressure at opening, with the liquid's head")
        work.step(what, "P_open = P_d + rho_d * z_d / 144", opens_at + head, GAUGE)
    if head <= 0 or not exceeds(opens_at + head, allowed):
        return
    shown = {
        "head": work.show(head, PRESSURE_DIFFERENCE),
        "opens": work.show(opens_at + head, GAUGE),
        "allowed": work.show(allowed, GAUGE),
    }
    if rows and case.at_disc is None and case.service == "two_phase" and not relief.is_subcooled:
        message = _(
            "If the pipe below the device is full, the vessel may reach {opens} before it opens, above the "
            "{allowed} allowed. State what lies against the disc."
        )
        work.confirm("liquid_head", message.format(**shown), "at_disc")
    elif rows:
        message = _(
            "The liquid below the device adds {head}, so the vessel may reach {opens} before it opens, above the "
            "{allowed} allowed. Lower the device, or the pressure at which it opens."
        )
        work.fail("liquid_head", message.format(**shown), line.field)
    else:
        message = _(
            "If the line rises before the disc, the vessel may reach {opens} before it bursts, above the {allowed} "
            "allowed. List the parts to show where the disc sits."
        )
        work.confirm("disc_height_unstated", message.format(**shown), "piping")


def _check_space_between_discs(work: Worksheet) -> None:
    if not (monitored := work.case.telltale):
        message = _(
            "The space between two discs needs a gauge, try cock, free vent or telltale: pressure trapped there "
            "keeps the first from bursting on time."
        )
        (work.confirm if monitored is None else work.fail)("telltale", message, "telltale")


def _check_kr_is_counted(work: Worksheet, line: Line) -> None:
    """A total K, or a K on the disc's row, takes the certified KR's place. It may not undercut it."""
    kr, total = line.disc.kr, work.case.total_k
    on_rows = [each.part.k for each in line.elements if each.part.type == "disc"]
    if kr is None and total and total < UNCERTIFIED_KR:
        message = _("A disc without a certified KR counts 2.4 by itself, more than this total K. Enter its KR.")
        work.confirm("kr_assumed", message, "kr")
    if kr is None or None in on_rows:
        return
    if total and exceeds(kr * (line.bore / pipes.bores()[line.disc.size]) ** 4, total):
        message = _("The total K of {k} cannot include a disc whose certified KR is {kr}. Correct one of them.")
        work.fail("kr_undercut", message.format(k=figure(total), kr=figure(kr)))
    elif on_rows and exceeds(kr, highest := max(k or 0 for k in on_rows)):
        message = _("The disc's row has a K of {k}, below its certified KR of {kr}. Clear the one that is wrong.")
        work.fail("kr_undercut", message.format(k=figure(highest), kr=figure(kr)))
    if on_rows and kr not in on_rows:
        work.unused("kr")
        work.settle("kr")
