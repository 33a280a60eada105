from typing import Any

from django.http import HttpRequest

from discalc.mail.models import Letter


def outbox(request: HttpRequest) -> dict[str, Any]:
    """Nothing is counted until a template asks."""
    return {"count_unsent_mail": lambda: Letter.objects.in_trouble().count()}
