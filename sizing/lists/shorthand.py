"""Shorthand around a value, such as "FV/10 barg". The unused parts are returned, so that the user can be told."""

import re
import unicodedata
from dataclasses import dataclass

from django.utils.translation import gettext as _

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral, require_one_number, tidy
from sizing.engine.common.text import quoted
from sizing.engine.fields.kinds import Pressure, key
from sizing.lists.cells import Exact, date_cell
from sizing.lists.questions import CellError
from sizing.lists.uses import kind_of

_DITTO = re.compile(
    r"(?i)[-–—\s]*(\"|''|,,|〃|”|“|„|do\.?|dito|ditto|idem|same|as above|same as above|同上|同左|то же)[-–—\s]*"
)
_RAISED = "⁰¹²³⁴-⁹"
# A raised 2 or 3 after a length is part of the unit. A bracketed "a" or "g" means absolute or gauge.
_FOOTNOTE = re.compile(
    rf"(?i)\s*(?:[(\[]?\s*(?:see\s+)?(?:notes?\b|note(?=\d)|见?注)\s*\d{{1,2}}(?:\s*[,&]\s*\d{{1,2}})*\s*[)\]]?|[(\[]\d{{1,2}}[)\]]"
    rf"|⁽[{_RAISED}]+⁾|(?:(?<![m{_RAISED}])(?<!in)(?<!ft)(?<!⁻)[{_RAISED}]|(?<!⁻)[⁰¹⁴-⁹])[{_RAISED}]*[⁾)]?|[①-⒇]|\*+|[†‡])"
    r"(?=\s*(?:$|[(\[@/]|[^\W\d])|\s+[°\"%])"
)
_MARK = re.compile(rf"(?i)(?:\bnotes?|注)\s*(\d{{1,2}})|[(\[](\d{{1,2}})[)\]]|(?<![a-z])([{_RAISED}①-⒇]+)|(\*+|[†‡])")
_VACUUM = r"(?:F\.?\s?V\.?|H\.?V\.?|full\s+vac(?:uum|\.)?|全?真空)"
_BESIDE_VACUUM = re.compile(rf"(?i)^{_VACUUM}\s*(?:[/&,~+]|to|and|至|\s)\s*|\s*(?:[/&,~+]|and|\s)\s*{_VACUUM}(?![a-z])")
_DEGREES = r"[+\-−]?\d+(?:[.,]\d+)?\s*(?:(?:°|º|deg\.?\s*)?[CFKR]|℃|℉)?"
_AT = r"(?i)\s*\(?(?:@|(?<![a-z])at(?![a-zü]))\s*"
_AT_TEMPERATURE = re.compile(rf"{_AT}({_DEGREES}(?:\s*/\s*{_DEGREES})?|amb(?:ient|\.)?)\)?$")
_AT_PRESSURE = re.compile(
    rf"{_AT}(\d+(?:[.,]\d+)?\s*(?:%\s*(?:o\.?p\.?|acc\w*\.?|overpressure)?"
    r"|(?:bar|psi|[km]pa) ?\(?[ag]?\)?)|relie\w+(?: cond\w*\.?)?)\)?$"
)
_HEDGE = re.compile(r"(?i)^(?:max|approx|ca|est)\b\.?\s*|\s*\(?\b(?:max|approx|est)\b\.?\)?$")
_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    rf"(?i)\d{{1,2}}[-. /]+{_MONTH}(?:[-. /]+\d{{2,4}})?|{_MONTH}[-. /]+\d{{1,4}}|(?:\d{{4}}年)?\d{{1,2}}月\d{{1,2}}日"
    r"|(?:\d{4}([-/.])\d{1,2}\1\d{1,2}|\d{1,2}([/.])\d{1,2}\2\d{4}|\d{1,2}([/-])\d{1,2}\3\d{2,4})(?:[ T][\d:]+)?"
)
_AMBIENT = frozenset(
    {"amb", "ambient", "ambienttemp", "ambienttemperature", "atm", "rt", "room", "常温", "环境温度", "室温"}
)
_PLAIN = re.compile(r"[\d.,]+(?: [A-Za-z/]+\d?(?:/h)?)?")
_AT_ANY_TEMPERATURE = frozenset({"specific_gravity", "density", "viscosity", "k", "z"})


@dataclass(frozen=True)
class Stripped:
    text: str
    unused_parts: tuple[str, ...] = ()
    at: str = ""  # the temperature that the value holds at


def is_ditto(cell: str) -> bool:
    return len(cell) < 20 and bool(_DITTO.fullmatch(cell))


def is_ambient(cell: str) -> bool:
    return key(cell) in _AMBIENT


def is_date(cell: str) -> bool:
    return len(cell) < 30 and bool(_DATE.fullmatch(cell))


def marks_in(text: str) -> set[str]:
    """The footnotes that a text refers to.

    >>> sorted(marks_in("12500² m³/h (Note 4)*"))
    ['*', '2', '4']
    """
    return {unicodedata.normalize("NFKC", "".join(found)).strip("().") for found in _MARK.findall(text[:500])}


def without_marks(text: str) -> Stripped:
    """A mark with no other text is kept, since the value is then in the note."""
    if len(text) > 200 or not (bare := _FOOTNOTE.sub(" ", text).strip()) or bare == text:
        return Stripped(text)
    return Stripped(bare, tuple(found[0].strip() for found in _FOOTNOTE.finditer(text)))


def bare_value(cell: str, use: str, footnotes: frozenset[str]) -> Stripped:
    """A numeric cell. `footnotes` are the marks that the file explains.

    >>> bare_value("FV/10 barg @ 200 C (Note 2)", "mawp", frozenset())
    Stripped(text='10 barg', unused_parts=('(Note 2)', '@ 200 C', 'FV/'), at='200 C')
    """
    # A spreadsheet turned 1/2 into a date, which now shows as a serial number.
    if use == "size" and re.fullmatch(r"[34]\d{4}", cell):
        raise CellError(f"{quoted(cell)}: {date_cell(cell).cause}")
    if (
        isinstance(cell, Exact)
        or len(cell) > 200
        or (_PLAIN.fullmatch(cell) and not is_date(cell) and cell[-1] not in "Vxt.")
    ):
        return Stripped(cell)
    if is_date(cell):
        raise CellError(f"{quoted(cell)}: {date_cell(cell).cause}")
    unmarked = without_marks(cell)
    text, unused_parts, at = unmarked.text, list(unmarked.unused_parts), ""
    _require_footnotes(cell, unmarked, footnotes)
    is_pressure = isinstance(kind_of(use), Pressure)
    for pattern, applies in (
        (_AT_TEMPERATURE, is_pressure or use in _AT_ANY_TEMPERATURE or (use == "flow" and not _is_volume(text))),
        (_AT_PRESSURE, use == "temperature" or (use == "flow" and not _is_volume(text))),
        (_BESIDE_VACUUM, use in {"mawp", "operating_pressure"}),
        (_HEDGE, True),
    ):
        if applies and (found := pattern.search(text)) and any(map(str.isdigit, rest := pattern.sub("", text, 1))):
            text, at = rest, found[1] if pattern is _AT_TEMPERATURE else at
            unused_parts.append(found[0].strip())
    if use == "burst_tolerance":
        text = re.sub(r"^(±|\+/?[-−])\s*", "", text)
    try:
        require_one_number(text)
    except UnreadableError as two:
        raise CellError(str(two)) from two
    return Stripped(text, tuple(unused_parts), at)


def _is_volume(text: str) -> bool:
    """The state that a volume is given at is part of its unit."""
    unit = re.split(_AT, re.sub(r"^[\d.,'\s]+", "", text))[0]
    return not units.MASS_FLOW.find(unit) if unit else "%" not in text


def _require_footnotes(cell: str, unmarked: Stripped, footnotes: frozenset[str]) -> None:
    """Unless the file has such a footnote, 10³ may be a thousand, and 0.5 (3) a normal value with its maximum."""
    for mark in unmarked.unused_parts:
        digits = re.sub(r"\D", "", tidy(mark))
        if not digits or digits in footnotes:
            continue
        is_power = int(digits) > 1 and bool(re.search(rf"(?<![\d.,])10(?=[{_RAISED}]){re.escape(mark)}", cell))
        try:
            is_second = mark == f"({digits})" and (
                int(digits) > 9 or int(digits) > read_numeral(unmarked.text).value > 0
            )
        except UnreadableError:
            is_second = False
        if is_power or is_second:
            message = _("In {typed}, {mark} may be a footnote or a part of the value. Write the value alone.")
            raise CellError(message.format(typed=quoted(cell), mark=quoted(mark)))
