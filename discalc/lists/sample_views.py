import json

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from discalc.accounts.access import signed_in
from discalc.lists import running
from discalc.lists.models import Job, JobKind, JobState
from discalc.lists.sample_plant import sample_details, sample_document
from discalc.projects import managing
from discalc.projects.errors import RefusedError
from discalc.projects.models import Project
from discalc.projects.models.project import MANAGE
from discalc.projects.views.common import reporting_refusals


@login_required
@require_POST
def open_sample(request: HttpRequest) -> HttpResponse:
    """Gives the user a copy of their own, through the import of a project's JSON."""
    user, details = signed_in(request), sample_details()
    try:
        project = managing.create_project(user, details)
    except RefusedError:  # They have it already.
        project = Project.objects.live().open_to(user, MANAGE).filter(name=details["name"]).earliest("pk")
    if project.devices.exists():
        return redirect(project)
    with reporting_refusals(request):
        job = Job.objects.at_work().filter(project=project, user=user).first()  # that of a first click
        content = json.dumps(sample_document()).encode()
        job = job or running.start(project, user, JobKind.IMPORT, "sample.json", upload=content, is_small=True)
        running.move_on(job, job.ticket, JobState.SAVING, job.options)
        if job.state != JobState.DONE:  # On a slow server, it goes on as any import does.
            return redirect(job)
        messages.success(
            request, _("This copy of the sample is yours to change. For a fresh copy, delete or rename it.")
        )
    return redirect(project)
