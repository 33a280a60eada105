"""Separates what a device's scenarios share from what differs, so that the shared part is printed once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from sizing.engine.fields.case import FIELDS
from sizing.engine.record.statements import Table
from sizing.engine.record.step import Step
from sizing.engine.report.result import Input

from .transcript import Transcript

# The device's own quantities. Two fluids may well have the same Z, but a checker looks for it beside each fluid.
_OF_THE_DEVICE = frozenset(
    {"MAWP", "P_atm", "P_b", "P_sb", "P_set", "P_n", "R_op", "K", "K_d", "K_c", "K_T", "A", "A_x", "d", "z", "z_d"}
    | {"D", "L", "h_0"}
)
_LINES = ("line", "outlet_line")
_NAMING_COLUMNS = (0, 1)  # of a line's table: the number and the part


def shared_out(scenarios: Sequence[Transcript]) -> tuple[Transcript, list[Transcript]]:
    """What they share, and what is left of each. A lone scenario keeps all."""
    if len(scenarios) < 2:
        return Transcript(), list(scenarios)
    inputs, steps = _inputs(scenarios), list(_steps(scenarios))
    first, *others = scenarios
    tables = [each for each in first.tables if all(each in other.tables for other in others)]
    lists = [each for each in first.lists if all(each in other.lists for other in others)]
    rest = [
        Transcript(
            inputs=[each for each in scenario.inputs if each not in inputs],
            lists=[each for each in scenario.lists if each not in lists],
            steps=[each for each in scenario.steps if each not in steps],
            tables=[each for each in scenario.tables if each not in tables],
        )
        for scenario in scenarios
    ]
    for name in _LINES:
        lines = [next((table for table in each.lists if table.name == name), None) for each in rest]
        if None not in lines and (parted := _by_column([each for each in lines if each])):
            lists.append(parted[0])
            rest = [
                replace(each, lists=[table for table in each.lists if table is not line], tables=[*own, *each.tables])
                for each, line, own in zip(rest, lines, parted[1], strict=True)
            ]
    devices = {tag: shared_out([each.devices[tag] for each in scenarios]) for tag in first.devices}
    rest = [
        replace(each, devices={tag: own[n] for tag, (_shared, own) in devices.items() if own[n]})
        for n, each in enumerate(rest)
    ]
    of_devices = {tag: shared for tag, (shared, _own) in devices.items() if shared}
    return Transcript(inputs=inputs, lists=lists, steps=steps, tables=tables, devices=of_devices), rest


def _inputs(scenarios: Sequence[Transcript]) -> list[Input]:
    """The device's, unless a scenario takes another value for one than the others do."""
    stated = dict.fromkeys(each for scenario in scenarios for each in scenario.inputs)
    names = [each.name for each in stated]
    return [each for each in stated if not FIELDS[each.name].per_scenario and names.count(each.name) == 1]


def _steps(scenarios: Sequence[Transcript]) -> Iterator[Step]:
    """Those that are the same in all, and need nothing but the device's quantities."""
    first, *others = scenarios
    own = {symbol for each in first.steps for symbol in (each.symbol, *each.numbers)} - _OF_THE_DEVICE
    for step in first.steps:
        of_the_device = own.isdisjoint(step.numbers) if step.formula else step.symbol in _OF_THE_DEVICE
        if of_the_device and all(step in other.steps for other in others):
            own.discard(step.symbol)
            yield step
        else:
            own.add(step.symbol)


def _by_column(lines: Sequence[Table]) -> tuple[Table, list[list[Table]]] | None:
    """One line's parts are the same in every scenario; its pressures, and perhaps its friction, are not."""
    columns = [list(zip(line.header, *line.rows, strict=True)) for line in lines]
    common = [column for column in columns[0] if all(column in others for others in columns)]
    if any(columns[0][index] not in common for index in _NAMING_COLUMNS):
        return None
    note = _common_sentences([line.note for line in lines])

    def table(line: Table, kept: Sequence[tuple[str, ...]], **changes: str) -> Table:
        header, *rows = zip(*kept, strict=True)
        return replace(line, header=header, rows=tuple(rows), **changes)  # type: ignore[arg-type]

    own = []
    for line, its_columns in zip(lines, columns, strict=True):
        left = [column for column in its_columns if column not in common]
        title = _("%(table)s, in this scenario") % {"table": line.title}
        changes = {"name": "line_states", "title": title, "note": line.note.removeprefix(note).strip()}
        own.append(
            [table(line, [*(its_columns[index] for index in _NAMING_COLUMNS), *left], **changes)] if left else []
        )
    return table(lines[0], common, note=note), own


def _common_sentences(notes: Sequence[str]) -> str:
    """
    >>> _common_sentences(["One. At 1.5 kg/h.", "One. At 1.7 kg/h."])
    'One.'
    """
    first = notes[0]
    ends = [
        end for end in range(len(first) + 1) if first[:end].endswith("。") or first[end - 1 : end + 1] in (". ", ".")
    ]
    return max(
        (first[:end] for end in ends if all(each.startswith(first[:end]) for each in notes)), default="", key=len
    )
