from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from discalc.accounts.access import signed_in
from discalc.accounts.models import User
from discalc.projects import inviting, managing, notices
from discalc.projects.access import fetch
from discalc.projects.forms.base import showing_refusals
from discalc.projects.forms.projects import MemberForm
from discalc.projects.models import Membership, Project, Role
from discalc.projects.models.project import MANAGE, VIEW
from discalc.projects.views.common import reporting_refusals


@login_required
@require_safe
def members(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, *fetch(request, Project, pk), MemberForm())


@login_required
@require_POST
def give_role(request: HttpRequest, pk: int) -> HttpResponse:
    """Adds or invites a colleague, or changes a member's role."""
    project, member = fetch(request, Project, pk, MANAGE)
    form = MemberForm(request.POST)
    if form.is_valid():
        email, role = form.cleaned_data["email"], form.cleaned_data["role"]
        with showing_refusals(form):
            if colleague := inviting.ready_colleague(project, email):
                managing.give_role(project, signed_in(request), colleague, role)
                message = _("%(name)s now has the role %(role)s.")
            else:
                inviting.invite(project, signed_in(request), email, role)
                by_mail = _("%(name)s is invited, and will join after confirming that e-mail address.")
                by_word = _(
                    "%(name)s will join at their first sign-in. This server sends no mail, so tell them yourself."
                )
                message = by_mail if settings.EMAIL_HOST else by_word
            messages.success(request, message % {"name": colleague or email, "role": role.label})
            return redirect("project-members", pk)
    return _page(request, project, member, form)


@login_required
@require_POST
def remove(request: HttpRequest, pk: int, user_pk: int) -> HttpResponse:
    user = signed_in(request)
    leaving = user_pk == user.pk
    project, _member = fetch(request, Project, pk, VIEW if leaving else MANAGE)
    if removed := User.objects.filter(pk=user_pk, memberships__project=project).first():
        with reporting_refusals(request):
            managing.remove_member(project, user, removed)
            messages.success(request, _("%(name)s is no longer in the project.") % {"name": removed})
            if leaving:
                return redirect("projects")
    return redirect("project-members", pk)


@login_required
@require_POST
def withdraw_invitation(request: HttpRequest, pk: int, invitation_pk: int) -> HttpResponse:
    project, _member = fetch(request, Project, pk, MANAGE)
    if invitation := project.invitations.filter(pk=invitation_pk).first():
        with reporting_refusals(request):
            inviting.withdraw(project, signed_in(request), invitation.email)
            messages.success(request, _("The invitation of %(email)s is withdrawn.") % {"email": invitation})
    return redirect("project-members", pk)


def _page(request: HttpRequest, project: Project, member: Membership, form: MemberForm) -> HttpResponse:
    listed = project.memberships.select_related("user").order_by("user__name", "pk")
    context = {"project": project, "member": member, "form": form, "members": listed, "roles": Role.choices}
    context["has_an_owner"] = any(each.manages and each.user.is_active for each in listed)
    context["bounced"] = notices.bounced_invitations(project)
    return render(request, "projects/members.html", context | {"invitations": project.invitations.open()})
