from dataclasses import asdict
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from ninja import File, Form, Query, Router, Status, UploadedFile
from pydantic import Field

from discalc.accounts.access import signed_in
from discalc.api import answers
from discalc.api.bodies import ActionChange, NewAction, NewAttachment
from discalc.api.common import Paging, blaming
from discalc.api.errors import FieldError, fault, refusals
from discalc.limits import rates
from discalc.limits.clients import client_of
from discalc.limits.counting import spend
from discalc.plant import actions, attachments
from discalc.plant.models import Action
from discalc.plant.status import Topic, status_of
from discalc.plant.views.attachments import as_download, of_device, of_revision
from discalc.projects.access import fetch
from discalc.projects.models import Device, Project, Revision
from discalc.projects.models.project import EDIT, VIEW, Role

router = Router(tags=["Relief file"])

_READING, _WRITING = refusals(401, 404, 422), refusals(400, 401, 403, 404, 409, 422)
_BYTES = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}
_DOWNLOAD: dict[str, Any] = {
    "response": {200: None} | _READING,
    "openapi_extra": {"responses": {200: {"content": _BYTES}}},
}


class StatusSearch(Paging):
    topic: str = Field("", pattern=f"^(|{'|'.join(Topic.values)})$", description="Only the equipment of this topic.")


@router.get("/projects/{id}/status", summary="Read a plant's status", response={200: answers.PlantStatus} | _READING)
def get_status(request: HttpRequest, id: int, search: Query[StatusSearch]) -> dict[str, Any]:
    """The figures and the equipment of the page “Plant status”."""
    status = status_of(fetch(request, Project, id)[0])
    concerned = status.worst_first([Topic(search.topic)]) if search.topic else status.worst_first()
    items = [
        {
            "id": line.device.pk,
            "tag": line.device.tag,
            "findings": [{"topic": each.topic.value, "message": str(each)} for each in line.findings],
        }
        for line in status.lines(concerned[search.offset : search.offset + search.limit])
    ]
    return {
        "equipment": len(status.equipment),
        "figures": {topic.value: count for topic, count, _meaning in status.figures},
        "open_actions": status.open_actions,
        "overdue_actions": status.overdue_actions,
        "count": len(concerned),
        "items": items,
    }


@router.get("/projects/{id}/actions", summary="List action items", response={200: answers.Actions} | _READING)
def list_actions(request: HttpRequest, id: int, paging: Query[Paging]) -> dict[str, Any]:
    return paging.of(fetch(request, Project, id)[0].actions.live(), _shown)


@router.post("/projects/{id}/actions", summary="Add an action item", response={201: answers.Action} | _WRITING)
def create_action(request: HttpRequest, id: int, body: NewAction) -> Status[Any]:
    """Needs any role but the viewer's."""
    project, _member = fetch(request, Project, id, actions.ACT)
    details = body.given()
    wanted = details.pop("device", None)
    device = project.devices.live().filter(pk=wanted).first()
    if wanted and not device:
        raise FieldError(HTTPStatus.UNPROCESSABLE_ENTITY, fault("device", _("The project has no such equipment.")))
    return Status(201, _shown(actions.add(project, signed_in(request), device, details)))


@router.get("/actions/{id}", summary="Read an action item", response={200: answers.Action} | _READING)
def get_action(request: HttpRequest, id: int) -> dict[str, Any]:
    return _shown(_action(request, id, VIEW))


@router.patch("/actions/{id}", summary="Change an action item", response={200: answers.Action} | _WRITING)
def change_action(request: HttpRequest, id: int, body: ActionChange) -> dict[str, Any]:
    """Needs any role but the viewer's. An item is never deleted: give it the state “cancelled”."""
    action, details = _action(request, id, actions.ACT), body.given()
    version = details.pop("version")
    actions.edit(action, signed_in(request), details, version)
    return _shown(action)


@router.post("/devices/{id}/attachments", summary="Attach a file", response={201: answers.Attachment} | _WRITING)
def attach_file(request: HttpRequest, id: int, file: File[UploadedFile], sent: Form[NewAttachment]) -> Status[Any]:
    """Needs the editor or owner role. Send multipart/form-data with a “file” of at most 20 MB, and its “title”."""
    device, _member = fetch(request, Device, id, EDIT)
    spend(rates.SHEETS, client_of(request))
    if not file.size:
        raise FieldError(HTTPStatus.UNPROCESSABLE_ENTITY, fault("file", _("The file is empty.")))
    if file.size > attachments.LARGEST:
        raise FieldError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, fault("file", attachments.too_large()))
    with blaming("file"):
        attached = attachments.attach(device, signed_in(request), file.name or "", sent.title, file.read())
    return Status(201, asdict(attached))


@router.get("/devices/{id}/attachments/{digest}", summary="Download an attachment", **_DOWNLOAD)
def get_attachment(request: HttpRequest, id: int, digest: str) -> HttpResponseBase:
    return as_download(of_device(fetch(request, Device, id)[0], digest))


@router.delete("/devices/{id}/attachments/{digest}", summary="Remove an attachment", response={204: None} | _WRITING)
def remove_attachment(request: HttpRequest, id: int, digest: str) -> Status[None]:
    """Needs the editor or owner role. Issued revisions keep it, and it can be restored in a browser."""
    device, _member = fetch(request, Device, id, EDIT)
    attachments.remove(device, signed_in(request), of_device(device, digest))
    return Status(204, None)


@router.get(
    "/revisions/{id}/attachments",
    summary="List a revision's attachments",
    response={200: answers.Attachments} | _READING,
)
def list_issued_attachments(request: HttpRequest, id: int) -> dict[str, Any]:
    return {"items": fetch(request, Revision, id)[0].record.attachments}


@router.get("/revisions/{id}/attachments/{digest}", summary="Download a revision's attachment", **_DOWNLOAD)
def get_issued_attachment(request: HttpRequest, id: int, digest: str) -> HttpResponseBase:
    return as_download(of_revision(fetch(request, Revision, id)[0], digest))


def _action(request: HttpRequest, pk: int, roles: frozenset[Role]) -> Action:
    action = get_object_or_404(Action.objects.live(), pk=pk)
    action.project, _member = fetch(request, Project, action.project_id, roles)
    return action


def _shown(action: Action) -> dict[str, Any]:
    own = {"id": action.pk, "version": action.version, "number": action.number}
    return own | {"project": action.project_id, "device": action.device_id} | action.details()
