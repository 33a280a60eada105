from typing import Any

from django.http import HttpRequest

from .keys import certificate_warning


def signing(request: HttpRequest) -> dict[str, Any]:
    """Worked out only if a template asks, as it does for an administrator."""
    return {"certificate_warning": certificate_warning}
