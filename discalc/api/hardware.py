"""Selecting a device's hardware again, and recording its nameplates."""

from http import HTTPStatus
from typing import TYPE_CHECKING, Annotated, TypeAlias

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja import Query, Router
from pydantic import BaseModel, ConfigDict, Field, create_model

from discalc.accounts.access import signed_in
from discalc.api import answers
from discalc.api.bodies import STORABLE, Version
from discalc.api.devices import shown_device
from discalc.api.errors import FieldError, fault, refusals
from discalc.projects.access import fetch
from discalc.projects.hardware import installing, selecting
from discalc.projects.hardware.forms import NameplateForm
from discalc.projects.models import Device
from discalc.projects.models.project import EDIT
from discalc.projects.names import name_key
from sizing.engine.inputs.devices import rows_of, tag_in
from sizing.hardware.stored import DeviceHardware

router = Router(tags=["Hardware"])

_WRITING = refusals(400, 401, 403, 404, 409, 422)
_STRICT = ConfigDict(extra="forbid", strict=True)


class SelectionRequest(BaseModel):
    model_config = _STRICT

    version: Version
    clear_sizes: bool = Field(default=False, description="Clear the entered sizes first, so that they are selected.")


class OfOneDevice(BaseModel):
    tag: str = Field("", pattern=STORABLE, description="Needed only if the equipment has several devices.")


if TYPE_CHECKING:  # It is made at run time, from the page's form.
    NewNameplate: TypeAlias = OfOneDevice
else:
    NewNameplate = create_model(
        "NewNameplate",
        __base__=OfOneDevice,
        __cls_kwargs__={"extra": "forbid", "strict": True},
        __doc__="Values are text with their units, as they are stamped. A date is written as 2025-03-14.",
        **{
            name: (int | None, None) if name == "interval_months" else (Annotated[str, Field(pattern=STORABLE)], "")
            for name in NameplateForm({}, DeviceHardware()).fields
        },
    )


@router.post("/devices/{id}/selection", summary="Select the hardware again", response={200: answers.Device} | _WRITING)
def select_again(request: HttpRequest, id: int, body: SelectionRequest) -> HttpResponse:
    """Needs the editor or owner role. The hardware for the present inputs replaces the specified hardware."""
    device, _member = fetch(request, Device, id, EDIT)
    selecting.select_again(device, signed_in(request), body.version, clear_sizes=body.clear_sizes)
    return _answer(device)


@router.post("/devices/{id}/nameplates", summary="Record a nameplate", response={201: answers.Device} | _WRITING)
def record_nameplate(request: HttpRequest, id: int, body: NewNameplate) -> HttpResponse:
    """Needs the editor or owner role. A marking above the limit is recorded, and the device then fails."""
    device, _member = fetch(request, Device, id, EDIT)
    index, installation = _index_of(device, body.tag), installing.Installation.on(device)
    form = installation.form(index, body.model_dump())
    if installation.add(index, form, signed_in(request)) is None:
        faults = (fault("tag" if name == "__all__" else name, each[0]) for name, each in form.errors.items())
        raise FieldError(HTTPStatus.UNPROCESSABLE_ENTITY, *faults)
    installing.store(device.project, signed_in(request), [installation])
    return _answer(installation.device, HTTPStatus.CREATED)


@router.delete(
    "/devices/{id}/nameplates/{number}", summary="Withdraw a nameplate", response={200: answers.Device} | _WRITING
)
def withdraw_nameplate(request: HttpRequest, id: int, number: int, of: Query[OfOneDevice]) -> HttpResponse:
    """Needs the editor or owner role. For one that was recorded by mistake. It stays in the history."""
    device, _member = fetch(request, Device, id, EDIT)
    installing.withdraw(device, signed_in(request), _index_of(device, of.tag), number)
    return _answer(device)


def _index_of(device: Device, tag: str) -> int:
    tags = [name_key(tag_in(row)) for row in rows_of(device.inputs)]
    if not tags[1:] and name_key(tag) in {"", device.tag_key}:
        return 0
    if not tag or name_key(tag) not in tags:
        raise FieldError(
            HTTPStatus.UNPROCESSABLE_ENTITY, fault("tag", _("This equipment has no device with that tag."))
        )
    return tags.index(name_key(tag))


def _answer(device: Device, status: int = HTTPStatus.OK) -> HttpResponse:
    return JsonResponse(shown_device(device, list(device.scenarios.live())), status=status)
