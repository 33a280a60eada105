"""A form sent after the login has expired waits in the session until its sender has signed in again."""

from contextlib import suppress
from typing import Any

from django.http import HttpRequest

from discalc.limits.clients import address_of
from discalc.limits.counting import ThrottledError, spend
from discalc.limits.rates import HELD_FORMS
from discalc.web.resending import resendable_fields

_KEY = "held_form"
_LARGEST = 100_000  # characters; anyone may send one


def hold(request: HttpRequest) -> None:
    held = {"address": request.get_full_path(), "fields": resendable_fields(request)}
    if len(str(held)) <= _LARGEST and not request.FILES:
        with suppress(ThrottledError):
            spend(HELD_FORMS, address_of(request))
            request.session[_KEY] = held


def is_held(request: HttpRequest, address: str) -> bool:
    return bool(request.session.get(_KEY, {}).get("address") == address)


def release(request: HttpRequest, address: str) -> dict[str, Any] | None:
    """The held form for the URL `address`. A form for another URL is dropped, since its sender has moved on."""
    held = request.session.pop(_KEY, None)
    return held if held and held["address"] == address else None
