"""Which fields a column's heading may name, and the unit that it gives."""

import difflib
import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from django.conf import settings
from django.utils import translation

from sizing.engine.common import units
from sizing.engine.common.numerals import tidy
from sizing.engine.common.spelling import spelling
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Measure, Number, Pressure, Size, key
from sizing.lists import vocabulary as terms
from sizing.lists.cells import says_nothing
from sizing.lists.shorthand import without_marks
from sizing.lists.uses import kind_of

_LONGEST = 160
_CHINESE = re.compile(r"[\u3400-\u9fff]+")
_IGNORED_PARTS = re.compile(
    r"(?i)[(\[]\s*(?:(?:see )?note ?\d*|注 ?\d*|\d|-|(?:air|water|空气|水) ?= ?1(?:\.0)?|optional|if any)\s*[)\]]"
    r"|\*+$|:$|±|\+/-"
)
_BASIS = re.compile(r"(?i)\b(?:by|in|mole?|molar|wt|mass|weight|frac(?:tions?)?)\b|%|摩尔|质量|分数")
# In a heading, these words mean that the numbers are a fraction or a multiple of the value.
_OF_A_PART = re.compile(r"(?i)(?<!as )\bper (?!api|asme|iso|en\b|code)|\beach\b|每|(?<![\w\"] )(?<!\w)[x×] ?\d")
_DATUM = ("g", "a")
_SIZE_UNITS = ("in", "dn", "mm", "nps", "nb")
_POWER = r"(?:10\^([+-]?\d)|1[eE]([+-]?\d)|1((?:[,. ']?0){2,6}))(?![\d.,]\d|\d)"
_IN_WORDS = (
    r"(?:in )?(thousand|million)s?(?: of)?|(?<![\w,./-])(?<!\d )(?<!\d')'?(000)'?s?(?![\w,./-])"
    r"|(千(?![克帕瓦焦卡米])|万)"
)
# In a heading a power of ten is a multiplier by itself. In a sentence it takes a sign, or the word "in".
_MULTIPLIER = re.compile(
    rf"(?i)(?:(?:(?<![a-z])x|[×*]) ?|(?<![\w.,/=-])(?<!@ )(?<!at )){_POWER}"
    rf"(?: ?[x×*](?![a-z]))?(?! ?(?:%|°|deg))|{_IN_WORDS}"
)
_MULTIPLIER_IN_PROSE = re.compile(
    rf"(?i)(?:(?:(?<![a-z\d])(?<!\d )x|(?<!\d)(?<!\d )×|\bin|\bof(?= 10\^|\s1,?000 )|\bby) ?"
    rf"|(?=10\^)){_POWER}|{_IN_WORDS}"
)
_BREAK = re.compile(r"[\s_,/:(\[-]+|(?=°)|(?<=[\u3400-\u9fff])(?![\u3400-\u9fff])")


@dataclass(frozen=True)
class Claim:
    field: str
    unit: str = ""
    loose: bool = False


def words(text: str) -> tuple[str, ...]:
    """A heading's words, spelt out and in no order.

    >>> words("Temp., relief") == words("RelievingTemperature")
    True
    """
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", tidy(text)).casefold().replace("'", "")
    spaced = re.sub(r"\b(p) ?& ?(id)s?\b|\b([ps])[/.]([no])\b", lambda code: "".join(code.groups("")), spaced)
    found = re.findall(r"[\u3400-\u9fff]+|[^\W_\u3400-\u9fff]+", spaced)
    return tuple(sorted(" ".join(terms.ABBREVIATIONS.get(word, word) for word in found).split()))


@cache
def _known() -> dict[object, list[Claim]]:
    """Every name, by its letters and by its words."""
    loose = [(name, field) for field, names in terms.LOOSE_SYNONYMS.items() for name in names.split("|")]
    plain = [(name, field) for field, names in terms.SYNONYMS.items() for name in names.split("|")]
    plain += [(name, name) for name in FIELDS]
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            plain += [(translation.gettext(field.label), name) for name, field in FIELDS.items()]
    known: dict[object, list[Claim]] = {}
    for name, field in [*(pair for pair in plain if pair not in loose), *loose]:
        claim = Claim(field, loose=(name, field) in loose)
        for spelt in (key(name), words(name)):
            if claim not in known.setdefault(spelt, []):
                known[spelt].append(claim)
    return known


def _named(text: str) -> list[Claim]:
    known = _known()
    if found := known.get(key(text)) or known.get(words(text)):
        return found
    # One name given twice: "背压 Back pressure", "Molecular weight (MW)".
    if chinese := "".join(_CHINESE.findall(text)):
        halves = [known.get(key(half)) or known.get(words(half), []) for half in (chinese, _CHINESE.sub(" ", text))]
        if not all(halves) and not (
            qualifies(text) or any(map(is_unit, re.split(r"[\s()\[\]]", _CHINESE.sub(" ", text))))
        ):
            return [claim for claim in halves[0] + halves[1] if not isinstance(kind_of(claim.field), Measure)]
    else:
        halves = [known.get(key(half)) or known.get(words(half), []) for half in re.split(r"[(\[,/]", text, maxsplit=1)]
    both = {claim.field for claim in halves[0]} & {claim.field for claim in halves[-1]}
    return sorted((claim for claim in halves[0] + halves[-1] if claim.field in both), key=lambda claim: claim.loose)


def bare_unit(text: str) -> str:
    """A unit without the brackets around it."""
    text = tidy(text).strip(" ,:")
    while text[:1] + text[-1:] in {"()", "[]"}:
        text = text[1:-1].strip()
    return text


def without_roman_prefix(unit: str) -> tuple[str, str]:
    """Before US pounds, M can mean a thousand or a million. MM is always a million.

    >>> without_roman_prefix("Mlb/hr"), without_roman_prefix("MPa")
    (('M', 'lb/hr'), ('', 'MPa'))
    """
    found = re.fullmatch(r"(?i)(MM?) ?((?:lb|pph|#).*)", unit)
    return (found[1].upper(), found[2]) if found else ("", unit)


def suits(unit: str, field: str) -> bool:
    kind = kind_of("range_plus" if field == terms.RANGE else field)
    if isinstance(kind, Pressure) and (units.PRESSURE_DIFFERENCE.find(unit) or spelling(unit) in _DATUM):
        return True
    if isinstance(kind, Measure):
        return kind.find_unit(without_roman_prefix(unit)[1]) is not None
    if isinstance(kind, Number):
        return bool(kind.suffix and kind.suffix.find(unit))
    return isinstance(kind, Size) and spelling(unit) in _SIZE_UNITS


@cache
def _unit_spellings() -> frozenset[str]:
    kinds = [field.kind for field in FIELDS.values()]
    dimensions = {each for kind in kinds if isinstance(kind, Measure) for each in kind.dimensions}
    dimensions |= {kind.suffix for kind in kinds if isinstance(kind, Number) and kind.suffix}
    return frozenset(filter(None, (*(name for each in dimensions for name in each.spellings), *_DATUM, *_SIZE_UNITS)))


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    unit = bare_unit(text) if len(text) < 40 else ""
    return bool(unit) and spelling(without_roman_prefix(unit)[1]) in _unit_spellings()


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to take a unit out of a heading, the longest unit first."""
    for gap in _BREAK.finditer(text):
        name, rest = text[: gap.start()], text[gap.end() :]
        unopened = rest.count(")") + rest.count("]") > rest.count("(") + rest.count("[")
        unit = bare_unit(rest[:-1] if unopened and rest[-1] in ")]" else rest)
        if name and (unit.lower().startswith("in ") and is_unit(unit[3:])):
            yield name, unit[3:]
        elif name and is_unit(unit):
            yield name, unit
    if (inner := re.search(r"[(\[]([^()\[\]]+)[)\]](?=.)", text)) and is_unit(inner[1]):
        yield f"{text[: inner.start()]} {text[inner.end() :]}", inner[1]


def _with_unit(text: str) -> list[Claim]:
    if key(text) in {"dn", "nps", "nb"}:
        return [Claim("size", key(text).upper(), loose=True)]
    if any(Claim("composition") in _named(each) for each in (_BASIS.sub(" ", text), _before_its_basis(text))):
        return [Claim("composition")]
    for name, unit in _splits(text):
        if found := [Claim(claim.field, unit, claim.loose) for claim in _named(name) if suits(unit, claim.field)]:
            return found
    return _named(text)


def _before_its_basis(text: str) -> str:
    """The basis is checked later, when the cells are read."""
    return re.split(r"(?i)[(\[,%]|\b(?:vol|liq\b)", text)[0]


def qualifies(text: str) -> bool:
    return bool(terms.QUALIFIERS.intersection(words(text))) or any(word in text for word in terms.CHINESE_QUALIFIERS)


def multiplier_in(text: str, *, in_prose: bool = False) -> tuple[float, str]:
    """The factor that a text gives its numbers, and the text without it.

    >>> multiplier_in("Flow (1000 kg/h)"), multiplier_in("kg/h (x10^3)"), multiplier_in("Density at 100 °C")
    ((1000.0, 'Flow (kg/h)'), (1000.0, 'kg/h'), (1, 'Density at 100 °C'))
    """
    if not (found := (_MULTIPLIER_IN_PROSE if in_prose else _MULTIPLIER).search(text)):
        return 1, text
    power, exponent, zeros, word, thousands, chinese = found.groups(default="")
    places = int(power or exponent or (zeros + thousands).count("0")) or {"million": 6, "万": 4}.get(
        (word or chinese).lower(), 3
    )
    rest = re.sub(
        r"[(\[]\s*[)\]]|(?<=[(\[])[\s,]+|[\s,]+(?=[)\]])", "", f"{text[: found.start()]} {text[found.end() :]}"
    )
    return 10.0**places, " ".join(rest.split())


def multiplier_of(parts: tuple[str, ...]) -> float:
    return math.prod(multiplier_in(_unmarked(part))[0] for part in parts)


def _unmarked(part: str) -> str:
    text = part[:_LONGEST]
    return tidy(text if re.search("10[⁰¹²³⁴-⁹⁻]", text) else without_marks(text).text)


def _lines(parts: tuple[str, ...]) -> list[str]:
    lines = (_IGNORED_PARTS.sub("", _unmarked(part)).strip() for part in parts)
    lines = (multiplier_in(line)[1] for line in lines)
    return [line for line in lines if not says_nothing(line) and key(line) not in {"value", "数值"}]


@lru_cache(maxsize=4096)
def claims(parts: tuple[str, ...]) -> tuple[Claim, ...]:
    """The fields that a heading may name, likeliest first. `parts` are its cells in the header's rows, from the top."""
    lines = _lines(parts)
    if not lines or parts[-1].startswith(terms.RESULT_PREFIX):
        return ()
    if found := _with_unit(" ".join(lines)):
        return tuple(found)
    # Else the top line is the name of a group of columns, or says the same as the next.
    below = claims(tuple(lines[1:]))
    is_other = qualifies(lines[0]) or bool(_OF_A_PART.search(lines[0]))
    return tuple(
        _with_datum_of(lines[0], claim)
        for claim in below
        if not (is_other and isinstance(kind_of(claim.field), Measure | Size))
        or claim.field in {each.field for each in _with_unit(lines[0])}
    )


def _with_datum_of(group: str, claim: Claim) -> Claim:
    """Under "Absolute pressures", a column in bar is read as bara."""
    if re.search(r"(?i)\babs(?:olute)?\b|绝压|(?:bar|psi|pa) ?\(?a\b", group) and isinstance(
        kind_of(claim.field), Pressure
    ):
        bare = units.PRESSURE_DIFFERENCE.find(claim.unit)
        return replace(claim, unit=f"{bare}a") if bare else claim
    return claim


def unit_in(parts: tuple[str, ...], field: str) -> str:
    """The unit in a heading that the user has matched to `field`. No unit if it has two, as in "barg (psig)"."""
    text = " ".join(_lines(parts))
    found = [
        unit for unit in (bare_unit(text), *(unit for _name, unit in _splits(text))) if unit and suits(unit, field)
    ]
    others = {spelling(word) for word in re.split(r"[\s()\[\]]", text) if len(word) > 2 and suits(word, field)}
    return found[0] if found and all(other in spelling(found[0]) for other in others) else ""


def units_in(parts: tuple[str, ...]) -> list[str]:
    """The unit that an unknown heading ends with. The letter of "Train C" or "Rev. F" is not a unit."""
    text = " ".join(_lines(parts))
    found = [bare_unit(text)] if is_unit(text) else []
    found += [unit for _name, unit in _splits(text)][:1]
    found += [word for word in re.split(r"[\s_()\[\]]", text) if not found and len(word) > 2 and is_unit(word)]
    return [
        unit
        for unit in found
        if spelling(unit) not in _DATUM
        and (not unit.isalpha() or len(unit) > 2 or unit in parts[1:] or re.search(rf"[(\[,/] ?{unit}\b|mm|DN", text))
    ]


def unit_column_of(parts: tuple[str, ...]) -> str | None:
    """For the heading of a column of units, the rest of it: "flow" for "Flow unit", and nothing for "Unit"."""
    text = " ".join(_lines(parts))
    rest, found = re.subn(r"(?i)(?<![a-z])(units?( of measure)?|uom)(?![a-z])|单位", " ", text)
    return rest.strip(" _-()[]") if found else None


def fields_named(cells: Iterable[str]) -> int:
    """How many fields the cells name, as a measure of how much the row looks like a header."""
    return len({found[0].field for cell in cells if cell and (found := claims((str(cell),)))})


@lru_cache(maxsize=1024)
def nearly_named(parts: tuple[str, ...]) -> tuple[str, ...]:
    """The field whose name an unknown heading misspells, or gives with a unit or a remark that cannot be read."""
    if not (text := " ".join(_lines(parts))):
        return ()
    spellings = [spelt for spelt in _known() if isinstance(spelt, str) and len(spelt) > 5]
    # “Header pressure” is a back pressure, however near it is to the name of this rare field.
    spellings = [spelt for spelt in spellings if _known()[spelt][0].field != "idle_header_pressure"]
    for name in (text, *(name for name, _unit in _splits(text))):
        if near := difflib.get_close_matches(key(name), spellings, n=1, cutoff=0.86):
            return (_known()[near[0]][0].field,)
    return tuple(claim.field for claim in _named(re.split(r"[(\[]", text)[0])[:1])
