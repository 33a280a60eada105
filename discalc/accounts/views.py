from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.db import IntegrityError, transaction
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from discalc.accounts import confirming, held_forms
from discalc.accounts.access import signed_in
from discalc.accounts.configuration import BY_PASSWORD
from discalc.accounts.forms import ADDRESS_TAKEN, TOKEN_NAME_TAKEN, NameForm, SignInForm, SignUpForm, TokenForm
from discalc.accounts.models import User
from discalc.accounts.returning import go_onward, onward_address, to_sign_in
from discalc.accounts.tokens import make_token


@sensitive_post_parameters()
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    form = SignInForm(request, request.POST if request.method == "POST" and settings.PASSWORDS else None)
    onward = onward_address(request)
    if form.is_valid():
        return enter(request, form.get_user(), onward, BY_PASSWORD)
    return form_page(request, "accounts/sign_in.html", form, next=onward, held=held_forms.is_held(request, onward))


@sensitive_post_parameters()
@never_cache
def sign_up(request: HttpRequest) -> HttpResponse:
    onward = onward_address(request)
    if request.user.is_authenticated:
        return go_onward(onward)
    if not settings.PASSWORDS:
        return to_sign_in(onward)
    if not settings.SIGN_UP:
        return render(request, "accounts/sign_up_closed.html", {"next": onward}, status=HTTPStatus.FORBIDDEN)
    form = SignUpForm(request, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            with transaction.atomic():
                user = form.save()
        except IntegrityError:  # A double click: the first request has already registered the e-mail address.
            form.add_error("email", ADDRESS_TAKEN)
        else:
            if confirming.ask(user):
                message = _(
                    "Before you can sign sheets or join a project, open the link that we have sent to %(email)s."
                )
                messages.info(request, message % {"email": user.email})
            return enter(request, user, onward, BY_PASSWORD)
    return form_page(request, "accounts/sign_up.html", form, next=onward)


@login_required
def account(request: HttpRequest) -> HttpResponse:
    own_copy = User.objects.get(pk=signed_in(request).pk)  # A refused name must not show in the page's header.
    form = NameForm(request.POST if request.method == "POST" else None, instance=own_copy)
    if form.is_valid():
        own_copy.save(update_fields=["name"])
        messages.success(request, _("Your name is changed. Sheets that you have signed keep the old one."))
        return redirect("account")
    return form_page(request, "accounts/account.html", form, token_form=TokenForm(own_copy))


@login_required
@require_POST
@never_cache
def new_token(request: HttpRequest) -> HttpResponse:
    """The token goes into this one answer. A redirect would have to keep it in a cookie or the session."""
    user = signed_in(request)
    form = TokenForm(user, request.POST)
    if form.is_valid():
        name = form.cleaned_data["name"]
        try:
            with transaction.atomic():
                secret = make_token(user, name)
        except IntegrityError:
            form.add_error("name", TOKEN_NAME_TAKEN)
        else:
            return render(request, "accounts/token_made.html", {"name": name, "secret": secret})
    return form_page(request, "accounts/account.html", NameForm(instance=user), token_form=form)


@login_required
@require_POST
def revoke_token(request: HttpRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(signed_in(request).tokens, pk=pk)
    token.delete()
    messages.success(request, _("The token “%(name)s” is revoked.") % {"name": token})
    return redirect("account")


def form_page(request: HttpRequest, template: str, form: BaseForm, **context: Any) -> HttpResponse:
    """A form that a limit refused is a 429, so that a script and a proxy's log can tell."""
    response = render(request, template, {"form": form, **context})
    for error in form.non_field_errors().as_data():
        if error.code == "throttled" and error.params:
            response.status_code = HTTPStatus.TOO_MANY_REQUESTS
            response["Retry-After"] = str(error.params["seconds"])
    return response


def enter(request: HttpRequest, user: User, onward: str, backend: str) -> HttpResponse:
    held = held_forms.release(request, onward)
    login(request, user, backend)
    user.language = get_language()
    user.save(update_fields=["language"])
    return render(request, "accounts/resume.html", held) if held else go_onward(onward)
