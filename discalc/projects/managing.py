"""Making, changing and sharing projects."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.projects import notices
from discalc.projects.access import changing
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.models import Device, Event, Logo, Membership, Project, Role, Scenario
from discalc.projects.models.history import log
from discalc.projects.models.project import MANAGE, VIEW
from discalc.projects.numbering import require_free_prefix
from discalc.projects.record import changes_between
from discalc.projects.signals import project_copied
from sizing.hardware.stored import for_a_copy


def create_project(user: User, details: Mapping[str, str], copy_of: Project | None = None) -> Project:
    """A copy takes the devices' inputs, without members, revisions or history."""
    with transaction.atomic():
        User.objects.select_for_update().get(pk=user.pk)  # A second click waits here, and then finds the name taken.
        _require_free_name(user, details["name"])
        taken = {"logo_id": copy_of.logo_id, "own_causes": copy_of.own_causes} if copy_of else {}
        project = Project.objects.create(**details, **taken)
        project.memberships.create(user=user, role=Role.OWNER)
        if copy_of:
            _copy_devices(copy_of, project)
            log(user, Event.Kind.PROJECT_COPIED, project, subject=copy_of.name)
            project_copied.send(Project, source=copy_of, target=project, user=user)
        else:
            log(user, Event.Kind.PROJECT_CREATED, project)
    return project


def edit_project(
    project: Project, user: User, details: Mapping[str, str], version: int, logo: bytes | None = None
) -> None:
    """`logo` is a PNG from `as_logo`; empty to remove the logo, and None to leave it."""
    new = Logo.of(logo) if logo else None
    with changing(project, user, MANAGE):
        logo_id = project.logo_id if logo is None else new.digest if new else None
        before, after = ({"logo": (each or "")[:8]} for each in (project.logo_id, logo_id))
        if changes := changes_between(project.details() | before, {**details, **after}):
            if version != project.version:
                raise StaleError(_("Not saved: this project was changed after you opened it."))
            if "name" in changes:
                _require_free_name(user, details["name"])
            require_free_prefix(project, details.get("document_prefix", project.document_prefix))
            if new:
                new.keep()
            Project.objects.filter(pk=project.pk).update(**details, logo_id=logo_id, version=version + 1)
            log(user, Event.Kind.PROJECT_EDITED, project, changes=changes)


def set_deleted(project: Project, user: User, *, deleted: bool) -> None:
    with changing(project, user, MANAGE, even_deleted=True):
        if deleted != bool(project.deleted_at):
            project.deleted_at = timezone.now() if deleted else None
            project.save()
            log(user, Event.Kind.PROJECT_DELETED if deleted else Event.Kind.PROJECT_RESTORED, project)


def give_role(project: Project, user: User, colleague: User, role: Role) -> None:
    with changing(project, user, MANAGE):
        member = project.memberships.filter(user=colleague).first() or Membership(project=project, user=colleague)
        if changes := changes_between({"role": member.role}, {"role": role.value}):
            require_active(colleague)
            if not member.role:
                project.invitations.filter(email=colleague.email).delete()
                notices.of_new_member(project, user, colleague, role)
            member.role = role
            member.save()
            _require_an_owner(project)
            log(user, Event.Kind.ROLE_GIVEN, project, subject=_in_full(colleague), changes=changes)


def remove_member(project: Project, user: User, colleague: User) -> None:
    """Anyone may leave; removing another takes an owner."""
    with changing(project, user, VIEW if colleague == user else MANAGE):
        if member := project.memberships.filter(user=colleague).first():
            member.delete()
            if member.manages:
                _require_an_owner(project)
            log(user, Event.Kind.MEMBER_REMOVED, project, subject=_in_full(colleague))


def require_active(colleague: User) -> None:
    if not colleague.is_active:
        message = _("The account of %(email)s is deactivated, so it can be given no role.")
        raise RefusedError(message % {"email": colleague.email})


def _in_full(user: User) -> str:
    return f"{user} ({user.email})"


def _require_an_owner(project: Project) -> None:
    if not project.memberships.live().filter(role=Role.OWNER).exists():
        raise RefusedError(_("A project needs an owner whose account is active. Make someone else an owner first."))


def _require_free_name(user: User, name: str) -> None:
    if Project.objects.live().open_to(user, MANAGE).filter(name=name).exists():
        raise RefusedError(_("You already have a project named “%(name)s”. Choose another name.") % {"name": name})


def _copy_devices(source: Project, target: Project) -> None:
    """In bulk, with the stored summaries: a plant has thousands."""
    devices = list(source.devices.live().with_scenarios())
    scenarios = [(device, list(device.scenarios.all())) for device in devices]
    for device in devices:
        device.pk, device.project, device.own_number, device.version = None, target, "", 1
        device.attachments = device.attached
        device.header_data = {}
        device.hardware = for_a_copy(device.hardware)
    Device.objects.bulk_create(devices, batch_size=500)
    copies = (each.copy_for(device) for device, originals in scenarios for each in originals)
    Scenario.objects.bulk_create(copies, batch_size=500)
