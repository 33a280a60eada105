"""What a checker finds where: page one, what scenarios share, and the inputs."""

import json
import re
from dataclasses import replace
from html import unescape
from importlib.metadata import version
from io import BytesIO

import pytest
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Heading, Layout, Sheet
from discalc.sheets.calculation import compose
from discalc.sheets.sharing import shared_out
from discalc.sheets.transcript import Transcript
from sizing.calculator.examples import EXAMPLES
from sizing.engine.study.device import solve_device

# fmt: off
LINE = {
    "units": "metric", "method": "kr", "mawp": "6 barg", "size": "3 in", "kr": "0.99", "kr_kind": "krg",
    "disc_type": "reverse", "operating_pressure": "4 barg", "range_minus": "5 %", "disc_temperature": "40 degC",
    "piping": [
        {"type": "entrance"}, {"type": "pipe", "length": "0.5 m"}, {"type": "disc"},
        {"type": "pipe", "length": "3 m", "rise": "3 m"}, {"type": "elbow_90"}, {"type": "pipe", "length": "6 m"},
        {"type": "elbow_90"}, {"type": "exit"},
    ],
}
BLOCKED = LINE | {
    "scenario": "Blocked", "service": "gas", "fluid": "Nitrogen", "temperature": "40 degC", "flow": "8000 kg/h",
}
FIRE = LINE | {
    "scenario": "Pool fire", "service": "gas", "fluid": "n-Hexane", "properties": "computed", "application": "fire",
    "load": "fire_wetted", "wetted_area": "22 m2", "drainage": True, "load_note": "Drawing <b>7</b> & survey",
}
# fmt: on
WATER = LINE | {"service": "liquid", "fluid": "Water", "temperature": "20 degC", "flow": "9 m3/h"}


def example(title):
    return next(each.case for each in EXAMPLES if each.title.startswith(title))


def text_of(*cases):
    html = compose(Sheet(heading=Heading(), cases=cases)).html
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())


def filled(pdf, poppler):
    """How far down each page its text goes, without the footer."""
    pages = poppler.run("pdftotext", pdf, "-bbox", to=["-"]).split("<page ")[1:]
    heights = [float(re.search(r'height="([\d.]+)"', page)[1]) for page in pages]
    return [
        max(y for y in map(float, re.findall(r'yMax="([\d.]+)"', page)) if y < height - 40) / height
        for page, height in zip(pages, heights, strict=True)
    ]


def test_two_scenarios_in_a_line(sheet, issue, preparer, poppler):
    pdf = sheets.issued_sheet(replace(sheet, cases=[BLOCKED, FIRE], layout=Layout(paper="Letter")), issue, preparer)
    first, *_others = pages = poppler.pages(pdf)
    assert len(pages) <= 7  # The forces take half a page in each scenario.
    assert min(filled(pdf, poppler)) > 0.25
    for fact in ("MAWP 6 barg", "Specified 6 barg (default)", "Reverse-acting", "KR 0.99, KRG", "DN80", "Approved"):
        assert fact in first
    assert "5.415 barg to 6.3 barg" in first  # 5 % under 95 % of 6, and 5 % over 6

    chapters = [each.title for each in PdfReader(BytesIO(pdf)).outline[1] if not isinstance(each, list)]
    assert chapters[-6:-3] == ["Common to all scenarios", "1. Blocked (governs)", "2. Pool fire"]


@pytest.mark.parametrize("title", ["Air, disc alone", "Propane drum", "Styrene runaway", "Tube rupture"])
def test_one_kd_scenario_starts_on_page_two_and_loses_nothing(title, sheet, poppler):
    cases = [example(title)]
    pdf = sheets.draft_sheet(replace(sheet, cases=cases, layout=Layout(paper="Letter")))
    assert ["1. Scenario 1" in page for page in poppler.pages(pdf)[:2]] == [False, True]
    assert min(filled(pdf, poppler)[:-1]) > 0.4
    text, (result,) = poppler.text(pdf).replace(" ", ""), solve_device(cases).results
    titles = [each.title for each in (*result.figures, *result.tables) if hasattr(each, "title")]
    assert [
        each for each in (*titles, *(step.what for step in result.steps)) if each.replace(" ", "") not in text
    ] == []


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_what_runs_over_from_page_one_gets_no_page_to_itself(paper, sheet, poppler):
    long = replace(sheet, dismissed=[("Fire", "No fuel nearby.\n" * 25)], layout=Layout(paper=paper))
    second = poppler.pages(sheets.draft_sheet(long))[1]
    assert second.index("No fuel nearby.") < second.index("1. Blocked outlet")


def test_what_scenarios_share_is_printed_once():
    text = text_of(BLOCKED, FIRE).partition("Common to all scenarios")[2]
    once = [
        "Kind of KR",
        "Maximum burst pressure, with tolerance",
        "Bore of the line",
        "Burst band",
        "f L/d = 0.01731 × 500",
    ]
    assert [text.count(each) for each in once] == [1] * len(once)
    twice = ["Maximum accumulated pressure", "Calculated flow", "Pressure along the line", "Velocity, m/s"]
    assert [text.count(each) for each in twice] == [2] * len(twice)
    assert "Relieving (1) 6.6" in text
    assert "Relieving (2) 7.26" in text


@pytest.mark.parametrize("cases", [[BLOCKED, FIRE], [BLOCKED, WATER, FIRE], [BLOCKED, BLOCKED]], ids=len)
def test_sharing_loses_no_input_step_or_cell(cases):
    whole = [Transcript.of(each) for each in solve_device(cases).results]
    shared, parts = shared_out(whole)

    def cells(*transcripts):
        tables = [table for each in transcripts for table in (*each.lists, *each.tables)]
        return {
            (row[0], *cell) for table in tables for row in table.rows for cell in zip(table.header, row, strict=True)
        }

    for scenario, own in zip(whole, parts, strict=True):
        assert sorted([*shared.steps, *own.steps], key=scenario.steps.index) == list(scenario.steps)
        assert set(scenario.inputs) <= {*shared.inputs, *own.inputs}
        assert cells(scenario) == cells(shared, own)
    assert not {"T", "M", "Z", "W"} & {step.symbol for step in shared.steps}


def test_inputs_are_typeset_and_a_note_stays_text():
    text = text_of(FIRE)
    for typeset in ("Wetted area 22 m²", "Disc temperature 40 °C", "Pipe, 3 m, rise 3 m", FIRE["load_note"]):
        assert typeset in text
    assert not re.search(r"degC|m2|\d rows|Units|Pressure unit", text)


def test_a_default_that_played_no_part_is_left_out_of_the_sheet_alone():
    case = example("Disc under a valve")
    assert "medium" in [each["field"] for each in solve_device([case]).results[0].as_dict()["inputs"]]
    assert "Certified medium" not in text_of(case)
    assert "Atmospheric pressure 14.7 psia [default]" in text_of(case)


@pytest.mark.parametrize(
    ("fields", "row"),
    [
        ({"piping": [{"type": "disc"}, {"type": "pipe", "length": "4 in"}]}, "2 Pipe 4 in"),
        ({"disc_sizes": [{"size": "DN50", "mnfa": "3 in2"}]}, "1 2 in 3 in²"),
        ({"fluid": "", "composition": "methane 85; ethane 15", "composition_basis": "mole"}, "74-82-8 85"),
    ],
    ids=["piping", "sizes", "composition"],
)
def test_a_list_is_printed_as_rows(case, fields, row):
    assert row in text_of(case | fields)


def test_the_libraries_are_named_on_the_sheet_and_in_its_record(signed, poppler):
    installed = {name: version(name) for name in ("CoolProp", "thermo", "chemicals", "fluids")}
    assert all(f"{name} {number}" in poppler.text(signed) for name, number in installed.items())
    assert json.loads(PdfReader(BytesIO(signed)).attachments["record.json"][0])["libraries"] == installed
    assert sheets.verify(signed).record.libraries == installed
