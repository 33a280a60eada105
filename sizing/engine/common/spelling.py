"""The many ways to write one unit."""

import re
from functools import lru_cache

from sizing.engine.common.numerals import tidy

_SYNONYMS = [
    (re.compile(pattern), plain)
    for pattern, plain in {
        r"\bper\b": "/",
        r"\bn ?/ ?mm\^?2": "mpa",
        r"(?<=bar) ?\(?(?:ü|e|eff|rel)\.?\)?$": "g",
        r"\b(?:sq|square)\.? ?(in|ft|mm|cm|m)\b\.?": r"\g<1>2",
        r"\b(?:cu|cubic)\.? ?(ft|m)\b\.?": r"\g<1>3",
        r"degrees?|deg|°": "",
        r"hours?|hrs?\b": "h",
        r"minutes?|mins\b|分钟": "min",
        r"\bsec(ond)?s?\b|秒": "s",
        r"\bdays?\b|天": "d",
        r"lb[sm]\b": "lb",
        r"kgf|kgs\b": "kg",
        r"inch(es)?|[\"”]|′′|''": "in",
        r"feet|foot|['′]": "ft",
        r"gauge|gage|表压?": "g",
        r"absolute|abs|绝压?": "a",
        "兆帕": "mpa",
        "千帕": "kpa",
        "千克|公斤": "kg",
        "吨": "t",
        "小?时": "h",
        "摄氏度": "c",
        r"[\s.·*^()\[\]_,-]": "",
    }.items()
]


@lru_cache(maxsize=1024)
def spelling(unit: str) -> str:
    """A unit with all that varies between authors taken out: `bar (G)` and `barg` are spelt alike."""
    text = re.sub(r"^m(?=W)", "milli", tidy(unit)).lower()  # No field takes milliwatts, and they are not MW.
    for pattern, plain in _SYNONYMS:
        text = pattern.sub(plain, text)
    return text


def is_us(unit: str) -> bool:
    return bool(re.search("psi|lb|ft|^in|^[fr](/|$)|btu|[sa]cf|gpm|bbl|^gal|^cv$", spelling(unit)))
