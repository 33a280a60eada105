from django import forms
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User
from discalc.projects.models import Project, Role


class ProjectForm(forms.ModelForm):  # type: ignore[type-arg]
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    class Meta:
        model = Project
        fields = Project.DETAILS

    def details(self) -> dict[str, str]:
        return self.instance.details()  # type: ignore[no-any-return]


class MemberForm(forms.Form):
    email = forms.EmailField(
        label=_("E-mail address"), max_length=254, help_text=_("The address that your colleague signs in with.")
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
            raise forms.ValidationError(_("That is not the same. Nothing was deleted."))
        return self.expected
