from django.conf import settings
from django.http import HttpRequest


def offers(request: HttpRequest) -> dict[str, bool]:
    """What a visitor can do on this server without an administrator."""
    return {
        "sign_up_is_open": settings.SIGN_UP and settings.PASSWORDS,
        "resets_by_link": settings.RESETS_BY_LINK,
        "takes_passwords": settings.PASSWORDS,
        "has_sign_on": bool(settings.OIDC_ISSUER),
        "sends_mail": bool(settings.EMAIL_HOST),
    }
