"""The notes, footnotes and comments of one section, and the rows that each concerns."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.lists.cells import Row, letter
from sizing.lists.columns import Column
from sizing.lists.entries import place
from sizing.lists.notes import Note
from sizing.lists.questions import APPLY, UNUSED, Question
from sizing.lists.sections import ListSection
from sizing.lists.shorthand import marks_in


class SectionNotes:
    def __init__(self, section: ListSection, used: list[Column], sheet: str) -> None:
        self.section, self.used, self.sheet = section, used, sheet
        self.footnotes: frozenset[str] = frozenset()
        # Each note with its rows (None for all), and for each row the uses of the cells that refer to the note.
        self._notes: list[tuple[Note, dict[int, frozenset[str]] | None]] = []

    def take(self, notes: list[Note], rows: list[Row]) -> None:
        self.footnotes = frozenset(note.mark for note in notes if note.mark)
        commented = (note for row in self.section.header for note in self._comments(row))
        tags = [column.index for column in self.used if column.use == "tag"][:1]
        for note in (each for each in (*notes, *commented) if each.says_something):
            on_headings = frozenset(c.use for c in self.used if note.mark and note.mark in marks_in(c.heading))
            meant = {
                row.number: frozenset(c.use for c in self.used if note.mark in marks_in(row[c.index]))
                for row in rows
                if (note.mark and any(note.mark in marks_in(cell) for cell in row.cells))
                or any(len(row[at]) > 3 and row[at] in note.text for at in tags)
            }
            self._notes.append((replace(note, only_of=on_headings), None) if on_headings else (note, meant or None))

    def _comments(self, row: Row) -> Iterator[Note]:
        for index, text in row.comments:
            on = frozenset(column.use for column in self.used if column.index == index)
            yield Note(
                text,
                place(self.sheet, row.number, "" if self.section.across else letter(index), across=self.section.across),
                on,
            )

    def on(self, row: Row) -> Iterator[tuple[Note, frozenset[str]]]:
        for note, rows in self._notes:
            if rows is None or row.number in rows:
                yield note, rows[row.number] if rows else frozenset()
        yield from ((note, frozenset()) for note in self._comments(row) if note.says_something)


def question_on_note(note: Note) -> Question:
    message = _("A note could change the result. {place}: {text}.")
    text = message.format(place=note.place, text=quoted(" ".join(note.text.split()), 160))
    if note.figures or note.is_amid_rows:
        advice = _("If the note applies, write its content into the list's cells or headings.")
        return Question("note", note.subject, f"{text} {advice}", {UNUSED: _("Leave it out")})
    options = {APPLY: _("Read the numbers as the note says"), UNUSED: _("Leave it out")}
    return Question("note", note.subject, text, options)
