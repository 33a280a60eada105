"""The catalogue against today's source. `./run translate` brings it into step."""

import re

import pytest
from django.utils import translation

from tools import catalogue

PLACEHOLDER_OR_TAG = re.compile(r"\{[^{}]*\}|%\(\w+\)\w|%%|</?\w[^>]*>")
CHINESE = re.compile(r"[\u3400-\u9fff，：“]")
SAME_IN_CHINESE = {"ASME VIII-1", "ISO 4126", "MNFA", "K", "r/d", "CSV", "JSON", "{verdict} ({stage})"}


@pytest.fixture(scope="module")
def stored():
    return catalogue.stored()


@pytest.fixture(scope="module")
def pairs(stored):
    """(English, Chinese). Chinese has one form for every count, which answers to the English plural."""
    return [(each.id[1], each.string[0]) if each.pluralizable else (each.id, each.string) for each in stored if each.id]


def test_the_catalogue_holds_every_marked_string_and_no_other(stored):
    def keys(messages):
        return {(each.context, each.id) for each in messages if each.id}

    in_source = keys(catalogue.extracted())
    assert in_source - keys(stored) == set()
    assert keys(stored) - in_source == set()
    assert not stored.obsolete


def test_no_string_is_left_untranslated(stored, pairs):
    assert [each.id for each in catalogue.untranslated(stored)] == []
    assert {
        english for english, chinese in pairs if chinese == english or not CHINESE.search(chinese)
    } <= SAME_IN_CHINESE


def test_placeholders_and_markup_are_kept(pairs):
    def marks(text):
        return sorted(PLACEHOLDER_OR_TAG.findall(text))

    assert [pair for pair in pairs if marks(pair[0]) != marks(pair[1])] == []
    # A lone per cent sign would break a message that is filled with the % operator.
    assert [text for _english, text in pairs if "%(" in text and "%" in PLACEHOLDER_OR_TAG.sub("", text)] == []


def test_figures_are_kept(pairs):
    def figures(text):
        return set(re.findall(r"[0-9]+(?:\.[0-9]+)?", text))

    assert [pair for pair in pairs if figures(pair[0]) - figures(pair[1])] == []


def test_the_compiled_catalogue_matches_and_is_the_one_in_use(stored):
    assert catalogue.MO.read_bytes() == catalogue.compiled(stored)
    with translation.override("zh-hans"):
        assert translation.gettext("Rupture disc") == "爆破片"
        assert translation.pgettext("signature", "Approved") == "批准"
        assert translation.ngettext("%(count)s warning", "%(count)s warnings", 1) == "%(count)s 项警告"


def test_every_way_of_marking_python_is_extracted():
    source = """
LABEL = N_("Declared " "early")
title = f"{_('In an f-string')} {tag}"
translation.pgettext("verdict", "PASS"), ngettext("row", "rows", count), _(label), print("Not marked")
"""
    assert list(catalogue.in_python(source)) == [
        ("Declared early", None, None),
        ("In an f-string", None, None),
        ("PASS", None, "verdict"),
        ("row", "rows", None),
    ]


def test_every_way_of_marking_a_template_is_extracted():
    source = """
      {% translate "Plain" %}
    {% translate "To" context "revision" %} {% include "part.html" with title=_("Passed on") %}
  {% blocktranslate count n=rows %}A row{% plural %}{{ n }} rows{% endblocktranslate %}"""
    assert list(catalogue.in_template(source)) == [
        ("Plain", None, None),
        ("To", None, "revision"),
        ("Passed on", None, None),
        ("A row", "%(n)s rows", None),
    ]
