"""The coefficient-of-discharge method: a disc alone, close to the vessel and to the atmosphere."""

from dataclasses import replace
from itertools import tee

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA
from sizing.engine.disc import discs
from sizing.engine.duty.relief import relief_of
from sizing.engine.fields.disc import DiscSize
from sizing.engine.rating import rating
from sizing.engine.rating.bases import compare_bases
from sizing.engine.rating.rating import Nozzle, Opening
from sizing.engine.rating.reaction import write_reaction
from sizing.engine.rating.short_line import (
    CODE_KD,
    check_short_line,
    flow_area_in_its_pipe,
    keeps_the_rule,
    narrowest_area,
)
from sizing.engine.worksheet import Worksheet


def solve(work: Worksheet) -> None:
    case = work.case
    if case.load == "given" and case.size is None and case.mnfa is None:
        work.need("flow", _("Type the flow to size for, or choose a size to rate."))
    nozzle = _nozzle(work)
    catalogue, allowed = _buildable(work, *_catalogue(work))
    openings = [Opening(_label(work, disc), flow_area_in_its_pipe(work, disc)) for disc in catalogue]
    passing, too = tee(index for index in allowed if nozzle.passes(openings[index].area))
    within_the_rule = (index for index in passing if keeps_the_rule(work, catalogue[index]))
    chosen = next(within_the_rule, next(too, allowed[-1]))
    disc, opening = catalogue[chosen], openings[chosen]
    discs.adopt(work, disc)
    what = _("Minimum net flow area") if disc.mnfa == opening.area else _("Flow area, taken as the STD pipe bore")
    if opening.area < discs.flow_area(disc):
        what = _("Flow area of the narrowest pipe")
    capacity = rating.rate(work, nozzle, opening, what)
    if disc.mnfa is None:
        _ask_for_the_mnfa(work, nozzle, opening)
    check_short_line(work, nozzle.relief.p2, disc)
    rating.draw_capacity(work, nozzle, openings, chosen)
    compare_bases(work, nozzle, opening.area)
    if capacity is not None:
        write_reaction(work, nozzle.relief, capacity, pipes.standard_area(disc.size))


def _nozzle(work: Worksheet) -> Nozzle:
    case, relief = work.case, relief_of(work)
    work.step(_("Discharge coefficient"), "K_d", case.kd, "", sources.TB8102 if case.kd == CODE_KD else sources.NONE)
    if case.kd > CODE_KD and work.basis != "iso4126":
        work.warn("kd_high", _("ASME and API allow a disc a Kd of 0.62. A higher one overstates its capacity."), "kd")
    elif case.kd > CODE_KD:
        work.note("alpha_typed", _("A coefficient above 0.62 needs a documented value for this nozzle."))
    return Nozzle.with_its_opinion(work, relief, {"K_d": case.kd})


def _catalogue(work: Worksheet) -> tuple[list[DiscSize], list[int]]:
    case, catalogue = work.case, discs.catalogue(work)
    if case.mnfa is None:
        return catalogue, discs.candidates(work, catalogue)
    size = case.size or discs.size_for_area(work, case.mnfa)
    # A typed MNFA is this disc's alone; the neighbours on the chart keep their own areas.
    listed = {disc.size: disc.mnfa for disc in case.disc_sizes or ()}
    catalogue = [disc if disc.size == size else replace(disc, mnfa=listed.get(disc.size)) for disc in catalogue]
    return catalogue, [next(index for index, disc in enumerate(catalogue) if disc.size == size)]


def _buildable(work: Worksheet, catalogue: list[DiscSize], allowed: list[int]) -> tuple[list[DiscSize], list[int]]:
    """Without the sizes that a stated line cannot be built in, as a schedule that is not made so large."""
    kept, refusals = [], {}
    for index, disc in enumerate(catalogue):
        try:
            narrowest_area(work, disc)
            kept.append(index)
        except CaseError as refusal:
            refusals[index] = refusal
    if refusals.keys() >= set(allowed):
        raise refusals[allowed[0]]
    return [catalogue[index] for index in kept], [kept.index(index) for index in allowed if index in kept]


def _label(work: Worksheet, disc: DiscSize) -> str:
    return _("{size} disc").format(size=work.show_size(disc.size))


def _ask_for_the_mnfa(work: Worksheet, nozzle: Nozzle, opening: Opening) -> None:
    message = _("The pipe bore stands in for the disc's flow area. The nameplate MNFA is often smaller.")
    if (flow := nozzle.relief.required) is not None:
        needed = work.show(nozzle.area_needed(flow, opening.area), AREA, lean=1)
        message += " " + _("It must be at least {needed}.").format(needed=needed)
    work.confirm("mnfa_assumed", message, "mnfa")
