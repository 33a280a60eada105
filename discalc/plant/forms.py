from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from discalc.plant import attachments
from discalc.plant.models import Action
from discalc.projects.causes import OWN_NAME_LENGTH, is_cause, own_cause
from discalc.projects.differences import ACTION_STATES
from discalc.projects.forms.base import Paragraphs


class AttachmentForm(forms.Form):
    title = forms.CharField(
        label=_("What the file is"),
        max_length=200,
        required=False,
        help_text=_("Such as a P&ID extract, a test report or a certificate."),
    )
    file = forms.FileField(
        label=_("File"),
        help_text=format_lazy(_("Any kind of file, of at most {limit} MB."), limit=attachments.LARGEST_MB),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit = {"data-limit": attachments.LARGEST, "data-too-large": attachments.too_large()}
        self.fields["file"].widget.attrs |= limit

    def clean_file(self) -> UploadedFile:
        file: UploadedFile = self.cleaned_data["file"]
        if (file.size or 0) > attachments.LARGEST:
            raise forms.ValidationError(attachments.too_large())
        return file


class ActionForm(forms.Form):
    text = Paragraphs(label=_("What must be done"), max_length=1000)
    owner = forms.CharField(
        label=_("Owner of the action"),
        max_length=200,
        help_text=_("A person or a department. The owner needs no account."),
        widget=forms.TextInput({"list": "owners"}),
    )
    due = forms.DateField(
        label=_("Due date"),
        required=False,
        input_formats=["%Y-%m-%d"],
        error_messages={"invalid": _("Enter the date as year, month and day, such as 2030-12-31.")},
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
    )

    def details(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name in Action.DETAILS}


class ActionChangeForm(ActionForm):
    state = forms.ChoiceField(label=_("State"), choices=list(ACTION_STATES.items()))
    outcome = Paragraphs(
        label=_("Outcome"), max_length=1000, required=False, help_text=_("What was done, or why it is not needed.")
    )
    version = forms.IntegerField(widget=forms.HiddenInput)


class CauseForm(forms.Form):
    name = forms.CharField(
        label=_("Name of the cause"), max_length=OWN_NAME_LENGTH, help_text=_("Such as loss of agitation.")
    )

    def clean_name(self) -> str:
        if not is_cause(cause := own_cause(self.cleaned_data["name"])):
            raise forms.ValidationError(_("The name contains a character that cannot be printed. Enter it again."))
        return cause
