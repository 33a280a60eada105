"""The rules for a disc at a relief valve's inlet or outlet."""

import math
from dataclasses import replace

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, GAUGE
from sizing.engine.disc import discs
from sizing.engine.disc.surroundings import check_space_to_valve
from sizing.engine.duty.relief import Relief
from sizing.engine.fields.disc import DiscSize
from sizing.engine.rating.valve import check_burst_against_set, check_operation, check_set_pressure
from sizing.engine.worksheet import Worksheet


def disc_of(work: Worksheet) -> DiscSize | None:
    """The stated disc, else the smallest that covers the valve's flange; none if the case gives neither."""
    case = work.case
    flange = case.valve_inlet_size if case.under_a_valve else case.valve_outlet_size
    catalogue = discs.catalogue(work)
    if case.size is not None:
        disc = next(each for each in catalogue if each.size == case.size)
    elif case.mnfa is not None:
        disc = replace(catalogue[0], size=max(flange or 0, discs.size_for_area(work, case.mnfa)))
    elif flange is not None:
        covering = (each for each in catalogue if not exceeds(pipes.standard_area(flange), discs.flow_area(each)))
        disc = next(covering, catalogue[-1])
    elif case.disc_sizes:
        field = "valve_inlet_size" if case.under_a_valve else "valve_outlet_size"
        raise CaseError(field, _("Give this size to have a disc of the model picked."), missing=True)
    else:
        return None
    discs.adopt(work, disc)
    return disc


def set_pressure(work: Worksheet, relief: Relief) -> float:
    case = work.case
    if case.set_pressure is not None:
        return case.set_pressure
    usual = relief.band.specified + relief.band.burden if case.under_a_valve else work.need("mawp")
    work.supply("set_pressure", usual, "default")
    return usual


def check_valve(work: Worksheet, relief: Relief, set_at: float, area: float) -> None:
    case = work.case
    if case.set_pressure is not None:
        check_set_pressure(work, set_at)
    if exceeds(1.1 * set_at, 1.005 * (relief.peak - case.atmospheric_pressure)):
        work.warn(
            "valve_not_fully_open", _("The valve has less than the 10 % overpressure that it needs to open fully.")
        )
    if "operating_pressure_high" not in work.failed:
        check_operation(work, set_at)
    for flange, name in ((case.valve_inlet_size, "valve_inlet_size"), (case.valve_outlet_size, "valve_outlet_size")):
        if flange and exceeds(area, pipes.standard_area(flange)):
            message = _("The valve's flow area is larger than this flange's bore. It needs a larger one.")
            work.fail("valve_inlet_small" if "inlet" in name else "valve_outlet_small", message, name)
    if case.under_a_valve and exceeds(relief.p2 - case.atmospheric_pressure, case.valve_outlet_rating or math.inf):
        message = _("The back pressure is above the valve's outlet rating.")
        work.fail("back_pressure_high", message, "valve_outlet_rating")
    check_space_to_valve(work)
    work.cite(sources.asme("UG-127"))
    work.cite(sources.PV2005)


def check_inlet_disc(work: Worksheet, relief: Relief, disc: DiscSize | None, set_at: float, valve_area: float) -> None:
    case = work.case
    check_burst_against_set(work, relief.band, set_at)
    needed = pipes.standard_area(case.valve_inlet_size) if case.valve_inlet_size else valve_area
    if disc and discs.flow_area(disc) < 0.995 * needed:
        message = _(
            "The disc's flow area, {area}, is below the valve's inlet area of at least {needed}. Choose a larger disc."
        )
        work.fail(
            "mnfa_below_inlet",
            message.format(area=work.show(discs.flow_area(disc), AREA), needed=work.show(needed, AREA)),
        )
    elif not (disc and disc.mnfa and case.valve_inlet_size):
        work.confirm(
            "mnfa_unchecked",
            _("The disc's MNFA must be at least the valve's inlet area. Give both to have that checked."),
            "mnfa" if case.valve_inlet_size else "valve_inlet_size",
        )


def check_outlet_disc(work: Worksheet, relief: Relief, set_at: float) -> None:
    case = work.case
    work.unused("operating_ratio")
    opens_at = relief.band.marked_max + max(relief.p2 - case.atmospheric_pressure, 0)
    work.let("P_hi", relief.band.marked_max, GAUGE)
    work.step(_("Highest marking plus downstream pressure"), "P_out = P_hi + max(P_2 - P_atm, 0)", opens_at, GAUGE)
    limits = {
        _("the valve's outlet rating"): case.valve_outlet_rating,
        _("the set pressure"): set_at,
        _("the MAWP"): case.mawp,
    }
    for name, limit in limits.items():
        if limit is not None and exceeds(opens_at, limit):
            message = _(
                "The highest marking plus downstream pressure, {opens}, is above {name}, {limit}. Lower the burst "
                "pressure."
            )
            work.fail(
                "outlet_disc_high",
                message.format(opens=work.show(opens_at, GAUGE), name=name, limit=work.show(limit, GAUGE)),
            )
    if case.valve_outlet_rating is None:
        work.confirm(
            "outlet_rating_unstated",
            _("Give the valve's outlet rating: the disc must burst below it."),
            "valve_outlet_rating",
        )
    message = _("The valve must open at its set pressure whatever builds up between it and the disc.")
    if case.valve_type in {"bellows", "pilot"}:
        work.assumptions.append(message)
    else:
        work.confirm("outlet_disc_valve", message, "valve_type")
