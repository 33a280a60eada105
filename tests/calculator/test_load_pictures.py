import re
from itertools import pairwise

import pytest

from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.engine.fields.choices import LOADS
from sizing.engine.record.figures import Chart, Curve, Mark
from sizing.presentation import chart

CHARTS = [example for example in EXAMPLES if example.case.get("method", "kd") == "kd"]


def test_every_load_has_a_worked_example():
    assert {example.case.get("load", "given") for example in EXAMPLES} == LOADS.options.keys()


@pytest.mark.parametrize("load", LOADS.options)
def test_the_form_sketches_every_load_that_is_worked_out(load, client, db):
    assert ("What the inputs mean" in client.get("/", {"service": "gas", "load": load}).text) == (load != "given")


def points_on_curves(svg):
    for outline in re.findall(
        r'<path d="M([0-9. ]+(?:L[0-9. ]+){2,})" fill="none" stroke="[^"]+" stroke-width="(?:1\.[16]|2\.4)"', svg
    ):
        corners = [tuple(map(float, corner.split())) for corner in outline.split("L")]
        for (x1, y1), (x2, y2) in pairwise(corners):
            yield from ((x1 + (x2 - x1) * n / 50, y1 + (y2 - y1) * n / 50) for n in range(51))


@pytest.mark.parametrize("example", CHARTS, ids=lambda example: example.title)
def test_no_label_lies_on_a_curve(example):
    for svg in (chart.draw(each) for each in solve(example.case).figures if isinstance(each, Chart)):
        points = list(points_on_curves(svg))
        assert points
        for x, y, words in re.findall(r'<text x="([0-9.]+)" y="([0-9.]+)" text-anchor="start"[^>]*>([^<]+)<', svg):
            left, base = float(x), float(y)
            assert not [p for p in points if left <= p[0] <= left + 6.5 * len(words) and base - 10 <= p[1] <= base + 2]


def test_a_logarithmic_axis_puts_the_geometric_mean_halfway():
    curve = Curve("", [0, 1, 2], [1, 10, 100], on_right=True)
    svg = chart.draw(Chart("", "", "", [curve], marks=[Mark(1, 5)], logarithmic=frozenset({"right"})))
    heights = [y for _x, y in points_on_curves(svg)]
    assert heights[50] == pytest.approx((heights[0] + heights[-1]) / 2)
