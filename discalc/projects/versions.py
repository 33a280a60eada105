"""A device's inputs as they were at each earlier version, worked back from its history."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from discalc.projects.bulk import device_entries, scenario_entries
from discalc.projects.causes import is_cause
from discalc.projects.models import Device, Event
from discalc.projects.names import name_key
from sizing.engine.study.device import split_case

Entries = dict[str, Any]


@dataclass
class Version:
    number: int
    device: Entries
    scenarios: dict[int, Entries]  # by id, the deleted ones too
    live: set[int]

    def id_of(self, scenario_name: str) -> int | None:
        wanted = name_key(scenario_name)
        return next((pk for pk in self.live if name_key(self.scenarios[pk].get("scenario") or "") == wanted), None)

    def entries(self, scenario: int | None) -> Entries:
        return self.device | (self.scenarios[scenario] if scenario else {})

    def undo(self, event: Event) -> None:
        earlier = {name: before for name, (before, _after) in event.changes.items()}
        if event.scenario_id is None:
            self.device |= earlier
            return
        shared = {name for name in earlier if is_cause(name)} | split_case(earlier)[0].keys()
        for name, value in earlier.items():
            (self.device if name in shared else self.scenarios[event.scenario_id])[name] = value
        if event.kind in {Event.Kind.SCENARIO_ADDED, Event.Kind.SCENARIO_RESTORED}:
            self.live.discard(event.scenario_id)
        elif event.kind == Event.Kind.SCENARIO_DELETED:
            self.live.add(event.scenario_id)


def versions_of(device: Device) -> Iterator[Version]:
    """The present one first."""
    scenarios = list(device.scenarios.all())
    live = {each.pk for each in scenarios if not each.deleted_at}
    version = Version(device.version, device_entries(device), {e.pk: scenario_entries(e) for e in scenarios}, live)
    yield version
    later = device.events.filter(device_version__gt=1).order_by("-device_version", "-pk")
    for number, events in groupby(later, key=lambda event: event.device_version):
        version = deepcopy(version)
        version.number = number - 1
        for event in events:
            version.undo(event)
        yield version
