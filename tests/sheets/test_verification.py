import random
import re
from io import BytesIO

import pytest
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pypdf import PdfWriter
from pypdf.annotations import Text

from discalc import sheets
from discalc.sheets import Layout, Signer, SignerRole
from discalc.sheets.rendering import Place, render
from discalc.sheets.signing import sign_first
from discalc.sheets.verification import Refusal


def refusal(pdf):
    try:
        sheets.verify(pdf)
    except sheets.SheetRefusedError as error:
        return error.refusal
    return None


def flipped(pdf, position, bit=1):
    return pdf[:position] + bytes([pdf[position] ^ bit]) + pdf[position + 1 :]


def last_gap(pdf):
    start, end = re.findall(rb"/ByteRange \[0 (\d+) (\d+)", pdf)[-1]
    return int(start), int(end)


@pytest.mark.parametrize("stage", ["signed", "prepared", "checked", "approved"])
def test_an_unaltered_sheet_is_accepted(request, stage):
    assert refusal(request.getfixturevalue(stage)) is None


def test_each_refusal_has_its_own_message():
    assert len({str(label) for label in Refusal.labels}) == len(Refusal)


@pytest.mark.parametrize("stage", ["signed", "approved"])
def test_a_changed_byte_anywhere(request, stage):
    pdf = request.getfixturevalue(stage)
    _start, end = last_gap(pdf)
    anywhere = random.Random(4).sample(range(len(pdf)), 80)
    positions = [*anywhere, *range(8), *range(end - 2, end + 40), *range(len(pdf) - 8, len(pdf))]
    assert {refusal(flipped(pdf, position)) for position in positions} == {Refusal.ALTERED}


def test_a_changed_byte_inside_the_signature_itself(signed):
    """No signature covers these bytes, so pdfsig lets many of them pass."""
    start, end = last_gap(signed)
    used = len(signed[start : end - 1].rstrip(b"0"))
    positions = [*range(start, start + used + 4, 2), end - 2]
    assert {refusal(flipped(signed, position)) for position in positions} == {Refusal.ALTERED}
    lower_case = signed[:start] + signed[start:end].lower() + signed[end:]
    assert refusal(lower_case) == Refusal.ALTERED


def test_pdfsig_agrees_about_a_changed_byte(approved, poppler):
    changed = flipped(approved, approved.index(b"stream") + 50)
    assert refusal(changed) == Refusal.ALTERED
    assert poppler.valid(changed) == [False, False, False]


def test_a_byte_put_in_or_taken_out(approved):
    assert refusal(approved[:500] + b" " + approved[500:]) == Refusal.ALTERED
    assert refusal(approved[:500] + approved[501:]) == Refusal.ALTERED
    assert refusal(b"\n" + approved) == Refusal.ALTERED


@pytest.mark.parametrize("tail", [b"\n", b"\0", b"% remark\n", b"%%EOF\n", b"x" * 5000])
def test_bytes_after_the_last_signature(approved, tail):
    assert refusal(approved + tail) == Refusal.APPENDED


def test_a_comment_saved_by_a_pdf_reader(approved):
    writer = PdfWriter(BytesIO(approved), incremental=True)
    writer.add_annotation(0, Text(rect=(50, 50, 90, 90), text="Looks fine"))
    output = BytesIO()
    writer.write(output)
    assert output.getvalue().startswith(approved)
    assert refusal(output.getvalue()) == Refusal.APPENDED


def test_another_key_in_our_empty_field(prepared, settings, tmp_path, poppler):
    ours, settings.DATA_DIR = settings.DATA_DIR, tmp_path / "other"
    sheets.prepare()
    stranger = signers.SimpleSigner.load_pkcs12(settings.DATA_DIR / "keys" / "signing-key.p12")
    settings.DATA_DIR = ours
    writer = IncrementalPdfFileWriter(BytesIO(prepared))
    metadata = signers.PdfSignatureMetadata(field_name="checked", name="Checker")
    pdf = signers.sign_pdf(writer, metadata, stranger).getvalue()
    assert poppler.valid(pdf) == [True, True]
    assert refusal(pdf) == Refusal.APPENDED


def test_another_sites_key_under_the_same_name(foreign, prepared, poppler):
    theirs, ours = (poppler.signatures(pdf)[0] for pdf in (foreign, prepared))
    assert "Signature is Valid" in theirs
    assert re.findall("Distinguished Name.*", theirs) == re.findall("Distinguished Name.*", ours)
    assert refusal(foreign) == Refusal.FOREIGN


def test_no_signature(draft, approved):
    assert refusal(draft) == Refusal.UNSIGNED
    assert refusal(sheets.review_copy(approved)) == Refusal.UNSIGNED


def test_a_file_cut_off_anywhere(approved):
    endings = [match.end() for match in re.finditer(b"%%EOF", approved)]
    # Where a signature's last line ends, the file is the whole copy that an earlier signer left.
    anywhere = set(random.Random(7).sample(range(10, len(approved)), 100)) - {end + 1 for end in endings}
    lengths = [*anywhere, *(end + 40 for end in endings[:-1]), len(approved) - 1]
    assert {refusal(approved[:length]) for length in lengths} == {Refusal.CUT_OFF}


@pytest.mark.parametrize("content", [b"", b"tag,mawp\n", b"PK\x03\x04" + bytes(99), b"<html>"])
def test_a_file_that_is_no_pdf(content):
    assert refusal(content) == Refusal.NOT_PDF


def test_a_file_over_20_mb(approved):
    assert refusal(approved.ljust(20 * 2**20 + 1)) == Refusal.TOO_LARGE
    assert refusal(approved.ljust(20 * 2**20)) == Refusal.APPENDED


def test_another_document_signed_with_the_same_key():
    letter = render("<p>A letter", Layout()).pdf
    places = {SignerRole.PREPARED: Place(0, (50, 50, 250, 100))}
    assert refusal(sign_first(letter, places, Signer(name="Owner"), "en")) == Refusal.NOT_SHEET


def test_scrambled_files_are_refused_without_a_crash(approved):
    chance = random.Random(11)
    for _ in range(100):
        start = chance.randrange(len(approved))
        noise = chance.randbytes(chance.randrange(1, 400))
        assert refusal(approved[:start] + noise + approved[start + chance.randrange(400) :])
    assert refusal(b"%PDF-1.7\n" + b"/ByteRange [0 9 20 5]" * 50_000 + b"%%EOF\n")


def test_a_sheet_in_a_later_format_is_not_read_as_todays(sheet, preparer, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr("discalc.sheets.record.FORMAT", 2)
        pdf = sheets.signed_sheet(sheet, preparer)
    assert refusal(pdf) == Refusal.NEWER
