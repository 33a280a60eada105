"""Numbers that can be read in two ways, such as "1,500". Where only one reading is plausible, the remark is a note."""

import math
import re

from sizing.engine.common import units
from sizing.engine.common.numerals import Numeral
from sizing.engine.common.spelling import is_us
from sizing.engine.common.text import _, quoted
from sizing.engine.common.units import ABSOLUTE, GAUGE, Dimension
from sizing.engine.record.checks import Check

# "1.500 kPag" may well mean 1500, and "1.013 bara" hardly 1013. In base units, the highest value that is plausible.
_LIKELY_UP_TO = {
    units.MASS_FLOW: 2e6,
    units.VOLUME_FLOW: 5e4,
    units.POWER: 1e9,
    **dict.fromkeys((units.STANDARD_FLOW, units.ACTUAL_FLOW), 5e5),
    **dict.fromkeys((units.TEMPERATURE, units.DENSITY, units.LATENT_HEAT, units.SPECIFIC_HEAT), math.inf),
    **dict.fromkeys((units.VISCOSITY, units.KINEMATIC_VISCOSITY, units.SAYBOLT, units.SURFACE), 1e5),
    **dict.fromkeys((GAUGE, ABSOLUTE), 1e4),
    units.LENGTH: 3000,
    units.AREA: 1000,
    units.MASS: 2e6,
    **dict.fromkeys((units.VOLUME, units.SAMPLE_VOLUME, units.FLOW_COEFFICIENT), 2e4),
    units.GAS_COEFFICIENT: 5e5,
    units.HEAT_TRANSFER: 1e4,
}
# Nobody states an amount to a thousandth of these units.
_FINE_UNITS = frozenset({"mm2", "W", "Btu/h", "kcal/h", "kJ/h", "J/kg", "J/kg/K"})
# Of these, "3,000" is a round figure, and not 3 with three decimals.
_AMOUNTS = frozenset(
    {units.MASS_FLOW, units.VOLUME_FLOW, units.STANDARD_FLOW, units.ACTUAL_FLOW, units.POWER, units.MASS, units.SURFACE}
)
# A browser turns the line break between two pasted cells into such a space.
_ONE_PLAIN_SPACE = re.compile(r"\s*([1-9][0-9]{0,2}) ([1-9][0-9]{2}(?:[.,][0-9]+)?)(?![0-9.,]| [0-9]{3})")


def is_likely(value: float, dimension: Dimension, unit: str) -> bool:
    """Whether the larger of two readings is plausible."""
    return dimension.to_base(value, unit) <= _LIKELY_UP_TO.get(dimension, -math.inf)


def is_surely_thousands(numeral: Numeral, dimension: Dimension, unit: str) -> bool:
    """Whether its comma can hardly be a decimal mark."""
    is_round = numeral.text.endswith(",000") and dimension in _AMOUNTS
    return (is_round or unit in _FINE_UNITS) and is_likely(numeral.value, dimension, unit)


def remark_on(numeral: Numeral, taken: float, other: float, *, is_sure: bool = False) -> Check:
    """With a US unit, "12,500" is read as its author very likely meant it. That is only to confirm."""
    shown = {"typed": quoted(numeral.text), "value": f"{taken:g}", "other": f"{other:g}"}
    if is_sure:
        return Check("number_ambiguous", "note", _("{typed} was read as {value}.").format(**shown))
    message = _("{typed} was read as {value}. If you meant {other}, enter it that way.").format(**shown)
    return Check("number_ambiguous", "warning", message, to_confirm=taken > other and is_us(numeral.rest))


def remarks_on_a_space(typed: object, numeral: Numeral) -> list[Check]:
    if not (isinstance(typed, str) and (found := _ONE_PLAIN_SPACE.match(typed))):
        return []
    message = _(
        "{typed} was read as a single number, {value}. If that is right, remove the space. If you meant two values, "
        "{first} and {second}, enter only one of them."
    ).format(typed=quoted(numeral.text), value=f"{numeral.value:.12g}", first=found[1], second=found[2])
    return [Check("number_ambiguous", "warning", message)]
