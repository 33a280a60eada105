"""Sharing a project with an e-mail address that has no account yet, or is not confirmed."""

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext as _

from discalc.accounts import policy
from discalc.accounts.models import User
from discalc.limits import rates
from discalc.limits.counting import ThrottledError, spend
from discalc.projects import notices
from discalc.projects.access import changing
from discalc.projects.errors import RefusedError
from discalc.projects.managing import require_active
from discalc.projects.models import Event, Invitation, Project, Role
from discalc.projects.models.history import log
from discalc.projects.models.project import MANAGE


def ready_colleague(project: Project, email: str) -> User | None:
    """The account that can be given a role at once. Anyone else is invited."""
    user = User.objects.filter(email=email).first()
    if user:
        require_active(user)
    return user if user and (not user.must_confirm or project.memberships.filter(user=user).exists()) else None


def invite(project: Project, user: User, email: str, role: Role) -> None:
    """Inviting again renews the invitation, and sends its mail again."""
    # Without mail or single sign-on, nobody can prove that they own the e-mail address.
    if not (settings.EMAIL_HOST or settings.OIDC_ISSUER):
        raise RefusedError(_("No account has this e-mail address. Ask your colleague to sign up first."))
    if not (policy.may_sign_up(email) or User.objects.filter(email=email).exists()):
        raise RefusedError(
            _(
                "No account has this e-mail address, and it is not allowed to sign up. Ask an administrator to create "
                "the account."
            )
        )
    with changing(project, user, MANAGE):
        try:
            spend(rates.INVITATIONS, str(user.pk))
            spend(rates.INVITATIONS_OF_ADDRESS, email)
        except ThrottledError as throttled:
            raise RefusedError(str(throttled)) from None
        project.invitations.update_or_create(email=email, defaults={"role": role, "invited_at": timezone.now()})
        log(user, Event.Kind.INVITED, project, subject=email, changes={"role": [None, role.value]})
        notices.of_invitation(project, user, email, role)


def withdraw(project: Project, user: User, email: str) -> None:
    with changing(project, user, MANAGE):
        if project.invitations.filter(email=email).delete()[0]:
            log(user, Event.Kind.UNINVITED, project, subject=email)


def take_up(user: User) -> None:
    """Accept the invitations once the e-mail address is confirmed. A role that the user was given meanwhile stays."""
    invitations = Invitation.objects.filter(email=user.email)
    for invitation in invitations.open().select_for_update():
        project, role = invitation.project, invitation.role
        if project.memberships.get_or_create(user=user, defaults={"role": role})[1]:
            log(user, Event.Kind.JOINED, project, subject=user.email, changes={"role": [None, role]})
    invitations.delete()
