"""A closed disc can be broken backwards by the pressure in its header."""

from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import PRESSURE_DIFFERENCE
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.equipment import SAME_AS_ATMOSPHERE
from sizing.engine.record.checks import confirm, fail
from sizing.engine.record.statements import Calculation


def check_reverse_pressure(device: Device, disc: Disc) -> Calculation[None]:
    """Also in a scenario in which it bursts, because the others may relieve first."""
    behind, use = disc.idle_header_pressure, device.header_use
    if not (behind or use) or device.disc_shields_a_valve:
        return
    atmosphere, lowest = device.equipment.atmospheric_pressure, device.equipment.lowest_operating_pressure
    rating = disc.reverse_pressure_rating
    if use and use.while_closed > SAME_AS_ATMOSPHERE:
        behind = max(behind or 0, atmosphere + use.while_closed)
    if lowest is None:
        designed = device.equipment.design_vacuum or 0
        lowest = -atmosphere if disc.vacuum else min(device.equipment.operating_pressure or 0, -designed)
    reverse = (behind or 0) - (0 if device.outlet_disc else lowest) - atmosphere
    if reverse <= SAME_AS_ATMOSPHERE:
        return
    shown = _("While the disc is closed, the header's pressure can be {reverse} above the pressure before the disc.")
    shown = shown.format(reverse=device.show(reverse, PRESSURE_DIFFERENCE))
    if rating is None:
        message = _("Enter the maker's reverse pressure rating. A vacuum support may not be enough.")
        yield confirm("reverse_pressure", f"{shown} {message}", "reverse_pressure_rating")
    elif exceeds(reverse, rating):
        message = _(
            "That exceeds its reverse pressure rating. Choose a disc with a higher rating, or widen the header."
        )
        yield fail("reverse_pressure", f"{shown} {message}", "reverse_pressure_rating")
