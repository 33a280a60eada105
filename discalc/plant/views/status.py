from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from discalc import sheets
from discalc.plant import documents
from discalc.plant.status import Topic, status_of
from discalc.projects.access import fetch
from discalc.projects.models import Project
from discalc.projects.views.common import PAGE_SIZE, chosen_layout, download, reporting_refusals

_MOST_URGENT = 10


@login_required
@require_safe
def page(request: HttpRequest, pk: int) -> HttpResponse:
    project, member = fetch(request, Project, pk)
    status = status_of(project)
    chosen = Topic(wanted) if (wanted := request.GET.get("topic")) in Topic.values else None
    concerned = status.worst_first([chosen]) if chosen else status.worst_first()
    shown = Paginator(concerned, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "project": project,
        "member": member,
        "status": status,
        "chosen": chosen,
        "page": shown,
        "lines": list(status.lines(list(shown))),
        "actions": project.actions.still_open().most_urgent_first().prefetch_related("device")[:_MOST_URGENT],
    }
    return render(request, "plant/status.html", context)


@login_required
@require_safe
def relief_summary(request: HttpRequest, pk: int) -> HttpResponseBase:
    project, _member = fetch(request, Project, pk)
    with reporting_refusals(request):
        pdf = documents.relief_summary(project, chosen_layout(request))
        return download(pdf, sheets.Heading(project=project.name), "relief-summary")
    return redirect(project)
