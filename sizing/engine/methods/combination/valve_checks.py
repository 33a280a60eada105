"""The rules for a disc at a relief valve's inlet or outlet."""

from dataclasses import replace

from sizing.engine import pipes, sources
from sizing.engine.disc import discs
from sizing.engine.duty.relief import Relief
from sizing.engine.equations import pressure
from sizing.engine.errors import CaseError
from sizing.engine.fields.disc import Rating
from sizing.engine.text import _
from sizing.engine.units import AREA, GAUGE
from sizing.engine.worksheet import Worksheet, exceeds

_NOMINALLY_THE_SAME = 0.05  # the disc's own burst tolerance


def disc_of(work: Worksheet) -> Rating | None:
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


def check_valve(work: Worksheet, relief: Relief, set_at: float) -> None:
    case = work.case
    limit = pressure.ALLOWANCES[case.application].burst_limit * work.need("mawp")
    if case.set_pressure is not None and exceeds(set_at, limit):
        work.fail("set_above_mawp", _("The valve may be set at {limit} at most.").format(limit=work.show(limit, GAUGE)))
    elif case.set_pressure is not None and exceeds(set_at, work.need("mawp")):
        work.warn("set_needs_second_device", _("A valve set above the MAWP needs another device set at or below it."))
    if exceeds(1.1 * set_at, 1.005 * (relief.p1 - case.atmospheric_pressure)):
        work.warn(
            "valve_not_fully_open", _("The valve has less than the 10 % overpressure that it needs to open fully.")
        )
    if case.kb == 1 and exceeds(relief.p2 - case.atmospheric_pressure, 0.1 * set_at):
        message = _(
            "The back pressure is over 10 % of the set pressure. Ask the maker for the valve's back pressure factor."
        )
        work.warn("valve_back_pressure", message)
    if case.discharge == "header" and case.back_pressure is None:
        work.warn("header_pressure", _("Enter the header's pressure while relieving as the back pressure."))
    if not case.telltale:
        message = _(
            "The space between disc and valve needs a gauge, try cock, free vent or telltale: pressure trapped there "
            "keeps them from opening on time."
        )
        (work.warn if case.telltale is None else work.fail)("telltale", message)
    work.cite(sources.asme("UG-127"))
    work.cite(sources.PV2005)


def check_inlet_disc(work: Worksheet, relief: Relief, disc: Rating | None, set_at: float, valve_area: float) -> None:
    case, bursts_at = work.case, relief.band.specified + relief.band.burden
    if abs(bursts_at / set_at - 1) > _NOMINALLY_THE_SAME:
        message = _("The disc bursts at {burst} and the valve is set at {set}. They should be nominally the same.")
        work.warn(
            "burst_differs_from_set", message.format(burst=work.show(bursts_at, GAUGE), set=work.show(set_at, GAUGE))
        )
    needed = pipes.standard_area(case.valve_inlet_size) if case.valve_inlet_size else valve_area
    if case.valve_inlet_size and exceeds(valve_area, needed):
        work.fail(
            "valve_inlet_small", _("The valve's flow area is larger than its inlet. It needs a larger inlet size.")
        )
    if disc and discs.flow_area(disc) < 0.995 * needed:
        message = _(
            "The disc's flow area, {area}, is below the valve's inlet area of at least {needed}. Choose a larger disc."
        )
        work.fail(
            "mnfa_below_inlet",
            message.format(area=work.show(discs.flow_area(disc), AREA), needed=work.show(needed, AREA)),
        )
    elif not (disc and disc.mnfa and case.valve_inlet_size):
        work.warn(
            "mnfa_unchecked",
            _("The disc's MNFA must be at least the valve's inlet area. Give both to have that checked."),
        )


def check_outlet_disc(work: Worksheet, relief: Relief, disc: Rating | None, set_at: float) -> None:
    case = work.case
    work.unused("operating_ratio", *(() if case.load == "fire_gas" else ("operating_pressure",)))
    opens_at = relief.band.marked_max + max(relief.p2 - case.atmospheric_pressure, 0)
    work.symbols["P_hi"] = relief.band.marked_max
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
        work.warn("outlet_rating_unstated", _("Give the valve's outlet rating: the disc must burst below it."))
    if disc and case.valve_outlet_size and discs.flow_area(disc) < 0.995 * pipes.standard_area(case.valve_outlet_size):
        work.warn(
            "outlet_disc_small", _("The disc is smaller than the valve's outlet. Count its loss in the back pressure.")
        )
    work.warn(
        "outlet_disc_valve", _("The valve must open at its set pressure whatever builds up between it and the disc.")
    )
