"""“Select again”: the one way to other hardware than was specified."""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.limits.calculating import calculating_first
from discalc.projects import editing
from discalc.projects.bulk import device_entries
from discalc.projects.errors import RefusedError
from discalc.projects.hardware.specifying import selected_anew
from discalc.projects.models import Device, Event, Scenario
from discalc.projects.record import RevisionRecord, changes_between
from sizing.engine.inputs.devices import has_device_list
from sizing.hardware.stored import DeviceHardware, frozen, matched
from sizing.hardware.values import SIZES, VALVE_FLANGES, VALVE_SIZE, in_brief, is_same

_PURCHASED_BY_SIZE = ("flanges", "holder")
_OF_ANY_SIZE = tuple(name for sizes, of_that_size in SIZES.items() for name in (*sizes, *of_that_size))


@dataclass(frozen=True)
class Selection:
    device: Device  # a copy, as the selection would leave it
    record: RevisionRecord  # solved on the selected hardware, whatever is installed


def selection_for(device: Device, scenarios: Sequence[Scenario], *, clear_sizes: bool = False) -> Selection:
    """From the present inputs. With `clear_sizes`, entered sizes and their data make way for the engine's choice."""
    earlier = matched(device.hardware, device.inputs)[0]
    found = _solved(device, scenarios, [_OF_ANY_SIZE if clear_sizes else ()] * len(earlier))
    if found.record.status == "invalid":
        return found
    selected = selected_anew(device.hardware, found.record.rows)
    if any(stale := list(map(_flanges_of_the_old_size, earlier, selected))):
        without = _solved(found.device, scenarios, stale)
        if without.record.status != "invalid":
            found, selected = without, selected_anew(device.hardware, without.record.rows)
    for index, before in enumerate(earlier):
        if not _has_another_size(before, after := selected[index]):
            continue
        if earlier[1:] or after.purchase is not None:
            selected[index] = replace(after, purchase=_without(after.purchase or device.purchase, _PURCHASED_BY_SIZE))
        else:
            found.device.purchase = _without(device.purchase, _PURCHASED_BY_SIZE)
    found.device.hardware = frozen(selected)
    return found


@calculating_first
def select_again(device: Device, user: User, version: int, *, clear_sizes: bool = False) -> None:
    with editing.editing(device, user):
        selection = selection_for(device, list(device.scenarios.live()), clear_sizes=clear_sizes)
        if selection.record.status == "invalid":
            raise RefusedError(_("Hardware can be selected only when every scenario is complete."))
        new = selection.device
        changes = changes_between(device_entries(device), device_entries(new))
        if changes or new.hardware != device.hardware:
            editing.require_version(device, version)
            note = " → ".join(_specified_in_brief(each) or "–" for each in (device, new))
            device.inputs, device.purchase, device.hardware = new.inputs, new.purchase, new.hardware
            editing.commit(device, user, Event.Kind.SELECTED_AGAIN, changes=changes, note=note)


@calculating_first
def edit_purchase(device: Device, user: User, index: int, version: int, purchase: Mapping[str, Any]) -> None:
    """Of one of several devices."""
    with editing.editing(device, user):
        editing.require_version(device, version)
        hardware, others = matched(device.hardware, device.inputs)
        own = hardware[index]
        hardware[index] = replace(own, purchase={name: value for name, value in purchase.items() if value})
        if hardware[index] != own:
            device.hardware = frozen([*hardware, *others])
            note = "; ".join(map(str, (hardware[index].purchase or {}).values()))
            editing.commit(device, user, Event.Kind.PURCHASE_EDITED, subject=own.tag, note=note)


def _solved(device: Device, scenarios: Sequence[Scenario], cleared: Sequence[Collection[str]]) -> Selection:
    """As it is entered, but for these inputs of each device."""
    draft = copy(device)
    if has_device_list(device.inputs):
        rows = [_without(row, names) for row, names in zip(device.inputs["devices"], cleared, strict=True)]
        draft.inputs = device.inputs | {"devices": rows}
    else:
        draft.inputs = _without(device.inputs, cleared[0])
    draft.hardware = []
    return Selection(draft, draft.solve(scenarios))


def _has_another_size(
    before: DeviceHardware, after: DeviceHardware, names: Sequence[str] = ("size", *VALVE_SIZE)
) -> bool:
    return any(
        not is_same(name, before.specified[name], after.specified.get(name)) for name in before.specified.keys() & names
    )


def _flanges_of_the_old_size(before: DeviceHardware, after: DeviceHardware) -> list[str]:
    """Unless the user has entered new ones."""
    old, new = ([each.of_that_size.get(name) for name in VALVE_FLANGES] for each in (before, after))
    is_stale = any(old) and all(map(is_same, VALVE_FLANGES, old, new)) and _has_another_size(before, after, VALVE_SIZE)
    return list(VALVE_FLANGES) if is_stale else []


def _without(entries: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: value for name, value in entries.items() if name not in names}


def _specified_in_brief(device: Device) -> str:
    return "; ".join(f"{each['tag']} {in_brief(each['specified'])}".strip() for each in device.hardware)
