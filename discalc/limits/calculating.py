"""Calculating outside transactions, and only once in one piece of work.

What a change leaves to be solved is known only under its lock, and on SQLite that lock stops every other writer.
So a change that comes to a calculation is rolled back, the calculation is done, and the change starts again with it
in hand. It is found by its inputs: if a colleague has altered those meanwhile, it is done anew.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from django.db import connection
from django.utils.translation import get_language

from sizing.engine.study.device import DeviceResult, solve_device

P = ParamSpec("P")
T = TypeVar("T")


@dataclass
class _Scope:
    transactions_at_start: int
    results: dict[str, Any] = field(default_factory=dict)


_scope: ContextVar[_Scope | None] = ContextVar("scope", default=None)


class _NotCalculatedYet(BaseException):
    def __init__(self, key: str, calculate: Callable[[], object]) -> None:
        self.key, self.calculate = key, calculate


def calculating_first(function: Callable[P, T]) -> Callable[P, T]:
    """For the outermost function that opens a transaction. It may run again, so it reads what it changes afresh."""

    @wraps(function)
    def repeated(*args: P.args, **kwargs: P.kwargs) -> T:
        if _scope.get():
            return function(*args, **kwargs)
        token = _scope.set(scope := _Scope(_open_transactions()))
        try:
            while True:
                try:
                    return function(*args, **kwargs)
                except _NotCalculatedYet as needed:
                    key, calculate = needed.key, needed.calculate
                scope.results[key] = calculate()
        finally:
            _scope.reset(token)

    return repeated


def calculated(inputs: object, calculate: Callable[[], T]) -> T:
    """`inputs` are plain values, and all that the result depends on."""
    if (scope := _scope.get()) is None:
        return calculate()
    if (key := json.dumps(inputs, sort_keys=True, default=str)) not in scope.results:
        if _open_transactions() > scope.transactions_at_start:
            raise _NotCalculatedYet(key, calculate)
        scope.results[key] = calculate()
    return cast("T", scope.results[key])


def solved(cases: Sequence[Mapping[str, object]], causes: Sequence[str] = ()) -> DeviceResult:
    return calculated(["solution", cases, causes, get_language()], lambda: solve_device(cases, causes=causes))


def _open_transactions() -> int:
    return len(connection.atomic_blocks)
