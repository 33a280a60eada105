"""What the settings need to know of signing in. It is read before any model is."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

BY_PASSWORD = "django.contrib.auth.backends.ModelBackend"
BY_SIGN_ON = "discalc.accounts.sign_on.backend.SignOnBackend"
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def ways_of_signing_in(passwords: bool, issuer: str, client_id: str, client_secret: str) -> list[str]:
    provider = (issuer, client_id, client_secret)
    if any(provider) and not all(provider):
        raise ImproperlyConfigured(
            "Single sign-on needs all of DISCALC_OIDC_ISSUER, DISCALC_OIDC_CLIENT_ID and DISCALC_OIDC_CLIENT_SECRET."
        )
    if issuer and not _is_guarded(issuer):
        raise ImproperlyConfigured("DISCALC_OIDC_ISSUER must be an https address, such as https://example.okta.com.")
    if not (passwords or issuer):
        raise ImproperlyConfigured("With DISCALC_PASSWORDS=false nobody could sign in. Set up single sign-on first.")
    return [backend for backend, is_on in ((BY_PASSWORD, passwords), (BY_SIGN_ON, issuer)) if is_on]


def _is_guarded(address: str) -> bool:
    try:
        parts = urlsplit(address)
    except ValueError:
        return False
    return bool(parts.hostname) if parts.scheme == "https" else parts.scheme == "http" and parts.hostname in _LOOPBACK
