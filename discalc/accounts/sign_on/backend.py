from typing import Any

from django.contrib.auth import BACKEND_SESSION_KEY
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest

from discalc.accounts.configuration import BY_SIGN_ON
from discalc.accounts.models import SignOn, User


class SignOnBackend(ModelBackend):
    """A session remembers its backend. So it ends when its way of signing in is switched off, or its link removed."""

    def authenticate(self, request: HttpRequest | None, *args: Any, **credentials: Any) -> None:
        """It takes no password."""

    def get_user(self, user_id: int) -> User | None:
        return User.objects.filter(pk=user_id, is_active=True, sign_ons__in=SignOn.objects.current()).first()


def came_by_sign_on(request: HttpRequest) -> bool:
    return bool(request.session.get(BACKEND_SESSION_KEY) == BY_SIGN_ON)
