import asyncio
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from io import BytesIO, StringIO

import pytest
from django.core.management import call_command
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import MDPPerm
from pyhanko.sign.validation import read_certification_data, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Identification, SheetError, Signer, SignerRole

CHECKER = Signer(name="Checker")


def test_pdfsig_finds_a_signed_sheet_valid_and_pades(signed, poppler):
    (report,) = poppler.signatures(signed)
    assert "Signature is Valid" in report
    assert "Total document signed" in report
    assert "ETSI.CAdES.detached" in report


def test_each_signature_is_appended_and_spares_the_earlier(prepared, checked, approved, poppler):
    assert checked.startswith(prepared)
    assert approved.startswith(checked)
    assert poppler.valid(prepared) == [True]
    assert poppler.valid(approved) == [True, True, True]


def test_later_signatures_are_changes_that_a_reader_allows(approved):
    for signature in PdfFileReader(BytesIO(approved)).embedded_signatures:
        trust = ValidationContext(trust_roots=[signature.signer_cert])
        status = validate_pdf_signature(signature, trust)
        assert status.bottom_line and status.docmdp_ok, status.pretty_print_details()


@pytest.mark.parametrize("stage", ["signed", "approved"])
def test_the_first_signature_alone_certifies_and_so_forbids_comments(request, stage):
    pdf = request.getfixturevalue(stage)
    first, *later = PdfFileReader(BytesIO(pdf)).embedded_signatures
    assert read_certification_data(first.reader).author_sig == first.sig_object
    assert [each.docmdp_level for each in (first, *later)] == [MDPPerm.FILL_FORMS] + [None] * len(later)


def test_signatures_name_their_people_and_time(approved):
    signatures = sheets.verify(approved).signatures
    assert [(each.role, each.signer) for each in signatures] == [
        (SignerRole.PREPARED, Signer(name="Preparer", account="preparer@example.com")),
        (SignerRole.CHECKED, Signer(name="校核人")),
        (SignerRole.APPROVED, Signer(name="Approver")),
    ]
    assert timedelta(0) <= datetime.now(UTC) - signatures[0].time < timedelta(hours=2)


def test_signatures_show_on_page_one_with_the_signed_time(approved, poppler):
    first = poppler.pages(approved)[0]
    for signature in sheets.verify(approved).signatures:
        assert signature.signer.name in first
        assert f"{signature.time:%Y-%m-%d %H:%M:%S} UTC" in first


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ("sso", "single sign-on"),
        (Identification.ADDRESS, "confirmed e-mail address"),
        ("word", "Identity not verified"),
    ],
)
def test_a_signature_says_how_its_person_was_identified(prepared, poppler, client, tmp_path, how, words):
    pdf = sheets.add_signature(prepared, SignerRole.CHECKED, replace(CHECKER, identified_by=how))
    assert [each.signer.identified_by for each in sheets.verify(pdf).signatures] == ["", how]
    assert words in poppler.pages(pdf)[0]
    assert words in client.post("/verify/", {"sheet": BytesIO(pdf)}).text
    (tmp_path / "sheet.pdf").write_bytes(pdf)
    call_command("verify", tmp_path / "sheet.pdf", stdout=(said := StringIO()))
    assert words in said.getvalue()


def test_signature_boxes_stand_side_by_side(approved):
    page = PdfReader(BytesIO(approved)).pages[0]
    boxes = [each.get_object()["/Rect"] for each in page["/Annots"]]
    assert len(boxes) == 3
    assert boxes[0][2] <= boxes[1][0] + 1 < boxes[1][2] <= boxes[2][0] + 1
    assert all(right - left > 100 and top - bottom > 40 for left, bottom, right, top in boxes)


def test_a_long_name_is_set_smaller_not_cut(prepared, poppler):
    signer = Signer(name="长" * 149 + "尾", account="a" * 60 + "@example.com")
    first = poppler.pages(sheets.add_signature(prepared, SignerRole.CHECKED, signer))[0].replace(" ", "")
    assert signer.name in first
    assert signer.account in first


@pytest.mark.parametrize(
    ("stage", "role", "message"),
    [
        ("prepared", SignerRole.APPROVED, "must be checked before"),
        ("prepared", SignerRole.PREPARED, "already signed"),
        ("checked", SignerRole.CHECKED, "already signed"),
        ("approved", SignerRole.APPROVED, "already signed"),
        ("signed", SignerRole.CHECKED, "no signature box"),
        ("draft", SignerRole.CHECKED, "no digital signature"),
        ("foreign", SignerRole.CHECKED, "not signed with this server's"),
    ],
)
def test_a_signature_out_of_turn_is_refused(request, stage, role, message):
    with pytest.raises(SheetError, match=message):
        sheets.add_signature(request.getfixturevalue(stage), role, CHECKER)


def test_the_site_never_countersigns_altered_bytes(prepared):
    with pytest.raises(SheetError, match="was added"):
        sheets.add_signature(prepared + b"% note\n", SignerRole.CHECKED, CHECKER)


def test_a_signature_needs_a_name(prepared):
    with pytest.raises(SheetError, match="needs a name"):
        sheets.add_signature(prepared, SignerRole.CHECKED, Signer(name=" \x00"))


def test_text_that_looks_like_a_signature_is_only_text(sheet, poppler):
    text = ") /ByteRange [0 1 2 3] /ETSI.CAdES.detached %%EOF"
    odd = replace(
        sheet,
        heading=replace(sheet.heading, tag=text, project=text),
        cases=[{**sheet.cases[0], "scenario": text}],
    )
    pdf = sheets.signed_sheet(odd, Signer(name=text, account=text))
    assert sheets.verify(pdf).signatures[0].signer.name == text
    assert poppler.valid(pdf) == [True]


def test_threads_that_sign_at_once_each_get_their_own_sheet(sheet, poppler):
    def sign(number):
        own = replace(sheet, heading=replace(sheet.heading, tag=f"泄放-{number}"))
        return sheets.signed_sheet(own, Signer(name=f"Signer {number}"))

    with ThreadPoolExecutor(3) as threads:
        pdfs = list(threads.map(sign, range(3)))
    for number, pdf in enumerate(pdfs):
        assert sheets.verify(pdf).record.heading.tag == f"泄放-{number}"
        assert f"Signer {number}" in poppler.pages(pdf)[0]


def test_signing_works_beside_a_running_event_loop(prepared):
    async def sign():
        return sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)

    pdf = asyncio.run(sign())
    assert sheets.verify(pdf).unsigned_roles == (SignerRole.APPROVED,)
