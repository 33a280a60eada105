from django import forms
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from discalc.accounts.access import signed_in
from discalc.accounts.models import User
from discalc.limits.calculating import calculating_first
from discalc.projects import editing
from discalc.projects.access import fetch
from discalc.projects.causes import cause_label, is_cause
from discalc.projects.forms.base import posted, showing_refusals
from discalc.projects.forms.devices import REASON_LENGTH
from discalc.projects.models import Device
from discalc.projects.models.project import EDIT


@login_required
def dismiss_several(request: HttpRequest, pk: int) -> HttpResponse:
    """A cause whose box is left empty stays open."""
    device, _member = fetch(request, Device, pk, EDIT)
    form = forms.Form(posted(request), auto_id=False)
    # A cause that someone else has settled meanwhile keeps its box, so that its reason is not dropped.
    sent = [name for name, text in request.POST.items() if text and is_cause(name)]
    for number, cause in enumerate(dict.fromkeys((*device.open_causes, *sent))):
        box = forms.TextInput({"id": f"reason-{number}"})
        form.fields[cause] = forms.CharField(
            label=cause_label(cause), max_length=REASON_LENGTH, required=False, widget=box
        )
    if form.is_valid():
        with showing_refusals(form):
            _dismiss(device, signed_in(request), form.cleaned_data)
            return redirect(f"{device.get_absolute_url()}#causes")
    return render(request, "projects/dismiss_several.html", {"form": form, "project": device.project, "device": device})


@calculating_first
@transaction.atomic
def _dismiss(device: Device, user: User, reasons: dict[str, str]) -> None:
    for cause, reason in reasons.items():
        if reason:
            editing.set_dismissal(device, user, cause, reason)
