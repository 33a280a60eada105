"""Going to sign in and coming back. A URL that holds a case can be longer than Django's own redirects allow."""

from urllib.parse import urlencode

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import resolve_url
from django.utils.encoding import iri_to_uri
from django.utils.http import url_has_allowed_host_and_scheme


def go_to(address: str) -> HttpResponse:
    """`address` is a path on this server, with its query."""
    response = HttpResponseRedirect("/")
    response["Location"] = iri_to_uri(address)
    return response


def to_sign_in(onward: str) -> HttpResponse:
    return go_to(f"{resolve_url(settings.LOGIN_URL)}?{urlencode({'next': onward}, safe='/')}")


def onward_address(request: HttpRequest) -> str:
    """The request's `next`, if that stays on this server."""
    onward = request.POST.get("next") or request.GET.get("next", "")
    path = onward.partition("?")[0]
    return onward if path.startswith("/") and url_has_allowed_host_and_scheme(path, allowed_hosts=None) else ""


def go_onward(onward: str) -> HttpResponse:
    return go_to(onward or resolve_url(settings.LOGIN_REDIRECT_URL))
