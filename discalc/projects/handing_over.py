"""What depends on one account, and how an administrator passes it to another."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction

from discalc.accounts.models import User
from discalc.projects import notices
from discalc.projects.models import Event, Membership, Project, Revision, Role
from discalc.projects.models.history import log
from discalc.projects.record import changes_between
from discalc.sheets import ReviewState


@dataclass(frozen=True)
class Holding:
    """A role in a project, and the work that would be blocked without its holder."""

    member: Membership
    is_only_owner: bool
    reviews: list[Revision]  # that nobody else can sign
    returned: list[Revision]  # to the holder, and not issued again

    @property
    def is_needed(self) -> bool:
        """Returned revisions do not count, since they pass to the owners automatically."""
        return self.is_only_owner or bool(self.reviews)


def holdings(user: User) -> list[Holding]:
    """Deleted projects count too: only an owner can restore one."""
    members = user.memberships.select_related("project").order_by("project__name", "pk")
    return [_holding(member, user) for member in members]


def hand_over(members: Iterable[Membership], successor: User, administrator: User) -> list[Membership]:
    """The successor gets each role; the former holder keeps it, in case the account is activated again.

    Returns the roles that were not given, because the successor would have lost rights by them.
    """
    declined = []
    with transaction.atomic():
        for member in members:
            project = Project.objects.select_for_update().get(pk=member.project_id)
            present = project.memberships.filter(user=successor).values_list("role", flat=True).first()
            if present and _includes(present, member.role):
                continue
            if present and not _includes(member.role, present):
                declined.append(member)
                continue
            project.memberships.update_or_create(user=successor, defaults={"role": member.role})
            project.invitations.filter(email=successor.email).delete()
            changes = changes_between({"role": present}, {"role": member.role})
            subject = f"{successor} ({successor.email})"
            log(administrator, Event.Kind.ROLE_GIVEN, project, subject=subject, changes=changes)
            if not present:
                notices.of_new_member(project, administrator, successor, Role(member.role))
    return declined


def _includes(role: str, other: str) -> bool:
    return role in (other, Role.OWNER) or other == Role.VIEWER


def _holding(member: Membership, user: User) -> Holding:
    others = member.project.memberships.live().exclude(user=user)
    revisions = Revision.objects.for_listing().select_related("device")
    revisions = revisions.filter(
        device__project=member.project, device__deleted_at=None, device__project__deleted_at=None
    )
    reviewers = {each.user_id for each in others if each.reviews}
    in_review = revisions.in_review().exclude(preparer=user) if member.reviews else []
    return Holding(
        member=member,
        is_only_owner=member.manages and not any(each.manages for each in others),
        reviews=[each for each in in_review if not reviewers - {each.preparer_id}],
        returned=list(revisions.latest_of_each().filter(state=ReviewState.RETURNED, preparer=user)),
    )
