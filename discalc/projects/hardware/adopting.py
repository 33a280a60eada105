"""After an upgrade: equipment that an earlier release issued gets the hardware of its revision."""

from django.db.models import Exists, OuterRef

from discalc.projects.hardware.specifying import fixed_by_issue, is_same_specification, rated_hardware
from discalc.projects.models import Device, Revision
from discalc.projects.models.device import HARDWARE
from discalc.projects.models.revision import CLOSED
from sizing.hardware.stored import Stage


def adopt_issued_hardware() -> None:
    """That of the revision in force, or else of the one in review. The verdict is refreshed after this."""
    issued = Revision.objects.filter(device=OuterRef("pk")).exclude(state__in=CLOSED)
    for pk in list(
        Device.objects.filter(Exists(issued), stage=Stage.DRAFT, is_header=False).values_list("pk", flat=True)
    ):
        device = Device.objects.select_related("project").prefetch_related("revisions").get(pk=pk)
        leading = device.revision_in_force or device.current_revisions[0]
        alike = [each.fingerprint for each in device.revisions.all() if _has_same_hardware(each, leading)]
        device.hardware = fixed_by_issue(device.hardware, leading.record.rows, leading.label, alike)
        device.summarise_hardware()
        fields = {name: getattr(device, name) for name in HARDWARE}
        fingerprint = device.unsolved().fingerprint
        Device.objects.filter(pk=pk, version=device.version).update(
            **fields, fingerprint=fingerprint, program_version=""
        )


def _has_same_hardware(one: Revision, other: Revision) -> bool:
    first, second = (rated_hardware(each.record.rows) for each in (one, other))
    return len(first) == len(second) and all(map(is_same_specification, first, second))
