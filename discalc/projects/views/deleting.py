"""Deleting only hides an object, which can be restored at any time."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from discalc.accounts.access import signed_in
from discalc.projects import editing, managing
from discalc.projects.access import fetch, is_deleted
from discalc.projects.forms.projects import ConfirmForm
from discalc.projects.models import Device, Project, Revision, Scenario
from discalc.projects.models.project import EDIT, MANAGE
from discalc.projects.views.common import offer_undo, page_of, reporting_refusals


@login_required
@require_safe
def deleted(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    scenarios = Scenario.objects.deleted().filter(device__in=project.devices.live()).select_related("device")
    context = {
        "project": project,
        "devices": page_of(request, project.devices.deleted().order_by("-deleted_at", "pk")),
        "scenarios": scenarios.order_by("-deleted_at", "pk"),
    }
    return render(request, "projects/deleted.html", context)


@login_required
@require_POST
def delete_project(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, MANAGE, even_deleted=True)
    if question := _unconfirmed(request, project, Revision.objects.filter(device__project=project).count()):
        return question
    with reporting_refusals(request):
        managing.set_deleted(project, signed_in(request), deleted=True)
        offer_undo(request, _("The project “%(name)s” is deleted.") % {"name": project}, "project-restore", pk)
    return redirect("projects")


@login_required
@require_POST
def restore_project(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, MANAGE, even_deleted=True)
    with reporting_refusals(request):
        managing.set_deleted(project, signed_in(request), deleted=False)
        messages.success(request, _("The project “%(name)s” is restored.") % {"name": project})
    return _to_nearest(project)


@login_required
@require_POST
def delete_device(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT, even_deleted=True, even_a_header=True)
    if question := _unconfirmed(request, device, device.revisions.count()):
        return question
    with reporting_refusals(request):
        editing.delete_device(device, signed_in(request))
        message = _("The header %(tag)s is deleted.") if device.is_header else _("The equipment %(tag)s is deleted.")
        offer_undo(request, message % {"tag": device}, "device-restore", pk)
    return _to_nearest(device.project)


@login_required
@require_POST
def restore_device(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT, even_deleted=True, even_a_header=True)
    with reporting_refusals(request):
        editing.restore_device(device, signed_in(request))
        messages.success(request, _("The equipment is restored as %(tag)s.") % {"tag": device})
    return _to_nearest(device, device.project)


@login_required
@require_POST
def delete_scenario(request: HttpRequest, pk: int) -> HttpResponse:
    scenario, _member = fetch(request, Scenario, pk, EDIT, even_deleted=True)
    device = scenario.device
    with reporting_refusals(request):
        editing.delete_scenario(scenario, signed_in(request))
        offer_undo(request, _("The scenario “%(name)s” is deleted.") % {"name": scenario}, "scenario-restore", pk)
    return _to_nearest(device, device.project)


@login_required
@require_POST
def restore_scenario(request: HttpRequest, pk: int) -> HttpResponse:
    scenario, _member = fetch(request, Scenario, pk, EDIT, even_deleted=True)
    device = scenario.device
    with reporting_refusals(request):
        editing.restore_scenario(scenario, signed_in(request))
        messages.success(request, _("The scenario is restored as “%(name)s”.") % {"name": scenario})
    return _to_nearest(device, device.project)


def _unconfirmed(request: HttpRequest, doomed: Project | Device, revisions: int) -> HttpResponse | None:
    """An object with issued revisions is deleted only after the user enters its name."""
    form = ConfirmForm(request.POST if "name" in request.POST else None).expecting(str(doomed))
    if not revisions or is_deleted(doomed) or form.is_valid():
        return None
    return render(request, "projects/confirm_delete.html", {"form": form, "doomed": doomed, "count": revisions})


def _to_nearest(*places: Project | Device) -> HttpResponse:
    return redirect(next((place for place in places if not is_deleted(place)), "projects"))
