from dataclasses import asdict
from io import BytesIO

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Q
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from discalc.accounts.access import signed_in
from discalc.lists import auditors_file, exporting, importing, running, sheet_archive
from discalc.lists.forms import AnswersForm, ExportForm, UploadForm
from discalc.lists.models import File, Job, JobKind, JobState, Outcome
from discalc.projects.access import fetch
from discalc.projects.forms.base import posted, showing_refusals
from discalc.projects.models import Project
from discalc.projects.models.project import EDIT
from discalc.projects.models.summarised import Grade
from discalc.projects.views.common import chosen_layout, page_of, reporting_refusals

_TYPES = {
    JobKind.XLSX: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    JobKind.CSV: "text/csv; charset=utf-8",
    JobKind.JSON: "application/json",
    JobKind.SHEETS: "application/zip",
    JobKind.SUMMARY: "application/pdf",
}
_TYPES |= {JobKind.STATUS: _TYPES[JobKind.XLSX], JobKind.AUDIT: _TYPES[JobKind.SHEETS]}
_ARCHIVES = {JobKind.SHEETS: sheet_archive.entries, JobKind.AUDIT: auditors_file.entries}

_SIZED = [each for each in Grade if each != Grade.INVALID]  # The others are among the drafts.
_ROW_FILTERS = {each.value: Q(outcome=each) for each in Outcome} | {
    each.value: Q(details__badge__grade=each.value) for each in _SIZED
}


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    user = signed_in(request)
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        content = file.read()
        with showing_refusals(form):
            small = importing.is_small(content)
            return redirect(running.start(project, user, JobKind.IMPORT, file.name, upload=content, is_small=small))
    jobs = Job.objects.filter(project=project, user=user, kind=JobKind.IMPORT).defer("report")
    return render(request, "lists/upload.html", {"project": project, "form": form, "jobs": jobs})


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def export(request: HttpRequest, pk: int) -> HttpResponse:
    project, member = fetch(request, Project, pk)
    user = signed_in(request)
    if (form := ExportForm(posted(request))).is_valid():
        kind = form.cleaned_data["kind"]
        name = exporting.filename(project, kind)
        options, small = asdict(chosen_layout(request)), exporting.is_small(project, kind)
        with reporting_refusals(request):
            job = running.start(project, user, kind, name, options=options, is_small=small)
            return redirect("list-download", pk, job.pk) if job.state == JobState.DONE else redirect(job)
    jobs = Job.objects.filter(project=project, user=user).exclude(kind=JobKind.IMPORT)
    return render(request, "lists/export.html", {"project": project, "member": member, "jobs": jobs})


@require_safe
def template(request: HttpRequest) -> FileResponse:
    content = BytesIO(exporting.template())
    return FileResponse(content, as_attachment=True, filename="relief-list.xlsx", content_type=_TYPES[JobKind.XLSX])


@login_required
@require_safe
@never_cache
def job_page(request: HttpRequest, pk: int, job_pk: int) -> HttpResponse:
    job = _own_job(request, pk, job_pk)
    context = {"project": job.project, "job": job}
    if "HX-Request" in request.headers:
        return render(request, "lists/progress.html", context) if job.is_at_work else HttpResponseClientRefresh()
    if job.is_at_work or job.state == JobState.FAILED:
        return render(request, "lists/job.html", context)
    if not job.is_import:
        left_out = page_of(request, job.lines.filter(outcome=Outcome.BAD))
        return render(request, "lists/exported.html", {**context, "lines": left_out})
    counts = [(each.value, each.label, count) for each in Outcome if (count := job.report["counts"].get(each))]
    grades = [(each.value, each.label, count) for each in _SIZED if (count := job.report.get("grades", {}).get(each))]
    chosen = wanted if (wanted := request.GET.get("rows", "")) in _ROW_FILTERS else ""
    lines = page_of(request, job.lines.filter(_ROW_FILTERS.get(chosen, Q())))
    if job.state == JobState.DONE:
        return render(request, "lists/imported.html", {**context, "lines": lines})
    preview = {
        "form": AnswersForm(job),
        "lines": lines,
        "counts": counts + grades,
        "chosen": chosen,
        "open_questions": importing.open_questions(job),
        "can_be_saved": importing.can_be_saved(job),
    }
    return render(request, "lists/preview.html", context | preview)


@login_required
@require_POST
def answer(request: HttpRequest, pk: int, job_pk: int) -> HttpResponse:
    """Save what the preview showed. If any answer is new, there is a new preview first."""
    job = _own_job(request, pk, job_pk)
    if job.state != JobState.PREVIEW:  # a second click
        return redirect(job)
    form = AnswersForm(job, request.POST)
    if form.is_valid():
        answers = form.answers()
        saving = "save" in request.POST and answers == job.options and importing.can_be_saved(job)
        if running.move_on(job, form.cleaned_data["ticket"], JobState.SAVING if saving else JobState.READING, answers):
            if "save" in request.POST and not saving:
                messages.warning(
                    request, _("Nothing is saved yet. First check the preview, which now includes your changes.")
                )
            return redirect(job)
    messages.warning(
        request,
        _(
            "Nothing was done, because the preview was changed in another tab or window. You now see the latest "
            "preview."
        ),
    )
    return redirect(job)


@login_required
@require_POST
def discard(request: HttpRequest, pk: int, job_pk: int) -> HttpResponse:
    job = _own_job(request, pk, job_pk)
    unfinished = Job.objects.filter(pk=job.pk).exclude(state=JobState.DONE)
    # The update waits for a save that is being committed, and stops any run that has not come so far.
    if not unfinished.update(state=JobState.FAILED) and job.is_import:
        messages.warning(request, _("The import had already been saved."))
        return redirect(job)
    job.delete()
    return redirect("list-import" if job.is_import else "list-export", pk)


@login_required
@require_safe
@never_cache
def download(request: HttpRequest, pk: int, job_pk: int) -> HttpResponseBase:
    job = _own_job(request, pk, job_pk)
    if job.is_import or job.state != JobState.DONE:
        raise Http404
    headers = {
        "Content-Type": _TYPES[JobKind(job.kind)],
        "Content-Disposition": content_disposition_header(True, job.filename),
    }
    if entries := _ARCHIVES.get(JobKind(job.kind)):
        return StreamingHttpResponse(sheet_archive.streamed(job, entries(job)), headers=headers)
    return HttpResponse(job.content(File.EXPORT), headers=headers)


def _own_job(request: HttpRequest, pk: int, job_pk: int) -> Job:
    """Only for the user who started it, and only while their role in the project still allows it."""
    job = get_object_or_404(Job, pk=job_pk, project=pk, user=signed_in(request))
    job.project, _member = fetch(request, Project, pk, EDIT) if job.is_import else fetch(request, Project, pk)
    return job
