"""A disc with a relief valve: the valve sets the capacity, and the disc derates it."""

import math

from sizing.engine import pipes, sources
from sizing.engine.duty.relief import Relief, relief_of
from sizing.engine.errors import CaseError
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.flow import rating
from sizing.engine.flow.bases import compare_bases
from sizing.engine.flow.listing import listed_flow_area
from sizing.engine.flow.rating import Nozzle, Opening
from sizing.engine.flow.reaction import write_reaction
from sizing.engine.flow.second_opinion import compare_with_real_fluid
from sizing.engine.flow.throats import throat_for
from sizing.engine.methods.combination import valve_checks
from sizing.engine.methods.combination.inlet_line import check_inlet_line
from sizing.engine.result import Value
from sizing.engine.text import _
from sizing.engine.worksheet import Worksheet

UNCERTIFIED_KC = 0.9
_LISTINGS = ("valve_capacity", "slope", "flow_factor")
_WAYS = ("orifice", "valve_area", *_LISTINGS)


def solve(work: Worksheet) -> None:
    case = work.case
    ways = [name for name in _WAYS if name in case.typed]
    if len(ways) > 1:
        raise CaseError(
            ways[1], _("Describe the valve in one way: by orifice, area, nameplate capacity, slope or flow factor.")
        )
    if case.load == "given" and not ways:
        work.need("flow", _("Type the flow to size for, or describe a valve to rate."))
    relief = relief_of(work)
    disc = valve_checks.disc_of(work)
    set_pressure = valve_checks.set_pressure(work, relief)
    listed = _listed_area(work, set_pressure)
    coefficients = _coefficients(work, relief, disc.kc if disc else case.kc, listed=listed is not None)
    nozzle = Nozzle.of(work, relief, throat_for(work, relief), coefficients)
    if listed is not None:
        openings, chosen, what = [Opening(_("Certified valve"), listed)], 0, _("Flow area, coefficient included")
    elif case.valve_area is not None:
        openings, chosen, what = [Opening(_("Valve"), case.valve_area)], 0, _("Valve flow area")
    else:
        openings = [Opening(_("{letter} orifice").format(letter=letter), area) for letter, area in ORIFICES.items()]
        chosen, what = _pick_orifice(work, nozzle, openings), _("Effective area of the orifice")
    capacity = rating.rate(work, nozzle, openings[chosen], what)
    rating.draw_capacity(work, nozzle, openings, chosen)
    valve_checks.check_valve(work, relief, set_pressure)
    # The derating is a margin on the capacity. Losses and forces come from the flow of the valve itself.
    open_flow = None if capacity is None else capacity / nozzle.coefficients.get("K_c", 1)
    if case.under_a_valve:
        valve_checks.check_inlet_disc(work, relief, disc, set_pressure, openings[chosen].area)
        check_inlet_line(work, relief, disc, set_pressure, open_flow)
    else:
        valve_checks.check_outlet_disc(work, relief, disc, set_pressure)
    compare_with_real_fluid(work, nozzle, capacity)
    compare_bases(work, nozzle, openings[chosen].area)
    if open_flow is not None:
        write_reaction(work, relief, open_flow, case.valve_outlet_size and pipes.standard_area(case.valve_outlet_size))


def _listed_area(work: Worksheet, set_pressure: float) -> float | None:
    if (listed := listed_flow_area(work, set_pressure)) is None:
        return None
    field, medium, area = listed
    if work.case.service == "two_phase" or (medium == "water") != (work.case.service == "liquid"):
        raise CaseError(
            field, _("A rating on air or steam holds for gas and steam only, and one on water for liquids only.")
        )
    work.unused("valve_kd")
    return area


def _api_coefficient(work: Worksheet, relief: Relief) -> float:
    """API 520's effective coefficients; for two-phase flow, those of its Annex C examples."""
    if work.case.service == "two_phase":
        subcooled = (
            relief.mixture.saturation_pressure is not None if relief.mixture else relief.condition.quality is None
        )
        return 0.65 if subcooled else 0.85
    return 0.65 if work.case.service == "liquid" else 0.975


def _coefficients(work: Worksheet, relief: Relief, kc: float | None, *, listed: bool) -> dict[str, float]:
    case, coefficients = work.case, {}
    if not listed:
        coefficients["K_d"] = work.step(_("Valve's discharge coefficient"), "K_d", _valve_coefficient(work, relief))
    coefficients["K_b"] = work.step(_("Back pressure factor"), "K_b", case.kb)
    if case.under_a_valve:
        source = sources.TB8102 if kc is None else sources.NONE
        coefficients["K_c"] = work.step(
            _("Combination factor"), "K_c", kc or work.supply("kc", UNCERTIFIED_KC, "default"), "", source
        )
        if coefficients["K_c"] > UNCERTIFIED_KC:
            work.warn(
                "kc_certified", _("A combination factor above 0.9 must be certified for this very disc and valve.")
            )
    return coefficients


def _valve_coefficient(work: Worksheet, relief: Relief) -> float:
    """API's effective areas go with API's coefficients, a maker's actual area with its certified one."""
    case, api = work.case, _api_coefficient(work, relief)
    if case.valve_kd is None:
        if case.valve_area and not any(
            math.isclose(case.valve_area, area, rel_tol=0.005) for area in ORIFICES.values()
        ):
            message = _(
                "This is no API 526 area, and API's coefficient overstates an actual area. Type the valve's certified"
                " K."
            )
            work.warn("area_and_coefficient_mixed", message)
        work.supply("valve_kd", api, "default")
        return api
    if case.valve_area is None and not math.isclose(case.valve_kd, api):
        message = _(
            "API 526 letters go with a coefficient of {api}. With a certified K, type the maker's actual area too."
        )
        (work.fail if case.valve_kd > api else work.warn)("area_and_coefficient_mixed", message.format(api=api))
    return case.valve_kd


def _pick_orifice(work: Worksheet, nozzle: Nozzle, openings: list[Opening]) -> int:
    letters = list(ORIFICES)
    if work.case.orifice:
        chosen = letters.index(work.case.orifice)
    else:
        first = next(index for index, opening in enumerate(openings) if opening.area >= work.at_least)
        chosen = first + nozzle.smallest_passing(openings[first:])
        work.supply("orifice", letters[chosen], "computed")
    work.values["orifice"] = Value(letters[chosen], "")
    work.cite(sources.API_526)
    return chosen
