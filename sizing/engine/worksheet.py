"""The paper that a method writes on: steps, checks and values, which then freeze into a result."""

import math
from collections.abc import Callable, Iterable
from functools import cache, partial
from typing import Any

from sizing.engine.common import pipes, sources, units
from sizing.engine.common.errors import CaseError
from sizing.engine.common.sources import Source
from sizing.engine.common.text import _, figure
from sizing.engine.common.units import Dimension
from sizing.engine.fields import kinds
from sizing.engine.fields.case import FIELDS, Case, WatchedCase
from sizing.engine.fields.declaration import Field, only_printed
from sizing.engine.model.scenario import Scenario
from sizing.engine.record.checks import Check
from sizing.engine.record.codes import CheckCode
from sizing.engine.record.figures import Figure
from sizing.engine.record.statements import (
    AreaChart,
    Assumption,
    Calculated,
    Citation,
    Drawing,
    Equation,
    Harmless,
    Reported,
    Supplied,
    Symbol,
    Table,
    Unused,
    run,
)
from sizing.engine.record.step import SYMBOL, Step
from sizing.engine.report.result import Input, Result, Value
from sizing.engine.sequels import Sequel

_WITH_DEFAULT = {name for name, field in FIELDS.items() if field.default is not None}
_LABELS = {name for name, field in FIELDS.items() if field.decides is only_printed}
_LEVELS = ("fail", "warning", "note")


@cache
def _split(equation: str) -> tuple[str, str, frozenset[str]]:
    symbol, _equals, formula = equation.partition(" = ")
    return symbol, formula, frozenset(SYMBOL.findall(formula))


class Worksheet:
    def __init__(self, case: Case, *, at_least: float = 0) -> None:
        self.stated = case  # to look at without counting as a use
        self.case = WatchedCase.of(case)
        self.basis = self.case.basis
        self.fetched: set[str] = set()
        self.scenario = Scenario(case, self.fetched)
        self.settled: set[str] = set()
        self.at_least = at_least  # the disc size or valve area that the device's other scenarios need
        self.expansions: dict[Any, Any] = {}  # the real-fluid flux is the costliest step, and several parts ask for it
        self.verdict = ""
        self.symbols: dict[str, float] = {}
        self._units: dict[str, str] = {}
        self.values: dict[str, Value] = {}
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.tables: list[Table] = []
        self.drawings: list[Callable[[], Figure]] = []
        self.assumptions: list[str] = []
        self.sequels: list[Sequel] = []
        self._references: dict[str, None] = {}
        self._supplied: dict[str, tuple[object, str]] = {}
        self._unused: set[str] = set()

    def _was_read(self, name: str) -> bool:
        return self.case.was_read(name) or name in self.fetched

    def run(self, calculation: Any) -> Any:
        done = calculation if isinstance(calculation, Calculated) else run(calculation)
        for each in done.statements:
            match each:
                case Equation(what, equation, value, unit, source, also, detail, carries):
                    if isinstance(also, tuple):
                        also = "" if also[1].unit_in(self.case.system) == unit else self.show(*also)
                    self.step(what, equation, value, unit, source, also=also, detail=detail, carries=carries)
                case Symbol():
                    self.symbols[each.name] = each.value
                case Reported():
                    self.report(*each)
                case Supplied():
                    self.supply(*each)
                case Unused():
                    self.unused(each.name)
                case Harmless():
                    self.settle(each.name)
                case Assumption():
                    self.assumptions.append(each.text)
                case Citation():
                    self.cite(each.source)
                case Drawing():
                    self.drawings.append(each.draw)
                case AreaChart():
                    self.drawings.append(partial(self._area_chart, each))
                case Table():
                    self.tables.append(each)
                case Check():
                    self.checks.append(each)
        return done.value

    def _area_chart(self, chart: AreaChart) -> Figure:
        area = self.values.get("required_area")
        return chart.draw(units.AREA.to_base(float(area.value), area.unit) if area else None)

    # Inputs

    def need(self, name: str, advice: str = "") -> float:
        value: float | None = getattr(self.case, name)
        if value is None:
            raise CaseError(name, advice or _("Fill this in."), missing=True)
        return value

    def supply(self, name: str, value: Any, origin: str) -> Any:
        """Record a value that stands in for one that was not typed."""
        self._supplied[name] = (value, origin)
        return value

    def assume(self, name: str, value: Any, origin: str) -> None:
        """Supply a value that the rest of the working then reads as if it were the case's."""
        self.case.stand_in(name, self.supply(name, value, origin))

    def absorb(self, other: "Worksheet") -> None:
        """Another sheet for the same device: the device's inputs that it used, and what it rests on, count here."""
        for name in other.case.entered.keys() - set(other.unread):
            if not FIELDS[name].per_scenario:
                getattr(self.case, name)
                self._unused.discard(name)
        self.assumptions += other.assumptions
        self._references |= other._references

    def unused(self, *names: str) -> None:
        """These were read, but play no part after all."""
        self._unused.update(names)

    def settle(self, *names: str) -> None:
        """These play no part, and were found not to matter in this case."""
        self.settled.update(names)

    @property
    def unread(self) -> list[str]:
        """The inputs that apply and were typed, but played no part. A label is only there to be printed."""
        unread = (name for name in self.case.entered if name in self._unused or not self._was_read(name))
        return [name for name in unread if name not in _LABELS]

    # Working

    def step(
        self,
        what: str,
        equation: str,
        value: Any,
        unit: Dimension | str = "",
        source: Source = sources.NONE,
        *,
        also: str = "",
        detail: str = "",
        carries: str = "",
    ) -> float:
        """Write `symbol = formula`, or a bare symbol for a value that is given or looked up."""
        symbol, formula, names = _split(equation)
        number = _finite(value)
        if isinstance(unit, Dimension):
            if not also and unit.unit_in(self.case.system) != unit.base:
                also = self.show(number, unit)
            unit = unit.base
        numbers = {name: self.symbols[name] for name in names}
        their_units = {name: self._units.get(name, "") for name in names}
        cited = _(source.citation)
        self.steps.append(Step(what, symbol, number, unit, cited, formula, numbers, also, detail, their_units, carries))
        self.symbols[symbol], self._units[symbol] = number, carries or unit
        self.cite(source)
        return number

    def let(self, symbol: str, value: float, dimension: Dimension) -> None:
        """Give a symbol its value without a line of working."""
        self.symbols[symbol], self._units[symbol] = value, dimension.base

    def cite(self, source: Source) -> None:
        for reference in source.references:
            self._references[reference] = None

    def report(self, name: str, value: Any, dimension: Dimension | None = None) -> None:
        if dimension is None:
            self.values[name] = Value(_finite(value), "")
        else:
            unit = dimension.unit_in(self.case.system)
            self.values[name] = Value(_finite(dimension.from_base(value, unit)), unit)

    @property
    def failed(self) -> set[str]:
        return {check.code for check in self.checks if check.level == "fail"}

    def fail(self, code: CheckCode, message: str, field: str = "") -> None:
        self.checks.append(Check(code, "fail", message, field))

    def warn(self, code: CheckCode, message: str, field: str = "") -> None:
        """Something is known against the device: a pass becomes doubtful."""
        self.checks.append(Check(code, "warning", message, field))

    def confirm(self, code: CheckCode, message: str, field: str) -> None:
        """A fact is not stated yet: a pass becomes provisional."""
        self.checks.append(Check(code, "warning", message, field, to_confirm=True))

    def note(self, code: CheckCode, message: str) -> None:
        self.checks.append(Check(code, "note", message))

    # Figures in the reader's units

    def show(self, value: float, dimension: Dimension, lean: int = 0) -> str:
        unit = dimension.unit_in(self.case.system)
        return f"{figure(round(dimension.from_base(value, unit), 9), lean=lean)} {units.printed(unit)}"

    def show_gauge(self, psia: float) -> str:
        return self.show(psia - self.case.atmospheric_pressure, units.GAUGE)

    def show_size(self, size: float) -> str:
        return pipes.size_name(size, self.case.units)

    # The result

    def result(self, remarks: Iterable[Check] = ()) -> Result:
        checks = sorted(
            dict.fromkeys([*self.checks, *remarks]), key=lambda check: (_LEVELS.index(check.level), check.to_confirm)
        )
        stated = (self._supplied.keys() | self.case.entered.keys() | _WITH_DEFAULT) - self._unused - set(self.unread)
        return Result(
            status="fail" if checks and checks[0].level == "fail" else "pass",
            verdict=self.verdict,
            values=self.values,
            checks=tuple(checks),
            steps=tuple(self.steps),
            inputs=tuple(filter(None, (self._input(field) for name, field in FIELDS.items() if name in stated))),
            tables=tuple(self.tables),
            assumptions=tuple(dict.fromkeys(self.assumptions)),
            references=tuple(map(_, self._references)),
            case=self.stated,
            drawings=tuple(self.drawings),
        )

    def _input(self, field: Field) -> Input | None:
        name = field.name
        if name in self._supplied:
            value, origin = self._supplied[name]
        elif name in self.case.entered:
            value, origin = getattr(self.stated, name), "typed"
            if isinstance(field.kind, kinds.Bounded):
                return Input(name, _(field.label), kinds.as_text(self.case.entered[name]), origin)
        elif field.offered(self.stated):
            text = self._text(field.kind, getattr(self.stated, name))
            return Input(name, _(field.label), text, "default", idle=not self._was_read(name))
        else:
            return None
        return Input(name, _(field.label), self._text(field.kind, value), origin)

    def _text(self, kind: kinds.Kind, value: Any) -> str:
        match kind:
            case kinds.Choice():
                return _(kind.options[value])
            case kinds.YesOrNo():
                return _("Yes") if value else _("No")
            case kinds.Size():
                return self.show_size(value)
            case kinds.Measure():
                return self.show(value, kind.dimension)
            case kinds.Rows():
                return _("{count} rows").format(count=len(value))
        return value if isinstance(value, str) else figure(value, 5)


class Scratch(Worksheet):
    """For the same case on another basis, whose working nobody reads."""

    def __init__(self, main: Worksheet, basis: str) -> None:
        super().__init__(main.stated)
        self.basis, self.expansions = basis, main.expansions
        self.scenario = self.scenario.assuming(basis=basis)

    def step(self, what: str, equation: str, value: Any, *args: Any, **kwargs: Any) -> float:
        number = self.symbols[_split(equation)[0]] = _finite(value)
        return number

    def report(self, name: str, value: Any, dimension: Dimension | None = None) -> None:
        pass


def _finite(value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ArithmeticError("A step of the working has no finite value.")
    return number
