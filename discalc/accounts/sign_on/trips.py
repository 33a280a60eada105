"""A browser's trip to the provider and back, and what its session holds meanwhile."""

import time
from dataclasses import asdict, dataclass
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from discalc.accounts.access import signed_in
from discalc.accounts.sign_on import provider
from discalc.accounts.sign_on.provider import SignOnError
from discalc.limits import rates
from discalc.limits.clients import address_of
from discalc.limits.counting import ThrottledError, spend
from discalc.mail.site import site_address
from discalc.web.resending import resendable_fields

TRIP_LASTS = 600  # seconds
PROOF_LASTS = 120
_MOST_TRIPS = 5  # of one session, in several tabs
_TRIPS, _PROOF = "sign_on_trips", "sign_on_proof"


@dataclass(frozen=True)
class Errand:
    """Where the browser goes afterwards. For a signature, also the form that it sends there."""

    address: str = ""
    fields: list[list[str]] | None = None

    @classmethod
    def of_form(cls, request: HttpRequest) -> "Errand":
        return cls(request.get_full_path(), [list(field) for field in resendable_fields(request)])


def set_out(request: HttpRequest, errand: Errand) -> HttpResponse:
    """Redirects through a page, because the security policy forbids a form to redirect to another server."""
    try:
        spend(rates.SIGN_ONS, address_of(request))
        afresh_as = "" if errand.fields is None else signed_in(request).email
        url, question = provider.ask(site_address() + reverse("sign-on-answer"), afresh_as=afresh_as)
    except SignOnError as error:
        return refusal(request, error, errand, HTTPStatus.SERVICE_UNAVAILABLE)
    except ThrottledError as throttled:
        response = refusal(request, throttled, errand, HTTPStatus.TOO_MANY_REQUESTS)
        response["Retry-After"] = str(throttled.seconds)
        return response
    trip = {"question": question, "errand": asdict(errand)}
    request.session[_TRIPS] = [*request.session.get(_TRIPS, []), trip][-_MOST_TRIPS:]
    response = render(request, "accounts/sign_on_leaving.html", {"url": url})
    add_never_cache_headers(response)
    return response


def come_back(request: HttpRequest) -> tuple[dict[str, Any], Errand]:
    """The sign-on request that this response answers. It is accepted once, and only in the browser that started it."""
    trips = request.session.get(_TRIPS, [])
    for trip in trips:
        if trip["question"]["state"] == request.GET.get("state"):
            request.session[_TRIPS] = [other for other in trips if other is not trip]
            return trip["question"], Errand(**trip["errand"])
    raise SignOnError(_("This sign-in was already used, or was started in another browser."))


def require_in_time(started_at: float) -> None:
    if time.time() - started_at > TRIP_LASTS:
        raise SignOnError(_("The sign-in took too long."))


def grant_proof(request: HttpRequest, errand: Errand) -> None:
    request.session[_PROOF] = {"errand": asdict(errand), "at": time.time()}


def demand_fresh_sign_in(request: HttpRequest) -> HttpResponse | None:
    """Sends the user to the provider, unless they have just signed in there for this form. A sign-in is used once."""
    proof, errand = request.session.pop(_PROOF, None), Errand.of_form(request)
    if proof and Errand(**proof["errand"]) == errand and time.time() - proof["at"] <= PROOF_LASTS:
        return None
    return set_out(request, errand)


def refusal(
    request: HttpRequest, error: Exception, errand: Errand, status: int = HTTPStatus.BAD_REQUEST
) -> HttpResponse:
    return render(request, "accounts/sign_on_refused.html", {"reason": str(error), **asdict(errand)}, status=status)
