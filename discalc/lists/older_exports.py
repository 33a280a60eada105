"""An export whose devices were edited since. As with two tabs, the user chooses between combining and overwriting.

An export marks each device with its version. The history tells what the cells held then, and so which of them
were changed in the file.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from discalc.lists.plans import DevicePlan
from discalc.projects.differences import described
from discalc.projects.models import Device, Project
from discalc.projects.names import name_key
from discalc.projects.versions import Entries, Version, versions_of
from sizing.calculator.address import as_parameter
from sizing.engine.common.text import listed
from sizing.lists.entries import ListEntry
from sizing.lists.questions import Answers, Question
from sizing.lists.uses import same_value
from sizing.lists.vocabulary import EQUIPMENT

TOPIC = "older"
_COMBINE, _PREFER_PROJECT, _OVERWRITE = "combine", "project", "overwrite"
_MARK = re.compile(r"(\d{1,18})v(\d{1,9})")


def mark_of(plan: DevicePlan) -> str:
    return f"{plan.pk}v{plan.version}"


@dataclass
class Reconciled:
    """What becomes of one row of the file."""

    kept: Entries = field(default_factory=dict)  # the project's values that take the place of the row's
    is_left_out: bool = False
    remarks: list[str] = field(default_factory=list)


class OlderExport:
    def __init__(self, project: Project, stored: Mapping[str, DevicePlan], answers: Answers) -> None:
        self.project, self.stored, self.answer = project, stored, answers.get(TOPIC, "")
        self.ids = set(project.devices.values_list("pk", flat=True))
        self.tags: list[str] = []  # of the devices whose later edits the file would undo
        self.rows, self.has_clash = 0, False

    def questions(self) -> list[Question]:
        if not self.tags:
            return []
        message = _("This file is older than the project: %(tags)s changed after the export. What should be saved?")
        options = {_COMBINE: _("Keep the changes of both. No value was changed in both")}
        if self.has_clash:
            options = {
                _COMBINE: _("Keep the changes of both. Where both changed a value, take the file's"),
                _PREFER_PROJECT: _("Keep the changes of both. Where both changed a value, keep the project's"),
            }
        options[_OVERWRITE] = _("Overwrite the project's changes with the file")
        text = message % {"tags": listed([*self.tags[:5], *["…"][: len(self.tags) > 5]])}
        answer = self.answer if self.answer in options else ""
        return [Question(TOPIC, "", text, options, answer, rows={("", each) for each in range(self.rows)})]

    def reconcile(self, tag: str, mark: str, rows: Sequence[Entries], *, is_whole: bool = False) -> list[Reconciled]:
        """The rows of one device, with None for an empty cell. With `is_whole`, a missing field counts as empty."""
        if (found := self._exported(tag, mark, rows)) is None:
            return [Reconciled() for _row in rows]
        device, then = found
        now = next(versions_of(device))
        results = [self._row(row, then, now, is_whole=is_whole, is_deleted=bool(device.deleted_at)) for row in rows]
        if concerned := sum(bool(each.remarks) for each in results):
            self.tags.append(tag)
            self.rows += concerned
        return results

    def _exported(self, tag: str, mark: str, rows: Sequence[Entries]) -> tuple[Device, Version] | None:
        """The device and the version that the rows were exported from, unless that is certainly the present version."""
        plan = self.stored.get(name_key(tag))
        if plan and mark == mark_of(plan):
            return None
        if (found := _MARK.fullmatch(mark)) and int(found[1]) in self.ids:
            device = self.project.devices.get(pk=int(found[1]))
            then = next((each for each in versions_of(device) if each.number == int(found[2])), None)
            if then and name_key(then.device["tag"] or "") == name_key(tag):
                return device, then
        if plan is None or plan.pk is None or plan.version < 2:
            return None
        # An export of an earlier release has no mark, so it is taken for the version that it is most like.
        device = self.project.devices.get(pk=plan.pk)
        return device, min(versions_of(device), key=lambda version: _distance(rows, version))

    def _row(self, row: Entries, then: Version, now: Version, *, is_whole: bool, is_deleted: bool) -> Reconciled:
        scenario = then.id_of(row.get("scenario") or "")
        began, saved = then.entries(scenario), now.entries(scenario)
        row = dict.fromkeys((*began, *saved)) | row if is_whole else row
        if is_deleted or (scenario and scenario not in now.live):
            is_edited = any(name in began and not _is_same(name, row[name], began[name]) for name in row)
            self.has_clash |= is_edited
            is_left_out = self.answer != _OVERWRITE and (not is_edited or self.answer == _PREFER_PROJECT)
            left_out = _("This item was deleted from the project after the export, so it is not imported.")
            restored = _("It was deleted from the project after the export, and this import brings it back.")
            return Reconciled({}, is_left_out, [left_out if is_left_out else restored])
        result = Reconciled()
        for name, value in row.items():
            if _is_same(name, began.get(name), saved.get(name)) or _is_same(name, value, saved.get(name)):
                continue
            is_clash = not _is_same(name, value, began.get(name))
            self.has_clash |= is_clash
            is_kept = self.answer == _PREFER_PROJECT or not (is_clash or self.answer == _OVERWRITE)
            result.kept |= {name: saved.get(name)} if is_kept else {}
            result.remarks += _remarks(name, began.get(name), saved.get(name), is_kept=is_kept)
        return result

    def reconcile_list(self, entries: Sequence[ListEntry], notices: list[str]) -> list[ListEntry]:
        """The entries that are left, each with the project's values where those are kept."""
        devices: dict[str, list[ListEntry]] = {}
        for entry in entries:
            devices.setdefault(name_key(str(entry.case.get("tag", ""))), []).append(entry)
        left_out = set()
        for tag, own in devices.items():
            if not tag or not any(entry.exported_status for entry in own):
                continue
            mark = next(filter(None, (entry.export_mark for entry in own)), "")
            results = self.reconcile(own[0].case["tag"], mark, list(map(_cells, own)))
            for entry, result in zip(own, results, strict=True):
                if result.is_left_out and not entry.faults:
                    left_out.add(id(entry))
                    notices += [entry.at("", remark) for remark in result.remarks]
                entry.notes += result.remarks
                if EQUIPMENT in result.kept:
                    entry.equipment = result.kept.pop(EQUIPMENT) or ""
                entry.case = {name: value for name, value in (entry.case | result.kept).items() if value is not None}
        return [entry for entry in entries if id(entry) not in left_out]


def _cells(entry: ListEntry) -> Entries:
    """A row that was added to the export changes only the fields that it fills."""
    faulty = {fault.field for fault in entry.faults}
    empty = dict.fromkeys(entry.columns.keys() - faulty) if entry.exported_status else {}
    return empty | entry.case | ({EQUIPMENT: entry.equipment} if entry.equipment else {})


def _is_same(name: str, one: Any, other: Any) -> bool:
    one, other = ("" if each is None else each for each in (one, other))
    if name in {"tag", "scenario"}:
        return name_key(one) == name_key(other)
    return as_parameter(one).split() == as_parameter(other).split() or same_value(name, one, other)


def _distance(rows: Iterable[Entries], version: Version) -> int:
    pairs = ((row, version.entries(version.id_of(row.get("scenario") or ""))) for row in rows)
    return sum(not _is_same(name, value, entries.get(name)) for row, entries in pairs for name, value in row.items())


def _remarks(name: str, began: Any, saved: Any, *, is_kept: bool) -> list[str]:
    kept = _(
        "After the export, “%(field)s” was changed in the project from %(before)s to %(after)s. The value stays "
        "%(after)s."
    )
    lost = _(
        "After the export, “%(field)s” was changed in the project from %(before)s to %(after)s. This import sets it "
        "back to %(before)s."
    )
    return [
        (kept if is_kept else lost) % {"field": each.label, "before": each.before or "—", "after": each.after or "—"}
        for each in described({name: [began, saved]})
    ]
