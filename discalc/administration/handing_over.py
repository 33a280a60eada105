"""The page on which an administrator passes an account's roles to another."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from discalc.accounts.access import signed_in
from discalc.accounts.models import User
from discalc.projects.forms.base import posted
from discalc.projects.handing_over import hand_over, holdings
from discalc.projects.models import Membership


class UserChoice(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: User) -> str:
        """Names are not unique, and a role must not go to a namesake."""
        return f"{obj} ({obj.email})"


class HandOverForm(forms.Form):
    def __init__(self, holder: User, *args: Any) -> None:
        super().__init__(*args)
        colleagues = User.objects.filter(is_active=True).exclude(pk=holder.pk).order_by("name", "pk")
        self.fields["successor"] = UserChoice(colleagues, label=gettext_lazy("Hand the selected roles over to"))
        self.fields["roles"] = forms.ModelMultipleChoiceField(
            Membership.objects.filter(user=holder).select_related("project").order_by("project"),
            error_messages={"required": gettext_lazy("Select at least one project.")},
        )


def hand_over_page(users: admin.ModelAdmin, request: HttpRequest, pk: int) -> HttpResponse:  # type: ignore[type-arg]
    if not users.has_change_permission(request):
        raise PermissionDenied
    holder = get_object_or_404(User, pk=pk)
    form = HandOverForm(holder, posted(request))
    if form.is_valid():
        successor, roles = form.cleaned_data["successor"], form.cleaned_data["roles"]
        declined = hand_over(roles, successor, signed_in(request))
        for member in declined:
            message = _(
                "%(name)s already has another role in “%(project)s” and keeps it. To let them both edit and review, "
                "make them an owner."
            )
            messages.warning(request, message % {"name": successor, "project": member.project})
        if len(declined) < len(roles):
            messages.success(request, _("The roles are handed over to %(name)s.") % {"name": successor})
        return redirect("admin:accounts_user_hand_over", pk)
    held = holdings(holder)
    selected = (
        request.POST.getlist("roles") if form.is_bound else [str(each.member.pk) for each in held if each.is_needed]
    )
    context = {
        **users.admin_site.each_context(request),
        "title": _("Projects and reviews of %(name)s") % {"name": holder},
        "holder": holder,
        "rows": [(each, str(each.member.pk) in selected) for each in held],
        "form": form,
    }
    return render(request, "administration/hand_over.html", context)
