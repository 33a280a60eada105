"""The parts of a result, for any template: `{% load results %} {% listed_steps result.working %}`."""

from collections.abc import Callable
from html import escape

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from sizing.engine import Result
from sizing.engine.common.text import in_one_language
from sizing.engine.fields.choices import Choices
from sizing.presentation import inputs, load_sketches, manual_links, panel, parts, steps
from sizing.presentation.badge import Badge

register = template.Library()


@register.simple_tag(takes_context=True)
def result_panel(context: template.Context) -> SafeString:
    """In the context of `calculator_page`."""
    if context["untouched"]:
        content: str = render_to_string("sizing/first_advice.html", {"examples": context["examples"]})
    else:
        result, faults, kr_address = context["result"], context["faults"], context["kr_address"]
        content = panel.panel(result, faults, kr_address, shows_steps=context["shows_steps"])
    return SafeString(f'<div class="panel-content" data-feedback="{escape(context["feedback"])}">\n{content}\n</div>')


@register.simple_tag(takes_context=True)
def result_status(context: template.Context) -> SafeString:
    return SafeString("" if context["untouched"] else panel.status(context["result"]))


@register.simple_tag
def badge_of(result: Result) -> SafeString:
    return SafeString(panel.drawn_badge(Badge.of(result), in_a_link=False))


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
    def tag(shown: object) -> SafeString:
        with in_one_language():
            return SafeString(part(shown))

    register.simple_tag(tag, name=name or part.__name__)


for _part in (parts.key_values, parts.tables, steps.listed_steps, steps.printed_steps):
    _register(_part)
_register(panel.line_sketches)
_register(inputs.printed_inputs)
_register(inputs.grouped, "inputs")
