"""The content security policy, and what becomes of a request whose login has expired."""

import secrets
from collections.abc import Callable
from gzip import GzipFile
from io import BytesIO
from urllib.parse import parse_qs

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import GZipMiddleware, re_accepts_gzip
from django.shortcuts import resolve_url
from django.utils.cache import patch_vary_headers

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
    """An edit's result arrives soonest if it is compressed no harder than it takes to fit into TCP's first window."""

    FIRST_WINDOW = 14_000  # bytes
    _SHRINKS_QUICKLY_BY = 3  # times, at the least

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if not (isinstance(response, HttpResponse) and "HTTP_HX_REQUEST" in request.META):
            return super().process_response(request, response)
        if (size := len(response.content)) < self.FIRST_WINDOW:
            return response
        is_accepted = re_accepts_gzip.search(request.META.get("HTTP_ACCEPT_ENCODING", ""))
        is_plain = not (response.has_header("Content-Encoding") or response.has_header("ETag"))
        if not (is_accepted and is_plain and size < self._SHRINKS_QUICKLY_BY * self.FIRST_WINDOW):
            return super().process_response(request, response)
        response.content = self._quickly_compressed(response.content)
        response["Content-Encoding"], response["Content-Length"] = "gzip", str(len(response.content))
        patch_vary_headers(response, ["Accept-Encoding"])
        return response

    def _quickly_compressed(self, content: bytes) -> bytes:
        """With a name of random length, which is Django's defence against BREACH."""
        name, packed = "a" * secrets.randbelow(self.max_random_bytes), BytesIO()
        with GzipFile(name, "wb", compresslevel=1, fileobj=packed, mtime=0) as file:
            file.write(content)
        return packed.getvalue()
