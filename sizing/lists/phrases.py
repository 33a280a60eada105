"""Choices as lists put them in words: "LP flare", "Reverse buckling", "PSV, balanced bellows".

A phrase is read only if every word of it is understood. One that only mentions a thing is asked about.
"""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from sizing.engine.common.numerals import tidy
from sizing.lists.vocabulary import DEVICE_TYPE

DISC, VALVE, COMBINATION, OUTLET_DISC = "disc", "valve", "combination", "disc_at_outlet"
BREATHER, OPEN_VENT = "breather", "open_vent"
_LONGEST = 1000


def _terms(latin: str, others: str = "(?!)") -> re.Pattern[str]:
    """Whole words, in the singular or the plural. Other scripts match inside a word."""
    return re.compile(rf"(?<![^\W\d_\u3400-\u9fff])(?:{latin})s?(?![^\W\d_\u3400-\u9fff])|{others}")


_HEADER = _terms(
    r"(?:[lhm]p|ag)?flare\w*|flaring|header|hdr|manifold|closed (?:system|drain|vent|disposal|discharge)|vent system"
    r"|(?:common|shared) (?:vent|line|stack)"
    r"|\w*fackel\w*|sammelleitung|torche|antorcha|torcia|fakkel",
    "火炬|总管|密闭|факел",
)
_RECEIVER = _terms(
    r"scrubber|absorber|k\.?o\.? ?(?:drum|pot|vessel)|kod|knock ?out|(?:blow ?down|catch|dump|quench|containment)"
    r" ?(?:drum|tank|pot|vessel|system|pool|tower)|oxidi[sz]er|incinerator|rto|vru|vapou?r recovery|wäscher",
    "洗涤塔|吸收塔|分液罐|泄放罐|收集罐",
)
_DISCHARGE = {
    "atmosphere": _terms(r"atm|atmos\w*|safe (?:location|area|place)|open air|outside|outdoor", "大气|安全地点"),
    "": _terms(r"to|at|a|the|in|into|vent(?:ed)?|direct(?:ly)?|local|roof|open|discharge", "排[至入放]?|至|去|放空"),
}
_NEGATION = _terms(r"no|not|non|none|without|w/o|future|former(?:ly)?|was|removed|tb[acd]", r"[无不未?]")
_VALVE = _terms(
    r"[pst]s?rv|psv|tsv|posr?v|po?rv|(?:(?:pressure|safety|thermal|relief|relieving)[ /]?)*(?:safety|relief) ?valve"
    r"|sicherheitsventile?|soupape|válvula de (?:seguridad|alivio)",
    "安全阀|泄压阀|泄放阀",
)
_SHORT_VALVE = _terms("rv|sv|valve")  # In a sentence these words are too ambiguous.
_DISC = _terms(
    r"rd|pse|prd disc|(?:(?:rupture|burst|bursting|safety) ?)?dis[ck]|berstscheiben?|dis(?:que|co) de ruptur[ea]",
    "爆破片|防爆膜|爆破膜",
)
_SHORT_DISC = _terms("bd|bs")
_OTHER_DEVICE = _terms(
    r"pvr?v|pvsv|erv|(?:breather|conservation|emergency) (?:valve|vent)|(?:buckling|rupture) pin", "呼吸阀"
)
_TOGETHER = _terms(
    r"combination|combined|combo|series|under|below|beneath|upstream|downstream|before|after", "组合|串联"
)
_DISC_AT_OUTLET = re.compile(
    r"disc (?:at |on )?(?:the )?(?:valve )?(?:outlet|downstream|after)|(?:outlet|downstream) disc"
)
_DISC_AT_INLET = re.compile(
    r"disc (?:at |on )?(?:the )?(?:valve )?(?:inlet|upstream|under|below|beneath|before)|(?:inlet|upstream) disc"
    r"|valve (?:over|above|after|downstream of) disc"
)
_DISC_TYPES = {
    "reverse": _terms(r"reversed?(?: buckling)?|rev\.? (?:buckling|acting)|rb|compression", "反拱"),
    "forward": _terms(r"forward|fwd|tension|pre ?bulged", "正拱"),
    "scored": _terms(r"(?:cross ?|peripherally )?scored?|grooved", "带槽|刻槽"),
    "solid": _terms("solid|plain", "普通"),
    "composite": _terms("composite|slotted", "开缝|复合"),
    "flat": _terms("flat", "平板"),
    "graphite": _terms("graphite?", "石墨"),
}
_VALVE_TYPES = {
    "pilot": _terms("pilot|posr?v|porv", "先导式?"),
    "bellows": _terms("bellow|balanced|bal", "平衡|波纹管式?"),
    "conventional": _terms("conventional|conv", "常规式?|普通式?|通用式?"),
}
_FILLERS = _terms(
    r"acting|loaded|operated|type|metal|domed?|knife|blade|spring|direct|safety|relief|pressure|device|alone|only"
    r"|single|with|w|and|plus|in|of|a",
    "[型式]|弹簧|装置|带|加",
)
_OF_DEVICES = {
    **_DISC_TYPES,
    **_VALVE_TYPES,
    "parts": _terms("disc|valve"),
    "both": _terms("combination|combined|combo|series", "组合|串联"),
    "": _FILLERS,
}
_FIRE = _terms(r"fire|\w*brand(?:fall)?|feu|incendie|incendio|fuego", "火灾|着火|失火|пожар|화재|火災")
_NOT_A_FIRE = _terms(r"(?:no|non|not|without) ?fire|fire ?(?:water|pump|protection)", "非火灾")
_CAUSES = {
    "blocked_outlet": _terms(
        r"(?:blocked|closed) (?:outlet|discharge)|(?:outlet|discharge) (?:blocked|closed)", "出口[堵关]"
    ),
    "control_valve": _terms(r"(?:control valve|cv|[pflt]cv|regulator) (?:fail\w*|open)", "[制节]阀故障"),
    "tube_rupture": _terms("tube (?:rupture|failure|burst)", "管破裂"),
    "thermal_expansion": _terms("(?:thermal|hydraulic) (?:expansion|relief)", "热膨胀"),
    "loss_of_cooling": _terms(
        r"loss of (?:cooling|power|reflux)|(?:cooling|cooling water|cw|power|reflux) failure", "停电"
    ),
    "runaway": _terms("run ?away", "反应失控|失控反应"),
}


def _plain(text: str) -> str:
    """
    >>> _plain("ToFlare via P.S.V. or S/V")
    'to flare via psv. or sv'
    """
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", tidy(text[:_LONGEST])).casefold()
    text = re.sub(r"\b[a-z](?:\.[a-z]\b)+|\b[rs]/[vd]\b", lambda letters: re.sub("[./]", "", letters[0]), text)
    return " ".join(re.sub(r"[-_–]", " ", text).split())


def _sorted_out(text: str, meanings: Mapping[str, re.Pattern[str]]) -> tuple[set[str], str]:
    """The meanings that are found, and the words that are left."""
    found = {meaning for meaning, pattern in meanings.items() if meaning and pattern.search(text)}
    for pattern in meanings.values():
        text = pattern.sub(" ", text)
    return found, " ".join(re.findall(r"[\w?]+", text))


def _discharge(text: str) -> str | None:
    found, left = _sorted_out(text, _DISCHARGE)
    if _HEADER.search(text) or _RECEIVER.search(text) or left in {"closed", "blowdown"}:
        return None if found or _NEGATION.search(text) else "header"  # Any other word only says which header.
    return "atmosphere" if found and not left else None


def _disc_type(text: str) -> str | None:
    found, left = _sorted_out(text, {**_DISC_TYPES, "disc": _DISC, "": _FILLERS})
    return None if left else _disc_type_of(found)


def _disc_type_of(found: set[str]) -> str | None:
    match sorted(found & _DISC_TYPES.keys()):
        case ["reverse"] | ["reverse", "scored" | "solid"]:
            return "reverse"
        case ["graphite"] | ["flat" | "forward", "graphite"]:
            return "graphite"
        case ["composite", "flat"]:
            return "composite_flat"
        case ["composite"] | ["composite", "forward"]:
            return "composite"
        case ["forward", "scored" | "solid" as kind]:
            return f"forward_{kind}"
    return None


def _valve_type(text: str) -> str | None:
    found, left = _sorted_out(text, {**_VALVE_TYPES, "valve": _VALVE, "short": _SHORT_VALVE, "": _FILLERS})
    types = found & _VALVE_TYPES.keys() or ({"conventional"} if "spring" in text else set())
    return types.pop() if len(types) == 1 and not left else None


def _device(text: str) -> str | None:
    types = _sorted_out(text, {**_DISC_TYPES, **_VALVE_TYPES})[0]
    text = _DISC.sub("disc", _SHORT_DISC.sub("disc", text))
    text = _SHORT_VALVE.sub("valve", _VALVE.sub(" valve ", text))
    text = " ".join(re.findall(r"[\w?]+", re.sub(r"(?=disc|valve)|(?<=disc)|(?<=valve)", " ", text)))
    has_valve = "valve" in text or bool(types & {"pilot", "bellows"})
    has_disc = "disc" in text or bool(types & _DISC_TYPES.keys())
    is_outlet = bool(_DISC_AT_OUTLET.search(text))
    text = _DISC_AT_INLET.sub(" ", _DISC_AT_OUTLET.sub(" ", text))
    found, left = _sorted_out(text, _OF_DEVICES)
    if left or not (has_valve or has_disc or "both" in found):
        return None
    if "both" in found or (has_valve and has_disc):
        return OUTLET_DISC if is_outlet else COMBINATION
    return VALVE if has_valve else DISC


def _service(text: str) -> str | None:
    found = re.fullmatch(r"(?:dry )?(?:sat|satd|saturated)\.? ?(?:(steam)|vap|vapou?r|gas)\.?", text)
    return found and ("steam" if found[1] else "gas")


_READERS: dict[str, Callable[[str], str | None]] = {
    "discharge": _discharge,
    "disc_type": _disc_type,
    "valve_type": _valve_type,
    "service": _service,
    DEVICE_TYPE: _device,
    "method": lambda text: found if (found := _device(text)) in {VALVE, COMBINATION} else None,
}
ASKED_IF_UNKNOWN = frozenset({"discharge", "disc_type", "valve_type", DEVICE_TYPE})


@lru_cache(maxsize=4096)
def read_phrase(use: str, text: str) -> str | None:
    """
    >>> read_phrase("discharge", "LP Flare"), read_phrase("discharge", "Atm or flare")
    ('header', None)
    >>> [read_phrase(DEVICE_TYPE, each) for each in ("PSV conventional", "RD + PSV", "RD or PSV")]
    ['valve', 'combination', None]
    """
    return _READERS[use](_plain(text)) if use in _READERS else None


def types_in(text: str) -> dict[str, str]:
    """What a device's type says of its disc and of its valve, each as a phrase of its own."""
    plain = _plain(text)
    parts = {"disc_type": _DISC_TYPES, "valve_type": _VALVE_TYPES}
    found = {use: [each[0] for term in terms.values() if (each := term.search(plain))] for use, terms in parts.items()}
    if read_phrase(DEVICE_TYPE, text) == DISC:  # A conventional disc is a forward-acting one.
        found["disc_type"] = found["disc_type"] or found["valve_type"]
        found["valve_type"] = []
    return {use: " ".join(words) for use, words in found.items() if words}


def mentioned_in(text: str) -> frozenset[str]:
    """Of "header", "receiver", "valve", "disc", and "together" for a word that puts two devices in series.

    >>> sorted(mentioned_in("Under PSV-101, to the LP flare")), sorted(mentioned_in("Control valve fails open"))
    (['header', 'together', 'valve'], [])
    """
    return _mentioned_in(_without_numbers(text))


def _without_numbers(text: str) -> str:
    """Removing the numbers reduces thousands of tags and line numbers to a few distinct texts."""
    return re.sub(r"\d+", "0", text[:_LONGEST])


@lru_cache(maxsize=4096)
def _mentioned_in(text: str) -> frozenset[str]:
    plain = _plain(text)
    terms = {"header": _HEADER, "receiver": _RECEIVER, VALVE: _VALVE, DISC: _DISC, "together": _TOGETHER}
    found = {meaning for meaning, pattern in terms.items() if pattern.search(plain)}
    found |= {"header"} if re.fullmatch("(?:to )?blow ?down", plain) else set()
    fitted = _device(plain) if len(plain) < 60 else None
    if fitted in {VALVE, COMBINATION, OUTLET_DISC} or _OTHER_DEVICE.search(plain) or re.match(r"[rs]v ?\d", plain):
        found.add(VALVE)
    if fitted in {COMBINATION, OUTLET_DISC}:
        found.add(DISC)
    return frozenset(found)


def tagged_as(tag: str) -> str:
    """What the letters of a tag stand for, if anything.

    >>> [tagged_as(each) for each in ("12-PSV-401A", "RD101", "V-101")]
    ['valve', 'disc', '']
    """
    plain = _plain(tag)
    is_valve = bool(_VALVE.search(plain) or _SHORT_VALVE.search(plain) or _OTHER_DEVICE.search(plain))
    is_disc = bool(_DISC.search(plain) or _SHORT_DISC.search(plain))
    return "" if is_valve == is_disc else VALVE if is_valve else DISC


@lru_cache(maxsize=1024)
def cause_named(scenario: str) -> str:
    """
    >>> [cause_named(each) for each in ("External fire", "Blocked discharge", "Non-fire case", "Fired heater trip")]
    ['fire', 'blocked_outlet', '', '']
    """
    plain = _plain(scenario)
    if _FIRE.search(_NOT_A_FIRE.sub(" ", plain)):
        return "fire"
    return next((cause for cause, pattern in _CAUSES.items() if pattern.search(plain)), "")
