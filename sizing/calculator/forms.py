"""The calculator's form, derived from the declared fields: only those that apply, filled with the entered values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from sizing.calculator.address import CONFIRMED, EDITED_LISTS, LINES, ROWS, TABLES, as_parameter
from sizing.calculator.brief import in_brief
from sizing.calculator.entering import Entered
from sizing.calculator.feedback import Feedback, boxes_called_for
from sizing.calculator.layout import WITH_THE_SCENARIO, groups_for
from sizing.calculator.open_device import OWN, OWN_FIELDS, choices_of_each, unfolded
from sizing.calculator.row_edits import FRACTION, NEW_ROW
from sizing.calculator.widgets import Select, form_field
from sizing.engine.common.text import listed
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.devices import DEVICE_FIELDS, FOR_ONE_OR_ALL, MOST_DEVICES
from sizing.engine.fields.kinds import Rows
from sizing.engine.fields.line import Part
from sizing.engine.fluid.names import shown_name, substances
from sizing.engine.inputs.devices import has_device_list
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import is_list_of_rows

_RARE_IN_A_PART = frozenset({"size", "schedule", "bore"})


@dataclass(frozen=True)
class FormEntry:
    """A field as the template shows it. A list field has no bound field: it has a template of its own."""

    name: str
    field: forms.BoundField | None
    said: Mapping[str, str]
    listing: Callable[[], "Listing"] | None = None


@dataclass(frozen=True)
class FormSection:
    name: str
    title: str
    entries: list[FormEntry]
    foldable: bool
    open: bool


class EnteredValuesForm(forms.Form):
    def __init__(
        self,
        declared: Mapping[str, Field],
        typed: Mapping[str, Any],
        choices: Choices,
        like: Mapping[str, str],
        prefix: str | None = None,
    ) -> None:
        """`like` gives the units for empty boxes."""
        super().__init__(prefix=prefix, label_suffix="")
        for name, field in declared.items():
            self.fields[name] = form_field(field, typed.get(name), choices, like.get(name, ""))

    def show(self, feedback: Feedback) -> None:
        """Tie each box to its message, and show in an empty one the value that is used."""
        for name, field in self.fields.items():
            place, box = self.add_prefix(name), _box_of(field)
            said = feedback.get(place, {})
            field.widget.attrs["aria-describedby"] = f"said-{place} help-{place}"
            if "error" in said:
                box.attrs["aria-invalid"] = "true"
            if "placeholder" in said and isinstance(box, forms.TextInput):
                unit = field.initial[1] if isinstance(field.initial, list) else ""
                box.attrs["placeholder"] = said["in_unit"].get(unit, said["placeholder"])


class RowForm(EnteredValuesForm):
    """One row of a list. In a line, its type decides which boxes it has."""

    was: int | None = None  # its number in the form that this one replaces

    def __init__(
        self,
        name: str,
        index: int,
        typed: Mapping[str, Any],
        choices: Choices,
        feedback: Feedback,
        like: Mapping[str, str],
    ) -> None:
        prefix, shown = f"{name}-{index}", fields_of(ROWS[name].row)
        if name in LINES:
            probe = Part(type=str(typed.get("type")))
            shown = {name: field for name, field in shown.items() if field.applies(probe) or name in typed}
        super().__init__(shown, typed, choices, like, prefix)
        for column in typed.keys() - shown.keys():
            self.fields[column] = forms.Field(label=column, required=False, initial=as_parameter(typed[column]))
        for column, field in self.fields.items():
            field.widget.attrs["aria-describedby"] = f"said-{prefix}"
            if name in LINES and isinstance(box := _box_of(field), forms.TextInput):
                box.attrs["placeholder"] = feedback.get(f"{prefix}-{column}", {}).get("placeholder", "")
        self.index, self.said, self.is_blank = index, feedback.get(prefix, {}), not typed
        self.suffix = "" if name == "piping" else f"-{name}"  # of its buttons' ids
        self.has_own_size = bool(_RARE_IN_A_PART & typed.keys()) or typed.get("type") in {"reducer", "expander"}

    def usual_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in _RARE_IN_A_PART]

    def size_fields(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in _RARE_IN_A_PART]

    def units(self) -> dict[str, str]:
        return {name: field.initial[1] for name, field in self.fields.items() if isinstance(field.initial, list)}


@dataclass(frozen=True)
class Listing:
    """A list field as the template shows it."""

    label: str
    help: str
    rows: list[RowForm]
    text: str  # what could not be read as rows
    template: str
    has_room: bool
    total: Mapping[str, str] | None  # of a table of fractions


def _box_of(field: forms.Field) -> forms.Widget:
    box: forms.Widget = field.widget.widgets[0] if isinstance(field.widget, forms.MultiWidget) else field.widget
    return box


class OpenDeviceForm(EnteredValuesForm):
    """The list of devices, and the boxes that a device has only as one of them."""

    def __init__(self, entered: Entered, choices: Choices, feedback: Feedback) -> None:
        self.rows, self.index, self.own, self.feedback = entered.shown["devices"], entered.device, entered.own, feedback
        shown = {
            name: field
            for name, field in OWN_FIELDS.items()
            if name not in FOR_ONE_OR_ALL or name in self.own or (field.offered(choices) and name not in ROWS)
        }
        super().__init__(shown, self.own, choices, {}, OWN)
        for name in sorted(self.own.keys() - shown.keys()):
            self.fields[name] = forms.Field(label=name, required=False, initial=as_parameter(self.own[name]))
        others = (row.get("tag") for at, row in enumerate(self.rows) if at != self.index and not row.get("spare_for"))
        tags = dict.fromkeys(map(as_parameter, filter(None, (*others, self.own.get("spare_for")))))
        self.fields["spare_for"].widget = Select(choices=[("", _("Not a spare")), *((tag, tag) for tag in tags)])
        self.show(feedback)

    def tabs(self) -> list[tuple[str, Mapping[str, str]]]:
        """Each device's tag, and what is said about it."""
        return [(row.get("tag", ""), self.feedback.get(f"devices-{at}", {})) for at, row in enumerate(self.rows)]

    def as_drawn(self) -> str:
        return as_parameter(self.rows)

    def has_room(self) -> bool:
        return len(self.rows) < MOST_DEVICES

    def names(self) -> FormSection:
        return self._section("names", "", [name for name in self.fields if name not in FOR_ONE_OR_ALL])

    def own_values(self) -> FormSection:
        names = [name for name in self.fields if name in FOR_ONE_OR_ALL]
        return self._section("values", _("Values that differ for this device"), names)

    def _section(self, section: str, title: str, names: list[str]) -> FormSection:
        entries = [FormEntry(f"{OWN}-{name}", self[name], self.feedback.get(f"{OWN}-{name}", {})) for name in names]
        return FormSection(f"{OWN}-{section}", title, entries, bool(title), not self.own.keys().isdisjoint(names))


class CaseForm(EnteredValuesForm):
    def __init__(self, entered: Entered, feedback: Feedback, *, folds_device: bool = False) -> None:
        typed, self.index = entered.shown, entered.device
        self.every_device = [] if self.index is None else choices_of_each(entered.case)
        self.typed, self.feedback, self.choices = typed, feedback, read_choices(typed)
        self.hidden_inputs, self.drawn_as, self.folds_device = entered.hidden_inputs, entered.drawn_as, folds_device
        self.misplaced = DEVICE_FIELDS & typed.keys() if self.index is None and has_device_list(typed) else set()
        self.called_for = boxes_called_for(typed, feedback)
        self.applying = {name: field for name, field in FIELDS.items() if self._has_a_box(field)}
        if self.choices.service == "steam" and "fluid" not in typed:
            del self.applying["fluid"]
        plain = {name: field for name, field in self.applying.items() if not isinstance(field.kind, Rows)}
        super().__init__(plain, typed, self.choices, {})
        self.devices = None if self.index is None else OpenDeviceForm(entered, self.choices, feedback)
        if self.devices:
            self._word_for_several_devices()
        self.show(feedback)

    def _word_for_several_devices(self) -> None:
        self.fields["tag"].label = _("Equipment tag")
        self.fields["tag"].help_text = _("The tag under which the devices are saved together, such as V-101.")
        methods = self.fields["method"].widget.choices
        self.fields["method"].widget.choices = [
            each for each in methods if each[0] == self.choices.method or Choices(method=each[0]).sizes
        ]
        if application := self.fields.get("application"):
            application.widget.choices = [("", _("Automatic")), *application.widget.choices]
            application.initial = application.initial if "application" in self.typed else ""

    def _has_a_box(self, field: Field) -> bool:
        """A field is shown if it is used, asked for or warned about, so that it can be changed."""
        if field.name in self.misplaced:
            return False
        among = self.every_device if self.every_device and field.name not in DEVICE_FIELDS else [self.choices]
        counts = field.name in self.typed and field.name != "devices" and any(map(field.applies, among))
        if field.name == CONFIRMED:  # The first confirmation is entered in the result panel.
            return counts
        return any(map(field.offered, among)) or counts or field.name in self.called_for

    def sections(self) -> list[FormSection]:
        return self._sections(lambda field: not (self._is_folded_away(field) or self._is_listed(field)))

    def listed_sections(self) -> list[FormSection]:
        """Those of the open device in a list."""
        return self._sections(self._is_listed, f"{OWN}-")

    def _is_listed(self, field: Field) -> bool:
        return self.index is not None and field.name in DEVICE_FIELDS

    @cached_property
    def adds_in(self) -> str:
        """For a single device, the section that has the button to add another."""
        if "devices" in self.typed or not self.choices.sizes:
            return ""
        groups = (each for each in groups_for(self.choices)[::-1] if not each.folded(self.choices))
        own = [each for each in groups if self.applying.keys() & DEVICE_FIELDS.intersection(each.fields.split())]
        group = next((each for each in own[::-1] if each.name in {"listing", "disc"}), own[0])
        return f"device-{group.name}" if self.folds_device else group.name

    def device_sections(self) -> list[FormSection]:
        """For a saved scenario, the sections that it shares with the device's other scenarios."""
        return self._sections(self._is_folded_away, "device-")

    def device_summary(self) -> str:
        entries = {entry.name for section in self.device_sections() for entry in section.entries}
        return in_brief(self.typed, entries)

    def device_needs_attention(self) -> bool:
        return any(self._needs_attention(each.name) for section in self.device_sections() for each in section.entries)

    def _is_folded_away(self, field: Field) -> bool:
        is_shared = not field.per_scenario and field.name not in WITH_THE_SCENARIO
        return self.folds_device and is_shared and not self._is_listed(field)

    def _needs_attention(self, name: str) -> bool:
        places = (said for place, said in self.feedback.items() if place.partition("-")[0] == name)
        return any(said.keys() & {"error", "prompt"} for said in places)

    def _sections(self, belongs: Callable[[Field], bool], prefix: str = "") -> list[FormSection]:
        # The equipment's sections stay the same whichever device is open, and their titles name no disc.
        is_of_equipment = self.index is not None and prefix != f"{OWN}-"
        sections, choices = [], replace(self.choices, method="valve") if is_of_equipment else self.choices
        for group in groups_for(self.choices):
            names = [name for name in group.fields.split() if name in self.applying and belongs(FIELDS[name])]
            if names:
                in_use = any(name in self.typed or self._needs_attention(name) for name in names)
                title, entries = group.title and _(group.title_in(choices)), [self._entry(name) for name in names]
                sections.append(FormSection(prefix + group.name, title, entries, group.folded(choices), in_use))
        return sections

    def _entry(self, name: str) -> FormEntry:
        listing = partial(self._listing, name) if name in EDITED_LISTS else None
        return FormEntry(name, self[name] if name in self.fields else None, self.feedback.get(name, {}), listing)

    def _listing(self, name: str) -> Listing:
        field, typed = FIELDS[name], self.typed.get(name, [])
        rows: list[RowForm] = []
        given = list(typed) if is_list_of_rows(typed) else []
        has_room = len(given) < ROWS[name].limit
        text = as_parameter(typed) if name in TABLES and not is_list_of_rows(typed) else ""
        # A table ends in an empty row. Filling that in adds another.
        for index, row in enumerate([*given, {}] if name in TABLES and has_room and not text else given):
            like = rows[-1].units() if rows and name in TABLES else {}
            rows.append(RowForm(name, index, row, self.choices, self.feedback, like))
        for row_form, number in zip(rows, self.drawn_as.get(name, ()), strict=False):
            row_form.was = number if number < NEW_ROW else None
        total = self.feedback.get(f"{name}-total", {}) if FRACTION in fields_of(ROWS[name].row) else None
        template = "line" if name in LINES else "table" if name in TABLES else "confirmations"
        return Listing(_(field.label), _(field.help), rows, text, f"sizing/{template}.html", has_room, total)

    def first_of_the_disc(self) -> str:
        return "size" if "size" in self.applying else "disc_type"

    def hidden_input_labels(self) -> str:
        hidden = unfolded(self.hidden_inputs, self.index) if "devices" in self.hidden_inputs else self.hidden_inputs
        labels = [_(FIELDS[name].label) for name in hidden if name != "devices"]
        return listed(labels) if labels else ""

    def hidden_input_parameter(self) -> str:
        return as_parameter(self.hidden_inputs)

    def model_sizes(self) -> str:
        rows = self.typed.get("disc_sizes")
        return ", ".join(str(row.get("size", "?")) for row in rows) if rows and is_list_of_rows(rows) else ""

    def kept(self) -> dict[str, str]:
        """Entered values that have no box at present. They come back with their method or service."""
        names = [name for name in self.typed if name in FIELDS and name not in self.fields]
        names = [name for name in names if not (name in EDITED_LISTS and name in self.applying)]
        names = [name for name in names if name != "devices" or self.index is None]
        return {name: as_parameter(self.typed[name]) for name in names if name not in self.unreadable()}

    def unreadable(self) -> dict[str, str]:
        """Unknown fields and malformed lists from a link. They stay in view until they are cleared."""

        def is_broken(name: str, value: object) -> bool:
            if name == "devices":
                return self.index is None and not self.misplaced
            return name in self.applying and name in ROWS and name not in TABLES and not is_list_of_rows(value)

        return {
            name: as_parameter(value)
            for name, value in self.typed.items()
            if name not in FIELDS or name in self.misplaced or is_broken(name, value)
        }

    def fluid_options(self) -> list[tuple[str, str]]:
        """Each fluid's name, with the other names by which it can be searched."""
        known = substances(liquid=self.choices.flows("liquid", "two_phase"))
        options = []
        for each in known:
            shown = shown_name(each.name)
            others = [name for name in dict.fromkeys((each.name, *each.aliases)) if name.lower() != shown.lower()]
            options.append((shown, ", ".join(name for name in others if name.isascii() or not shown.isascii())))
        return options
