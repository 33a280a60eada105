from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext as _

from discalc.accounts.access import signed_in
from discalc.projects.models import Event, Membership, Revision, Role, Signature
from discalc.projects.models.history import log
from discalc.projects.record import changes_between


class ReadOnly:
    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class SignatureInline(ReadOnly, admin.TabularInline):  # type: ignore[type-arg]
    model = Signature
    fields = readonly_fields = ("role", "name", "account", "identified_by", "signed_at")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Signature]:
        return Signature.objects.without_files()


class RevisionAdmin(ReadOnly, admin.ModelAdmin):  # type: ignore[type-arg]
    list_display = ("label", "device", "device__project", "state", "preparer_name", "issued_at")
    fields = ("device", "label", "identifier", "purpose", "state", "preparer_name", "issued_at", "failure_reason")
    list_filter = ("state",)
    search_fields = ("device__tag", "device__project__name", "preparer_name")
    ordering = ("-pk",)
    inlines = (SignatureInline,)

    def get_queryset(self, request: HttpRequest) -> QuerySet[Revision]:
        return Revision.objects.select_related("device__project").defer("frozen").order_by("-pk")


class MembershipForm(forms.ModelForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Names are not unique, and a role must not go to a namesake.
        labels = {"user": lambda user: f"{user} ({user.email})", "project": lambda each: f"{each} (#{each.pk})"}
        for name in labels.keys() & self.fields.keys():
            self.fields[name].label_from_instance = labels[name]  # type: ignore[attr-defined]

    def clean(self) -> None:
        super().clean()
        member, user = self.instance, self.cleaned_data.get("user")
        if user and not user.is_active:
            message = _("The account of %(email)s is deactivated, so it can be given no role.")
            self.add_error("user", message % {"email": user.email})
        if member.manages and self.cleaned_data.get("role") != Role.OWNER:
            owners = member.project.memberships.live().filter(role=Role.OWNER)
            if list(owners) == [member]:
                raise forms.ValidationError(
                    _("A project needs an owner whose account is active. Make someone else an owner first.")
                )


class MembershipAdmin(admin.ModelAdmin):  # type: ignore[type-arg]
    """For a project whose owner has left. What is done here shows in the project's history."""

    form = MembershipForm
    fields = ("project", "user", "role")
    list_display = ("project", "project_id", "user__email", "user__is_active", "role")
    list_select_related = ("project", "user")
    search_fields = ("project__name", "user__email", "user__name")
    ordering = ("project__name", "pk")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> tuple[str, ...]:
        return ("project", "user") if obj else ()

    def save_model(self, request: HttpRequest, obj: Membership, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        if changes := changes_between({"role": form.initial.get("role") if change else None}, {"role": obj.role}):
            subject = f"{obj.user} ({obj.user.email})"
            log(signed_in(request), Event.Kind.ROLE_GIVEN, obj.project, subject=subject, changes=changes)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Only owners remove members. Here a membership is deleted only with its user, which also calls this."""
        return bool(request.resolver_match and str(request.resolver_match.url_name).startswith("accounts_user_"))
