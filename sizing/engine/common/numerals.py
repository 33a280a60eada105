"""Numbers as people write them: either decimal mark, thousands marks, exponents and fractions."""

import math
import re
import unicodedata
from dataclasses import dataclass

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.frozen import made_often
from sizing.engine.common.text import _, quoted

_FRACTION = re.compile(r"(?:([0-9]{1,3})[- ]+)?([0-9]{1,2})/([0-9]{1,2})(?![0-9.,])")
# A space continues the number only before a group of three digits: "0.5 1/K" is 0.5 in 1/K.
_DIGITS = re.compile(r"([+-]?)([.,]?[0-9](?:[0-9.,]|[\s'](?=[0-9]{3}(?![0-9])))*)([eE][+-]?[0-9]{1,3})?")
_RANGE = re.compile(r"(-|–|—|~|to|\.\.+|…)\s*[0-9]")
_VULGAR = re.compile(r"(?<=[0-9])(?=[¼½¾⅛⅜])")
_PLAIN = str.maketrans({"−": "-", "⁄": "/", "’": "'", "\u200b": None, "\ufeff": None})
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(_[0-9]{3})+|[1-9][0-9]?(_[0-9]{2})+_[0-9]{3}")  # 1_234_567 or 12_34_567
_AMBIGUOUS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# Raised, lowered and circled digits. After a letter they belong to a unit or a formula: m³, N₂.
_NO_DIGITS = re.compile(r"(?<![^\W\d]|⁻)(?=[⁰¹²³⁴-⁹⁻₀-₉①-⒛])")
_APART = re.compile(r"[0-9][.,]?(?:\s*[;\n\r\t\v\f\u2028\u2029]\s*|\s{2,})[.,]?[0-9]+(?![0-9]*/[0-9])")


@made_often
@dataclass(frozen=True)
class Numeral:
    value: float
    text: str
    rest: str
    other_reading: float | None = None  # "1,500" is read as 1500 but may mean 1.5; "1.500" the reverse


def tidy(text: str) -> str:
    """Fold full-width, superscript and typographic characters, and runs of space."""
    if not text.isascii():
        text = _NO_DIGITS.sub("^", text)  # 10³ must not fold into 103
        text = unicodedata.normalize("NFKC", _VULGAR.sub(" ", text).replace("º", "°")).translate(_PLAIN)
    return " ".join(text.split())


def require_one_number(typed: str) -> None:
    """A space may mark thousands. A line break, a semicolon or a gap parts two values, which `tidy` would join."""
    if _APART.search(typed[:200]):
        raise UnreadableError(
            _("{typed} is two values. Enter the one value to size for.").format(typed=quoted(tidy(typed)))
        )


def read_numeral(typed: str) -> Numeral:
    """The number that `typed` starts with, and what follows it.

    >>> [read_numeral(text).value for text in ("1,5", "1.5", "1,500", "12.500,0 kg/h", '1-1/2"')]
    [1.5, 1.5, 1500.0, 12500.0, 1.5]
    """
    text = tidy(typed)
    if (fraction := _FRACTION.match(text)) and 0 < int(fraction[2]) < int(fraction[3]):
        value = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
        return Numeral(value, fraction[0], text[fraction.end() :].strip())
    if not (match := _DIGITS.match(text)):
        raise UnreadableError(_("{typed} is not a number. Enter digits, such as 1.5.").format(typed=quoted(typed)))
    sign, digits, exponent = match.groups(default="")
    rest = text[match.end() :].strip()
    if _RANGE.match(rest) or ".." in digits:
        raise UnreadableError(_("{typed} is a range. Enter the one value to size for.").format(typed=quoted(typed)))
    plain = _without_marks(digits)
    if plain is None or not math.isfinite(value := float(sign + plain + exponent)):
        raise UnreadableError(
            _("{typed} cannot be read as a number. Write it like 1500 or 1.5.").format(typed=quoted(typed))
        )
    other = None
    if not exponent and _AMBIGUOUS.fullmatch(digits):
        other = value / 1000 if "," in digits else value * 1000
    return Numeral(value + 0.0, match[0], rest, other)


def _without_marks(digits: str) -> str | None:
    last = max(digits.rfind("."), digits.rfind(","))
    whole, decimals = digits, ""
    if last >= 0 and digits.count(digits[last]) == 1 and not (digits[last] == "," and _AMBIGUOUS.fullmatch(digits)):
        whole, decimals = digits[:last], digits[last + 1 :].replace(" ", "")
    grouped = re.sub(r"[.,' ]", "_", whole)
    if "'" in decimals or ("_" in grouped and not _GROUPED.fullmatch(grouped)):
        return None
    return f"{grouped.replace('_', '') or 0}.{decimals or 0}"
