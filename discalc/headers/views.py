from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from discalc.accounts.access import signed_in
from discalc.headers import editing, recalculating
from discalc.headers.forms import EventForm, HeaderForm
from discalc.headers.layouts import MOST_EVENTS, EnteredHeader, entered_of, with_scenarios
from discalc.headers.models import Header
from discalc.projects.access import changing, fetch
from discalc.projects.causes import cause_label
from discalc.projects.errors import RefusedError
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.models import Device, Membership, Project, Role
from discalc.projects.models.project import EDIT, VIEW
from discalc.projects.views.common import reporting_refusals
from sizing.presentation.header_report import HeaderReport


def fetch_header(request: HttpRequest, pk: int, roles: frozenset[Role] = VIEW) -> tuple[Header, Membership]:
    item, member = fetch(request, Device, pk, roles, even_a_header=True)
    header = get_object_or_404(Header, pk=pk)
    header.item = item
    return header, member


@login_required
@require_safe
def page(request: HttpRequest, pk: int) -> HttpResponse:
    header, member = fetch_header(request, pk)
    item = header.item
    context: dict[str, Any] = {
        "header": header,
        "has_stopped": recalculating.has_stopped(header),
        "editable": member.edits,
    }
    if request.headers.get("HX-Trigger") == "calculating":
        waiting = render(request, "headers/parts/progress.html", context)
        return waiting if item.awaits_header else HttpResponse(headers={"HX-Refresh": "true"})
    item.load_revisions()
    record = item.solve([])
    report = HeaderReport(record.header_data)
    context |= {
        "project": item.project,
        "device": item,
        "record": record,
        "report": report,
        "event": report.event(request.GET.get("event", "")),
        "entered": entered_of(header),
        "deleted": item.project.devices.deleted().filter(headers=header, combined_into=None).only("tag", "project"),
        "current": item.current_revisions,
        "latest": item.latest_revision,
        "revisions": item.revisions.all(),
        "issued": item.revision_of_draft,
    }
    return render(request, "headers/header.html", context)


@login_required
def create(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    first = project.devices.live().values_list("inputs", flat=True).first()
    form = HeaderForm(posted(request), {"units": (first or {}).get("units", "us" if first else "metric")})
    if "_more" not in request.POST and form.is_valid():
        with showing_refusals(form):
            return redirect(editing.create_header(project, signed_in(request), form.entered({})))
    return _form_page(request, project, form, None)


@login_required
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    header, _member = fetch_header(request, pk, EDIT)
    form = HeaderForm(posted(request), entered_of(header) | {"version": header.version})
    if "_more" not in request.POST and form.is_valid():
        with showing_refusals(form):
            editing.change_header(header, signed_in(request), form.entered, form.cleaned_data["version"] or 0)
            messages.success(request, _("The header %(tag)s is saved.") % {"tag": header})
            return redirect(header)
        header = fetch_header(request, pk)[0]
        catch_up(form, {"version": header.version})
    return _form_page(request, header.item.project, form, header.item)


def _form_page(request: HttpRequest, project: Project, form: HeaderForm, item: Device | None) -> HttpResponse:
    equipment = project.devices.live().values_list("tag", "equipment", "device_tags")[:2000]
    context: dict[str, Any] = {"project": project, "device": item, "form": form, "equipment": equipment}
    context["device_tags"] = [tag for _tag, _name, tags in equipment for tag in tags.split(", ") if tag]
    if item and not form.is_bound:
        context["problems"] = HeaderReport(item.solve([]).header_data).problems
    return render(request, "headers/edit.html", context)


@login_required
def event(request: HttpRequest, pk: int, number: int | None = None) -> HttpResponse:
    """A new one can start from all the scenarios of a `cause`."""
    header, _member = fetch_header(request, pk, EDIT)
    events = entered_of(header)["events"]
    if number is not None and number >= len(events):
        raise Http404
    equipment = [*with_scenarios(header.item.project, pk__in=header.connected_ids).values()]
    scenarios = [(item, each) for item in equipment for each in item.scenarios.all()]
    causes = {each.cause: cause_label(each.cause) for _item, each in scenarios if each.cause}
    shown = {} if number is None else events[number]
    if number is None and (cause := request.GET.get("cause")) in causes:
        of_cause = [{"equipment": item.tag, "scenario": each.name} for item, each in scenarios if each.cause == cause]
        shown = {"name": causes[cause], "scenarios": of_cause}
    form = EventForm(posted(request), equipment, shown, header.version)

    def changed(stored: dict[str, Any]) -> EnteredHeader:
        listed, at = list(stored["events"]), len(stored["events"]) if number is None else number
        listed[at : at + 1] = [] if "_delete" in request.POST else [form.event()]
        if len(listed) > MOST_EVENTS:
            raise RefusedError(_("A header holds at most %(limit)s events.") % {"limit": MOST_EVENTS})
        return EnteredHeader.model_validate(stored | {"events": listed})

    if form.is_valid():
        with showing_refusals(form):
            editing.change_header(
                header, signed_in(request), changed, None if number is None else form.cleaned_data["version"]
            )
            return redirect(header)
        catch_up(form, {"version": header.version})
    context = {
        "project": header.item.project,
        "device": header.item,
        "form": form,
        "causes": causes,
        "is_new": number is None,
    }
    return render(request, "headers/event.html", context)


@login_required
@require_POST
def calculate(request: HttpRequest, pk: int) -> HttpResponse:
    header, _member = fetch_header(request, pk, EDIT)
    with reporting_refusals(request), changing(header.item.project, signed_in(request), EDIT):
        recalculating.outdate([pk])
    return redirect(header)
