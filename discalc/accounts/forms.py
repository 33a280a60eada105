from collections.abc import Iterator
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm, BaseUserCreationForm, PasswordChangeForm, PasswordResetForm
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_variables

from discalc.accounts import passwords, policy
from discalc.accounts.models import User
from discalc.accounts.tokens import MAX_TOKENS
from discalc.limits import rates
from discalc.limits.clients import address_of
from discalc.limits.counting import spend
from discalc.mail import sending

ADDRESS_TAKEN = _("An account with this e-mail address exists. Sign in, or reset its password.")
TOKEN_NAME_TAKEN = _("You already have a token with this name. Choose another name, or revoke that token.")


class SignUpForm(BaseUserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("name", "email")
        widgets = {"name": forms.TextInput({"autocomplete": "name", "autofocus": True})}
        error_messages = {"email": {"unique": ADDRESS_TAKEN}}

    def __init__(self, request: HttpRequest, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.request = request
        self.fields["email"].widget.attrs |= {"autocomplete": "username", "autofocus": False}
        self.fields["password1"].help_text = _("At least 8 characters, and not a common password.")
        self.fields["password2"].help_text = ""

    def clean_email(self) -> str:
        if not policy.is_in_our_domains(self.cleaned_data["email"]):
            message = _("Use your e-mail address at %(domains)s, or ask an administrator for an account.")
            raise forms.ValidationError(message % {"domains": ", ".join(settings.SIGN_UP_DOMAINS)})
        return str(self.cleaned_data["email"])

    def clean(self) -> dict[str, Any] | None:
        with passwords.refusing_in_form():
            spend(rates.SIGN_UPS, address_of(self.request))
        return super().clean()


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("That e-mail address and password do not match an account."),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs["inputmode"] = "email"

    def clean(self) -> dict[str, Any]:
        assert self.request is not None
        with passwords.signing_in(self.request, self.cleaned_data.get("username", "")):
            return super().clean()


class OwnersProofForm(forms.Form):
    """Checks the password itself, because this form is also used when signing in by password is switched off."""

    password = forms.CharField(
        label=_("This account's password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password", "autofocus": True}),
    )

    def __init__(self, request: HttpRequest, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.request, self.user = request, user

    @sensitive_variables()
    def clean(self) -> None:
        with passwords.signing_in(self.request, self.user.email):
            if "password" in self.cleaned_data and not self.user.check_password(self.cleaned_data["password"]):
                raise forms.ValidationError(_("That is not this account's password. Nothing was linked."))


class ChangePasswordForm(PasswordChangeForm):
    user: User

    def clean_old_password(self) -> str:
        with passwords.confirming(self.user):
            return super().clean_old_password()


class ResetForm(PasswordResetForm):
    def __init__(self, request: HttpRequest, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.request = request

    def clean(self) -> None:
        """Counted whether or not the e-mail address has an account, so that the limit does not reveal which."""
        if email := self.cleaned_data.get("email"):
            with passwords.refusing_in_form():
                spend(rates.RESETS_BY_ADDRESS, address_of(self.request))
                spend(rates.RESETS_OF_ACCOUNT, User.objects.normalize_email(email))

    def get_users(self, email: str) -> Iterator[Any]:
        """If signing in by password is off, a password is needed only to link an account to single sign-on."""
        return (user for user in super().get_users(email) if settings.PASSWORDS or not user.signs_on)

    def send_mail(self, subject: str, body: str, context: Any, sender: Any, to: str, **options: Any) -> None:  # type: ignore[override]
        if settings.EMAIL_HOST:
            sending.post(to, render_to_string(subject, context), render_to_string(body, context))
        else:
            super().send_mail(subject, body, context, sender, to, **options)


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("Name of a new token"), max_length=100, help_text=_("Name the program that will use this token.")
    )

    prefix = "token"  # The account page has another field called "name".

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self.user = user

    def clean(self) -> None:
        if self.user.tokens.count() >= MAX_TOKENS:
            message = _("An account holds at most %(limit)s tokens. Revoke one first.")
            raise forms.ValidationError(message % {"limit": MAX_TOKENS})


class NameForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("name",)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.signs_on:
            self.fields["name"].disabled = True
            self.fields["name"].help_text = _("Your name and e-mail address come from your company's sign-on service.")
