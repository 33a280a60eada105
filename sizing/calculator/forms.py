"""The calculator's form, derived from the declared fields: only those that apply, filled with the entered values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from sizing.calculator.address import CONFIRMED, EDITED_LISTS, LINES, ROWS, TABLES, as_parameter
from sizing.calculator.entering import Entered
from sizing.calculator.feedback import Feedback, boxes_called_for
from sizing.calculator.layout import SUMMARY, WITH_THE_SCENARIO, groups_for
from sizing.calculator.row_edits import FRACTION, NEW_ROW
from sizing.calculator.widgets import form_field
from sizing.engine.common.text import listed
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.kinds import Choice, Rows
from sizing.engine.fields.line import Part
from sizing.engine.fluid.names import shown_name, substances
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


class CaseForm(EnteredValuesForm):
    def __init__(self, entered: Entered, feedback: Feedback, *, folds_device: bool = False) -> None:
        typed = entered.case
        self.typed, self.feedback, self.choices = typed, feedback, read_choices(typed)
        self.hidden_inputs, self.drawn_as, self.folds_device = entered.hidden_inputs, entered.drawn_as, folds_device
        self.called_for = boxes_called_for(typed, feedback)
        self.applying = {name: field for name, field in FIELDS.items() if self._has_a_box(field)}
        if self.choices.service == "steam" and "fluid" not in typed:
            del self.applying["fluid"]
        plain = {name: field for name, field in self.applying.items() if not isinstance(field.kind, Rows)}
        super().__init__(plain, typed, self.choices, {})
        for name, field in self.fields.items():
            said, box = feedback.get(name, {}), _box_of(field)
            field.widget.attrs["aria-describedby"] = f"said-{name} help-{name}"
            if "error" in said:
                box.attrs["aria-invalid"] = "true"
            if "placeholder" in said and isinstance(box, forms.TextInput):
                unit = field.initial[1] if isinstance(field.initial, list) else ""
                box.attrs["placeholder"] = said["in_unit"].get(unit, said["placeholder"])

    def _has_a_box(self, field: Field) -> bool:
        """A field is shown if it is used, asked for or warned about, so that it can be changed."""
        counts = field.name in self.typed and field.applies(self.choices)
        if field.name == CONFIRMED:  # The first confirmation is entered in the result panel.
            return counts
        return field.offered(self.choices) or counts or field.name in self.called_for

    def sections(self) -> list[FormSection]:
        return self._sections(lambda field: not self._is_folded_away(field))

    def device_sections(self) -> list[FormSection]:
        """For a saved scenario, the sections that it shares with the device's other scenarios."""
        return self._sections(self._is_folded_away, "device-")

    def device_summary(self) -> str:
        entries = {entry.name for section in self.device_sections() for entry in section.entries}
        named = [name for name in SUMMARY if name in entries and (name in self.typed or name == "method")]
        return " · ".join(self._in_brief(name) for name in named)

    def device_needs_attention(self) -> bool:
        return any(self._needs_attention(each.name) for section in self.device_sections() for each in section.entries)

    def _in_brief(self, name: str) -> str:
        field, typed = FIELDS[name], self.typed.get(name, FIELDS[name].default)
        if isinstance(field.kind, Choice):
            return _(field.kind.options.get(field.kind.read_or_none(typed), "?"))
        if isinstance(field.kind, Rows):
            return (
                ngettext("%(count)s part", "%(count)s parts", len(typed)) % {"count": len(typed)}
                if is_list_of_rows(typed)
                else "?"
            )
        return f"{_(field.label)} {as_parameter(typed)}"

    def _is_folded_away(self, field: Field) -> bool:
        return self.folds_device and not field.per_scenario and field.name not in WITH_THE_SCENARIO

    def _needs_attention(self, name: str) -> bool:
        places = (said for place, said in self.feedback.items() if place.partition("-")[0] == name)
        return any(said.keys() & {"error", "prompt"} for said in places)

    def _sections(self, belongs: Callable[[Field], bool], prefix: str = "") -> list[FormSection]:
        sections = []
        for group in groups_for(self.choices):
            names = [name for name in group.fields.split() if name in self.applying and belongs(FIELDS[name])]
            if names:
                in_use = any(name in self.typed or self._needs_attention(name) for name in names)
                title, entries = group.title and _(group.title_in(self.choices)), [self._entry(name) for name in names]
                sections.append(FormSection(prefix + group.name, title, entries, group.folded(self.choices), in_use))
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
        return listed(_(FIELDS[name].label) for name in self.hidden_inputs)

    def hidden_input_parameter(self) -> str:
        return as_parameter(self.hidden_inputs)

    def model_sizes(self) -> str:
        rows = self.typed.get("disc_sizes")
        return ", ".join(str(row.get("size", "?")) for row in rows) if rows and is_list_of_rows(rows) else ""

    def kept(self) -> dict[str, str]:
        """Entered values that have no box at present. They come back with their method or service."""
        names = [name for name in self.typed if name in FIELDS and name not in self.fields]
        names = [name for name in names if not (name in EDITED_LISTS and name in self.applying)]
        return {name: as_parameter(self.typed[name]) for name in names if name not in self.unreadable()}

    def unreadable(self) -> dict[str, str]:
        """Unknown fields and malformed lists from a link. They stay in view until they are cleared."""

        def is_broken(name: str, value: object) -> bool:
            return name in self.applying and name in ROWS and name not in TABLES and not is_list_of_rows(value)

        return {
            name: as_parameter(value)
            for name, value in self.typed.items()
            if name not in FIELDS or is_broken(name, value)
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
