from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from discalc.accounts.access import signed_in
from discalc.plant import actions
from discalc.plant.forms import ActionChangeForm, ActionForm
from discalc.plant.models import Action
from discalc.projects.access import fetch
from discalc.projects.differences import ACTION_STATES, Difference, described
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.models import Device, Project
from discalc.projects.record import changes_between
from discalc.projects.views.common import page_of


@login_required
@require_safe
def listing(request: HttpRequest, pk: int) -> HttpResponse:
    project, member = fetch(request, Project, pk)
    state = wanted if (wanted := request.GET.get("state")) in ACTION_STATES else Action.OPEN
    found = project.actions.live().filter(state=state).most_urgent_first().select_related("device")
    states = [(each, label, project.actions.live().filter(state=each).count()) for each, label in ACTION_STATES.items()]
    context = {"project": project, "member": member, "chosen": state, "states": states, "page": page_of(request, found)}
    return render(request, "plant/actions.html", context)


@login_required
def add_to_project(request: HttpRequest, pk: int) -> HttpResponse:
    return _add(request, fetch(request, Project, pk, actions.ACT)[0], None)


@login_required
def add_to_device(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, actions.ACT)
    return _add(request, device.project, device)


def _add(request: HttpRequest, project: Project, device: Device | None) -> HttpResponse:
    form = ActionForm(posted(request))
    if form.is_valid():
        with showing_refusals(form):
            return _saved(request, actions.add(project, signed_in(request), device, form.details()))
    return _page(request, project, device, form=form)


@login_required
def edit(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, actions.ACT)
    action = get_object_or_404(project.actions.live(), number=number)
    form = ActionChangeForm(posted(request), initial=action.details() | {"version": action.version})
    overwritten: list[Difference] = []
    if form.is_valid():
        with showing_refusals(form):
            actions.edit(action, signed_in(request), form.details(), form.cleaned_data["version"])
            return _saved(request, action)
        overwritten = described(changes_between(actions.entries(action.details()), actions.entries(form.details())))
        catch_up(form, {"version": action.version})
    return _page(request, project, action.device, form=form, action=action, overwritten=overwritten)


def _saved(request: HttpRequest, action: Action) -> HttpResponse:
    messages.success(request, _("Action item %(number)s is saved.") % {"number": action})
    if action.device:
        return redirect(f"{action.device.get_absolute_url()}#actions")
    return redirect("project-actions", action.project_id)


def _page(request: HttpRequest, project: Project, device: Device | None, **context: Any) -> HttpResponse:
    members = (str(each.user) for each in project.memberships.live().select_related("user"))
    owners = sorted({*members, *project.actions.order_by().values_list("owner", flat=True).distinct()[:100]})
    return render(request, "plant/action.html", {"project": project, "device": device, "owners": owners, **context})
