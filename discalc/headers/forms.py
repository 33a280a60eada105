from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from discalc.headers.layouts import MOST_CONNECTIONS, MOST_SEGMENTS, EnteredHeader
from discalc.projects.errors import RefusedError
from discalc.projects.forms.base import Paragraphs
from discalc.projects.models import Device
from discalc.projects.names import NAME_LENGTH, name_key
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.text import N_
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.header import HeaderSegment
from sizing.engine.fields.header_table import pasted_rows
from sizing.engine.study.network.tree import segment_key

Row = dict[str, str]
_MOST_BOXES = 120  # rows. A longer table is edited as text.


class TableOfRows:
    """Rows of text boxes, named as `segments-0-name`, and an area to paste into."""

    def __init__(self, name: str, columns: Mapping[str, str], stored: Sequence[Row], data: QueryDict | None) -> None:
        """`columns` has their English labels."""
        self.name, self.columns, self.error = name, columns, ""
        self.rows, self.text, self.was_pasted = list(stored), "", False
        if data is not None:
            self.rows = self._sent(data)
            if text := data.get(f"{name}-text", "").replace("\0", "").strip("\r\n"):
                try:
                    self.rows, self.was_pasted = pasted_rows(text, columns), True
                except UnreadableError as unreadable:
                    self.text, self.error = text, str(unreadable)
        self.spare_rows = 10 if data and data.get("_more") == name else 3

    def _sent(self, data: QueryDict) -> list[Row]:
        rows = []
        for index in count():
            if f"{self.name}-{index}-{next(iter(self.columns))}" not in data:
                break
            cells = {
                each: data.get(f"{self.name}-{index}-{each}", "").replace("\0", "").strip() for each in self.columns
            }
            rows.append({each: text for each, text in cells.items() if text})
        return rows

    @property
    def filled(self) -> list[Row]:
        return [*filter(None, self.rows)]

    @property
    def labels(self) -> list[str]:
        return [_(each) for each in self.columns.values()]

    @property
    def is_long(self) -> bool:
        return len(self.filled) > _MOST_BOXES

    def as_text(self) -> str:
        lines = [self.labels, *([row.get(each, "") for each in self.columns] for row in self.filled)]
        return self.text or ("\n".join("\t".join(each) for each in lines) if self.is_long else "")

    def boxes(self) -> list[list[tuple[str, str, str]]]:
        """Column, label and value."""
        rows = [] if self.is_long else [*self.filled, *[{}] * self.spare_rows]
        return [[(each, _(label), row.get(each, "")) for each, label in self.columns.items()] for row in rows]

    def faults(self, required: Sequence[str], most: int) -> list[str]:
        found = [self.error] if self.error else []
        if len(self.filled) > most:
            found.append(_("The limit is {limit} rows. Combine some of them.").format(limit=most))
        for number, row in enumerate(self.filled, 1):
            faults = [(each, _("Fill this in.")) for each in required if each not in row]
            too_long = _("Shorten this to {limit} characters.").format(limit=NAME_LENGTH)
            faults += [(each, too_long) for each, text in row.items() if len(text) > NAME_LENGTH]
            message = _("Row {number}. {message}")
            found += [
                message.format(number=number, message=f"{_(self.columns[each])}: {text}") for each, text in faults
            ]
        return found[:5]


_SEGMENT = {name: field.label for name, field in fields_of(HeaderSegment).items()}


class HeaderForm(forms.Form):
    tag = forms.CharField(
        label=gettext_lazy("Tag"), max_length=NAME_LENGTH, help_text=gettext_lazy("Such as H-1 or “Flare header”.")
    )
    outlet_pressure = forms.CharField(
        label=gettext_lazy("Pressure at the outlet"),
        max_length=NAME_LENGTH,
        required=False,
        help_text=gettext_lazy(
            "The highest in the catch tank, scrubber or flare, such as 0.1 barg. If it is empty, it is the atmosphere."
        ),
    )
    units = forms.ChoiceField(label=gettext_lazy("Units"), initial="metric")
    document_number = forms.CharField(label=gettext_lazy("Document number"), max_length=100, required=False)
    description = Paragraphs(
        label=gettext_lazy("Description"), max_length=4000, required=False, widget=forms.Textarea({"rows": 2})
    )
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, stored: Mapping[str, Any]) -> None:
        super().__init__(data, initial=dict(stored))
        self.stored = stored
        self.fields["units"].choices = [(each, _(label)) for each, label in FIELDS["units"].kind.options.items()]  # type: ignore[attr-defined]
        self.segments = TableOfRows(
            "segments",
            {"name": _SEGMENT["name"], "into": N_("Leads into")} | _SEGMENT,
            stored.get("segments", ()),
            data,
        )
        columns = {"equipment": N_("Equipment"), "device": N_("Device"), "segment": N_("Segment")}
        self.connections = TableOfRows("connections", columns, stored.get("connections", ()), data)

    def clean(self) -> None:
        for title, table, required, most in (
            (_("Segments"), self.segments, ["name"], MOST_SEGMENTS),
            (_("Connections"), self.connections, ["equipment", "segment"], MOST_CONNECTIONS),
        ):
            for fault in table.faults(required, most):
                self.add_error(None, f"{title} · {fault}")

    def entered(self, stored: Mapping[str, Any]) -> EnteredHeader:
        """Equipment that is no longer connected leaves the events."""
        connected = {name_key(each["equipment"]) for each in self.connections.filled}
        events = [
            event | {"scenarios": [each for each in event["scenarios"] if name_key(each["equipment"]) in connected]}
            for event in stored.get("events", ())
        ]
        details = {name: value for name, value in self.cleaned_data.items() if name != "version"}
        tables = {
            "segments": self._following(self.segments, "into"),
            "connections": self._following(self.connections, "segment"),
        }
        return EnteredHeader.model_validate(details | tables | {"events": events})

    def _following(self, table: TableOfRows, column: str) -> list[Row]:
        """What leads into a segment follows it when it is renamed."""
        names = {segment_key(each["name"]) for each in self.segments.filled}
        before, after = self.stored.get("segments", ()), () if self.segments.was_pasted else self.segments.rows
        known = {segment_key(each["name"]) for each in before}
        renamed = {
            segment_key(old["name"]): new["name"]
            for old, new in zip(before, after, strict=False)
            if new and segment_key(old["name"]) not in names and segment_key(new["name"]) not in known
        }
        return [
            row | {column: renamed.get(segment_key(row[column]), row[column])} if column in row else row
            for row in table.filled
        ]


class EventForm(forms.Form):
    """The scenarios of each connected equipment, to be ticked."""

    name = forms.CharField(
        label=gettext_lazy("Name"),
        max_length=NAME_LENGTH,
        help_text=gettext_lazy("Such as “Power failure” or “Fire in area 1”."),
    )
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(
        self, data: QueryDict | None, equipment: Sequence[Device], event: Mapping[str, Any], version: int
    ) -> None:
        super().__init__(data, initial={"name": event.get("name"), "version": version})
        self.equipment = {f"equipment-{each.pk}": each for each in equipment}
        chosen: dict[str, list[str]] = {}
        for each in event.get("scenarios", ()):
            chosen.setdefault(each["equipment"], []).append(each["scenario"])
        for name, item in self.equipment.items():
            choices = [(each.name, each.name) for each in item.scenarios.all()]
            self.fields[name] = forms.MultipleChoiceField(
                label=item.tag,
                choices=choices,
                required=False,
                initial=chosen.get(item.tag),
                widget=forms.CheckboxSelectMultiple,
            )

    def of_equipment(self) -> list[forms.BoundField]:
        return [self[name] for name in self.equipment]

    def event(self) -> dict[str, Any]:
        scenarios = [
            {"equipment": item.tag, "scenario": each}
            for name, item in self.equipment.items()
            for each in self.cleaned_data[name]
        ]
        if not scenarios:
            raise RefusedError(_("Choose the scenarios that happen in this event."))
        return {"name": self.cleaned_data["name"], "scenarios": scenarios}
