"""An entered value as it is printed."""

from sizing.engine.common import units
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.common.spelling import is_us
from sizing.engine.common.text import figure
from sizing.engine.fields import kinds


def typeset(kind: kinds.Kind, entered: str, system: str = "") -> str:
    """The entered value, with its unit set in type. Given a `system`, a value in other units is also shown converted.

    >>> from sizing.engine.fields.case import FIELDS
    >>> typeset(FIELDS["wetted_area"].kind, "22 m2"), typeset(FIELDS["temperature"].kind, "104 degF", "metric")
    ('22 m²', '104 °F (40 °C)')
    """
    if not isinstance(kind, kinds.Measure):
        return entered
    try:
        numeral = read_numeral(entered)
    except UnreadableError:  # a word, such as "atmospheric"
        return entered
    if not (numeral.rest and (found := kind.find_unit(numeral.rest))):
        return entered
    dimension, unit = found
    number = f"{int(numeral.text):,}" if numeral.text.isdecimal() else numeral.text.removeprefix("+")
    text = f"{'−' + number[1:] if number.startswith('-') else number} {units.printed(unit)}"
    own = dimension.unit_in(system) if system else unit
    has_two_readings = numeral.other_reading is not None and "," in numeral.text
    is_foreign = own != unit if isinstance(kind, kinds.Pressure) else _is_us(own) != _is_us(unit)
    if has_two_readings or not is_foreign:
        return text
    value = round(dimension.from_base(dimension.to_base(numeral.value, unit), own), 9)
    return f"{text} ({figure(value).replace('-', '−')} {units.printed(own)})"


def _is_us(unit: str) -> bool:
    return is_us(unit) or "degF" in unit or "degR" in unit
