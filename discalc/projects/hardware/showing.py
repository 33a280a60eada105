"""Each device's hardware as the pages and the sheet set it out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from discalc.projects.hardware.comparing import differing_fields
from discalc.sheets import Purchase
from sizing.engine.common.text import listed, named
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.devices import rows_of
from sizing.hardware.stored import DeviceHardware, Nameplate, StoredList, matched
from sizing.hardware.values import VALVE_SIZE, in_brief, label, labelled_values, shown


@dataclass(frozen=True)
class ShownHardware:
    index: int | None  # among the devices; None for one that is no longer there
    tag: str
    hardware: DeviceHardware
    differences: list[str]  # the fields of its nameplate that are not as specified

    @property
    def specified(self) -> list[tuple[str, str]]:
        return labelled_values(self.hardware.specified)

    @property
    def installed(self) -> list[tuple[str, str, bool]]:
        """Each label and value, and whether it differs."""
        nameplate, differing = self.hardware.installed, set(map(_label, self.differences))
        return [(name, text, name in differing) for name, text in _facts(nameplate)] if nameplate else []

    @property
    def is_due(self) -> bool:
        nameplate = self.hardware.installed
        return bool(nameplate and nameplate.due and nameplate.due <= timezone.localdate())

    @property
    def history(self) -> list[tuple[int, Nameplate, str]]:
        """Each nameplate with its number and its values."""
        numbers = {id(each): number for number, each in enumerate(self.hardware.nameplates)}
        return [(numbers[id(each)], each, facts_in_words(each)) for each in self.hardware.history]

    def purchase(self, of_the_equipment: Mapping[str, Any]) -> Purchase:
        own, nameplate = self.hardware.purchase, self.hardware.installed
        sizes = {
            name: nameplate.stamped[name] for name in self.differences if nameplate and name in {"size", *VALVE_SIZE}
        }
        return Purchase(**(of_the_equipment if own is None else own), replaces=in_brief(sizes))

    def in_words(self) -> list[tuple[str, str]]:
        """For a sheet, and for a comparison of revisions."""
        rows = [(_("Specified hardware"), _sentence(self.specified))]
        if nameplate := self.hardware.installed:
            rows.append((_("Installed hardware"), facts_in_words(nameplate)))
        if self.differences:
            rows.append((_("Installed differs from specified"), listed(map(_label, self.differences))))
        return [(named(self.hardware.tag, title) if self.hardware.tag else title, text) for title, text in rows if text]


def shown_hardware(stored: StoredList, case: Mapping[str, Any]) -> list[ShownHardware]:
    hardware, gone = matched(stored, case)
    present = [
        ShownHardware(index, each.tag or str(case.get("tag", "")), each, differing_fields(each, row))
        for index, (each, row) in enumerate(zip(hardware, rows_of(case), strict=True))
    ]
    return [*present, *(ShownHardware(None, each.tag, each, []) for each in gone if each.specified or each.nameplates)]


def facts_in_words(nameplate: Nameplate) -> str:
    return _sentence(_facts(nameplate))


def _label(name: str) -> str:
    return _("Marked temperature") if name == "disc_temperature" else label(name)


def _facts(nameplate: Nameplate) -> list[tuple[str, str]]:
    from_the_owner = [
        (_("Lot number"), nameplate.lot),
        (_("Serial number"), nameplate.serial_number),
        (_("Installed on"), nameplate.installed_on),
        (_("Replacement due"), str(nameplate.due or "")),
        (_("Note"), nameplate.note),
    ]
    stamped = [(_label(name), shown(name, nameplate.stamped[name])) for name in FIELDS if name in nameplate.stamped]
    return [*stamped, *((name, text) for name, text in from_the_owner if text)]


def _sentence(facts: list[tuple[str, str]]) -> str:
    return " · ".join(named(name, text) for name, text in facts)
