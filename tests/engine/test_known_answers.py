import json
from pathlib import Path

import pytest

from sizing.calculator.examples import EXAMPLES
from sizing.engine.record.grades import GRADES

FILES = sorted((Path(__file__).parents[1] / "cases").glob("*.json"))
ENTRIES = [entry for path in FILES for entry in json.loads(path.read_text())]


def one_of(right):
    return [right] if isinstance(right, str) else right


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["name"])
def test_known_answer(entry, solved):
    answer = solved(entry["case"])
    assert answer.status in one_of(entry.get("status", ["pass", "fail"])), answer.errors
    assert answer.result.grade in one_of(entry.get("grade", GRADES)), answer.result.verdict
    if "error_field" in entry:
        assert list(answer.errors) == [entry["error_field"]]
    for name, expected in entry.get("expect", {}).items():
        assert answer.result.values[name].unit == expected["unit"]
        if "between" in expected:
            assert expected["between"][0] <= answer[name] <= expected["between"][1]
        else:
            value = expected["value"]
            assert answer[name] == (value if isinstance(value, str) else pytest.approx(value, rel=entry["tolerance"]))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
@pytest.mark.parametrize("units", ["us", "metric"])
def test_every_worked_example_passes(example, units, solved):
    answer = solved(example.case, units=units)
    assert answer.result.grade in {"clear", "provisional"}, answer.result.verdict
    assert "field_unused" not in answer.levels
    json.dumps(answer.result.as_dict(), allow_nan=False)


@pytest.mark.parametrize(
    ("title", "printed"),
    [("Vapour line (TB8102)", 45_066), ("Water line (TB8102)", 113.04), ("Line of known K (API 520 Annex E)", 28_508)],
)
def test_the_sources_examples_give_their_printed_capacity(title, printed, solved):
    example = next(each for each in EXAMPLES if each.title == title)
    assert solved(example.case)["capacity"] == pytest.approx(printed, rel=0.002)
