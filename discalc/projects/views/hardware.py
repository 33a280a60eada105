"""Selecting hardware again, and recording what is installed. A device is named by its place in the list."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from discalc.accounts.access import signed_in
from discalc.projects.access import fetch
from discalc.projects.bulk import device_entries
from discalc.projects.differences import described, in_hardware
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.hardware import installing, selecting
from discalc.projects.hardware.forms import OwnPurchaseForm, SelectionForm
from discalc.projects.hardware.showing import ShownHardware, shown_hardware
from discalc.projects.models import Device
from discalc.projects.models.project import EDIT
from discalc.projects.record import changes_between
from discalc.projects.views.common import reporting_refusals
from sizing.engine.inputs.devices import rows_of
from sizing.hardware.stored import Stage
from sizing.hardware.values import parts_of


@login_required
def select(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    form = SelectionForm(posted(request), initial={"version": device.version})
    if form.is_valid():
        with showing_refusals(form):
            selecting.select_again(device, signed_in(request), **form.cleaned_data)
            messages.success(request, _("The hardware is selected. Issue a revision to have it checked."))
            return _to_hardware(device)
        catch_up(form, {"version": device.version})
    scenarios = list(device.scenarios.live())
    selections = [selecting.selection_for(device, scenarios)]
    if selections[0].record.status != "pass":
        cleared = selecting.selection_for(device, scenarios, clear_sizes=True)
        selections += [cleared] if cleared.record.status == "pass" else []
    options = [
        {
            "record": each.record,
            "clears_sizes": each is not selections[0],
            "hardware": list(in_hardware(device.unsolved(scenarios), each.device.unsolved(scenarios))),
            "cleared": described(changes_between(device_entries(device), device_entries(each.device))),
            "is_new": each.device.hardware != device.hardware,
        }
        for each in selections
    ]
    context = {"project": device.project, "device": device, "form": form, "options": options}
    return render(request, "projects/select.html", context | {"is_installed": device.stage == Stage.INSTALLED})


@login_required
def nameplate(request: HttpRequest, pk: int, index: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    own, installation = _one_of(device, index), installing.Installation.on(device)
    form = installation.form(index, posted(request))
    if form.is_valid() and request.POST.get("of", own.tag) != own.tag:
        form.add_error(None, _("The list of devices was changed after you opened this page. Check the tag."))
    broken = installation.add(index, form, signed_in(request))
    if broken and "as_it_is" not in request.POST:
        for name, message in broken.items():
            form.add_error(name, message)
    elif broken is not None:
        with showing_refusals(form):
            installing.store(device.project, signed_in(request), [installation])
            is_latest = installation.hardware[index].installed == form.nameplate("")
            earlier = _("The nameplate is in the history. One with a later date counts as installed.")
            messages.success(request, _("The nameplate is recorded.") if is_latest else earlier)
            return _to_hardware(device)
    context = {"project": device.project, "device": device, "form": form, "own": own, "breaks_a_limit": bool(broken)}
    return render(request, "projects/nameplate.html", context)


@login_required
@require_POST
def withdraw_nameplate(request: HttpRequest, pk: int, index: int, number: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    with reporting_refusals(request):
        installing.withdraw(device, signed_in(request), index, number)
        messages.success(request, _("The nameplate is withdrawn. It stays in the history."))
    return _to_hardware(device)


@login_required
def purchase(request: HttpRequest, pk: int, index: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    own = _one_of(device, index)
    details = device.purchase if own.hardware.purchase is None else own.hardware.purchase
    form = OwnPurchaseForm(posted(request), initial=details | {"version": device.version})
    if not parts_of(rows_of(device.inputs)[index])[0]:
        form.word_for_a_valve()
    if form.is_valid():
        with showing_refusals(form):
            entered = dict(form.cleaned_data)
            selecting.edit_purchase(device, signed_in(request), index, entered.pop("version"), entered)
            return _to_hardware(device)
        catch_up(form, {"version": device.version})
    context = {"project": device.project, "device": device, "form": form, "own": own}
    return render(request, "projects/purchase.html", context)


def _one_of(device: Device, index: int) -> ShownHardware:
    for each in shown_hardware(device.hardware, device.shared_case()):
        if each.index == index:
            return each
    raise Http404


def _to_hardware(device: Device) -> HttpResponse:
    return redirect(f"{device.get_absolute_url()}#hardware")
