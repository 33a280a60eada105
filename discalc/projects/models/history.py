from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from discalc.accounts.models import User
from discalc.projects.causes import is_cause
from discalc.projects.models.device import Device
from discalc.projects.models.permanent import Permanent, PermanentQuerySet
from discalc.projects.models.project import Project, Role
from discalc.projects.models.scenario import Scenario


class EventQuerySet(PermanentQuerySet["Event"]):
    pass


class Event(Permanent):
    """One entry of a project's history, written in the same transaction as the change that it tells of."""

    class Kind(models.TextChoices):
        PROJECT_CREATED = "project_created", _("Created the project")
        PROJECT_COPIED = "project_copied", _("Copied the project from “%(subject)s”")
        PROJECT_EDITED = "project_edited", _("Edited the project's details")
        PROJECT_DELETED = "project_deleted", _("Deleted the project")
        PROJECT_RESTORED = "project_restored", _("Restored the project")
        ROLE_GIVEN = "role_given", _("Gave %(subject)s the role %(role)s")
        INVITED = "invited", _("Invited %(subject)s in the role %(role)s")
        UNINVITED = "uninvited", _("Withdrew the invitation of %(subject)s")
        JOINED = "joined", _("Joined as %(subject)s, in the role %(role)s")
        MEMBER_REMOVED = "member_removed", _("Removed %(subject)s from the project")
        DEVICE_CREATED = "device_created", _("Created the equipment")
        DEVICE_COPIED = "device_copied", _("Copied the equipment from %(subject)s")
        DEVICE_IMPORTED = "device_imported", _("Imported the equipment from %(subject)s")
        DEVICE_EDITED = "device_edited", _("Edited the equipment's details")
        DEVICE_DELETED = "device_deleted", _("Deleted the equipment")
        DEVICE_RESTORED = "device_restored", _("Restored the equipment")
        COMBINED = "combined", _("Combined the equipment from %(subject)s")
        COMBINED_INTO = "combined_into", _("Combined it with other devices into %(subject)s")
        SCENARIO_ADDED = "scenario_added", _("Added the scenario “%(subject)s”")
        SCENARIO_EDITED = "scenario_edited", _("Edited the scenario “%(subject)s”")
        SCENARIO_DELETED = "scenario_deleted", _("Deleted the scenario “%(subject)s”")
        SCENARIO_RESTORED = "scenario_restored", _("Restored the scenario “%(subject)s”")
        CAUSE_DISMISSED = "cause_dismissed", _("Dismissed a cause")
        CAUSE_REOPENED = "cause_reopened", _("Reopened a cause")
        CAUSE_LISTED = "cause_listed", _("Added the cause “%(subject)s” to the project")
        CAUSE_UNLISTED = "cause_unlisted", _("Removed the cause “%(subject)s” from the project")
        ATTACHED = "attached", _("Attached the file “%(subject)s”")
        ATTACHMENT_REMOVED = "attachment_removed", _("Removed the attachment “%(subject)s”")
        ACTION_ADDED = "action_added", _("Added action item %(subject)s")
        ACTION_EDITED = "action_edited", _("Edited action item %(subject)s")
        HEADER_CREATED = "header_created", _("Created the header")
        HEADER_EDITED = "header_edited", _("Edited the header")
        CONNECTED = "connected", _("Connected it to the header %(subject)s")
        DISCONNECTED = "disconnected", _("Disconnected it from the header %(subject)s")
        SELECTED_AGAIN = "selected_again", _("Selected the hardware again")
        NAMEPLATE_RECORDED = "nameplate_recorded", _("Recorded a nameplate of %(subject)s")
        NAMEPLATE_WITHDRAWN = "nameplate_withdrawn", _("Withdrew a nameplate of %(subject)s")
        PURCHASE_EDITED = "purchase_edited", _("Edited the purchase details of %(subject)s")
        ISSUED = "issued", _("Signed and issued revision %(subject)s for review")
        ISSUED_UNCHECKED = "issued_unchecked", _("Signed and issued revision %(subject)s without a check")
        CHECKED = "checked", _("Signed revision %(subject)s as checked")
        APPROVED = "approved", _("Signed revision %(subject)s as approved")
        RETURNED = "returned", _("Returned revision %(subject)s")
        WITHDRAWN = "withdrawn", _("Withdrew revision %(subject)s")

    project = models.ForeignKey(Project, models.PROTECT, related_name="events")
    device = models.ForeignKey(Device, models.PROTECT, null=True, blank=True, related_name="events")
    device_version = models.PositiveIntegerField(default=0)  # once the change was made
    scenario = models.ForeignKey(Scenario, models.PROTECT, null=True, blank=True, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    user_name = models.CharField(max_length=254)
    at = models.DateTimeField(auto_now_add=True)
    kind = models.CharField(max_length=30, choices=Kind)
    subject = models.TextField(blank=True)
    note = models.TextField(blank=True)
    changes = models.JSONField(default=dict, blank=True)  # name: [before, after]

    objects = EventQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        role = Role(self.changes["role"][1]).label if "%(role)s" in self.get_kind_display() else ""
        return self.get_kind_display() % {"subject": self.subject, "role": role}


def earlier_reasons(device: Device) -> dict[str, str]:
    """Why each cause was dismissed, where a later change of the device has ended that dismissal."""
    reasons: dict[str, str] = {}
    for kind, changes in device.events.filter(changes__has_any_keys=device.causes()).values_list("kind", "changes"):
        for cause in filter(is_cause, changes):
            reasons.setdefault(cause, "" if kind == Event.Kind.CAUSE_REOPENED else changes[cause][0])
    return {cause: reason for cause, reason in reasons.items() if reason and cause not in device.dismissed}


def log(user: User, kind: Event.Kind, of: Project | Device, **details: Any) -> None:
    entry(user, kind, of, **details).save()


def entry(user: User, kind: Event.Kind, of: Project | Device, **details: Any) -> Event:
    if isinstance(of, Device):
        details |= {"project_id": of.project_id, "device": of, "device_version": of.version}
    else:
        details["project"] = of
    return Event(user=user, user_name=str(user), kind=kind, **details)
