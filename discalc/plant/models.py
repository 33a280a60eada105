import hashlib
from typing import TYPE_CHECKING, Any, Self

from django.db import models
from django.db.models import F
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from discalc.projects.differences import ACTION_STATES
from discalc.projects.models import Device, Project
from discalc.projects.models.permanent import Permanent


class StoredFile(Permanent):
    """An attachment's content. Equipment and revisions name it by its digest, so it is never changed or deleted.

    It is in the database, so that every process can serve it and every backup holds it.
    """

    digest = models.CharField(max_length=64, primary_key=True)  # SHA-256
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.digest[:8]

    @classmethod
    def of(cls, content: bytes) -> Self:
        """Not saved yet."""
        return cls(digest=hashlib.sha256(content).hexdigest(), content=content)

    @classmethod
    def read(cls, digest: str) -> bytes:
        return bytes(cls.objects.values_list("content", flat=True).get(pk=digest))

    def keep(self) -> None:
        StoredFile.objects.bulk_create([self], ignore_conflicts=True)


class ActionQuerySet(models.QuerySet["Action"]):
    def live(self) -> Self:
        """Those of the whole project, and of equipment that is not deleted."""
        return self.filter(device__deleted_at=None)

    def still_open(self) -> Self:
        return self.live().filter(state=Action.OPEN)

    def most_urgent_first(self) -> Self:
        return self.order_by(F("due").asc(nulls_last=True), "number")


class Action(models.Model):
    """Something that is still to be done. It is no part of a revision. Change one through `actions`."""

    OPEN = "open"
    DETAILS = ("text", "owner", "due", "state", "outcome")

    project = models.ForeignKey(Project, models.PROTECT, related_name="actions")
    device = models.ForeignKey(Device, models.PROTECT, null=True, blank=True, related_name="actions")
    number = models.PositiveIntegerField()  # within the project
    text = models.TextField(_("action"))
    owner = models.CharField(_("owner"), max_length=200)  # a name, since the owner may have no account
    due = models.DateField(_("due date"), null=True, blank=True)
    state = models.CharField(_("state"), max_length=20, choices=list(ACTION_STATES.items()), default=OPEN)
    outcome = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=1)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = ActionQuerySet.as_manager()

    if TYPE_CHECKING:
        project_id: int
        device_id: int | None

    class Meta:
        ordering = ("number",)
        constraints = [models.UniqueConstraint(fields=("project", "number"), name="one_action_a_number")]
        indexes = [models.Index(fields=("project", "state", "due", "device"), name="actions_by_state")]

    def __str__(self) -> str:
        return f"#{self.number}"

    def get_absolute_url(self) -> str:
        return reverse("action", args=[self.project_id, self.number])

    @property
    def is_overdue(self) -> bool:
        return self.state == self.OPEN and self.due is not None and self.due < timezone.localdate()

    def details(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.DETAILS}
