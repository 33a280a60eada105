"""The documents of equipment with several devices."""

import json
from io import BytesIO

import pytest
from django.utils.html import strip_tags
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Heading, Layout, Purchase, Sheet, SummaryDevice
from discalc.sheets.calculation import compose
from discalc.sheets.reassessing import flag_on
from discalc.sheets.scenarios import list_scenarios
from discalc.sheets.transcript import Transcript
from sizing.engine.study.device import solve_device

DEVICES = [
    {"tag": "PSV-1A", "method": "valve", "orifice": "J", "set_pressure": "100 psig"},
    {"tag": "PSV-1B", "method": "valve", "orifice": "L", "set_pressure": "105 psig"},
    {"tag": "<b>PSE-1", "size": "2 in", "mnfa": "3.355 in2", "burst_pressure": "110 psig"},
]
AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "60 degF", "devices": DEVICES}
CASES = [AIR | {"flow": "40000 lb/h"}, AIR | {"flow": "65000 lb/h", "application": "fire"}]
RESULTS = [each.as_dict() for each in solve_device(CASES).results]


def pages_of(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(pdf)).pages]


def test_page_one_names_every_device_and_where_it_counts():
    html = compose(Sheet(heading=Heading(), cases=CASES)).html
    text = " ".join(strip_tags(html.replace("<", " <")).split())
    assert "PSV-1B Orifice L, Set pressure 105 psig All scenarios" in text
    assert "PSE-1 2 in, Specified burst pressure 110 psig 2 Scenarios" in text
    assert "<b>PSE-1" not in html


def test_each_device_has_a_datasheet_with_its_share_of_the_load():
    purchase = {"PSV-1B": Purchase(material="Monel")}
    first, second, disc = pages_of(sheets.purchase_datasheet(Heading(tag="V-1"), CASES, RESULTS, purchase, Layout()))
    assert "12,430 lb/h" in first  # 40,000 × 1.287 / (1.287 + 2.853)
    assert "27,570 lb/h" in second
    assert ("Monel" in first, "Monel" in second) == (False, True)
    assert "Rupture disc purchase datasheet" in disc
    assert "Not counted in this scenario" in disc


def test_one_datasheet_can_be_asked_for_by_its_tag():
    def datasheet(tag):
        return sheets.purchase_datasheet(Heading(), CASES, RESULTS, Purchase(), Layout(), tag=tag)

    assert ["PSV-1B" in each for each in pages_of(datasheet("PSV-1B"))] == [True]
    with pytest.raises(sheets.SheetError):
        datasheet("PSV-9")


def test_the_summary_lists_the_hardware_of_each():
    listed = SummaryDevice(tag="V-1", equipment="", cases=CASES, results=RESULTS, governing=1)
    assert (
        "PSV-1A: Orifice J, Set pressure 100 psig" in pages_of(sheets.relief_summary(Heading(), [listed], Layout()))[0]
    )


def test_a_revision_keeps_the_steps_of_each_device():
    transcript = Transcript.of(solve_device(CASES).results[1])
    thawed = Transcript.thawed(json.loads(json.dumps(transcript.frozen(), sort_keys=True)))
    assert list(thawed.devices) == [each["tag"] for each in DEVICES]
    assert [step.value for step in thawed.devices["PSV-1B"].steps if step.symbol == "A"] == [2.853]


@pytest.mark.parametrize("tags", ["A", "AB"])
def test_a_signed_pass_is_judged_again_on_the_orifices_that_it_names(tags):
    case = AIR | {"flow": f"{12000 * len(tags)} lb/h", "devices": [{"tag": tag, "method": "valve"} for tag in tags]}
    (signed,) = (each.as_dict() for each in solve_device([case]).results)
    assert flag_on(list_scenarios([case], [signed], 0)) is None
    flag = flag_on(list_scenarios([case | {"flow": f"{15000 * len(tags)} lb/h"}], [signed], 0))
    assert flag.grade == "fail"
    assert flag.reasons[-1].endswith("issued sheet: J. This version of discalc would select K.")
