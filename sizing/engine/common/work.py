"""The limit on one calculation's work, and the moments at which the host may pause or stop it.

Work is counted in steps, not on the clock, so that a case is solved or refused alike on every run and machine.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

MOST_WORK = 60_000_000  # for all the scenarios of a device; a unit is about a microsecond on one core


class Interruption(BaseException):
    """Ends a calculation from within. Like `asyncio.CancelledError` it is no `Exception`: the handlers that pass over
    a state that cannot be found must never pass over this, and go on to another number."""


class TooMuchWork(Interruption):
    pass


@dataclass
class Account:
    allowed: float
    spent: float = 0.0


_account: ContextVar[Account | None] = ContextVar("account", default=None)
_is_lifted: ContextVar[bool] = ContextVar("is_lifted", default=False)
_watchers: ContextVar[tuple[Callable[[], None], ...]] = ContextVar("watchers", default=())


def spend(units: float = 0.0) -> None:
    """Call it between the steps of a long loop, with no lock held."""
    if account := _account.get():
        account.spent += units
        if account.spent > account.allowed:
            raise TooMuchWork
    for watcher in _watchers.get():
        watcher()


@contextmanager
def limited() -> Iterator[Account]:
    """What a result builds later, such as a chart, is outside the limit: it changes no verdict."""
    token = _account.set(account := Account(math.inf if _is_lifted.get() else MOST_WORK))
    try:
        yield account
    finally:
        _account.reset(token)


@contextmanager
def portion(most: float) -> Iterator[None]:
    """For a part that can be left out. It gets at most half of what is left, so that the rest can still finish."""
    whole = _account.get() or Account(math.inf)
    token = _account.set(part := Account(min(most, (whole.allowed - whole.spent) / 2)))
    try:
        yield
    finally:
        _account.reset(token)
        whole.spent += part.spent


@contextmanager
def unlimited() -> Iterator[None]:
    """For checking a verdict that is stored already, which must not be lost to the limit."""
    token = _is_lifted.set(True)
    try:
        yield
    finally:
        _is_lifted.reset(token)


@contextmanager
def watched_by(watcher: Callable[[], None]) -> Iterator[None]:
    """`watcher` is called between the engine's steps. It may wait, or raise an `Interruption`."""
    token = _watchers.set((*_watchers.get(), watcher))
    try:
        yield
    finally:
        _watchers.reset(token)
