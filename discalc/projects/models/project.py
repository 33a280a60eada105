from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User
from discalc.projects.causes import Cause
from discalc.projects.models.logo import Logo


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    EDITOR = "editor", _("Editor")
    REVIEWER = "reviewer", _("Reviewer")
    OWNER = "owner", _("Owner")


# The roles that may do each kind of thing.
VIEW = frozenset(Role)
EDIT = frozenset({Role.EDITOR, Role.OWNER})
REVIEW = frozenset({Role.REVIEWER, Role.OWNER})
MANAGE = frozenset({Role.OWNER})


class ProjectQuerySet(models.QuerySet["Project"]):
    def live(self) -> Self:
        return self.filter(deleted_at=None)

    def deleted(self) -> Self:
        return self.exclude(deleted_at=None)

    def open_to(self, user: User, roles: frozenset[Role] = VIEW) -> Self:
        return self.filter(memberships__user=user, memberships__role__in=roles)

    def matching(self, text: str) -> Self:
        return self.filter(Q(name__icontains=text) | Q(client__icontains=text) | Q(plant__icontains=text))


class Project(models.Model):
    DETAILS = ("name", "company", "client", "plant", "document_prefix")

    name = models.CharField(_("name"), max_length=200)
    company = models.CharField(
        _("company"),
        max_length=120,
        blank=True,
        help_text=_("The company that issues the sheets. Its name and logo are at the top of every document."),
    )
    logo = models.ForeignKey(Logo, models.PROTECT, null=True, blank=True, related_name="+")
    client = models.CharField(_("client"), max_length=200, blank=True)
    plant = models.CharField(_("plant"), max_length=200, blank=True)
    document_prefix = models.CharField(
        _("document number prefix"),
        max_length=60,
        blank=True,
        default="CALC-",
        help_text=_("Each calculation sheet is numbered with this prefix and a running number, such as CALC-001."),
    )
    version = models.PositiveIntegerField(default=1)  # of the details above
    own_causes = models.JSONField(default=list, blank=True, editable=False)  # as `causes.own_cause` writes them
    created_at = models.DateTimeField(auto_now_add=True)
    deleted_at = models.DateTimeField(null=True, blank=True)

    objects = ProjectQuerySet.as_manager()

    if TYPE_CHECKING:
        logo_id: str | None

    class Meta:
        ordering = ("name", "pk")
        verbose_name = _("project")
        verbose_name_plural = _("projects")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("project", args=[self.pk])

    def details(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in self.DETAILS}

    @property
    def causes(self) -> list[str]:
        return [*Cause.values, *self.own_causes]

    def running_number(self, serial: int) -> str:
        return f"{self.document_prefix}{serial:03}"

    def heading(self) -> dict[str, str]:
        return {"company": self.company, "project": self.name, "client": self.client, "plant": self.plant}


class MembershipQuerySet(models.QuerySet["Membership"]):
    def live(self) -> Self:
        """A deactivated account keeps its roles in case it comes back, but counts for nothing meanwhile."""
        return self.filter(user__is_active=True)


class Membership(models.Model):
    """Ownership is a role too, so a project outlives the account that made it."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="memberships")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role)

    objects = MembershipQuerySet.as_manager()

    if TYPE_CHECKING:
        project_id: int
        user_id: int

    class Meta:
        constraints = [models.UniqueConstraint(fields=("project", "user"), name="one_role_in_a_project")]

    def __str__(self) -> str:
        return f"{self.user}, {self.get_role_display()}"

    @property
    def edits(self) -> bool:
        return self.role in EDIT

    @property
    def reviews(self) -> bool:
        return self.role in REVIEW

    @property
    def manages(self) -> bool:
        return self.role in MANAGE
