"""The documents made from a stored record: review copy, purchase datasheet and relief summary."""

import re
from io import BytesIO

import pytest
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Heading, Layout, Purchase, SheetError, SummaryDevice, summary
from tests.sheets.examples import stored


@pytest.fixture
def datasheet(sheet, poppler):
    def text(*cases, results=None, **purchase):
        results = results or stored(*cases)
        pdf = sheets.purchase_datasheet(sheet.heading, cases, results, Purchase(**purchase), Layout())
        return poppler.text(pdf)

    return text


def test_a_review_copy_has_the_same_pages_marked_and_unsigned(prepared, approved, poppler):
    copy = sheets.review_copy(approved)
    originals, copies = poppler.pages(prepared), poppler.pages(copy)
    assert len(copies) == len(originals)
    assert all("REVIEWCOPY" in page.replace(" ", "") and "not the issued sheet" in page for page in copies)
    assert all(set(a.split()) <= set(b.split()) for a, b in zip(originals[1:], copies[1:], strict=True))
    assert "Digitally signed" not in copies[0]
    assert b"ByteRange" not in copy
    assert not PdfReader(BytesIO(copy)).get_fields()


def test_the_datasheet_specifies_the_disc(datasheet, case):
    disc = {
        "burst_pressure": "90 psig",
        "range_plus": "0 %",
        "range_minus": "10 %",
        "disc_temperature": "72 degF",
        "disc_type": "reverse",
        "size": "2 in",
        "burst_tolerance": "5 %",
        "operating_ratio": "0.9",
    }
    text = datasheet(
        case | disc,
        quantity=3,
        material="316L",
        holder="Insert type",
        flanges="Class 150 RF",
        vacuum_support="Not needed",
        accessories="Burst sensor <24 V>",
    )
    for expected in [
        "Gas, Air",
        "across the disc) 90 psig",
        "Disc temperature at burst 72",
        "Manufacturing range +0 % / −10 %",
        "Marked burst pressure 81 psig to 90 psig",
        "Burst tolerance +4.5 psi / −4.05 psi",  # 5 % of 90, and of 81
        "Required operating ratio 0.9",
        "Nominal size 2 in",
        "Disc type Reverse-acting",
        "Disc material 316L",
        "Holder Insert type",
        "Flanges Class 150 RF",
        "Vacuum support Not needed",
        "Accessories Burst sensor <24 V>",
        "Quantity of discs 3",
        "Vendor's offer",
        "does not follow a standard form",
    ]:
        assert expected in text


def test_the_datasheet_guesses_nothing(datasheet, case):
    text = datasheet(case)
    for label in ["Disc temperature at burst", "Disc type", "Disc material", "Quantity of discs"]:
        assert f"{label} to be advised" in text
    assert "Manufacturing range to be advised (calculated with: zero)" in text
    assert "Marked burst pressure to be advised (calculated with: 100 psig)" in text
    assert "Burst tolerance to be advised (calculated with: +5 psi / −5 psi)" in text
    assert "Superimposed back pressure to be advised (calculated with: none)" in text


def test_the_datasheet_asks_for_the_largest_stored_area_and_recalculates_nothing(datasheet, case):
    results = stored(case, case)
    results[0]["duties"][0]["required_area"] = {"value": 1000, "unit": "mm2"}
    results[1]["duties"][0]["required_area"] = {"value": 1.7501, "unit": "in2"}  # 1,129 mm2
    assert "flow area (MNFA) 1.751 in²" in datasheet(case, case, results=results)


def test_the_datasheet_warns_of_a_failing_disc_and_refuses_an_unsized_one(datasheet, case):
    assert "fails a check" in datasheet(case | {"size": "1 in"})
    assert "fails a check" not in datasheet(case)
    with pytest.raises(SheetError, match="needs a sized device"):
        datasheet(case, case | {"flow": "much"})


@pytest.mark.parametrize("rows_per_part", [300, 25])
def test_the_summary_lists_every_device_whatever_its_state(case, poppler, monkeypatch, rows_per_part):
    monkeypatch.setattr(summary, "ROWS_PER_PART", rows_per_part)

    def device(tag, *cases):
        return SummaryDevice(
            tag=tag,
            equipment="储罐 V-1",
            cases=cases,
            results=stored(*cases) if cases else [],
            governing=0 if cases else None,
            revision="A",
            state="Approved",
        )

    devices = [
        *(device(f"PSE-{number}", case, case | {"scenario": "Fire"}) for number in range(20)),
        device("SMALL", case | {"size": "1 in"}),
        device("UNFINISHED", {"service": "gas"}),
        device("EMPTY"),
    ]
    pages = poppler.pages(sheets.relief_summary(Heading(project="Plant"), devices, Layout()))
    assert "Equipment 23 · Provisional pass 20 · Fail 1 · Incomplete 2" in pages[0]
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert "Project: Plant" in page
        assert "Equipment and scenario" in page
        assert re.findall(r"Page \d+ of \d+", page) == [f"Page {number} of {len(pages)}"]
    text = " ".join(pages)
    assert all(f"{each.tag} 储罐 V-1" in text for each in devices)
    assert (text.count("PASS"), text.count("FAIL"), text.count("INCOMPLETE")) == (41, 2, 2)  # with the key
    assert "124.7 psia 10,000 lb/h" in text


def test_the_summary_of_an_empty_project(poppler):
    assert "Equipment 0" in poppler.text(sheets.relief_summary(Heading(), [], Layout()))
