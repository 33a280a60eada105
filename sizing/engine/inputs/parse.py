"""The one parser: text from a form, JSON or a spreadsheet row becomes an entered case, or a list of faults."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from sizing.engine.common.errors import Error, UnreadableError
from sizing.engine.common.text import _, named, quoted
from sizing.engine.fields.case import EMPTY_CASE, FIELDS, Case
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import Field, fields_of, never
from sizing.engine.fields.kinds import Context, Rows, key, suggestion
from sizing.engine.inputs.fixed import remarks_in
from sizing.engine.inputs.stamps import STAMPED, as_stamped
from sizing.engine.record.checks import Check, note, warn

_CHOICES = tuple(fields_of(Choices))
_MEDIUM_OF_SERVICE = {"steam": "steam", "liquid": "water"}
_MAY_BE_REQUIRED = {name: field for name, field in FIELDS.items() if field.required is not never}
_SATURATED = {"sat", "satd", "saturated", "saturation", "饱和"}


@dataclass(frozen=True)
class ParsedCase:
    case: Case  # without the fields that have errors
    errors: tuple[Error, ...]
    remarks: tuple[Check, ...]
    given: Mapping[str, object]  # as it was entered


def is_blank(typed: object) -> bool:
    return typed is None or (isinstance(typed, str) and not typed.strip())


def read_choices(typed: Mapping[str, object]) -> Choices:
    """The choices that can be read and that apply; enough to tell which other fields apply."""
    try:
        return _choices(*map(typed.get, _CHOICES))
    except TypeError:  # A list cannot be a key of the cache, and is no choice either.
        return _choices(*(each if isinstance(each, str | int) else None for each in map(typed.get, _CHOICES)))


@lru_cache(maxsize=1024, typed=True)
def _choices(*entered: object) -> Choices:
    values: dict[str, Any] = {
        name: choice
        for name, text in zip(_CHOICES, entered, strict=True)
        if isinstance(text, str | int) and (choice := FIELDS[name].kind.read_or_none(text))
    }
    if values.get("method") == "certified" and values.get("service") in _MEDIUM_OF_SERVICE:
        values.setdefault("medium", _MEDIUM_OF_SERVICE[values["service"]])
    stated = Choices(**values)
    return Choices(**{name: value for name, value in values.items() if FIELDS[name].applies(stated)})


def parse(typed: Mapping[str, object], cause: str = "") -> ParsedCase:
    given = {str(name): value for name, value in typed.items() if not is_blank(value)}
    reader = _Reader()
    if not given.keys().isdisjoint(STAMPED):
        given, reader.remarks = as_stamped(given)
    for remark in remarks_in((given.get("tag"), given.get("method"))):
        if isinstance(remark, Error):
            reader.errors.append(remark)
        else:
            reader.remarks.append(remark)
    choices = read_choices(given)
    if _means_saturated(given.get("temperature"), choices):
        del given["temperature"]
    # Every other pressure is read against the atmosphere, so that comes first.
    names = sorted(given, key=lambda name: name != "atmospheric_pressure")
    values = reader.values({name: given[name] for name in names}, FIELDS, choices)
    in_use = {name: given[name] for name in values}
    values["medium"] = choices.medium
    if choices.loaded_by("condensation") and choices.service == "steam":
        values["service"] = "gas"  # Steam condenses, but air flows.
    if choices.method == "certified":
        values["service"] = "liquid" if choices.medium == "water" else "gas"  # whose equations convert the rating
    case = EMPTY_CASE.with_values(values | {"entered": in_use, "inapplicable": reader.inapplicable, "cause": cause})
    reader.require(_MAY_BE_REQUIRED, case, given)
    return ParsedCase(case, tuple(reader.errors), tuple(reader.remarks), given)


def _means_saturated(temperature: object, choices: Choices) -> bool:
    boils = choices.flows("steam", "two_phase") or choices.certifies("steam") or choices.boils_off
    return boils and isinstance(temperature, str) and key(temperature) in _SATURATED


class _Reader:
    def __init__(self) -> None:
        self.context = Context()
        self.errors: list[Error] = []
        self.remarks: list[Check] = []
        self.inapplicable: dict[str, object] = {}
        self.row: tuple[str, int] | None = None  # the list field and row being read

    def values(self, given: Mapping[str, object], fields: Mapping[str, Field], choices: object) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name, typed in given.items():
            if (field := fields.get(name)) is None:
                unknown = _("There is no field {name}.").format(name=quoted(name))
                self._fault(name, unknown + suggestion(name, list(fields)))
            elif not field.applies(choices):
                self._keep_inapplicable(field, typed)
            else:
                try:
                    values[name] = self._value(field, typed)
                except UnreadableError as unreadable:
                    self._fault(name, str(unreadable), field)
        return values

    def require(self, fields: Mapping[str, Field], holder: object, given: Mapping[str, object]) -> None:
        for name, field in fields.items():
            if name not in given and field.required(holder) and field.applies(holder):
                self._fault(name, _("Fill this in."), field, missing=True)

    def _keep_inapplicable(self, field: Field, typed: object) -> None:
        if self.row is None:
            context = Context(self.context.atmosphere)
            self.inapplicable[field.name] = (
                typed if isinstance(field.kind, Rows) else field.kind.read_or_none(typed, context)
            )
        else:  # A length or a rise on a fitting's row is surely meant to count.
            message = _("This type of part does not use this value. Clear it, or add a row for a part that uses it.")
            self._remark(field, warn("field_ignored", message))

    def _value(self, field: Field, typed: object) -> object:
        if isinstance(field.kind, Rows):
            count = len(self.errors)
            rows = self._rows(field.name, field.kind, typed)
            if isinstance(typed, str) and (left_out := field.kind.left_out_of(typed)):
                self._remark(field, note("column_unread", left_out))
                self.errors[count:] = [
                    replace(each, message=f"{each.message} {left_out}") for each in self.errors[count:]
                ]
            return rows
        self.context.remarks.clear()
        value = field.kind.read(typed, self.context)
        for remark in self.context.remarks:
            self._remark(field, remark)
        if field.name == "atmospheric_pressure" and isinstance(value, float):
            self.context.atmosphere = value
        return value

    def _rows(self, name: str, kind: Rows, typed: object) -> tuple[object, ...]:
        typed = kind.rows_of(typed) if isinstance(typed, str) else typed
        if not isinstance(typed, list | tuple) or not all(isinstance(row, Mapping) for row in typed):
            raise UnreadableError(_("Enter a list with one entry for each row."))
        if not typed:
            raise UnreadableError(_("The list is empty. Add at least one row."))
        if len(typed) > kind.limit:
            self.row = (name, kind.limit)
            self._fault(name, _("The limit is {limit} rows. Combine some of them.").format(limit=kind.limit))
        rows = []
        for index, row in enumerate(typed[: kind.limit]):
            self.row = (name, index)
            rows.append(self._row(kind.row, {str(n): value for n, value in row.items() if not is_blank(value)}))
        self.row = None
        return tuple(rows)

    def _row(self, holder: type, given: Mapping[str, object]) -> object:
        fields = fields_of(holder)
        choice = self.values({name: given[name] for name in given if name == "type"}, fields, None)
        rest = {name: typed for name, typed in given.items() if name != "type"}
        row = holder(**choice, **self.values(rest, fields, holder(**choice)))
        self.require(fields, row, given)
        return row

    def _fault(self, name: str, message: str, field: Field | None = None, *, missing: bool = False) -> None:
        if self.row is None:
            self.errors.append(Error(name, message, missing=missing))
        else:
            self.errors.append(Error(self.row[0], labelled(field, message), row=self.row[1]))

    def _remark(self, field: Field, remark: Check) -> None:
        message = labelled(field, remark.message)
        if self.row is not None:
            message = in_row(self.row[1], message)
        self.remarks.append(replace(remark, message=message, field=self.row[0] if self.row else field.name))


def labelled(field: Field | None, message: str) -> str:
    return named(_(field.label), message) if field else message


def in_words(error: Error) -> str:
    return labelled(FIELDS.get(error.field), in_row(error.row, error.message))


def in_row(row: int | None, message: str) -> str:
    return message if row is None else _("Row {number}. {message}").format(number=row + 1, message=message)
