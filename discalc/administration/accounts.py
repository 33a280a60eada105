from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth
from django.contrib.auth.forms import AdminUserCreationForm
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User


class UserAdmin(auth.UserAdmin):  # type: ignore[type-arg]
    add_form = AdminUserCreationForm
    add_fieldsets = ((None, {"fields": ("email", "name", "usable_password", "password1", "password2")}),)
    fieldsets = (
        (None, {"fields": ("email", "name", "password", "is_active", "is_staff", "date_joined", "last_login")}),
    )
    readonly_fields = ("date_joined", "last_login")
    list_display = ("email", "name", "is_confirmed", "is_active", "is_staff", "last_login")
    list_filter = ("is_active", "is_staff")
    search_fields = ("email", "name")
    ordering = ("email",)
    filter_horizontal = ()

    @admin.display(boolean=True, description=_("address confirmed"))
    def is_confirmed(self, user: User) -> bool:
        return user.is_confirmed

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_superuser = obj.is_staff  # There is one kind of administrator: whoever sets passwords can be anyone.
        super().save_model(request, obj, form, change)


class Revocable(admin.ModelAdmin):  # type: ignore[type-arg]
    """To see and to revoke. Only its user makes one."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class TokenAdmin(Revocable):
    fields = list_display = ("name", "user", "created_at", "used_at")
    search_fields = ("name", "user__email", "user__name")


class SignOnAdmin(Revocable):
    fields = ("user", "issuer", "subject", "linked_at")
    list_display = ("user__email", *fields)
    search_fields = ("subject", "user__email", "user__name")
