from dataclasses import asdict
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import Query, Router, Status
from pydantic import Field

from discalc.accounts.access import signed_in
from discalc.api import answers, saving
from discalc.api.bodies import STORABLE, DeviceChange, NewDevice
from discalc.api.common import Paging, require_unissued
from discalc.api.errors import refusals
from discalc.limits.calculating import calculating_first
from discalc.projects import editing
from discalc.projects.access import fetch
from discalc.projects.hardware.showing import ShownHardware, shown_hardware
from discalc.projects.models import Device, Project, Revision, Scenario
from discalc.projects.models.history import earlier_reasons
from discalc.projects.models.project import EDIT

router = Router(tags=["Devices"])

_WRITING = refusals(400, 401, 403, 404, 409, 422)


class DeviceSearch(Paging):
    tag: str = Field("", pattern=STORABLE, description="Only the device with this tag, in any letter case.")


@router.get(
    "/projects/{id}/devices",
    summary="List a project's devices",
    response={200: answers.Devices} | refusals(401, 404, 422),
)
def list_devices(request: HttpRequest, id: int, search: Query[DeviceSearch]) -> dict[str, Any]:
    project, _member = fetch(request, Project, id)
    devices = project.devices.known_as(search.tag) if search.tag else project.devices.live()
    return search.of(devices.for_listing().order_by("serial"), _listed)


@router.post("/projects/{id}/devices", summary="Create a device", response={201: answers.Device} | _WRITING)
@calculating_first
def create_device(request: HttpRequest, id: int, body: NewDevice) -> HttpResponse:
    """Needs the editor or owner role. An incomplete device is saved as a draft. An unreadable value gives a 422."""
    project, _member = fetch(request, Project, id, EDIT)
    return JsonResponse(shown_device(*saving.create(project, signed_in(request), body.given())), status=201)


@router.get("/devices/{id}", summary="Read a device", response={200: answers.Device} | refusals(401, 404, 422))
def get_device(request: HttpRequest, id: int) -> HttpResponse:
    """The device with its current inputs, calculated by the installed version."""
    device, _member = fetch(request, Device, id)
    return JsonResponse(shown_device(device, list(device.scenarios.live())))


@router.patch("/devices/{id}", summary="Change a device", response={200: answers.Device} | _WRITING)
@calculating_first
def change_device(request: HttpRequest, id: int, body: DeviceChange) -> HttpResponse:
    """Needs the editor or owner role. The change is saved completely or not at all. Issued revisions do not change."""
    device, _member = fetch(request, Device, id, EDIT)
    return JsonResponse(shown_device(device, saving.change(device, signed_in(request), body.given())))


@router.delete("/devices/{id}", summary="Delete a device", response={204: None} | refusals(401, 403, 404, 409, 422))
@calculating_first
def delete_device(request: HttpRequest, id: int) -> Status[None]:
    """Needs the editor or owner role. Refused if the device has an issued revision. It can be restored in a browser."""
    device, _member = fetch(request, Device, id, EDIT)
    with editing.editing(device, signed_in(request)):
        require_unissued(device.revisions.all())
        editing.delete_device(device, signed_in(request))
    return Status(204, None)


def _listed(device: Device) -> dict[str, Any]:
    fields = {name: getattr(device, name) for name in answers.ListedDevice.model_fields}
    return fields | {
        "document_number": device.own_number,  # as entered, so that a copy does not take the same number
        "revision_in_force": _revision(in_force) if (in_force := device.revision_in_force) else None,
    }


def shown_device(device: Device, scenarios: list[Scenario]) -> dict[str, Any]:
    """A result goes out as the engine gives it, not through its schema."""
    record = device.solve(scenarios)
    device.load_revisions()
    return _listed(device) | {
        "project": device.project_id,
        "verdict": record.verdict,
        "governing_by_direction": {
            "vacuum" if row.is_in_vacuum else "pressure": row.name for row in record.rows if row.governs
        },
        "inputs": device.inputs,
        "description": device.description,
        "drawings": device.drawings,
        "attachments": device.attached,
        "scenarios": [
            {name: getattr(each, name) for name in ("id", "name", "cause", "narrative", "inputs")} | {"result": result}
            for each, result in zip(scenarios, record.results, strict=True)
        ],
        "dismissed": device.dismissed,
        "reopened": earlier_reasons(device),
        "purchase": device.purchase,
        "hardware": [_hardware(each) for each in shown_hardware(device.hardware, device.shared_case())],
        "revisions": [_revision(each) for each in device.revisions.all()],
    }


def _hardware(shown: ShownHardware) -> dict[str, Any]:
    own = shown.hardware
    nameplates = [
        asdict(each) | {"number": number, "due": each.due, "is_installed": each is own.installed}
        for number, each, _words in shown.history
    ]
    described = {"tag": shown.tag, "stage": own.stage, "specified": own.specified, "revision": own.revision}
    return described | {"of_that_size": own.of_that_size, "differences": shown.differences, "nameplates": nameplates}


def _revision(revision: Revision) -> dict[str, Any]:
    fields = {name: getattr(revision, name) for name in answers.Revision.model_fields}
    return fields | {"flag": asdict(revision.flag) if revision.flag else None}
