"""Forms for the library. They check each value as a case would, so that what is picked can always be read."""

from typing import Any, ClassVar

from django.http import QueryDict
from django.utils.translation import gettext as _

from sizing.calculator.address import entered_case
from sizing.calculator.forms import EnteredValuesForm, FormEntry
from sizing.calculator.widgets import Select
from sizing.engine import solve
from sizing.engine.common import pipes
from sizing.engine.common.errors import UnreadableError
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.kinds import Context
from sizing.engine.inputs.parse import in_row
from sizing.models import LibraryDisc, LibraryFluid
from sizing.models.library import LibraryEntry

# Conditions at which any mixture is a gas, so that only its names and its total can be wrong.
_HOT_LOW_PRESSURE_GAS = {"service": "gas", "mawp": "15 psig", "temperature": "650 K", "flow": "1 kg/h"}


class LibraryForm(EnteredValuesForm):
    model: ClassVar[type[LibraryEntry]]
    needed: ClassVar[tuple[str, ...]]

    def __init__(self, entry: LibraryEntry, sent: QueryDict | None) -> None:
        typed = entry.values if sent is None else entered_case(sent)
        self.entry, self.typed = entry, {name: typed[name] for name in entry.FIELDS if name in typed}
        super().__init__({name: FIELDS[name] for name in entry.FIELDS}, self.typed, Choices(), {})
        self.faults = {} if sent is None else self._faults()
        for name, field in self.fields.items():
            field.widget.attrs.pop("list", None)
            field.widget.attrs["aria-describedby"] = f"said-{name}"
            field.help_text = ""
            if name == "size" and isinstance(field.widget, Select):
                field.widget.choices = [("", "–"), *list(field.widget.choices)[1:]]

    def entries(self) -> list[FormEntry]:
        return [
            FormEntry(field.name, field, {"error": self.faults[field.name]} if field.name in self.faults else {})
            for field in self
        ]

    def save(self) -> None:
        self.entry.values = self.typed
        self.entry.save()

    def _faults(self) -> dict[str, str]:
        faults, read = {name: _("Fill this in.") for name in self.needed if name not in self.typed}, {}
        for name, typed in self.typed.items():
            if name == "composition":  # FluidForm checks it, together with its basis.
                continue
            try:
                read[name] = FIELDS[name].kind.read(typed, context := Context())
                if context.remarks:  # An ambiguous value would get a remark in every case that uses it.
                    faults[name] = context.remarks[0].message
            except UnreadableError as unreadable:
                faults[name] = str(unreadable)
        return faults or self.conflicts(read)

    def conflicts(self, read: dict[str, Any]) -> dict[str, str]:
        raise NotImplementedError


class DiscForm(LibraryForm):
    model, needed = LibraryDisc, ("disc_maker", "disc_model", "size")

    def conflicts(self, read: dict[str, Any]) -> dict[str, str]:
        if "kr" in read and "kr_kind" not in read:
            return {"kr_kind": _("Choose the kind of KR.")}
        if read.get("mnfa", 0) > pipes.circle_area(pipes.outside_diameter(read["size"])):
            return {
                "mnfa": _(
                    "The MNFA is larger than the inside area of a pipe of this size. Check the value and its unit."
                )
            }
        same = (*LibraryDisc.MODEL_FIELDS, "size")
        for other in LibraryDisc.objects.filter(owner=self.entry.owner).exclude(pk=self.entry.pk):
            if all(other.values.get(name, "").casefold() == self.typed.get(name, "").casefold() for name in same):
                return {"size": _("This model is already listed in this size. Edit that entry instead.")}
        return {}


class FluidForm(LibraryForm):
    model, needed = LibraryFluid, ("fluid",)

    def conflicts(self, read: dict[str, Any]) -> dict[str, str]:
        if "composition" in self.typed:
            mixture = {name: self.typed.get(name) for name in LibraryFluid.MIXTURE_FIELDS}
            errors = [error for error in solve(_HOT_LOW_PRESSURE_GAS | mixture).errors if error.field in mixture]
            return {each.field: in_row(each.row, each.message) for each in errors}
        if "molar_mass" not in read and "density" not in read:
            return {
                "molar_mass": _(
                    "Enter a composition. Or enter the molar mass and k of a gas, or the density of a liquid."
                )
            }
        return {"k": _("Fill this in.")} if "molar_mass" in read and "k" not in read else {}
