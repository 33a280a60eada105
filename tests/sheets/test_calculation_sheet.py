import json
import re
from dataclasses import replace
from io import BytesIO

import pytest
import segno
from django.utils import translation
from PIL import Image
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Heading, Layout, LayoutForm, Sheet, SheetError
from discalc.sheets.calculation import compose
from discalc.sheets.rendering import render
from sizing.engine import __version__, solve


def test_every_page_says_what_it_belongs_to(prepared, issue, poppler):
    pages = poppler.pages(prepared)
    assert len(pages) > 1
    for number, page in enumerate(pages, 1):
        assert "Project: Compressor house" in page
        assert "Tag: PSE-101" in page
        assert "Document: CH-CAL-001" in page
        assert "Revision: B" in page
        assert f"Page {number} of {len(pages)}" in page
        assert str(issue.identifier) in page
        assert "UNCHECKED" not in page
        assert "DRAFT" not in page


def test_page_one_has_verdict_governing_scenario_warnings_and_signatures(prepared, case, poppler):
    first, result = poppler.pages(prepared)[0], solve(case)
    warnings = [check.message for check in result.checks if check.level == "warning"]
    assert warnings
    for text in [result.verdict, "Governing scenario: Blocked outlet", *warnings]:
        assert " ".join(text.split()) in first
    for text in ["Prepared", "Checked", "Approved", "not a professional engineer's seal"]:
        assert text in first
    for text in ["For design", "Tube rupture No exchanger", "A 2026-03-02 For comment"]:
        assert text in first


def test_the_sheet_holds_all_that_a_checker_needs(prepared, case, poppler):
    text, result = poppler.text(prepared).replace(" ", ""), solve(case)
    expected = [
        *(each.label for each in result.inputs if each.name != "units" and not each.idle),
        *(step.what for step in result.steps),
        *(step.source for step in result.steps),
        *result.assumptions,
        *result.references,
        f"discalc {__version__}",
        "124.7",  # 100 psig, 10 % more, and the atmosphere
    ]
    assert [each for each in expected if "".join(each.split()) not in text] == []
    assert all(origin in text.lower() for origin in ("entered", "table", "default"))


def test_a_draft_is_marked_on_every_page_and_proves_nothing(draft, poppler):
    assert all("DRAFT" in page for page in poppler.pages(draft))
    assert poppler.signatures(draft) == []
    assert not PdfReader(BytesIO(draft)).attachments


def test_a_lone_issue_says_on_every_page_that_it_is_unchecked(sheet, issue, preparer, poppler):
    pdf = sheets.issued_sheet(sheet, replace(issue, unchecked=True), preparer)
    assert all("UNCHECKED" in page for page in poppler.pages(pdf))
    assert sheets.verify(pdf).unsigned_roles == ()


def test_a_signed_sheet_prints_its_identifier_and_embeds_its_cases(signed, case, poppler):
    assert str(sheets.verify(signed).record.identifier) in poppler.pages(signed)[0]
    assert "not an issued revision" in poppler.pages(signed)[0]
    assert json.loads(PdfReader(BytesIO(signed)).attachments["cases.json"][0]) == [case]


def test_the_printed_qr_code_is_that_of_the_verification_address(prepared, issue, poppler):
    stem = poppler.file.with_name("page")
    poppler.run("pdftoppm", prepared, "-r", "300", "-gray", "-singlefile", to=[str(stem)])
    expected = [list(row) for row in segno.make_qr(issue.verify_url, error="m").matrix]
    with Image.open(stem.with_suffix(".pgm")) as page:
        corner = page.crop((1900, 300, page.width, 900))
    # The code is the only thing there that is pure black.
    code = corner.crop(corner.point(lambda grey: 255 * (grey == 0)).getbbox())
    modules = code.resize((len(expected), len(expected)), Image.Resampling.NEAREST)
    printed = [[int(modules.getpixel((x, y)) < 128) for x in range(len(expected))] for y in range(len(expected))]
    assert printed == expected


def test_a_failed_check_is_issued_only_with_a_reason_on_page_one(sheet, case, issue, preparer, poppler):
    failing = replace(sheet, cases=[{**case, "size": "1 in"}])
    with pytest.raises(SheetError, match="enter a reason"):
        sheets.issued_sheet(failing, replace(issue, failure_reason=" "), preparer)
    reason = "The nozzle is replaced at the next shutdown. " * 21 + "End of reason."
    pdf = sheets.issued_sheet(failing, replace(issue, failure_reason=reason), preparer)
    first = poppler.pages(pdf)[0]
    assert "FAIL" in first
    assert "Failed:" in first
    assert reason in first


def test_the_highest_share_governs_not_the_largest_flow(sheet, case):
    # A fire may reach 135.7 psia, not 124.7: 8.8 % more capacity, for 5 % more flow.
    fire = {**case, "scenario": "Fire", "application": "fire", "flow": "10500 lb/h"}
    html = compose(replace(sheet, cases=[fire, case])).html
    assert "Governing scenario: <b>Blocked outlet</b>" in html


def test_a_warning_that_scenarios_share_is_listed_once_with_the_binding_figure(sheet, case):
    # Area is in proportion to flow, and 10,000 lb/h needs 1.597 in2.
    cases = [case | {"flow": f"{flow} lb/h"} for flow in (5000, 10000, 8000)]
    front = compose(replace(sheet, cases=cases)).html.partition('class="chapter"')[0]
    assert front.count("No MNFA was entered") == 1
    assert re.search(r"1\.597 in².*scenarios 1, 2 and 3\. The values shown are for scenario 2", front)


def test_invalid_or_missing_cases_make_no_sheet(sheet, case):
    with pytest.raises(SheetError, match=r"Blocked outlet.*MAWP"):
        sheets.draft_sheet(replace(sheet, cases=[{**case, "mawp": "-5 psig"}]))
    with pytest.raises(SheetError, match="no scenario"):
        sheets.draft_sheet(replace(sheet, cases=[]))


def test_users_text_stays_text(case, poppler):
    text = '<b>x</b> "} &amp; {{ y }} \\a <img src=a>'
    heading = Heading(project=text, tag="A\x00B\ud800C")
    pdf = sheets.draft_sheet(Sheet(heading=heading, cases=[{**case, "scenario": text}], dismissed=[(text, text)]))
    first, second, *_rest = poppler.pages(pdf)
    assert f"Governing scenario: {text}" in first
    assert f"Project: {text}" in second
    assert f"1. {text}" in second
    assert "Tag: A B C" in second


def test_the_renderer_loads_nothing(tmp_path, poppler):
    (tmp_path / "private.css").write_text('p::after { content: "private" }')
    address = (tmp_path / "private.css").as_uri()
    html = f'<link rel=stylesheet href="{address}"><link rel=attachment href="{address}"><p>text'
    pdf = render(html, Layout()).pdf
    assert "private" not in poppler.text(pdf)
    assert not PdfReader(BytesIO(pdf)).attachments


def test_a_character_without_a_font_is_refused_not_boxed(sheet):
    with pytest.raises(SheetError, match=r"U\+10FFF0"):
        sheets.draft_sheet(replace(sheet, heading=Heading(project="A\U0010fff0")))


def test_long_chinese_names_and_twelve_scenarios_stay_on_letter_paper(issue, preparer, poppler):
    heading = Heading(project="乙烯装置扩能改造项目" * 20, tag="T" * 100, document_number="D" * 100, revision="0")
    names = [f"工况{number}出口堵塞" + "W" * 100 for number in range(12)]
    rating = {"method": "certified", "mnfa": "1 in2", "set_pressure": "50 psig"}  # Few steps.
    cases = [rating | {"scenario": name} for name in names]
    sheet = Sheet(heading=heading, cases=cases, layout=Layout(paper="Letter"))
    pdf = sheets.issued_sheet(sheet, issue, preparer)

    pages = [page.replace(" ", "") for page in poppler.pages(pdf)]
    assert heading.project in pages[0]
    assert "Preparer" in pages[0]
    assert all(heading.document_number in page for page in pages)
    assert all(any(f"{n}.{name}" in page for page in pages) for n, name in enumerate(names, 1))
    assert "CJK" in poppler.run("pdffonts", pdf)
    boxes = poppler.run("pdftotext", pdf, "-bbox", to=["-"])
    assert set(re.findall(r'<page width="(\d+)\S+ height="(\d+)', boxes)) == {("612", "792")}
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < 612 - 33  # the margin is 12 mm
    assert min(map(float, re.findall(r'yMin="([-\d.]+)"', boxes))) > 14


def test_the_sheets_language_is_apart_from_the_pages(sheet, case):
    english = replace(sheet, cases=[case | {"vacuum": True}])
    with translation.override("zh-hans"):
        assert "<p>Yes</p>" in compose(english).html
        assert translation.get_language() == "zh-hans"
    assert "<p>是</p>" in compose(replace(english, layout=Layout(language="zh-hans"))).html


def test_layout_choices_fall_back_when_missing_or_unknown():
    assert LayoutForm({"paper": "Letter"}).layout() == Layout(language="en", paper="Letter")
    assert LayoutForm({"paper": "A0 }", "language": "xx"}).layout() == Layout()
    assert LayoutForm().layout() == Layout()


def test_a_file_name_is_safe_whatever_the_tag():
    assert sheets.filename(Heading(tag='../a"\r\nb', revision="0")) == "a-b-rev-0.pdf"
    assert sheets.filename(Heading(tag="爆破片 1"), "datasheet") == "爆破片-1-datasheet.pdf"
    assert sheets.filename(Heading(tag="///")) == "sheet.pdf"
