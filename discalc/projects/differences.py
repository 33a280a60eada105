"""What changed, in the words of the forms: between two records, or in one entry of the history."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import product, zip_longest
from math import isclose
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from discalc.projects.causes import Cause, cause_label, is_cause
from discalc.projects.forms.devices import PurchaseForm
from discalc.projects.models import Role
from discalc.projects.record import RevisionRecord, changes_between
from discalc.sheets.scenarios import StoredScenario as Row
from sizing.calculator.address import as_parameter
from sizing.engine.common.text import named
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.engine.fields.kinds import Choice, Rows, YesOrNo
from sizing.engine.inputs.rewrite import is_list_of_rows
from sizing.engine.study.device import split_case
from sizing.presentation.badge import WORDS
from sizing.presentation.header_report import HeaderReport
from sizing.presentation.parts import value_label

_LABELS = {
    "name": gettext_lazy("Name"),
    "project": gettext_lazy("Project"),
    "company": gettext_lazy("Company"),
    "logo": gettext_lazy("Logo"),
    "client": gettext_lazy("Client"),
    "plant": gettext_lazy("Plant"),
    "document_prefix": gettext_lazy("Document number prefix"),
    "equipment": gettext_lazy("Protected equipment"),
    "own_number": gettext_lazy("Document number"),
    "document_number": gettext_lazy("Document number"),
    "description": gettext_lazy("Description"),
    "drawings": gettext_lazy("Drawing references"),
    "attachments": gettext_lazy("Attachments"),
    "narrative": gettext_lazy("Narrative"),
    "action": gettext_lazy("Action"),
    "action_owner": gettext_lazy("Owner of the action"),
    "action_due": gettext_lazy("Due date"),
    "action_state": gettext_lazy("State"),
    "action_outcome": gettext_lazy("Outcome"),
    "spare_for": gettext_lazy("Spare for"),
    "outlet_pressure": gettext_lazy("Pressure at the outlet"),
    "segments": gettext_lazy("Segments"),
    "connections": gettext_lazy("Connections"),
    "events": gettext_lazy("Events"),
    "role": gettext_lazy("Role"),
    "cause": gettext_lazy("Cause"),
    "grade": gettext_lazy("Verdict"),
    "governing": gettext_lazy("Governing scenario"),
    "program_version": gettext_lazy("Program version"),
    **{name: field.label for name, field in PurchaseForm.base_fields.items()},
}
_LEADING_VALUES = (
    "size",
    "orifice",
    "utilisation",
    "required_flow",
    "capacity",
    "relieving_pressure",
    "burst_pressure",
)
_IN_A_LAYOUT = {  # a header's: what stands before each value, in the order of reading
    **dict.fromkeys(("name", "equipment", "device", "scenario", "size", "bore", "length"), ""),
    "k": "K ",
    "flow": "+ ",
    "molar_mass": "M ",
    "temperature": "",
    "into": "→ ",
    "segment": "→ ",
    "scenarios": "= ",
}
ACTION_STATES = {
    "open": gettext_lazy("Still open"),
    "done": gettext_lazy("Done"),
    "cancelled": gettext_lazy("Cancelled"),
}
_CHOICES = {"role": dict(Role.choices), "action_state": ACTION_STATES, "grade": WORDS}


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class ChangedSection:
    title: str
    inputs: list[Difference]
    results: list[Difference]
    lesser_results: Sequence[Difference] = ()


def described(changes: Mapping[str, list[Any]]) -> list[Difference]:
    """Fields come in the order of their declaration: a database does not keep the order of keys."""
    order = {name: place for place, name in enumerate((*FIELDS, *_LABELS, *Cause.values))}
    found: list[Difference] = []
    in_devices: list[Difference] = []
    if "devices" in changes and all(is_list_of_rows(rows or []) for rows in changes["devices"]):
        in_devices = list(_in_devices(*(_devices_in(changes, side) for side in (0, 1))))
        changes = {name: pair for name, pair in changes.items() if name != "devices" and name not in DEVICE_FIELDS}
    for name in sorted(changes, key=lambda name: order.get(name, len(order))):
        before, after = changes[name]
        field = FIELDS.get(name)
        if field and isinstance(field.kind, Rows) and all(is_list_of_rows(rows or []) for rows in (before, after)):
            found.extend(_in_rows(field, fields_of(field.kind.row), before or [], after or []))
        else:
            found.append(Difference(_label(name), value_text(name, field, before), value_text(name, field, after)))
    return [each for each in found if each.before != each.after] + in_devices


def _devices_in(changes: Mapping[str, list[Any]], side: int) -> list[Mapping[str, Any]]:
    """Before or after the change. The fields of a flat case make a device with no tag."""
    flat = {name: pair[side] for name, pair in changes.items() if name in DEVICE_FIELDS and pair[side] is not None}
    return [*(changes["devices"][side] or ()), *([flat] if flat else ())]


def _in_devices(before: list[Mapping[str, Any]], after: list[Mapping[str, Any]]) -> Iterator[Difference]:
    """Devices are matched by tag. Of those left over, the most alike are taken for one that was renamed."""

    def distance(pair: tuple[Mapping[str, Any], Mapping[str, Any]]) -> tuple[bool, int]:
        return pair[0].get("tag") != pair[1].get("tag"), len(changes_between(*pair))

    pairs: list[tuple[Mapping[str, Any], Mapping[str, Any]]] = []
    for was, now in sorted(product(before, after), key=distance):
        if not any(was is one or now is other for one, other in pairs):
            pairs.append((was, now))
    matched = {id(now): was for was, now in pairs}
    removed = [(was, dict[str, Any]()) for was in before if not any(was is each for each in matched.values())]
    for was, now in [*((matched.get(id(now), {}), now) for now in after), *removed]:
        tag = str(now.get("tag") or was.get("tag") or "")
        for each in described({name: pair for name, pair in changes_between(was, now).items() if name != "devices"}):
            yield Difference(named(tag, each.label), each.before if was else "", each.after if now else "")


def compare(before: RevisionRecord, after: RevisionRecord) -> list[ChangedSection]:
    """The device as a whole, then each scenario that differs. A renamed scenario is still the same one."""
    changes = changes_between(_device_inputs(before), _device_inputs(after))
    outcome = changes_between(_outcome(before), _outcome(after))
    if after.is_header:
        changes |= changes_in_layout(*(each.header_data.get("layout", {}) for each in (before, after)))
        results = [*described(outcome), *_in_connected_devices(before, after)]
        return [ChangedSection(_("Header"), described(changes), results)] if changes or results else []
    sections = [
        ChangedSection(
            _("Equipment"),
            [*described(changes), *_in_attachments(before, after), *in_hardware(before, after)],
            described(outcome),
        )
    ]
    old, new = (dict(zip(each.scenario_ids, each.rows, strict=True)) for each in (before, after))
    for pk in {**new, **old}:
        was, now = old.get(pk), new.get(pk)
        inputs = described(changes_between(_scenario_inputs(before, was), _scenario_inputs(after, now)))
        if was and now:
            title = now.name
        else:
            title = (_("%(name)s (added)") if now else _("%(name)s (removed)")) % {"name": (new | old)[pk].name}
            # Where there is no scenario, there are no defaults either.
            inputs = [replace(each, **{"before" if now else "after": ""}) for each in inputs]
        verdicts = described(changes_between(*({"grade": row.badge.grade} if row else {} for row in (was, now))))
        results = [*verdicts, *_in_values(was, now, _LEADING_VALUES), *_in_checks(was, now)]
        others = {name for row in (was, now) if row for name in row.stored["values"]} - set(_LEADING_VALUES)
        sections.append(ChangedSection(title, inputs, results, list(_in_values(was, now, sorted(others)))))
    return [section for section in sections if section.inputs or section.results or section.lesser_results]


def changes_in_layout(before: Mapping[str, Any], after: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Of a header. A list shows only its rows that differ."""

    def text(value: Any, apart: str = ", ") -> str:
        if isinstance(value, Mapping):  # A database does not keep the order of keys.
            return " ".join(sign + text(value[name]) for name, sign in _IN_A_LAYOUT.items() if value.get(name))
        return apart.join(map(text, value)) if isinstance(value, list) else str(value or "")

    def without(rows: Any, others: Any) -> Any:
        return [row for row in rows if row not in (others or ())] if isinstance(rows, list) else rows

    old, new = (
        {name: text(without(value, other.get(name)), "; ") for name, value in own.items()}
        for own, other in ((before, after), (after, before))
    )
    return changes_between(old, new)


def _in_connected_devices(before: RevisionRecord, after: RevisionRecord) -> Iterator[Difference]:
    old, new = (
        {
            each.name: f"{each.badge.word}, {each.pressure}, {each.utilisation}"
            for each in HeaderReport(record.header_data).devices
        }
        for record in (before, after)
    )
    return (Difference(name, was or "", now or "") for name, (was, now) in changes_between(old, new).items())


def _device_inputs(record: RevisionRecord) -> dict[str, Any]:
    shared = split_case((record.entered or record.cases)[0])[0] if record.cases else {}
    shared |= {"description": record.description, "drawings": record.drawings}
    return {**record.heading, "logo": record.logo[:8], **shared, **record.dismissed, **record.purchase}


def in_hardware(before: RevisionRecord, after: RevisionRecord) -> Iterator[Difference]:
    """Where one of them has none, the results show what was selected."""
    old, new = (dict(row for own in each.shown_hardware for row in own.in_words()) for each in (before, after))
    if (old and new) or any(own.installed for own in after.shown_hardware):
        yield from (Difference(title, was or "", now or "") for title, (was, now) in changes_between(old, new).items())


def _in_attachments(before: RevisionRecord, after: RevisionRecord) -> Iterator[Difference]:
    old, new = (
        {each.digest: f"{each.name}: {each.title} (SHA-256 {each.digest[:12]}…)" for each in record.attached}
        for record in (before, after)
    )
    for was, now in changes_between(old, new).values():
        yield Difference(_("Attachment"), was or "", now or "")


def _outcome(record: RevisionRecord) -> dict[str, str]:
    governing = record.governing_row.name if record.governing_row else ""
    return {"grade": record.badge.grade, "governing": governing, "program_version": record.program_version}


def _scenario_inputs(record: RevisionRecord, row: Row | None) -> dict[str, Any]:
    if row is None:
        return {}
    narrative = record.narratives.get(row.case["scenario"])
    return {**split_case(row.case)[1], "cause": record.causes[row.number - 1], "narrative": narrative}


def _in_values(was: Row | None, now: Row | None, names: Iterable[str]) -> Iterator[Difference]:
    old: Mapping[str, Any] = was.stored["values"] if was else {}
    new: Mapping[str, Any] = now.stored["values"] if now else {}
    for name in names:
        if _same_value(old.get(name), new.get(name)):
            continue
        for digits in (4, 6, 10):  # as many digits as it takes to show the difference
            before, after = (_value(row, name, digits) if row else "" for row in (was, now))
            if before != after:
                yield Difference(value_label(name), before, after)
                break


def _same_value(old: Mapping[str, Any] | None, new: Mapping[str, Any] | None) -> bool:
    if old and new and not any(isinstance(each["value"], str) for each in (old, new)):
        return bool(old["unit"] == new["unit"]) and isclose(old["value"], new["value"])
    return old == new


def _value(row: Row, name: str, digits: int) -> str:
    if name == "utilisation" and (utilisation := row.number_of(name)) is not None:
        return f"{100 * utilisation:,.{digits - 3}f} %"
    return row.size if name == "size" else row.value(name, digits)


def _in_checks(was: Row | None, now: Row | None) -> Iterator[Difference]:
    """Failures and warnings that came or went. Their figures are compared as values."""
    for level, label in (("fail", _("Failed check")), ("warning", _("Warning"))):
        old, new = (
            {check["code"]: check["message"] for check in row.stored["checks"] if check["level"] == level}
            if row
            else {}
            for row in (was, now)
        )
        for code in sorted(old.keys() ^ new.keys()):
            yield Difference(label, old.get(code, ""), new.get(code, ""))


def _in_rows(field: Field, columns: Mapping[str, Field], before: list[Any], after: list[Any]) -> Iterator[Difference]:
    """Rows are matched by content, so that one inserted part is one difference."""
    old, new = ([_row_text(columns, row) for row in rows] for rows in (before, after))
    for verb, old_start, old_end, new_start, new_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if verb != "equal":
            pairs = zip_longest(old[old_start:old_end], new[new_start:new_end], fillvalue="")
            for offset, (was, now) in enumerate(pairs, 1):
                place = {"list": _(field.label), "number": (new_start if now else old_start) + offset}
                yield Difference(_("%(list)s, row %(number)s") % place, was, now)


def _row_text(columns: Mapping[str, Field], row: Mapping[str, Any]) -> str:
    texts = []
    for name in dict.fromkeys((*columns, *sorted(row))):
        if name in row:
            column = columns.get(name)
            text = value_text(name, column, row[name])
            texts.append(text if name == "type" else f"{_(column.label) if column else name} {text}")
    return ", ".join(texts)


def _label(name: str) -> str:
    if is_cause(name):
        return _("%(cause)s: dismissed because") % {"cause": cause_label(name)}
    return _(FIELDS[name].label) if name in FIELDS else str(_LABELS.get(name, name.replace("_", " ").capitalize()))


def value_text(name: str, field: Field | None, value: Any) -> str:
    if field and isinstance(field.kind, Choice):
        value = field.default if value is None else value
        if isinstance(value, str) and value in field.kind.options:
            return _(field.kind.options[value])
    if field and isinstance(field.kind, YesOrNo) and (answer := field.kind.read_or_none(value)) is not None:
        return _("Yes") if answer else _("No")
    text = "" if value is None else as_parameter(value)
    if name == "cause" and is_cause(text):
        return str(cause_label(text))
    return str(_CHOICES.get(name, {}).get(text, text))
