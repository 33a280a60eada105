"""The calculation steps: each equation in symbols, then with numbers, then its result."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import groupby

from sizing.engine.common.text import _, figure
from sizing.engine.common.units import printed
from sizing.engine.record.step import Step
from sizing.presentation import equations

_BESIDE_ANOTHER = 18  # the most letters, after its figure, of a given value that shares its line


def listed_steps(steps: Sequence[Step]) -> str:
    return "".join(
        f'{heading}<ol class="working" tabindex="0">{"".join(map(_step, own))}</ol>'
        for heading, own in _by_device(steps)
    )


def printed_steps(steps: Sequence[Step]) -> str:
    """The same for a sheet, in as few boxes as will do: the time to lay it out goes with their number."""
    return "".join(
        f'{heading}<div class="steps">{"".join(f"<div>{row}</div>" for row in _printed_rows(own))}</div>'
        for heading, own in _by_device(steps)
    )


def _by_device(steps: Sequence[Step]) -> Iterator[tuple[str, list[Step]]]:
    for n, (tag, own) in enumerate(groupby(steps, lambda step: step.device)):
        title = escape(tag) or (_("All devices together") if n else "")
        yield f'<h4 class="of-device">{title}</h4>' if title else "", list(own)


def _printed_rows(steps: Sequence[Step]) -> Iterator[str]:
    for is_short, run in groupby(steps, _is_short):
        cells = [_printed(step, "short" if is_short else "long") for step in run]
        in_a_row = 2 if is_short else 1
        yield from ("".join(cells[start : start + in_a_row]) for start in range(0, len(cells), in_a_row))


def _printed(step: Step, kind: str) -> str:
    sides = [equations.symbol(step.symbol, on_paper=True)]
    if step.formula:
        sides.append(equations.in_symbols(step.formula, on_paper=True))
        sides.append(equations.in_numbers(step.formula, step.numbers, on_paper=True))
    how = f"{' = '.join(sides)} =\N{NO-BREAK SPACE}{_answer(step)}"
    detail = f'<br><span class="detail">{escape(step.detail)}</span>' if step.detail else ""
    cited = f" [{escape(step.source)}]" if step.source else ""
    return f'<p class="what">{escape(step.what)}{cited}</p><p class="math {kind}">{how}{detail}</p>'


@lru_cache(maxsize=1024)
def _heading(what: str, source: str) -> str:
    cited = f" <cite>{escape(source)}</cite>" if source else ""
    return f'<div class="what">{escape(what)}{cited}</div>'


def _unit(step: Step) -> str:
    return f" {printed(step.unit)}" if step.unit else ""


def _answer(step: Step) -> str:
    also = f" ({escape(step.also)})" if step.also else ""
    return f"<b>{figure(step.value, 5).replace('-', '−')}{_unit(step)}</b>{also}"


def _is_short(step: Step) -> bool:
    return not (step.formula or step.detail) and len(_unit(step) + step.also) <= _BESIDE_ANOTHER


def _step(step: Step) -> str:
    what, name, answer = _heading(step.what, step.source), equations.symbol(step.symbol), _answer(step)
    detail = f' <span class="detail">{escape(step.detail)}</span>' if step.detail else ""
    if not step.formula:
        kind = "given" if _is_short(step) else "explained"
        return (
            f'<li class="{kind}">{what}<div class="how"><span class="math">{name} = {answer}</span>{detail}</div></li>'
        )
    return (
        f'<li>{what}<div class="how">'
        f'<span class="math" role="math" aria-label="{step.symbol} = {step.formula} = {step.value:.5g}{_unit(step)}">'
        f'<span class="side">{name} = {equations.in_symbols(step.formula)}</span> '
        f'<span class="side">= {equations.in_numbers(step.formula, step.numbers)}</span> '
        f'<span class="side">= {answer}</span></span>{detail}</div></li>'
    )
