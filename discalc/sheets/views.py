"""The public pages that vouch for a sheet. They show what the file holds, plus its status."""

from http import HTTPStatus
from typing import Any
from uuid import UUID

from cryptography.hazmat.primitives.serialization import Encoding
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_safe

from discalc import sheets
from sizing.calculator.address import case_query

from . import keys
from .hardware import StoredHardware
from .recalculation import recalculate
from .scenarios import open_checks
from .standing import standing_of
from .uploads import CappedUploadHandler


# An upload changes nothing and is answered alike for everyone, so there is nothing to forge; and
# the CSRF check would read the body before our upload handler is in place.
@csrf_exempt
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def verify(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":
        return _verify_page(request, {})
    request.upload_handlers = [CappedUploadHandler()]
    upload = request.FILES.get("sheet")
    if upload is None:
        return _refuse(request, _("Choose the PDF of a calculation sheet first."))
    try:
        sheet = sheets.verify(upload.read())
    except sheets.SheetError as error:
        return _refuse(request, str(error))

    recalculation = recalculate(sheet.record)
    standing = standing_of(sheet.record.identifier) if sheet.record.issued else None
    # The register also knows each scenario's cause, which the file does not hold.
    flag = recalculation.flag or (standing and standing.flag)
    as_entered = len(recalculation.scenarios) == 1 and not recalculation.differences
    hardware = StoredHardware.of(recalculation.scenarios)
    context = {
        "sheet": sheet,
        "standing": standing,
        "flag": flag,
        # The register has more to go on where release 1.0.0 attached no checks.
        "badge": (standing and standing.badge) or recalculation.badge,
        "objections": open_checks(recalculation.scenarios),
        "lacks_signatures": standing and len(sheet.signatures) < standing.signature_count,
        "recalculation": recalculation,
        "reopenings": [
            (each, case_query(each.case if as_entered else hardware.fitted_to(each.case)))
            for each in recalculation.scenarios
        ],
    }
    return _verify_page(request, context)


@never_cache
@require_safe
def sheet_status(request: HttpRequest, identifier: UUID) -> HttpResponse:
    """Where the QR code leads: the revision's status and grade, and none of its figures."""
    standing = standing_of(identifier)
    status = HTTPStatus.OK if standing else HTTPStatus.NOT_FOUND
    context = {"identifier": identifier, "standing": standing, "flag": standing and standing.flag}
    return _verify_page(request, context, status)


@require_safe
def certificate(request: HttpRequest) -> HttpResponse:
    """The certificate in use, or with `?sha256=` an earlier one."""
    if wanted := request.GET.get("sha256"):
        archive = {keys.fingerprint(chain[0]): chain[0] for chain in keys.archived_chains()}
        if wanted not in archive:
            raise Http404
        found = archive[wanted]
    else:
        try:
            found = keys.site_identity().certificate
        except sheets.SheetError as error:
            return _verify_page(request, {"refusal": str(error)}, HTTPStatus.SERVICE_UNAVAILABLE)
    name = f"discalc-{keys.fingerprint(found)[:8]}.crt"
    return HttpResponse(
        found.public_bytes(Encoding.PEM),
        content_type="application/x-pem-file",
        headers={"Content-Disposition": content_disposition_header(True, name) or ""},
    )


def _refuse(request: HttpRequest, message: str) -> HttpResponse:
    return _verify_page(request, {"refusal": message}, HTTPStatus.UNPROCESSABLE_ENTITY)


def _verify_page(request: HttpRequest, context: dict[str, Any], status: int = HTTPStatus.OK) -> HttpResponse:
    try:
        certificates = {keys.fingerprint(chain[0]): chain[0] for chain in keys.archived_chains()}
    except sheets.SheetError as error:
        certificates, context = {}, {**context, "refusal": str(error)}
    context = {**context, "certificates": certificates}
    return render(request, "sheets/verify.html", context, status=status)
