"""The causes that a project adds to the checklist of all its equipment. No revision changes by that."""

from collections import defaultdict
from collections.abc import Sequence

from django.conf import settings
from django.db.models import Prefetch
from django.utils import translation
from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.projects.access import changing
from discalc.projects.causes import Cause, cause_label
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.models import Device, Event, Project, Scenario
from discalc.projects.models.history import log
from discalc.projects.models.project import EDIT
from discalc.projects.names import name_key

MOST = 30
_BATCH = 500


def with_cause(own: Sequence[str], cause: str) -> list[str]:
    """The project's own causes with this one. Raises if it cannot be added."""
    if cause in own:
        return list(own)
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            taken = {name_key(str(cause_label(each))) for each in (*Cause.values, *own)}
        if name_key(cause_label(cause)) in taken:
            raise RefusedError(_("The checklist already has the cause “%(name)s”.") % {"name": cause_label(cause)})
    if len(own) >= MOST:
        raise RefusedError(_("A project holds at most %(limit)s causes of its own.") % {"limit": MOST})
    return [*own, cause]


def add(project: Project, user: User, cause: str) -> None:
    with changing(project, user, EDIT):
        if cause not in project.own_causes:
            _store(project, with_cause(project.own_causes, cause))
            log(user, Event.Kind.CAUSE_LISTED, project, subject=cause_label(cause))


def remove(project: Project, user: User, cause: str) -> None:
    """Scenarios and dismissals of the cause are kept."""
    with changing(project, user, EDIT):
        if cause in project.own_causes:
            _store(project, [each for each in project.own_causes if each != cause])
            log(user, Event.Kind.CAUSE_UNLISTED, project, subject=cause_label(cause))


def replace(project: Project, user: User, causes: Sequence[str], version: int) -> int:
    """Returns the version for a further change by the same request."""
    with changing(project, user, EDIT):
        if set(causes) == set(project.own_causes):
            return version
        if version != project.version:
            raise StaleError(_("Not saved: this project was changed after you opened it."))
        for cause in [each for each in project.own_causes if each not in causes]:
            remove(project, user, cause)
        for cause in causes:
            add(project, user, cause)
    return project.version


def _store(project: Project, own: list[str]) -> None:
    project.own_causes, project.version = own, project.version + 1
    project.save(update_fields=["own_causes", "version"])
    # Most equipment has the same open causes, so a few updates serve thousands.
    alike: dict[tuple[str, ...], list[int]] = defaultdict(list)
    scenarios = Prefetch("scenarios", Scenario.objects.live().only("cause", "device"))
    for device in (
        project.devices.filter(is_header=False)
        .only("dismissed", "project")
        .prefetch_related(scenarios)
        .iterator(_BATCH)
    ):
        device.note_open_causes(list(device.scenarios.all()))
        alike[tuple(device.open_causes)].append(device.pk)
    for causes, pks in alike.items():
        for start in range(0, len(pks), _BATCH):
            batch = Device.objects.filter(pk__in=pks[start : start + _BATCH])
            batch.update(open_causes=list(causes), open_cause_count=len(causes))
