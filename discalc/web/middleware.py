"""The content security policy, and what becomes of a request whose login has expired."""

from collections.abc import Callable
from urllib.parse import parse_qs

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.shortcuts import resolve_url

from discalc.accounts import held_forms

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self';"
    " frame-ancestors 'none'"
)


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Django's debug pages and a browser's PDF viewer need more than our own pages do.
        if not settings.DEBUG and response.get("Content-Type", "").startswith("text/html"):
            response.setdefault("Content-Security-Policy", _POLICY)
        return response

    return middleware


def keep_form_through_sign_in(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        target = response.get("Location", "")
        if not target or not target.startswith(resolve_url(settings.LOGIN_URL)):
            return response
        if "HX-Request" in request.headers:
            # htmx would follow the redirect and swap the sign-in page into the form. Tell the page where to go.
            return HttpResponse(status=401, headers={"X-Sign-In": target})
        # The calculator's views put the entered values into the URL that they return to. The others do not.
        returns_here = parse_qs(target.partition("?")[2]).get("next") == [request.get_full_path()]
        if request.method == "POST" and returns_here and "text/html" in request.headers.get("Accept", ""):
            held_forms.hold(request)
        return response

    return middleware


class CompressPages(GZipMiddleware):
    """An edit's result that fits into TCP's first window arrives sooner as it is."""

    FIRST_WINDOW = 14_000  # bytes

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        is_short = isinstance(response, HttpResponse) and len(response.content) < self.FIRST_WINDOW
        return (
            response if is_short and "HTTP_HX_REQUEST" in request.META else super().process_response(request, response)
        )
