"""Mail is written in the language in which its reader last used discalc."""

from collections.abc import Callable
from contextlib import suppress

from django.conf import settings
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse

from discalc.accounts.models import User


def note_language(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        is_page = response.status_code == 200 and response.get("Content-Type", "").startswith("text/html")
        user, language = request.user, request.LANGUAGE_CODE
        if is_page and isinstance(user, User) and language != (user.language or settings.LANGUAGE_CODE):
            with suppress(OperationalError):  # A full disk need not stop anyone from reading.
                User.objects.filter(pk=user.pk).update(language=language)
        return response

    return middleware
