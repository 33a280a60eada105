"""Where a mail's links lead."""

from collections.abc import Callable
from contextvars import ContextVar

from django.conf import settings
from django.http import HttpRequest, HttpResponse

_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def site_address() -> str:
    """Without a last slash. Empty in a worker or a command, unless it is configured."""
    request = _request.get()
    return settings.SITE_URL or (request.build_absolute_uri("/").removesuffix("/") if request else "")


def note_address(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Mail is written deep inside a change, where no request is at hand."""

    def middleware(request: HttpRequest) -> HttpResponse:
        earlier = _request.set(request)
        try:
            return get_response(request)
        finally:
            _request.reset(earlier)

    return middleware
