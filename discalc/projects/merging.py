"""Reconciling a scenario's form with what others saved while it was open."""

from dataclasses import dataclass
from typing import Any

from discalc.projects.differences import Difference, described
from discalc.projects.models import Device, Event, Scenario
from discalc.projects.record import changes_between
from sizing.engine.inputs.devices import has_device_list, rows_of, with_rows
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
    return Conflict(events, saved, mine, _with_both_changes(began, saved, mine))


def _with_both_changes(began: Case, saved: Case, mine: Case) -> Case:
    if not any(map(has_device_list, (began, saved, mine))):
        return _merged(began, saved, mine)
    # Each device is merged by itself. A flat case has the device that its equipment's tag names.
    old, theirs, own = (
        {str(row["tag"] or case.get("tag")): row for row in rows_of(case)} for case in (began, saved, mine)
    )
    rows = [
        _merged(old.get(tag, {}), theirs[tag], own[tag]) if tag in theirs and tag in own else (theirs | own)[tag]
        for tag in theirs | own
        # One that the other person removed stays only if it was edited here.
        if tag not in old or (tag in own and (tag in theirs or own[tag] != old[tag]))
    ]
    rows = [row | {"tag": row.get("tag") or mine.get("tag")} for row in rows] if rows[1:] else rows
    return with_rows(_merged(began, saved, mine), rows or rows_of(mine))


def _merged(began: Case, saved: Case, mine: Case) -> Case:
    my_changes = {name: after for name, (_before, after) in changes_between(began, mine).items()}
    return {name: value for name, value in (saved | my_changes).items() if value is not None}
