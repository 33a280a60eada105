"""Adding and changing action items. An item is cancelled, never deleted. Repeating a change changes nothing more."""

from collections.abc import Mapping
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.plant.models import Action
from discalc.projects.access import changing
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.models import Device, Event, Project
from discalc.projects.models.history import log
from discalc.projects.models.project import EDIT, REVIEW
from discalc.projects.record import changes_between

ACT = EDIT | REVIEW  # A checker raises actions too.


def add(project: Project, user: User, device: Device | None, details: Mapping[str, Any]) -> Action:
    with changing(project, user, ACT):
        if device and not project.devices.live().filter(pk=device.pk).exists():
            raise RefusedError(_("The equipment has been deleted."))
        action = Action(project=project, device=device, **details)
        if same := project.actions.filter(device=device, **action.details()).first():
            return same
        action.number = (project.actions.aggregate(last=Max("number"))["last"] or 0) + 1
        action.save()
        changes = changes_between({}, entries(action.details()))
        log(user, Event.Kind.ACTION_ADDED, device or project, subject=str(action), changes=changes)
    return action


def edit(action: Action, user: User, details: Mapping[str, Any], version: int) -> None:
    """A detail that is left out stays as it is."""
    project = action.project
    with changing(project, user, ACT):
        action.refresh_from_db()
        if changes := changes_between(entries(action.details()), entries({**action.details(), **details})):
            if version != action.version:
                raise StaleError(_("Not saved: this action item was changed after you opened it."))
            Action.objects.filter(pk=action.pk).update(**details, version=version + 1)
            action.refresh_from_db()
            log(user, Event.Kind.ACTION_EDITED, action.device or project, subject=str(action), changes=changes)


def entries(details: Mapping[str, Any]) -> dict[str, str]:
    """As text, under the names that the history uses."""
    return {"action" if name == "text" else f"action_{name}": str(details[name] or "") for name in Action.DETAILS}
