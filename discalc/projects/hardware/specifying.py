"""The hardware that results were rated on, as a specification."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from discalc.sheets.hardware import as_inputs, rated_on
from discalc.sheets.scenarios import StoredScenario, by_device
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import Choices
from sizing.engine.inputs.devices import flat_case, rows_of, tag_in
from sizing.engine.inputs.parse import is_blank, read_choices
from sizing.hardware.stored import DeviceHardware, StoredList, frozen, matched
from sizing.hardware.values import CURVES, PRESSURES, SIZES, VALVE_SIZE, as_text, is_same, value_of


def rated_hardware(scenarios: Sequence[StoredScenario], case: Mapping[str, Any] | None = None) -> list[DeviceHardware]:
    """For each device. Without a scenario, there is only what the `case` has entered."""
    case, rated = case or scenarios[0].case, by_device(scenarios)
    rows = rows_of(case)
    return [
        _of_one(tag_in(row), flat_case(case, row), rated.get(tag_in(row), ()) if rows[1:] else scenarios)
        for row in rows
    ]


def _of_one(tag: str, case: Mapping[str, Any], scenarios: Sequence[StoredScenario]) -> DeviceHardware:
    choices, selected = read_choices(case), as_inputs(rated_on(scenarios), case)
    entered = {name: as_text(text) for name, text in case.items() if not is_blank(text)}
    specified = {"method": choices.method}
    for name in ("size", "orifice", *PRESSURES, *CURVES):
        if value_of(name, entered.get(name)) and (name in selected or _describes(name, choices)):
            specified[name] = entered[name]
        elif name in selected:
            specified[name] = selected[name]
    if choices.sizes_a_valve or choices.method == "certified":
        specified |= {name: entered[name] for name in VALVE_SIZE if value_of(name, entered.get(name))}
    of_that_size = {name: entered[name] for names in SIZES.values() for name in names if name in entered}
    return DeviceHardware(tag=tag, specified=specified, of_that_size=of_that_size)


def _describes(name: str, choices: Choices) -> bool:
    """Beside a valve alone, a size is that of its inlet line."""
    return FIELDS[name].applies(choices) if name == "vacuum_burst_pressure" else FIELDS[name].offered(choices)


def is_same_specification(one: DeviceHardware, other: DeviceHardware) -> bool:
    names = one.specified.keys() | other.specified.keys()
    return all(is_same(name, one.specified.get(name), other.specified.get(name)) for name in names)


def fixed_by_issue(
    stored: StoredList, scenarios: Sequence[StoredScenario], label: str, fingerprints: Sequence[str]
) -> list[dict[str, Any]]:
    """`scenarios` are solved with what was specified so far, and only add what that left open."""
    hardware, others = matched(stored, scenarios[0].case)
    was_a_draft = not any(each["specified"] for each in stored)
    fixed = []
    for own, rated in zip(hardware, rated_hardware(scenarios), strict=True):
        is_unchanged = own.specified.keys() >= rated.specified.keys()
        fixed.append(
            replace(
                own,
                specified=rated.specified | own.specified,
                of_that_size=rated.of_that_size,
                revision=(is_unchanged and own.revision) or label,
                selected_for=list(fingerprints) if was_a_draft else own.selected_for * is_unchanged,
                in_service=True,
            )
        )
    return frozen([*fixed, *others])


def selected_anew(stored: StoredList, scenarios: Sequence[StoredScenario]) -> list[DeviceHardware]:
    """`scenarios` are solved as they were entered. Nameplates stay, also those of a device that is gone."""
    hardware, gone = matched(stored, scenarios[0].case)
    selected = [
        replace(own, of_that_size=rated.of_that_size)
        if own.specified and is_same_specification(own, rated)
        else replace(rated, nameplates=own.nameplates, purchase=own.purchase)
        for own, rated in zip(hardware, rated_hardware(scenarios), strict=True)
    ]
    return [*selected, *(each.out_of_service() for each in gone)]
