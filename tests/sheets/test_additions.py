"""What a recipient may append to a signed sheet, and changes that try to pass as that."""

import asyncio
import base64
import json
import random
import zipfile
from dataclasses import replace
from io import BytesIO, StringIO
from pathlib import Path

import pytest
from asn1crypto import crl, ocsp
from django.core.management import call_command
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import signers
from pyhanko.sign.validation import DocumentSecurityStore, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from discalc import sheets
from discalc.sheets import Signer, SignerRole
from discalc.sheets.additions import Additions, read_additions
from discalc.sheets.updates import UnacceptableError
from discalc.sheets.verification import Refusal
from tests.sheets import authority
from tests.sheets.authority import STAMPED_AT
from tests.sheets.forging import CERTIFICATE, ISSUER, PAINT, TRICKS, Forger, stream, written


def with_validation_data(pdf):
    file = BytesIO(pdf)
    DocumentSecurityStore.add_dss(
        file,
        PdfFileReader(file).embedded_signatures[-1].pkcs7_content,
        certs=[ISSUER.asn1],
        crls=[crl.CertificateList.load(authority.revocation_list(ISSUER))],
        ocsps=[ocsp.OCSPResponse.load(authority.status_response(ISSUER, ISSUER))],
    )
    return file.getvalue()


def with_time_stamp(pdf, stamper, **options):
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    return signers.PdfTimeStamper(stamper, **options).timestamp_pdf(writer, "sha256").getvalue()


def assert_refused(pdf, signed, fault):
    with pytest.raises(UnacceptableError, match=fault):
        read_additions(pdf, len(signed))
    with pytest.raises(sheets.SheetRefusedError) as refused:
        sheets.verify(pdf)
    assert refused.value.refusal == Refusal.APPENDED


@pytest.mark.parametrize("stage", ["signed", "prepared", "approved"])
def test_validation_data_and_time_stamps_are_accepted_and_told_apart(request, stage, stamper):
    pdf = request.getfixturevalue(stage)
    original = sheets.verify(pdf)
    assert not original.additions
    assert sheets.verify(with_validation_data(pdf)).additions == Additions(True, ())
    assert sheets.verify(with_time_stamp(pdf, stamper)).additions == Additions(False, (STAMPED_AT,))
    for _ in range(4):  # More time stamps than a sheet may have signatures.
        pdf = with_time_stamp(with_time_stamp(with_validation_data(pdf), stamper), stamper)
    archived = sheets.verify(pdf)
    assert archived.additions == Additions(True, (STAMPED_AT,) * 8)
    assert (archived.signatures, archived.record) == (original.signatures, original.record)


def test_a_title_may_hold_the_words_of_pdf_syntax(sheet, preparer, stamper):
    pdf = sheets.signed_sheet(replace(sheet, heading=replace(sheet.heading, tag="H₂ trailer, 2 objects")), preparer)
    assert sheets.verify(with_time_stamp(pdf, stamper)).additions


def test_other_readers_agree(approved, stamper, poppler):
    pdf = with_time_stamp(with_validation_data(approved), stamper)
    assert poppler.valid(pdf)[:3] == [True] * 3
    for signature in PdfFileReader(BytesIO(pdf)).embedded_regular_signatures:
        assert validate_pdf_signature(signature, ValidationContext(trust_roots=[signature.signer_cert])).bottom_line


def test_a_sheet_of_the_first_release_may_be_archived_too(settings, stamper):
    with zipfile.ZipFile(Path(__file__).parents[1] / "operations" / "site-format-1.zip") as site:
        site.extractall(settings.DATA_DIR, [name for name in site.namelist() if name.startswith("keys/")])
        column = json.loads(site.read("manifest.json"))["tables"]["projects.signature"]["columns"].index("pdf")
        pdfs = [base64.b64decode(json.loads(row)[column]) for row in site.open("tables/projects.signature.jsonl")]
    finished = sheets.add_signature(pdfs[-1], SignerRole.CHECKED, Signer(name="Checker", identified_by="sso"))
    for pdf in (max(pdfs, key=len), finished):
        assert sheets.verify(with_time_stamp(with_validation_data(pdf), stamper)).additions.time_stamps
        for signature in PdfFileReader(BytesIO(pdf)).embedded_signatures:
            assert validate_pdf_signature(signature, ValidationContext(trust_roots=[signature.signer_cert])).bottom_line


def test_the_page_and_the_command_say_what_was_added(signed, stamper, client, tmp_path):
    def said(pdf, language="en"):
        (tmp_path / "sheet.pdf").write_bytes(pdf)
        call_command("verify", tmp_path / "sheet.pdf", stdout=(output := StringIO()))
        page = client.post("/verify/", {"sheet": BytesIO(pdf)}, headers={"Accept-Language": language})
        return output.getvalue(), page.text

    assert not any("has not verified them" in text for text in said(signed))
    for text in said(with_validation_data(signed)):
        assert "Validation data" in text and "has not verified them" in text and "archive time stamp" not in text
    for text in said(stamped := with_time_stamp(signed, stamper)):
        assert "An archive time stamp of 2031-05-06 07:08" in text and "Validation data" not in text
    assert "归档时间戳" in said(stamped, "zh-hans")[1]


def test_the_site_does_not_countersign_additions(prepared):
    with pytest.raises(sheets.SheetError, match="was added"):
        sheets.add_signature(with_validation_data(prepared), SignerRole.CHECKED, Signer(name="Checker"))


@pytest.mark.parametrize("write", [Forger.write, Forger.write_packed])
def test_the_forgers_honest_update_passes(approved, write, poppler):
    pdf = write(Forger(approved))
    assert sheets.verify(pdf).additions == Additions(True, ())
    assert len(DocumentSecurityStore.read_dss(PdfFileReader(BytesIO(pdf))).certs) == 1
    assert poppler.text(pdf) == poppler.text(approved)


def with_dated_index(pdf, token):
    forger = Forger(pdf)
    entry = b"<< /Cert [%d 0 R] /TS %d 0 R >>" % (forger.store - 1, forger.add(stream(token)))
    forger.objects[forger.store] = b"<< /Certs [%d 0 R] /VRI << /%b %b >> >>" % (forger.store - 1, b"AB" * 20, entry)
    return forger.write()


def test_validation_data_may_be_dated_by_a_time_stamp_token_and_by_nothing_else(approved, stamper):
    token = asyncio.run(stamper.async_timestamp(bytes(32), "sha256")).dump()
    pdf = with_dated_index(approved, token)
    last = PdfFileReader(BytesIO(pdf)).embedded_signatures[-1]
    status = validate_pdf_signature(last, ValidationContext(trust_roots=[last.signer_cert]))
    assert status.modification_level.name == "LTA_UPDATES"
    assert sheets.verify(pdf).additions == Additions(True, ())
    assert sheets.verify(with_time_stamp(with_validation_data(pdf), stamper)).additions == Additions(
        True, (STAMPED_AT,)
    )
    for content in (PAINT, CERTIFICATE, token + b"!", bytes(last.pkcs7_content).rstrip(b"\0")):
        with pytest.raises(sheets.SheetRefusedError):
            sheets.verify(with_dated_index(approved, content))


def test_a_value_may_become_an_object_as_in_pdfbox_but_not_change_later(approved):
    forger = Forger(approved)
    forger.edit(forger.page, MediaBox=b"%d 0 R" % (box := forger.add(written(forger.page["/MediaBox"]))))
    assert sheets.verify(forger.write()).additions
    (later := Forger(forger.write())).objects[box] = b"[0 0 595 400]"
    assert_refused(later.write(), approved, "/MediaBox.* changed")


@pytest.mark.parametrize("name", TRICKS)
def test_a_change_beside_validation_data(approved, name):
    change, fault = TRICKS[name]
    change(forger := Forger(approved))
    assert_refused(forger.write(), approved, fault)


def test_the_tricks_are_real_and_no_time_stamp_launders_them(approved, stamper, poppler):
    TRICKS["repaint_the_page"][0](forger := Forger(approved))
    assert "PASS" in poppler.pages(approved)[0] and "PASS" not in poppler.pages(forger.write())[0]
    assert_refused(with_time_stamp(forger.write(), stamper), approved, "no part of such")


def test_a_change_that_a_later_update_takes_back(approved):
    (forger := Forger(approved)).edit(forger.page, Rotate=b"90")
    (later := Forger(forger.write())).edit(forger.page)
    assert_refused(later.write(), approved, "/Rotate.* changed")


def test_containers_hide_nothing(approved):
    assert_refused(Forger(approved).write_packed(spare=b" (PASS)"), approved, "spare bytes")
    later = Forger(Forger(approved).write_packed())
    later.objects[later.store - 3] = stream(CERTIFICATE)
    assert_refused(later.write(), approved, "replaces a container")


def test_what_is_stored_must_be_what_it_is_called(approved):
    for content in (PAINT, CERTIFICATE + b"!", authority.status_response(ISSUER, ISSUER)):
        (forger := Forger(approved)).objects[forger.store - 1] = stream(content)
        with pytest.raises(sheets.SheetRefusedError):
            sheets.verify(forger.write())


@pytest.mark.parametrize(
    ("key", "value", "fault"),
    [
        ("Rect", b"[0 0 595 842]", "visible"),
        ("AP", b"<< /N %d 0 R >>", "visible"),
        ("MK", b"<< /BG [1 0 0] >>", "no time stamp"),
        ("AA", b"<< /PO << /S /JavaScript /JS (app.alert(1)) >> >>", "no time stamp"),
        ("Subtype", b"/Text", "no time stamp"),
        ("T", b"(approved)", "named as one of ours"),
    ],
)
def test_a_time_stamp_that_shows_or_acts(approved, stamper, key, value, fault):
    forger = Forger(with_time_stamp(approved, stamper))
    if key == "AP":
        value %= forger.add(stream(PAINT, b"/Subtype /Form /BBox [0 0 900 900]"))
    forger.edit(forger.page["/Annots"][-1], **{key: value})
    assert_refused(forger.write(), approved, fault)


def test_a_time_stamp_in_the_checkers_box(prepared, stamper):
    assert_refused(with_time_stamp(prepared, stamper, field_name="checked"), prepared, "no part of such")


def test_a_time_stamp_that_is_not_of_this_file(approved, stamper):
    pdf = with_time_stamp(approved, stamper, field_name="Archive")
    assert_refused(pdf.replace(b"(Archive)", b"(Archivf)"), approved, "other bytes")


@pytest.mark.parametrize("tail", [b"\n", b"% remark\n", b"%%EOF\n", b"9 0 obj\nnull\nendobj\n"])
def test_bytes_after_an_accepted_update(approved, tail):
    with pytest.raises(sheets.SheetRefusedError):
        sheets.verify(with_validation_data(approved) + tail)


def test_the_signed_part_is_checked_as_ever(approved):
    pdf = with_validation_data(approved)
    for position in random.Random(3).sample(range(len(approved)), 30):
        with pytest.raises(sheets.SheetRefusedError):
            sheets.verify(pdf[:position] + bytes([pdf[position] ^ 1]) + pdf[position + 1 :])
