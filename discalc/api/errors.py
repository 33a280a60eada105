"""Every refusal has the form of a result's errors: {"errors": [{"field": ..., "message": ...}]}."""

from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from ninja.errors import AuthenticationError, HttpError, ValidationError

from discalc.api.answers import Refusal
from discalc.limits.counting import ThrottledError
from discalc.projects.access import CombinedError
from discalc.projects.errors import RefusedError, StaleError
from discalc.sheets import SheetError
from sizing.engine.common.text import quoted
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import suggestion
from sizing.lists.case_files import FileError

_MOST_LISTED = 100


class FieldError(Exception):
    def __init__(self, status: HTTPStatus, *faults: Mapping[str, Any]) -> None:
        self.status, self.faults = status, faults


def fault(field: str, message: object) -> dict[str, Any]:
    return {"field": field, "message": str(message)}


def refusals(*statuses: int) -> dict[int, Any]:
    """For a route's declared answers. Every route can be throttled, and sent too much."""
    return dict.fromkeys(sorted({*statuses, 413, 429}), Refusal)


def _refusal(status: int, *faults: Mapping[str, Any], headers: dict[str, str] | None = None) -> HttpResponse:
    return JsonResponse({"errors": faults[:_MOST_LISTED]}, status=status, headers=headers)


def _misshapen(error: Mapping[str, Any]) -> dict[str, Any]:
    """Converts a pydantic error. Its location starts with the part of the request and the view's parameter."""
    source, *place = error["loc"]
    place = [str(step) for step in (place[1:] if source == "body" else place) if step != "[key]"]
    message = error["msg"].removeprefix("Value error, ").removesuffix(".") + "."
    if error["type"] == "extra_forbidden":
        message = _unknown(place)
    elif error["type"] == "model_type" or not place:
        message = _("Send a JSON object.")
    elif error["type"] == "string_pattern_mismatch":
        message = _("Remove the null character.")
    return fault(".".join(place), message)


def _unknown(place: list[str]) -> str:
    *holder, name = place
    message = _("There is no field {name}.").format(name=quoted(name))
    if holder[-1:] != ["inputs"]:
        return message + (" " + _("A field of the case goes into “inputs”.") if name in FIELDS else "")
    if name not in FIELDS:
        return message + suggestion(name, list(FIELDS))
    if name in ("tag", "scenario"):
        return _("Send this as the equipment's “tag” or the scenario's “name”, outside “inputs”.")
    if FIELDS[name].per_scenario:
        return _("This field belongs to a scenario. Move it to the scenario's “inputs”.")
    return _("This field is common to all scenarios. Move it to the equipment's “inputs”.")


def _http_error(request: HttpRequest, error: HttpError) -> HttpResponse:
    """Ninja wraps whatever its parser raises, and hides the reason."""
    return _refusal(error.status_code, fault("", error.__cause__ if isinstance(error.__cause__, FileError) else error))


def _combined(request: HttpRequest, error: CombinedError) -> HttpResponse:
    """No redirect: a change that is meant for one device would replace, or delete, all the equipment's devices."""
    path = reverse("api:get_device", kwargs={"id": error.equipment.pk})
    advice = _("Read it at %(path)s, and send the change to that path.") % {"path": path}
    return _refusal(409, fault("", f"{error} {advice}"), headers={"Location": path})


def _unauthorised(request: HttpRequest, error: Exception) -> HttpResponse:
    message = _("Send a valid token as “Authorization: Bearer TOKEN”. You can create one on your account page.")
    return _refusal(401, fault("", message), headers={"WWW-Authenticate": "Bearer"})


HANDLERS: dict[type[Exception], Callable[[HttpRequest, Any], HttpResponse]] = {
    FieldError: lambda request, error: _refusal(error.status, *error.faults),
    ValidationError: lambda request, error: _refusal(422, *map(_misshapen, error.errors[:_MOST_LISTED])),
    HttpError: _http_error,
    FileError: lambda request, error: _refusal(400, fault("", error)),
    AuthenticationError: _unauthorised,
    CombinedError: _combined,
    PermissionDenied: lambda request, error: _refusal(403, fault("", error)),
    Http404: lambda request, error: _refusal(
        404, fault("", _("This item does not exist, or it is not shared with you."))
    ),
    StaleError: lambda request, error: _refusal(409, fault("version", error)),
    RefusedError: lambda request, error: _refusal(409, fault("", error)),
    SheetError: lambda request, error: _refusal(409, fault("", error)),
    ThrottledError: lambda request, error: _refusal(429, fault("", error), headers={"Retry-After": str(error.seconds)}),
}
