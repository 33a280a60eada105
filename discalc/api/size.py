from http import HTTPStatus

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja import Router

from discalc.api.answers import Result
from discalc.api.errors import FieldError, fault, refusals
from discalc.limits import rates
from discalc.limits.clients import address_of
from discalc.limits.counting import spend
from sizing.engine import solve
from sizing.lists.case_files import read_json

MAX_CASES = 1000

router = Router(tags=["Sizing"])

_CASE = {"$ref": "#/components/schemas/Case"}
_BODY = {
    "schema": {"anyOf": [_CASE, {"type": "array", "items": _CASE, "maxItems": MAX_CASES}]},
    "example": {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"},
}


@router.post(
    "/size",
    auth=None,
    summary="Solve a case, or a list of cases",
    response={200: Result | list[Result], 422: Result} | refusals(400),
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": _BODY}}},
)
def size(request: HttpRequest) -> HttpResponse:
    """Answers as “discalc size --json” does, and stores nothing. One invalid case is a 422 with its result,
    whose errors name the fields. A list of up to 1,000 is always a 200: each result has its own status."""
    spend(rates.API_REQUESTS, address_of(request))
    sent = read_json(request.body)  # The engine reads the case itself, as it does for the page and the command.
    if isinstance(sent, dict):
        result = solve(sent)
        status = HTTPStatus.UNPROCESSABLE_ENTITY if result.status == "invalid" else HTTPStatus.OK
        return JsonResponse(result.as_dict(), status=status)
    if len(sent) > MAX_CASES:
        message = _("A request takes at most %(limit)s cases. Send the list in parts.") % {"limit": MAX_CASES}
        raise FieldError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, fault("", message))
    spend(rates.API_CASES, address_of(request), len(sent))
    return JsonResponse([solve(case).as_dict() for case in sent], safe=False)
