"""The mail that moves a review along. Call these inside the change that they tell of."""

from collections.abc import Iterable
from textwrap import indent
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.urls import reverse

from discalc.accounts.models import User
from discalc.mail import sending
from discalc.mail.models import Letter
from discalc.projects.models import Project, Revision, Role
from discalc.projects.models.invitation import INVITATION_LASTS
from discalc.projects.models.project import EDIT, MANAGE
from discalc.sheets import ReviewState
from discalc.sheets.text import one_line


def of_revision(revision: Revision, actor: User, comment: str = "") -> None:
    """Notifies the people whom the revision's new state concerns, except the one who caused it."""
    if not settings.EMAIL_HOST:
        return
    project = revision.device.project
    members = project.memberships.live().exclude(user=actor).select_related("user")
    if revision.next_signature:
        concerned = members & revision.reviewers()
    elif revision.state == ReviewState.RETURNED and not members.filter(role__in=EDIT, user=revision.preparer_id):
        concerned = members.filter(Q(role__in=MANAGE) | Q(user__in=revision.signatures.values("user")))
    elif revision.state in (ReviewState.APPROVED, ReviewState.RETURNED):
        concerned = members.filter(user__in=revision.signatures.values("user"))
    else:
        return
    words = {"actor": actor, "project": project, "tag": revision.device.tag, "label": revision.label}
    context = _on_one_line(**words, purpose=revision.purpose) | {
        # Quoted, so that no line of it can be mistaken for the server's own text.
        "comment": indent(comment, "> ", lambda _line: True),
        "path": revision.get_absolute_url(),
    }
    _tell((member.user for member in concerned), revision.state, context)


def of_new_member(project: Project, actor: User, colleague: User, role: Role) -> None:
    context = _invitation(project, actor, role, project.get_absolute_url()) | {"is_member": True}
    _tell([colleague], "invited", context, sender=actor, page=_sharing_page(project))


def of_invitation(project: Project, actor: User, email: str, role: Role) -> None:
    """Someone without an account is written to in the inviter's language."""
    on_bounce = {"sender": actor, "page": _sharing_page(project)}
    if colleague := User.objects.filter(email=email).first():
        _tell([colleague], "invited", _invitation(project, actor, role, f"{reverse('account')}#mail"), **on_bounce)
    else:
        path = reverse("sign-in" if settings.OIDC_ISSUER else "sign-up")
        sending.write(email, "", "invited", _invitation(project, actor, role, path) | {"email": email}, **on_bounce)


def bounced_invitations(project: Project) -> set[str]:
    """Their e-mail addresses."""
    return set(Letter.objects.filter(page=_sharing_page(project), has_bounced=True).values_list("to", flat=True))


def _sharing_page(project: Project) -> str:
    return reverse("project-members", args=[project.pk])


def _invitation(project: Project, actor: User, role: Role, path: str) -> dict[str, Any]:
    words = _on_one_line(actor=f"{actor} ({actor.email})", project=project)
    return words | {"role": role.label, "path": path, "days": INVITATION_LASTS.days}


def _on_one_line(**words: object) -> dict[str, Any]:
    return {name: one_line(str(text)) for name, text in words.items()}


def _tell(readers: Iterable[User], name: str, context: dict[str, Any], **on_bounce: Any) -> None:
    for reader in readers:
        if reader.is_active and reader.wants_mail:
            sending.write(reader.email, reader.language, name, context | {"reader": reader}, **on_bounce)
