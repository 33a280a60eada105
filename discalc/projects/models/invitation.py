from datetime import timedelta
from typing import Self

from django.db import models
from django.utils import timezone

from discalc.projects.models.project import Project, Role

INVITATION_LASTS = timedelta(days=30)


class InvitationQuerySet(models.QuerySet["Invitation"]):
    def open(self) -> Self:
        return self.filter(invited_at__gt=timezone.now() - INVITATION_LASTS)


class Invitation(models.Model):
    """A role that waits for whoever confirms this e-mail address."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="invitations")
    email = models.EmailField(db_index=True)
    role = models.CharField(max_length=20, choices=Role)
    invited_at = models.DateTimeField(default=timezone.now)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ("email",)
        constraints = [models.UniqueConstraint(fields=("project", "email"), name="one_invitation_an_address")]

    def __str__(self) -> str:
        return self.email
