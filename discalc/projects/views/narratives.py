"""A narrative has a page of its own, because it is too long for the URL that holds the calculator's inputs."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from discalc.accounts.access import signed_in
from discalc.projects import editing
from discalc.projects.access import fetch
from discalc.projects.differences import Difference, described
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.forms.devices import NarrativeForm
from discalc.projects.models import Scenario
from discalc.projects.models.project import EDIT
from discalc.projects.record import changes_between


@login_required
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    scenario, _member = fetch(request, Scenario, pk, EDIT)
    device = scenario.device
    form = NarrativeForm(posted(request), initial={"narrative": scenario.narrative, "replaced": scenario.narrative})
    overwritten: list[Difference] = []
    if form.is_valid():
        with showing_refusals(form):
            editing.set_narrative(scenario, signed_in(request), **form.cleaned_data)
            messages.success(request, _("The narrative is saved."))
            return redirect(device)
        mine = {"narrative": form.cleaned_data["narrative"]}
        overwritten = described(changes_between({"narrative": scenario.narrative}, mine))
        catch_up(form, {"replaced": scenario.narrative})
    context = {"form": form, "project": device.project, "device": device, "scenario": scenario}
    return render(request, "projects/narrative.html", context | {"overwritten": overwritten})
