"""The parts of a result, for any template: `{% load results %} {% listed_steps result.working %}`."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from sizing.engine import Result
from sizing.engine.common.text import in_one_language
from sizing.engine.fields.choices import Choices
from sizing.engine.record.figures import Figure, LineSketch
from sizing.presentation import inputs, load_sketches, manual_links, parts, pictures, steps
from sizing.presentation.badge import Badge

register = template.Library()


@register.simple_tag
def badge_of(result: Result, *, in_a_link: bool = False) -> SafeString:
    return _drawn_badge(Badge.of(result), get_language(), in_a_link=in_a_link)


@lru_cache(maxsize=256)  # Each edit in the calculator draws two, and there are few different ones.
def _drawn_badge(badge: Badge, _language: str, *, in_a_link: bool) -> SafeString:
    return render_to_string("sizing/badge.html", {"badge": badge, "in_a_link": in_a_link})


def figures(shown: Sequence[Figure]) -> str:
    return "".join(pictures.drawn(shown))


def line_sketches(result: Result) -> str:
    return figures([each for each in result.main_figures if isinstance(each, LineSketch)])


@register.simple_tag
def load_sketch(choices: Choices) -> SafeString:
    return SafeString(load_sketches.draw(choices))


@register.simple_tag
def explain_check(code: str) -> SafeString:
    return SafeString(manual_links.check_link(code))


@register.simple_tag
def explain_choice(field: str, choices: Choices) -> SafeString:
    return SafeString(manual_links.choice_link(field, getattr(choices, field)))


def _register(part: Callable[..., str], name: str = "") -> None:
    def tag(shown: object, **options: bool) -> SafeString:
        with in_one_language():
            return SafeString(part(shown, **options))

    register.simple_tag(tag, name=name or part.__name__)


for _part in (parts.key_values, parts.checks, parts.tables, steps.listed_steps, steps.printed_steps, figures):
    _register(_part)
_register(line_sketches)
_register(inputs.printed_inputs)
_register(inputs.grouped, "inputs")
