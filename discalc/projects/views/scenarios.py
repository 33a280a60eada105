"""A scenario is edited in the calculator. Until it is saved, the URL holds the edits, so a refusal cannot lose them."""

from collections.abc import Collection, Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from discalc.accounts.access import signed_in
from discalc.accounts.returning import go_to, to_sign_in
from discalc.projects import editing
from discalc.projects.access import fetch, is_deleted
from discalc.projects.causes import cause_label, checklist_of, is_cause, starting_case
from discalc.projects.differences import described
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.forms.devices import cause_choices
from discalc.projects.merging import conflict_of
from discalc.projects.models import Device, Membership, Scenario
from discalc.projects.models.project import EDIT
from discalc.projects.views.unused_inputs import ask_about_unused_inputs, case_to_save
from sizing.calculator.address import EnteredCase, case_query, entered_case
from sizing.calculator.commands import commands_in
from sizing.calculator.entering import entered_in
from sizing.calculator.page import calculator_page
from sizing.engine import Result
from sizing.engine.inputs.devices import rows_of
from sizing.engine.study.device import beside_unsolved, solve_device, split_case
from sizing.hardware.fitting import fitted_case

_OTHER_CAUSE = "other"  # A word, because the page leaves empty values out of its URL.


def scenario(request: HttpRequest, pk: int) -> HttpResponse:
    if not request.user.is_authenticated:
        return to_sign_in(_address(request, request.path))
    scenario, member = fetch(request, Scenario, pk)
    return _editor(request, scenario.device, member, scenario, scenario.device.case_of(scenario), scenario.cause)


def new(request: HttpRequest, pk: int) -> HttpResponse:
    """`_copy` names a scenario to start from, and `_cause` the cause."""
    if not request.user.is_authenticated:
        return to_sign_in(_address(request, request.path))
    device, member = fetch(request, Device, pk, EDIT)
    siblings = list(device.scenarios.live())
    if original := next((each for each in siblings if str(each.pk) == request.GET.get("_copy")), None):
        case, cause, name = device.case_of(original), original.cause, original.name
    else:
        cause = _cause_in(request.GET)
        shared = device.shared_case() | ({} if device.inputs else _usual_units(device))
        case = starting_case(cause, shared, [each.inputs for each in siblings])
        name = str(cause_label(cause)) if cause else _("Design case")
    return _editor(request, device, member, None, case | {"scenario": editing.free_scenario_name(device, name)}, cause)


def _usual_units(device: Device) -> dict[str, str]:
    """New equipment starts in the units of the project's latest."""
    latest = device.project.devices.live().filter(inputs__has_key="mawp").order_by("-pk").values_list("inputs").first()
    return {name: latest[0][name] for name in ("units", "pressure_unit") if latest and name in latest[0]}


@require_POST
def save(request: HttpRequest, pk: int) -> HttpResponse:
    editor = reverse("scenario", args=[pk])
    if not request.user.is_authenticated:
        return to_sign_in(_address(request, editor))
    scenario, _member = fetch(request, Scenario, pk, EDIT, even_deleted=True)
    return _save(request, editor, scenario.device, scenario)


@require_POST
def add(request: HttpRequest, pk: int) -> HttpResponse:
    editor = reverse("scenario-new", args=[pk])
    if not request.user.is_authenticated:
        return to_sign_in(_address(request, editor))
    device, _member = fetch(request, Device, pk, EDIT, even_deleted=True)
    return _save(request, editor, device, None)


def _editor(
    request: HttpRequest, device: Device, member: Membership, scenario: Scenario | None, stored: EnteredCase, cause: str
) -> HttpResponse:
    entered = entered_case(request.GET)
    # Without a case in the URL, the form shows the device as it is now, whatever version the URL names.
    if not entered and "_version" in request.GET and request.method != "POST":
        return redirect(request.path)
    version = _number(request.GET.get("_version", device.version))
    # The browser's Back button after a save brings inputs that are saved already. They are no conflict.
    is_opened_again = version != device.version and request.method == "GET" and "HX-Request" not in request.headers
    if is_opened_again and (same := _saved_as(entered, _cause_in(request.GET), device, scenario)):
        return redirect("scenario", same.pk)
    causes = checklist_of(device.project.causes, device.dismissed, [cause, _cause_in(request.GET)])
    context: dict[str, Any] = {
        "project": device.project,
        "device": device,
        "scenario": scenario,
        "member": member,
        "causes": [(value or _OTHER_CAUSE, label) for value, label in cause_choices(causes)],
        "cause": request.GET.get("_cause") or cause or _OTHER_CAUSE,
        "save_address": reverse("scenario-save", args=[scenario.pk])
        if scenario
        else reverse("scenario-add", args=[device.pk]),
        "page_state": {"_version": device.version, "_cause": cause or _OTHER_CAUSE},
    }
    if "HX-Request" not in request.headers:
        context["others"] = device.scenarios.live().count() - bool(scenario)
        context["headers"] = device.headers.live().select_related("item")
        if member.edits and version != device.version:
            context["conflict"] = conflict_of(device, scenario, entered, version)
    chosen = _cause_in(request.POST or {"_cause": context["cause"]})
    return calculator_page(
        request,
        stored=stored,
        template="projects/scenario.html",
        context=context,
        solve=lambda case: _on_its_hardware(case, device, scenario, chosen),
    )


def _saved_as(case: EnteredCase, cause: str, device: Device, scenario: Scenario | None) -> Scenario | None:
    candidates = [scenario] if scenario else device.scenarios.live()
    return next((each for each in candidates if each.cause == cause and device.case_of(each) == case), None)


def _on_its_hardware(case: EnteredCase, device: Device, scenario: Scenario | None, cause: str) -> Result:
    fitted = fitted_case(case, device.hardware)
    # A device that is not specified is left out. Its errors must still show, and at their own place in the list.
    is_shorter = len(rows_of(fitted)) < len(rows_of(case))
    if is_shorter and (as_entered := solve_device([case], causes=[cause]).results[0]).errors:
        return as_entered
    [result] = solve_device([device.in_its_headers(fitted, scenario)], causes=[cause]).results
    others = device.scenarios.live().exclude(pk=scenario.pk if scenario else 0)
    return beside_unsolved(result, fitted, others.values_list("inputs", flat=True))


def _save(request: HttpRequest, editor: str, device: Device, scenario: Scenario | None) -> HttpResponse:
    entered, version = entered_in(request.POST, request.user, is_saved=True), _number(request.POST.get("_version"))
    if (case := case_to_save(request, entered)) is None:
        return ask_about_unused_inputs(request, entered, _address(request, editor))
    if is_deleted(scenario or device):
        messages.error(
            request,
            _(
                "Not saved: the scenario or its equipment was deleted while you were editing. You can save your inputs "
                "again here."
            ),
        )
        return go_to(f"{reverse('save')}?{case_query(case)}")
    # The answer to a conflict is "combine" or "mine", with the version that the user was shown.
    answer, _colon, seen = request.POST.get("_resolve", "").partition(":")
    if answer == "combine":
        case = conflict_of(device, scenario, case, version).combined
    dismissed = dict(device.dismissed)
    try:
        saved, changes = editing.save_scenario(
            device, signed_in(request), case, _cause_in(request.POST), _number(seen) if answer else version, scenario
        )
    except RefusedError as refusal:
        if not isinstance(refusal, StaleError):  # The editor itself explains a conflict of versions.
            messages.error(request, str(refusal))
        return go_to(_address(request, editor))
    report_saved(request, device, saved, changes, dismissed)
    if any(each.verb == "paste" and each.row is None and each.text for each in commands_in(request.POST)):
        messages.info(request, _("The rows under “Paste rows” replaced the table, and are saved."))
    return redirect(device)


def report_saved(
    request: HttpRequest, device: Device, scenario: Scenario, changes: Mapping[str, Any], dismissed: Collection[str]
) -> None:
    """`dismissed` are the causes that were dismissed before the save."""
    messages.success(request, _("The scenario “%(name)s” is saved.") % {"name": scenario})
    shared = described({name: changes[name] for name in split_case(changes)[0]})
    if shared and (others := device.scenarios.live().count() - 1):
        message = ngettext(
            "These inputs are shared, so they also changed in the equipment's other scenario: %(fields)s.",
            "These inputs are shared, so they also changed in the %(count)s other scenarios: %(fields)s.",
            others,
        )
        fields = "; ".join(each.label for each in shared[:10]) + (" …" if len(shared) > 10 else "")
        messages.warning(request, message % {"count": others, "fields": fields})
    for cause in sorted(set(dismissed) - device.dismissed.keys()):
        if cause == scenario.cause:
            message = _("%(cause)s now has a scenario, so it is no longer dismissed. The reason is kept below.")
        else:
            message = _(
                "%(cause)s must be assessed again, because the MAWP or the test pressure has changed. Restore its "
                "deleted scenario, or add a new one."
            )
        messages.warning(request, message % {"cause": cause_label(cause)})


def _address(request: HttpRequest, editor: str) -> str:
    """The editor's URL, with all that the request's form held."""
    sent = request.POST or request.GET
    state = {name: sent[name] for name in ("_version", "_cause", "_copy") if name in sent}
    query = entered_in(sent, request.user, is_saved=True).query(**state)
    return f"{editor}?{query}" if query else editor


def _cause_in(parameters: Mapping[str, Any]) -> str:
    return cause if is_cause(cause := str(parameters.get("_cause"))) else ""


def _number(entered: object) -> int:
    """A version that cannot be read is older than any."""
    text = str(entered)
    return int(text) if text.isdecimal() and len(text) < 10 else 0
