"""Which rows under a header are devices. Titles, notes, totals and signatures are not."""

import re

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.lists.cells import Row, Spanned, says_nothing, starts_with_number
from sizing.lists.possible_meanings import figure_in
from sizing.lists.questions import UNUSED, Question, subject_of
from sizing.lists.rows import RowReader
from sizing.lists.shorthand import is_date, is_ditto
from sizing.lists.uses import is_numeric, read_choice

_NOTE = re.compile(
    r"(?i)#|\(?\d{1,2}[.)] |\*|(?:notes?|remarks?|legend|prepared|checked|approved|printed"
    r"|generated|exported|issued|rev(?:ision)?|page|sheet|date|end of|unit|area|section|plant)\b"
    r"|注|备注|说明|编制|校核|审核"
)
_TOTAL = re.compile(r"(?i)(?:(?:grand |sub-?)?totals?|sum):?$|合计|总计|小计")
_TAG_LIKE = re.compile(r"(?=.*\d)\S{1,30}(?: \S{1,10}){0,2}")


def is_device(reader: RowReader, row: Row, *, follows_one: bool) -> bool:
    cells, texts = _matched(reader, row), row.texts
    if reader.status and row[reader.status.index] in {"pass", "fail", "invalid"}:
        return True
    if not texts or _numbers_the_columns(row):
        return False
    if "service" in cells and read_choice("service", cells["service"]) and len(texts) > 1:
        return True
    figures = sum(is_numeric(use) and (starts_with_number(cell) or is_ditto(cell)) for use, cell in cells.items())
    if _TAG_LIKE.fullmatch(tag := cells.get("tag", "")) and tag != texts[0]:
        return True  # A tag makes the row a device, even after text such as "Unit 12".
    # "Area fire" and "Plant air failure" begin like notes.
    is_scenario = cells.get("scenario") == texts[0] and len(cells) > 1
    if _TOTAL.match(texts[0]) or (
        _NOTE.match(texts[0]) and figures < 3 and not (is_scenario and _has_figures(reader, row))
    ):
        return False
    unknown = sum(bool(column.possible and figure_in(row[column.index])) for column in reader.columns)
    if (figures or unknown > 1) and len(texts) > 1:
        return True
    if "scenario" in cells and ("tag" in cells or follows_one) and not tag.endswith(":"):
        return len(texts) > 1 or len(cells["scenario"]) < 40
    return bool(_TAG_LIKE.fullmatch(tag)) or len(cells) > 2


def question_on(reader: RowReader, row: Row) -> Question | None:
    """The question for a row that does not look like a device, but has numbers in the numeric columns."""
    if not row.texts or _TOTAL.match(row.texts[0]) or _numbers_the_columns(row) or not _has_figures(reader, row):
        return None
    text = " ".join(" ".join(row.texts).split())
    message = _("{place} looks like a note, but it has numbers in the list's columns: {text}. Is it a scenario?")
    options = {"read": _("Yes, read it"), UNUSED: _("No, leave it out")}
    return Question("row", subject_of(text), message.format(place=reader.place(row), text=quoted(text, 80)), options)


def _matched(reader: RowReader, row: Row) -> dict[str, str]:
    cells = ((column.use, row[column.index]) for column in reader.used)
    return {use: cell for use, cell in cells if not isinstance(cell, Spanned) and not says_nothing(cell)}


def _has_figures(reader: RowReader, row: Row) -> bool:
    return any(is_numeric(use) and figure_in(cell) and not is_date(cell) for use, cell in _matched(reader, row).items())


def _numbers_the_columns(row: Row) -> bool:
    return row[0] == "1" and len(row.texts) > 3 and row.texts == [str(each + 1) for each in range(len(row.texts))]
