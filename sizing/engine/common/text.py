"""Words and figures for people. The host may plug in a translator; the engine itself speaks English."""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache, wraps
from typing import Any, ParamSpec, TypeVar

T = TypeVar("T")
P = ParamSpec("P")
Translate = Callable[[str], str]

_translators: list[Callable[[], Translate]] = [lambda: str]
_held: ContextVar[Translate | None] = ContextVar("translate", default=None)


def use_translator(for_active_language: Callable[[], Translate]) -> None:
    _translators.append(for_active_language)


@contextmanager
def in_one_language() -> Iterator[None]:
    """Ask the host for its active language once, instead of for each of a result's hundreds of messages."""
    token = _held.set(_translators[-1]())
    try:
        yield
    finally:
        _held.reset(token)


def deferred(build: Callable[[], T]) -> Callable[[], T]:
    """To be built once, when it is first asked for, in the language that is active now."""
    translate, found = _held.get() or _translators[-1](), list[T]()

    def built() -> T:
        if not found:
            token = _held.set(translate)
            try:
                found.append(build())
            finally:
                _held.reset(token)
        return found[0]

    return built


def kept_by_language(make: Callable[P, T]) -> Callable[P, T]:
    """For wording that depends only on its arguments and the language, and that comes in few variants."""

    @lru_cache(maxsize=256)
    def kept(_translate: Translate, *arguments: Any, **options: Any) -> T:
        return make(*arguments, **options)

    @wraps(make)
    def in_the_active_language(*arguments: Any, **options: Any) -> T:
        return kept(_held.get() or _translators[-1](), *arguments, **options)

    return in_the_active_language


def _(message: str) -> str:
    return (_held.get() or _translators[-1]())(message) if message else message


def N_(message: str) -> str:
    """Mark a message that is declared now and translated when it is shown."""
    return message


def named(label: str, message: str) -> str:
    return _("{label}: {message}").format(label=label, message=message) if label else message


def listed(phrases: Iterable[str]) -> str:
    return _(", ").join(phrases)


@lru_cache(maxsize=1024)  # A result prints most of its numbers several times.
def figure(value: float, digits: int = 4, *, lean: int = 0) -> str:
    """A number to `digits` significant digits, with thousands marked. A limit leans up (1) or down (-1) to its
    safe side, so that typing what is shown does not break it.

    >>> figure(45066.2), figure(0.62), figure(1.59672), figure(1.1e-7)
    ('45,070', '0.62', '1.597', '1.1e-07')
    >>> figure(138.889, lean=-1), figure(128.61, lean=1), figure(100, lean=-1)
    ('138.8', '128.7', '100')
    """
    if not value:
        return "0"
    if not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    decimals = digits - 1 - math.floor(math.log10(abs(value)))
    if lean:
        value += lean * 0.499 * 10**-decimals
    if decimals <= 0:
        return f"{round(value, decimals):,.0f}"
    return f"{value:,.{decimals}f}".rstrip("0").rstrip(".")


def quoted(typed: object, limit: int = 40) -> str:
    """What a user entered, short enough to repeat in a message."""
    text = str(typed)
    return f"“{text[:limit]}…”" if len(text) > limit else f"“{text}”"
