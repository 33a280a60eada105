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
                assert keyed == pytest.approx(step.value, rel=2e-3, abs=1e-4), step.what
