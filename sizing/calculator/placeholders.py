"""The value in use, which an empty box shows in grey."""

from functools import lru_cache

from sizing.engine.common.text import figure
from sizing.engine.common.units import ABSOLUTE, GAUGE
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Measure
from sizing.engine.report.result import Input


def in_each_unit(given: Input, atmosphere: float) -> dict[str, str]:
    """The number in each unit that is offered beside the box, where it can be converted."""
    return _converted(given.name, float(given.value), atmosphere) if isinstance(given.value, int | float) else {}


@lru_cache(maxsize=256)  # Most defaults are the same in every case.
def _converted(name: str, value: float, atmosphere: float) -> dict[str, str]:
    if not isinstance(kind := FIELDS[name].kind, Measure):
        return {}
    values = {kind.dimension: value}
    if kind.dimension is GAUGE:
        values[ABSOLUTE] = value + atmosphere
    elif kind.dimension is ABSOLUTE and GAUGE in kind.dimensions:
        values[GAUGE] = round(value - atmosphere, 9)
    return {unit: figure(of.from_base(each, unit)) for of, each in values.items() for unit in of.units}
