"""An entered case seen as its devices, whether it is flat or has the list `devices`."""

from collections.abc import Mapping, Sequence
from typing import Any

from sizing.engine.fields.devices import DEVICE_FIELDS


def has_device_list(case: Mapping[str, Any]) -> bool:
    rows = case.get("devices")
    return isinstance(rows, list | tuple) and bool(rows) and all(isinstance(row, Mapping) for row in rows)


def rows_of(case: Mapping[str, Any]) -> list[dict[str, Any]]:
    """
    >>> rows_of({"mawp": "10 barg", "size": "2 in"})
    [{'tag': '', 'size': '2 in'}]
    """
    if has_device_list(case):
        return [{"tag": ""} | dict(row) for row in case["devices"]]
    return [{"tag": ""} | {name: entered for name, entered in case.items() if name in DEVICE_FIELDS}]


def tag_in(row: Mapping[str, Any]) -> str:
    return str(row.get("tag") or "").strip()


def with_rows(case: Mapping[str, Any], rows: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The same equipment with these devices. One device with no tag makes a flat case."""
    rest = {name: entered for name, entered in case.items() if name not in DEVICE_FIELDS and name != "devices"}
    if len(rows) == 1 and not rows[0].get("tag"):
        return rest | {name: entered for name, entered in rows[0].items() if name != "tag"}
    return rest | {"devices": [dict(row) for row in rows]}


def with_device_fields(case: Mapping[str, Any], tag: str, fields: Mapping[str, Any]) -> dict[str, Any]:
    """A flat case has one device, whatever the tag."""
    if not has_device_list(case):
        return {**case, **fields}
    rows = [{**row, **fields} if tag_in(row) == tag else row for row in case["devices"]]
    return {**case, "devices": rows}


def flat_case(case: Mapping[str, Any], row: Mapping[str, Any]) -> dict[str, Any]:
    """One device of the list, as if it were alone on the equipment."""
    return with_rows(case, [{name: entered for name, entered in row.items() if name not in {"tag", "spare_for"}}])
