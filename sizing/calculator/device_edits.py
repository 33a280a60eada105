"""What the form's commands do to the devices of a case: open, add, copy or remove one."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import count

from sizing.calculator.address import EnteredCase, Row
from sizing.calculator.commands import Command
from sizing.calculator.open_device import split_device_fields
from sizing.engine.fields.devices import MOST_DEVICES
from sizing.engine.inputs.devices import flat_case
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import line_of_lengths


@dataclass(eq=False)
class _Tab:
    row: Row
    hidden: Row  # its inputs for another method


def with_devices_edited(
    case: EnteredCase, hidden: EnteredCase, index: int | None, commands: Sequence[Command], *, is_saved: bool
) -> tuple[EnteredCase, EnteredCase, int | None]:
    """The case, its hidden inputs, and the device that is open afterwards."""
    if index is None:
        if "devices" in case:  # It cannot be read, and is shown as text.
            return case, hidden, index
        first = {"tag": case.get("tag") or ("PSV-1A" if read_choices(case).sizes_a_valve else "PSE-1A")}
        tabs = [_Tab(first | split_device_fields(case)[0], split_device_fields(hidden)[0])]
    else:
        hidden_rows = hidden.get("devices") or [{}] * len(case["devices"])
        tabs = [_Tab(*each) for each in zip(case["devices"], hidden_rows, strict=True)]
    drawn: dict[int | None, _Tab] = dict(enumerate(tabs))
    opened = tabs[index or 0]
    for command in commands:
        if (tab := drawn.get(command.row)) not in tabs:
            continue
        if command.verb == "open":
            opened = tab
        elif command.verb in {"add", "copy"} and len(tabs) < MOST_DEVICES:
            tag = next_tag(str(tab.row.get("tag", "")), [str(each.row.get("tag", "")) for each in tabs])
            tabs.append(opened := _Tab((tab.row if command.verb == "copy" else _started(tab.row)) | {"tag": tag}, {}))
        elif command.verb == "remove" and len(tabs) > 1:
            place = tabs.index(tab)
            tabs.remove(tab)
            opened = tabs[max(place - 1, 0)] if opened is tab else opened
    hidden = {name: value for name, value in split_device_fields(hidden)[1].items() if name != "devices"}
    # Saved hardware is found by its device's tag, so there the last device stays in the list under that tag.
    keeps_its_tag = is_saved and (opened is not drawn[0] or opened.row.get("tag") != case.get("tag"))
    if len(tabs) == 1 and (index is None or (len(drawn) > 1 and not keeps_its_tag)):
        named = {"tag": opened.row["tag"]} if index is not None and "tag" in opened.row else {}
        return named | flat_case(case, opened.row), hidden | opened.hidden, None
    hidden |= {"devices": [each.hidden for each in tabs]} if any(each.hidden for each in tabs) else {}
    return split_device_fields(case)[1] | {"devices": [each.row for each in tabs]}, hidden, tabs.index(opened)


def _started(like: Row) -> Row:
    """A new device starts with the method of the one before it."""
    line = {"piping": line_of_lengths({})} if like.get("method") == "kr" else {}
    return ({"method": like["method"]} if "method" in like else {}) | line


def next_tag(after: str, taken: Collection[str]) -> str:
    """
    >>> next_tag("PSV-101A", ["PSV-101A", "psv-101b"]), next_tag("PSV-101", ["PSV-101"])
    ('PSV-101C', 'PSV-101B')
    """
    stem, used = re.sub(r"(?<![A-Za-z])[A-Za-z]$", "", after), {tag.casefold() for tag in taken}
    return next(tag for number in count(ord("B")) if (tag := stem + chr(number)).casefold() not in used)
