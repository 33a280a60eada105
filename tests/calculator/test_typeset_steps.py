"""A checker enters each calculation step in a pocket calculator, just as it is set."""

import math
import re
from html.parser import HTMLParser

import pytest

from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.presentation import equations

KEYS = {"sqrt": math.sqrt, "ln": math.log, "log10": math.log10, "acos": math.acos, "pi": math.pi}
OPENS = {"root": "sqrt(", "under": "/(", "sup": "**("}
SIGNS = str.maketrans({"−": "-", "×": "*", "π": "pi"})


class Keystrokes(HTMLParser):
    """Whatever is set as a group is keyed in brackets."""

    keyed = ""

    def handle_starttag(self, tag, attrs):
        self.keyed += OPENS.get(dict(attrs).get("class", tag), "(")

    def handle_endtag(self, tag):
        self.keyed += ")"

    def handle_data(self, data):
        self.keyed += re.sub(r",(?=\d{3})", "", data).translate(SIGNS)


def keyed_in(html):
    keystrokes = Keystrokes()
    keystrokes.feed(html)
    keystrokes.close()
    return eval(keystrokes.keyed, dict(KEYS))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_the_numbers_as_set_give_the_result(example):
    for units in ("us", "metric"):
        for step in solve(example.case | {"units": units}).working:
            if step.formula:
                keyed = keyed_in(equations.in_numbers(step.formula, step.numbers))
                assert keyed == pytest.approx(step.value, rel=5e-4, abs=1e-6), step.what


@pytest.mark.parametrize("units", ["us", "metric"])
def test_terms_that_nearly_cancel_are_set_with_enough_digits(units):
    case = {"service": "liquid", "density": "1000 kg/m3", "flow": "1 m3/h", "units": units, "mawp": "100 barg"}
    steps = solve(case | {"relieving_pressure": "110.0123 bara", "back_pressure": "110.0011 bara"}).working
    differences = [step for step in steps if " - " in step.formula]
    assert differences
    for step in differences:
        assert keyed_in(equations.in_numbers(step.formula, step.numbers)) == pytest.approx(step.value, rel=5e-4)
        assert eval(step.as_dict()["numbers"], dict(KEYS)) == pytest.approx(step.value, rel=5e-4)
