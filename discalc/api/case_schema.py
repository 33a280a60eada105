"""The case's schema, derived from the engine's declared fields.

It documents the fields and checks the shape of a stored case. Only the engine's parser reads the values.
"""

import re
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import Annotated, Any

from django.utils.translation import gettext as _
from pydantic import AfterValidator, BaseModel, ConfigDict, WithJsonSchema, WrapSerializer, WrapValidator, create_model
from pydantic import Field as Described

from sizing.engine.fields import kinds
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.devices import DEVICE_FIELDS, FOR_ONE_OR_ALL, MOST_DEVICES, DeviceList, DeviceNames

_NAMES = ("tag", "scenario")  # A saved device and scenario hold these themselves.
# The characters that any field can store. A field whose declaration allows more can store more.
_ROOM_FOR_A_VALUE, _ROOM_FOR_A_TABLE = 200, 20_000
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")


def takes(field: Field) -> str:
    """
    >>> takes(FIELDS["units"]), takes(FIELDS["mawp"]), takes(FIELDS["kd"])
    ('`us`, `metric`', 'a pressure', 'a number')
    """
    match field.kind:
        case kinds.Choice(options=options):
            return ", ".join(f"`{name}`" for name in options)
        case kinds.YesOrNo():
            return "`true`, `false`"
        case kinds.Measure(dimensions=dimensions):
            *others, last = dict.fromkeys(each.name for each in dimensions)
            return f"{', '.join(others)} or {last}" if others else last
        case kinds.Number():
            return "a number"
        case kinds.Size():
            return "a nominal size"
        case kinds.Rows(limit=limit, row=row):
            return f"up to {limit} objects of {', '.join(f'`{name}`' for name in fields_of(row))}"
        case DeviceList():
            return f"up to {MOST_DEVICES} objects of `tag`, `spare_for` and the fields of one device"
    return "text"


def default_of(field: Field) -> str:
    """
    >>> default_of(FIELDS["atmospheric_pressure"]), default_of(FIELDS["drainage"]), default_of(FIELDS["mawp"])
    ('14.7 psia', 'false', '')
    """
    if isinstance(field.default, bool):
        return str(field.default).lower()
    if not isinstance(field.default, int | float):
        return str(field.default or "")
    if isinstance(field.kind, kinds.Measure):
        unit = field.kind.dimension.unit_in("us")
        return f"{field.kind.dimension.from_base(field.default, unit):g} {unit}"
    return f"{field.default:g}"


def meaning(field: Field) -> str:
    return f"{field.label}. {field.help}".strip()


def _storable(kind: kinds.Kind, value: object) -> object:
    longest = max(kind.longest or 0, _ROOM_FOR_A_TABLE if isinstance(kind, kinds.Rows) else _ROOM_FOR_A_VALUE)
    if isinstance(value, str):
        fits = len(value) <= longest and not _UNSTORABLE.search(value)
    else:
        fits = value is None or (isinstance(value, int | float) and abs(value) < 1e15)
    if not fits:
        raise ValueError(_("Send one number, or plain text of at most %(limit)s characters.") % {"limit": longest})
    return value


def _text_or_rows(kind: kinds.Kind, value: object, as_rows: Callable[[Any], object]) -> object:
    return _storable(kind, value) if isinstance(value, str) else as_rows(value)


def _text_as_it_is(value: object, as_rows: Callable[[Any], object]) -> object:
    return value if isinstance(value, str) else as_rows(value)


def _json_type(kind: kinds.Kind) -> dict[str, Any]:
    match kind:
        case kinds.Choice():
            return {"type": "string", "enum": list(kind.options)}
        case kinds.YesOrNo():
            return {"type": "boolean"}
        case kinds.Number():
            return {"type": ["number", "string"]}
        case kinds.Text():
            return {"type": "string", "maxLength": kind.limit}
    return {"type": "string"}


def _declaration(field: Field) -> Any:
    words = [meaning(field)]
    if isinstance(field.kind, kinds.Measure):
        units = ", ".join(unit for each in field.kind.dimensions for unit in list(each.units)[:4])
        words.append(f"A number with its unit, such as {units}.")
    if default := default_of(field):
        words.append(f"Default: {default}.")
    described = Described(default_factory=lambda: None, title=field.label, description=" ".join(words))
    if isinstance(field.kind, DeviceList):
        return Annotated[list[_device_model()], Described(max_length=MOST_DEVICES)] | None, described  # type: ignore[misc]
    if isinstance(field.kind, kinds.Rows):
        item = _row_model(field.kind.row)
        rows = Annotated[list[item], Described(max_length=field.kind.limit)]  # type: ignore[valid-type]
        if type(field.kind) is kinds.Rows:
            return rows | None, described
        # This field also accepts text, which is kept as entered: its heading may say what the figures mean.
        or_text = WrapValidator(partial(_text_or_rows, field.kind), json_schema_input_type=rows | str | None)
        return Annotated[rows | None, or_text, WrapSerializer(_text_as_it_is)], described
    storable = AfterValidator(partial(_storable, field.kind))
    return Annotated[Any, storable, WithJsonSchema(_json_type(field.kind))], described


def _model(name: str, description: str, fields: Mapping[str, Field]) -> type[BaseModel]:
    declared = {each: _declaration(field) for each, field in fields.items()}
    return create_model(name, __doc__=description, __config__=ConfigDict(extra="forbid"), **declared)


@cache
def _row_model(row: type) -> type[BaseModel]:
    """Named after the field, whose name is public, and not after the engine's class."""
    name = next(name for name, field in FIELDS.items() if getattr(field.kind, "row", None) is row)
    return _model(f"{name.title().replace('_', '')}Item", f"One item of {name}.", fields_of(row))


@cache
def _device_model() -> type[BaseModel]:
    own = {name: field for name, field in FIELDS.items() if name in DEVICE_FIELDS | FOR_ONE_OR_ALL}
    return _model("DevicesItem", "One item of devices.", fields_of(DeviceNames) | own)


def _held(*, per_scenario: bool) -> dict[str, Field]:
    return {name: field for name, field in FIELDS.items() if field.per_scenario == per_scenario and name not in _NAMES}


Case = _model("Case", "One device in one scenario. Give only the fields that apply.", FIELDS)
DeviceInputs = _model("DeviceInputs", "The fields of a case that all scenarios share.", _held(per_scenario=False))
ScenarioInputs = _model("ScenarioInputs", "The fields of a case that belong to one scenario.", _held(per_scenario=True))
