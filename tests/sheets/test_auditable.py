"""What an auditor needs: type that can be read, and symbols, values and inputs that can each be followed."""

import json
import re
from dataclasses import replace
from functools import cache
from io import BytesIO
from math import hypot
from pathlib import Path

import pytest
from django.template.loader import render_to_string
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Heading, Layout, Purchase, SummaryDevice, calculation
from sizing.engine import solve
from sizing.engine.fields import kinds
from sizing.engine.fields.case import FIELDS
from sizing.presentation.badge import WORDS, Badge
from tests.sheets.examples import EXAMPLE, stored
from tests.sheets.test_sheet_layout import BLOCKED, FIRE, text_of

FILES = sorted((Path(__file__).parents[1] / "cases").glob("*.json"))
CASES = EXAMPLE | {
    f"{path.stem}: {entry['name']}": entry["case"] for path in FILES for entry in json.loads(path.read_text())
}
RUNAWAY = EXAMPLE["Styrene runaway (Crowl and Louvar)"]
LAYOUTS = [Layout(language=language, paper=paper) for language in ("en", "zh-hans") for paper in ("A4", "Letter")]


@cache
def results():
    return {name: result for name, case in CASES.items() if (result := solve(case)).status != "invalid"}


def test_a_symbol_has_one_step_and_one_value_in_a_scenario():
    """Among several devices, each has symbols of its own."""
    calculations = [
        (name, [step for step in own.steps if not step.device])
        for name, result in results().items()
        for own in (result, *(each.result for each in result.several_devices))
    ]
    for name, steps in calculations:
        values = {}
        for step in steps:
            assert {symbol: values.get(symbol) for symbol in step.numbers} == step.numbers, (name, step)
            assert step.symbol not in values, (name, step)
            values[step.symbol] = step.value


def test_a_tempered_runaway_tells_its_two_pressures_apart():
    steps = {step.symbol: step for step in solve(RUNAWAY).working}
    assert (steps["P_rel"].value, steps["P_1"].value) == pytest.approx((5.4, 4.5), rel=1e-3)  # bara, as in the book


def test_a_displaced_liquid_has_its_own_symbols():
    text = text_of(EXAMPLE["Tube rupture into a full shell"])
    assert "The mark ′ after a symbol" in text
    assert "Displaced liquid: Required flow [calculated above]" in text
    assert re.search(r"Displaced liquid: Rated capacity[^=]* W′ r =", text)


def test_each_value_has_its_equation_or_says_where_it_is_from():
    steps = ((name, step) for name, result in results().items() for step in result.steps)
    assert [(name, step.what) for name, step in steps if not (step.formula or step.source or step.detail)] == []


@pytest.mark.parametrize(
    ("changes", "source"), [({}, "table of fluids"), ({"k": "1.39"}, "input"), ({"properties": "computed"}, "CoolProp")]
)
def test_a_property_names_its_origin(case, changes, source):
    assert next(step.source for step in solve(case | changes).steps if step.symbol == "k") == source


def test_the_operating_ratio_names_the_table_of_disc_types():
    assert next(step.source for step in solve(BLOCKED).steps if step.symbol == "R_op") == "table of disc types"


def test_an_input_changes_a_step_unless_it_is_said_to_be_only_a_limit():
    """Each entered number is lowered by 1 %, once for each method, service and load that it occurs with."""
    tried, wrong = set(), []
    for name, result in results().items():
        case = CASES[name]
        for each in result.inputs:
            kind = (each.name, each.is_only_a_limit, *map(case.get, ("method", "service", "load")))
            number = re.match(r"[\d.]+", text := str(case.get(each.name, "")))
            if kind in tried or not (number and float(number[0]) and isinstance(FIELDS[each.name].kind, kinds.Bounded)):
                continue
            other = solve({**case, each.name: f"{0.99 * float(number[0]):.6g}{text[number.end() :]}"})
            if other.status != "invalid":
                tried.add(kind)
                if (other.steps == result.steps) != each.is_only_a_limit:
                    wrong.append((name, each.name, each.is_only_a_limit))
    assert len(tried) > 200
    assert wrong == [], wrong


def test_a_sheet_marks_an_input_that_is_only_a_limit(case):
    assert "Operating pressure 60 psig [limit only]" in text_of(case | {"operating_pressure": "60 psig"})


def test_a_standard_is_cited_with_the_source_through_which_it_is_known():
    references = {each for result in results().values() for each in result.references}
    standards = {each for each in references if each.startswith(("API", "ASME", "ISO", "IEC", "Crane", "Leung"))}
    assert len(standards) > 8
    assert [each for each in standards if not re.search(r", as (quoted|given|tabulated) in ", each)] == []


def small_print(pdf):
    """The text under 8 pt, by the size at which it is drawn."""
    found = set()

    def note(text, page_matrix, text_matrix, _font, size):
        if text.strip() and size * hypot(*page_matrix[:2]) * hypot(*text_matrix[:2]) < 7.995:
            found.add(text.strip())

    for page in PdfReader(BytesIO(pdf)).pages:
        page.extract_text(visitor_text=note)
    return found


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: f"{layout.language}-{layout.paper}")
def test_only_subscripts_and_exponents_are_under_8_pt(layout, sheet, issue, preparer, monkeypatch):
    cases = [RUNAWAY] if layout in LAYOUTS[1:3] else [BLOCKED, FIRE]  # so each has both papers and both languages
    monkeypatch.setattr(
        calculation, "ROOM_TO_SIGN", calculation.ROOM_TO_SIGN + " sub, sup { font-size: 8pt !important }"
    )
    assert small_print(sheets.issued_sheet(replace(sheet, cases=cases, layout=layout), issue, preparer)) == set()


def test_small_print_is_found_where_there_is_some(draft):
    assert "atm" in small_print(draft)


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: f"{layout.language}-{layout.paper}")
def test_nothing_on_a_datasheet_or_a_summary_is_under_8_pt(layout):
    cases, heading = [BLOCKED, FIRE], Heading(tag="PSE-1")
    device = SummaryDevice(tag="PSE-1", equipment="V-1", cases=cases, results=stored(*cases), governing=0)
    assert small_print(sheets.purchase_datasheet(heading, cases, device.results, Purchase(), layout)) == set()
    assert small_print(sheets.relief_summary(heading, [device], layout)) == set()


def test_each_grade_has_its_own_explanation_and_a_sheet_prints_it(case):
    badges = [*map(Badge, WORDS), Badge("provisional", only_rated=True)]
    assert len({badge.meaning for badge in badges}) == len(badges)
    assert "At least one check fails" in text_of(case | {"size": "1 in"})
    assert 'title="At least one check fails' in render_to_string("sizing/badge.html", {"badge": Badge("fail")})
