"""The documents of a relief valve that has no disc."""

import re

import pytest
from django.utils.html import strip_tags

from discalc import sheets
from discalc.sheets import Heading, Layout, Purchase, Sheet, SummaryDevice
from discalc.sheets.calculation import compose
from tests.sheets.examples import EXAMPLE, stored, with_a_valve_alone

VALVE = EXAMPLE["Relief valve alone"]
OF_A_DISC = re.compile(r"(?i)\bdiscs?\b|burst|holder|MNFA|\bKR|marked|marking|爆破|夹持器")
# The title of a source, and an assumption.
TRUE_OF_A_VALVE = re.compile(
    "Rupture Disc Sizing|《爆破片[^》]*》|No disc is fitted under a valve|没有爆破片装在安全阀入口"
)
VALVES = {
    "with both lines": VALVE,
    "certified": EXAMPLE["Certified capacity"] | {"mawp": "15 psig"},
    **{
        title: with_a_valve_alone(case)
        for title, case in EXAMPLE.items()
        if case.keys().isdisjoint({"method", "inlet_length", "devices", "design_vacuum"})
        and ("flow" in case or "load" in case)
    },
}


def words_of_a_disc(text):
    text = TRUE_OF_A_VALVE.sub("", " ".join(text.split()))
    return [text[max(found.start() - 50, 0) : found.end() + 30] for found in OF_A_DISC.finditer(text)]


@pytest.mark.parametrize("language", ["en", "zh-hans"])
@pytest.mark.parametrize("title", VALVES)
def test_no_sheet_of_a_valve_speaks_of_a_disc(title, language):
    html = compose(Sheet(heading=Heading(), cases=[VALVES[title]], layout=Layout(language=language))).html
    assert words_of_a_disc(strip_tags(html.replace("<", " <"))) == []


@pytest.mark.parametrize(
    ("language", "titles"),
    [
        ("en", ["Relief valve sizing calculation", "Relief valve purchase datasheet", "Relief summary"]),
        ("zh-hans", ["安全阀", "安全阀", "汇总"]),
    ],
)
@pytest.mark.parametrize("title", ["with both lines", "certified"])
def test_a_valve_has_documents_of_its_own(title, language, titles, poppler):
    cases, layout = [VALVES[title]], Layout(language=language)
    results = stored(*cases)
    listed = SummaryDevice(tag="PSV-1", equipment="", cases=cases, results=results, governing=0)
    documents = [
        sheets.draft_sheet(Sheet(heading=Heading(), cases=cases, layout=layout)),
        sheets.purchase_datasheet(Heading(), cases, results, Purchase(), layout),
        sheets.relief_summary(Heading(), [listed], layout),
    ]
    for text, expected in zip(map(poppler.text, documents), titles, strict=True):
        assert expected in text[:60]
        assert cases[0]["mawp"] in text  # which is the set pressure too
        assert words_of_a_disc(text) == []


def test_the_datasheet_specifies_the_valve(poppler):
    results = stored(VALVE)
    purchase = Purchase(quantity=2, material="Carbon steel, 316 trim")
    text = poppler.text(sheets.purchase_datasheet(Heading(), [VALVE], results, purchase, Layout()))
    for expected in [
        "Gas, Air 12,500 lb/h 124.7 psia 60 °F 14.7 psia",
        "Set pressure 100 psig",
        "Valve type Conventional",
        "API 526 orifice J",
        "coefficients below 1.223 in²",  # 12,500 / (0.975 × 356 × 124.7) × √(519.67 / 28.97)
        "Valve coefficient K to be advised (calculated with: 0.975)",
        "Valve inlet size 3 in",
        "Valve outlet size 4 in",
        "Body and trim materials Carbon steel, 316 trim",
        "Quantity of valves 2",
    ]:
        assert expected in text
