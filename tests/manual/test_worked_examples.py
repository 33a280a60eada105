"""Each method's worked example links to its case. The figures in bold are the engine's for that case."""

import re
from urllib.parse import parse_qsl

import pytest

from discalc.manual.contents import FOLDER
from sizing.engine import solve
from sizing.engine.fields.case import FIELDS

# The value behind each bold figure, in the order of the text.
FIGURES = {
    "kd": "relieving_pressure required_area flow_area capacity",
    "kr": "relieving_pressure capacity",
    "valve": "relieving_pressure required_area orifice flow_area capacity",
    "combination": "required_area orifice flow_area capacity",
    "breather": "required_flow capacity",
    "open_vent": "required_flow capacity",
    "certified": "relieving_pressure capacity",
    "burst": "marked_min marked_max burst_min burst_max max_operating_pressure",
}


def example_of(method):
    manual = "".join(file.read_text(encoding="utf-8") for file in FOLDER.glob("*.md"))
    (text,) = [each for each in re.findall(r"# Worked example([^#]*)", manual) if f"?method={method}&" in each]
    before, query, after = re.split(r"\[Open this case\]\(.*?\?(.*?)\)", text)
    return before, dict(parse_qsl(query)), after


@pytest.mark.parametrize("method", FIELDS["method"].kind.options)
def test_the_example_states_its_inputs_and_the_engines_results(method):
    task, case, solution = example_of(method)
    entered = {number for value in case.values() for number in re.findall(r"^[\d.]+", value)}
    assert entered <= set(re.findall(r"\d+(?:\.\d+)?", task.replace(",", "")))

    result = solve(case)
    assert result.grade in ("clear", "provisional")
    for name, printed in zip(FIGURES[method].split(), re.findall(r"\*\*(.+?)\*\*", solution), strict=True):
        value = result.values[name]
        number, _, unit = printed.replace(",", "").replace("²", "2").replace("³", "3").partition(" ")
        assert unit == value.unit, name
        if isinstance(value.value, str):
            assert number == value.value
        else:
            digits = max(len(number.replace(".", "").rstrip("0")), 3)
            assert float(number) == float(f"{value.value:.{digits}g}"), name
