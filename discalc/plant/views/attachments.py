from io import BytesIO

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from discalc.accounts.access import signed_in
from discalc.plant import attachments
from discalc.plant.forms import AttachmentForm
from discalc.plant.models import StoredFile
from discalc.projects.access import fetch
from discalc.projects.errors import OnRefusal
from discalc.projects.forms.base import posted
from discalc.projects.models import Device, Revision
from discalc.projects.models.project import EDIT
from discalc.projects.views.common import reporting_refusals
from discalc.sheets import Attachment


@login_required
def add(request: HttpRequest, pk: int) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    form = AttachmentForm(posted(request), request.FILES or None)
    if form.is_valid():
        file, title = form.cleaned_data["file"], form.cleaned_data["title"]
        with OnRefusal(lambda reason: form.add_error("file", reason)):
            attached = attachments.attach(device, signed_in(request), file.name, title, file.read())
            messages.success(request, _("The file “%(name)s” is attached.") % {"name": attached.name})
            return _to_attachments(device)
    removed = [each for each in device.attachments if each.get("removed")]
    context = {"form": form, "project": device.project, "device": device, "removed": removed}
    return render(request, "plant/attach.html", context)


@login_required
@require_POST
def remove(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    attachment = of_device(device, digest)
    with reporting_refusals(request):
        attachments.remove(device, signed_in(request), attachment)
        message = _("The attachment “%(name)s” is removed. Revisions that were issued with it keep it.")
        undo = reverse("attachment-restore", args=[pk, digest])
        messages.success(request, message % {"name": attachment.name}, extra_tags=undo)
    return redirect(device)


@login_required
@require_POST
def restore(request: HttpRequest, pk: int, digest: str) -> HttpResponse:
    device, _member = fetch(request, Device, pk, EDIT)
    with reporting_refusals(request):
        attachments.restore(device, signed_in(request), of_device(device, digest))
    return _to_attachments(device)


@login_required
@require_safe
def download(request: HttpRequest, pk: int, digest: str) -> FileResponse:
    return as_download(of_device(fetch(request, Device, pk)[0], digest))


@login_required
@require_safe
def download_as_issued(request: HttpRequest, pk: int, digest: str) -> FileResponse:
    return as_download(of_revision(fetch(request, Revision, pk)[0], digest))


def of_device(device: Device, digest: str) -> Attachment:
    if found := attachments.find(device, digest):
        return found
    raise Http404


def of_revision(revision: Revision, digest: str) -> Attachment:
    if found := next((each for each in revision.record.attached if each.digest == digest), None):
        return found
    raise Http404


def as_download(attachment: Attachment) -> FileResponse:
    """A user's file may be a page or a script, so the browser is never told its type, and may not run it."""
    response = FileResponse(
        BytesIO(StoredFile.read(attachment.digest)),
        as_attachment=True,
        filename=attachment.name,
        content_type="application/octet-stream",
        headers={"Content-Security-Policy": "default-src 'none'; sandbox", "X-Content-Type-Options": "nosniff"},
    )
    add_never_cache_headers(response)
    return response


def _to_attachments(device: Device) -> HttpResponse:
    return redirect(f"{device.get_absolute_url()}#attachments")
