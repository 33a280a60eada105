from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _

_PREFIX = "/api/"


def errors_as_json(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Gives the errors that come from no route (404, 405, a crash) the API's JSON form."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_json = response.get("Content-Type", "").startswith("application/json")
        if response.status_code >= 400 and request.path_info.startswith(_PREFIX) and not is_json:
            refusal = JsonResponse({"errors": [{"field": "", "message": _message(response)}]})
            response.content, response["Content-Type"] = refusal.content, refusal["Content-Type"]
            response["Content-Length"] = len(refusal.content)
        return response

    return middleware


def _message(response: HttpResponse) -> str:
    if response.status_code == 404:
        return _("The API has no such URL. All its URLs are listed at /api/v1/docs.")
    if response.status_code == 405:
        return _("This URL accepts only %(methods)s.") % {"methods": response.get("Allow", "")}
    return f"{response.reason_phrase}."
