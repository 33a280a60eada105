"""The calculator's form, derived from the declared fields: only those that apply, filled with what was typed."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from sizing.address import UNIT_SUFFIX, TypedCase, as_parameter
from sizing.engine.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.kinds import Rows
from sizing.engine.fields.line import MAX_PARTS, Part
from sizing.engine.fluid.names import shown_name, substances
from sizing.engine.parse import read_choices
from sizing.engine.rewrite import is_list_of_rows
from sizing.feedback import Feedback
from sizing.layout import GROUPS
from sizing.widgets import form_field

_RARE_IN_A_PART = frozenset({"size", "schedule", "bore"})


@dataclass(frozen=True)
class Entry:
    """A field as the template shows it. A list field has no bound field: it has a template of its own."""

    name: str
    field: forms.BoundField | None
    said: Mapping[str, str]


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    entries: list[Entry]
    foldable: bool
    open: bool


class TypedForm(forms.Form):
    def __init__(
        self,
        declared: Mapping[str, Field],
        typed: Mapping[str, Any],
        choices: Choices,
        parameters: Mapping[str, Any],
        prefix: str | None = None,
    ) -> None:
        super().__init__(prefix=prefix, label_suffix="")
        for name, field in declared.items():
            unit = str(parameters.get(self.add_prefix(name) + UNIT_SUFFIX, ""))
            self.fields[name] = form_field(field, typed.get(name), choices, unit)


class PartForm(TypedForm):
    """One row of the piping."""

    def __init__(self, index: int, typed: Mapping[str, Any], choices: Choices, said: Mapping[str, str]) -> None:
        probe = Part(type=str(typed.get("type")))
        shown = {name: field for name, field in fields_of(Part).items() if field.applies(probe) or name in typed}
        super().__init__(shown, typed, choices, {}, f"piping-{index}")
        for name in typed.keys() - shown.keys():
            self.fields[name] = forms.Field(label=name, required=False, initial=as_parameter(typed[name]))
        for field in self.fields.values():
            field.widget.attrs["aria-describedby"] = f"said-piping-{index}"
        self.index, self.said = index, said
        self.has_own_size = bool(_RARE_IN_A_PART & typed.keys()) or probe.type in {"reducer", "expander"}

    def usual_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in _RARE_IN_A_PART]

    def size_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in _RARE_IN_A_PART]


class CaseForm(TypedForm):
    def __init__(self, typed: TypedCase, feedback: Feedback, parameters: Mapping[str, Any]) -> None:
        self.typed, self.feedback, self.choices = typed, feedback, read_choices(typed)
        self.applying = {
            name: field
            for name, field in FIELDS.items()
            if field.applies(self.choices) or "ignored" in feedback.get(name, {})  # in view, so that it can be cleared
        }
        if self.choices.service == "steam" and "fluid" not in typed:
            del self.applying["fluid"]
        plain = {name: field for name, field in self.applying.items() if not isinstance(field.kind, Rows)}
        super().__init__(plain, typed, self.choices, parameters)
        for name, field in self.fields.items():
            said = feedback.get(name, {})
            field.widget.attrs["aria-describedby"] = f"said-{name} help-{name}"
            box = field.widget.widgets[0] if isinstance(field.widget, forms.MultiWidget) else field.widget
            if "error" in said:
                box.attrs["aria-invalid"] = "true"
            if "placeholder" in said and isinstance(box, forms.TextInput):
                box.attrs["placeholder"] = said["placeholder"]

    def sections(self) -> Iterator[Section]:
        for group in GROUPS:
            names = [name for name in group.fields.split() if name in self.applying]
            entries = [
                Entry(name, self[name] if name in self.fields else None, self.feedback.get(name, {})) for name in names
            ]
            in_use = any(each.name in self.typed or each.said.keys() & {"error", "prompt"} for each in entries)
            if entries:
                yield Section(group.name, group.title and _(group.title), entries, group.folded(self.choices), in_use)

    def parts(self) -> list[PartForm]:
        rows = self.typed.get("piping", [])
        if not is_list_of_rows(rows):
            return []
        return [PartForm(n, row, self.choices, self.feedback.get(f"piping-{n}", {})) for n, row in enumerate(rows)]

    def has_room_for_a_part(self) -> bool:
        return not is_list_of_rows(rows := self.typed.get("piping", [])) or len(rows) < MAX_PARTS

    def model_sizes(self) -> str:
        rows = self.typed.get("disc_sizes")
        return ", ".join(str(row.get("size", "?")) for row in rows) if rows and is_list_of_rows(rows) else ""

    def kept(self) -> dict[str, str]:
        """Typed, but without a box just now: they come back when their method or service does."""
        names = [name for name in self.typed if name in FIELDS and name not in self.fields]
        if "piping" in names and "piping" in self.applying:
            names.remove("piping")
        return {name: as_parameter(self.typed[name]) for name in names if name not in self.unreadable()}

    def unreadable(self) -> dict[str, str]:
        """Unknown fields and broken lists from an address. They stay in view until they are cleared."""

        def is_broken(name: str, value: object) -> bool:
            return name in self.applying and isinstance(FIELDS[name].kind, Rows) and not is_list_of_rows(value)

        return {
            name: as_parameter(value)
            for name, value in self.typed.items()
            if name not in FIELDS or is_broken(name, value)
        }

    def fluid_options(self) -> list[tuple[str, str]]:
        """Name, and the other names that typing should find it by."""
        known = substances(liquid=self.choices.flows("liquid", "two_phase"))
        options = []
        for each in known:
            shown = shown_name(each.name)
            others = [name for name in dict.fromkeys((each.name, *each.aliases)) if name.lower() != shown.lower()]
            options.append((shown, ", ".join(name for name in others if name.isascii() or not shown.isascii())))
        return options
