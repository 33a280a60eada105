"""A vendor rates a disc by its KR again, and needs the line for that."""

from discalc.sheets import Purchase
from discalc.sheets.scenarios import list_scenarios
from discalc.sheets.specification import specification
from tests.sheets.examples import stored

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "1000 lb/h"}
LINE = AIR | {"method": "kr", "size": "2 in", "kr": 1}


def piping_of(case):
    sections = dict(specification(list_scenarios([case], stored(case), None), Purchase()))
    return {row.label: row.value for row in sections.get("Piping, as rated", ())}


def test_the_parts_and_their_total_are_stated():
    parts = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "40 ft", "k": 4, "schedule": "80"}]
    rows = piping_of(LINE | {"piping": [*parts, {"type": "exit"}]})
    assert "Rupture disc; Pipe, 40 ft, Schedule 80, K 4; Exit" in rows["Piping"]
    assert 6.5 < float(rows["Total K"]) < 8.5


def test_an_entered_total_is_stated_and_no_line_is_invented():
    assert piping_of(LINE | {"total_k": 7})["Total K"] == "7"
    assert piping_of(AIR) == {}
