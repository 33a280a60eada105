"""Prevents changes that would leave no administrator who can sign in."""

from typing import Any

from django.conf import settings
from django.contrib.auth.forms import AdminPasswordChangeForm, UserChangeForm
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User

_LAST = _("No other administrator can sign in. Make someone else an administrator first.")


def signs_in_by_password(user: User) -> bool:
    return bool(settings.PASSWORDS) and user.has_usable_password()


def is_last_administrator(user: User) -> bool:
    """Judged from the database, whatever a form has changed in `user`."""
    administrators = User.objects.filter(is_active=True, is_staff=True, is_superuser=True)
    others = administrators.exclude(pk=user.pk)
    return administrators.filter(pk=user.pk).exists() and not any(
        signs_in_by_password(each) or each.signs_on for each in others
    )


class AccountForm(UserChangeForm):  # type: ignore[type-arg]
    def clean(self) -> None:
        super().clean()
        # Locks the rows, since two administrators may give up the role at the same time.
        list(User.objects.filter(is_staff=True).order_by("pk").select_for_update())
        for name in ("is_active", "is_staff"):
            if not self.cleaned_data.get(name) and is_last_administrator(self.instance):
                self.add_error(name, _LAST)


class PasswordForm(AdminPasswordChangeForm):  # type: ignore[type-arg]
    def clean(self) -> dict[str, Any] | None:
        cleaned = super().clean()
        if not self.cleaned_data["set_usable_password"] and not self.user.signs_on and is_last_administrator(self.user):
            self.add_error("usable_password", _LAST)
        return cleaned
