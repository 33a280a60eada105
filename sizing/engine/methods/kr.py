"""The resistance-to-flow method: the disc is one loss among those of the whole line."""

from collections.abc import Sequence

from fluids.numerics import UnconvergedError

from sizing.engine import pipes, sources
from sizing.engine.disc import discs
from sizing.engine.duty.relief import Relief, relief_of
from sizing.engine.errors import CaseError
from sizing.engine.fields.disc import Rating
from sizing.engine.fields.line import Part
from sizing.engine.figures import Chart
from sizing.engine.flow.line.gas import GasLine
from sizing.engine.flow.line.liquid import LiquidLine
from sizing.engine.flow.line.report import typed_parts
from sizing.engine.flow.line.resistance import line_in
from sizing.engine.flow.margin import capacity_chart, neighbours, write_margin
from sizing.engine.flow.rating import fits
from sizing.engine.flow.reaction import write_reaction
from sizing.engine.flow.second_opinion import examine_fluid
from sizing.engine.text import _
from sizing.engine.units import DIAMETER, GAUGE
from sizing.engine.worksheet import Worksheet

RATED_SHARE = 0.90
Flowing = GasLine | LiquidLine


def solve(work: Worksheet) -> None:
    case = work.case
    if case.service == "two_phase":
        raise CaseError(
            "service", _("The KR method does not cover two-phase flow. It needs a two-phase pipe flow program.")
        )
    parts = typed_parts(work)
    if not parts and case.total_k is None:
        raise CaseError("piping", _("The line is empty. Add its parts, or type its total K."), missing=True)
    if case.load == "given" and case.size is None and case.bore is None:
        work.need("flow", _("Type the flow to size for, or choose a size to rate."))
    relief = relief_of(work)
    try:
        _rate(work, relief, parts)
    except UnconvergedError as failure:
        message = _("The flow through this line does not converge. Check its lengths, bores and the viscosity.")
        raise CaseError("piping" if parts else "total_k", message) from failure
    if case.properties == "real":
        work.warn(
            "kr_not_real", _("A line has no real-fluid flux: the computed properties go into the pipe equations.")
        )
    if case.discharge == "header" and case.back_pressure is None:
        work.warn("header_pressure", _("Enter the header's pressure while relieving as the back pressure."))
    examine_fluid(work, relief)


def _rate(work: Worksheet, relief: Relief, parts: Sequence[Part]) -> None:
    catalogue = discs.catalogue(work)
    chosen, flowing = _pick(work, relief, parts, catalogue)
    discs.adopt(work, catalogue[chosen])
    if work.case.size is None and not work.case.disc_sizes and (work.case.kr or work.case.total_k):
        work.note("k_at_any_size", _("The typed resistance is taken to hold in the size picked. Confirm that it does."))
    label = _("{size} line").format(size=work.show_size(catalogue[chosen].size))
    calculated = flowing.write(work)
    if calculated is None:
        work.verdict = _("{device}: the pressure cannot lift the liquid to the outlet").format(device=label)
        return
    rated = RATED_SHARE * calculated
    source = sources.asme("UG-127(a)(2)")
    work.step(_("Rated capacity"), "W_r = 0.90 * W_c", rated, "lb/h", source, also=relief.unit.also(rated))
    write_margin(work, label, rated, relief.required, relief.unit)
    if relief.required is not None:
        gauge = flowing.pressure_for(relief.required / RATED_SHARE) - work.case.atmospheric_pressure
        detail = _("Where the rated capacity equals the required flow. The vessel first reaches the burst pressure.")
        work.step(_("Vessel pressure at the required flow"), "P_v", gauge, GAUGE, detail=detail)
        work.report("pressure_at_required_flow", gauge, GAUGE)
    if isinstance(flowing, GasLine):
        flowing.compare_with_fanno(work, rated, RATED_SHARE)
    write_reaction(work, relief, calculated, pipes.circle_area(flowing.line.exit_bore))
    _draw(work, relief, parts, neighbours(catalogue, chosen), catalogue[chosen])


def _flowing(work: Worksheet, relief: Relief, parts: Sequence[Part], disc: Rating) -> Flowing:
    line = line_in(work.case, disc, parts)
    return GasLine(line, relief, relief.gas) if relief.gas else LiquidLine(line, relief)


def _pick(work: Worksheet, relief: Relief, parts: Sequence[Part], catalogue: list[Rating]) -> tuple[int, Flowing]:
    """The smallest line that passes, else the largest that can be built."""
    case, allowed = work.case, discs.candidates(work, catalogue)
    on_disc_row = [part.size for part in parts if part.type == "disc" and part.size]
    if case.size is None and on_disc_row:
        allowed = [min(range(len(catalogue)), key=lambda index: abs(catalogue[index].size - on_disc_row[0]))]
    elif (bore := case.bore) and case.size is None:
        allowed = [min(allowed, key=lambda index: abs(pipes.bores()[catalogue[index].size] - bore))]
    if case.bore and case.size and case.bore > pipes.outside_diameter(case.size):
        message = _("A {size} pipe is only {outside} across. Check the bore and the size.")
        outside = work.show(pipes.outside_diameter(case.size), DIAMETER)
        raise CaseError("bore", message.format(size=work.show_size(case.size), outside=outside))
    built, refusals = None, []
    for index in allowed:
        try:
            flowing = _flowing(work, relief, parts, catalogue[index])
            capacity = RATED_SHARE * flowing.flow(relief.p1)
        except CaseError as refusal:
            refusals.append(refusal)
            if refusal.field != "schedule" and refusal.row is None:
                raise  # this size may well pass; a larger one must not be offered in its place
            continue
        built = (index, flowing)
        if relief.required is None or fits(relief.required, capacity):
            break
    if built is None:
        raise refusals[0]
    return built


def _draw(work: Worksheet, relief: Relief, parts: Sequence[Part], shown: list[Rating], chosen: Rating) -> None:
    def chart() -> Chart:
        lines = {}
        for disc in [chosen] if work.case.bore else shown:
            try:
                flowing = _flowing(work, relief, parts, disc)
                flowing.flow(relief.p1)
            except (CaseError, UnconvergedError):
                continue  # a neighbour that cannot be built is left out
            lines[disc.size] = flowing
        return capacity_chart(
            work,
            relief,
            [_("{size} line").format(size=work.show_size(size)) for size in lines],
            list(lines).index(chosen.size),
            lambda pressures: [[RATED_SHARE * each.flow(p1) for p1 in pressures] for each in lines.values()],
        )

    work.drawings.append(chart)
