"""Who may reach what. Every view fetches its object here, and every change is made under `changing`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from discalc.accounts.access import signed_in
from discalc.accounts.models import User
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Membership, Project, Revision, Role, Scenario
from discalc.projects.models.project import VIEW

Saved = TypeVar("Saved", Project, Device, Scenario, Revision)
_PARENTS: dict[type, tuple[str, ...]] = {
    Project: (),
    Device: ("project",),
    Scenario: ("device", "project"),
    Revision: ("device", "project"),
}


class CombinedError(PermissionDenied):
    def __init__(self, device: Device) -> None:
        super().__init__(was_combined(device))
        self.equipment = _successor(device)


def fetch(
    request: HttpRequest,
    model: type[Saved],
    pk: int,
    roles: frozenset[Role] = VIEW,
    *,
    even_deleted: bool = False,
    as_it_was: bool = False,
    even_a_header: bool = False,
) -> tuple[Saved, Membership]:
    """The object and the user's membership of its project. A non-member gets a 404, and a wrong role a 403.

    An item that was combined is read as what it is now part of, unless `as_it_was`. It cannot be changed.
    """
    path = "__".join(_PARENTS[model])
    found: Saved = get_object_or_404(model.objects.select_related(path) if path else model, pk=pk)
    member = get_object_or_404(Membership, project=_lineage(found)[-1], user=signed_in(request))
    device = next((each for each in _lineage(found) if isinstance(each, Device)), None)
    if isinstance(found, Device) and found.is_header and not even_a_header:
        raise Http404
    if device and device.combined_into_id and not even_deleted:
        if is_deleted(_successor(device)):
            raise Http404
        if roles != VIEW and member.role in roles:
            raise CombinedError(device)
        found = found if as_it_was else _successor(found)
        if isinstance(found, Scenario) and is_deleted(found):
            raise Http404
    elif is_deleted(found) and not even_deleted:
        raise Http404
    if member.role not in roles:
        raise PermissionDenied(_not_in_role(member))
    return found, member


def _successor(saved: Saved) -> Saved:
    """A revision has none."""
    while later := getattr(saved, "combined_into", None):
        saved = later
    return saved


def was_combined(device: Device) -> str:
    message = _("%(tag)s is now a device of the equipment %(equipment)s (id %(id)s). Make the change there.")
    return message % {"tag": device.tag, "equipment": _successor(device).tag, "id": _successor(device).pk}


def is_deleted(saved: Project | Device | Scenario | Revision) -> bool:
    """Whether the object, or its device or project, is deleted."""
    return any(getattr(each, "deleted_at", None) for each in _lineage(saved))


@contextmanager
def changing(project: Project, user: User, roles: frozenset[Role], *, even_deleted: bool = False) -> Iterator[None]:
    """A transaction that locks the project. Whatever the change depends on must be read again inside it."""
    with transaction.atomic():
        project.refresh_from_db(from_queryset=Project.objects.select_for_update())
        member = project.memberships.live().filter(user=user).first()
        if member is None or (project.deleted_at and not even_deleted):
            raise RefusedError(_("The project has been deleted, or is no longer shared with you."))
        if member.role not in roles:
            raise RefusedError(_not_in_role(member))
        yield


def _lineage(saved: Any) -> list[Any]:
    lineage = [saved]
    for parent in _PARENTS[type(saved)]:
        lineage.append(getattr(lineage[-1], parent))
    return lineage


def _not_in_role(member: Membership) -> str:
    message = _("Your role in this project (%(role)s) does not allow this. An owner of the project can change it.")
    return message % {"role": member.get_role_display()}
