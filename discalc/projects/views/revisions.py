from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST, require_safe

from discalc import sheets
from discalc.accounts.access import signed_in
from discalc.accounts.sign_on.trips import demand_fresh_sign_in
from discalc.mail.site import site_address
from discalc.projects import review
from discalc.projects.access import fetch
from discalc.projects.differences import compare
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.forms.review import IssueForm, ReturnForm, SignForm, WithdrawForm
from discalc.projects.models import Device, Membership, Revision
from discalc.projects.models.project import EDIT, REVIEW
from discalc.projects.numbering import sharing_number_with
from discalc.projects.views.records import record_context
from discalc.sheets.hardware import StoredHardware
from sizing.calculator.address import case_query

_DRAFT = "draft"


@sensitive_post_parameters("password")
@login_required
def issue(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT, even_a_header=True)
    scenarios = list(device.scenarios.live())
    user, record = signed_in(request), device.solve(scenarios)
    if record.status == "invalid" and device.is_header:
        messages.error(request, _("A revision can be issued only if the header and all its devices have a result."))
        return redirect(device)
    if record.status == "invalid":
        messages.error(
            request,
            _(
                "A revision can be issued only if the equipment has at least one scenario, and all its scenarios are "
                "complete."
            ),
        )
        return redirect(device)
    device.load_revisions()
    latest = device.latest_revision
    reviewers = device.project.memberships.live().filter(role__in=REVIEW).exclude(user=user)
    seen = {"version": device.version, "number": latest.number + 1 if latest else 1}
    initial = {**seen, "label": review.next_label(latest.label if latest else ""), "unchecked": not reviewers}
    form = IssueForm(user, posted(request), initial=initial, grade=record.badge.grade)
    if form.is_valid():
        if form.by_sign_on and (detour := demand_fresh_sign_in(request)):
            return detour
        with showing_refusals(form):
            revision = review.issue(device, user, form.request(), _verify_url, signed_on=form.by_sign_on)
            messages.success(request, _("Revision %(label)s is signed and issued.") % {"label": revision})
            return redirect(revision)
        catch_up(form, seen)  # This page shows the device as `seen`.
    context = {
        **record_context(record, [scenario.get_absolute_url() for scenario in scenarios]),
        "project": device.project,
        "device": device,
        "form": form,
        "latest": latest,
        "in_force": device.revision_in_force,
        "same_number": sharing_number_with(device),
        "changes": compare(latest.record, record) if latest else None,
        "reviewers": reviewers.select_related("user"),
        "labels": [label for label in "AB01" if label not in device.revisions.values_list("label", flat=True)],
    }
    return render(request, "projects/issue.html", context)


@login_required
@require_safe
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, *fetch(request, Revision, pk))


@sensitive_post_parameters("password")
@login_required
@require_POST
def sign(request: HttpRequest, pk: int) -> HttpResponse:
    revision, member = fetch(request, Revision, pk, REVIEW)
    form = SignForm(signed_in(request), request.POST)
    if form.is_valid():
        if form.by_sign_on and (detour := demand_fresh_sign_in(request)):
            return detour
        role, comment = form.cleaned_data["role"], form.cleaned_data["comment"]
        with showing_refusals(form):
            review.sign(revision, signed_in(request), role, comment, signed_on=form.by_sign_on)
            messages.success(request, _("Your signature is on the sheet."))
            return redirect(revision)
    catch_up(form, {"role": revision.next_signature})  # The page's button names the signature that is due now.
    return _page(request, revision, member, sign_form=form)


@login_required
@require_POST
def send_back(request: HttpRequest, pk: int) -> HttpResponse:
    revision, member = fetch(request, Revision, pk, REVIEW)
    form = ReturnForm(request.POST)
    if form.is_valid():
        with showing_refusals(form):
            review.send_back(revision, signed_in(request), form.cleaned_data["comments"])
            return redirect(revision)
    return _page(request, revision, member, return_form=form)


@login_required
@require_POST
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    revision, member = fetch(request, Revision, pk, EDIT)
    form = WithdrawForm(request.POST)
    if form.is_valid():
        with showing_refusals(form):
            review.withdraw(revision, signed_in(request), form.cleaned_data["reason"])
            return redirect(revision)
    return _page(request, revision, member, withdraw_form=form)


@login_required
@require_safe
def comparison(request: HttpRequest, pk: int) -> HttpResponse:
    """`from` and `to` are revision numbers, or "draft"."""
    device, _member = fetch(request, Device, pk, as_it_was=True, even_a_header=True)
    revisions = {str(each.number): each for each in device.revisions.defer("frozen")}
    sides = {_DRAFT: _("Current draft")} | {
        number: _("Revision %(label)s (%(state)s)") % {"label": each, "state": each.get_state_display()}
        for number, each in revisions.items()
    }
    before, after = request.GET.get("from", next(iter(revisions), _DRAFT)), request.GET.get("to", _DRAFT)
    if not {before, after} <= sides.keys():
        raise Http404
    old, new = (device.solve() if side == _DRAFT else revisions[side].record for side in (before, after))
    context = {
        "project": device.project,
        "device": device,
        "sides": sides,
        "chosen": {"from": before, "to": after},
        "before": sides[before],
        "after": sides[after],
        "changes": compare(old, new),
    }
    return render(request, "projects/compare.html", context)


def _page(request: HttpRequest, revision: Revision, member: Membership, **sent: Any) -> HttpResponse:
    device, record, user = revision.device, revision.record, signed_in(request)
    device.load_revisions()
    previous = device.revisions.filter(number__lt=revision.number).first()
    signed = {each.role: each for each in revision.signatures.without_files()}
    roles = list(sheets.SignerRole) if revision.next_signature else [sheets.SignerRole(role) for role in signed]
    shared, *chapters = [None] if (report := record.header_report) else record.chapters
    context = {
        **record_context(
            record,
            [
                f"{reverse('calculator')}?{case_query(StoredHardware.of(revision.record.rows).fitted_to(row.case))}"
                for row in record.rows
            ],
        ),
        "project": device.project,
        "device": device,
        "revision": revision,
        "member": member,
        "report": report,
        "event": report and report.event(request.GET.get("event", "")),
        "shared": shared,
        "chapters": chapters,
        "signatures": [(role, signed.get(role)) for role in roles],
        "previous": previous,
        "changes": compare(previous.record, record) if previous else None,
        "successor": revision.successor(),
        "in_force": device.revision_in_force,
        "lacks_a_reviewer": revision.next_signature and not revision.reviewers().exists(),
        "is_own": revision.preparer_id == user.pk,
    }
    if revision.next_signature and member.reviews and revision.preparer_id != user.pk:
        context |= {"sign_form": SignForm(user, initial={"role": revision.next_signature}), "return_form": ReturnForm()}
    if review.may_withdraw(revision, member):
        context["withdraw_form"] = WithdrawForm()
    # If a refused form is no longer offered, still show the reason and what the user wrote.
    context |= {name if name in context else "refused_form": form for name, form in sent.items()}
    return render(request, "projects/revision.html", context)


def _verify_url(identifier: UUID) -> str:
    return site_address() + reverse("sheet-status", args=[identifier])
