"""The area that a load needs at other burst pressures: the same case, rated again at each."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from sizing.engine.common import pipes, units
from sizing.engine.common.text import _
from sizing.engine.common.units import AREA, GAUGE
from sizing.engine.equations.burst_band import Band
from sizing.engine.fields.valve import ORIFICES
from sizing.engine.inputs.parse import ParsedCase
from sizing.engine.inputs.read import Reading, read
from sizing.engine.loads.duty import Duty
from sizing.engine.model.device import Device
from sizing.engine.model.rated_duty import RatedDuty
from sizing.engine.rating.band import BandOnVessel
from sizing.engine.rating.disc_in_line import DiscInLineRating
from sizing.engine.rating.rating import Rating
from sizing.engine.record.figures import Chart, Curve, Level, Mark

_POINTS = 9
_LOWEST_FRACTION = 0.05  # of the highest: towards no burst pressure at all, nothing flows


def burst_sweep(
    reading: Reading, rating: Rating, rated: RatedDuty, area_needed: Callable[[Reading], float | None]
) -> Chart:
    device, band = rating.device, rating.hardware.band
    assert band is not None
    across, up, chosen = GAUGE.unit_in(device.system), AREA.unit_in(device.system), band.specified
    low, high, caption = _span(band, rating.duty)
    areas = {chosen: area} if (area := area_to_draw(rating, rated)) else {}
    for burst in np.linspace(low, high, _POINTS if low < high and device.inlet_disc else 0).tolist():
        areas |= {burst: area} if (area := area_needed(_bursting_at(reading, rating, burst))) else {}
    x = [GAUGE.from_base(burst, across) for burst in sorted(areas)]
    y = [AREA.from_base(areas[burst], up) for burst in sorted(areas)]
    if isinstance(rating, DiscInLineRating):
        caption += " " + _("Each area is calculated with the resistance of the present line.")
    is_marked = chosen in areas and len(areas) > 1
    return Chart(
        _("Size needed against burst pressure"),
        _("Specified burst pressure, {unit}").format(unit=across),
        _("Area needed, {unit}").format(unit=units.printed(up)),
        [Curve("", x, y, chosen=True)] if len(areas) > 1 else [],
        marks=[Mark(GAUGE.from_base(chosen, across), AREA.from_base(areas[chosen], up), _("Specified"))]
        if is_marked
        else [],
        levels=[Level(label, AREA.from_base(each, up), "") for label, each in _sizes(device).items()],
        logarithmic=frozenset({"left"}),
        note=caption,
    )


def area_to_draw(rating: Rating, rated: RatedDuty) -> float | None:
    """A line has no required area. It counts with the part of its bore that the duty uses."""
    if rated.required_area or not (rated.utilisation and rating.hardware.disc):
        return rated.required_area
    return rated.utilisation * pipes.standard_area(rating.hardware.disc.size)


def _span(band: Band, duty: Duty) -> tuple[float, float, str]:
    """What the MAWP, the operating pressure and the load's data allow, and which of them sets the low end."""
    equipment = duty.equipment
    lowest, highest = (
        band.highest_to_specify(math.inf, psia - equipment.atmospheric_pressure) for psia in duty.openings_covered or ()
    )
    high = min(highest, BandOnVessel(band, duty.scenario, duty.accumulation).highest_to_specify())
    low = max(lowest, _LOWEST_FRACTION * high)
    if equipment.operating_pressure is None:
        return low, high, _("Enter the operating pressure to see the lowest burst pressure that it allows.")
    operable = band.lowest_to_specify(equipment.operating_pressure, band.ratio or 0.95)
    if operable >= low:
        return operable, high, _("The plot starts at the lowest burst pressure that the operating pressure allows.")
    return low, high, _("The operating pressure allows a lower burst pressure than is shown.")


def _bursting_at(reading: Reading, rating: Rating, burst: float) -> Reading:
    """A valve's set pressure follows. A line's size stays, and no fluid is named: there is no search, and no flash."""
    case = reading.parsed.case
    size = rating.line.disc.size if isinstance(rating, DiscInLineRating) else case.size
    cleared: dict[str, Any] = dict.fromkeys(("set_pressure", "fluid", "composition"))
    entered = {name: value for name, value in case.entered.items() if name not in cleared}
    return read(ParsedCase(replace(case, burst_pressure=burst, size=size, entered=entered, **cleared), (), (), entered))


def _sizes(device: Device) -> dict[str, float]:
    if device.valve or not device.disc:
        return dict(ORIFICES)
    listed = {} if device.has_line_from_vessel else {each.size: each.mnfa for each in device.disc.disc_sizes or ()}
    return {
        device.show_size(size): listed.get(size) or pipes.standard_area(size) for size in listed or pipes.DISC_SIZES
    }
