from collections.abc import Mapping
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict

from discalc.projects.errors import OnRefusal


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


class Paragraphs(forms.CharField):
    """A browser counts a line break as one character and sends it as two."""

    widget = forms.Textarea({"rows": 3})

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").replace("\r\n", "\n")


def showing_refusals(form: forms.BaseForm) -> OnRefusal:
    """A refused change comes back as the form, with the reason and all the entered values."""
    return OnRefusal(partial(form.add_error, None))


def catch_up(form: forms.BaseForm, hidden: Mapping[str, object]) -> None:
    """Once the user has been shown what changed meanwhile, sending the form again goes through."""
    if form.is_bound:
        form.data = {name: form.data[name] for name in form.data} | dict(hidden)


class SearchForm(forms.Form):
    q = forms.CharField(required=False, max_length=200)

    def text(self) -> str:
        return str(self.cleaned_data["q"] if self.is_valid() else self.data["q"][:200].replace("\0", ""))
