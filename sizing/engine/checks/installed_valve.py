"""The rules for a valve that is sized between its lines, and for a disc at its inlet or outlet."""

import math

from sizing.engine.checks.back_pressure import ValvePressures, check_back_pressure
from sizing.engine.checks.capacity import check_capacity, check_capacity_between_lines, check_viscous_range
from sizing.engine.checks.disc import check_space_to_valve
from sizing.engine.checks.line import check_friction, check_head, check_layout, check_parts
from sizing.engine.checks.valve import check_burst_against_set, check_operation, check_set_pressure, opens_fully
from sizing.engine.common import pipes, sources
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import AREA, GAUGE
from sizing.engine.equations.burst_band import Band
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.band import BandOnVessel
from sizing.engine.rating.discs import flow_area
from sizing.engine.rating.line.equilibrium_steps import freezes
from sizing.engine.rating.valve.inlet_line import LOSS_LIMIT
from sizing.engine.rating.valve.outlet_line import needs_outlet_size, outlet_size
from sizing.engine.rating.valve.rating import ValveRating
from sizing.engine.record.checks import confirm, fail, note, warn
from sizing.engine.record.statements import Assumption, Calculation, Citation, Unused


def check_installed_valve(rating: ValveRating, rated: RatedDuty) -> Calculation[None]:
    device, duty, installed = rating.device, rating.duty, rating.installed
    yield from _check_what_is_stated(rating)
    yield from check_viscous_range(rating.nozzle, rating.area, rated)
    yield from check_capacity(rated)
    yield from _check_inlet_line(rating, rated)
    yield from check_capacity_between_lines(rated)
    yield from _check_outlet_line(rating)
    peak, back = (
        psia - duty.equipment.atmospheric_pressure for psia in (min(duty.peak, duty.accumulation.allowed), duty.p2)
    )
    pressures = ValvePressures(installed.set_pressure, peak, back, rated.built_up_back_pressure or 0)
    yield from check_back_pressure(device, rating.valve, duty.scenario, pressures)
    yield from _check_valve(rating)
    if device.disc and (band := rating.hardware.band):
        yield from check_space_to_valve(device.disc)
        yield from (Citation(sources.asme("UG-127")), Citation(sources.PV2005))
        yield from (_check_outlet_disc(rating) if device.outlet_disc else _check_inlet_disc(rating, band))


def _check_what_is_stated(rating: ValveRating) -> Calculation[None]:
    device, given, lines = rating.device, rating.device.lines, rating.installed.lines
    if device.has_line_from_vessel and lines.inlet is None:
        message = _(
            "The inlet loss may be at most 3 % of the set pressure. Enter the size and the inlet line to have that "
            "checked."
        )
        yield confirm("inlet_loss_unchecked", message, "size" if device.disc else "valve_inlet_size")
    elif lines.inlet and not given.piping and given.total_k is None:
        message = _("The inlet loss counts only a sharp entrance and the disc. Add the inlet piping.")
        if device.disc is None:
            message = _("The inlet loss counts only a sharp entrance. Add the inlet piping.")
        yield confirm("inlet_piping_assumed", message, "piping")
    if device.disc is None and any(part.type == "disc" for part in given.piping or ()):
        message = _(
            "The inlet line has a rupture disc, but its burst pressure and its combination factor of 0.9 are not "
            "counted. Remove that row, or choose “Disc with a valve” as the method."
        )
        yield warn("field_ignored", message, "piping")
    parts, length = given.outlet_piping, given.outlet_length
    if outlet_size(device, rating.valve, rating.hardware.disc) is None and (length or device.outlet_disc):
        yield (warn if length else confirm)("outlet_line_unchecked", needs_outlet_size(), "valve_outlet_size")
    if parts and length and exceeds(length, sum(part.length or 0 for part in parts)):
        message = _("The outlet piping has less pipe than this length, which is not used. Add the pipe, or clear it.")
        yield warn("field_ignored", message, "outlet_length")
    if not device.outlet_disc and any(part.type == "disc" for part in parts or ()):
        message = _(
            "Only the loss of the disc behind the valve is counted. Check its burst pressure in a case of its own, "
            "with the disc at the valve's outlet."
        )
        yield warn("second_disc_unchecked", message, "outlet_piping")
    if lines.flashes_at_outlet:
        message = _(
            "The liquid flashes behind the valve, so its outlet line cannot be worked out from a density. Name "
            "the fluid and its temperature, or size it as two-phase."
        )
        yield warn("outlet_line_unchecked", message, "service")


def _check_inlet_line(rating: ValveRating, rated: RatedDuty) -> Calculation[None]:
    installed = rating.installed
    if (inlet := installed.lines.inlet) is None:
        return
    yield from check_head(rating.duty, inlet.line, rating.head)
    if rated.inlet_loss is None:
        return
    yield from check_parts(inlet.line)
    yield from check_friction(inlet.line, installed.flows[0], rating.duty.viscosity)
    if rated.inlet_loss > LOSS_LIMIT * installed.set_pressure:
        message = _(
            "The inlet loss is {share} % of the set pressure. Above 3 % the valve may chatter: widen or shorten the "
            "inlet."
        )
        yield warn(
            "inlet_loss_high",
            message.format(share=figure(100 * rated.inlet_loss / installed.set_pressure, 3)),
            "piping",
        )


def _check_outlet_line(rating: ValveRating) -> Calculation[None]:
    outlet, trace, flange = rating.installed.lines.outlet, rating.outlet_trace, rating.valve.valve_outlet_size
    if outlet is None or trace is None:
        return
    if trace.leaves_its_data:
        yield warn("outlet_line_unchecked", freezes(), "fluid")
    yield from check_layout(outlet.line)
    yield from check_friction(outlet.line, rating.installed.flows[1], rating.duty.viscosity)
    if not (outlet.line.has("disc") and rating.device.outlet_disc):
        return
    if outlet.line.disc.mnfa is None:
        yield confirm(
            "mnfa_unchecked", _("Give the disc's MNFA: the valve cannot pass more than that area does."), "mnfa"
        )
    elif flange and (area := flow_area(outlet.line.disc)) < 0.995 * pipes.standard_area(flange):
        message = _("The disc's flow area, {area}, is below the valve's outlet. The back pressure allows for that.")
        yield note("outlet_disc_small", message.format(area=rating.device.show(area, AREA)))


def _check_valve(rating: ValveRating) -> Calculation[None]:
    device, valve, duty, set_at = rating.device, rating.valve, rating.duty, rating.installed.set_pressure
    atmosphere, band = duty.equipment.atmospheric_pressure, rating.hardware.band
    if device.set_pressure is not None:
        yield from check_set_pressure(duty.scenario, set_at)
    if not opens_fully(set_at, duty.peak - atmosphere):
        yield warn(
            "valve_not_fully_open", _("The valve has less than the 10 % overpressure that it needs to open fully.")
        )
    if not (device.inlet_disc and band and BandOnVessel(band, duty.scenario, duty.accumulation).operates_too_high):
        yield from check_operation(duty.equipment, set_at)
    operating = duty.equipment.operating_pressure
    if device.disc is None and operating and operating < set_at and exceeds(operating, rating.operating_limit):
        message = _(
            "The operating pressure is {ratio} % of the set pressure, so the valve may leak or fail to close again. "
            "Operate at {limit} or less, or raise the set pressure."
        )
        shown = {
            "ratio": figure(100 * operating / set_at, 3),
            "limit": device.show(rating.operating_limit, GAUGE, lean=-1),
        }
        yield warn("operating_near_set", message.format(**shown), "operating_pressure")
    message = _("The valve's flow area is larger than this flange's bore. It needs a larger one.")
    if valve.valve_inlet_size and exceeds(rating.area, pipes.standard_area(valve.valve_inlet_size)):
        yield fail("valve_inlet_small", message, "valve_inlet_size")
    if valve.valve_outlet_size and exceeds(rating.area, pipes.standard_area(valve.valve_outlet_size)):
        yield fail("valve_outlet_small", message, "valve_outlet_size")
    if not device.outlet_disc and exceeds(duty.p2 - atmosphere, valve.valve_outlet_rating or math.inf):
        yield fail(
            "back_pressure_high", _("The back pressure is above the valve's outlet rating."), "valve_outlet_rating"
        )


def _check_inlet_disc(rating: ValveRating, band: Band) -> Calculation[None]:
    device, disc, flange = rating.device, rating.hardware.disc, rating.valve.valve_inlet_size
    yield from check_burst_against_set(device, band, rating.installed.set_pressure)
    needed = pipes.standard_area(flange) if flange else rating.area
    if disc and flow_area(disc) < 0.995 * needed:
        message = _(
            "The disc's flow area, {area}, is below the valve's inlet area of at least {needed}. Choose a larger disc."
        )
        yield fail(
            "mnfa_below_inlet",
            message.format(area=device.show(flow_area(disc), AREA), needed=device.show(needed, AREA)),
        )
    elif not (disc and disc.mnfa and flange):
        message = _("The disc's MNFA must be at least the valve's inlet area. Give both to have that checked.")
        yield confirm("mnfa_unchecked", message, "mnfa" if flange else "valve_inlet_size")


def _check_outlet_disc(rating: ValveRating) -> Calculation[None]:
    device, valve, opens_at = rating.device, rating.valve, rating.outlet_disc_opens_at
    yield Unused("operating_ratio")
    limits = {
        _("the valve's outlet rating"): valve.valve_outlet_rating,
        _("the set pressure"): rating.installed.set_pressure,
        _("the MAWP"): device.equipment.mawp,
    }
    for name, limit in limits.items():
        if limit is not None and exceeds(opens_at, limit):
            message = _(
                "The highest marking plus downstream pressure, {opens}, is above {name}, {limit}. Lower the burst "
                "pressure."
            )
            yield fail(
                "outlet_disc_high",
                message.format(opens=device.show(opens_at, GAUGE), name=name, limit=device.show(limit, GAUGE)),
            )
    if valve.valve_outlet_rating is None:
        yield confirm(
            "outlet_rating_unstated",
            _("Give the valve's outlet rating: the disc must burst below it."),
            "valve_outlet_rating",
        )
    message = _("The valve must open at its set pressure whatever builds up between it and the disc.")
    yield (
        Assumption(message)
        if valve.valve_type in {"bellows", "pilot"}
        else confirm("outlet_disc_valve", message, "valve_type")
    )
