from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from discalc.accounts.access import signed_in
from discalc.plant import own_causes
from discalc.plant.forms import CauseForm
from discalc.projects.access import fetch
from discalc.projects.causes import Cause, cause_label
from discalc.projects.errors import OnRefusal
from discalc.projects.forms.base import posted
from discalc.projects.models import Project
from discalc.projects.models.project import EDIT
from discalc.projects.views.common import reporting_refusals


@login_required
def causes(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    if "remove" in request.POST:
        with reporting_refusals(request):
            own_causes.remove(project, signed_in(request), request.POST["remove"])
        return redirect(request.path)
    form = CauseForm(posted(request))
    if form.is_valid():
        with OnRefusal(lambda reason: form.add_error("name", reason)):
            own_causes.add(project, signed_in(request), form.cleaned_data["name"])
            return redirect(request.path)
    own = [(cause, cause_label(cause)) for cause in project.own_causes]
    return render(request, "plant/causes.html", {"project": project, "form": form, "usual": Cause.labels, "own": own})
