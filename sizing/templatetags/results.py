"""The parts of a result, for any template: `{% load results %} {% working result %}`."""

from collections.abc import Callable
from typing import Any

from django import template
from django.utils.safestring import SafeString

from sizing.engine import Result
from sizing.engine.fields.choices import Choices
from sizing.engine.figures import BandDiagram, Chart, LineSketch, RuleSketch, VesselSketch
from sizing.engine.text import in_one_language
from sizing.presentation import band_diagram, chart, line_sketch, load_sketches, parts, sketches
from sizing.presentation.badge import Badge

register = template.Library()

_DRAWERS: dict[type, Callable[[Any], str]] = {
    Chart: chart.draw,
    RuleSketch: sketches.draw_rule,
    VesselSketch: sketches.draw_vessel,
    LineSketch: line_sketch.draw,
    BandDiagram: band_diagram.draw,
}


@register.filter
def badge(result: Result) -> Badge:
    return Badge.of(result)


def figures(result: Result) -> str:
    return "".join(_DRAWERS[type(figure)](figure) for figure in result.figures)


@register.simple_tag
def load_sketch(choices: Choices) -> SafeString:
    return SafeString(load_sketches.draw(choices))


def _register(part: Callable[..., str]) -> None:
    def tag(result: Result, **options: bool) -> SafeString:
        return SafeString(in_one_language()(part)(result, **options))

    register.simple_tag(tag, name=part.__name__)


for _part in (parts.key_values, parts.checks, parts.inputs_table, parts.tables, parts.working, figures):
    _register(_part)
