"""Confirming that an account's e-mail address belongs to its user."""

from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.core import signing
from django.db import transaction
from django.urls import reverse
from django.utils import translation

from discalc.accounts.models import User
from discalc.accounts.signals import address_confirmed
from discalc.limits import rates
from discalc.limits.counting import ThrottledError, spend
from discalc.mail import sending
from discalc.mail.site import site_address

LINK_LASTS = timedelta(days=3)


def send_link(user: User) -> None:
    """Raises ThrottledError."""
    spend(rates.CONFIRMATIONS, user.email)
    token = signing.dumps(user.pk, salt=_salt(user))
    context = {"email": user.email, "path": reverse("address-confirm", args=[token])}
    sending.write(user.email, translation.get_language(), "confirm_address", context)


def ask(user: User) -> bool:
    """Whether a confirmation link has been sent. Above the rate limit, an earlier link still applies."""
    if not (settings.EMAIL_HOST and site_address()):
        return False
    with suppress(ThrottledError):
        send_link(user)
    return True


def is_link_of(user: User, token: str) -> bool:
    try:
        return bool(signing.loads(token, salt=_salt(user), max_age=LINK_LASTS) == user.pk)
    except signing.BadSignature:
        return False


def confirm(user: User) -> None:
    if not user.is_confirmed:
        with transaction.atomic():
            user.confirmed_email = user.email
            user.save(update_fields=["confirmed_email"])
            address_confirmed.send(User, user=user)


def _salt(user: User) -> str:
    return f"{__name__} {user.email}"
