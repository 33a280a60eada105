"""The value in use, which an empty box shows in grey."""

from sizing.engine.common.text import figure
from sizing.engine.common.units import ABSOLUTE, GAUGE
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Measure
from sizing.engine.report.result import Input


def in_each_unit(given: Input, atmosphere: float) -> dict[str, str]:
    """The number in each unit that is offered beside the box, where it can be converted."""
    kind = FIELDS[given.name].kind
    if not (isinstance(kind, Measure) and isinstance(given.value, int | float)):
        return {}
    values = {kind.dimension: float(given.value)}
    if kind.dimension is GAUGE:
        values[ABSOLUTE] = given.value + atmosphere
    elif kind.dimension is ABSOLUTE and GAUGE in kind.dimensions:
        values[GAUGE] = round(given.value - atmosphere, 9)
    return {unit: figure(of.from_base(value, unit)) for of, value in values.items() for unit in of.units}
