"""Which rules hold for a device that is sized for a load. That follows from the parts that it has."""

from sizing.engine.checks.disc import check_contact
from sizing.engine.checks.disc_alone import check_disc_alone, check_kd
from sizing.engine.checks.disc_in_line import check_disc_in_line
from sizing.engine.checks.installed_valve import check_installed_valve
from sizing.engine.checks.valve import check_combination_factor, check_sizing_coefficient
from sizing.engine.checks.vent import check_disc_that_breathes, check_vent
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.model.hardware import Hardware
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.disc_alone import DiscAloneRating
from sizing.engine.rating.disc_in_line import DiscInLineRating
from sizing.engine.rating.rating import Rating
from sizing.engine.rating.valve.rating import ValveRating
from sizing.engine.rating.vent import VentRating
from sizing.engine.record.statements import Calculation


def check_duty(device: Device, hardware: Hardware, duty: Duty) -> Calculation[None]:
    """What needs no capacity."""
    disc, valve = None if duty.scenario.is_in_vacuum else device.disc, device.valve
    yield from check_disc_that_breathes(device, duty.scenario)
    if disc:
        yield from check_contact(device, disc, hardware.disc, duty.scenario, duty.contact)
    if disc and disc.takes("kd"):
        yield from check_kd(disc)
    if valve and not valve.is_listed:
        yield from check_sizing_coefficient(valve, duty)
    if valve and device.inlet_disc:
        yield from check_combination_factor(device.inlet_disc, (hardware.disc or device.inlet_disc).kc)
    yield from duty.phase.statements


def check_rating(rating: Rating, rated: RatedDuty, advice: str) -> Calculation[None]:
    """`advice` is for a device that is too small."""
    match rating:
        case DiscAloneRating():
            return check_disc_alone(rating, rated, advice)
        case DiscInLineRating():
            return check_disc_in_line(rating, rated, advice)
        case VentRating():
            return check_vent(rating, rated, advice)
        case ValveRating():
            return check_installed_valve(rating, rated, advice)
    raise TypeError(f"There are no rules for a {type(rating).__name__}.")
