"""Several devices on a tank: their curves added, and the pressure that normal breathing reaches."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from sizing.engine.checks.counting import DeviceOnEquipment
from sizing.engine.checks.vent import check_normal_difference, pressure_reached
from sizing.engine.common.text import _
from sizing.engine.loads.duty import Duty
from sizing.engine.rating.rating import Rating
from sizing.engine.rating.vent import Capacity, VentRating, difference_for, duty_chart
from sizing.engine.record.checks import Check, confirm
from sizing.engine.record.statements import Calculation, Drawing, only, run
from sizing.engine.study.equipment.lineups import Lineup
from sizing.engine.study.equipment.summing import Fitted, SharedDuty


def venting(lineup: Lineup, fitted: Fitted, shared: SharedDuty) -> Calculation[None]:
    duty = shared.whole.duty.value
    ratings = {tag: loaded.duties[0].search.rating(fitted[tag]) for tag, loaded in lineup.counted.items()}
    vents = [each for each in ratings.values() if isinstance(each, VentRating)]
    if not (vents or duty.scenario.breathes):
        return
    settings = {each.member.tag: each.setting for each in lineup.devices}
    capacities = {tag: _on_the_equipment(each, settings[tag], shared.capacity_of(tag)) for tag, each in ratings.items()}

    def total(difference: float) -> float:
        return sum(each(difference) for each in capacities.values())

    base = _back_pressure(duty)
    if vents:
        bends = [*(psi for each in vents for psi in each.bends), *(settings[tag].fully_open - base for tag in ratings)]
        shown = {tag: partial(_above, base, each) for tag, each in capacities.items()}
        shown |= {_("Total"): partial(_above, base, total)} if len(shown) > 1 else {}
        yield Drawing(partial(duty_chart, duty, shown, [each for each in bends if each > 0]), leads=True)
    reached = difference_for(duty.required, total, base + duty.difference) if duty.required else None
    if reached is not None:
        yield from pressure_reached(duty, reached - base)
    if reached is not None and duty.scenario.breathes:
        for tag in (each for each in settings if each not in ratings):
            yield from _check_disc(tag, settings[tag], reached)


def _back_pressure(duty: Duty) -> float:
    """In psig."""
    return 0.0 if duty.scenario.is_in_vacuum else duty.p2 - duty.equipment.atmospheric_pressure


def _above(base: float, capacity: Capacity, difference: float) -> float:
    return capacity(base + difference)


def _on_the_equipment(rating: Rating, setting: DeviceOnEquipment, rated: float) -> Capacity:
    """Against the equipment's gauge pressure, or its vacuum. Each device may have its own back pressure."""
    duty = rating.duty
    back = _back_pressure(duty)
    if isinstance(rating, VentRating):
        scale = rated / (rating.flow_at(duty.difference) or 1)
        return lambda psi: scale * rating.flow_at(psi - back)
    # Once a disc or a valve is open, its flow at so small a pressure goes with the root of the difference.
    opens = max(setting.fully_open * (1 - 1e-10), back)
    return lambda psi: rated * ((psi - back) / duty.difference) ** 0.5 if psi > opens else 0.0


def _check_disc(tag: str, setting: DeviceOnEquipment, reached: float) -> Iterator[Check]:
    if band := setting.band_in_its_direction:
        field = "vacuum_burst_pressure" if setting.scenario.is_in_vacuum else "burst_pressure"
        found = run(check_normal_difference(setting.device, band, reached, field)).statements
        yield from (replace(each, device=tag) for each in only(Check, found))
        if "burst_tolerance" not in setting.device.entered:
            message = _("The operating limit of a low-pressure disc depends on its burst tolerance. Enter the maker's.")
            yield replace(confirm("tolerance_assumed", message, "burst_tolerance"), device=tag)
