from typing import Any

from django.contrib.admin import AdminSite
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import SignOn, Token, User
from discalc.accounts.returning import onward_address, to_sign_in
from discalc.administration.accounts import SignOnAdmin, TokenAdmin, UserAdmin
from discalc.administration.mail import LetterAdmin
from discalc.administration.projects import MembershipAdmin, RevisionAdmin
from discalc.mail.models import Letter
from discalc.projects.models import Membership, Revision


class Site(AdminSite):
    """Leaves signing in to the ordinary pages, which limit wrong passwords."""

    site_title = "discalc"
    site_header = index_title = _("Administration")
    enable_nav_sidebar = False

    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if self.has_permission(request):
            return redirect("admin:index")
        if request.user.is_authenticated:
            raise PermissionDenied(_("Only an administrator of this server may do this."))
        return to_sign_in(onward_address(request) or reverse("admin:index"))

    def password_change(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:  # type: ignore[override]
        return redirect("password-change")


site = Site()
site.register(User, UserAdmin)
site.register(Token, TokenAdmin)
site.register(SignOn, SignOnAdmin)
site.register(Letter, LetterAdmin)
site.register(Membership, MembershipAdmin)
site.register(Revision, RevisionAdmin)
