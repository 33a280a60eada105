"""A calculation yields statements about what it does, and returns its result.

Statements only go out, to the report. A calculation cannot read one back, so all that it needs is in its arguments.
"""

import math
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from sizing.engine.common import sources
from sizing.engine.common.frozen import made_often
from sizing.engine.common.sources import Source
from sizing.engine.common.units import Dimension
from sizing.engine.record.checks import Check
from sizing.engine.record.figures import Chart, Figure

T = TypeVar("T")
Origin = Literal["typed", "table", "default", "computed", "specified", "nameplate"]


class Equation(NamedTuple):
    """A step before it is set out for a reader."""

    what: str
    equation: str
    value: float
    unit: Dimension | str
    source: Source
    also: str | tuple[float, Dimension]  # the value in other units, as text or as the reader's units have it
    detail: str
    carries: str
    given: str
    if_used: bool


class Reported(NamedTuple):
    """One of the result's named values."""

    name: str
    value: float
    dimension: Dimension | None = None


class Supplied(NamedTuple):
    """A value that stands in for an input that was not entered."""

    name: str
    value: Any
    origin: Origin


class Unused(NamedTuple):
    """An input that was looked at, but plays no part."""

    name: str


class Harmless(NamedTuple):
    """An input that needs no warning if it plays no part: it cannot change this verdict."""

    name: str


class Assumption(NamedTuple):
    text: str


class Citation(NamedTuple):
    source: Source


class Drawing(NamedTuple):
    """Drawn on first use: a list of thousands of cases draws none."""

    draw: Callable[[], Figure]
    leads: bool = False  # it is shown before the others
    supports_the_steps: bool = False  # it is shown only with them


class AreaChart(NamedTuple):
    """A load's chart, drawn to the scale of the required area and the flow area in in². A line has neither."""

    draw: Callable[[float | None, float | None], Chart]
    leads: bool = False
    supports_the_steps: bool = False


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""
    marked_row: int | None = None
    is_a_download: bool = False  # too long to print, and its cells are plain numbers


class SupportingTable(NamedTuple):
    """Shown only with the calculation steps, and like them built on demand."""

    build: Callable[[], Table]


Statement = (
    Equation
    | Reported
    | Supplied
    | Unused
    | Harmless
    | Assumption
    | Citation
    | Drawing
    | AreaChart
    | Table
    | SupportingTable
    | Check
)
Calculation = Generator[Statement, None, T]


@made_often
@dataclass(frozen=True)
class Calculated(Generic[T]):
    value: T
    statements: tuple[Statement, ...]


def run(calculation: Calculation[T]) -> Calculated[T]:
    """
    >>> done = run(step("Discharge coefficient", "K_d", 0.62))
    >>> done.value, done.statements[0].equation
    (0.62, 'K_d')
    """
    statements = []
    try:
        while True:
            statements.append(next(calculation))
    except StopIteration as end:
        return Calculated(end.value, tuple(statements))


def only(kind: type[T], statements: Iterable[Statement]) -> list[T]:
    return [each for each in statements if type(each) is kind]


def step(
    what: str,
    equation: str,
    value: Any,
    unit: Dimension | str = "",
    source: Source = sources.NONE,
    *,
    also: str | tuple[float, Dimension] = "",
    detail: str = "",
    carries: str = "",
    given: str = "",
    if_used: bool = False,
) -> Calculation[float]:
    """`equation` is "symbol = formula", or a bare symbol.

    A bare symbol says where its value is from: the field that it is `given` in, its `source`, or a `detail`.
    With `if_used`, the step is printed only if a later formula has its symbol.
    """
    number = finite(value)
    yield Equation(what, equation, number, unit, source, also, detail, carries, given, if_used)
    return number


def supply(name: str, value: Any, origin: Origin) -> Calculation[Any]:
    yield Supplied(name, value, origin)
    return value


def finite(value: Any) -> float:
    if not math.isfinite(number := float(value)):
        raise ArithmeticError("A calculation step has no finite value.")
    return number
