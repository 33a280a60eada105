"""Reconciling a scenario's form with what others saved while it was open."""

from dataclasses import dataclass
from typing import Any

from discalc.projects.differences import Difference, described
from discalc.projects.models import Device, Event, Scenario
from discalc.projects.record import changes_between
from sizing.engine.study.device import split_case

Case = dict[str, Any]


@dataclass(frozen=True)
class Conflict:
    events: list[Event]  # the latest first
    saved: Case
    mine: Case
    combined: Case

    @property
    def differences(self) -> list[Difference]:
        return described(changes_between(self.saved, self.mine))


def conflict_of(device: Device, scenario: Scenario | None, mine: Case, version: int) -> Conflict:
    """`mine` began as the case at the device's `version`. The history tells what that was."""
    events = list(device.events.filter(device_version__gt=version))
    saved = device.case_of(scenario) if scenario else device.shared_case()
    began = dict(saved)
    for event in events:
        earlier = {name: before for name, (before, _after) in event.changes.items()}
        began |= earlier if scenario and event.scenario_id == scenario.pk else split_case(earlier)[0]
    my_changes = {name: after for name, (_before, after) in changes_between(began, mine).items()}
    combined = {name: value for name, value in (saved | my_changes).items() if value is not None}
    return Conflict(events, saved, mine, combined)
