"""What a column can be matched to: a field, something that a field is worked out from, or another column's units."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.common.text import N_
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import METHODS
from sizing.engine.fields.devices import DeviceList
from sizing.engine.fields.kinds import Bounded, Choice, Kind, Measure, Rows, Size, Text, key
from sizing.engine.inputs.rewrite import plain_number
from sizing.lists import vocabulary as terms
from sizing.lists.phrases import BREATHER, COMBINATION, DISC, OPEN_VENT, OUTLET_DISC, VALVE, read_phrase

UNIT_OF = "unit_of_"
_PERCENTAGE = Measure(units.PERCENT, low=0, high=1000)
DEVICE_TYPES = Choice(
    {
        DISC: N_("Rupture disc"),
        VALVE: N_("Relief valve"),
        COMBINATION: N_("Relief valve with a disc at its inlet"),
        OUTLET_DISC: N_("Relief valve with a disc at its outlet"),
        BREATHER: N_("Breather valve"),
        OPEN_VENT: N_("Open vent"),
    },
    METHODS.aliases,
)
# Each with its label, its kind and the fields that it sets.
_BESIDES_FIELDS: dict[str, tuple[str, Kind, tuple[str, ...]]] = {
    terms.EQUIPMENT: (N_("Protected equipment"), Text(), ()),
    terms.SPARE_FOR: (N_("Spare for"), Text(), ()),
    terms.DEVICE_TYPE: (N_("Device type"), DEVICE_TYPES, ()),
    terms.BUILT_UP: (
        N_("Built-up back pressure (added to the superimposed back pressure)"),
        FIELDS["back_pressure"].kind,
        ("back_pressure",),
    ),
    terms.OVERPRESSURE: (N_("Overpressure, in % of the MAWP"), _PERCENTAGE, ("application", "relieving_pressure")),
    terms.MARGIN: (N_("Flow margin (added to the relief flow)"), _PERCENTAGE, ("flow",)),
    terms.RANGE: (N_("Manufacturing range, plus and minus"), Text(), ("range_plus", "range_minus")),
}
_APPLICATIONS = {10: "primary", 16: "secondary", 21: "fire"}


def kind_of(use: str) -> Kind | None:
    return FIELDS[use].kind if use in FIELDS else _BESIDES_FIELDS[use][1] if use in _BESIDES_FIELDS else None


def fields_set_by(use: str) -> tuple[str, ...]:
    return (use,) if use in FIELDS else _BESIDES_FIELDS[use][2] if use in _BESIDES_FIELDS else ()


def label(use: str) -> str:
    if use.startswith(UNIT_OF):
        return _("Unit of {field}").format(field=label(use.removeprefix(UNIT_OF)))
    return _(FIELDS[use].label if use in FIELDS else _BESIDES_FIELDS[use][0])


def takes_unit(use: str) -> bool:
    return isinstance(kind_of(use), Measure | Size)


def is_numeric(use: str) -> bool:
    return isinstance(kind_of(use), Bounded | Size)


def uses() -> list[str]:
    values = [*FIELDS, *_BESIDES_FIELDS]
    return [*values, *(UNIT_OF + name for name in values if takes_unit(name))]


def value_of(use: str, entered: object) -> Any:
    """None if it cannot be read."""
    kind = kind_of(use)
    return kind.read_or_none(entered) if kind and entered is not None else None


def read_choice(field: str, cell: str) -> str | None:
    """The option that a cell names, also by a translated label or a list's shorthand."""
    if not cell or not isinstance(kind := kind_of(field), Choice):
        return None
    if option := _option_of(kind, cell):
        return option
    translated = {key(_(text)): name for name, text in kind.options.items()}
    return (translated | terms.CHOICE_SYNONYMS.get(field, {})).get(key(cell)) or read_phrase(field, cell)


@lru_cache(maxsize=4096)
def _option_of(kind: Choice, cell: str) -> str | None:
    option: str | None = kind.read_or_none(cell)
    return option


def times(entered: str, factor: float) -> str:
    with suppress(UnreadableError):
        numeral = read_numeral(entered)
        return f"{plain_number(numeral.value * factor)} {numeral.rest}".strip()
    return entered


def as_case(values: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """A row's values with fields alone, and the uses whose values could not be worked in."""
    case = {name: value for name, value in values.items() if name in FIELDS}
    steps = {terms.BUILT_UP: _built_up, terms.OVERPRESSURE: _overpressure, terms.MARGIN: _margin, terms.RANGE: _range}
    failed = []
    for use, step in steps.items():
        if use in values:
            changes = None if value_of(use, values[use]) is None else step(case, values[use])
            case |= changes or {}
            failed += [use] if changes is None else []
    return case, failed


def _built_up(case: Mapping[str, Any], entered: str) -> dict[str, str] | None:
    standing = case.get("back_pressure") or case.get("superimposed_back_pressure") or "0 psig"
    if (psia := value_of("back_pressure", standing)) is None:
        return None
    psig = psia + value_of(terms.BUILT_UP, entered) - 2 * units.ATMOSPHERE
    unit = next(
        filter(None, (units.GAUGE.find(re.sub(r"^[\d.,\s]+", "", each)) for each in (entered, standing))), "psig"
    )
    return {"back_pressure": f"{plain_number(units.GAUGE.from_base(psig, unit))} {unit}"}


def _overpressure(case: Mapping[str, Any], entered: str) -> dict[str, str] | None:
    """A standard accumulation selects an application. Any other overpressure gives the relieving pressure."""
    percent = value_of(terms.OVERPRESSURE, entered)
    if "relieving_pressure" in case or (percent, case.get("application")) == (20, "fire_storage"):
        return {}
    if (application := _APPLICATIONS.get(percent)) and case.get("application", application) == application:
        return {} if application == "primary" else {"application": application}
    if (mawp := value_of("mawp", case.get("mawp"))) is None:
        return None
    unit = units.GAUGE.find(read_numeral(case["mawp"]).rest) or "psig"
    return {"relieving_pressure": f"{plain_number(units.GAUGE.from_base(mawp * (1 + percent / 100), unit))} {unit}"}


def _margin(case: Mapping[str, Any], entered: str) -> dict[str, str] | None:
    if not (percent := value_of(terms.MARGIN, entered)):
        return {}
    return {"flow": times(case["flow"], 1 + percent / 100)} if "flow" in case else None


def _range(case: Mapping[str, Any], entered: str) -> dict[str, str] | None:
    """
    >>> _range({}, "+8/-4 %"), _range({}, "-5%"), _range({}, "0"), _range({}, "5 %")
    ({'range_plus': '8 %', 'range_minus': '4 %'}, {'range_minus': '5 %'}, {}, None)
    """
    ends = re.findall(r"(±|\+/-|[+\-–]?)\s*(\d+(?:[.,]\d+)?)\s*([%A-Za-z]*)", entered.replace(" to ", "/"))
    unit = next((unit for _sign, _number, unit in ends if unit), "")
    changes: dict[str, str] = {}
    for sign, number, own in ends:
        sides = {"+": ["range_plus"], "-": ["range_minus"], "–": ["range_minus"], "": []}.get(
            sign, fields_set_by(terms.RANGE)
        )
        if read_numeral(number).value and not (sides and unit):
            return None
        changes |= dict.fromkeys(sides if read_numeral(number).value else (), f"{number} {own or unit}")
    is_whole = 0 < len(ends) < 3 or key(entered) == "zero"
    return changes if is_whole and all(case.get(name, value) == value for name, value in changes.items()) else None


def is_per_scenario(use: str) -> bool:
    return any(FIELDS[name].per_scenario for name in fields_set_by(use))


def same_value(field: str, one: object, other: object, *, tolerance: float = 1e-9) -> bool:
    """Whether two ways of writing a field's value mean the same."""
    if one == other:
        return True
    if field not in FIELDS or isinstance(FIELDS[field].kind, Rows | DeviceList):
        return False
    first, second = map(FIELDS[field].kind.read_or_none, (one, other))
    if first is None or second is None:
        return False
    if getattr(first, "dimension", None) is not getattr(second, "dimension", None):
        return False
    first, second = (getattr(each, "value", each) for each in (first, second))
    if isinstance(first, float) and isinstance(second, float):
        return abs(first - second) <= tolerance * max(abs(first), abs(second))
    return bool(first == second)
