import json
from http import HTTPStatus

from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja import Router

from discalc.api.answers import Result
from discalc.api.errors import FieldError, fault, refusals
from discalc.limits import rates
from discalc.limits.clients import address_of
from discalc.limits.counting import spend
from discalc.limits.slow_requests import OutOfTime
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
    """Gives the same answer as “discalc size --json”, and stores nothing.

    A single invalid case gives a 422 with its result, whose errors name the fields. A list of up to 1,000 cases gives a
    200, and each result has its own status. A list that needs more calculation time than the server allows for one
    request gives a 413, which says how to split the list.
    """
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
    answers: list[str] = []  # as text, which takes far less memory while other lists are being solved
    try:
        for case in sent:
            answers.append(json.dumps(solve(case).as_dict(), cls=DjangoJSONEncoder))
    except OutOfTime:
        if not answers:
            raise
        advice = _(
            "The time limit was reached after %(done)s of the %(sent)s cases. Send at most %(part)s cases in each "
            "request."
        )
        raise OutOfTime(advice % {"done": len(answers), "sent": len(sent), "part": max(len(answers) // 2, 1)}) from None
    return HttpResponse(f"[{', '.join(answers)}]", content_type="application/json")
