"""What solving a case gives. Pages, sheets, JSON and spreadsheets present this and calculate nothing."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sizing.engine.case import Case
from sizing.engine.figures import Figure
from sizing.engine.grades import grade_of

SYMBOL = re.compile(r"\b(?!(?:sqrt|ln|acos|log10|min|max|pi)\b)[A-Za-z]\w*")


@dataclass(frozen=True)
class Value:
    value: float | str
    unit: str


@dataclass(frozen=True)
class Check:
    code: str
    level: str  # fail, warning or note
    message: str
    field: str = ""  # the input that it is about, if one
    to_confirm: bool = False  # a warning that only says that a fact is not stated yet

    @property
    def is_doubt(self) -> bool:
        return self.level == "warning" and not self.to_confirm


@dataclass(frozen=True)
class Error:
    field: str
    message: str
    row: int | None = None  # of a list field, from 0
    missing: bool = False  # nothing wrong was typed; something is yet to be

    def as_dict(self) -> dict[str, Any]:
        return {"field": self.field, "message": self.message} | ({} if self.row is None else {"row": self.row + 1})


@dataclass(frozen=True)
class Step:
    """One line of the working. `formula` is arithmetic in Python's notation over the symbols in `numbers`."""

    what: str
    symbol: str
    value: float
    unit: str
    source: str = ""
    formula: str = ""
    numbers: Mapping[str, float] = field(default_factory=dict)
    also: str = ""  # the value in the reader's units
    detail: str = ""

    def as_dict(self) -> dict[str, Any]:
        def number(symbol: re.Match[str]) -> str:
            value = self.numbers[symbol[0]]
            return f"({value:.6g})" if value < 0 else f"{value:.6g}"

        return {
            "what": self.what,
            "equation": f"{self.symbol} = {self.formula}" if self.formula else self.symbol,
            "numbers": SYMBOL.sub(number, self.formula),
            "result": {"value": self.value, "unit": self.unit},
            "detail": self.detail,
            "source": self.source,
        }


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    text: str
    origin: str  # typed, table, default or computed


@dataclass(frozen=True)
class Table:
    name: str
    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    note: str = ""
    marked_row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Result:
    status: str  # pass, fail or invalid
    verdict: str
    finding: str = ""  # the verdict before any failed check or doubt is added to it
    values: Mapping[str, Value] = field(default_factory=dict)
    checks: tuple[Check, ...] = ()
    errors: tuple[Error, ...] = ()
    steps: tuple[Step, ...] = ()
    inputs: tuple[Input, ...] = ()
    tables: tuple[Table, ...] = ()
    assumptions: tuple[str, ...] = ()
    references: tuple[str, ...] = ()
    case: Case | None = field(default=None, repr=False)
    drawings: tuple[Callable[[], Figure], ...] = field(default=(), repr=False, compare=False)

    @property
    def grade(self) -> str:
        return grade_of(self.status, (each.to_confirm for each in self.checks if each.level == "warning"))

    @cached_property
    def figures(self) -> tuple[Figure, ...]:
        """Worked out on first use: a list of thousands of cases draws none."""
        return tuple(draw() for draw in self.drawings)

    def as_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "grade": self.grade,
            "verdict": self.verdict,
            "values": {name: {"value": each.value, "unit": each.unit} for name, each in self.values.items()},
            "checks": [dict(vars(check)) for check in self.checks],
            "errors": [error.as_dict() for error in self.errors],
            "steps": [step.as_dict() for step in self.steps],
            "inputs": [{"field": each.name, "value": each.text, "origin": each.origin} for each in self.inputs],
            "tables": [
                {
                    "name": each.name,
                    "title": each.title,
                    "header": list(each.header),
                    "rows": list(map(list, each.rows)),
                }
                for each in self.tables
            ],
            "assumptions": list(self.assumptions),
            "references": list(self.references),
        }
