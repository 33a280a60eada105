"""The page that imports nameplates. Its preview carries the rows, so nothing is stored before the user agrees."""

from dataclasses import asdict

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext
from django.views.decorators.http import require_http_methods

from discalc.accounts.access import signed_in
from discalc.lists.forms import UploadForm
from discalc.lists.nameplates import NameplateRow, read_nameplates, try_out
from discalc.projects.access import fetch
from discalc.projects.forms.base import posted
from discalc.projects.hardware import installing
from discalc.projects.models import Project
from discalc.projects.models.project import EDIT
from discalc.projects.views.common import reporting_refusals
from sizing.lists.case_files import FileError

_SALT = "nameplates"


class NameplateListForm(UploadForm):
    file = forms.FileField(
        label=gettext_lazy("List of nameplates"),
        help_text=gettext_lazy("XLSX, XLS, ODS or CSV, with at most 2,000 rows."),
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt"}),
    )


@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def import_nameplates(request: HttpRequest, pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, EDIT)
    is_agreed = "rows" in request.POST
    form = NameplateListForm() if is_agreed else NameplateListForm(posted(request), request.FILES or None)
    rows: list[NameplateRow] = []
    remarks: list[str] = []
    try:
        if is_agreed:
            rows = [NameplateRow(**each) for each in signing.loads(request.POST["rows"], salt=_SALT)]
        elif form.is_valid():
            rows, remarks = read_nameplates(form.cleaned_data["file"].read())
    except signing.BadSignature:
        messages.error(request, _("This preview is no longer valid. Choose the file again."))
    except FileError as refusal:
        form.add_error("file", str(refusal))
    tried, installations = try_out(project, signed_in(request), rows) if rows else ([], [])
    count = sum(len(each.added) for each in installations)
    if is_agreed and rows and not any(each.problems for each in rows):
        with reporting_refusals(request):
            installing.store(project, signed_in(request), installations)
            message = ngettext("%(count)s nameplate is recorded.", "%(count)s nameplates are recorded.", count)
            messages.success(request, message % {"count": count})
            return redirect(project)
    accepted = signing.dumps([asdict(each) for each in rows if not each.problems], salt=_SALT, compress=True)
    context = {"project": project, "form": form, "tried": tried, "remarks": remarks, "count": count, "rows": accepted}
    return render(request, "lists/nameplates.html", context | {"refused": sum(bool(each.problems) for each in rows)})
