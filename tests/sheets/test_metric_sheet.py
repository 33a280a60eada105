"""No US unit is left in a metric sheet."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

from discalc.sheets import Heading, Layout, Sheet
from discalc.sheets.calculation import compose
from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.engine.fields.choices import LOADS, METHODS
from sizing.engine.inputs.parse import read_choices
from sizing.engine.inputs.rewrite import in_units

US_UNIT = re.compile(
    r"(?<![A-Za-z])(psi[ag]?|lb[fm]?|ft[²³]?|in[²³]|Btu|[SA]CFM|gpm|gal|°[FR]|deg[FR]|inch(?:es)?|feet|foot|pounds?)(?![A-Za-z])"
    r"|[0-9] in(?![A-Za-z]| [a-z])|英寸|英尺|磅|华氏"
)
FILES = sorted((Path(__file__).parents[1] / "cases").glob("*.json"))


def us_units_in(case, language="en"):
    metric = in_units(case, "metric") | {"units": "metric"}
    html = compose(Sheet(heading=Heading(), cases=[metric], layout=Layout(language=language))).html
    text = unescape(re.sub(r"<[^>]+>", "|", html))
    if "slope" in case:  # It can be typed only as a nameplate has it, in US units.
        text = text.replace(case["slope"], "")
    return [text[max(found.start() - 50, 0) : found.end() + 10] for found in US_UNIT.finditer(text)]


def test_the_examples_have_every_method_and_load():
    choices = [read_choices(example.case) for example in EXAMPLES]
    assert {each.method for each in choices} == set(METHODS.options)
    assert {each.load for each in choices} == set(LOADS.options)


@pytest.mark.parametrize("language", ["en", "zh-hans"])
@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_no_example_has_one(example, language):
    assert us_units_in(example.case, language) == []


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_no_known_case_has_one(file):
    cases = [each["case"] for each in json.loads(file.read_text()) if "case" in each]
    cases = [case for case in cases if solve(case).status != "invalid"]
    assert cases
    assert {found for case in cases for found in us_units_in(case)} == set()


def test_a_typed_one_stays_as_it_was_typed_with_its_metric_value(case):
    html = compose(Sheet(heading=Heading(), cases=[case | {"units": "metric"}])).html
    assert "100 psig (6.895 barg)" in html
    assert "100 °F (37.78 °C)" in html
    assert US_UNIT.search(html)
