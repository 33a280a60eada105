"""The specified and installed hardware in a project's JSON."""

from dataclasses import asdict, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from discalc.lists.models import Outcome
from discalc.lists.plans import DevicePlan
from discalc.lists.preview import PreviewLine
from discalc.projects.errors import RefusedError
from discalc.projects.forms.devices import PurchaseForm
from discalc.projects.hardware.forms import LONGEST_INTERVAL, STAMPED
from discalc.projects.hardware.showing import shown_hardware
from sizing.hardware.stored import DeviceHardware, Nameplate, frozen
from sizing.hardware.values import PRESSURES, SIZES, value_of

_SPECIFIED = {"method", *PRESSURES, *(name for names in SIZES for name in names)}
_OF_THAT_SIZE = {name for names in SIZES.values() for name in names}


def read_hardware(given: list[Any]) -> list[dict[str, Any]]:
    try:
        hardware = TypeAdapter(list[DeviceHardware]).validate_python(given)
        is_whole = frozen(hardware) == given and all(map(_is_sound, hardware))
    except ValueError:
        is_whole = False
    if not is_whole:
        raise RefusedError(_("The hardware of this device is not as discalc exported it. Export the project again."))
    return frozen(hardware)


def _is_sound(hardware: DeviceHardware) -> bool:
    specified, purchase = hardware.specified, hardware.purchase or {}
    return (
        (not specified or "method" in specified)
        and all(name in _SPECIFIED and value_of(name, text) for name, text in specified.items())
        and hardware.of_that_size.keys() <= _OF_THAT_SIZE
        and purchase.keys() <= PurchaseForm.base_fields.keys()
        and PurchaseForm(purchase).is_valid()
        and (bool(specified) or not hardware.installed)
        and all(map(_is_a_nameplate, hardware.nameplates))
    )


def _is_a_nameplate(nameplate: Nameplate) -> bool:
    day = date.fromisoformat(nameplate.installed_on or "2000-01-01")
    is_readable = all(name in STAMPED and value_of(name, text) is not None for name, text in nameplate.stamped.items())
    return is_readable and day.year < 9000 and 0 <= (nameplate.interval_months or 0) <= LONGEST_INTERVAL


def settle_hardware(plan: DevicePlan, stored: DevicePlan, line: PreviewLine) -> None:
    """A file can bring hardware, or further nameplates. It never takes the place of what the project has fixed."""
    ours, theirs = ([DeviceHardware.thawed(each) for each in side.hardware] for side in (stored, plan))
    continues = not ours or (len(ours) == len(theirs) and all(map(_continues, theirs, ours)))
    if not continues and theirs:
        line.warnings.append(_("The file's specified or installed hardware is not used. The project's own is kept."))
    plan.hardware = plan.hardware if continues else stored.hardware


def _continues(later: DeviceHardware, earlier: DeviceHardware) -> bool:
    return asdict(replace(later, nameplates=later.nameplates[: len(earlier.nameplates)])) == asdict(earlier)


def note_new_hardware(plan: DevicePlan, stored: DevicePlan, line: PreviewLine) -> None:
    if plan.hardware != stored.hardware:
        line.outcome = Outcome.CHANGED if line.outcome == Outcome.SAME else line.outcome
        rows = (row for each in shown_hardware(plan.hardware, plan.inputs) for row in each.in_words())
        line.changes += [{"label": title, "before": "", "after": text} for title, text in rows]
