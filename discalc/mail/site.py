"""Where a mail's links lead."""

from collections.abc import Callable
from contextvars import ContextVar

from django.conf import settings
from django.http import HttpRequest, HttpResponse

_request: ContextVar[HttpRequest | None] = ContextVar("request", default=None)


def site_address() -> str:
    """The server's URL without a final slash. In a worker or a command it is empty, unless it is configured."""
    request = _request.get()
    return settings.SITE_URL or (request.build_absolute_uri("/").removesuffix("/") if request else "")


def note_address(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Remembers the server's URL for mail, which is written where no request is available."""

    def middleware(request: HttpRequest) -> HttpResponse:
        earlier = _request.set(request)
        try:
            return get_response(request)
        finally:
            _request.reset(earlier)

    return middleware
