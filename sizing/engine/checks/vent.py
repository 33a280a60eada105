"""The rules for a breather valve, an open vent and a vacuum disc, and for a disc on a tank that breathes."""

from sizing.engine.checks.capacity import check_capacity
from sizing.engine.checks.disc_alone import check_short_line
from sizing.engine.checks.line import check_friction, check_layout
from sizing.engine.checks.valve import above_the_mawp, highest_set_pressure
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, GAUGE, PRESSURE_DIFFERENCE
from sizing.engine.equations.burst_band import Band
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.model.scenario import Scenario
from sizing.engine.rating.breather import BreatherRating
from sizing.engine.rating.open_vent import OpenVentRating
from sizing.engine.rating.vacuum_disc import VACUUM_KD, VacuumDiscRating, vacuum_band
from sizing.engine.rating.vent import VentRating, difference_for
from sizing.engine.record.checks import confirm, fail, note, warn
from sizing.engine.record.statements import Calculation, Harmless, Reported, step

# What describes a disc's other side, or normal operation, cannot change how much air comes in.
_OF_THE_PRESSURE_SIDE = [
    "burst_pressure",
    "marked_burst_pressure",
    "cold_burst_pressure",
    "cold_burst_temperature",
    "at_disc",
    "kr_kind",
]


def check_vent(rating: VentRating, rated: RatedDuty, advice: str) -> Calculation[None]:
    duty = rating.duty
    match rating:
        case BreatherRating() if rating.curve.points:
            yield from _check_breather(rating)
        case OpenVentRating():
            yield from check_layout(rating.line)
            yield from check_friction(rating.line, 0, None)
        case VacuumDiscRating():
            yield from _check_vacuum_disc(rating, rated)
    if duty.required and not isinstance(rating, VacuumDiscRating) and duty.equipment.listed_devices < 2:
        yield from pressure_reached(duty, difference_for(duty.required, rating.flow_at, duty.difference))
    yield from check_capacity(rated, advice)
    if (operating := duty.equipment.operating_pressure) is not None:
        yield from _check_operation(duty.scenario, operating)


def pressure_reached(duty: Duty, difference: float | None) -> Calculation[None]:
    """From the difference across the devices at which they pass the required flow, if they do."""
    if difference is None:
        return
    detail = _("Found by iteration, so that the rated capacity equals the required flow.")
    if duty.scenario.is_in_vacuum:
        yield from step(_("Vacuum at required flow"), "P_req", difference, PRESSURE_DIFFERENCE, detail=detail)
        yield Reported("vacuum_at_required_flow", difference, PRESSURE_DIFFERENCE)
    else:
        gauge = difference + duty.p2 - duty.equipment.atmospheric_pressure
        yield from step(_("Pressure at required flow"), "P_req", gauge, GAUGE, detail=detail)
        yield Reported("pressure_at_required_flow", gauge, GAUGE)


def _check_operation(scenario: Scenario, operating: float) -> Calculation[None]:
    equipment = scenario.equipment
    if exceeds(operating, equipment.need("mawp")) or exceeds(-operating, equipment.design_vacuum or -operating):
        message = _("The operating pressure is outside the design pressure or the design vacuum. Check these values.")
        yield fail("operating_pressure_high", message, "operating_pressure")


def _check_breather(rating: BreatherRating) -> Calculation[None]:
    duty, curve, scenario = rating.duty, rating.curve, rating.duty.scenario
    inwards = scenario.is_in_vacuum
    field, opens = "vacuum_curve" if inwards else "pressure_curve", curve.opening
    shown = {"opens": scenario.show_small(opens), "allowed": scenario.show_small(duty.difference)}
    if not curve.flow_at(duty.difference):
        message = _("The breather valve opens only at {opens}, and {allowed} is allowed. Choose a lower setting.")
        yield fail("breather_closed", message.format(**shown), field)
    elif not inwards and exceeds(
        set_at := opens + max(rating.device.superimposed_back_pressure or 0, 0), duty.equipment.need("mawp")
    ):
        if exceeds(set_at, limit := highest_set_pressure(scenario)):
            message = _("The set pressure is above the limit of {limit} that the MAWP allows.")
            yield fail("set_above_mawp", message.format(limit=scenario.show(limit, GAUGE)), field)
        else:
            message = _("The set pressure is above the MAWP. Confirm that another device is set at or below the MAWP.")
            yield from above_the_mawp(duty.equipment, confirm("set_needs_second_device", message, field))
    elif exceeds(duty.difference, last := curve.points[-1][0]):
        message = _("The curve ends at {last}, so the flow of its last row is used at {allowed}.")
        yield note("curve_ends", message.format(last=scenario.show_small(last), **shown))
    operating = (duty.equipment.operating_pressure or 0) * (-1 if inwards else 1)
    if operating > 0 and operating >= opens:
        message = _("The breather valve opens at {opens}, so it would be open at the operating pressure. Check both.")
        yield warn("operating_near_set", message.format(**shown), "operating_pressure")


def _check_vacuum_disc(rating: VacuumDiscRating, rated: RatedDuty) -> Calculation[None]:
    disc, duty, band = rating.disc, rating.duty, vacuum_band(rating.disc)
    yield from map(Harmless, _OF_THE_PRESSURE_SIDE)
    if reason := bursts_beyond_the_design_vacuum(rating.device, band):
        advice = _("Specify a smaller vacuum burst pressure.")
        yield fail("burst_beyond_vacuum", f"{reason} {advice}", "vacuum_burst_pressure")
    if not band.burst_min:
        message = _("With its tolerance, the disc may burst with no vacuum at all. Check the tolerance and its unit.")
        yield warn("burst_beyond_vacuum", message, "burst_tolerance")
    if (operating := duty.equipment.operating_pressure or 0) < 0:
        yield from check_normal_difference(rating.device, band, -operating, "operating_pressure")
    if "kd" in disc.entered and exceeds(disc.kd, VACUUM_KD):
        yield confirm("vacuum_kd_high", _("Confirm that the entered Kd holds in vacuum too, where 0.5 is usual."), "kd")
    if disc.vacuum_mnfa is None:
        message = _("No MNFA in vacuum was entered, so the disc's whole flow area is used. A support can halve it.")
        if rated.flow is not None:
            needed = disc.show(rating.nozzle.area_needed(rated.flow, rating.line.flow_area), AREA, lean=1)
            message += " " + _("The MNFA must be at least {needed}.").format(needed=needed)
        yield confirm("vacuum_mnfa_assumed", message, "vacuum_mnfa")
    yield from check_short_line(rating.line, duty.scenario, duty.p2)


def bursts_beyond_the_design_vacuum(device: Device, band: Band) -> str:
    """In words; empty if it does not."""
    if not exceeds(band.burst_max, design := device.equipment.need("design_vacuum")):
        return ""
    message = _(
        "With its tolerance, the disc may burst only at a vacuum of {burst}, and the design vacuum is {design}."
    )
    return message.format(burst=device.show_small(band.burst_max), design=device.show_small(design))


def check_normal_difference(device: Device, band: Band, reached: float, field: str) -> Calculation[None]:
    """A disc must stay whole at a pressure, or a vacuum, that is reached every day. Both are in psi."""
    limit = band.burst_min + band.superimposed if band.ratio is None else band.operating_limit(band.ratio)
    shown = {"reached": device.show_small(reached), "limit": device.show_small(limit)}
    if exceeds(reached, limit):
        message = _(
            "Normal operation reaches {reached}, which is above this disc's limit of {limit}. The disc would "
            "fatigue or burst. Specify a higher burst pressure, or a breather valve that is larger or set lower."
        )
        yield fail("breathing_above_limit", message.format(**shown), field)
    elif band.ratio is None:
        message = _(
            "Normal operation reaches {reached}, and this disc's operating limit is not known. Choose its disc type, "
            "or enter its operating ratio."
        )
        yield confirm("operating_ratio_unknown", message.format(**shown), "disc_type")


def check_disc_that_breathes(device: Device, scenario: Scenario) -> Calculation[None]:
    if device.disc and scenario.breathes:
        message = _(
            "A disc does not close again, so the first breath would leave the tank open. Add a breather valve or an "
            "open vent for normal breathing."
        )
        yield warn("disc_breathes", message, "method")
