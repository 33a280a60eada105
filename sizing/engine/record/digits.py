"""How many digits a checker must be shown. A small difference of two large terms magnifies their rounding."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

_Term = Callable[[Mapping[str, float]], float]

_MOST = 12
_AGREES_WITHIN = 2e-4
_KEYS: dict[Any, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    "sqrt": math.sqrt,
    "ln": math.log,
    "log10": math.log10,
    "acos": math.acos,
    "min": min,
    "max": max,
}


def digits_of_numbers(formula: str, numbers: Mapping[str, float], least: int) -> int:
    """
    >>> digits_of_numbers("a - b", {"a": 100.00412, "b": 100}, 5), digits_of_numbers("a - b", {"a": 3.14159, "b": 1}, 5)
    (8, 5)
    """
    if not may_cancel(formula):
        return least

    def rounded(digits: int) -> float:
        return keyed_in(formula, {name: float(f"{value:.{digits}g}") for name, value in numbers.items()})

    return fewest_digits(rounded, least)


def may_cancel(formula: str) -> bool:
    return " - " in formula or "ln(" in formula


def fewest_digits(result_with: Callable[[int], float], least: int) -> int:
    exact = result_with(_MOST)
    enough = (n for n in range(least, _MOST + 1) if math.isclose(result_with(n), exact, rel_tol=_AGREES_WITHIN))
    return next(enough, least)


def keyed_in(formula: str, numbers: Mapping[str, float]) -> float:
    """NaN where a pocket calculator shows an error."""
    try:
        return _keystrokes(formula)(numbers)
    except (ArithmeticError, ValueError):
        return math.nan


@lru_cache(maxsize=2048)
def _keystrokes(formula: str) -> _Term:
    return _term(ast.parse(formula, mode="eval").body)


def _term(node: ast.expr) -> _Term:
    match node:
        case ast.Constant(value=int() | float() as number):
            constant = float(number)
            return lambda _numbers: constant
        case ast.Name(id=name):
            return (lambda _numbers: math.pi) if name == "pi" else operator.itemgetter(name)
        case ast.UnaryOp(operand=operand):
            negated = _term(operand)
            return lambda numbers: -negated(numbers)
        case ast.BinOp(left=left, op=sign, right=right):
            key, first, second = _KEYS[type(sign)], _term(left), _term(right)
            return lambda numbers: key(first(numbers), second(numbers))
        case ast.Call(func=ast.Name(id=function), args=arguments):
            key, terms = _KEYS[function], list(map(_term, arguments))
            return lambda numbers: key(*[term(numbers) for term in terms])
    return lambda _numbers: math.nan
