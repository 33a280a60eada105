from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from discalc.projects.access import fetch
from discalc.projects.differences import described
from discalc.projects.models import Device, Event, Project
from discalc.projects.views.common import page_of


@login_required
@require_safe
def of_project(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk)
    return _page(request, project.events.all(), project, None)


@login_required
@require_safe
def of_device(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, as_it_was=True, even_a_header=True)
    return _page(request, device.events.all(), device.project, device)


def _page(request: HttpRequest, events: QuerySet[Event], project: Project, device: Device | None) -> HttpResponse:
    page = page_of(request, events.select_related("device"))
    entries = [(event, described(event.changes)) for event in page]
    context = {"project": project, "device": device, "page": page, "entries": entries}
    return render(request, "projects/history.html", context)
