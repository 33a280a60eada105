"""Every example's pictures, measured with the font's own widths: no label on a curve, another label or the edge."""

import re
import subprocess
from functools import cache
from itertools import combinations, pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from django.utils import translation
from PIL import ImageFont

from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.presentation import pictures

SVG = "{http://www.w3.org/2000/svg}"
CHIEF = {"kr": "The line", "burst": "Burst band", "runaway": "against", "fire_dense": "Area and load"}


@cache
def font(bold):
    pattern = "Liberation Sans" + (":bold" if bold else "")
    return ImageFont.truetype(subprocess.check_output(["fc-match", "-f", "%{file}", pattern], text=True), 120)


def box_of(label):
    face = font(label.get("font-weight") == "bold")
    width = sum(12 if letter > "\u2e7f" else face.getlength(letter) / 10 for letter in label.text)
    left = float(label.get("x")) - width * {"start": 0, "middle": 0.5, "end": 1}[label.get("text-anchor")]
    return left, float(label.get("y")) - 9, left + width, float(label.get("y")) + 2


def points_on_curves(root):
    """Grid lines and leaders, which are thinner, do not count."""
    for path in root.iter(f"{SVG}path"):
        if float(path.get("stroke-width")) > 1 and re.fullmatch(r"M[-0-9. L]+", path.get("d")):
            corners = [tuple(map(float, each.split())) for each in path.get("d")[1:].split("L")]
            for start, end in pairwise(corners):
                yield from np.linspace(start, end, 2 + int(np.hypot(*np.subtract(end, start)) / 2))


def faults_in(picture):
    root = ElementTree.fromstring(re.search("<svg.*</svg>", picture)[0])
    _x, _y, width, height = map(float, root.get("viewBox").split())
    labels = [(each.text, box_of(each)) for each in root.iter(f"{SVG}text") if each.text]
    x, y = np.reshape(list(points_on_curves(root)), (-1, 2)).T
    for words, (left, top, right, bottom) in labels:
        if left < 0 or top < 0 or right > width or bottom > height:
            yield f"{words} is cut off"
        if np.any((left < x) & (x < right) & (top < y) & (y < bottom)):
            yield f"{words} is on a curve"
    for (one, a), (other, b) in combinations(labels, 2):
        if a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]:
            yield f"{one} is on {other}"


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_every_label_stands_clear(example):
    faults = []
    for language, units in (("en", {"units": "us"}), ("zh-hans", {"units": "metric", "pressure_unit": "kPa"})):
        with translation.override(language):
            drawn = pictures.drawn(solve(example.case | units).figures)
        faults += [fault for picture in drawn for fault in faults_in(picture)]
    assert faults == []


def test_a_label_on_a_curve_is_found():
    label = '<text x="50" y="50" text-anchor="start">Label</text>'
    picture = f'<svg xmlns="{SVG[1:-1]}" viewBox="0 0 99 99"><path d="M0 0L90 70" stroke-width="2"/>{label}</svg>'
    assert list(faults_in(picture)) == ["Label is on a curve"]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_the_chief_picture_comes_first(example):
    result = solve(example.case)
    if result.several_devices:
        assert "part of the capacity" in pictures.drawn(result.figures)[0].partition("</figcaption>")[0]
    elif result.case.method != "certified":
        title = CHIEF.get(result.case.method) or CHIEF.get(
            result.case.load, "Vessel pressure over time" if result.case.simulate else "against"
        )
        assert title in pictures.drawn(result.figures)[0].partition("</figcaption>")[0]
