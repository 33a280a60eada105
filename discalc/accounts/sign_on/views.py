import time
from dataclasses import asdict

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_GET, require_POST

from discalc.accounts.configuration import BY_SIGN_ON
from discalc.accounts.forms import OwnersProofForm
from discalc.accounts.returning import onward_address
from discalc.accounts.sign_on import linking, provider, trips
from discalc.accounts.sign_on.provider import Person, SignOnError
from discalc.accounts.sign_on.trips import Errand
from discalc.accounts.views import enter, form_page

_TO_LINK = "sign_on_to_link"


@require_POST
def start(request: HttpRequest) -> HttpResponse:
    errand = Errand(onward_address(request))
    if not settings.OIDC_ISSUER:
        return trips.refusal(request, SignOnError(_("This server has no single sign-on.")), errand)
    return trips.set_out(request, errand)


@require_GET
@never_cache
def answer(request: HttpRequest) -> HttpResponse:
    errand = Errand()
    try:
        question, errand = trips.come_back(request)
        trips.require_in_time(question["at"])
        person = provider.read_answer(question, request.GET)
        return _sign_in(request, person, errand) if errand.fields is None else _go_on_signing(request, person, errand)
    except SignOnError as error:
        return trips.refusal(request, error, errand)


@sensitive_post_parameters()
@never_cache
def link(request: HttpRequest) -> HttpResponse:
    """The account's password proves that the person from the provider is the account's owner."""
    pending = request.session.get(_TO_LINK)
    if not pending:
        return redirect("sign-in")
    person, errand = Person(**pending["person"]), Errand(pending["onward"])
    try:
        trips.require_in_time(pending["at"])
        if not (user := linking.candidate(person)):
            return redirect("sign-in")
        form = OwnersProofForm(request, user, request.POST if request.method == "POST" else None)
        if not form.is_valid():
            return form_page(request, "accounts/sign_on_link.html", form, account=user)
        linking.link(user, person)
    except SignOnError as error:
        return trips.refusal(request, error, errand)
    del request.session[_TO_LINK]
    messages.success(
        request, _("Your account is linked. From now on, you use single sign-on both to sign in and to sign sheets.")
    )
    return enter(request, user, errand.address, BY_SIGN_ON)


def _sign_in(request: HttpRequest, person: Person, errand: Errand) -> HttpResponse:
    linked = linking.linked_account(person)
    user = linked or linking.candidate(person)
    if request.user.is_authenticated and user != request.user:
        message = _("You are signed in here as %(email)s, but the sign-on service identified another person.")
        raise SignOnError(message % {"email": request.user.email})
    if linked:
        linking.take_details(user := linked, person)
    elif user is None:
        user = linking.create_account(person)
    elif linking.is_unclaimed(user):
        linking.link(user, person)
    else:
        request.session[_TO_LINK] = {"person": asdict(person), "onward": errand.address, "at": time.time()}
        return redirect("sign-on-link")
    return enter(request, user, errand.address, BY_SIGN_ON)


def _go_on_signing(request: HttpRequest, person: Person, errand: Errand) -> HttpResponse:
    user = linking.linked_account(person)
    if user is None or user != request.user:
        raise SignOnError(_("Someone else signed in at the sign-on service. Sign in there as yourself."))
    linking.take_details(user, person)
    trips.grant_proof(request, errand)
    return render(request, "accounts/sign_on_signing.html", asdict(errand))
