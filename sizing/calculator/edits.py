"""What the form's buttons and switches do to the entered case, before it is solved."""

from collections.abc import Mapping, Sequence
from typing import Any

from sizing.calculator.address import LINES, EnteredCase
from sizing.calculator.commands import Command
from sizing.calculator.shape import drawn_choices
from sizing.engine.fields.choices import Choices
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import in_units, is_list_of_rows, line_of_lengths, without_specific_gravity

_CLEARED_BY_A_BUTTON = frozenset({"disc_sizes", "fluid"})


def edited(case: EnteredCase, commands: Sequence[Command], parameters: Mapping[str, Any]) -> EnteredCase:
    choices, before = read_choices(case), drawn_choices(parameters)
    if before.get("units", choices.units) != choices.units:
        case = in_units(case, choices.system)
    elif before.get("pressure_unit", choices.pressure_unit) != choices.pressure_unit:
        case = in_units(case, choices.system, every_pressure=True)
    if choices.service == "steam" and before.get("service", "steam") != "steam":
        case = {name: value for name, value in case.items() if name != "fluid"}
    if "_shape" in parameters and (phase := _phase(read_choices(before))) not in {"", _phase(choices)}:
        case = without_specific_gravity(case, of_liquid=phase == "liquid")
    cleared = {each.name for each in commands if each.verb == "clear"} & _CLEARED_BY_A_BUTTON
    case = {name: value for name, value in case.items() if name not in cleared}
    if choices.sizes_a_valve and before.get("method") == "certified" and case.get("medium") == "air":
        # The certified method presets air, but valve sizing must ask for the medium.
        case = {name: value for name, value in case.items() if name != "medium"}
    started = {each.name for each in commands if each.verb == "start" and each.name in LINES}
    case = {name: [{"type": "pipe"}, {"type": "exit"}] for name in started - {"piping"}} | case
    may_have_a_line = "piping" in case or "piping" in started or choices.has_line
    if may_have_a_line and is_list_of_rows(case.get("piping", [])):
        case["piping"] = _line(case, choices, before.get("method", ""), starts="piping" in started)
    return {name: value for name, value in case.items() if value != []}


def _line(case: EnteredCase, choices: Choices, method_before: str, *, starts: bool) -> list[dict[str, Any]]:
    rows, new_line = case.get("piping", []), line_of_lengths(case)
    inlet = new_line[: new_line.index({"type": "disc"}) + 1]
    vent = [part for part in new_line if part["type"] != "disc"]
    is_untouched = rows in (line_of_lengths({}), new_line, inlet, inlet[:-1], vent)
    if is_untouched and (method_before not in {"", choices.method} or "total_k" in case):
        rows = []  # An unedited starting line is replaced by the new method's line, or by a total K.
    if (
        not rows
        and "total_k" not in case
        and (starts or (choices.method in {"kr", "open_vent"} and method_before != choices.method))
    ):
        if choices.is_a_vent:
            return vent
        return inlet if choices.under_a_valve else inlet[:-1] if choices.sizes_a_valve else new_line
    return list(rows)


def _phase(choices: Choices) -> str:
    """The phase that a specific gravity refers to."""
    if choices.flows("gas") or choices.certifies("air", "steam"):
        return "gas"
    return "liquid" if choices.flows("liquid") or choices.certifies("water") else ""
