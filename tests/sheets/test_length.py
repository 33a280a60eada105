"""A sheet that would take too much memory is refused before it is laid out."""

import pytest

from discalc import sheets
from discalc.sheets import length
from discalc.sheets.typesetter import typesetter


def test_a_sheet_of_100_scenarios_with_a_long_line_is_refused_before_it_is_laid_out(air, monkeypatch):
    monkeypatch.setattr(typesetter, "run", None)
    parts = [{"type": "pipe", "length": "0.5 m"}, {"type": "elbow_90_long"}] * 99
    device = air | {"method": "kr", "size": "6 in", "piping": [{"type": "entrance"}, {"type": "disc"}, *parts]}
    cases = [device | {"scenario": f"S{n}", "temperature": f"{100 + n} degF"} for n in range(100)]
    with pytest.raises(sheets.SheetError, match=r"is too long.* of the 100 scenarios"):
        sheets.draft_sheet(sheets.Sheet(heading=sheets.Heading(tag="PSE-1"), cases=cases))


def test_the_refusal_says_how_many_scenarios_would_fit():
    length.require_printable("<p>a</p>" * length.MOST_ELEMENTS, 90)
    with pytest.raises(sheets.SheetError, match=r"300 %.* about 30 of the 90"):
        length.require_printable("<p>a</p>" * 3 * length.MOST_ELEMENTS, 90)
