"""Flags on the issued revisions that no longer hold with the header as it is now."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from django.conf import settings
from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext as _

from discalc.headers.solution import in_every_language
from discalc.projects.libraries import installed_libraries
from discalc.projects.models import Device, Reassessment, Revision
from discalc.projects.models.summarised import Grade
from discalc.projects.reassessing import findings
from sizing.engine import __version__
from sizing.engine.record.grades import GRADES
from sizing.presentation.header_report import HeaderReport, being_calculated

PENDING = "pending"
_Findings = tuple[str, dict[str, list[str]]]  # the grade, and the reasons in each language


def flag_as_pending(devices: Collection[int]) -> None:
    """A flag that is there already stays until the header is solved."""
    unflagged = Revision.objects.current().filter(device__in=devices).exclude(reassessment__grade__gt="")
    reasons = {language: [text] for language, text in in_every_language(being_calculated).items()}
    passed = unflagged.exclude(grade=Grade.FAIL).values_list("pk", flat=True)
    store([_reassessment(pk, (Grade.INVALID, reasons), PENDING) for pk in passed])


def reassessments(devices: dict[int, Device]) -> Iterator[Reassessment]:
    """The devices have their new header data."""
    due = Q(pk__in=Revision.objects.current().filter(device__in=devices).values("pk")) | Q(reassessment__cause=PENDING)
    for revision in Revision.objects.filter(due, device__in=devices).iterator(50):
        device, record = devices[revision.device_id], revision.record
        if record.header_data != device.header_data:
            found = _of_a_header(revision, device) if device.is_header else _of_equipment(revision, device)
            if found[0]:
                yield _reassessment(revision.pk, found, "header")
                continue
        is_todays = (record.program_version, revision.libraries) == (__version__, installed_libraries())
        yield _reassessment(revision.pk, ("", {}) if is_todays else findings(record.rows, record.causes), "upgrade")


def store(found: list[Reassessment]) -> None:
    fields = ["program_version", "libraries", "grade", "reasons", "cause"]
    Reassessment.objects.bulk_create(
        found, 200, update_conflicts=True, update_fields=fields, unique_fields=["revision"]
    )


def _reassessment(revision: int, found: _Findings, cause: str) -> Reassessment:
    present = {"program_version": __version__, "libraries": installed_libraries()}
    return Reassessment(revision_id=revision, grade=found[0], reasons=found[1], cause=cause, **present)


def _of_equipment(revision: Revision, device: Device) -> _Findings:
    """The revision's own inputs and hardware, with today's neighbours."""
    record = revision.record
    if device.deleted_at or record.status != "pass":
        return "", {}
    if not device.header_data:
        texts = in_every_language(
            lambda: _("The revision was calculated with a header to which the equipment is no longer connected.")
        )
        return Grade.DOUBTFUL, {language: [text] for language, text in texts.items()}
    cases = record.cases_with(device.header_data)
    return findings([replace(row, case=case) for row, case in zip(record.rows, cases, strict=True)], record.causes)


def _of_a_header(revision: Revision, item: Device) -> _Findings:
    then, now = HeaderReport(revision.record.header_data), HeaderReport(item.header_data)
    if item.deleted_at or now.badge.grade in (Grade.CLEAR, Grade.PROVISIONAL):
        return "", {}
    grades = {each.name: GRADES.index(each.stored["grade"]) for each in then.devices}
    worse = any(
        GRADES.index(each.stored["grade"]) > max(grades.get(each.name, 0), GRADES.index("provisional"))
        for each in now.devices
    )
    if not worse and GRADES.index(now.stored["grade"]) <= GRADES.index(then.stored["grade"]):
        return "", {}
    reasons = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            reasons[language] = now.findings[:10]
    return now.badge.grade, reasons
