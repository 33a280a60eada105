"""Personal tokens for the API. Only a digest is stored, so a copy of the database reveals no token."""

import hashlib
import secrets
from contextlib import suppress
from datetime import timedelta

from django.db import OperationalError
from django.utils import timezone

from discalc.accounts.models import Token, User

MAX_TOKENS = 20
_PREFIX = "discalc_"  # lets the log filter, and scanners for leaked secrets, recognise a token
_USE_NOTED_EVERY = timedelta(minutes=5)


def make_token(user: User, name: str) -> str:
    """Returns the token itself, which cannot be retrieved later."""
    secret = _PREFIX + secrets.token_urlsafe(32)
    user.tokens.create(name=name, digest=_digest(secret))
    return secret


def holder_of(secret: str) -> User | None:
    token = Token.objects.select_related("user").filter(digest=_digest(secret), user__is_active=True).first()
    if token is None:
        return None
    now = timezone.now()
    if token.used_at is None or now - token.used_at > _USE_NOTED_EVERY:
        with suppress(OperationalError):  # A full disk need not stop anyone from reading.
            Token.objects.filter(pk=token.pk).update(used_at=now)
    return token.user


def _digest(secret: str) -> str:
    """256 random bits cannot be guessed, so they need neither salt nor a slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
