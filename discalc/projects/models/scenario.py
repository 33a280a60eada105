from typing import TYPE_CHECKING, Self

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from discalc.projects.causes import OWN, OWN_NAME_LENGTH
from discalc.projects.names import NAME_LENGTH

if TYPE_CHECKING:
    from discalc.projects.models.device import Device

LIVE = Q(deleted_at=None)


class ScenarioQuerySet(models.QuerySet["Scenario"]):
    def live(self) -> Self:
        return self.filter(LIVE)

    def deleted(self) -> Self:
        return self.exclude(LIVE)


class Scenario(models.Model):
    """Holds a cause, a fluid and a load, as entered. It need not be complete or valid."""

    device = models.ForeignKey("projects.Device", models.CASCADE, related_name="scenarios")
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    cause = models.CharField(_("cause"), max_length=len(OWN) + OWN_NAME_LENGTH, blank=True)
    narrative = models.TextField(blank=True)
    inputs = models.JSONField(default=dict, blank=True)  # in its device's format version
    combined_into = models.ForeignKey("self", models.SET_NULL, null=True, blank=True, related_name="+")
    deleted_at = models.DateTimeField(null=True, blank=True)

    objects = ScenarioQuerySet.as_manager()

    class Meta:
        ordering = ("pk",)
        verbose_name = _("scenario")
        verbose_name_plural = _("scenarios")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("scenario", args=[self.pk])

    def copy_for(self, device: "Device") -> "Scenario":
        """Not saved yet."""
        return Scenario(device=device, name=self.name, cause=self.cause, narrative=self.narrative, inputs=self.inputs)
