"""What is said about a line: its table of losses, its sketch, and the checks on how it is put together."""

from itertools import pairwise

from sizing.engine import pipes, sources
from sizing.engine.duty.relief import Relief
from sizing.engine.errors import CaseError
from sizing.engine.fields.disc import KR_KINDS
from sizing.engine.fields.line import PART_TYPES, Part
from sizing.engine.figures import LinePart, LineSketch
from sizing.engine.flow.line.resistance import CONES, Element, Line
from sizing.engine.result import Table
from sizing.engine.text import _, figure, listed
from sizing.engine.units import DIAMETER, LENGTH, MASS_FLOW
from sizing.engine.worksheet import Worksheet, exceeds

_SAME_SIZE = 1.15  # bores nearer than this ratio differ by schedule, not by size


def typed_parts(work: Worksheet) -> tuple[Part, ...]:
    case = work.case
    if case.piping and case.total_k:
        raise CaseError("total_k", _("Give either the parts of the line or its total K, not both."))
    if case.bore:
        work.unused("schedule")
    if case.total_k:
        work.unused("friction_factor", "roughness", "kr")
    else:
        work.unused("total_rise")
    return case.piping or ()


def write_line(work: Worksheet, line: Line, flow: float = 0, viscosity: float | None = None) -> float:
    """Returns the total K."""
    work.step(_("Bore of the line"), "d", line.bore, DIAMETER)
    total = line.total_k(flow, viscosity)
    work.report("total_k", total)
    _check_kr_kind(work, line)
    _check_kr_is_counted(work, line)
    if not line.elements:
        work.assumptions.append(
            _("The total K refers to the line's bore, and includes the entrance, the disc and any exit.")
        )
        return work.step(_("Total resistance, as typed"), "K_T", total)
    rows, parts = [], []
    for number, (element, loss) in enumerate(zip(line.elements, line.losses(flow, viscosity), strict=True), 1):
        share, label, part = loss.referred / (total or 1), _label(work, element), element.part
        bore, origin = work.show(element.k_bore, DIAMETER), _(loss.origin).format(**loss.numbers)
        rows.append((str(number), label, bore, origin, figure(loss.k), figure(loss.referred), f"{100 * share:.1f} %"))
        parts.append(LinePart(part.type, label, share, element.bore, part.rise / part.length if part.length else 0))
    header = ("#", _("Part"), _("Bore"), _("From"), "K", _("K at line bore"), _("Share"))
    note = _(
        "Each K is referred to the line's bore by the fourth power of the diameters. Lengths in f L/d are in inches."
    )
    work.tables.append(Table("line", _("Resistance of the line"), header, tuple(rows), note))
    work.drawings.append(lambda: LineSketch(parts, ends_at_valve=work.case.under_a_valve))
    _check_parts(work, line)
    return work.step(_("Total resistance"), "K_T", total, "", sources.CRANE, detail=_("The sum of the table of parts."))


def write_narrow_section(work: Worksheet, relief: Relief, row: int, bore: float, limit: float, detail: str) -> None:
    """Lower the calculated flow to `limit`, if that is less."""
    shown = {"number": row + 1, "bore": work.show(bore, DIAMETER)}
    what = _("Flow limit of the {bore} bore at row {number}").format(**shown)
    work.step(what, "W_s", limit, MASS_FLOW, detail=detail)
    if limit < work.symbols["W_c"]:
        work.step(_("Calculated flow"), "W_c = W_s", limit, "lb/h", also=relief.unit.also(limit))
        work.checks[:] = [check for check in work.checks if check.code != "section_chokes"]
        work.note("section_chokes", _("The {bore} bore at row {number} limits the flow.").format(**shown))


def _label(work: Worksheet, element: Element) -> str:
    part, details = element.part, []
    if part.length:
        details.append(work.show(part.length, LENGTH))
    if part.rise:
        details.append(_("rise {rise}").format(rise=work.show(part.rise, LENGTH)))
    if part.radius_ratio is not None:
        details.append(f"r/d {figure(part.radius_ratio)}")
    if part.size:
        details.append(work.show_size(part.size))
    if part.type in CONES and part.k is None:
        details.append(f"{figure(part.angle)}°")
    return listed([_(PART_TYPES.options[part.type]), *details])


def _check_parts(work: Worksheet, line: Line) -> None:
    if not line.has("entrance"):
        work.warn(
            "entrance_missing", _("The line has no entrance, so its loss is not counted. Add one as the first part.")
        )
    if not line.has("disc"):
        work.warn("disc_missing", _("The line has no disc, so its loss is not counted. Add the disc where it sits."))
    if work.case.method == "kr" and not line.has("exit"):
        work.warn("exit_missing", _("The line has no exit, so its loss is not counted. Add one as the last part."))
    if line.disc.kr is None and any(each.part.type == "disc" and each.part.k is None for each in line.elements):
        work.warn(
            "kr_assumed", _("No certified KR is given, so 2.4 is assumed. Enter the one on the disc's nameplate.")
        )
    for number, (before, after) in enumerate(pairwise(line.elements), 2):
        if after.part.type not in CONES and not 1 / _SAME_SIZE < after.bore / before.bore < _SAME_SIZE:
            message = _(
                "The bore changes at row {number} with no reducer or expander. Add one, or give this part its size."
            )
            work.warn("bore_changes", message.format(number=number))
        if before.part.type == "exit" or after.part.type.startswith("entrance"):
            message = _("Row {number} is out of order: a line runs from its entrance to its exit.")
            work.warn("line_order", message.format(number=number))


def _check_kr_is_counted(work: Worksheet, line: Line) -> None:
    """A total K, or a K on the disc's row, takes the certified KR's place. It may not undercut it."""
    kr, total = line.disc.kr, work.case.total_k
    on_rows = [each.part.k for each in line.elements if each.part.type == "disc"]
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


def _check_kr_kind(work: Worksheet, line: Line) -> None:
    case, kind = work.case, line.disc.kr_kind
    contact = case.at_disc or work.supply("at_disc", "vapour" if case.flows("gas", "steam") else "liquid", "default")
    needed = "krg" if contact == "vapour" else "krl"
    shown = {"needed": _(KR_KINDS.options[needed])}
    if kind is None:
        work.assumptions.append(_("The disc's KR is certified as {needed} or KRGL.").format(**shown))
    elif kind not in {needed, "krgl"}:
        message = _("A {kind} does not hold for what lies against this disc at burst. It needs a {needed} or KRGL.")
        work.fail("kr_kind_mismatch", message.format(kind=_(KR_KINDS.options[kind]), **shown))
