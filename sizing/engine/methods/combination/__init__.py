"""A disc with a relief valve: the valve sets the capacity, and the disc derates it."""

from fluids.numerics import UnconvergedError

from sizing.engine.common import sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.disc.surroundings import check_contact
from sizing.engine.duty.relief import Relief, relief_of
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.methods.combination import valve_checks
from sizing.engine.methods.combination.installed import InstalledValve, Lines
from sizing.engine.rating import rating
from sizing.engine.rating.bases import compare_bases
from sizing.engine.rating.line.equilibrium_report import does_not_converge
from sizing.engine.rating.listing import listed_flow_area
from sizing.engine.rating.rating import Nozzle, Opening
from sizing.engine.rating.valve import check_coefficient, combination_factor, is_api_area, typed_coefficient
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

_LISTINGS = ("valve_capacity", "slope", "flow_factor")
_WAYS = ("orifice", "valve_area", *_LISTINGS)


def solve(work: Worksheet) -> None:
    case = work.case
    ways = [name for name in _WAYS if name in case.entered]
    if len(ways) > 1:
        raise CaseError(
            ways[1], _("Describe the valve in one way: by orifice, area, nameplate capacity, slope or flow factor.")
        )
    if case.load == "given" and not ways:
        work.need("flow", _("Type the flow to size for, or describe a valve to rate."))
    relief = relief_of(work)
    disc = valve_checks.disc_of(work)
    if disc is None:
        check_contact(work, case.kr_kind)
    set_pressure = valve_checks.set_pressure(work, relief)
    listed = _listed_area(work, set_pressure)
    coefficients = _coefficients(work, relief, disc.kc if disc else case.kc, listed=listed is not None)
    nozzle = Nozzle.with_its_opinion(work, relief, coefficients)
    try:
        area = _rate(work, nozzle, Lines.of(work, nozzle, disc, set_pressure), listed)
    except UnconvergedError as failure:
        raise CaseError("outlet_piping" if case.outlet_piping else "piping", does_not_converge()) from failure
    valve_checks.check_valve(work, relief, set_pressure, area)
    if case.under_a_valve:
        valve_checks.check_inlet_disc(work, relief, disc, set_pressure, area)
    else:
        valve_checks.check_outlet_disc(work, relief, set_pressure)


def _rate(work: Worksheet, nozzle: Nozzle, lines: Lines, listed: float | None) -> float:
    """Returns the valve's flow area."""
    if listed is not None:
        openings, chosen, what = [Opening(_("Certified valve"), listed)], 0, _("Flow area, coefficient included")
    elif work.case.valve_area is not None:
        openings, chosen, what = [Opening(_("Valve"), work.case.valve_area)], 0, _("Valve flow area")
    else:
        openings = [Opening(_("{letter} orifice").format(letter=letter), area) for letter, area in ORIFICES.items()]
        chosen, what = _pick_orifice(work, nozzle, lines, openings), _("Effective area of the orifice")
    valve = InstalledValve(lines, nozzle, openings[chosen].area)
    valve.write_factor(work)
    rating.rate(work, valve.nozzle, openings[chosen], what)
    if valve.nozzle is nozzle:  # the lines' factor holds for one pressure and one size only
        rating.draw_capacity(work, nozzle, openings, chosen)
    valve.write_lines(work)
    compare_bases(work, valve.nozzle, valve.area)
    return valve.area


def _listed_area(work: Worksheet, set_pressure: float) -> float | None:
    if (listed := listed_flow_area(work, set_pressure)) is None:
        return None
    field, medium, area = listed
    if work.case.service == "two_phase" or (medium == "water") != (work.case.service == "liquid"):
        raise CaseError(
            field, _("A rating on air or steam holds for gas and steam only, and one on water for liquids only.")
        )
    work.unused("valve_kd", "valve_kd_liquid")
    work.settle("valve_kd", "valve_kd_liquid")  # a rating has its coefficient in it
    return area


def _enters_as_liquid(work: Worksheet, relief: Relief) -> bool:
    return relief.is_subcooled if work.case.service == "two_phase" else work.case.service == "liquid"


def _coefficients(work: Worksheet, relief: Relief, kc: float | None, *, listed: bool) -> dict[str, float]:
    case, coefficients = work.case, {}
    if not listed:
        coefficients["K_d"] = work.step(_("Valve's discharge coefficient"), "K_d", _valve_coefficient(work, relief))
    coefficients["K_b"] = work.step(_("Back pressure factor"), "K_b", case.kb)
    if case.under_a_valve:
        coefficients["K_c"] = combination_factor(work, kc)
    return coefficients


def _valve_coefficient(work: Worksheet, relief: Relief) -> float:
    """API's effective areas go with API's coefficients, a maker's actual area with its certified one."""
    case, liquid = work.case, _enters_as_liquid(work, relief)
    api = 0.65 if liquid else 0.85 if case.service == "two_phase" else 0.975  # two-phase: as in API 520's examples
    name, typed = typed_coefficient(work, liquid=liquid)
    if typed is None:
        if case.valve_area and not is_api_area(case.valve_area):
            message = _(
                "This is no API 526 area, and API's coefficient overstates an actual area. Type the valve's certified"
                " K."
            )
            work.warn("area_and_coefficient_mixed", message, "valve_kd")
        return float(work.supply("valve_kd", api, "default"))
    if case.valve_area is not None:
        check_coefficient(work, name, typed, case.valve_area, liquid=liquid)
    elif exceeds(typed, api):
        message = _(
            "API 526 letters go with a coefficient of {api}. With a certified K, type the maker's actual area too."
        )
        work.fail("area_and_coefficient_mixed", message.format(api=api), name)
    elif exceeds(api, typed):
        message = _("A certified K on an API 526 letter's area understates the capacity. Type the maker's actual area.")
        work.note("area_and_coefficient_mixed", message)
    return typed


def _pick_orifice(work: Worksheet, nozzle: Nozzle, lines: Lines, openings: list[Opening]) -> int:
    """The smallest that passes between its lines; if none does, the smallest that would pass without them."""
    letters = list(ORIFICES)
    if work.case.orifice:
        chosen = letters.index(work.case.orifice)
    else:
        first = next(index for index, opening in enumerate(openings) if opening.area >= work.at_least)
        bare = first + nozzle.smallest_passing(openings[first:])
        larger = range(bare, len(openings))
        chosen = next((n for n in larger if InstalledValve(lines, nozzle, openings[n].area).passes()), bare)
        work.supply("orifice", letters[chosen], "computed")
    work.values["orifice"] = Value(letters[chosen], "")
    work.cite(sources.API_526)
    return chosen
