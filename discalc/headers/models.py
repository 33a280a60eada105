from collections.abc import Iterable
from typing import Self

from django.db import models
from django.utils import timezone

from discalc.projects.models import Device


class HeaderQuerySet(models.QuerySet["Header"]):
    def live(self) -> Self:
        return self.filter(item__deleted_at=None)

    def pending(self) -> Self:
        return self.filter(item__awaits_header=True)


class Header(models.Model):
    """As it was entered; it need not be complete or valid. Change one through `editing`.

    Its tag, number, report, revisions and history are those of its `item`.
    """

    item = models.OneToOneField(Device, models.PROTECT, primary_key=True, related_name="header")
    units = models.CharField(max_length=10, default="metric")
    outlet_pressure = models.CharField(max_length=100, blank=True)
    segments = models.JSONField(default=list, blank=True)  # the fields of a case's segment, and "into"
    connections = models.JSONField(default=list, blank=True)  # equipment (its id), device ("" for all), segment
    events = models.JSONField(default=list, blank=True)  # name, scenarios (their ids)
    version = models.PositiveIntegerField(default=0)  # of the above

    # The equipment whose stored verdict depends on this header. What is disconnected stays until it is solved.
    dependants = models.ManyToManyField(Device, related_name="headers", blank=True)
    changes = models.PositiveIntegerField(default=0)  # of anything that it depends on
    solved_by = models.CharField(max_length=450, blank=True)  # the program's version and its libraries
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    heartbeat = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)  # in the background, since the last change

    objects = HeaderQuerySet.as_manager()

    class Meta:
        ordering = ("item__sort_key",)

    def __str__(self) -> str:
        return self.item.tag

    def get_absolute_url(self) -> str:
        return self.item.get_absolute_url()

    @property
    def connected_ids(self) -> set[int]:
        return {each["equipment"] for each in self.connections}


def linked(headers: Iterable[int]) -> tuple[set[int], set[int]]:
    """Headers that share equipment are solved together. Returns the ids of them all, and of that equipment."""
    rows, found = Header.dependants.through.objects, set(headers)
    while True:
        equipment = rows.filter(header__in=found).values("device")
        pairs = list(rows.filter(device__in=equipment).values_list("header", "device"))
        if (reached := {header for header, _device in pairs}) <= found:
            return found, {device for _header, device in pairs}
        found |= reached
