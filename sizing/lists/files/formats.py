"""A number as its format shows it. If the format is not fully understood, the user is asked about the cell."""

import re
from dataclasses import dataclass
from functools import lru_cache

from sizing.lists.cells import Exact, Unsure
from sizing.lists.headings import is_unit

_TOKEN = re.compile(r'(?is)"[^"]*"|[\\_*].|\[[^\]]*\]|general|standard|e[+-]|.')
_LOOKS_ONLY = re.compile(r"(?i)[_*].|\[(black|blue|cyan|green|magenta|red|white|yellow|color ?\d+|\$-[\w-]+|dbnum\d)\]")
_OF_THE_NUMBER = re.compile(r"(?i)[0#?.,/%@]|general|standard|e[+-]")
_PUNCTUATION = " \xa0()+-±°"


@dataclass(frozen=True)
class _Format:
    factor: float = 1  # certainly belongs to the value, as for a percentage
    unit: str = ""
    scale: float = 1  # may only be for display
    understood: bool = True


def number_cell(value: float, number_format: str) -> str:
    """
    >>> number_cell(0.08, "0.0%"), number_cell(2, '0.0 "barg"'), number_cell(3500, "0.0,").shown
    ('8 %', '2 barg', '3.5')
    """
    if re.fullmatch("00+", number_format) and value == int(value):
        return Exact(f"{int(value):0{len(number_format)}}")  # a tag such as 0042
    form = _read(number_format, value < 0)
    stored, shown = (Exact(f"{value * form.factor * each:.15g} {form.unit}".strip()) for each in (1, form.scale))
    if not value or (form.understood and form.scale == 1):
        return stored
    return Unsure.of(stored, "format", number_format, shown if form.understood else "")


@lru_cache(maxsize=1024)
def _read(number_format: str, negative: bool) -> _Format:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format):
        if token == ";":
            sections.append([])
        elif not _LOOKS_ONLY.fullmatch(token):
            sections[-1].append(token)
    has_own = negative and len(sections) > 1 and sections[1] != ["@"]
    tokens = sections[has_own]
    if not tokens and len(sections) == 1:
        return _Format()
    digits = "".join(filter(_OF_THE_NUMBER.fullmatch, tokens))
    if "/" in digits:
        tokens = [token for token in tokens if not token.isdigit()]  # the sixteenths of "# ?/16"
    words = [token for token in tokens if not _OF_THE_NUMBER.fullmatch(token)]
    literal = "".join(word[1:] if word[0] == "\\" else word.strip('"') for word in words).strip()
    unit = literal.lstrip("-") if is_unit(literal) else ""
    understood = (
        bool(digits.strip(".,/%"))
        and digits.count("%") < 2
        and bool(unit or not literal.strip(_PUNCTUATION))
        and not any(token.startswith("[") for section in sections for token in section)
        and not (has_own and not {"-", "("} & set(literal) and "[red]" not in number_format.lower())
    )
    thousands = sum(map(len, re.findall(r",+(?![,0#?])", digits)))
    return _Format(100 if "%" in digits else 1, "%" if "%" in digits else unit, 1000.0**-thousands, understood)
