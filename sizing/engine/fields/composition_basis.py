"""What a composition's heading or units say about its basis. A word that is not known here is asked about."""

import re

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import tidy
from sizing.engine.common.text import _, quoted


def _words(latin: str, chinese: str) -> re.Pattern[str]:
    return re.compile(rf"(?i)(?<![a-z])(?:{latin})(?![a-z])|{chinese}")


_PER_TIME = r" ?(?:/|per) ?(?:s|sec|min|h|hr|hour|d|day)"
_BASES = {
    "mole": _words(
        rf"(?:k|kg|lb|g)?[ -]?mol(?:e|es|ar|s)?(?:frac\w*|flow|anteil)?(?:{_PER_TIME})?|[ns]m3{_PER_TIME}|m*scf[mhd]",
        "摩尔|物质的量",
    ),
    "mass": _words(
        r"wt|wgt|mass(?:en?)?(?:frac\w*|flow|anteil)?|weight|gew|w ?/ ?w|m ?/ ?m|k?g ?/ ?k?g|lb ?/ ?lb|w ?%|% ?w(?! ?/)"
        rf"|(?:kg|g|t|tonnes?|tons?|k?lbs?|lbm){_PER_TIME}|kgs?(?! ?-?mol)|lbs?(?! ?-?mol)|tph|pph",
        "质量|重量",
    ),
}
_VOLUME = _words(r"vol(?:umes?|umetric|umen)?(?:frac\w*)?|v ?/ ?v|v ?%|% ?v", "体积")
# A liquid's volumes do not add up, and an amount in a volume is no fraction.
_LIQUID_VOLUME = _words(
    r"(?:liq(?:uid)?|std|ideal)\W*vol\w*|vol\w*\W*(?:frac\w*\W*)?liq(?:uid)?|lv|bbl|bpd|bpsd|gpm|gal|lit(?:re|er)s?"
    r"|(?:w|wt|m|mass|mol|[mk]?g) ?/ ?(?:v|vol|m?l|[ns]?m3)|m?l ?/ ?(?:s|min|h|hr)|m3"
    r"|comp vol\w*",  # in a simulator, that is the liquid's
    "液[体相态]?体积",
)
_NEUTRAL = _words(
    r"comp(?:onent|ound|osition)?s?|constituents?|species|substances?|chemicals?|fluids?|gas|names?|formula|master"
    r"|frac\w*|per ?cent\w*|pct|amounts?|contents?|shares?|values?|streams?|feed|overall|analysis|basis|by|of|in"
    r"|stoff|komponente|anteil",
    "组分|组份|组成|成分|名称|物料|物流|介质|分数|分率|含量|百分比|百分数|比例",
)


def bases_in(text: str) -> set[str]:
    """
    >>> bases_in("H2 50 % m/m"), bases_in("kmol/h"), bases_in("kg mol/h"), bases_in("Fraction")
    ({'mass'}, {'mole'}, {'mole'}, set())
    """
    return {basis for basis, words in _BASES.items() if words.search(tidy(text))}


def says_volume(text: str) -> bool:
    return bool(_VOLUME.search(tidy(text)))


def is_heading(text: str) -> bool:
    text = tidy(text)
    return text == "%" or any(words.search(text) for words in (*_BASES.values(), _VOLUME, _LIQUID_VOLUME))


def unknown_words(heading: str) -> list[str]:
    left = tidy(heading)
    for words in (*_BASES.values(), _VOLUME, _NEUTRAL):
        left = words.sub(" ", left)
    return re.findall(r"[^\W\d_]+|‰", left)


def require_a_known_heading(heading: str) -> None:
    """Other words may stand beside a basis. Without one, any of them could be the basis."""
    if _LIQUID_VOLUME.search(tidy(heading)):
        message = _("The heading {heading} gives liquid volumes or concentrations. Enter fractions by mole or by mass.")
        raise UnreadableError(message.format(heading=quoted(heading, 80)))
    if not bases_in(heading) and unknown_words(heading):
        message = _(
            "The heading {heading} is not understood. Are the fractions by mole or by mass? Write mol % or wt % in "
            "the heading, or delete it."
        )
        raise UnreadableError(message.format(heading=quoted(heading, 80)))
