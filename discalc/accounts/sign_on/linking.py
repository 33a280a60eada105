"""Finding a person's account. The provider's subject identifier decides; an e-mail address only finds a candidate."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import IntegrityError, transaction
from django.utils.translation import gettext as _

from discalc.accounts import confirming, policy
from discalc.accounts.models import SignOn, User
from discalc.accounts.sign_on.provider import Person, SignOnError

logger = logging.getLogger(__name__)


def linked_account(person: Person) -> User | None:
    found = SignOn.objects.current().filter(subject=person.subject).select_related("user").first()
    return _active(found.user) if found else None


def candidate(person: Person) -> User | None:
    """The account with the person's e-mail address. It is not linked until its owner agrees."""
    if not person.email:
        logger.error("The provider gave no verified address for %s. See DISCALC_OIDC_VERIFIED_DOMAINS.", person.subject)
        raise SignOnError(_("The sign-on service gave no verified e-mail address for you. Tell an administrator."))
    user = User.objects.filter(email=person.email).first()
    if user and user.signs_on:
        raise SignOnError(
            _("The account with your e-mail address is linked to another sign-on identity. Tell an administrator.")
        )
    return _active(user) if user else None


def is_unclaimed(user: User) -> bool:
    """An administrator created the account, and nobody has signed in to it yet."""
    return user.last_login is None and not user.has_usable_password()


def create_account(person: Person) -> User:
    if not policy.may_sign_up(person.email):
        raise SignOnError(_("%(email)s has no account here. Ask an administrator for one.") % {"email": person.email})
    with _one_at_a_time():
        user = User.objects.create_user(person.email)
        link(user, person)
    return user


def link(user: User, person: Person) -> None:
    with _one_at_a_time():
        user.sign_ons.create(issuer=settings.OIDC_ISSUER, subject=person.subject)
        take_details(user, person)


def take_details(user: User, person: Person) -> None:
    """A signature by single sign-on bears the provider's name for the person, never one of their own choosing."""
    with _one_at_a_time():
        if person.email and not User.objects.filter(email=person.email).exists():
            user.email = person.email
        user.name = person.name or user.email[:100]
        user.save(update_fields=["name", "email"])
        if user.email == person.email:
            confirming.confirm(user)


def _active(user: User) -> User:
    if not user.is_active:
        raise SignOnError(_("This account is deactivated. Ask an administrator."))
    return user


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    try:
        with transaction.atomic():
            yield
    except IntegrityError:
        raise SignOnError(_("The account was changed while you were signing in. Try again.")) from None
