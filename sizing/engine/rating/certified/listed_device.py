"""A listed device as its certificate describes it: the pressure of its rating, and its coefficient times area."""

import math
from dataclasses import dataclass

from sizing.engine.common import pipes, sources
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.sources import NB18
from sizing.engine.common.text import _, listed, quoted
from sizing.engine.common.units import ABSOLUTE, AREA, DIAMETER, GAUGE
from sizing.engine.equations import certified
from sizing.engine.fields import valve as valve_fields
from sizing.engine.fields.choices import MEDIA
from sizing.engine.fields.disc import DiscSize
from sizing.engine.model.device import Device, Disc, Valve
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.discs import mnfa_against_bore
from sizing.engine.rating.listing import DESIGNATORS, SLOPE_PER_KA, SLOPES, medium_of, nameplate_area, rating_pressure
from sizing.engine.rating.short_line import CODE_KD, ShortLine
from sizing.engine.rating.valve.coefficients import coefficient_field
from sizing.engine.record.checks import note, warn
from sizing.engine.record.statements import Calculation, Harmless, step, supply

PER_UNIT_KA = {"air": "18.331", "steam": "51.5", "hot_water": "1000 * 51.5", "water": "38"}
_WAYS = ("slope", "flow_factor", "valve_area", "seat", "mnfa")
_BOILER_SET, _BOILER_RATED_AT = 15.0, 34.7


@dataclass(frozen=True)
class DeviceOnItsListing:
    term: str  # its part of the capacity equation
    effective_area: float  # K·A, in in²
    area: float | None = None  # if that is known
    open_fraction: float = 1.0  # of that area, where the seat's bore is smaller than its curtain
    line: ShortLine | None = None  # of a disc


def pressure_of_rating(device: Device) -> Calculation[float]:
    medium = device.medium
    designator = device.designator or (
        yield from supply("designator", "HV" if medium == "hot_water" else "UV", "default")
    )
    if medium not in DESIGNATORS[designator].media:
        labels = valve_fields.DESIGNATORS.options
        fitting = listed(quoted(_(labels[name])) for name, rule in DESIGNATORS.items() if medium in rule.media)
        message = _("NB-18 has no {designator} rating on {medium}. For that medium, choose one of: {fitting}.")
        raise CaseError(
            "designator",
            message.format(designator=_(labels[designator]), medium=_(MEDIA.options[medium]), fitting=fitting),
        )
    if designator != "HV" or medium != "steam":
        return (yield from rating_pressure("P_1", device.need("set_pressure"), designator))
    if exceeds(device.set_pressure or 0, _BOILER_SET):
        raise CaseError(
            "set_pressure",
            _("An HV steam rating is for boilers that are set at 15 psig. For a higher set pressure, choose V or UV."),
        )
    if exceeds(_BOILER_SET, device.set_pressure or _BOILER_SET):
        message = _(
            "An HV steam capacity is always certified at {rated}. It applies to a boiler that is rated for {set}."
        )
        shown = {"rated": device.show(_BOILER_RATED_AT, ABSOLUTE), "set": device.show(_BOILER_SET, GAUGE)}
        yield warn("hv_below_15", message.format(**shown), "set_pressure")
    return (yield from step(_("Pressure at which the capacity is certified"), "P_1", _BOILER_RATED_AT, ABSOLUTE, NB18))


def require_one_description(device: Device) -> None:
    ways = [name for name in _WAYS if name in device.entered]
    if ways[1:] or not (ways or "valve_capacity" in device.entered):
        message = _(
            "Enter one of these: the nameplate capacity, the slope, the flow factor, the valve flow area, the seat or "
            "the MNFA."
        )
        raise CaseError(ways[1] if ways else "valve_area", message, missing=not ways)


def listed_disc(device: Device, disc: Disc, fitted: DiscSize) -> Calculation[DeviceOnItsListing]:
    yield from mnfa_against_bore(disc, fitted)
    line = ShortLine.of(device, fitted)
    yield from line.statements()
    k = yield from step(_("Discharge coefficient"), "K", CODE_KD, "", NB18)
    area = yield from step(
        _("Minimum net flow area"), "A", line.flow_area, AREA, sources.INPUT if fitted.mnfa else sources.PIPE_TABLE
    )
    return DeviceOnItsListing(f"{PER_UNIT_KA[device.medium]} * A * K", k * area, area, line=line)


def listed_valve(device: Device, valve: Valve, scenario: Scenario, p1: float) -> Calculation[DeviceOnItsListing]:
    medium = device.medium
    if device.entered.keys().isdisjoint(_WAYS) and (capacity := valve.valve_capacity):
        rated_at = step(_("Pressure of the nameplate capacity"), "P_c = P_1", p1, ABSOLUTE)
        area = yield from nameplate_area(capacity, medium_of(device, scenario, capacity.dimension), rated_at)
        return DeviceOnItsListing(f"{PER_UNIT_KA[medium]} * KA", area)
    if valve.slope is not None:
        if valve.slope.dimension is not SLOPES[medium]:
            raise CaseError("slope", _("For this medium the slope is in {unit}.").format(unit=SLOPES[medium].base))
        slope = yield from step(_("Slope"), "S", valve.slope.value, valve.slope.unit, given="slope")
        return DeviceOnItsListing("S", slope / SLOPE_PER_KA[medium])
    if valve.flow_factor is not None:
        return DeviceOnItsListing(
            "F_w",
            (yield from step(_("Flow factor"), "F_w", valve.flow_factor, carries="flow factor", given="flow_factor"))
            / 38,
        )
    yield from (Harmless("valve_kd"), Harmless("valve_kd_liquid"))  # one may be for the other phase
    name = coefficient_field(valve, liquid=medium == "water")
    k = yield from step(_("Certified coefficient of discharge"), "K", valve.need(name), given=name)
    if valve.valve_area:
        area, open_fraction = (
            (yield from step(_("Actual discharge area"), "A", valve.valve_area, AREA, given="valve_area")),
            1.0,
        )
    else:
        area, open_fraction = yield from _seat_area(valve)
    return DeviceOnItsListing(f"{PER_UNIT_KA[medium]} * A * K", k * area, area, open_fraction)


def _seat_area(valve: Valve) -> Calculation[tuple[float, float]]:
    """Past a lift of a quarter of its diameter, the seat's bore limits the flow and the curtain does not."""
    diameter = yield from step(_("Seat diameter"), "D", valve.need("seat_diameter"), DIAMETER, given="seat_diameter")
    lift = yield from step(_("Lift"), "L", valve.need("lift"), DIAMETER, given="lift")
    angled, bore = valve.seat == "45_degree", pipes.circle_area(diameter)
    area = math.pi * diameter * lift * (certified.SEAT_45_DEGREE if angled else 1)
    if exceeds(area, bore):
        yield note(
            "lift_above_bore",
            _(
                "At this lift, the area of the seat's bore is smaller than the curtain area, so the bore limits the "
                "flow. Clear the seat and the lift, and enter the bore's area as the valve flow area."
            ),
        )
    yield from step(_("Discharge area"), "A = pi * D * L" + (" * 0.707" if angled else ""), area, AREA, NB18)
    return area, min(bore / area, 1.0)
