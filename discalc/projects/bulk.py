"""Saving thousands of devices at once, under the rules that `editing` keeps for one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.projects.access import changing
from discalc.projects.causes import still_dismissed
from discalc.projects.editing import require_name, require_room, require_version
from discalc.projects.errors import HeaderTagError, RefusedError, StaleError
from discalc.projects.models import Device, Event, Project, Scenario
from discalc.projects.models.history import entry
from discalc.projects.models.project import EDIT
from discalc.projects.names import name_key
from discalc.projects.numbering import DocumentNumbers
from discalc.projects.record import changes_between
from discalc.projects.signals import saved_in_bulk
from sizing.engine.study.device import DeviceResult

_BATCH = 500


@dataclass(frozen=True)
class Prepared:
    device: Device
    scenarios: Sequence[Scenario]


def prepare(device: Device, scenarios: Sequence[Scenario], solved: DeviceResult | None = None) -> Prepared:
    """Check and solve a device, new or changed in memory, with all its live scenarios: stored ones first, in order.

    This is the slow part, unless it is `solved` already. It makes no query and holds no lock.
    """
    require_name(device.tag, "tag")
    require_room(len(scenarios) - 1)
    if len({name_key(require_name(scenario.name, "scenario")) for scenario in scenarios}) < len(scenarios):
        raise RefusedError(_("Two scenarios of %(tag)s have the same name.") % {"tag": device.tag})
    covered = {scenario.cause for scenario in scenarios}
    device.dismissed = {cause: reason for cause, reason in device.dismissed.items() if cause not in covered}
    device.summarise(scenarios, solved)
    return Prepared(device, scenarios)


def save_all(project: Project, user: User, prepared: Sequence[Prepared], source: str) -> None:
    """All or nothing. `source` names the file for the history. A device that would not change is left alone."""
    with changing(project, user, EDIT):
        live = project.devices.live().with_scenarios()
        stored = {device.pk: device for device in live.iterator(_BATCH)}
        _require_current(prepared, stored)
        for header in project.devices.headers().only("project", "tag", "tag_key"):
            if any(each.device.tag_key == header.tag_key for each in prepared):
                raise HeaderTagError(header.tag)
        new = [each for each in prepared if each.device.pk is None]
        for each in new:
            each.device.project, each.device.version = project, 1
        _give_numbers(project, [each.device for each in prepared], stored)
        changed = [each for each in prepared if each.device.pk and _differs(each.device, stored[each.device.pk])]
        for each in changed:
            each.device.version += 1
            each.device.header_data = stored[each.device.pk].header_data
            _reopen_what_has_lapsed(each, stored[each.device.pk])
        _write([*new, *changed])
        events = [entry(user, Event.Kind.DEVICE_IMPORTED, each.device, subject=source) for each in new]
        events += [event for each in changed for event in _events(user, each, stored[each.device.pk], source)]
        Event.objects.bulk_create(events, _BATCH)
        for event in events:
            if event.kind == Event.Kind.SCENARIO_DELETED and event.scenario_id:
                Scenario.objects.filter(pk=event.scenario_id).update(deleted_at=timezone.now())
        saved_in_bulk.send(Device, devices=[each.device for each in changed])


def _require_current(prepared: Sequence[Prepared], stored: dict[int, Device]) -> None:
    tags = {pk: device.tag_key for pk, device in stored.items()}
    for place, each in enumerate(prepared):
        if each.device.pk is not None:
            if each.device.pk not in stored:
                raise StaleError(_("The equipment has been deleted."))
            require_version(stored[each.device.pk], each.device.version)
            if stored[each.device.pk].hardware and not each.device.hardware:  # An upgrade has fixed it since.
                raise StaleError(_("Not saved: this equipment was changed after you opened it."))
        tags[each.device.pk or -1 - place] = each.device.tag_key
    if len(set(tags.values())) < len(tags):
        raise StaleError(_("Nothing was saved, because two items of equipment in the project would have the same tag."))


def _give_numbers(project: Project, devices: Sequence[Device], stored: dict[int, Device]) -> None:
    """Entered document numbers first, so that the new running numbers can avoid them."""
    renumbered = [each for each in devices if each.own_number != (stored[each.pk].own_number if each.pk else "")]
    numbers = DocumentNumbers(project, renumbered={each.pk for each in renumbered})
    for device in renumbered:
        numbers.claim(device.document_number, device.pk or device.tag, device.tag)
    for device in (each for each in devices if each.pk not in stored):
        device.serial = numbers.next_serial(device.tag)


def _reopen_what_has_lapsed(prepared: Prepared, stored: Device) -> None:
    device = prepared.device
    dismissed = still_dismissed(device.dismissed, stored.inputs, device.inputs, earlier=stored.dismissed)
    if dismissed != device.dismissed:
        device.dismissed = dismissed
        device.fingerprint = device.unsolved(prepared.scenarios).fingerprint


def _differs(device: Device, stored: Device) -> bool:
    now, before = ((each.fingerprint, each.hardware, device_entries(each)) for each in (device, stored))
    return now != before


def device_entries(device: Device) -> dict[str, Any]:
    """All that was entered for the device itself, under the names that the history uses."""
    return {**device.details(), **device.dismissed, **device.shared_case()}


def _write(prepared: Sequence[Prepared]) -> None:
    """Upserts, because `bulk_update` builds a query that grows with fields times rows."""
    for each in prepared:
        each.device.note_open_causes(each.scenarios)  # The project's causes may have changed since it was prepared.
    _upsert(Device, [each.device for each in prepared])
    for each in prepared:
        for scenario in each.scenarios:
            scenario.device = each.device
    _upsert(Scenario, [scenario for each in prepared for scenario in each.scenarios])


def _upsert(model: type[Device | Scenario], rows: list[Any]) -> None:
    fields = [field.name for field in model._meta.fields if field.name not in ("id", "created_at")]
    model.objects.bulk_create(rows, _BATCH, update_conflicts=True, update_fields=fields, unique_fields=["id"])


def _events(user: User, prepared: Prepared, stored: Device, source: str) -> Iterator[Event]:
    device = prepared.device
    yield entry(
        user,
        Event.Kind.DEVICE_IMPORTED,
        device,
        subject=source,
        changes=changes_between(device_entries(stored), device_entries(device)),
    )
    for each in (each for each in device.attached if each not in stored.attached):
        yield entry(user, Event.Kind.ATTACHED, device, subject=each["name"], note=f"SHA-256 {each['digest']}")
    yield from scenario_events(user, device, stored.scenarios.all(), prepared.scenarios)


def scenario_events(
    user: User, device: Device, stored: Iterable[Scenario], scenarios: Iterable[Scenario]
) -> Iterator[Event]:
    earlier = {each.pk: each for each in stored}
    for scenario in scenarios:
        was = earlier.pop(scenario.pk, None)
        if changes := changes_between(scenario_entries(was) if was else {}, scenario_entries(scenario)):
            kind = Event.Kind.SCENARIO_EDITED if was else Event.Kind.SCENARIO_ADDED
            yield entry(user, kind, device, scenario=scenario, subject=scenario.name, changes=changes)
    for scenario in earlier.values():
        yield entry(user, Event.Kind.SCENARIO_DELETED, device, scenario=scenario, subject=scenario.name)


def scenario_entries(scenario: Scenario) -> dict[str, Any]:
    return {**scenario.inputs, "scenario": scenario.name, "cause": scenario.cause, "narrative": scenario.narrative}
