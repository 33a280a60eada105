"""Refusing a request that is too large, comes too often or takes too long."""

from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from discalc.limits import routes
from discalc.limits.clients import client_of
from discalc.limits.counting import ThrottledError, spend
from discalc.limits.slow_requests import ClientLeft, RequestRefused, sharing_the_worker
from discalc.web.resending import resendable_fields

_MB = 1024 * 1024
LARGEST_UPLOAD = 100 * _MB  # Below this size, the page explains its own limit.
_LARGEST_DISCARDED = 256 * _MB
_CLIENT_CLOSED_REQUEST = 499  # as nginx logs it


class SizeLimit(MiddlewareMixin):
    """Comes before the CSRF check, which reads the body. Django's own limit leaves out files, and explains nothing."""

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if request.method in ("POST", "PATCH") and "Transfer-Encoding" in request.headers and not _length(request):
            # Django would see an empty body. Only programs send one this way.
            message = _("Send the body with a Content-Length header, not in chunks.")
            return _to_program(message, HTTPStatus.LENGTH_REQUIRED)
        is_upload = _route(request) in routes.UPLOADS and request.content_type == "multipart/form-data"
        if _length(request) <= (LARGEST_UPLOAD if is_upload else settings.DATA_UPLOAD_MAX_MEMORY_SIZE):
            return None
        _discard_body(request)
        if is_upload:
            message = _("The file is larger than the limit of 20 MB.")
        else:
            message = _("The request is larger than the limit of %(limit)s MB.")
            message %= {"limit": f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE / _MB:g}"}
        if _route(request).startswith("api:"):
            return _to_program(message, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        context = {"message": message}
        return render(request, "limits/too_large.html", context, status=HTTPStatus.REQUEST_ENTITY_TOO_LARGE)


class RateLimit(MiddlewareMixin):
    """Comes after the CSRF check: its page offers to send the form again, which must not be a forged one."""

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        name, is_post = _route(request), request.method == "POST"
        rate = routes.DOWNLOADS.get(name) or (routes.FORMS.get(name) if is_post else None)
        try:
            if rate:
                spend(rate, client_of(request))
        except ThrottledError as throttled:
            context: dict[str, Any] = {"message": str(throttled), "address": request.get_full_path()}
            if is_post and name in routes.UPLOADS:
                _discard_body(request)
            elif is_post:
                context["fields"] = resendable_fields(request)
            response = render(request, "limits/throttled.html", context, status=HTTPStatus.TOO_MANY_REQUESTS)
            response["Retry-After"] = str(throttled.seconds)
            return response
        return None


def time_limit(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        try:
            with sharing_the_worker(request):
                return get_response(request)
        except ClientLeft:
            return HttpResponse(status=_CLIENT_CLOSED_REQUEST)
        except RequestRefused as refusal:
            response = _stopped(request, refusal)
            if refusal.retry_after:
                response["Retry-After"] = str(refusal.retry_after)
            return response

    return middleware


def _stopped(request: HttpRequest, refusal: RequestRefused) -> HttpResponse:
    if _route(request).startswith("api:"):
        return _to_program(str(refusal), refusal.status)
    if "HX-Request" in request.headers:
        return HttpResponse(status=refusal.status, headers={"X-Refusal": quote(str(refusal))})
    context: dict[str, Any] = {"message": str(refusal), "address": request.get_full_path()}
    if request.method == "POST" and _route(request) not in routes.UPLOADS:
        context["fields"] = resendable_fields(request)
    template = "limits/throttled.html" if refusal.retry_after else "limits/too_slow.html"
    return render(request, template, context, status=refusal.status)


def _to_program(message: str, status: HTTPStatus) -> HttpResponse:
    """A refusal in the API's JSON form."""
    return JsonResponse({"errors": [{"field": "", "message": message}]}, status=status)


def _route(request: HttpRequest) -> str:
    return request.resolver_match.view_name if request.resolver_match else ""


def _length(request: HttpRequest) -> int:
    """As Django reads it: it takes no more of a body than this."""
    try:
        return int(request.META.get("CONTENT_LENGTH", ""))
    except ValueError:
        return 0


def _discard_body(request: HttpRequest) -> None:
    """A browser that is cut off while it sends shows no answer at all."""
    with suppress(UnreadablePostError):
        while _length(request) <= _LARGEST_DISCARDED and request.read(_MB):
            pass
