"""Where the plant stands: which equipment each topic concerns. The page, the documents and the API all ask here.

Nothing is solved, and nothing is kept for it: a few queries read the stored verdicts of the whole project.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db.models import Exists, OuterRef, Prefetch, Q, TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from discalc.plant.models import Action
from discalc.projects.hardware.showing import shown_hardware
from discalc.projects.models import Device, Project, Revision
from discalc.projects.models.revision import among_the_flags
from discalc.projects.models.summarised import Grade
from sizing.engine.common.text import listed

_BATCH = 500
DUE_WITHIN = timedelta(days=90)  # time to order a replacement


class Topic(TextChoices):
    """The most serious first. The values are part of the API."""

    FAILS = "fails", _("Fails")
    INCOMPLETE = "incomplete", _("Has no verdict")
    DOUBTFUL = "doubtful", _("Doubtful")
    FLAGGED = "flagged", _("Flagged revision")
    DIFFERS = "hardware_differs", _("Installed hardware differs")
    DUE = "discs_due", _("Replacement due")
    CAUSES = "causes_not_considered", _("Causes not considered")
    TO_CONFIRM = "to_confirm", _("Items to confirm")
    ACTIONS = "open_actions", _("Has open action items")
    NOT_ISSUED = "not_issued", _("No revision in force")
    ADDED_CAUSES = "causes_added", _("Causes added since the issue")


MEANINGS: dict[str, Any] = {
    Topic.FAILS: _("A check fails, in the revision in force or with the present inputs."),
    Topic.INCOMPLETE: _("A scenario or an input is missing, or an input is not valid."),
    Topic.DOUBTFUL: _("A warning shows that the equipment may not be protected."),
    Topic.FLAGGED: _("A revision passed when it was issued, but now fails or is doubtful."),
    Topic.DIFFERS: _("What is installed is not what was specified."),
    Topic.DUE: _("A disc or valve is past the date of its replacement, or reaches it within 90 days."),
    Topic.CAUSES: _("A cause of overpressure has no scenario, and is not dismissed."),
    Topic.TO_CONFIRM: _("The pass depends on facts that are not confirmed yet."),
    Topic.ACTIONS: _("An action item for the equipment is still open."),
    Topic.NOT_ISSUED: _("The calculation is a draft, or is still in review."),
    Topic.ADDED_CAUSES: _("The revision is complete. The checklist has grown since it was issued."),
}
_OF_GRADE: dict[str, Topic] = {
    Grade.FAIL: Topic.FAILS,
    Grade.INVALID: Topic.INCOMPLETE,
    Grade.DOUBTFUL: Topic.DOUBTFUL,
    Grade.PROVISIONAL: Topic.TO_CONFIRM,
    Grade.UNGRADED: Topic.TO_CONFIRM,
}


@dataclass(frozen=True)
class StatusFinding:
    topic: Topic
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.topic.label}: {self.detail}" if self.detail else str(self.topic.label)


@dataclass(frozen=True)
class StatusLine:
    device: Device
    findings: list[StatusFinding]


@dataclass(frozen=True)
class PlantStatus:
    equipment: list[int]  # all of it, in the order of its tags
    concerned: dict[Topic, set[int]]
    open_actions: int  # with those of the whole project
    overdue_actions: int

    @property
    def figures(self) -> list[tuple[Topic, int, Any]]:
        return [(topic, len(self.concerned[topic]), MEANINGS[topic]) for topic in Topic]

    def worst_first(self, topics: Sequence[Topic] = tuple(Topic)) -> list[int]:
        """The equipment that any of these topics concerns."""
        waiting, ordered = self.equipment, []
        for concerned in (self.concerned[topic] for topic in topics):
            if concerned:
                ordered += [pk for pk in waiting if pk in concerned]
                waiting = [pk for pk in waiting if pk not in concerned]
        return ordered

    @property
    def settled(self) -> int:
        """How much equipment no topic concerns."""
        return len(self.equipment) - len(set().union(*self.concerned.values()))

    def lines(self, pks: Sequence[int]) -> Iterator[StatusLine]:
        actions = Prefetch("actions", Action.objects.filter(state=Action.OPEN), to_attr="open_actions")
        for start in range(0, len(pks), _BATCH):
            batch = pks[start : start + _BATCH]
            devices = Device.objects.for_listing().prefetch_related(actions, "project").in_bulk(batch)
            differing = Device.objects.filter(pk__in=self.concerned[Topic.DIFFERS].intersection(batch))
            for pk, inputs, hardware in differing.values_list("pk", "inputs", "hardware"):
                devices[pk].inputs, devices[pk].hardware = inputs, hardware
            for device in (devices[pk] for pk in batch):
                topics = (topic for topic in Topic if device.pk in self.concerned[topic])
                yield StatusLine(device, [StatusFinding(topic, _detail(topic, device)) for topic in topics])


def status_of(project: Project) -> PlantStatus:
    """Equipment is counted by its revision in force and by its present inputs, so that neither can hide the other."""
    today = timezone.localdate()
    concerned: dict[Topic, set[int]] = {topic: set() for topic in Topic}
    revisions = Revision.objects.filter(device__project=project, device__deleted_at=None).order_by()
    of_the_project = Exists(Device.objects.filter(pk=OuterRef("device"), project=project, deleted_at=None))
    flags = {each.pk: each for each in Revision.objects.filter(among_the_flags(), of_the_project).for_listing()}
    concerned[Topic.FLAGGED] = {each.device_id for each in flags.values()}
    listed_fields = ("device", "pk", "grade", "open_cause_count", "fingerprint")
    in_force = {row[0]: row for row in revisions.in_force().values_list(*listed_fields)}
    drafts = list(project.devices.live_with_headers().values_list("pk", "grade", "open_cause_count", "fingerprint"))

    of_grade: dict[str, set[int]] = {Grade.CLEAR: set()}
    of_grade |= {grade: concerned[topic] for grade, topic in _OF_GRADE.items()}
    unconsidered, added, unissued = (concerned[each] for each in (Topic.CAUSES, Topic.ADDED_CAUSES, Topic.NOT_ISSUED))
    for pk, grade, open_causes, fingerprint in drafts:
        of_grade[grade].add(pk)
        if pk not in in_force:
            unissued.add(pk)
            if open_causes:
                unconsidered.add(pk)
            continue
        _device, revision, issued_grade, open_as_issued, issued_fingerprint = in_force[pk]
        of_grade[flags[revision].badge_today.grade if revision in flags else issued_grade].add(pk)
        if open_as_issued or open_causes:
            (added if not open_as_issued and fingerprint == issued_fingerprint else unconsidered).add(pk)

    hardware = project.devices.live().filter(
        Q(differs_from_specified=True) | Q(replacement_due__lte=today + DUE_WITHIN)
    )
    for pk, differs, due in hardware.order_by().values_list("pk", "differs_from_specified", "replacement_due"):
        concerned[Topic.DIFFERS] |= {pk} if differs else set()
        concerned[Topic.DUE] |= {pk} if due and due <= today + DUE_WITHIN else set()

    actions = project.actions.still_open().order_by()
    of_actions = list(actions.values_list("device", flat=True))
    concerned[Topic.ACTIONS] = {pk for pk in of_actions if pk}
    overdue = actions.filter(due__lt=today).count()
    return PlantStatus([row[0] for row in drafts], concerned, len(of_actions), overdue)


def _detail(topic: Topic, device: Device) -> str:
    in_force = device.revision_in_force
    if topic in _OF_GRADE.values():
        return " · ".join(_of_a_verdict(topic, device, in_force))
    if topic == Topic.DIFFERS:
        return "; ".join(_of_hardware(device))
    if topic == Topic.FLAGGED:
        flagged = ((each, each.flag) for each in device.current_revisions)
        return " ".join(f"{_('Revision')} {each}: {' '.join(flag.reasons[:1])}" for each, flag in flagged if flag)
    if topic in (Topic.CAUSES, Topic.ADDED_CAUSES):
        if in_force and in_force.open_causes:
            words = {"causes": listed(in_force.open_cause_labels), "label": in_force}
            return _("%(causes)s (in revision %(label)s)") % words
        return listed(device.open_cause_labels)
    if topic == Topic.DUE and (due := device.replacement_due):
        return (_("overdue since %(date)s") if due < timezone.localdate() else _("by %(date)s")) % {"date": due}
    if topic == Topic.ACTIONS:
        return "; ".join(f"{each} {each.text} ({each.owner})" for each in vars(device)["open_actions"])
    return ""


def _of_a_verdict(topic: Topic, device: Device, in_force: Revision | None) -> Iterator[str]:
    is_present = _OF_GRADE.get(device.grade) == topic
    if in_force and is_present != (_OF_GRADE.get(in_force.badge_today.grade) == topic):
        message = _("with the present inputs, not in revision %(label)s") if is_present else _("in revision %(label)s")
        yield message % {"label": in_force}
    if topic == Topic.FAILS and is_present and device.governing and device.utilisation:
        message = _("The scenario “%(name)s” uses %(utilisation)s of the capacity.")
        yield message % {"name": device.governing, "utilisation": device.utilisation}


def _of_hardware(device: Device) -> Iterator[str]:
    for each in shown_hardware(device.hardware, device.shared_case()):
        if not each.hardware.installed:
            yield _("%(tag)s has no nameplate") % {"tag": each.tag}
        elif stamped := [f"{label} {text}" for label, text, differs in each.installed if differs]:
            yield f"{each.tag}: {listed(stamped)}"
