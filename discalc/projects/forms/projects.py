from django import forms
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User
from discalc.projects.models import Project, Role
from discalc.sheets import SheetError
from discalc.sheets.logos import LARGEST_FILE, as_logo


class ProjectForm(forms.ModelForm):  # type: ignore[type-arg]
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    class Meta:
        model = Project
        fields = Project.DETAILS

    def details(self) -> dict[str, str]:
        return self.instance.details()  # type: ignore[no-any-return]


class ProjectDetailsForm(ProjectForm):
    logo = forms.FileField(
        label=_("Logo"),
        required=False,
        help_text=_("A PNG or JPEG of at most 2 MB."),
        widget=forms.FileInput({"accept": "image/png,image/jpeg"}),
    )
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    def clean_logo(self) -> bytes | None:
        upload = self.cleaned_data["logo"]
        try:
            return as_logo(upload.read(LARGEST_FILE + 1)) if upload else None
        except SheetError as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def new_logo(self) -> bytes | None:
        """As `edit_project` takes it."""
        return self.cleaned_data["logo"] or (b"" if self.cleaned_data.get("remove_logo") else None)


class MemberForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail address"), max_length=254, help_text=_("The e-mail address with which your colleague signs in.")
    )
    role = forms.TypedChoiceField(label=_("Role"), choices=Role.choices, coerce=Role, initial=Role.REVIEWER)

    def clean_email(self) -> str:
        return User.objects.normalize_email(self.cleaned_data["email"])


class ConfirmForm(forms.Form):
    """Before deleting what holds issued revisions."""

    name = forms.CharField(widget=forms.TextInput({"autocomplete": "off"}))

    def expecting(self, name: str) -> "ConfirmForm":
        self.expected = name
        self.fields["name"].label = _("Type “%(name)s” to confirm") % {"name": name}
        return self

    def clean_name(self) -> str:
        if self.cleaned_data["name"].split() != self.expected.split():
            raise forms.ValidationError(_("The name does not match. Nothing was deleted."))
        return self.expected
