"""The rules for a disc's burst band."""

from dataclasses import replace

from sizing.engine.checks.valve import above_the_mawp
from sizing.engine.common.errors import CaseError
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE, TEMPERATURE
from sizing.engine.equations.burst_band import Band, Range
from sizing.engine.loads.pressures import Accumulation
from sizing.engine.model.device import Device, Disc
from sizing.engine.model.disc_types import TRAITS
from sizing.engine.rating.band import BandOnVessel
from sizing.engine.record.checks import confirm, fail, note, warn
from sizing.engine.record.statements import Assumption, Calculation

_HIGHEST_RATIO = 0.95
_TIGHT = Range(share=0.05)  # ASME's tolerance above 40 psig


def check_band(device: Device, fitted: BandOnVessel) -> Calculation[None]:
    if fitted.awaits_its_tolerance and _rests_on_its_tolerance(fitted):
        message = _(
            "Enter the maker's burst tolerance. It decides whether this low-pressure disc is within its limits."
        )
        raise CaseError("burst_tolerance", message, missing=True)
    fitted = fitted.as_judged
    yield from _operation(device, fitted)
    if device.disc:
        yield from check_against_order(device.disc, fitted.band)
    if fitted.accumulation:
        yield from _marking(fitted)
        if not fitted.is_marked_too_high:
            yield from _highest_burst(device, fitted, fitted.accumulation)


def _rests_on_its_tolerance(fitted: BandOnVessel) -> bool:
    """Of an entered burst pressure that is within its limits only if its tolerance is small."""
    judged, equipment = fitted.as_judged, fitted.scenario.equipment
    if equipment.entered.keys().isdisjoint({"burst_pressure", "marked_burst_pressure"}):
        return False
    if equipment.basis == "api2000":
        fitted = replace(fitted, band=replace(fitted.band, tolerance=_TIGHT))
    is_broken = [each.is_marked_too_high or each.bursts_too_late or each.operates_too_high for each in (judged, fitted)]
    return is_broken == [False, True]


def check_against_order(disc: Disc, band: Band) -> Calculation[None]:
    order = band.order
    if order and disc.burst_pressure is not None and not order.may_be_marked(band.specified):
        message = _(
            "The disc is marked {marked}, but it was specified to be marked {ordered}. Check that the right disc is "
            "fitted, or change the specification."
        )
        low, high, marked = (disc.show(each, GAUGE) for each in (order.marked_min, order.marked_max, band.specified))
        ordered = low if low == high else _("{low} to {high}").format(low=low, high=high)
        yield warn("marking_outside_order", message.format(marked=marked, ordered=ordered), "marked_burst_pressure")


def band_remarks(device: Device, disc: Disc, *, is_specified: bool) -> Calculation[None]:
    """What any band rests on. `is_specified` says that its burst pressure is meant to be ordered as it stands."""
    if device.superimposed_back_pressure and device.disc_shields_a_valve:
        yield note(
            "space_vented",
            _(
                "The space between the disc and the valve is vented, so the superimposed back pressure acts only on "
                "the valve."
            ),
        )
    if disc.disc_temperature is not None:
        message = _(
            "The burst pressure applies at a disc temperature of {temperature}. A colder disc bursts at a higher "
            "pressure."
        )
        yield Assumption(message.format(temperature=disc.show(disc.disc_temperature, TEMPERATURE)))
    elif is_specified:
        yield note(
            "disc_temperature_unstated", _("Enter the disc temperature, because the burst pressure depends on it.")
        )


def _burst_field(band: Band) -> str:
    return "marked_burst_pressure" if band.order else "burst_pressure"


def _highest_burst(device: Device, fitted: BandOnVessel, accumulation: Accumulation) -> Calculation[None]:
    equipment, band, highest, allowed = device.equipment, fitted.band, fitted.highest_burst, fitted.maximum_accumulated
    relieving = accumulation.relieving - equipment.atmospheric_pressure

    def shown(message: str, burst: float) -> str:
        pressures = {"burst": burst, "allowed": allowed, "relieving": relieving}
        return message.format(**{name: device.show(psig, GAUGE) for name, psig in pressures.items()})

    if fitted.bursts_too_late:
        message = _(
            "With its burst tolerance, the disc may burst at a pressure as high as {burst}. The maximum accumulated "
            "pressure is {allowed}. Specify a lower burst pressure, or enter the maker's burst tolerance."
        )
        yield fail("burst_above_allowed", shown(message, highest), _burst_field(band))
    elif exceeds(highest, relieving):
        message = _(
            "With its burst tolerance, the disc may burst at a pressure as high as {burst}. That is above the "
            "relieving pressure of {relieving}."
        )
        yield warn("burst_above_relieving", shown(message, highest), _burst_field(band))
    header = (fitted.scenario.back_pressure or 0) - equipment.atmospheric_pressure
    unstated = device.superimposed_back_pressure is None and not device.disc_shields_a_valve
    if unstated and not fitted.bursts_too_late and exceeds(highest + header, allowed):
        message = _(
            "If the back pressure is present before the disc bursts, the disc may burst at a vessel pressure as high "
            "as {burst}. The maximum accumulated pressure is {allowed}. Enter the superimposed back pressure, even if "
            "it is zero."
        )
        yield warn("back_pressure_may_stand", shown(message, highest + header), "superimposed_back_pressure")
    if fitted.awaits_its_tolerance:
        message = _(
            "The burst tolerance of a low-pressure disc depends on its maker. Enter it. With this burst pressure, it "
            "may be at most {tolerance}."
        )
        room = device.show(max(allowed - highest, 0), PRESSURE_DIFFERENCE, lean=-1)
        yield confirm("tolerance_assumed", message.format(tolerance=room), "burst_tolerance")
    elif band.tolerance is None and equipment.basis == "iso4126":
        yield Assumption(
            _("The disc has the ASME burst tolerance. If it is made to ISO 4126, enter the maker's tolerance.")
        )


def _marking(fitted: BandOnVessel) -> Calculation[None]:
    equipment, highest = fitted.scenario.equipment, fitted.highest_marking
    if fitted.is_marked_too_high:
        message = _(
            "The maximum marked burst pressure plus any superimposed back pressure is {highest}, which is above "
            "{limit} % of the MAWP."
        )
        if (allowed := fitted.highest_to_specify()) > 0:
            advice = _("Specify a burst pressure of at most {allowed}.").format(
                allowed=equipment.show(allowed, GAUGE, lean=-1)
            )
        else:
            advice = (
                _("Lower the superimposed back pressure.")
                if fitted.band.burden
                else _("Enter the maker's burst tolerance.")
            )
        message = message.format(highest=equipment.show(highest, GAUGE), limit=f"{fitted.marking_limit * 100:.0f}")
        yield fail("burst_above_mawp", f"{message} {advice}", _burst_field(fitted.band))
    elif exceeds(highest, equipment.need("mawp")):
        message = _(
            "The disc may be marked as high as {highest}, which is above the MAWP. Confirm that another device is set "
            "at or below the MAWP."
        )
        message = message.format(highest=equipment.show(highest, GAUGE))
        yield from above_the_mawp(equipment, confirm("burst_needs_second_device", message, "burst_pressure"))


def _operation(device: Device, fitted: BandOnVessel) -> Calculation[None]:
    band, operating, disc = fitted.band, device.equipment.operating_pressure, device.disc
    if band.ratio and band.ratio > _HIGHEST_RATIO:
        yield warn(
            "ratio_above_any",
            _(
                "With an operating ratio above 0.95, the operating pressure is within the burst tolerance, so the "
                "disc may burst in operation. Check the ratio."
            ),
        )
    elif band.ratio and disc and disc.disc_type and band.ratio > TRAITS[disc.disc_type].operating_ratio:
        yield note(
            "ratio_above_usual",
            _("The operating ratio is above the usual one for this disc type. Ask the maker to confirm it."),
        )
    if operating is None:
        return
    if fitted.would_fatigue:
        message = _(
            "The operating pressure of {operating} is above this disc's limit of {limit}. The disc would fatigue and "
            "burst early. Choose a higher operating ratio, a narrower manufacturing range or a higher burst pressure."
        )
        limit = device.show(fitted.operating_limit or 0, GAUGE, lean=-1)
        yield fail("operating_pressure_high", message.format(operating=device.show(operating, GAUGE), limit=limit))
    elif fitted.operates_too_high:
        message = _(
            "The disc may burst at {burst}, which is not above the operating pressure. Specify a higher burst pressure."
        )
        yield fail(
            "operating_pressure_high", message.format(burst=device.show(band.burst_min + band.superimposed, GAUGE))
        )
    elif band.ratio is None:
        message = _("The operating pressure is not checked yet. Choose a disc type, or enter an operating ratio.")
        yield confirm("operating_ratio_unknown", message, "disc_type")
