"""A case with the fields that a project's header gives to its devices."""

from collections.abc import Iterable, Mapping
from typing import Any

from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Context
from sizing.engine.inputs.devices import has_device_list, rows_of, tag_in
from sizing.engine.inputs.fixed import Fixed
from sizing.engine.inputs.parse import is_blank

FromHeader = Mapping[str, Mapping[str, Any]]  # by the device's tag
REPLACED = ("header", "back_pressure")
SHARED = "is_shared"  # among a device's fields: its rows are those of all the devices, without any of their flows
_IDLE = "idle_header_pressure"


def with_header_fields(case: Mapping[str, Any], written: FromHeader) -> dict[str, Any]:
    if not written:
        return dict(case)
    if not has_device_list(case):
        return _with_fields(case, written[""], case)
    # What was entered for all the devices stays with those that are not connected.
    rows, shared = rows_of(case), {name: case[name] for name in REPLACED if not is_blank(case.get(name))}
    into_a_header = [row for row in rows if FIELDS["discharge"].kind.read_or_none(row.get("discharge")) == "header"]

    def unconnected(row: Mapping[str, Any]) -> dict[str, Any]:
        has_header = not into_a_header or row in into_a_header
        kept = {name: entered for name, entered in shared.items() if name != "header" or has_header}
        return kept | {name: entered for name, entered in row.items() if not is_blank(entered)}

    rows = [
        _with_fields(row, written[tag_in(row)], case) if tag_in(row) in written else unconnected(row) for row in rows
    ]
    equipment = {name: entered for name, entered in case.items() if name not in shared}
    for row in (row for row in rows if "header" in row and written.get(tag_in(row), {}).get(SHARED)):
        equipment["header"] = row.pop("header")
    return equipment | {"devices": rows}


def into_a_header(case: Mapping[str, Any], devices: Iterable[str]) -> dict[str, Any]:
    """For a case that leaves its project's header behind. These devices do not discharge to the atmosphere.

    A back pressure that the header had replaced does not come back.
    """
    tags = [tag_in(row) for row in rows_of(case)]
    # A device keeps its connection when it is renamed, or gets its first companion.
    return with_header_fields(case, {device if device in tags else tags[0]: {} for device in devices})


def pressure_in(case: Mapping[str, Any], entered: object) -> float | None:
    """In psia."""
    atmosphere = FIELDS["atmospheric_pressure"].kind.read_or_none(case.get("atmospheric_pressure"))
    pressure: float | None = FIELDS["back_pressure"].kind.read_or_none(
        entered, Context(atmosphere) if atmosphere else None
    )
    return pressure


def _with_fields(device: Mapping[str, Any], fields: Mapping[str, Any], case: Mapping[str, Any]) -> dict[str, Any]:
    """An entered pressure on the closed disc stays if it is the higher one, or if it cannot be read."""
    new = {name: Fixed.of(each, "computed") if isinstance(each, str) else each for name, each in fields.items()}
    new.pop(SHARED, None)
    if _IDLE in new and not is_blank(device.get(_IDLE)):
        entered = pressure_in(case, device[_IDLE])
        if entered is None or entered > (pressure_in(case, new[_IDLE]) or 0):
            del new[_IDLE]
    return {name: given for name, given in device.items() if name not in REPLACED} | {"discharge": "header"} | new
