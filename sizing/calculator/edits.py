"""What the form's buttons and switches do to the typed case, before it is solved."""

from collections.abc import Mapping
from typing import Any

from sizing.calculator.address import TypedCase
from sizing.calculator.row_edits import LINES, TABLES, pressed, with_rows_edited
from sizing.engine.fields.choices import Choices
from sizing.engine.fields.declaration import fields_of
from sizing.engine.fields.line import PART_TYPES
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import in_units, is_list_of_rows, line_of_lengths, without_specific_gravity


def shape_of(case: TypedCase) -> str:
    """All that decides which boxes the form has. When it changes, the form is drawn anew."""
    choices = read_choices(case)
    kinds, lists = list(PART_TYPES.options), []
    for name in (*LINES, *TABLES):
        rows = case.get(name, [])
        types = [row.get("type") for row in rows] if is_list_of_rows(rows) else ["text"]
        lists.append("-".join(str(kinds.index(each)) if each in kinds else "_" for each in types))
    return ".".join((*(str(getattr(choices, name)) for name in fields_of(Choices)), *lists))


def drawn_choices(parameters: Mapping[str, Any]) -> dict[str, str]:
    """`_shape` is the shape that the form had when it was drawn."""
    return dict(zip(fields_of(Choices), str(parameters.get("_shape", "")).split("."), strict=False))


def edited(case: TypedCase, parameters: Mapping[str, Any]) -> TypedCase:
    choices, before = read_choices(case), drawn_choices(parameters)
    if before.get("units", choices.units) != choices.units:
        case = in_units(case, choices.system)
    elif before.get("pressure_unit", choices.pressure_unit) != choices.pressure_unit:
        case = in_units(case, choices.system, every_pressure=True)
    if choices.service == "steam" and before.get("service", "steam") != "steam":
        case = {name: value for name, value in case.items() if name != "fluid"}
    if "_shape" in parameters and (phase := _phase(read_choices(before))) not in {"", _phase(choices)}:
        case = without_specific_gravity(case, of_liquid=phase == "liquid")
    verb, _row, name = pressed(parameters)
    if verb == "forget-model":
        case = {name: value for name, value in case.items() if name != "disc_sizes"}
    if choices.sizes_a_valve and before.get("method") == "certified" and case.get("medium") == "air":
        case = {name: value for name, value in case.items() if name != "medium"}  # preset there; here it is asked for
    if verb == "start" and name in LINES and name != "piping" and name not in case:
        case = case | {name: [{"type": "pipe"}, {"type": "exit"}]}
    if is_list_of_rows(case.get("piping", [])):
        case = case | {
            "piping": _line(case, choices, before.get("method", ""), starts=(verb, name) == ("start", "piping"))
        }
    return with_rows_edited(case, parameters)


def _line(case: TypedCase, choices: Choices, method_before: str, *, starts: bool) -> list[dict[str, Any]]:
    rows, new_line = case.get("piping", []), line_of_lengths(case)
    inlet = new_line[: new_line.index({"type": "disc"}) + 1]
    is_untouched = rows in (line_of_lengths({}), new_line, inlet, inlet[:-1])
    if is_untouched and (method_before not in {"", choices.method} or "total_k" in case):
        rows = []  # a line that was never built on gives way to another method's, or to a total K
    if not rows and "total_k" not in case and (starts or (choices.method == "kr" and method_before != "kr")):
        return inlet[:-1] if choices.is_a_valve_alone else inlet if choices.under_a_valve else new_line
    return list(rows)


def _phase(choices: Choices) -> str:
    """What a specific gravity is that of."""
    if choices.flows("gas") or choices.certifies("air", "steam"):
        return "gas"
    return "liquid" if choices.flows("liquid") or choices.certifies("water") else ""
