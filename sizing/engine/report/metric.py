"""A calculation step, restated in metric units.

Each equation is written once, in its source's units. Here every symbol is replaced by its metric value times a factor,
and the factors are gathered into the equation's constant, which so carries the units.
"""

import ast
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import NamedTuple

from sizing.engine.common import units
from sizing.engine.record.digits import fewest_digits, keyed_in, may_cancel
from sizing.engine.record.step import Step

_DIGITS = 5  # of a constant, unless terms nearly cancel
_DIMENSIONS = (
    *(units.GAUGE, units.ABSOLUTE, units.PRESSURE_DIFFERENCE, units.LENGTH, units.DIAMETER, units.AREA, units.SURFACE),
    *(units.DENSITY, units.SPECIFIC_VOLUME, units.POWER, units.LATENT_HEAT, units.SPECIFIC_HEAT, units.EXPANSION),
    *(units.FORCE, units.MASS_FLUX, units.MASS_FLOW, units.VOLUME_FLOW, units.ACTUAL_FLOW, units.STANDARD_FLOW),
    units.HEAT_TRANSFER,
)
# A coefficient that its source prints as a pure number, or per psia, by the powers of the units in it.
_COMPOUND: dict[str, dict[str, float]] = {
    "gas constant": {"lb/h": 1, "degR": 0.5, "in2": -1, "psia": -1},
    "flow factor": {"gpm": 1, "psi": -0.5},
    **{f"{flow}/psia": {flow: 1, "psia": -1} for flow in ("SCFM", "lb/h", "Btu/h")},
}


class _Unit(NamedTuple):
    name: str
    size: float  # in the source's unit


@cache
def _units(system: str) -> dict[str, _Unit]:
    table = {each.base: _Unit(name := each.unit_in(system), each.to_base(1, name)) for each in _DIMENSIONS}
    table |= {"degR": _Unit("K", 1.8), "ft/s": _Unit("m/s", 1 / 0.3048)}
    table["bara"] = _Unit(table["psia"].name, table["psia"].size / units.ABSOLUTE.to_base(1, "bara"))
    for compound, powers in _COMPOUND.items():
        name = "/".join(table[unit].name for unit in powers) if "/" in compound else ""
        table[compound] = _Unit(name, math.prod(table[unit].size ** power for unit, power in powers.items()))
    return table


def in_metric(step: Step, system: str) -> Step:
    table = _units(system)
    own = table.get(step.carries or step.unit, _Unit(step.unit, 1.0))
    sizes = {name: table[unit].size for name, unit in step.units.items() if unit in table}
    numbers = {name: number / sizes.get(name, 1) for name, number in step.numbers.items()}
    restated, digits = partial(_restated, step.formula, own.size, tuple(sorted(sizes.items()))), _DIGITS
    if may_cancel(step.formula):
        digits = fewest_digits(lambda n: keyed_in(restated(n), numbers), _DIGITS)
    return replace(
        step,
        value=step.value / own.size,
        unit=own.name,
        formula=step.formula and restated(digits),
        numbers=numbers,
        also="" if step.also.endswith(f" {units.printed(own.name)}") else step.also,
    )


@lru_cache(maxsize=2048)
def _restated(formula: str, size: float, sizes: tuple[tuple[str, float], ...], digits: int = _DIGITS) -> str:
    """
    >>> _restated("P + max(0.1 * P, 3)", 14.5038, (("P", 14.5038),))
    'P + max(0.1 * P, 0.20684)'
    >>> _restated("21000 * F * A**0.82", 3412.14, (("A", 10.7639),))
    '43.192 * F * A ** 0.82'
    """
    if size == 1 and not sizes:
        return formula
    return ast.unparse(_Restater(dict(sizes), digits).in_units_of(ast.parse(formula, mode="eval").body, size))


class _Term(NamedTuple):
    """Its value in the source's units is `written` × `scale` × `body` in metric ones."""

    body: ast.expr | None
    written: float = 1.0  # the numbers that the formula has in it
    scale: float = 1.0  # the sizes of its symbols' units


class _Restater:
    def __init__(self, sizes: Mapping[str, float], digits: int) -> None:
        self.digits = digits
        self.sizes = {name: size for name, size in sizes.items() if size != 1}

    def in_units_of(self, node: ast.expr, size: float) -> ast.expr:
        """An expression for the node's value over `size`."""
        if size == 1 and not self._has_units(node):
            return node
        match node:
            case ast.BinOp(op=ast.Add() | ast.Sub()):
                return ast.BinOp(self.in_units_of(node.left, size), node.op, self.in_units_of(node.right, size))
            case ast.Call(func=ast.Name(id="min" | "max")):
                return ast.Call(node.func, [self.in_units_of(each, size) for each in node.args], [])
        term = self._term(node)
        constant = term.written * term.scale / size
        if term.body is None:
            return _number(constant, self.digits)
        if math.isclose(constant, 1, rel_tol=10.0 ** (1 - self.digits)):
            return term.body
        if constant < 0.01 and not any(isinstance(each, ast.Div) for each in ast.walk(term.body)):
            return ast.BinOp(term.body, ast.Div(), _number(1 / constant, self.digits))
        return _times(_number(constant, self.digits), term.body)

    def _has_units(self, node: ast.expr) -> bool:
        return any(isinstance(each, ast.Name) and each.id in self.sizes for each in ast.walk(node))

    def _term(self, node: ast.expr) -> _Term:
        match node:
            case ast.Constant(value=int() | float() as value):
                return _Term(None, value)
            case ast.Name(id=name):
                return _Term(node, scale=self.sizes.get(name, 1))
            case ast.BinOp(op=ast.Mult() | ast.Div()):
                return self._product(node)
            case _ if not self._has_units(node):
                return _Term(node)
            case ast.UnaryOp(operand=operand):
                size = self._term(operand).scale
                return _Term(ast.UnaryOp(node.op, self.in_units_of(operand, size)), scale=size)
            case ast.BinOp(op=ast.Add() | ast.Sub()) | ast.Call(func=ast.Name(id="min" | "max")):
                size = self._common_size(node)
                return _Term(self.in_units_of(node, size), scale=size)
            case ast.Call(func=ast.Name(id="sqrt"), args=[radicand]):
                inner = self._term(radicand)
                return _Term(ast.Call(node.func, [inner.body or _number(1)], []), inner.written**0.5, inner.scale**0.5)
            case ast.BinOp(left=base, op=ast.Pow(), right=ast.Constant(value=int() | float() as power) as exponent):
                inner = self._term(base)
                body = ast.BinOp(inner.body or _number(1), node.op, exponent)
                return _Term(body, inner.written**power, inner.scale**power)
            case ast.BinOp(left=base, right=exponent):
                return _Term(ast.BinOp(self.in_units_of(base, 1), node.op, self.in_units_of(exponent, 1)))
            case ast.Call(func=function, args=arguments):
                return _Term(ast.Call(function, [self.in_units_of(each, 1) for each in arguments], []))
        raise ValueError(f"Cannot restate {ast.unparse(node)}")

    def _product(self, node: ast.BinOp) -> _Term:
        if ast.unparse(node) == "pi / 4":
            return _Term(node)
        left, right, power = self._term(node.left), self._term(node.right), -1 if isinstance(node.op, ast.Div) else 1
        body = left.body
        if right.body is not None:
            body = right.body if body is None and power == 1 else ast.BinOp(body or _number(1), node.op, right.body)
        return _Term(body, left.written * right.written**power, left.scale * right.scale**power)

    def _common_size(self, node: ast.expr) -> float:
        """The unit to add terms up in: that of one which stands without a constant, as it then still does."""
        terms = [self._term(each) for each in _addends(node)]
        symbolic = [term for term in terms if term.body is not None]
        plain = next((term.scale for term in symbolic if term.written == 1), None)
        return plain or (1.0 if len(symbolic) < len(terms) and isinstance(node, ast.BinOp) else symbolic[0].scale)


def _addends(node: ast.expr) -> list[ast.expr]:
    match node:
        case ast.BinOp(left=left, op=ast.Add() | ast.Sub(), right=right):
            return [*_addends(left), *_addends(right)]
        case ast.Call(func=ast.Name(id="min" | "max"), args=arguments):
            return [addend for each in arguments for addend in _addends(each)]
    return [node]


def _times(constant: ast.expr, body: ast.expr) -> ast.expr:
    """Put at the head of a product, so that no brackets are needed. A fraction of 1 takes it as its numerator."""
    match body:
        case ast.BinOp(left=left, op=ast.Mult(), right=right):
            return ast.BinOp(_times(constant, left), ast.Mult(), right)
        case ast.BinOp(left=ast.Constant(value=1), op=ast.Div(), right=right):
            return ast.BinOp(constant, ast.Div(), right)
    return ast.BinOp(constant, ast.Mult(), body)


def _number(value: float, digits: int = _DIGITS) -> ast.expr:
    rounded = float(f"{value:.{digits}g}")
    return ast.Constant(int(rounded) if rounded == int(rounded) else rounded)
