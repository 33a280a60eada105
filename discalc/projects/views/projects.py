from collections import Counter
from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from discalc.accounts.access import signed_in
from discalc.projects import managing
from discalc.projects.access import fetch
from discalc.projects.differences import Difference, described
from discalc.projects.forms.base import SearchForm, catch_up, posted, showing_refusals
from discalc.projects.forms.projects import ProjectDetailsForm, ProjectForm
from discalc.projects.models import Device, Project, Revision, Role
from discalc.projects.models.project import MANAGE
from discalc.projects.models.summarised import Grade
from discalc.projects.record import changes_between
from discalc.projects.views.common import page_of

_FILTERS = {each: Q(listed_grade=each) for each in Grade.values} | {
    "flagged": Q(is_flagged=True),
    "draft": Q(grade__in=(Grade.DOUBTFUL, Grade.FAIL, Grade.INVALID)) & ~Q(listed_grade__in=(F("grade"), Grade.FAIL)),
    "pass": ~Q(listed_grade__in=(Grade.FAIL, Grade.INVALID)),  # Links from before there were grades ask for a status.
}


@login_required
@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    user, text = signed_in(request), SearchForm(request.GET).text()
    mine = Project.objects.live().open_to(user)
    sizes = Device.objects.live().filter(project=OuterRef("pk")).values("project").annotate(n=Count("pk")).values("n")
    flagged = Revision.objects.flagged().filter(device__project=OuterRef("pk"), device__deleted_at=None)
    projects: Iterable[Any] = mine.matching(text).annotate(
        role=F("memberships__role"), device_count=Subquery(sizes), has_flags=Exists(flagged)
    )
    context = {
        "search": text,
        "rows": [(project, Role(project.role).label) for project in projects],
        "deleted": Project.objects.deleted().open_to(user, MANAGE),
    }
    if text:
        found = Device.objects.live().filter(project__in=mine).matching(text).select_related("project")
        context["devices"] = page_of(request, found.for_listing())
    return render(request, "projects/overview.html", context)


@login_required
@require_safe
def waiting(request: HttpRequest) -> HttpResponse:
    revisions = Revision.objects.waiting_for(signed_in(request)).for_listing().select_related("device__project")
    return render(request, "projects/waiting.html", {"page": page_of(request, revisions.order_by("issued_at", "pk"))})


@login_required
@require_safe
def project(request: HttpRequest, pk: int) -> HttpResponse:
    project, member = fetch(request, Project, pk)
    text, chosen = SearchForm(request.GET).text(), request.GET.get("grade") or request.GET.get("status", "")
    devices = project.devices.live().with_flags().with_listed_grade()
    counts = _counts(project)
    if text:
        devices = devices.matching(text)
    if chosen in _FILTERS:
        devices = devices.filter(_FILTERS[chosen])
    context = {
        "project": project,
        "member": member,
        "search": text,
        "chosen": chosen if chosen in _FILTERS else "",
        "total": sum(counts[each] for each in Grade),
        "grades": [(each.value, each.label, counts[each]) for each in Grade if counts[each]],
        "flagged": counts["flagged"],
        "headers": project.devices.headers().for_listing(),
        "worse_drafts": counts["draft"],
        "devices": page_of(request, devices.with_sharing().for_listing()),
    }
    return render(request, "projects/project.html", context)


def _counts(project: Project) -> Counter[str]:
    """How many devices each filter lets through. A device that was never issued needs no look at any revision."""
    devices, issued = project.devices.live(), Revision.objects.filter(device__project=project).values("device")
    counts = Counter(dict(devices.exclude(pk__in=issued).values_list("grade").annotate(Count("pk"))))
    graded: QuerySet[Any] = devices.filter(pk__in=issued).with_flags().with_listed_grade()
    apart = {name: Count("pk", filter=_FILTERS[name]) for name in ("flagged", "draft")}
    for tally in graded.values("listed_grade").annotate(devices=Count("pk"), **apart):
        counts.update({tally["listed_grade"]: tally["devices"], **{name: tally[name] for name in apart}})
    return counts


@login_required
def create(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Given a project, the new one is a copy of it."""
    source = None if pk is None else fetch(request, Project, pk)[0]
    initial = source.details() | {"name": _("%(name)s (copy)") % {"name": source.name[:180]}} if source else {}
    form = ProjectForm(posted(request), initial=initial)
    if form.is_valid():
        with showing_refusals(form):
            return redirect(managing.create_project(signed_in(request), form.details(), copy_of=source))
    return render(request, "projects/project_new.html", {"form": form, "project": source})


@login_required
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, MANAGE)
    initial = project.details() | {"version": project.version}
    form = ProjectDetailsForm(posted(request), request.FILES or None, initial=initial)
    if not project.logo_id:
        del form.fields["remove_logo"]
    overwritten: list[Difference] = []
    if form.is_valid():
        with showing_refusals(form):
            version = form.cleaned_data["version"]
            managing.edit_project(project, signed_in(request), form.details(), version, form.new_logo())
            messages.success(request, _("The project's details are saved."))
            return redirect(project)
        if form.cleaned_data["version"] != project.version:
            overwritten = described(changes_between(project.details(), form.details()))
            catch_up(form, {"version": project.version})
    return render(request, "projects/project_edit.html", {"form": form, "project": project, "overwritten": overwritten})
