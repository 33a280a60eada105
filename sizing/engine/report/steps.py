"""The calculation steps, set out from the equations that a calculation has yielded."""

import math
from collections.abc import Iterable, Iterator
from functools import cache

from sizing.engine.common import sources, units
from sizing.engine.common.text import N_, _
from sizing.engine.common.units import Dimension
from sizing.engine.fields.case import Case
from sizing.engine.rating.discs import LISTED
from sizing.engine.record.statements import Citation, Equation, Origin, Statement, Supplied
from sizing.engine.record.step import PRIME, SYMBOL, Step

_OF_FLUIDS = N_("table of fluids")
_OF_A_FURTHER_DUTY = {"flow", "temperature", "specific_volume", "specific_volume_90"}
_TABLES = {"operating_ratio": N_("table of disc types")} | dict.fromkeys(LISTED, N_("table of disc sizes"))


class StepWriter:
    """Sets out one scenario's steps, so that each symbol stands for one value.

    A step that is already printed is not repeated. A symbol that is taken gets a prime, in later formulas too.
    """

    def __init__(self, case: Case) -> None:
        self._case = case
        self._printed: dict[str, list[Step]] = {}  # by the symbol that the calculation wrote
        self._current: dict[str, Step] = {}
        self._waiting: dict[str, Equation] = {}  # until a formula uses them
        self._origins: dict[str, Origin] = {}
        self._library = sources.NONE

    def steps_of(self, statements: Iterable[Statement]) -> Iterator[Step]:
        """A formula's symbols have the values that they were last given."""
        self._origins = {}
        for each in statements:
            if isinstance(each, Supplied):
                self._origins[each.name] = each.origin
            elif isinstance(each, Citation) and each.source in sources.PROPERTY_LIBRARIES:
                self._library = each.source
            elif isinstance(each, Equation) and each.if_used:
                self._waiting[_split(each.equation)[0]] = each
            elif isinstance(each, Equation):
                yield from self._write(each)

    def _write(self, equation: Equation) -> Iterator[Step]:
        symbol, formula, names = _split(equation.equation)
        self._waiting.pop(symbol, None)
        for name in names:
            if name in self._waiting:
                yield from self._write(self._waiting[name])
        namesakes = self._printed.setdefault(symbol, [])
        used = [self._current[name] for name in names]
        if any(each.symbol.endswith(PRIME) for each in used):
            formula = SYMBOL.sub(lambda name: self._current[name[0]].symbol, formula)
        unit, also = _unit_and_other_units(equation, self._case.system)
        step = Step(
            equation.what,
            symbol + PRIME * len(namesakes),
            equation.value,
            unit,
            self._source(equation),
            formula,
            {each.symbol: each.value for each in used},
            also,
            equation.detail,
            {each.symbol: each.carries or each.unit for each in used},
            equation.carries,
        )
        self._current[symbol] = next((each for each in namesakes if _repeats(step, each)), step)
        if self._current[symbol] is step:
            namesakes.append(step)
            yield step

    def _source(self, equation: Equation) -> str:
        if not equation.given or " = " in equation.equation:
            return _(equation.source.citation)
        origin = self._origins.get(equation.given)
        if origin == "table":
            return _(_TABLES.get(equation.given, _OF_FLUIDS))
        if origin == "computed":
            return _(equation.source.citation or self._library.citation)
        if equation.given in _OF_A_FURTHER_DUTY and not origin and equation.given not in self._case.entered:
            return _("calculated above")
        return _((origin and equation.source.citation) or sources.INPUT.citation)


def _repeats(step: Step, earlier: Step) -> bool:
    is_derived_otherwise = bool(step.formula and earlier.formula) and step.formula != earlier.formula
    return step.what == earlier.what and math.isclose(step.value, earlier.value) and not is_derived_otherwise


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
def _split(equation: str) -> tuple[str, str, tuple[str, ...]]:
    symbol, _equals, formula = equation.partition(" = ")
    return symbol, formula, tuple(dict.fromkeys(SYMBOL.findall(formula)))
