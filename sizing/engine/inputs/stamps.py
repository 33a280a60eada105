"""Nameplate text as it is stamped: one entry that states several fields."""

import re
from collections.abc import Mapping
from math import isclose

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral, tidy
from sizing.engine.common.text import _, quoted
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE
from sizing.engine.equations.burst_band import Range
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.fixed import Fixed
from sizing.engine.record.checks import Check, warn

_TEMPERATURE_OF = {
    "burst_pressure": "disc_temperature",
    "marked_burst_pressure": "disc_temperature",
    "cold_burst_pressure": "cold_burst_temperature",
}
STAMPED = (*_TEMPERATURE_OF, "kr")
_AT = re.compile(r"(?i) ?(?:@|\bat\b) ?")
_TOLERANCE = re.compile(r" ?(?:±|\+ ?/? ?-) ?")
_LIMITS = re.compile(
    r"(?i)(?:min\.? ?)?([0-9][0-9.,]*) ?(\D*?) ?(?:-|–|—|~|\bto\b|/? ?max\.?) ?([0-9][0-9.,]*) ?(\D.*)"
)
_KIND_OF_KR = re.compile(r"(?i)K ?R ?-?(GL|G|L)?[ =:]*([0-9.,]+)|([0-9.,]+) ?\(?K ?R(GL|G|L)\)?")
_SAME_TEMPERATURE = 5.4  # °R: 3 K, for a stamp that is rounded in other units
_LONGEST = 120


def fields_in(name: str, stamp: object) -> dict[str, object]:
    """Text whose parts cannot all be read stays whole, so that the error shows at its own field.

    >>> fields_in("marked_burst_pressure", "9.5-10.5 barg @ 22 C")
    {'marked_burst_pressure': '10 barg', 'disc_temperature': '22 C', 'burst_tolerance': '5 %'}
    >>> fields_in("kr", "KRG 0.99")
    {'kr': '0.99', 'kr_kind': 'krg'}
    """
    parts: dict[str, object] = {}
    if isinstance(stamp, str) and name in STAMPED and len(stamp) <= _LONGEST:
        parts = _resistance(tidy(stamp)) if name == "kr" else _pressure(name, stamp)
    if parts in ({}, {name: stamp}) or any(_value(each, text) is None for each, text in parts.items()):
        return {name: stamp}
    return {each: Fixed.of(text, stamp.origin) for each, text in parts.items()} if isinstance(stamp, Fixed) else parts


def as_stamped(given: Mapping[str, object]) -> tuple[dict[str, object], list[Check]]:
    """With a field for each part of a stamp. Where an entered field says otherwise, the stamp is what is fitted."""
    found, remarks = dict(given), []
    for name in filter(given.__contains__, STAMPED):
        parts = fields_in(name, given[name])
        for other, text in parts.items():
            if other == name or other not in found:
                found[other] = text
            elif (entered := _value(other, found[other])) is None:
                continue  # It gets its own error.
            elif other == "burst_tolerance":
                marking = _value(name, parts[name])
                found[other] = max(found[other], text, key=lambda each: _highest_burst(marking, each))
            elif not _is_same(entered, _value(other, text)):
                message = _("{label}: {entered} was entered, but the stamp {stamp} is used. Check which is right.")
                shown = {"entered": quoted(str(found[other])), "stamp": quoted(str(given[name]))}
                remarks.append(warn("stamp_differs", message.format(label=_(FIELDS[other].label), **shown), other))
                found[other] = text
    return found, remarks


def _resistance(stamp: str) -> dict[str, object]:
    if not (found := _KIND_OF_KR.fullmatch(stamp)):
        return {}
    kind = found[1] or found[4]
    return {"kr": found[2] or found[3]} | ({"kr_kind": f"kr{kind.lower()}"} if kind else {})


def _pressure(name: str, stamp: str) -> dict[str, object]:
    pressure, *temperature = _AT.split(stamp.replace("＠", "@"), maxsplit=1)
    parts: dict[str, object] = {name: pressure}
    if temperature:
        parts[_TEMPERATURE_OF[name]] = temperature[0].strip()
    if name != "marked_burst_pressure":
        return parts
    pressure, *tolerance = _TOLERANCE.split(pressure, maxsplit=1)
    if tolerance:
        return parts | {name: pressure, "burst_tolerance": tolerance[0]}
    return parts | _between(*limits.groups()) if (limits := _LIMITS.fullmatch(tidy(pressure))) else parts


def _between(low: str, low_unit: str, high: str, unit: str) -> dict[str, object]:
    """A minimum and a maximum burst pressure have the tolerance in them."""
    try:
        lowest, highest = read_numeral(low), read_numeral(high)
    except UnreadableError:
        return {}
    is_gauge = GAUGE.find(unit) or PRESSURE_DIFFERENCE.find(unit)
    is_clear = is_gauge and low_unit.casefold() in {"", unit.casefold()}
    if not is_clear or lowest.other_reading or highest.other_reading or not 0 < lowest.value < highest.value:
        return {}
    middle = (lowest.value + highest.value) / 2
    return {
        "marked_burst_pressure": f"{_plain(middle)} {unit}",
        "burst_tolerance": f"{_plain(100 * (highest.value / middle - 1))} %",
    }


def _plain(number: float) -> str:
    return f"{text}0" if read_numeral(text := f"{number:.9g}").other_reading else text


def _value(name: str, text: object) -> object:
    return FIELDS[name].kind.read_or_none(text)


def _highest_burst(marking: object, tolerance: object) -> float:
    assert isinstance(marking, float)
    return Range.of(FIELDS["burst_tolerance"].kind.read_or_none(tolerance), 1).marked(marking)


def _is_same(one: object, other: object) -> bool:
    return is_same_temperature(one, other) if isinstance(one, float) and isinstance(other, float) else one == other


def is_same_temperature(one: float, other: float) -> bool:
    return isclose(one, other, abs_tol=_SAME_TEMPERATURE)
