"""The coefficient-of-discharge method: a disc alone, close to the vessel and to the atmosphere."""

from dataclasses import replace

from sizing.engine import pipes, sources
from sizing.engine.disc import discs
from sizing.engine.duty.relief import relief_of
from sizing.engine.fields.disc import Rating
from sizing.engine.flow import rating
from sizing.engine.flow.bases import compare_bases
from sizing.engine.flow.rating import Nozzle, Opening
from sizing.engine.flow.reaction import write_reaction
from sizing.engine.flow.second_opinion import compare_with_real_fluid
from sizing.engine.flow.short_line import CODE_KD, check_short_line
from sizing.engine.flow.throats import throat_for
from sizing.engine.text import _
from sizing.engine.units import AREA
from sizing.engine.worksheet import Worksheet


def solve(work: Worksheet) -> None:
    case = work.case
    if case.load == "given" and case.size is None and case.mnfa is None:
        work.need("flow", _("Type the flow to size for, or choose a size to rate."))
    nozzle = _nozzle(work)
    catalogue, allowed = _catalogue(work)
    openings = [Opening(_label(work, disc), discs.flow_area(disc)) for disc in catalogue]
    chosen = allowed[nozzle.smallest_passing([openings[index] for index in allowed])]
    disc, opening = catalogue[chosen], openings[chosen]
    discs.adopt(work, disc)
    what = _("Minimum net flow area") if disc.mnfa == opening.area else _("Flow area, taken as the STD pipe bore")
    capacity = rating.rate(work, nozzle, opening, what)
    if disc.mnfa is None:
        _warn_of_assumed_area(work, nozzle, opening)
    check_short_line(work, nozzle.relief.p2, disc.size)
    rating.draw_capacity(work, nozzle, openings, chosen)
    compare_with_real_fluid(work, nozzle, capacity)
    compare_bases(work, nozzle, opening.area)
    if capacity is not None:
        write_reaction(work, nozzle.relief, capacity, pipes.standard_area(disc.size))


def _nozzle(work: Worksheet) -> Nozzle:
    case, relief = work.case, relief_of(work)
    throat = throat_for(work, relief)
    work.step(_("Discharge coefficient"), "K_d", case.kd, "", sources.TB8102 if case.kd == CODE_KD else sources.NONE)
    if case.kd > CODE_KD and work.basis != "iso4126":
        work.warn("kd_high", _("ASME and API allow a disc a Kd of 0.62. A higher one overstates its capacity."))
    elif case.kd > CODE_KD:
        work.note("alpha_typed", _("A coefficient above 0.62 needs a documented value for this nozzle."))
    return Nozzle.of(work, relief, throat, {"K_d": case.kd})


def _catalogue(work: Worksheet) -> tuple[list[Rating], list[int]]:
    case, catalogue = work.case, discs.catalogue(work)
    if case.mnfa is None:
        return catalogue, discs.candidates(work, catalogue)
    size = case.size or discs.size_for_area(work, case.mnfa)
    # A typed MNFA is this disc's alone; the neighbours on the chart keep their own areas.
    listed = {disc.size: disc.mnfa for disc in case.disc_sizes or ()}
    catalogue = [disc if disc.size == size else replace(disc, mnfa=listed.get(disc.size)) for disc in catalogue]
    return catalogue, [next(index for index, disc in enumerate(catalogue) if disc.size == size)]


def _label(work: Worksheet, disc: Rating) -> str:
    return _("{size} disc").format(size=work.show_size(disc.size))


def _warn_of_assumed_area(work: Worksheet, nozzle: Nozzle, opening: Opening) -> None:
    message = _("The pipe bore stands in for the disc's flow area. The nameplate MNFA is often smaller.")
    if (flow := nozzle.relief.required) is not None:
        needed = work.show(nozzle.required_area(flow, opening.area), AREA, lean=1)
        message += " " + _("It must be at least {needed}.").format(needed=needed)
    work.confirm("mnfa_assumed", message, "mnfa")
