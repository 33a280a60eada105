"""Who may create an account, and by which way of signing in."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _


def is_in_our_domains(email: str) -> bool:
    return not settings.SIGN_UP_DOMAINS or email.lower().rpartition("@")[2] in settings.SIGN_UP_DOMAINS


def may_sign_up(email: str) -> bool:
    return settings.SIGN_UP and is_in_our_domains(email)


def needs_passwords(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.PASSWORDS:
            raise PermissionDenied(_("This server uses single sign-on instead of passwords."))
        return view(request, *args, **kwargs)

    return guarded
