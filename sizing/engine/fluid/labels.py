"""The fluids that a free label speaks of, such as hydrogen in "hydrogen-rich gas"."""

import re

from sizing.engine.fluid.names import Substance, find_substance

_LONGEST = 200
_FAMILIES = {
    "lpg": ("Propane", "n-Butane", "Isobutane", "Propylene", "1-Butene", "Isobutene"),
    "lng": ("Methane",),
    "cng": ("Methane",),
}
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9]*|(?:(?![富含]|混合)[\u4e00-\u9fff])+")
_FORMULA = re.compile(r"(?!C[0-9]+$)[A-Z]+[0-9][A-Z]?[0-9]?")  # C3 may be a column's tag
# After these, a fluid's name tells where a stream comes from or what it lacks.
_NOT_CONTENTS = re.compile(
    r"(?i)\W*(?:free|lean|less|plant|unit|cool|wash|scrub|strip|crack|reform|absorb|remov|recover|heat|condenser|"
    r"column|tower|still|splitter|react|synth|convert|treat|quench|knock|blanket|pad)"
)


def fluids_in(label: str) -> list[Substance]:
    found: list[Substance] = []
    for word in _WORD.finditer(label := label[:_LONGEST]):
        text = word[0]
        is_a_name = not text.isascii() or len(text) > 3 or _FORMULA.fullmatch(text) or text.casefold() == "air"
        if not _NOT_CONTENTS.match(label, word.end()):
            names = _FAMILIES.get(text.casefold(), (text,) if is_a_name else ())
            found += filter(None, map(find_substance, names))
    return found
