from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_variables

from discalc import sheets
from discalc.accounts import passwords
from discalc.accounts.models import User
from discalc.projects.forms.base import Paragraphs
from discalc.projects.review import IssueRequest


class SigningForm(forms.Form):
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "current-password"}),
        help_text=_("A signature needs your password again."),
    )

    def __init__(self, user: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        # With single sign-on, the view asks the provider once the rest of the form is valid.
        self.by_sign_on = user.signs_on
        if self.by_sign_on:
            del self.fields["password"]

    @sensitive_variables()
    def clean_password(self) -> None:
        with passwords.confirming(self.user):
            if not self.user.check_password(self.cleaned_data["password"]):
                raise forms.ValidationError(_("That is not your password. Nothing was signed."))


class IssueForm(SigningForm, sheets.LayoutForm):
    label = forms.CharField(
        label=_("Revision"),
        max_length=10,
        widget=forms.TextInput({"list": "labels", "autocomplete": "off"}),
        help_text=_("A common scheme is A, B … during design, and 0, 1 … from the issue for construction."),
    )
    purpose = forms.CharField(
        label=_("Purpose"), max_length=200, widget=forms.TextInput({"list": "purposes", "autocomplete": "off"})
    )
    failure_reason = Paragraphs(
        label=_("Reason for issuing with a failed check"), max_length=1000, help_text=_("Printed on page one.")
    )
    unchecked = forms.BooleanField(
        label=_("Issue without review by a checker"),
        required=False,
        help_text=_("Choose this if you work alone. The sheet is marked as unchecked, and nobody else can sign it."),
    )
    version = forms.IntegerField(widget=forms.HiddenInput)
    number = forms.IntegerField(widget=forms.HiddenInput)

    field_order = ("label", "purpose", "failure_reason", "unchecked", "language", "paper", "password")

    def __init__(self, *args: Any, grade: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if grade not in sheets.NEEDS_A_REASON:
            del self.fields["failure_reason"]
        elif grade == "doubtful":
            self.fields["failure_reason"].label = _("Reason for issuing despite the warning")

    def request(self) -> IssueRequest:
        apart = ("password", "language", "paper")
        entered = {name: value for name, value in self.cleaned_data.items() if name not in apart}
        return IssueRequest(**entered, layout=self.layout())


class SignForm(SigningForm):
    comment = Paragraphs(label=_("Comment for the history (optional)"), max_length=4000, required=False)
    role = forms.TypedChoiceField(
        choices=[(role.value, role.label) for role in (sheets.SignerRole.CHECKED, sheets.SignerRole.APPROVED)],
        coerce=sheets.SignerRole,
        widget=forms.HiddenInput,
    )

    field_order = ("comment",)


class ReturnForm(forms.Form):
    comments = Paragraphs(label=_("What must be corrected"), max_length=4000)


class WithdrawForm(forms.Form):
    reason = Paragraphs(label=_("Reason for withdrawing"), max_length=1000)
