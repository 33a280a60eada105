from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from discalc.accounts.access import signed_in
from discalc.accounts.models import User
from discalc.limits.calculating import calculating_first
from discalc.projects import editing, managing
from discalc.projects.access import fetch
from discalc.projects.causes import Cause, cause_label, exemption, own_cause
from discalc.projects.differences import Difference, described
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.forms.devices import (
    CopyForm,
    DeviceDetailsForm,
    DeviceForm,
    DismissalForm,
    PlacementForm,
    TankForm,
)
from discalc.projects.hardware.showing import shown_hardware
from discalc.projects.models import Device, Project
from discalc.projects.models.history import earlier_reasons
from discalc.projects.models.project import EDIT
from discalc.projects.numbering import sharing_number_with
from discalc.projects.record import changes_between
from discalc.projects.tanks import create_tank
from discalc.projects.views.combining import combining_context
from discalc.projects.views.records import record_context
from sizing.engine.inputs.devices import rows_of
from sizing.engine.inputs.parse import read_choices
from sizing.hardware.stored import Stage


@login_required
@require_safe
def device(request: HttpRequest, pk: int) -> HttpResponse:
    device, member = fetch(request, Device, pk)
    scenarios = list(device.scenarios.live())
    device.load_revisions()
    context = {
        **record_context(device.solve(scenarios), [scenario.get_absolute_url() for scenario in scenarios]),
        "project": device.project,
        "device": device,
        "member": member,
        "editable": member.edits,
        "refused_rows": [scenario for scenario in scenarios if "refused_row" in scenario.inputs],
        "hardware": shown_hardware(device.hardware, device.shared_case()),
        "has_several": len(rows_of(device.inputs)) > 1,
        "revisions": device.revisions.all(),
        "latest": device.latest_revision,
        "in_force": device.revision_in_force,
        "current": device.current_revisions,
        "issued": device.revision_of_draft,
        "earlier_reasons": earlier_reasons(device),
        "headers": device.headers.live().select_related("item") if device.header_data or device.awaits_header else (),
        "same_number": sharing_number_with(device),
        **combining_context(device),
    }
    return render(request, "projects/device.html", context)


@login_required
def create(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    form = DeviceForm(posted(request))
    if form.is_valid():
        with showing_refusals(form):
            return redirect(editing.create_device(project, signed_in(request), **form.cleaned_data))
    return render(request, "projects/device_new.html", {"form": form, "project": project})


@login_required
def new_tank(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    form = TankForm(posted(request))
    if form.is_valid():
        with showing_refusals(form):
            names = form.cleaned_data["tag"], form.cleaned_data["equipment"]
            tank = create_tank(project, signed_in(request), *names, form.stated())
            messages.info(
                request,
                _(
                    "The tank is created. Next, enter the breather valve's pressure curve and vacuum curve from its "
                    "maker. Open any one of the scenarios to enter them: they apply to all three."
                ),
            )
            return redirect(tank)
    return render(request, "projects/tank_new.html", {"form": form, "project": project})


@login_required
def duplicate(request: HttpRequest, pk: int) -> HttpResponse:
    source, member = fetch(request, Device, pk)
    user = signed_in(request)
    initial = {"project": source.project if member.edits else None, "equipment": source.equipment}
    form = (PlacementForm if source.stage == Stage.DRAFT else CopyForm)(user, posted(request), initial=initial)
    if form.is_valid():
        with showing_refusals(form):
            return redirect(_copy(source, user, form.cleaned_data))
    return render(request, "projects/device_copy.html", {"form": form, "project": source.project, "device": source})


@calculating_first
@transaction.atomic
def _copy(source: Device, user: User, entered: dict[str, Any]) -> Device:
    project = entered["project"] or managing.create_project(user, {"name": entered["project_name"]})
    return editing.copy_device(
        source, project, user, entered["tag"], entered["equipment"], keeps_hardware=not entered.get("selects_anew")
    )


@login_required
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    form = DeviceDetailsForm(posted(request), initial=device.details() | {"version": device.version})
    if read_choices(device.inputs).is_a_valve_alone:
        form.word_for_a_valve()
    form.fields["own_number"].widget.attrs["placeholder"] = device.default_number
    overwritten: list[Difference] = []
    if form.is_valid():
        with showing_refusals(form):
            editing.edit_device(device, signed_in(request), form.details(), form.cleaned_data["version"])
            messages.success(request, _("The equipment's details are saved."))
            return redirect(device)
        if form.cleaned_data["version"] != device.version:
            overwritten = described(changes_between(device.details(), form.details()))
            catch_up(form, {"version": device.version})
    context = {"form": form, "project": device.project, "device": device, "overwritten": overwritten}
    return render(request, "projects/device_edit.html", context)


@login_required
def dismiss(request: HttpRequest, pk: int, cause: str) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    if cause == "own":  # The name of a project's own cause can hold any character, so it is not part of the path.
        cause = own_cause(request.GET.get("name", ""))
    if cause not in device.causes():
        raise Http404
    scenarios = list(device.scenarios.live().filter(cause=cause))
    exempt = exemption(cause, [device.case_of(each) for each in scenarios])
    # An earlier reason for a tube rupture may quote pressures that no longer hold.
    earlier = "" if cause == Cause.TUBE_RUPTURE else earlier_reasons(device).get(cause)
    form = DismissalForm(posted(request), initial={"reason": device.dismissed.get(cause) or exempt or earlier})
    reopens = "reopen" in request.POST
    if form.is_valid() or reopens:
        with showing_refusals(form):
            reason = "" if reopens else form.cleaned_data["reason"]
            dismissing = editing.dismiss_as_exempt if reason and "exempt" in request.POST else editing.set_dismissal
            dismissing(device, signed_in(request), cause, reason)
            return redirect(f"{device.get_absolute_url()}#causes")
    context = {"form": form, "project": device.project, "device": device, "cause": cause_label(cause)}
    context |= {"dismissed": cause in device.dismissed, "replaced": scenarios if exempt else []}
    return render(request, "projects/dismiss.html", context)
