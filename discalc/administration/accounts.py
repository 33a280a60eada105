from collections.abc import Iterable
from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth import admin as auth
from django.contrib.auth.forms import AdminUserCreationForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from discalc.accounts.access import signed_in
from discalc.accounts.models import SignOn, User
from discalc.administration import lockout
from discalc.administration.handing_over import hand_over_page
from discalc.projects.handing_over import holdings


class UserAdmin(auth.UserAdmin):  # type: ignore[type-arg]
    form = lockout.AccountForm
    change_password_form = lockout.PasswordForm
    add_form = AdminUserCreationForm
    add_fieldsets = ((None, {"fields": ("email", "name", "usable_password", "password1", "password2")}),)
    fieldsets = (
        (None, {"fields": ("email", "name", "password", "is_active", "is_staff", "date_joined", "last_login")}),
        (_("Projects"), {"fields": ("held",)}),
    )
    readonly_fields = ("date_joined", "last_login", "held")
    list_display = ("email", "name", "is_confirmed", "is_active", "is_staff", "last_login")
    list_filter = ("is_active", "is_staff")
    search_fields = ("email", "name")
    ordering = ("email",)
    filter_horizontal = ()

    @admin.display(boolean=True, description=_("e-mail address confirmed"))
    def is_confirmed(self, user: User) -> bool:
        return user.is_confirmed

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        # There is only one kind of administrator, since anyone who can set passwords can act as any user.
        obj.is_superuser = obj.is_staff
        super().save_model(request, obj, form, change)

    @admin.display(description=_("Roles"))
    def held(self, user: User) -> str:
        return _hand_over_link(user)

    def get_urls(self) -> list[URLPattern]:
        page = self.admin_site.admin_view(partial(hand_over_page, self))
        return [path("<int:pk>/hand-over/", page, name="accounts_user_hand_over"), *super().get_urls()]

    def response_change(self, request: HttpRequest, obj: User) -> HttpResponse:
        response = super().response_change(request, obj)
        if not obj.is_active and obj != request.user and _is_needed(obj):
            messages.warning(
                request,
                _(
                    "This account is deactivated, but projects or reviews depend on it. Hand its roles over to "
                    "another account."
                ),
            )
            return redirect("admin:accounts_user_hand_over", obj.pk)
        return response

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if request.method == "GET" and self.has_view_permission(request):
            _warn_of(request, User.objects.filter(is_active=False, memberships__isnull=False).distinct())
        return super().changelist_view(request, extra_context)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """The page that asks whether to delete accounts says first what depends on them."""
        if "post" not in request.POST:
            _warn_of(request, objs)
        return super().get_deleted_objects(objs, request)

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        """Administrators cannot delete their own account, so one administrator always remains."""
        return obj != request.user and super().has_delete_permission(request, obj)


def _is_needed(user: User) -> bool:
    return any(each.is_needed for each in holdings(user))


def _hand_over_link(user: User) -> str:
    address = reverse("admin:accounts_user_hand_over", args=[user.pk])
    return format_html('<a href="{}">{}</a>', address, _("Show and hand over the projects and reviews"))


def _warn_of(request: HttpRequest, users: Iterable[User]) -> None:
    for user in filter(_is_needed, users):
        message = _("A project or a review depends on the account of %(email)s.") % {"email": user.email}
        messages.warning(request, format_html("{} {}", message, _hand_over_link(user)))


class Revocable(admin.ModelAdmin):  # type: ignore[type-arg]
    """Administrators can view and revoke these. Only the user can create one."""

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

    def has_delete_permission(self, request: HttpRequest, obj: SignOn | None = None) -> bool:
        """Administrators cannot delete the link that is their own only way to sign in."""
        user = signed_in(request)
        is_only_way_in = obj is not None and obj.user == user and not lockout.signs_in_by_password(user)
        return not is_only_way_in and super().has_delete_permission(request, obj)
