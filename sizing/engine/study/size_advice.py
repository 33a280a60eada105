"""What to tell the user of a device that is too small. A larger size is advised only after it has been tried."""

from dataclasses import replace

from sizing.engine.common.text import _
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.model.device import Device
from sizing.engine.model.hardware import Hardware
from sizing.engine.rating.discs import catalogue
from sizing.engine.rating.rating import Rating
from sizing.engine.study.selection import SizeSearch


def size_advice(rating: Rating, search: SizeSearch) -> str:
    device, fitted = rating.device, rating.hardware
    if not (larger := _larger(device, fitted)):
        is_largest = device.lines.unaudited.bore is None if device.valve is None else fitted.orifice
        return _("There is no larger size. Divide the load between several devices.") if is_largest else ""
    if (found := next(filter(search.passes_with, larger), None)) is None:
        return (
            _("No larger size passes with the lines as they are entered.")
            if _has_lines(device)
            else _("No larger size passes. Divide the load between several devices.")
        )
    if found.orifice:
        return _("The smallest orifice that covers this flow is {letter}.").format(letter=found.orifice)
    return _("The smallest size that covers this flow is {size}.").format(size=device.show_size(found.size))


def _larger(device: Device, fitted: Hardware) -> list[Hardware]:
    """Nothing can be tried for a valve that has its maker's own area, or for a line with an entered bore."""
    if device.valve:
        return [
            replace(fitted, orifice=letter)
            for letter, area in ORIFICES.items()
            if fitted.orifice and area > ORIFICES[fitted.orifice]
        ]
    assert device.disc is not None
    if device.lines.unaudited.bore:
        return []
    listed = {each.size: each.mnfa for each in device.disc.disc_sizes or ()}  # An entered MNFA belongs to one size.
    sizes = (each for each in catalogue(device.disc) if each.size > fitted.size)
    return [replace(fitted, disc=replace(each, mnfa=listed.get(each.size))) for each in sizes]


def _has_lines(device: Device) -> bool:
    return bool({"piping", "outlet_piping", "total_k", "inlet_length", "outlet_length"} & device.entered.keys())
