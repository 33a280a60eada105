"""The calculator's result panel, put together from the parts of a result."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape

from django.template.loader import render_to_string

from sizing.engine import Result
from sizing.engine.common.text import _, kept_by_language
from sizing.engine.record.figures import Figure, LineSketch
from sizing.engine.record.statements import Table
from sizing.presentation import parts, pictures, steps
from sizing.presentation.badge import Badge


def panel(result: Result, faults: Sequence[Mapping[str, str]], kr_address: str, *, shows_steps: bool) -> str:
    heading = f'<h2 class="verdict-line {result.status}">{_verdict(result, in_a_link=False)}</h2>'
    if faults:
        return f'{heading}\n<ul class="faults">{"".join(map(_fault, faults))}</ul>'
    return "\n".join([heading, *_findings(result, kr_address), _steps(result, is_open=shows_steps)])


def status(result: Result) -> str:
    """The verdict again, for a screen reader and for a phone on which the panel is out of view."""
    return f'<a href="#result" class="{result.status}">{_verdict(result, in_a_link=True)}</a>'


def _verdict(result: Result, *, in_a_link: bool) -> str:
    badge = "" if result.status == "invalid" else f"{drawn_badge(Badge.of(result), in_a_link=in_a_link)} "
    return badge + escape(result.verdict)


@kept_by_language
def drawn_badge(badge: Badge, *, in_a_link: bool) -> str:
    return render_to_string("sizing/badge.html", {"badge": badge, "in_a_link": in_a_link})


def line_sketches(result: Result) -> str:
    return "".join(pictures.drawn([each for each in result.main_figures if isinstance(each, LineSketch)]))


def _fault(fault: Mapping[str, str]) -> str:
    label = " · ".join(filter(None, (fault["tag"], fault["label"])))
    return f"<li><a {fault['link']}>{escape(label)}</a> {escape(fault['message'])}</li>"


def _findings(result: Result, kr_address: str) -> Iterator[str]:
    yield parts.key_values(result)
    yield parts.listed_checks(result.checks, result.case)
    if kr_address:
        yield f'<p><a class="button" href="{escape(kr_address)}">{_("Use the KR method for this case")}</a></p>'
    yield _tiles(result.main_figures, result.main_tables)
    for table in result.main_tables:
        if table.is_a_download:
            yield (
                f'<p><button class="button" name="_download" value="{escape(table.name)}" data-downloads>'
                f"{_('Download the history (CSV)')}</button></p>"
            )
    for part in result.several_devices:
        title = escape(f"{part.tag} · {part.result.finding}")
        yield f'<section class="of-device"><h3>{title}</h3>{parts.key_values(part.result)}</section>'


def _tiles(figures: Sequence[Figure], tables: Sequence[Table]) -> str:
    return f'<div class="tiles">{"".join(pictures.drawn(figures))}{parts.tables(tables)}</div>'


def _steps(result: Result, *, is_open: bool) -> str:
    summary = f'<summary id="show-steps">{_("Calculation steps")}</summary>'
    if not is_open:
        return f'<details id="steps">{summary}</details>'
    return "\n".join([f'<details id="steps" open>{summary}', *_working(result), "</details>"])


def _working(result: Result) -> Iterator[str]:
    if result.assumed:
        lead = _("Assumed, because it was not entered:")
        yield f'<p class="assumed"><b>{lead}</b> {escape(" ".join(result.assumed))}</p>'
    yield steps.listed_steps(result.working)
    yield _tiles(result.supporting_figures, result.supporting_tables)
    for part in result.several_devices:
        if part.result.tables:
            tiles = line_sketches(part.result) + parts.tables(part.result.tables)
            yield f'<h3>{escape(part.tag)}</h3><div class="tiles">{tiles}</div>'
    if result.assumptions:
        yield _fine_print(_("Assumptions"), result.assumptions)
    yield _fine_print(_("References"), result.references)


def _fine_print(title: str, sentences: Iterable[str]) -> str:
    return f'<h3>{title}</h3><ul class="fine-print">{"".join(f"<li>{escape(each)}</li>" for each in sentences)}</ul>'
