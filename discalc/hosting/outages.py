"""The answer when the server cannot store or read something: the reason, and the form to send again.

These are error handlers, not middleware, because a session is saved after the view has returned.
"""

import errno
import sqlite3
import sys
from collections.abc import Iterator
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django.contrib.messages import get_messages
from django.db import DatabaseError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views import defaults

from discalc.projects.errors import NewerFormatError
from discalc.web.resending import resendable_fields

_NO_SPACE = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_POSTGRESQL_DISK_FULL = "53100"


def server_error(request: HttpRequest) -> HttpResponse:
    return _explained(request, sys.exception()) or defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django mistakes a session that cannot be written for a deleted one, and reports a bad request."""
    return _explained(request, exception) or defaults.bad_request(request, exception)


def _explained(request: HttpRequest, error: BaseException | None) -> HttpResponse | None:
    causes = list(_causes(error))
    status = HTTPStatus.SERVICE_UNAVAILABLE
    if isinstance(error, NewerFormatError):
        message = str(error)
    elif any(map(_is_full_disk, causes)):
        status = HTTPStatus.INSUFFICIENT_STORAGE
        message = _("The server cannot write to its disk, which is probably full. Tell the server's administrator.")
    elif any(isinstance(cause, OperationalError) for cause in causes):
        message = _(
            "The server cannot use its database at the moment. If this continues, tell the server's administrator."
        )
    else:
        return None
    if request.resolver_match and request.resolver_match.namespace == "api":
        return JsonResponse({"errors": [{"field": "", "message": message}]}, status=status)
    return _page(request, message, status)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__context__


def _is_full_disk(error: BaseException) -> bool:
    if isinstance(error, sqlite3.Error):  # SQLite reports a full quota, or no room for its index, as an I/O error.
        return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_FULL", "SQLITE_IOERR"))
    if isinstance(error, OSError):
        return error.errno in _NO_SPACE
    return getattr(error, "sqlstate", None) == _POSTGRESQL_DISK_FULL


def _page(request: HttpRequest, message: str, status: HTTPStatus) -> HttpResponse:
    with suppress(DatabaseError):
        list(get_messages(request))  # "Saved" may have been queued before the commit failed.
    # Without the user, the page needs no database.
    context: dict[str, Any] = {"user": None, "messages": (), "message": message, "address": request.get_full_path()}
    if request.method == "POST":
        # A form that has not passed the CSRF check may be forged, and a file cannot be put back into a page.
        is_ours = getattr(request, "csrf_processing_done", False)
        context["fields"] = resendable_fields(request) if is_ours and not request.FILES else None
    response = render(request, "outage.html", context, status=status)
    add_never_cache_headers(response)
    return response
