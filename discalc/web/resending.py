"""A form that could not be acted on is handed back, to be sent again by one click."""

from django.http import HttpRequest


def resendable_fields(request: HttpRequest) -> list[tuple[str, str]]:
    """For templates/forms/resend.html. A password is never put into a page or a session: it is asked for again."""
    return [
        (name, value)
        for name, values in request.POST.lists()
        if "password" not in name and name != "csrfmiddlewaretoken"
        for value in values
    ]
