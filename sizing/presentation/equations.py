"""A step's formula set in type, with stacked fractions and roots made of HTML and CSS alone."""

import ast
from collections.abc import Mapping
from functools import lru_cache

from sizing.engine.common.text import figure
from sizing.engine.record.digits import digits_of_numbers
from sizing.engine.record.step import PRIME

_GREEK = {"rho": "ρ", "mu": "μ", "nu": "ν", "omega": "ω", "eta": "η", "beta": "β", "lambda": "λ", "pi": "π"}
_GREEK |= {"dP": "ΔP", "dp": "Δp", "dh": "Δh", "dT": "ΔT", "alpha": "α", "sigma": "σ", "psi": "ψ"}
_STACKED = 'class="fraction"'
_SUM, _QUOTIENT, _PRODUCT, _POWER, _ATOM = range(5)


@lru_cache(maxsize=512)
def symbol(name: str, *, on_paper: bool = False) -> str:
    """Upright on paper, where every change of font costs time to lay out."""
    letter, _underscore, subscript = name.replace(PRIME, "").partition("_")
    letter = _GREEK.get(letter, letter) + "′" * name.count(PRIME)
    return (letter if on_paper else f"<i>{letter}</i>") + (f"<sub>{subscript}</sub>" if subscript else "")


def in_symbols(formula: str, *, on_paper: bool = False) -> str:
    return _typeset(formula, with_numbers=False, on_paper=on_paper)


def in_numbers(formula: str, numbers: Mapping[str, float], *, on_paper: bool = False) -> str:
    """On paper they run on in a line, which can break and can be keyed into a calculator."""
    template = _typeset(formula, with_numbers=True, on_paper=on_paper)
    digits = digits_of_numbers(formula, numbers, 5)
    return template.format_map({name: _number(value, digits) for name, value in numbers.items()})


def _constant(value: float) -> str:
    return f"{value:,}" if value >= 10_000 else f"{value:.12f}".rstrip("0") if 0 < value < 1e-3 else str(value)


def _number(value: float, digits: int) -> str:
    return f"(−{figure(-value, digits)})" if value < 0 else figure(value, digits)


@lru_cache(maxsize=1024)
def _typeset(formula: str, *, with_numbers: bool, on_paper: bool) -> str:
    """With numbers, each symbol is left as a {placeholder}."""
    in_a_line = with_numbers and on_paper

    def set_node(node: ast.expr, binds: int = _SUM, *, inline: bool = False) -> str:
        html, strength = bare(node, inline=inline)
        return html if strength >= binds else bracketed(html)

    def bare(node: ast.expr, *, inline: bool) -> tuple[str, int]:
        match node:
            case ast.Constant(value=int() | float() as value):
                return _constant(value), _ATOM
            case ast.Name(id=name):
                return f"{{{name}}}" if with_numbers and name != "pi" else symbol(name, on_paper=on_paper), _ATOM
            case ast.UnaryOp(operand=operand):
                return "−" + set_node(operand, _PRODUCT, inline=inline), _PRODUCT
            case ast.Call(func=ast.Name(id="sqrt"), args=[radicand]):
                inside = set_node(radicand, inline=inline)
                return f"√({inside})" if in_a_line else f'<span class="root">{inside}</span>', _POWER
            case ast.Call(func=ast.Name(id=function), args=arguments):
                inside = ", ".join(set_node(each, inline=inline) for each in arguments)
                return (
                    f'<span class="call">{function}{bracketed(inside)}</span>'
                    if _STACKED in inside
                    else f"{function}({inside})"
                ), _ATOM
            case ast.BinOp(left=left, op=operator, right=right):
                return operation(left, operator, right, inline=inline)
        raise ValueError(f"Cannot typeset {formula}")

    def operation(left: ast.expr, operator: ast.operator, right: ast.expr, *, inline: bool) -> tuple[str, int]:
        def pair(left_binds: int, sign: str, right_binds: int) -> str:
            return set_node(left, left_binds, inline=inline) + sign + set_node(right, right_binds, inline=inline)

        match operator:
            case ast.Pow():
                return f"{set_node(left, _ATOM, inline=inline)}<sup>{set_node(right, inline=True)}</sup>", _POWER
            case ast.Div() if inline:
                return pair(_PRODUCT, " / " if in_a_line else "/", _POWER), _QUOTIENT
            case ast.Div():
                # Fractions are stacked only one level deep.
                over, under = (set_node(each, inline=True) for each in (left, right))
                stacked = f'<span class="over">{over}</span><span class="under">{under}</span>'
                return f'<span class="fraction">{stacked}</span>', _POWER
            case ast.Mult():
                return pair(_PRODUCT, " × " if with_numbers else " · ", _PRODUCT), _PRODUCT
        return pair(_SUM, " + " if isinstance(operator, ast.Add) else " − ", _QUOTIENT), _SUM

    def bracketed(html: str) -> str:
        return f'<span class="brackets">{html}</span>' if _STACKED in html else f"({html})"

    return set_node(ast.parse(formula, mode="eval").body, inline=in_a_line)
