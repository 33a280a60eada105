"""What every kind of file is read into: grids of text, with any further information that a workbook has on a cell."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from sizing.engine.common.numerals import tidy
from sizing.lists.case_files import FileError

MAX_BYTES = 20 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 20_000
MAX_COLUMNS = 500
MAX_CELLS = 4_000_000
MAX_CHARACTERS = 40_000_000
_SPARE_ROWS = 1000  # for titles, headers and notes, which cannot be told from data while the file is still being read

_NOTHING = re.compile(r"(?i)[-‐‑‒–—―−/\\]*|n ?[./]? ?a\.?|not applicable|不适用")
_STARTS_WITH_NUMBER = re.compile(r"[+\-−]?[.,]?\d")


class Exact(str):
    """A cell that a workbook stores as a number, so its point is certainly a decimal point."""


class Spanned(str):
    """The text of a merged cell, in a column after its first."""


class Flawed(str):
    """A cell whose content cannot be trusted, whatever it looks like."""

    cause: str

    @classmethod
    def because(cls, cause: str, shown: str) -> "Flawed":
        cell = cls(shown)
        cell.cause = cause
        return cell


class Unsure(str):
    """A workbook's cell whose stored value may not be the intended one. The user is asked."""

    stored: str
    topic: str  # "format"; "formulas" if it was not recalculated; "placeholder" if it may never have been calculated
    looks: str  # its number format
    shown: str  # the number that the format shows, if that can be worked out

    @classmethod
    def of(cls, stored: str, topic: str, looks: str = "", shown: str = "", *, text: str = "") -> "Unsure":
        cell = cls(text or stored)
        cell.stored, cell.topic, cell.looks, cell.shown = stored, topic, looks, shown
        return cell


def date_cell(shown: str) -> Flawed:
    return Flawed.because(
        _("The spreadsheet has turned this cell into a date. Format the cell as text, and enter the value again."),
        shown,
    )


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it; in a datasheet, that of the device's column
    cells: list[str]
    hidden: bool = False
    struck: bool = False
    comments: tuple[tuple[int, str], ...] = ()  # each with its cell's index

    def __getitem__(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def texts(self) -> list[str]:
        return [cell for cell in self.cells if cell and not isinstance(cell, Spanned)]


@dataclass(frozen=True)
class Grid:
    """A worksheet or a CSV file, without its empty rows."""

    name: str
    rows: list[Row]
    separator: str = ""
    encoding: str = ""
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()


class CellBudget:
    """Stops the reading of a file as soon as it is plainly past a limit."""

    def __init__(self) -> None:
        self.rows = self.cells = self.characters = 0

    def spend(self, *, rows: int = 0, cells: int = 0, width: int = 0, characters: int = 0) -> None:
        self.characters += characters
        self.rows += rows
        self.cells += cells
        if self.rows > MAX_ROWS + _SPARE_ROWS:
            raise too_many_rows()
        if self.characters > MAX_CHARACTERS:
            raise too_large()
        if width > MAX_COLUMNS:
            raise FileError(_("This list has more than {limit} columns. Delete some.").format(limit=MAX_COLUMNS))
        if self.cells > MAX_CELLS:
            raise FileError(_("This list has more than {limit} cells. Split it.").format(limit=f"{MAX_CELLS:,}"))


def too_many_rows() -> FileError:
    return FileError(_("This list has more than {limit} rows. Split it.").format(limit=f"{MAX_ROWS:,}"))


def too_large() -> FileError:
    return FileError(_("This file is larger than {limit} MB. Split it.").format(limit=MAX_BYTES // 2**20))


def trimmed(text: str) -> str:
    return text.replace("\0", "").replace("\ufeff", "").replace("\u200b", "").strip()


def says_nothing(cell: str) -> bool:
    """An empty cell, a dash or "n/a"."""
    return not cell or (len(cell) < 16 and not isinstance(cell, Flawed) and bool(_NOTHING.fullmatch(tidy(cell))))


def starts_with_number(cell: str) -> bool:
    return bool(_STARTS_WITH_NUMBER.match(cell))


def letter(index: int) -> str:
    """A column's name in a spreadsheet.

    >>> letter(0), letter(25), letter(26)
    ('A', 'Z', 'AA')
    """
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)
