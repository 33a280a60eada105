"""The value in use, which an empty box shows in grey."""

from sizing.engine.common.text import figure
from sizing.engine.common.units import ABSOLUTE, GAUGE
from sizing.engine.fields.case import FIELDS, Case
from sizing.engine.fields.kinds import Measure
from sizing.engine.report.result import Input


def in_its_units(given: Input, case: Case, chosen: str) -> dict[str, str]:
    """The number in each unit that can stand beside the box: the one `chosen` there, and those of a fresh form."""
    if not (isinstance(given.value, int | float) and isinstance(kind := FIELDS[given.name].kind, Measure)):
        return {}
    values = {kind.dimension: given.value}
    if kind.dimension is GAUGE:
        values[ABSOLUTE] = given.value + case.atmospheric_pressure
    elif kind.dimension is ABSOLUTE and GAUGE in kind.dimensions:
        values[GAUGE] = round(given.value - case.atmospheric_pressure, 9)
    return {
        unit: figure(of.from_base(value, unit))
        for of, value in values.items()
        for unit in (of.unit_in(case.system), chosen)
        if unit in of.units
    }
