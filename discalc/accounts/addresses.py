"""The pages for confirming an e-mail address, and for choosing which mail is sent to it."""

from http import HTTPStatus

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from discalc.accounts import confirming
from discalc.accounts.access import signed_in
from discalc.limits.counting import ThrottledError


@login_required
@require_POST
def send_link(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    try:
        if user.must_confirm:
            confirming.send_link(user)
            messages.success(request, _("A link has been sent to %(email)s.") % {"email": user.email})
    except ThrottledError as throttled:
        context = {"message": str(throttled), "address": request.path, "fields": []}
        response = render(request, "limits/throttled.html", context, status=HTTPStatus.TOO_MANY_REQUESTS)
        response["Retry-After"] = str(throttled.seconds)
        return response
    return redirect("account")


@login_required
@never_cache
def confirm(request: HttpRequest, token: str) -> HttpResponse:
    """Needs a sign-in, so that the e-mail address's owner cannot confirm a stranger's account with one click."""
    user = signed_in(request)
    is_valid = confirming.is_link_of(user, token)
    if is_valid and (request.method == "POST" or user.is_confirmed):
        confirming.confirm(user)
        messages.success(request, _("Your e-mail address is confirmed."))
        return redirect("projects")
    status = HTTPStatus.OK if is_valid else HTTPStatus.BAD_REQUEST
    return render(request, "accounts/address_confirm.html", {"is_valid": is_valid}, status=status)


@login_required
@require_POST
def choose_mail(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    user.wants_mail = "wants_mail" in request.POST
    user.save(update_fields=["wants_mail"])
    on, off = (
        _("You will get mail about reviews and projects."),
        _("You will get no more mail about reviews and projects."),
    )
    messages.success(request, on if user.wants_mail else off)
    return redirect("account")
