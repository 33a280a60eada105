"""Recording nameplates. Devices are changed and solved in memory, and then stored together."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from django.utils.translation import gettext as _

from discalc.accounts.models import User
from discalc.limits import calculating
from discalc.limits.calculating import calculating_first
from discalc.projects import editing
from discalc.projects.access import changing
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.hardware.forms import NameplateForm
from discalc.projects.hardware.specifying import rated_hardware
from discalc.projects.models import Device, Event, Project, Scenario
from discalc.projects.models.history import log
from discalc.projects.models.project import EDIT
from sizing.engine.inputs.devices import rows_of
from sizing.engine.inputs.stamps import fields_in
from sizing.engine.study.device import DeviceResult
from sizing.hardware.stored import DeviceHardware, Nameplate, frozen, matched
from sizing.hardware.values import VALVE_SIZE, in_brief

_LIMITED = ("marked_burst_pressure", "set_pressure", "cold_burst_pressure")


@dataclass
class Installation:
    """Equipment with the nameplates that are to be recorded."""

    device: Device
    scenarios: Sequence[Scenario]
    added: list[tuple[str, Nameplate]] = field(default_factory=list)  # each with its device's tag

    @classmethod
    def on(cls, device: Device) -> "Installation":
        return cls(copy(device), list(device.scenarios.live()))

    def form(self, index: int, data: Mapping[str, Any] | None = None) -> NameplateForm:
        return NameplateForm(rows_of(self.device.inputs)[index], self.hardware[index], data)

    @property
    def hardware(self) -> list[DeviceHardware]:
        return matched(self.device.hardware, self.device.inputs)[0]

    def add(self, index: int, form: NameplateForm, user: User) -> dict[str, str] | None:
        """Returns the limits that the nameplate breaks, by its field. If it is refused, the form has the errors."""
        if not form.is_valid():
            return None
        device, nameplate = self.device, form.nameplate(str(user))
        if nameplate in self.hardware[index].nameplates:
            return {}
        hardware, others = matched(device.hardware, device.inputs)
        if not hardware[index].specified:
            if any(each["specified"] for each in device.hardware):
                form.add_error(None, _("This device is not specified yet. Choose “Select again” first."))
                return None
            hardware = self._specified_as_it_is(hardware, index, nameplate)
        own = hardware[index] = replace(hardware[index], nameplates=[*hardware[index].nameplates, nameplate])
        changed = copy(device)
        changed.hardware = frozen([*hardware, *others])
        results = (solved := self._solved(changed)).results if own.installed is nameplate else ()
        place = sum(bool(each.specified) for each in hardware[:index])
        for error in dict.fromkeys(error for each in results for error in each.errors):
            if error.field in nameplate.stamped and error.device in {None, place}:
                form.add_error(error.field, error.message)
        if form.errors:
            return None
        changed.summarise(self.scenarios, solved if results else None)
        self.device = changed
        self.added.append((own.tag or device.tag, nameplate))
        failed = (each for result in results for each in result.checks if each.level == "fail")
        return {
            each.field: each.message
            for each in failed
            if each.field in _LIMITED and each.field in form.offered and each.device in {"", own.tag}
        }

    def _solved(self, device: Device) -> DeviceResult:
        record = device.unsolved(self.scenarios)
        return calculating.solved(record.cases, record.causes)

    def _specified_as_it_is(
        self, hardware: Sequence[DeviceHardware], index: int, nameplate: Nameplate
    ) -> list[DeviceHardware]:
        """Equipment that was never issued. What its inputs leave open is what the plant has."""
        case, stamped = self.device.shared_case(), nameplate.stamped
        specified = rated_hardware(self.device.solve(self.scenarios).rows if hardware[1:] else (), case)
        entered = rated_hardware((), case)[index]
        names = ("size", "set_pressure", *(VALVE_SIZE if entered.specified.keys().isdisjoint(VALVE_SIZE) else ()))
        fitted = {name: stamped[name] for name in names if name in stamped}
        if marking := stamped.get("marked_burst_pressure"):
            fitted["burst_pressure"] = str(fields_in("marked_burst_pressure", marking)["marked_burst_pressure"])
        specified[index] = replace(entered, specified=fitted | entered.specified)
        return [replace(new, purchase=old.purchase) for new, old in zip(specified, hardware, strict=True)]


def store(project: Project, user: User, installations: Sequence[Installation]) -> None:
    """All or nothing."""
    with changing(project, user, EDIT):
        versions = dict(project.devices.live().values_list("pk", "version"))
        for each in (each for each in installations if each.added):
            device = each.device
            if versions.get(device.pk) != device.version:
                raise StaleError(_("Not saved: %(tag)s was changed meanwhile. Try again.") % {"tag": device.tag})
            device.version += 1
            device.project = project
            device.note_open_causes(each.scenarios)
            device.save()
            for tag, nameplate in each.added:
                log(user, Event.Kind.NAMEPLATE_RECORDED, device, subject=tag, note=_in_brief(nameplate))


@calculating_first
def withdraw(device: Device, user: User, index: int, number: int) -> None:
    """For a nameplate that was recorded by mistake. It stays in the history."""
    with editing.editing(device, user):
        hardware, others = matched(device.hardware, device.inputs)
        if number < 0 or not (hardware[index:] and (nameplates := hardware[index].nameplates)[number:]):
            raise RefusedError(_("This device has no such nameplate."))
        if not nameplates[number].withdrawn:
            nameplates[number] = replace(nameplates[number], withdrawn=True)
            device.hardware = frozen([*hardware, *others])
            details = {"subject": hardware[index].tag or device.tag, "note": _in_brief(nameplates[number])}
            editing.commit(device, user, Event.Kind.NAMEPLATE_WITHDRAWN, **details)


def _in_brief(nameplate: Nameplate) -> str:
    parts = (in_brief(nameplate.stamped), nameplate.lot, nameplate.serial_number, nameplate.installed_on)
    return ", ".join(filter(None, parts))
