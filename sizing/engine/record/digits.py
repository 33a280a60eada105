"""How many digits a checker must be shown. A small difference of two large terms magnifies their rounding."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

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

    def value(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name(id=name):
                return math.pi if name == "pi" else numbers[name]
            case ast.UnaryOp(operand=operand):
                return -value(operand)
            case ast.BinOp(left=left, op=sign, right=right):
                return _KEYS[type(sign)](value(left), value(right))
            case ast.Call(func=ast.Name(id=function), args=arguments):
                return _KEYS[function](*map(value, arguments))
        return math.nan

    try:
        return value(_parsed(formula))
    except (ArithmeticError, ValueError):
        return math.nan


@lru_cache(maxsize=2048)
def _parsed(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body
