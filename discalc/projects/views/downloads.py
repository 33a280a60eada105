from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from discalc import sheets
from discalc.accounts.access import signed_in
from discalc.accounts.returning import go_to
from discalc.accounts.sign_on.backend import came_by_sign_on
from discalc.projects import documents
from discalc.projects.access import fetch
from discalc.projects.models import Device, Revision
from discalc.projects.review import signer
from discalc.projects.views.common import chosen_layout, download, reporting_refusals
from sizing.calculator.entering import entered_in


@require_POST
def case_sheet(request: HttpRequest) -> HttpResponseBase:
    """The sheet of what is in the calculator: signed for a user, a draft for a visitor."""
    entered = entered_in(request.POST, request.user)
    case = entered.case
    heading = sheets.Heading(tag=str(case.get("tag", "")))
    sheet = sheets.Sheet(heading=heading, cases=[case], layout=chosen_layout(request))
    with reporting_refusals(request):
        return _unissued_sheet(request, sheet, signed=request.user.is_authenticated)
    return go_to(f"{reverse('calculator')}?{entered.query()}")


@login_required
@require_safe
def device_sheet(request: HttpRequest, pk: int) -> HttpResponseBase:
    """The sheet of the draft. It is signed only for a user who may edit the device."""
    device, member = fetch(request, Device, pk, even_a_header=True)
    with reporting_refusals(request):
        return _unissued_sheet(request, documents.draft_sheet(device, chosen_layout(request)), signed=member.edits)
    return redirect(device)


@login_required
@require_safe
def device_datasheet(request: HttpRequest, pk: int) -> HttpResponseBase:
    device, _member = fetch(request, Device, pk)
    with reporting_refusals(request):
        pdf = documents.draft_datasheet(device, chosen_layout(request), tag := request.GET.get("device", ""))
        return download(pdf, sheets.Heading(tag=tag or device.tag), "datasheet")
    return redirect(device)


@login_required
@require_safe
def revision_sheet(request: HttpRequest, pk: int) -> HttpResponseBase:
    revision, _member = fetch(request, Revision, pk)
    return download(revision.pdf(), revision.record.sheet_heading(revision.label))


@login_required
@require_safe
def review_copy(request: HttpRequest, pk: int) -> HttpResponseBase:
    revision, _member = fetch(request, Revision, pk)
    with reporting_refusals(request):
        return download(sheets.review_copy(revision.pdf()), revision.record.sheet_heading(revision.label), "review")
    return redirect(revision)


@login_required
@require_safe
def revision_datasheet(request: HttpRequest, pk: int) -> HttpResponseBase:
    revision, _member = fetch(request, Revision, pk)
    with reporting_refusals(request):
        pdf = documents.revision_datasheet(revision, chosen_layout(request), tag := request.GET.get("device", ""))
        heading = sheets.Heading(tag=tag or revision.record.heading["tag"], revision=revision.label)
        return download(pdf, heading, "datasheet")
    return redirect(revision)


def _unissued_sheet(request: HttpRequest, sheet: sheets.Sheet, *, signed: bool) -> HttpResponseBase:
    if signed:
        signed_as = signer(signed_in(request), signed_on=came_by_sign_on(request))
        return download(sheets.signed_sheet(sheet, signed_as), sheet.heading)
    return download(sheets.draft_sheet(sheet), sheet.heading, "draft")
