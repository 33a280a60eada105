"""The working: each equation in symbols, then with numbers, then its result."""

from collections.abc import Sequence
from functools import lru_cache
from html import escape

from sizing.engine.common.text import figure
from sizing.engine.common.units import printed
from sizing.engine.record.step import Step
from sizing.presentation import equations

_BESIDE_ANOTHER = 18  # the most letters, after its figure, of a given value that shares its line


def working(steps: Sequence[Step]) -> str:
    return f'<ol class="working" tabindex="0">{"".join(map(_step, steps))}</ol>'


@lru_cache(maxsize=1024)
def _heading(what: str, source: str) -> str:
    cited = f" <cite>{escape(source)}</cite>" if source else ""
    return f'<div class="what">{escape(what)}{cited}</div>'


def _step(step: Step) -> str:
    unit = f" {printed(step.unit)}" if step.unit else ""
    also = f" ({escape(step.also)})" if step.also else ""
    answer = f"<b>{figure(step.value, 5).replace('-', '−')}{unit}</b>{also}"
    what = _heading(step.what, step.source)
    detail = f' <span class="detail">{escape(step.detail)}</span>' if step.detail else ""
    name = equations.symbol(step.symbol)
    if not step.formula:
        kind = "explained" if detail or len(unit + also) > _BESIDE_ANOTHER else "given"
        return (
            f'<li class="{kind}">{what}<div class="how"><span class="math">{name} = {answer}</span>{detail}</div></li>'
        )
    return (
        f'<li>{what}<div class="how">'
        f'<span class="math" role="math" aria-label="{step.symbol} = {step.formula} = {step.value:.5g}{unit}">'
        f'<span class="side">{name} = {equations.in_symbols(step.formula)}</span> '
        f'<span class="side">= {equations.in_numbers(step.formula, step.numbers)}</span> '
        f'<span class="side">= {answer}</span></span>{detail}</div></li>'
    )
