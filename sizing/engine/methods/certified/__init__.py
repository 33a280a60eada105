"""The certified capacity of a listed device (NB-18)."""

import math

from sizing.engine.disc import discs
from sizing.engine.equations import certified, gas, liquid, steam
from sizing.engine.errors import CaseError
from sizing.engine.fields.choices import MEDIA
from sizing.engine.fields.disc import Rating
from sizing.engine.flow.listing import CAPACITIES, DESIGNATORS, SLOPES, rating_pressure
from sizing.engine.flow.margin import write_margin
from sizing.engine.flow.short_line import CODE_KD, check_short_line
from sizing.engine.fluid import flows
from sizing.engine.methods.certified.other_gas import asks_for_another_gas, convert_to_gas
from sizing.engine.methods.certified.steam_factors import steam_factors
from sizing.engine.sources import NB18
from sizing.engine.text import _
from sizing.engine.units import ABSOLUTE, AREA, ATMOSPHERE, DIAMETER, MASS_FLOW, POWER
from sizing.engine.worksheet import Worksheet, exceeds

_WAYS = ("slope", "flow_factor", "valve_area", "seat", "mnfa")
_WATER_AT_70F = 62.3  # lb/ft³
_BOILER_SET, _BOILER_RATED_AT = 15.0, 34.7
_PER_UNIT_KA = {"air": "18.331", "steam": "51.5", "hot_water": "1000 * 51.5", "water": "38"}


def solve(work: Worksheet) -> None:
    case = work.case
    p1 = _pressure(work)
    p2 = _discharge_pressure(work, p1)
    term, flow_area = _device(work, p2)
    other_gas = asks_for_another_gas(work)
    if case.medium == "water":
        formula, capacity = f"{term} * sqrt(P_1 - P_d)", flow_area * certified.water_flux(p1 - p2)
    elif case.medium == "air":
        formula, capacity = f"{term} * P_1", flow_area * certified.air_flux(p1)
    elif case.medium == "hot_water":
        formula, capacity = f"{term} * P_1", flow_area * certified.steam_flux(p1) * certified.BTU_PER_LB
    else:
        factors = steam_factors(work, p1, None if other_gas else case.temperature)
        formula = " * ".join([term, "P_1", *factors])
        capacity = flow_area * certified.steam_flux(p1) * math.prod(factors.values())
    dimension = CAPACITIES[case.medium]
    capacity = work.step(_("Certified capacity"), f"W_r = {formula}", capacity, dimension, NB18)
    if case.medium == "steam":
        heat = work.step(_("As a heat flow"), "Q_r = 1000 * W_r", capacity * certified.BTU_PER_LB, POWER, NB18)
        work.report("heat_capacity", heat, POWER)
    if other_gas:
        work.report("capacity", capacity, dimension)
        equation = f"KA = S / ({_PER_UNIT_KA[case.medium]})" if term == "S" else "KA = K * A"
        convert_to_gas(work, equation, flow_area, p1, p2)
    else:
        _judge(work, capacity)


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
            work.warn("hv_below_15", _("An HV steam rating is made at 34.7 psia, for a boiler that may take 15 psig."))
        p1 = work.step(_("Pressure of the rating"), "P_1", _BOILER_RATED_AT, ABSOLUTE, NB18)
    else:
        p1 = rating_pressure(work, "P_1", work.need("set_pressure"), designator)
    work.report("relieving_pressure", p1, ABSOLUTE)
    return p1


def _discharge_pressure(work: Worksheet, p1: float) -> float:
    case = work.case
    p2 = work.supply("back_pressure", ATMOSPHERE, "default") if case.back_pressure is None else case.back_pressure
    if not exceeds(p1, p2):
        raise CaseError("back_pressure", _("Nothing flows: this must be below the pressure of the rating."))
    if case.medium == "water":
        return work.step(_("Discharge pressure"), "P_d", p2, ABSOLUTE)
    if p2 > p1 * gas.critical_ratio(1.4 if case.medium == "air" else steam.K):
        work.warn(
            "not_choked",
            _("At this pressure the flow is not choked, so the device passes less than NB-18's equation gives."),
        )
    elif exceeds(p2, ATMOSPHERE):
        work.warn(
            "rated_to_atmosphere",
            _("A certified capacity is for a discharge to atmosphere. Back pressure can lower it."),
        )
    return float(p2)


def _device(work: Worksheet, p2: float) -> tuple[str, float]:
    """The device's part of the capacity equation, and its K·A."""
    case, constant = work.case, _PER_UNIT_KA[work.case.medium]
    ways = [name for name in _WAYS if name in case.typed]
    if len(ways) != 1:
        message = _("Give one of: slope, flow factor, valve area, seat, MNFA.")
        raise CaseError(ways[1] if ways else "valve_area", message, missing=not ways)
    if case.mnfa is None:
        work.unused("size", "inlet_length", "outlet_length", "discharge")
    if case.seat is None:
        work.unused("seat_diameter", "lift")
    if case.slope is not None:
        if case.slope.dimension is not SLOPES[case.medium]:
            raise CaseError("slope", _("For this medium the slope is in {unit}.").format(unit=SLOPES[case.medium].base))
        work.unused("valve_kd")
        per_unit = {"air": 18.331, "steam": 51.5, "hot_water": 51_500}[case.medium]
        return "S", work.step(_("Slope"), "S", case.slope.value, case.slope.unit) / per_unit
    if case.flow_factor is not None:
        work.unused("valve_kd")
        return "F_w", work.step(_("Flow factor"), "F_w", case.flow_factor) / 38
    if case.mnfa is not None:
        work.unused("valve_kd")
        disc = Rating(size=case.size or discs.size_for_area(work, case.mnfa), mnfa=case.mnfa)
        discs.adopt(work, disc)
        check_short_line(work, p2, disc.size)
        k = work.step(_("Discharge coefficient"), "K", CODE_KD, "", NB18)
        return f"{constant} * A * K", k * work.step(_("Minimum net flow area"), "A", discs.flow_area(disc), AREA)
    k = work.step(_("Certified coefficient of discharge"), "K", work.need("valve_kd"))
    if case.valve_area is not None:
        return f"{constant} * A * K", k * work.step(_("Actual discharge area"), "A", case.valve_area, AREA)
    return f"{constant} * A * K", k * _seat_area(work)


def _seat_area(work: Worksheet) -> float:
    diameter = work.step(_("Seat diameter"), "D", work.need("seat_diameter"), DIAMETER)
    lift = work.step(_("Lift"), "L", work.need("lift"), DIAMETER)
    angled = work.case.seat == "45_degree"
    area = math.pi * diameter * lift * (certified.SEAT_45_DEGREE if angled else 1)
    if exceeds(area, math.pi / 4 * diameter**2):
        work.warn(
            "lift_above_bore",
            _("At this lift the seat's bore is smaller than the curtain. Rate it by its nozzle area."),
        )
    return work.step(_("Discharge area"), "A = pi * D * L" + (" * 0.707" if angled else ""), area, AREA, NB18)


def _judge(work: Worksheet, capacity: float) -> None:
    case, dimension = work.case, CAPACITIES[work.case.medium]
    name, worth, required = dimension.unit_in(case.units), 1.0, None
    if case.flow is not None:
        # What the base unit of another dimension is worth in the rating's own.
        worths = {
            (case.medium, dimension): 1.0,
            ("steam", POWER): 1 / certified.BTU_PER_LB,
            ("air", MASS_FLOW): gas.MOLAR_VOLUME / (60 * gas.AIR_MOLAR_MASS),
            ("water", MASS_FLOW): 1 / (liquid.FT3H_PER_GPM * _WATER_AT_70F),
        }
        if (case.medium, case.flow.dimension) not in worths:
            message = _("{unit} does not suit this service. Use one of: {units}.")
            raise CaseError("flow", message.format(unit=case.flow.unit, units=", ".join(dimension.units)))
        name, dimension, worth = case.flow.unit, case.flow.dimension, worths[case.medium, case.flow.dimension]
        required = case.flow.value * worth
    unit = flows.FlowUnit(name, worth * dimension.to_base(1, name))
    if required is not None:
        work.values["required_flow"] = unit.value(required)
    estimated = any(check.code == "factor_estimated" for check in work.checks)
    label = _("Estimate on {medium}") if estimated else _("Certified on {medium}")
    write_margin(work, label.format(medium=_(MEDIA.options[case.medium]).lower()), capacity, required, unit)
