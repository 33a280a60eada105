"""Resetting a forgotten password by a link."""

from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.http import HttpRequest, HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from discalc.accounts import confirming
from discalc.accounts.forms import ResetForm
from discalc.accounts.views import form_page


class AskForLink(auth.PasswordResetView):
    form_class = ResetForm
    template_name = "accounts/password_reset.html"
    subject_template_name = "accounts/reset_subject.txt"
    email_template_name = "accounts/reset_mail.txt"
    success_url = reverse_lazy("password-reset-sent")

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().post(request) if settings.RESETS_BY_LINK else self.get(request)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"request": self.request}

    def form_valid(self, form: Any) -> HttpResponse:
        if settings.SITE_URL:  # The Host header can be forged.
            site = urlsplit(settings.SITE_URL)
            self.extra_email_context = {"protocol": site.scheme, "domain": site.netloc}
        return super().form_valid(form)

    def form_invalid(self, form: Any) -> HttpResponse:
        return form_page(self.request, self.template_name, form)


class SetPassword(auth.PasswordResetConfirmView):
    template_name = "accounts/password_set.html"
    success_url = reverse_lazy("password-changed")

    def form_valid(self, form: Any) -> HttpResponse:
        """A reset also revokes the API tokens, which an intruder may have created."""
        response = super().form_valid(form)
        if form.user.tokens.all().delete()[0]:
            messages.warning(self.request, _("Your API tokens are revoked. Make new ones on your account page."))
        if settings.EMAIL_HOST:  # The link was sent by e-mail, not printed on the console.
            confirming.confirm(form.user)
        return response
