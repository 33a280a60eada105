"""Text that is not used, but speaks of a header, a valve or a disc. Its heading does not matter."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.lists.cells import Row, says_nothing
from sizing.lists.columns import Column
from sizing.lists.heading_keywords import DESTINATION
from sizing.lists.phrases import DISC, VALVE, mentioned_in, read_phrase
from sizing.lists.possible_meanings import Wording, figure_in
from sizing.lists.questions import subject_of
from sizing.lists.rows import RowReader
from sizing.lists.uses import value_of

_OF_EQUIPMENT = "equipment|vessel|description|*设备"
_OF_THE_OUTLET = "downstream|discharge|outlet|to|*下游"
_TICKS = frozenset("xX✓✔√●")


@dataclass(frozen=True)
class Mention:
    topics: frozenset[str]  # as `mentioned_in` names them
    source: str  # a column's key, or nothing for a note
    where: str
    text: str

    @property
    def subject(self) -> str:
        """The same for "PSV-101" and "PSV-102", so that one answer serves both."""
        return subject_of(re.sub(r"\d+[a-z]?\b", "", f"{self.text} {self.source}".casefold()))

    def __str__(self) -> str:
        return _("{place} says {text}.").format(place=self.where, text=quoted(" ".join(self.text.split()), 120))


class Mentions:
    """Those of one section."""

    def __init__(self, reader: RowReader) -> None:
        self.reader = reader
        unused = [each for each in reader.columns if not (each.use or each.is_told or each.is_result)]
        self.unused = [(column, Wording(column.heading)) for column in unused]
        self.of_a_flare = [each for each in reader.used if each.use != "discharge" and _names_a_flare(each)]

    def of(self, row: Row) -> Iterator[Mention]:
        for column, heading in self.unused:
            cell = str(row[column.index])
            if not says_nothing(cell) and (topics := _in_cell(cell, heading) | _in_heading(cell, column)):
                yield _of_column(topics, column, cell)
        for column in self.of_a_flare:
            if "header" in _in_heading(cell := str(row[column.index]), column):
                yield _of_column(frozenset({"header"}), column, cell)
        for note, _marked in self.reader.notes_on(row):
            if topics := mentioned_in(note.text):
                yield Mention(topics, "", note.place, note.text)
        if topics := mentioned_in(self.reader.sheet) & {VALVE, DISC}:
            yield Mention(topics, "", _("The worksheet's name"), self.reader.sheet)


def _of_column(topics: frozenset[str], column: Column, cell: str) -> Mention:
    return Mention(topics, column.key, _("Column {column}").format(column=column.name), cell)


def _names_a_flare(column: Column) -> bool:
    return Wording(column.heading).has("flare|*火炬|*fackel")


def _in_cell(cell: str, heading: Wording) -> frozenset[str]:
    topics = mentioned_in(cell)
    if "receiver" in topics and heading.has(_OF_EQUIPMENT) and not heading.has(_OF_THE_OUTLET):
        return topics - {"receiver"}  # The scrubber is what the device protects.
    is_a_destination = heading.has(DESTINATION) and not figure_in(cell) and value_of("vacuum", cell) is None
    return topics | {"receiver"} if is_a_destination and read_phrase("discharge", cell) != "atmosphere" else topics


def _in_heading(cell: str, column: Column) -> frozenset[str]:
    """What the heading speaks of, unless the cell denies it: "To flare?" over "Yes", or "PSV no." over "12"."""
    topics, said, figure = mentioned_in(column.heading), value_of("vacuum", cell), figure_in(cell)
    if not topics or said is False or says_nothing(cell) or cell.casefold() in {"none", "nil", "无"}:
        return frozenset()
    if said or cell in _TICKS:
        return topics
    if figure and not figure[0].strip("0.,"):
        return frozenset()
    return topics & ({VALVE, DISC, "header"} if figure and _names_a_flare(column) else {VALVE, DISC})
