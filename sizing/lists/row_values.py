"""What has been read from one row so far."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sizing.lists.cells import Row
from sizing.lists.columns import Column
from sizing.lists.entries import ListEntry


@dataclass
class Read:
    """An entry, with the data that is needed to try other interpretations of its row."""

    row: Row
    entry: ListEntry
    values: dict[str, Any] = field(default_factory=dict)  # by use
    bare: set[str] = field(default_factory=set)  # the uses whose unit is their heading's
    blanks: list[tuple[Column, Any]] = field(default_factory=list)  # empty here, with the value of the row above
    is_short: bool = False
    headed_as: Mapping[str, str] = field(default_factory=dict)  # the uses whose heading names the disc or the valve

    def give(self, name: str, value: object) -> None:
        """Set a field that no cell gives directly, or clear it with None."""
        for values in (self.values, self.entry.case):
            values.pop(name, None)
            values |= {} if value is None else {name: value}

    def move(self, source: str, target: str) -> bool:
        """Read one field's cell as another field's. False if it is empty."""
        columns, value = dict(self.entry.columns), self.values.get(source)
        if source in columns and (value is not None or target not in columns):
            self.entry.columns = {target: columns.pop(source)} | {n: c for n, c in columns.items() if n != target}
        if value is not None:
            self.give(source, None)
            self.give(target, value)
        return value is not None
