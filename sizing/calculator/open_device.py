"""Of several devices, the form shows one at a time, with the same boxes as for a single device.

So the open device's fields are moved out of the list while the form is read or drawn, and are moved back afterwards.
Its tag, and its own value of a field that the equipment has too, stay in the list. Their boxes are named "own-…".
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.devices import DEVICE_FIELDS, FOR_ONE_OR_ALL, MOST_DEVICES, DeviceNames
from sizing.engine.inputs.devices import flat_case, has_device_list
from sizing.engine.inputs.parse import read_choices

OWN = "own"
OPEN_DEVICE, DRAWN_DEVICES = "_device", "_devices"  # parameters: an index, and the list as the form was drawn with it
OWN_FIELDS = fields_of(DeviceNames) | {
    name: replace(field, default=None) for name, field in FIELDS.items() if name in FOR_ONE_OR_ALL
}


def index_in(case: Mapping[str, Any], parameters: Mapping[str, Any]) -> int | None:
    """None for a flat case, and for a list that the form can only show as text."""
    if not has_device_list(case) or len(case["devices"]) > MOST_DEVICES or not DEVICE_FIELDS.isdisjoint(case):
        return None
    numbers = [str(number) for number in range(len(case["devices"]))]
    return int(wanted) if (wanted := parameters.get(OPEN_DEVICE)) in numbers else 0


def unfolded(case: Mapping[str, Any], index: int | None) -> dict[str, Any]:
    """
    >>> unfolded({"devices": [{"tag": "A", "size": "2 in"}, {"tag": "B", "size": "3 in"}]}, 1)
    {'devices': [{'tag': 'A', 'size': '2 in'}, {'tag': 'B'}], 'size': '3 in'}
    """
    if index is None:
        return dict(case)
    rows = list(case["devices"])
    fields, rows[index] = split_device_fields(rows[index])
    return {**case, "devices": rows, **fields}


def folded(case: Mapping[str, Any], index: int | None) -> dict[str, Any]:
    if index is None:
        return dict(case)
    fields, rest = split_device_fields(case)
    return rest | {"devices": [row | fields if at == index else row for at, row in enumerate(case["devices"])]}


def split_device_fields(typed: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    fields = {name: value for name, value in typed.items() if name in DEVICE_FIELDS}
    return fields, {name: value for name, value in typed.items() if name not in fields}


def choices_of_each(case: Mapping[str, Any]) -> list[Choices]:
    return [read_choices(flat_case(case, row)) for row in case["devices"]]
