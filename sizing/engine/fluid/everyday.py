"""Names as a plant writes them: a fluid's name among words for its state, or slightly misspelt."""

import re
from collections.abc import Iterator, Mapping

from sizing.engine.common.numerals import tidy

# Words that leave a fluid what it is. "Wet", "aqueous", "crude", "heavy" or "sour" make it another, and are not here.
_QUALIFIERS = {
    "liquid": "liquid liq (l) 液态 液体 液相 液",
    "liquefied": "liquefied liquified cryogenic refrigerated subcooled 液化 深冷 过冷",
    "gas": "gas gaseous (g) 气态 气体 气相 气",
    "vapour": "vapour vapor vapours vapors vap 蒸气 蒸汽",
    "dry": "anhydrous dry dried 无水 干燥 干",
    "pure": "pure absolute neat 100% 高纯 纯",
    "hot": "hot superheated supercritical 高温 过热 超临界 热",
    "saturated": "saturated sat boiling flashing 饱和",
    "ordinary": "warm cold cool chilled compressed pressurised pressurized hp mp lp 低温 常温 冷 压缩 高压 中压 低压",
}
_MEANINGS = {word: meaning for meaning, words in _QUALIFIERS.items() for word in words.split()}
_ANY = "|".join(
    rf"(?<![a-z0-9]){re.escape(word)}(?![a-z0-9])" if word[0].isascii() and word[0] != "(" else re.escape(word)
    for word in sorted(_MEANINGS, key=len, reverse=True)
)
_AT_AN_END = (re.compile(rf"^[\s,.(\-_]*?({_ANY})"), re.compile(rf"(?:[\-_]\s*)?({_ANY})[\s,.)\-_]*$"))
_MOST_QUALIFIERS = 4
_SHORTEST_RESPELT = 5  # letters: between abbreviations and formulas, one letter is the whole difference
# A sign that changes what a name means: C3= is not C3, C3+ and C2- are cuts, C4's are several, and N2/O2 is two.
_SIGN = r"[=≡+±/\\&<>≤≥~%#°'′]|(?<=[0-9])[-–](?=\W*$)"


def spelling(name: str) -> str:
    """Without letter case, spaces and mere punctuation.

    >>> spelling("n-Butane"), spelling("i-C4 ="), spelling("C2-")
    ('nbutane', 'ic4=', 'c2-')
    """
    return "".join(re.findall(rf"[^\W_]|{_SIGN}", tidy(name).casefold()))


def signs_in(name: str) -> list[str]:
    return re.findall(_SIGN, tidy(name))


def readings(name: str) -> Iterator[tuple[str, frozenset[str]]]:
    """What is left of a name as qualifiers come off its ends, the fewest first, with what they meant.

    >>> [(left, sorted(meant)) for left, meant in readings("Hot chlorine (dry)")][-1]
    ('chlorine', ['dry', 'hot'])
    """
    text = re.sub(r"\b([hml])(?:igh|edium|ow)[\s-]*pressure", r"\1p", tidy(name).casefold()).replace(" %", "%")
    layer = {text: frozenset[str]()}
    for _qualifier in range(_MOST_QUALIFIERS):
        layer = {
            left[: word.start()] + left[word.end() :]: meant | {_MEANINGS[word[1]]}
            for left, meant in layer.items()
            for end in _AT_AN_END
            if (word := end.search(left))
        }
        yield from ((spelling(left), meant) for left, meant in layer.items())


def respelt(typed: str, fluids: Mapping[str, str]) -> str | None:
    """The one fluid, of those by name, that `typed` misspells.

    A letter may be dropped, doubled or swapped with the next. It may not be replaced: that turns ethanol into
    ethanal, and butane into butyne.
    """
    sound = _sound(typed)
    if len(sound) < _SHORTEST_RESPELT or not sound.isascii():
        return None
    meant = {fluid for name, fluid in fluids.items() if _is_slip(sound, _sound(name))}
    return meant.pop() if len(meant) == 1 else None


def _sound(name: str) -> str:
    return re.sub(r"([a-z])\1", r"\1", spelling(name).replace("ph", "f"))


def _is_slip(typed: str, name: str) -> bool:
    if abs(len(typed) - len(name)) > 1 or typed[0] != name[0] or re.search(r"[0-9]{2}[a-z]{0,4}$", name):
        return False  # Refrigerants' numbers differ by a letter.
    if name in {typed, typed.removesuffix("e")}:
        return True
    for at in range(1, len(name)):
        if name[at : at + 2].isalpha() and not name.startswith("meth", at):  # methyl less its m is ethyl
            before, letter, following, rest = name[:at], name[at], name[at + 1 : at + 2], name[at + 2 :]
            if typed in {before + following + rest, before + following + letter + rest}:
                return True
    return False
