"""The conversation with the provider: the authorization code flow with PKCE, through Authlib."""

import logging
import os
import ssl
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.accounts.sign_on.timing import ProviderClock
from discalc.sheets.text import one_line

logger = logging.getLogger(__name__)

_TIMEOUT = 10  # seconds


class SignOnError(Exception):
    """The message tells the user why."""


@dataclass(frozen=True, kw_only=True)
class Person:
    """As the provider vouches for them."""

    subject: str
    name: str
    email: str  # empty unless the provider vouches for it


def ask(redirect_uri: str, *, afresh_as: str = "") -> tuple[str, dict[str, Any]]:
    """Where to send the browser, and what to keep for reading the answer."""
    demands = {"prompt": "login", "max_age": "0", "login_hint": afresh_as} if afresh_as else {}
    with _conversation() as client:
        question = client.create_authorization_url(redirect_uri, **demands)
    return question.pop("url"), question | {"redirect_uri": redirect_uri, "at": time.time(), "afresh": bool(demands)}


def read_answer(question: Mapping[str, Any], answer: Mapping[str, Any]) -> Person:
    if "error" in answer or not answer.get("code"):
        if answer.get("error") != "access_denied":
            logger.error("The provider refused: %.300r", [answer.get("error"), answer.get("error_description")])
        raise SignOnError(_("The sign-in was cancelled or refused."))
    clock = ProviderClock()
    with _conversation() as client:
        client.compliance_fix = lambda session: session.register_compliance_hook("access_token_response", clock.read)
        token = client.fetch_access_token(
            question["redirect_uri"], code=answer["code"], code_verifier=question["code_verifier"]
        )
        expected = {"iss": client.server_metadata["issuer"], "aud": settings.OIDC_CLIENT_ID}
        claims = client.parse_id_token(
            {"id_token": token["id_token"], "access_token": token["access_token"]},
            question["nonce"],
            {name: {"essential": True, "value": value} for name, value in expected.items()},
            leeway=clock.leeway(question["at"], afresh=question["afresh"]),
        )
        if not (isinstance(claims["sub"], str) and claims["sub"].isprintable() and 0 < len(claims["sub"]) <= 255):
            raise ValueError("The subject is not a valid identifier.")
        if question["afresh"]:
            _require_fresh(claims, question["at"], clock)
        details = claims
        # A signature needs no e-mail address, and its access token may have expired already.
        is_complete = _name(claims) and (question["afresh"] or "xms_edov" in claims or _verified_address(claims))
        if not is_complete and "userinfo_endpoint" in client.server_metadata:
            # Without its expiry: Authlib would refuse to use a token that has less than a minute left.
            details = client.userinfo(token={"access_token": token["access_token"], "token_type": "Bearer"})
            if details["sub"] != claims["sub"]:
                raise ValueError("The user information is another person's.")
        email = _verified_address(claims) or ("" if "xms_edov" in claims else _verified_address(details))
        return Person(subject=claims["sub"], name=_name(claims) or _name(details), email=email)


@contextmanager
def _conversation() -> Iterator[Any]:
    """The provider's metadata and keys are fetched each time, so that a revoked key is never trusted."""
    # Imported here, because they are slow to import and most servers have no provider.
    from authlib.common.errors import AuthlibBaseError
    from authlib.integrations.django_client import OAuth
    from joserfc.errors import JoseError

    named = os.environ.get("SSL_CERT_FILE") or os.environ.get("SSL_CERT_DIR")
    authorities = named or ssl.get_default_verify_paths().cafile or True
    client = OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{settings.OIDC_ISSUER}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email profile",
            "code_challenge_method": "S256",
            "default_timeout": _TIMEOUT,
            "verify": authorities,
        },
    )
    try:
        described = client.load_server_metadata()
        if described["issuer"].rstrip("/") != settings.OIDC_ISSUER:
            raise ValueError(f"The provider calls itself {described['issuer']}, which is not DISCALC_OIDC_ISSUER.")
        offered = described.get("id_token_signing_alg_values_supported", [])
        by_public_key = [name for name in offered if name.startswith(("RS", "PS", "ES", "Ed"))]
        described["id_token_signing_alg_values_supported"] = by_public_key or ["RS256"]
        yield client
    except (
        AttributeError,
        AuthlibBaseError,
        JoseError,
        KeyError,
        OSError,
        RuntimeError,
        TypeError,
        ValueError,
    ) as error:
        logger.error("Single sign-on failed: %.500r", error)
        message = _(
            "The sign-on service could not be reached, or its answer was not valid. An administrator can find the "
            "details in the server's log."
        )
        raise SignOnError(message) from error


def _require_fresh(claims: Mapping[str, Any], asked_at: float, clock: ProviderClock) -> None:
    if not claims.get("auth_time"):
        raise SignOnError(_("The sign-on service did not say when you signed in (auth_time). Tell an administrator."))
    if not clock.is_fresh(claims, asked_at):
        raise SignOnError(
            _(
                "You must sign in again to sign a sheet, but the sign-on service skipped that step. Try again, or "
                "tell an administrator."
            )
        )


def _verified_address(claims: Mapping[str, Any]) -> str:
    email = User.objects.normalize_email(claims.get("email"))
    try:
        validate_email(email)
    except ValidationError:
        return ""
    return email if len(email) <= 254 and _vouches_for(email, claims) else ""


def _vouches_for(email: str, claims: Mapping[str, Any]) -> bool:
    """Entra ID sends xms_edov for email_verified. Okta calls every address from a company's directory unverified."""
    verified, owns_domain = claims.get("email_verified"), claims.get("xms_edov")
    if _is_yes(owns_domain if verified is None else verified):
        return True
    is_denied = owns_domain is not None and not _is_yes(owns_domain)  # as for a guest, who can state any e-mail address
    return not is_denied and email.rpartition("@")[2] in settings.OIDC_VERIFIED_DOMAINS


def _is_yes(claim: object) -> bool:
    return str(claim).lower() in ("true", "1")


def _name(claims: Mapping[str, Any]) -> str:
    parts = [claims.get("name")] if claims.get("name") else [claims.get("given_name"), claims.get("family_name")]
    return one_line(" ".join(filter(None, parts)))[:100]
