"""From the calculator into a project. The URL holds the case, also while the user signs in."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from discalc.accounts.access import signed_in
from discalc.accounts.returning import go_to, to_sign_in
from discalc.limits.calculating import calculating_first
from discalc.projects import editing, managing
from discalc.projects.causes import likely_cause
from discalc.projects.differences import Difference, described
from discalc.projects.forms.base import posted, showing_refusals
from discalc.projects.forms.devices import SaveForm
from discalc.projects.models import Device, Event, Project
from discalc.projects.record import changes_between
from discalc.projects.views.scenarios import report_saved
from discalc.projects.views.unused_inputs import ask_about_unused_inputs, case_to_save
from sizing.calculator.address import EnteredCase, case_query
from sizing.calculator.entering import entered_in
from sizing.calculator.open_device import split_device_fields
from sizing.engine import solve
from sizing.engine.study.device import split_case, used_by_only


def save(request: HttpRequest) -> HttpResponse:
    """The calculator posts its form to the plain URL, and is redirected to the URL that holds the case."""
    from_calculator = request.method == "POST" and not request.GET
    entered = entered_in(request.POST if from_calculator else request.GET, request.user)
    if (case := case_to_save(request, entered) if from_calculator else entered.case) is None:
        return ask_about_unused_inputs(request, entered, f"{reverse('calculator')}?{entered.query()}")
    address = f"{request.path}?{case_query(case)}"
    if not case:
        messages.error(request, _("There is nothing to save yet."))
        return redirect("calculator")
    if not request.user.is_authenticated:
        return to_sign_in(address)
    if from_calculator:
        return go_to(address)

    form = SaveForm(signed_in(request), posted(request), initial=_suggestions(request, case))
    if "devices" in case:
        form.fields["tag"].label = _("Equipment tag")
        form.fields["tag"].help_text = _("The tag under which the devices are saved together, such as V-101.")
    context = {"form": form, "back": f"{reverse('calculator')}?{case_query(case)}"}
    if form.is_valid():
        with showing_refusals(form):
            device, clash = _store(request, case, form.cleaned_data)
            if not clash:
                return redirect(device)
            context |= {"device": device, "clash": clash, "seen": _as_seen(device)}
    return render(request, "projects/save.html", context | {"result": solve(case)})


def _suggestions(request: HttpRequest, case: EnteredCase) -> dict[str, Any]:
    return {
        "project": Event.objects.filter(user=signed_in(request)).values_list("project", flat=True).first(),
        "tag": case.get("tag"),
        "scenario": case.get("scenario"),
        "cause": likely_cause(case),
    }


def _as_seen(device: Device) -> str:
    """An answer holds only for the device, and the version of it, that the question was about."""
    return f"{device.pk}.{device.version}"


def _either_way(device: Device, shared: EnteredCase, own: EnteredCase) -> tuple[EnteredCase, EnteredCase]:
    """The device's inputs if the stored ones are kept, and if they are replaced.

    A blank does not clear an input that its side has no use for. For example, a blocked outlet needs no vessel shape.
    """
    stored = device.shared_case()
    others: list[EnteredCase] = [{}, *(scenario.inputs for scenario in device.scenarios.live())]
    added, retained = used_by_only(shared, [own], others, on=stored), used_by_only(stored, others, [own], on=shared)
    if "devices" in stored or "devices" in shared:  # A device's fields come only with their own list, or without one.
        added, retained = (split_device_fields(each)[1] for each in (added, retained))
    return added | stored, retained | shared


@calculating_first
@transaction.atomic
def _store(request: HttpRequest, case: EnteredCase, entered: dict[str, Any]) -> tuple[Device, list[Difference]]:
    """Saves, unless the device exists with different shared inputs and the user has not yet chosen which to keep."""
    user = signed_in(request)
    project: Project = entered["project"] or managing.create_project(user, {"name": entered["project_name"]})
    device = project.devices.tagged(entered["tag"]).first()
    device = device or editing.create_device(project, user, entered["tag"], entered["equipment"])
    shared, own = split_case(case | {"tag": device.tag, "scenario": entered["scenario"]})
    if device.inputs:
        keeping, shared = _either_way(device, shared, own)
        if clash := described(changes_between(keeping, shared)):
            answer, _colon, seen = request.POST.get("shared", "").partition(":")
            if seen != _as_seen(device):
                return device, clash
            shared = shared if answer == "replace" else keeping
    dismissed = dict(device.dismissed)
    scenario, changes = editing.save_scenario(device, user, shared | own, entered["cause"], device.version)
    if entered["equipment"] and not device.equipment:
        editing.edit_device(device, user, device.details() | {"equipment": entered["equipment"]}, device.version)
    report_saved(request, device, scenario, changes, dismissed)
    return device, []
