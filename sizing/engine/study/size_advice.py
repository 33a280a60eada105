"""What to tell the user of a device that is too small. A larger size is advised only after it has been tried."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile

from sizing.engine.checks.sized_device import check_rating
from sizing.engine.common import pipes
from sizing.engine.common.text import _
from sizing.engine.fields.disc import DiscSize
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.model.device import Device
from sizing.engine.model.hardware import Hardware
from sizing.engine.rating.discs import other_sizes
from sizing.engine.rating.rating import Rating
from sizing.engine.record.checks import Check
from sizing.engine.record.statements import only, run
from sizing.engine.study.refusals import FAILURES
from sizing.engine.study.selection import SizeSearch


def size_advice(device: Device, searches: Sequence[SizeSearch], fitted: Hardware) -> str:
    """`searches` are for all the duties of one scenario."""
    if device.breather:
        return _("Choose a larger breather valve, or add another device.")
    if not (larger := larger_hardware(device, fitted)):
        is_largest = device.lines.unaudited.bore is None if device.valve is None else fitted.orifice
        return _("There is no larger size. Divide the load between several devices.") if is_largest else ""
    for hardware in larger:
        ratings = list(takewhile(bool, (each.covering_with(hardware) for each in searches)))
        if len(ratings) == len(searches):
            with suppress(*FAILURES):
                return _advice_on(device, hardware, [each for each in ratings if each])
    if _has_lines(device):
        return _("No larger size passes with the lines as they are entered.")
    return _("No larger size passes. Divide the load between several devices.")


def _advice_on(device: Device, hardware: Hardware, ratings: Sequence[Rating]) -> str:
    if hardware.orifice:
        advice = _("The smallest orifice that covers this flow is {letter}.").format(letter=hardware.orifice)
    else:
        advice = _("The smallest size that covers this flow is {size}.").format(size=device.show_size(hardware.size))
    judged = (run(check_rating(each, run(each.calculation()).value, "")).statements for each in ratings)
    if failed := next((check for each in judged for check in only(Check, each) if check.level == "fail"), None):
        return f"{advice} {_('But that size would fail another check:')} {failed.message}"
    return advice


def larger_hardware(device: Device, fitted: Hardware) -> list[Hardware]:
    """Nothing can be tried for a valve that has its maker's own area, or for a line with an entered bore."""
    if device.valve:
        return [
            replace(fitted, orifice=letter)
            for letter, area in ORIFICES.items()
            if fitted.orifice and area > ORIFICES[fitted.orifice]
        ]
    if device.is_an_open_vent and not device.lines.unaudited.bore:
        return [Hardware(disc=DiscSize(size=each)) for each in pipes.DISC_SIZES if each > fitted.size]
    if not (device.disc and fitted.disc) or device.lines.unaudited.bore:
        return []
    return [replace(fitted, disc=each) for each in other_sizes(device.disc, fitted.disc) if each.size > fitted.size]


def _has_lines(device: Device) -> bool:
    return bool({"piping", "outlet_piping", "total_k", "inlet_length", "outlet_length"} & device.entered.keys())
