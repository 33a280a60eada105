"""Saved items that name the same equipment: where they disagree, and making one equipment of them when asked to.

The combined equipment is a new item. The old ones leave the lists but keep their revisions, and their links lead to it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.limits.calculating import calculating_first
from discalc.projects import editing
from discalc.projects.access import changing
from discalc.projects.causes import still_dismissed
from discalc.projects.differences import described
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.models import Device, Event, Scenario
from discalc.projects.models.project import EDIT
from discalc.projects.names import name_key
from sizing.engine.common.text import listed, named
from sizing.engine.fields.devices import MOST_DEVICES
from sizing.hardware.stored import DeviceHardware, frozen, matched
from sizing.lists.combining import Chosen, Combination, Disagreement, SeparateDevice, combine


def on_the_same_equipment(device: Device) -> list[Device]:
    """This item first. Empty if there is no other."""
    if not device.equipment_key:
        return []
    others = device.project.devices.live().filter(equipment_key=device.equipment_key).exclude(pk=device.pk)
    return [device, *others] if (others := list(others[: 2 * MOST_DEVICES])) else []  # type: ignore[assignment]


@dataclass(frozen=True)
class StatedDifferently:
    """A disagreement in the words of the forms."""

    field: str
    scenario: str | None
    label: str
    values: list[tuple[str, str]]  # tag and value


class SameEquipment:
    def __init__(self, items: Sequence[Device]) -> None:
        self.items = items
        by_item: dict[int, list[Scenario]] = {item.pk: [] for item in items}
        for scenario in Scenario.objects.live().filter(device__in=items):
            by_item[scenario.device_id].append(scenario)
        self.scenarios = dict(zip((item.tag for item in items), _matched(list(by_item.values())), strict=True))

    def devices(self, spares: Mapping[str, str] | None = None) -> list[SeparateDevice]:
        return [
            SeparateDevice(
                item.tag,
                item.inputs,
                {key: each.inputs | {"scenario": each.name} for key, each in self.scenarios[item.tag].items()},
                (spares or {}).get(item.tag, ""),
            )
            for item in self.items
        ]

    def differences(self, combination: Combination) -> list[StatedDifferently]:
        return [_in_words(each, combination) for each in combination.disagreements]

    def alike(self, key: str) -> list[Scenario]:
        return [own[key] for own in self.scenarios.values() if key in own]


def _matched(scenarios: list[list[Scenario]]) -> Iterator[dict[str, Scenario]]:
    """Two items' scenarios are the same if they have the same name, or are each their item's only one of a cause."""
    by_cause: dict[str, str] = {}
    for own in scenarios:
        keyed, names = {}, {name_key(each.name) for each in own}
        for scenario in own:
            key = name_key(scenario.name)
            if scenario.cause and sum(each.cause == scenario.cause for each in own) == 1:
                first = by_cause.setdefault(scenario.cause, key)
                key = key if first in names else first
            keyed[key if key not in keyed else name_key(scenario.name)] = scenario
        yield keyed


def _in_words(disagreement: Disagreement, combination: Combination) -> StatedDifferently:
    name, scenario = disagreement.field, disagreement.scenario
    shown = {tag: described({name: [None, value]}) for tag, value in disagreement.values.items()}
    # A default is no change from a blank, so it is described as the change that it undoes.
    other = next(each for each in shown.values() if each)
    texts = [(tag, "; ".join(each.after for each in found) or other[0].before) for tag, found in shown.items()]
    place = "" if scenario is None else combination.scenarios[scenario]["scenario"]
    return StatedDifferently(name, scenario, named(place, other[0].label), texts)


@dataclass(frozen=True)
class CombiningAnswers:
    tag: str
    versions: str  # as `versions_of` gave them
    adds_flows: bool
    spares: Mapping[str, str]  # by tag, the device that it replaces
    chosen: Chosen


def versions_of(items: Sequence[Device]) -> str:
    return " ".join(f"{item.pk}.{item.version}" for item in items)


@calculating_first
def combine_equipment(items: Sequence[Device], user: User, answers: CombiningAnswers) -> Device:
    project = items[0].project
    with changing(project, user, EDIT):
        live = project.devices.live().in_bulk([item.pk for item in items])
        items = [live[item.pk] for item in items if item.pk in live]
        if versions_of(items) != answers.versions:
            raise StaleError(_("Not combined: one of them was changed after you opened this page. Check it again."))
        same = SameEquipment(items)
        found = combine(same.devices(answers.spares), adds_flows=answers.adds_flows, chosen=answers.chosen)
        if found.obstacles:
            raise RefusedError(" ".join(found.obstacles))
        editing.require_room(len(found.scenarios) - 1)
        # They give up their tags first, so that the equipment can take one of them.
        project.devices.filter(pk__in=live).update(deleted_at=(now := timezone.now()))
        causes = {each.cause for own in same.scenarios.values() for each in own.values()}
        equipment = editing.new_device(
            project, tag=answers.tag, inputs=found.inputs, **_documents(items, causes, found.inputs)
        )
        for key, inputs in found.scenarios.items():
            _add_scenario(equipment, same.alike(key), inputs)
        for item in items:
            item.deleted_at, item.combined_into = now, equipment
            item.actions.update(device=equipment)
            item.remember_verdict()
            editing.commit(item, user, Event.Kind.COMBINED_INTO, subject=equipment.tag)
        editing.commit(equipment, user, Event.Kind.COMBINED, subject=listed(item.tag for item in items))
    return equipment


def _add_scenario(equipment: Device, alike: Sequence[Scenario], inputs: Mapping[str, Any]) -> None:
    causes = [each.cause for each in alike if each.cause]
    scenario = Scenario.objects.create(
        device=equipment,
        name=editing.free_scenario_name(equipment, alike[0].name),
        cause=min(causes, key=lambda cause: cause == "fire", default=""),  # A fire would allow more accumulation.
        narrative="\n\n".join(dict.fromkeys(each.narrative for each in alike if each.narrative)),
        inputs={name: value for name, value in inputs.items() if name != "scenario"},
    )
    Scenario.objects.filter(pk__in=[each.pk for each in alike]).update(combined_into=scenario)


def _documents(items: Sequence[Device], causes: set[str], inputs: Mapping[str, Any]) -> dict[str, Any]:
    """A cause stays dismissed only if every item dismissed it. One device's reason may be that another covers it."""
    dismissed = (
        set.intersection(*(set(still_dismissed(item.dismissed, item.inputs, inputs)) for item in items)) - causes
    )
    attachments = {each["digest"]: each for item in items for each in item.attached}
    return {
        "equipment": next(filter(None, (item.equipment for item in items)), ""),
        "description": "\n\n".join(dict.fromkeys(item.description for item in items if item.description)),
        "drawings": "\n".join(dict.fromkeys(line for item in items for line in item.drawings.splitlines())),
        "attachments": list(attachments.values()),
        "dismissed": {cause: " / ".join(dict.fromkeys(item.dismissed[cause] for item in items)) for cause in dismissed},
        "hardware": frozen(each for item in items for each in _hardware(item)),
    }


def _hardware(item: Device) -> Iterator[DeviceHardware]:
    """Each device keeps what is specified and installed, and its purchase details."""
    present, gone = matched(item.hardware, item.inputs)
    for each in present:
        purchase = (item.purchase or None) if each.purchase is None else each.purchase
        yield replace(each, tag=each.tag or item.tag, selected_for=[], purchase=purchase)
    yield from (each.out_of_service() for each in gone)  # else another item could be taken for it, renamed
