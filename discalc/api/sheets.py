from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from ninja import Router

from discalc import sheets
from discalc.accounts.access import signed_in
from discalc.api.errors import refusals
from discalc.limits import rates
from discalc.limits.clients import client_of
from discalc.limits.counting import spend
from discalc.projects import documents
from discalc.projects.access import fetch
from discalc.projects.models import Device, Membership, Revision
from discalc.projects.review import signer
from discalc.projects.views.common import download
from discalc.sheets.content import PAPERS

router = Router(tags=["Sheets"])

if TYPE_CHECKING:
    Language: TypeAlias = str
    Paper: TypeAlias = Any
else:
    Language = Literal[tuple(code for code, _name in settings.LANGUAGES)]
    Paper = Literal[PAPERS]

PDF = {"responses": {200: {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}}}


@router.get(
    "/devices/{id}/sheet",
    summary="Download a device's calculation sheet",
    response={200: None} | refusals(401, 404, 409, 422),
    openapi_extra=PDF,
)
def get_device_sheet(request: HttpRequest, id: int, paper: Paper = "A4", language: Language = "en") -> HttpResponseBase:
    """The sheet for the current inputs, not an issued revision. An editor or owner gets it signed, others a draft."""
    device, member = fetch(request, Device, id)
    return sheet_of(request, device, member, sheets.Layout(language=language, paper=paper))


def sheet_of(request: HttpRequest, device: Device, member: Membership, layout: sheets.Layout) -> HttpResponseBase:
    spend(rates.SHEETS, client_of(request))
    sheet = documents.draft_sheet(device, layout)
    if member.edits:
        user = signed_in(request)
        signed_as = signer(user, even_unconfirmed=user.tokens.filter(predates_confirming=True).exists())
        return download(sheets.signed_sheet(sheet, signed_as), sheet.heading)
    return download(sheets.draft_sheet(sheet), sheet.heading, "draft")


@router.get(
    "/revisions/{id}/sheet",
    summary="Download an issued sheet",
    response={200: None} | refusals(401, 404, 422),
    openapi_extra=PDF,
)
def get_revision_sheet(request: HttpRequest, id: int) -> HttpResponseBase:
    """The PDF as it was issued, with every signature so far."""
    revision, _member = fetch(request, Revision, id)
    return download(revision.pdf(), revision.record.sheet_heading(revision.label))
