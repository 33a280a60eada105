"""A form's shape: the choices that decide which boxes it has. `_shape` holds the shape with which it was drawn."""

from collections.abc import Mapping
from operator import attrgetter
from typing import Any

from sizing.calculator.address import EDITED_LISTS, EnteredCase
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.line import PART_TYPES
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import is_list_of_rows

_TYPES = list(PART_TYPES.options)
_values_of = attrgetter(*fields_of(Choices))


def shape_of(case: EnteredCase) -> str:
    lists = [_shape_of_rows(case[name]) if name in case else "" for name in EDITED_LISTS]
    return ".".join([*map(str, _values_of(read_choices(case))), *lists])


def _shape_of_rows(rows: Any) -> str:
    return "-".join(_mark(row.get("type")) for row in rows) if is_list_of_rows(rows) else "text"


def drawn_choices(parameters: Mapping[str, Any]) -> dict[str, str]:
    return dict(zip(fields_of(Choices), _parts(parameters), strict=False))


def has_another_type(parameters: Mapping[str, Any], line: str, row: int, part_type: object) -> bool:
    """Whether this row of a line was drawn as another kind of part."""
    lists = dict(zip(EDITED_LISTS, _parts(parameters)[len(fields_of(Choices)) :], strict=False))
    return lists.get(line, "").split("-")[row : row + 1] not in ([], [""], [_mark(part_type)])


def _parts(parameters: Mapping[str, Any]) -> list[str]:
    return str(parameters.get("_shape", "")).split(".")


def _mark(part_type: object) -> str:
    return str(_TYPES.index(part_type)) if isinstance(part_type, str) and part_type in _TYPES else "_"
