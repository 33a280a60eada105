"""The certified capacity of a listed device (NB-18)."""

import math

from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import ROUNDING, exceeds
from sizing.engine.common.sources import NB18
from sizing.engine.common.text import _
from sizing.engine.common.units import ABSOLUTE, AREA, ATMOSPHERE, DIAMETER, GAUGE, MASS_FLOW, POWER
from sizing.engine.disc import discs
from sizing.engine.equations import certified
from sizing.engine.fields.choices import MEDIA
from sizing.engine.fields.disc import DiscSize
from sizing.engine.methods.certified.other_fluid import Rated, asks_for_another_fluid, convert
from sizing.engine.methods.certified.service import check_service, share_in_service
from sizing.engine.methods.certified.steam_factors import Steam, steam_factors
from sizing.engine.model.flow_unit import FlowUnit
from sizing.engine.rating.listing import BY_MASS, CAPACITIES, DESIGNATORS, SLOPES, rating_pressure
from sizing.engine.rating.margin import write_margin
from sizing.engine.rating.short_line import CODE_KD, check_short_line, flow_area_in_its_pipe
from sizing.engine.rating.valve import check_coefficient, combination_factor, typed_coefficient
from sizing.engine.rating.veto import write_opinion
from sizing.engine.report.result import Value
from sizing.engine.worksheet import Worksheet

_WAYS = ("slope", "flow_factor", "valve_area", "seat", "mnfa")
_LOWEST_K = 0.5  # to tell an area from a rating: a larger area is the safe side of the viscosity correction
_BOILER_SET, _BOILER_RATED_AT = 15.0, 34.7
_PER_UNIT_KA = {"air": "18.331", "steam": "51.5", "hot_water": "1000 * 51.5", "water": "38"}


def solve(work: Worksheet) -> None:
    case = work.case
    p1 = _pressure(work)
    p2 = _discharge_pressure(work, p1)
    term, flow_area, area = _device(work, p2)
    in_service = check_service(work, p1, p2)
    derating = _derating(work)
    converts = asks_for_another_fluid(work)
    factors = steam_factors(work, p1, None if converts else case.temperature) if case.medium == "steam" else Steam()
    drive, flux = "P_1", float(certified.steam_flux(p1))
    if case.medium == "water":
        drive, flux = "sqrt(P_1 - P_d)", float(certified.water_flux(p1 - p2))
    elif case.medium == "air":
        flux = float(certified.air_flux(p1))
    elif case.medium == "hot_water":
        flux *= certified.BTU_PER_LB
    corrections = factors.applied | derating
    equation = "W_r = " + " * ".join([term, drive, *corrections])
    dimension = CAPACITIES[case.medium]
    capacity = flow_area * flux * math.prod(corrections.values())
    work.step(_("Certified capacity"), equation, capacity, dimension, NB18)
    if case.medium == "steam":
        heat = work.step(_("As a heat flow"), "Q_r = 1000 * W_r", capacity * certified.BTU_PER_LB, POWER, NB18)
        work.report("heat_capacity", heat, POWER)
    borne_out = _seat_share(work)
    if converts:
        work.report("capacity", capacity, dimension)
        own = "K * A" if term not in {"S", "F_w"} else f"{term} / ({_PER_UNIT_KA[case.medium]})"
        equation = "KA = " + " * ".join([own, *derating])
        effective = work.step(
            _("Certified coefficient times area"), equation, flow_area * math.prod(derating.values()), AREA, NB18
        )
        convert(work, Rated(effective, area or flow_area / _LOWEST_K, p1, p2, in_service, borne_out))
    else:
        _judge(work, capacity, borne_out * factors.borne_out * share_in_service(work, p1, in_service, p2))


def _derating(work: Worksheet) -> dict[str, float]:
    """A valve's factors. A disc by itself has none."""
    case, factors = work.case, {}
    if case.mnfa is None and case.kb != 1:
        factors["K_b"] = work.step(_("Back pressure factor"), "K_b", case.kb)
    if case.mnfa is None and case.shields_a_valve:
        factors["K_c"] = combination_factor(work, case.kc)
    return factors


def _pressure(work: Worksheet) -> float:
    case = work.case
    designator = case.designator or work.supply("designator", "HV" if case.medium == "hot_water" else "UV", "default")
    if case.medium not in DESIGNATORS[designator].media:
        fitting = ", ".join(name for name, rule in DESIGNATORS.items() if case.medium in rule.media)
        message = _("NB-18 has no {designator} rating on {medium}. That medium goes with: {fitting}.")
        raise CaseError(
            "designator", message.format(designator=designator, medium=_(MEDIA.options[case.medium]), fitting=fitting)
        )
    if designator == "HV" and case.medium == "steam":
        if exceeds(case.set_pressure or 0, _BOILER_SET):
            raise CaseError(
                "set_pressure", _("An HV steam rating is for boilers set at 15 psig. Use V or UV above that.")
            )
        if exceeds(_BOILER_SET, case.set_pressure or _BOILER_SET):
            message = _("An HV steam rating is made at {rated}, for a boiler that may take {set}.")
            shown = {"rated": work.show(_BOILER_RATED_AT, ABSOLUTE), "set": work.show(_BOILER_SET, GAUGE)}
            work.warn("hv_below_15", message.format(**shown), "set_pressure")
        p1 = work.step(_("Pressure of the rating"), "P_1", _BOILER_RATED_AT, ABSOLUTE, NB18)
    else:
        p1 = rating_pressure(work, "P_1", work.need("set_pressure"), designator)
    work.report("relieving_pressure", p1, ABSOLUTE)
    return p1


def _discharge_pressure(work: Worksheet, p1: float) -> float:
    case = work.case
    standing = ATMOSPHERE + max(case.superimposed_back_pressure or 0, 0)
    typed = work.supply("back_pressure", standing, "default") if case.back_pressure is None else case.back_pressure
    p2 = max(typed, standing) if case.superimposed_back_pressure else float(typed)
    if not exceeds(p1, p2):
        raise CaseError("back_pressure", _("Nothing flows: this must be below the pressure of the rating."))
    return work.step(_("Discharge pressure"), "P_d", p2, ABSOLUTE) if case.medium == "water" else p2


def _device(work: Worksheet, p2: float) -> tuple[str, float, float | None]:
    """The device's part of the capacity equation, its K·A, and its area if that is known."""
    case, constant = work.case, _PER_UNIT_KA[work.case.medium]
    ways = [name for name in _WAYS if name in case.entered]
    if len(ways) != 1:
        message = _("Give one of: slope, flow factor, valve area, seat, MNFA.")
        raise CaseError(ways[1] if ways else "valve_area", message, missing=not ways)
    if case.slope is not None:
        if case.slope.dimension is not SLOPES[case.medium]:
            raise CaseError("slope", _("For this medium the slope is in {unit}.").format(unit=SLOPES[case.medium].base))
        per_unit = {"air": 18.331, "steam": 51.5, "hot_water": 51_500}[case.medium]
        return "S", work.step(_("Slope"), "S", case.slope.value, case.slope.unit) / per_unit, None
    if case.flow_factor is not None:
        return "F_w", work.step(_("Flow factor"), "F_w", case.flow_factor, carries="flow factor") / 38, None
    if case.mnfa is not None:
        disc = DiscSize(size=case.size or discs.size_for_area(work, case.mnfa), mnfa=case.mnfa, kr_kind=case.kr_kind)
        discs.adopt(work, disc)
        check_short_line(work, p2, disc)
        k = work.step(_("Discharge coefficient"), "K", CODE_KD, "", NB18)
        area = work.step(_("Minimum net flow area"), "A", flow_area_in_its_pipe(work, disc), AREA)
        return f"{constant} * A * K", k * area, area
    name, _typed = typed_coefficient(work, liquid=case.medium == "water")
    k = work.step(_("Certified coefficient of discharge"), "K", work.need(name))
    area = work.step(_("Actual discharge area"), "A", case.valve_area, AREA) if case.valve_area else _seat_area(work)
    check_coefficient(work, name, k, area, liquid=case.medium == "water")
    return f"{constant} * A * K", k * area, area


def _seat_share(work: Worksheet) -> float:
    """Past a lift of a quarter of its diameter, the seat's bore limits the flow and the curtain does not."""
    return min(math.pi / 4 * work.symbols["D"] ** 2 / work.symbols["A"], 1.0) if work.case.seat else 1.0


def _seat_area(work: Worksheet) -> float:
    diameter = work.step(_("Seat diameter"), "D", work.need("seat_diameter"), DIAMETER)
    lift = work.step(_("Lift"), "L", work.need("lift"), DIAMETER)
    angled = work.case.seat == "45_degree"
    area = math.pi * diameter * lift * (certified.SEAT_45_DEGREE if angled else 1)
    if exceeds(area, math.pi / 4 * diameter**2):
        work.note(
            "lift_above_bore",
            _("At this lift the seat's bore is smaller than the curtain. Rate it by its nozzle area."),
        )
    return work.step(_("Discharge area"), "A = pi * D * L" + (" * 0.707" if angled else ""), area, AREA, NB18)


def _judge(work: Worksheet, capacity: float, share: float) -> None:
    """`share` of the certified capacity is what the device passes where it stands."""
    case, dimension = work.case, CAPACITIES[work.case.medium]
    name, worth, required = dimension.unit_in(case.system), 1.0, None
    if case.flow is not None:
        # What the base unit of another dimension is worth in the rating's own.
        worths = {
            (case.medium, dimension): 1.0,
            ("steam", POWER): 1 / certified.BTU_PER_LB,
            ("air", MASS_FLOW): BY_MASS["air"][1],
            ("water", MASS_FLOW): BY_MASS["water"][1],
        }
        if (case.medium, case.flow.dimension) not in worths:
            message = _("{unit} does not suit this service. Use one of: {units}.")
            raise CaseError("flow", message.format(unit=case.flow.unit, units=", ".join(dimension.units)))
        name, dimension, worth = case.flow.unit, case.flow.dimension, worths[case.medium, case.flow.dimension]
        required = case.flow.value * worth
    unit = FlowUnit(name, worth * dimension.to_base(1, name))
    if required is not None:
        work.values["required_flow"] = Value(float(required / unit.lbh), unit.name)
    estimated = any(check.code == "factor_estimated" for check in work.checks)
    label = _("Estimate on {medium}") if estimated else _("Certified on {medium}")
    write_margin(work, label.format(medium=_(MEDIA.options[case.medium]).lower()), capacity, required, unit)
    if share < 1 - ROUNDING:
        write_opinion(work, _("In this service"), capacity, share * capacity, required, unit)
