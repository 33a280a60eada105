from typing import Any, Literal

from django.http import HttpRequest, HttpResponseBase
from ninja import Query, Router, Status
from pydantic import BaseModel, Field, model_validator

from discalc.accounts.access import signed_in
from discalc.api.common import Paging, require_unissued
from discalc.api.errors import refusals
from discalc.api.sheets import PDF, Language, Paper, sheet_of
from discalc.headers import editing
from discalc.headers.layouts import EnteredHeader, Name, entered_of
from discalc.headers.models import Header
from discalc.headers.views import fetch_header
from discalc.projects.access import fetch
from discalc.projects.editing import delete_device
from discalc.projects.models import Project
from discalc.projects.models.project import EDIT
from discalc.sheets import Layout
from sizing.engine.common.units import ABSOLUTE, MASS_FLOW, Dimension
from sizing.presentation.header_report import HeaderReport, ReportedDevice, ReportedEvent

router = Router(tags=["Headers"])

_READING, _WRITING = refusals(401, 404, 422), refusals(400, 401, 403, 404, 409, 422)
Grade = Literal["clear", "provisional", "doubtful", "fail", "invalid"]


class HeaderFigure(BaseModel):
    value: float
    unit: str


class SegmentResult(BaseModel):
    name: str
    flow: HeaderFigure | None
    start_pressure: HeaderFigure
    end_pressure: HeaderFigure
    mach: float


class EventResult(BaseModel):
    name: str
    is_named: bool = Field(description="False for a scenario that is in no event, and so discharges alone.")
    segments: list[SegmentResult] = Field(description="Those that carry gas.")
    failing: list[str]


class ConnectedResult(BaseModel):
    id: int = Field(description="Of the equipment.")
    equipment: str
    device: str
    grade: Grade
    header_pressure: HeaderFigure | None = Field(description="The highest while the device relieves.")
    idle_header_pressure: HeaderFigure | None = Field(description="The highest while the disc stays closed.")
    reason: str
    widen: str | None = Field(description="For a device that fails, the segment whose widening helps most.")
    advice: str


class HeaderResult(BaseModel):
    is_pending: bool = Field(
        description="A large header is calculated in the background. Ask again until this is false."
    )
    grade: Grade
    verdict: str
    problems: list[str]
    warnings: list[str]
    devices: list[ConnectedResult]
    events: list[EventResult]


class SavedHeader(EnteredHeader):
    id: int
    project: int
    version: int
    result: HeaderResult


class ListedHeader(BaseModel):
    id: int
    tag: str
    grade: Grade


class Headers(BaseModel):
    count: int
    items: list[ListedHeader]


class HeaderChange(EnteredHeader):
    """What is left out stays as it is. A list replaces the stored one. An answer can be edited and sent back."""

    tag: Name = Field(default_factory=str)
    version: int = Field(description="Of the header as you read it.")

    @model_validator(mode="before")
    @classmethod
    def without_derived(cls, sent: Any) -> Any:
        derived = ("id", "project", "result")
        return {name: sent[name] for name in sent if name not in derived} if isinstance(sent, dict) else sent


@router.get("/projects/{id}/headers", summary="List a project's headers", response={200: Headers} | _READING)
def list_headers(request: HttpRequest, id: int, paging: Query[Paging]) -> dict[str, Any]:
    items = fetch(request, Project, id)[0].devices.headers().only("tag", "grade", "project")
    return paging.of(items, lambda each: {"id": each.pk, "tag": each.tag, "grade": each.grade})


@router.post("/projects/{id}/headers", summary="Create a header", response={201: SavedHeader} | _WRITING)
def create_header(request: HttpRequest, id: int, body: EnteredHeader) -> Status[Any]:
    """Needs the editor or owner role. A header with a loop is saved, and its result names the problem."""
    project, _member = fetch(request, Project, id, EDIT)
    return Status(201, _shown(editing.create_header(project, signed_in(request), body)))


@router.get("/headers/{id}", summary="Read a header", response={200: SavedHeader} | _READING)
def get_header(request: HttpRequest, id: int) -> dict[str, Any]:
    return _shown(fetch_header(request, id)[0])


@router.patch("/headers/{id}", summary="Change a header", response={200: SavedHeader} | _WRITING)
def change_header(request: HttpRequest, id: int, body: HeaderChange) -> dict[str, Any]:
    """Needs the editor or owner role."""
    header, sent = fetch_header(request, id, EDIT)[0], body.model_dump(exclude_unset=True, exclude={"version"})
    editing.change_header(header, signed_in(request), lambda stored: EnteredHeader(**stored | sent), body.version)
    return _shown(header)


@router.delete("/headers/{id}", summary="Delete a header", response={204: None} | _WRITING)
def delete_header(request: HttpRequest, id: int) -> Status[None]:
    """Needs the editor or owner role. It can be restored in a browser."""
    item = fetch_header(request, id, EDIT)[0].item
    require_unissued(item.revisions.all())
    delete_device(item, signed_in(request))
    return Status(204, None)


@router.get(
    "/headers/{id}/sheet",
    summary="Download a header's calculation sheet",
    response={200: None} | refusals(401, 404, 409, 422),
    openapi_extra=PDF,
)
def get_header_sheet(request: HttpRequest, id: int, paper: Paper = "A4", language: Language = "en") -> HttpResponseBase:
    """The sheet for the current inputs, not an issued revision. An editor or owner gets it signed, others a draft."""
    header, member = fetch_header(request, id)
    return sheet_of(request, header.item, member, Layout(language=language, paper=paper))


def _shown(header: Header) -> dict[str, Any]:
    item = header.item
    report = HeaderReport(item.unsolved([]).header_data)
    result = {
        "is_pending": item.awaits_header,
        "grade": report.badge.grade,
        **{name: getattr(report, name) for name in ("verdict", "problems", "warnings")},
        "devices": [_device(each, header.units) for each in report.devices],
        "events": [_event(each, header.units) for each in report.events if each.name],
    }
    return entered_of(header) | {"id": item.pk, "project": item.project_id, "version": header.version, "result": result}


def _device(device: ReportedDevice, units: str) -> dict[str, Any]:
    stored = device.stored
    return {name: stored[name] for name in ("id", "equipment", "grade")} | {
        "device": stored["tag"],
        "header_pressure": _figure(stored["pressure"], units),
        "idle_header_pressure": _figure(stored["idle_pressure"], units),
        "reason": device.reason,
        "widen": stored["widening"] and stored["widening"]["segment"],
        "advice": device.advice,
    }


def _event(event: ReportedEvent, units: str) -> dict[str, Any]:
    segments = [
        {
            "name": event.report.stored["segments"][at]["name"],
            "flow": _figure(state.stream and state.stream.flow, units, MASS_FLOW),
            "start_pressure": _figure(state.start, units),
            "end_pressure": _figure(state.end, units),
            "mach": state.mach,
        }
        for at, state in sorted(event.states.items())
    ]
    return {"name": event.name, "is_named": event.stored["is_named"], "segments": segments, "failing": event.failing}


def _figure(value: Any, units: str, dimension: Dimension = ABSOLUTE) -> dict[str, Any] | None:
    unit = dimension.unit_in(units)
    return None if value is None else {"value": dimension.from_base(value, unit), "unit": unit}
