"""The switch between languages. A cookie holds the choice. Without one, the browser's preference applies."""

from typing import Any
from urllib.parse import urlsplit, urlunsplit

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from discalc.accounts.returning import go_to, onward_address

_A_YEAR = 365 * 24 * 3600


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def switch(request: HttpRequest, code: str) -> HttpResponse:
    """Django's set_language cannot return to a URL as long as a case, nor pass a form on."""
    if code not in dict(settings.LANGUAGES):
        raise Http404
    response = go_to(onward_address(request) or reverse("calculator"))
    if request.method == "POST":
        response.status_code = 307  # The browser sends the calculator's form again, to the calculator.
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME, code, max_age=_A_YEAR, secure=request.is_secure(), httponly=True, samesite="Lax"
    )
    return response


def context(request: HttpRequest) -> dict[str, Any]:
    others = [code for code, _name in settings.LANGUAGES if code != translation.get_language()]
    return {"other_languages": list(map(translation.get_language_info, others)), "way_back": _way_back(request)}


def _way_back(request: HttpRequest) -> str:
    """The answer to a form may be at a URL that accepts no GET, so return to the form's page instead."""
    if request.method != "POST":
        return request.get_full_path()
    try:
        return urlunsplit(urlsplit(request.headers.get("Referer", ""))._replace(scheme="", netloc=""))
    except ValueError:
        return ""
