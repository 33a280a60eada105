"""Within a project, a document number names one device.

The database does not hold this rule, because releases up to 1.1.0 did not keep it. A number that two devices already
share stays until one of them is changed, and their pages point it out.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from itertools import count

from django.db.models import Max
from django.utils.translation import gettext as _

from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Project, Revision
from discalc.projects.names import name_key

SUMMARY_SERIAL = 0  # The relief summary has this running number.


class DocumentNumbers:
    """Who holds each number. An issued number stays with its device, and so does a deleted device's running number."""

    def __init__(self, project: Project, *, renumbered: Collection[int | None] = ()) -> None:
        """The `renumbered` devices are about to give up their present numbers."""
        self.project = project
        self._holders: dict[str, dict[Hashable, str]] = defaultdict(dict)  # number: {device: tag}
        self._last_serial = int(project.devices.aggregate(last=Max("serial"))["last"] or 0)
        self.note(project.running_number(SUMMARY_SERIAL), "summary", _("Relief summary"))
        devices = project.devices.order_by().values_list("pk", "tag", "serial", "own_number", "deleted_at")
        for pk, tag, serial, own_number, deleted_at in devices:
            if pk not in renumbered and not (own_number and deleted_at):
                self.note(own_number or project.running_number(serial), pk, tag)
        issued = Revision.objects.filter(device__project=project).order_by()
        for number, pk, tag in issued.values_list("document_number", "device", "device__tag").distinct():
            self.note(number, pk, tag)

    def note(self, number: str, device: Hashable, tag: str) -> None:
        self._holders[name_key(number)][device] = tag

    def other_holder(self, number: str, device: Hashable = None) -> str:
        """The tag of another device that has this number, or nothing."""
        return next((tag for each, tag in self._holders.get(name_key(number), {}).items() if each != device), "")

    def claim(self, number: str, device: Hashable, tag: str) -> None:
        if holder := self.other_holder(number, device):
            message = _("The document number %(number)s belongs to %(tag)s. Choose another number.")
            raise RefusedError(message % {"number": number, "tag": holder})
        self.note(number, device, tag)

    def free_variant(self, number: str, device: Hashable) -> str:
        """The number itself if it is free, and otherwise with "(2)" or the like added."""
        variants = (number if place == 1 else f"{number[:90]} ({place})" for place in count(1))
        return next(each for each in variants if not self.other_holder(each, device))

    def next_serial(self, device: Hashable = None) -> int:
        """Deleted devices count, and a running number that some device has as its own is passed over."""
        self._last_serial += 1
        while self.other_holder(self.project.running_number(self._last_serial), device):
            self._last_serial += 1
        return self._last_serial

    def shared(self) -> set[frozenset[Hashable]]:
        return {frozenset(holders) for holders in self._holders.values() if len(holders) > 1}


def require_free_number(device: Device, former: str = "") -> None:
    """Call this where a device's number may have changed."""
    if name_key(device.document_number) != name_key(former):
        DocumentNumbers(device.project).claim(device.document_number, device.pk, device.tag)


def require_free_prefix(project: Project, prefix: str) -> None:
    """A new prefix changes every running number."""
    if prefix == project.document_prefix:
        return
    before, after = (DocumentNumbers(each).shared() for each in (project, Project(project.pk, document_prefix=prefix)))
    if not all(any(holders <= known for known in before) for holders in after - before):
        message = _("With the prefix “%(prefix)s”, two documents would have the same number. Choose another prefix.")
        raise RefusedError(message % {"prefix": prefix})


def sharing_number_with(device: Device) -> list[Device]:
    """The other devices that an earlier release gave the same number."""
    others = device.project.devices.live().exclude(pk=device.pk).only("project", "tag", "serial", "own_number")
    candidates = others if device.own_number else others.exclude(own_number="")
    return [each for each in candidates if name_key(each.document_number) == name_key(device.document_number)]
