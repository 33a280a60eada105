"""An entered case rewritten as its author would: in other units, or for another method."""

from collections.abc import Mapping
from typing import Any

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.numerals import read_numeral
from sizing.engine.common.spelling import is_us
from sizing.engine.common.units import GAUGE, PRESSURE_DIFFERENCE
from sizing.engine.equations.gas import AIR_MOLAR_MASS
from sizing.engine.equations.liquid import WATER_DENSITY
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import Field, fields_of
from sizing.engine.fields.devices import DeviceList
from sizing.engine.fields.kinds import Context, Kind, Measure, Pressure, Rows, as_text
from sizing.engine.inputs.parse import read_choices


def in_units(
    entered: Mapping[str, Any], system: str, fields: Mapping[str, Field] = FIELDS, *, every_pressure: bool = False
) -> dict[str, Any]:
    """Every quantity of the other system converted. What cannot be read stays as it is."""
    return {
        name: _converted(value, fields[name].kind, system, every_pressure) if name in fields else value
        for name, value in entered.items()
    }


def _converted(entered: Any, kind: Kind, system: str, every_pressure: bool) -> Any:
    if isinstance(kind, Rows) and is_list_of_rows(entered):
        return [in_units(row, system, fields_of(kind.row), every_pressure=every_pressure) for row in entered]
    if isinstance(kind, DeviceList) and is_list_of_rows(entered):
        return [in_units(row, system, every_pressure=every_pressure) for row in entered]
    if not isinstance(kind, Measure):
        return entered
    try:
        kind.read(entered, context := Context())
        numeral = read_numeral(as_text(entered))
    except UnreadableError:
        return entered
    found = kind.find_unit(numeral.rest)
    if found is None and isinstance(kind, Pressure):
        found = GAUGE, f"{PRESSURE_DIFFERENCE.find(numeral.rest)}g"
    # Converting "1,500" would hide the warning that it can be read in two ways.
    if found is None or context.saw_two_readings:
        return entered
    dimension, unit = found
    wanted = dimension.unit_in(system)
    if unit == wanted or (is_us(unit) == is_us(wanted) and not (every_pressure and "bar" in dimension.metric)):
        return entered
    value = dimension.from_base(dimension.to_base(numeral.value, unit), wanted)
    return f"{plain_number(value)} {wanted}"


def plain_number(value: float) -> str:
    """Six significant digits, or five where the sixth is only the rounding of an earlier conversion.

    >>> plain_number(6.894757), plain_number(99.99996), plain_number(4.536)
    ('6.89476', '100', '4.5360')
    """
    value = round(value, 10)
    rounder = float(f"{value:.4g}")
    text = f"{rounder if abs(rounder - value) <= 5e-6 * abs(value) else float(f'{value:.6g}'):.12g}"
    return text + "0" if read_numeral(text).other_reading else text


def is_list_of_rows(entered: object) -> bool:
    return isinstance(entered, list | tuple) and all(isinstance(row, Mapping) for row in entered)


def line_of_lengths(entered: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The line that a Kd case describes: its stated lengths become pipes around the disc."""

    def pipe(name: str) -> list[dict[str, Any]]:
        length = entered.get(name)
        return [{"type": "pipe", "length": length}] if length and FIELDS[name].kind.read_or_none(length) != 0 else []

    return [{"type": "entrance"}, *pipe("inlet_length"), {"type": "disc"}, *pipe("outlet_length"), {"type": "exit"}]


def carried_to_kr(entered: Mapping[str, Any]) -> dict[str, Any]:
    kept = {name: value for name, value in entered.items() if name not in {"inlet_length", "outlet_length", "total_k"}}
    return kept | {"method": "kr", "piping": line_of_lengths(entered)}


def without_specific_gravity(entered: Mapping[str, Any], *, of_liquid: bool) -> dict[str, Any]:
    """Restated as a density or a molar mass, which no other service can take for its own."""
    if (gravity := FIELDS["specific_gravity"].kind.read_or_none(entered.get("specific_gravity"))) is None:
        return dict(entered)
    restated = {"molar_mass": plain_number(gravity * AIR_MOLAR_MASS)}
    if of_liquid:
        restated = in_units(
            {"density": f"{plain_number(gravity * WATER_DENSITY)} lb/ft3"}, read_choices(entered).system
        )
    return restated | {name: value for name, value in entered.items() if name != "specific_gravity"}
