"""PDF/A-3b, as two independent validators see it."""

import base64
from dataclasses import replace
from io import BytesIO

import pdf_oxide
import pdfluent
import pytest
from PIL import Image
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Layout, Role
from discalc.sheets.rendering import Place, render
from discalc.sheets.signing import sign_first

# PDFluent also applies two rules of PDF/A-1, and wants an earlier signature to cover the later ones.
NOT_REQUIRED = ("missing required /CIDSet", "forbidden /SMask", "ByteRange does not cover entire file")


@pytest.fixture
def faults(tmp_path):
    def faults(pdf):
        (file := tmp_path / "sheet.pdf").write_bytes(pdf)
        found = [each.message for each in pdfluent.validate_pdfa(str(file)).issues]
        found = [message for message in found if not any(words in message for words in NOT_REQUIRED)]
        return found, pdf_oxide.PdfDocument(str(file)).validate_pdf_a("3b")["errors"]

    return faults


@pytest.mark.parametrize("stage", ["signed", "prepared", "approved"])
def test_a_signed_sheet_is_archival(request, faults, stage):
    pdf = request.getfixturevalue(stage)
    assert faults(pdf) == ([], [])
    reader = PdfReader(BytesIO(pdf))
    assert reader.root_object.get("/Version", "/1.7") == "/1.7"
    assert {each.get_object()["/UF"] for each in reader.root_object["/AF"]} == {"cases.json", "record.json"}


def test_a_chinese_sheet_with_markup_in_its_title(sheet, preparer, faults):
    heading = replace(sheet.heading, tag="泄放 <b>&amp;{0}")
    pdf = sheets.signed_sheet(replace(sheet, heading=heading, layout=Layout(language="zh-hans")), preparer)
    assert faults(pdf) == ([], [])
    assert heading.tag in PdfReader(BytesIO(pdf)).xmp_metadata.dc_title["x-default"]


def test_pictures_and_links(preparer, faults):
    Image.new("RGBA", (8, 8), (20, 80, 140, 128)).save(logo := BytesIO(), "PNG")
    picture = f'<img src="data:image/png;base64,{base64.b64encode(logo.getvalue()).decode()}">'
    page = render(f'<title>A</title><p id="top">{picture} <a href="#top">Back</a>', Layout()).pdf
    assert PdfReader(BytesIO(page)).pages[0].images
    assert faults(sign_first(page, {Role.PREPARED: Place(0, (50, 50, 250, 100))}, preparer, "en")) == ([], [])


def test_unsigned_documents_claim_nothing_and_the_validators_can_tell(draft, approved, faults):
    for pdf in (draft, sheets.review_copy(approved)):
        assert "/Metadata" not in PdfReader(BytesIO(pdf)).root_object
        assert all(faults(pdf))
