"""The calculation steps, set out from the equations that a calculation has yielded."""

from collections.abc import Iterable
from functools import cache

from sizing.engine.common import units
from sizing.engine.common.text import _
from sizing.engine.common.units import Dimension
from sizing.engine.record.statements import Equation, Statement, Symbol
from sizing.engine.record.step import SYMBOL, Step


def steps_of(statements: Iterable[Statement], system: str) -> list[Step]:
    """A formula's symbols have the values that they were last given."""
    values: dict[str, float] = {}
    their_units: dict[str, str] = {}
    steps = []
    for each in statements:
        if isinstance(each, Symbol):
            values[each.name], their_units[each.name] = each.value, each.dimension.base if each.dimension else ""
        elif isinstance(each, Equation):
            symbol, formula, names = _split(each.equation)
            unit, also = _unit_and_other_units(each, system)
            numbers, used = {name: values[name] for name in names}, {name: their_units[name] for name in names}
            cited = _(each.source.citation)
            steps.append(
                Step(
                    each.what, symbol, each.value, unit, cited, formula, numbers, also, each.detail, used, each.carries
                )
            )
            values[symbol], their_units[symbol] = each.value, each.carries or unit
    return steps


def _unit_and_other_units(equation: Equation, system: str) -> tuple[str, str]:
    unit, also = equation.unit, equation.also
    if isinstance(unit, Dimension):
        also = also or (equation.value, unit)
        unit = unit.base
    if isinstance(also, str):
        return unit, also
    value, dimension = also
    return unit, "" if dimension.unit_in(system) == unit else units.shown(value, dimension, system)


@cache
def _split(equation: str) -> tuple[str, str, frozenset[str]]:
    symbol, _equals, formula = equation.partition(" = ")
    return symbol, formula, frozenset(SYMBOL.findall(formula))
