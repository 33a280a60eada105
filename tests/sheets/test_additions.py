"""What a recipient may append to a signed sheet, and changes that try to pass as that."""

import base64
import json
import random
import re
import zipfile
import zlib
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
from discalc.sheets import Role, Signer
from discalc.sheets.additions import Additions, read_additions
from discalc.sheets.updates import UnacceptableError
from discalc.sheets.verification import Refusal
from tests.sheets import authority
from tests.sheets.authority import STAMPED_AT

ISSUER = authority.certify_authority("Company CA")
CERTIFICATE = ISSUER.asn1.dump()
PAINT = b"1 0 0 rg 0 0 900 900 re f"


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


def stream(content, entries=b""):
    return b"<< /Length %d %b >>\nstream\n%b\nendstream" % (len(content), entries, content)


def written(value):
    value.write_to_stream(output := BytesIO())
    return output.getvalue()


class Forger:
    """Writes an update by hand. As it starts, that is honest: it adds one certificate."""

    def __init__(self, pdf):
        self.pdf, self.reader = pdf, PdfFileReader(BytesIO(pdf))
        trailer = self.reader.trailer_view
        self.size, self.root, self.info = trailer["/Size"], *(trailer.raw_get(k).idnum for k in ("/Root", "/Info"))
        self.previous = int(re.findall(rb"startxref\s+(\d+)", pdf)[-1])
        self.page = self.reader.find_page_for_modification(0)[0].get_object()
        self.contents = self.page.raw_get("/Contents").idnum
        self.objects, self.entries, self.hidden, self.trailer = {}, {}, b"", b""
        self.store = self.add(b"<< /Certs [%d 0 R] >>" % self.add(stream(CERTIFICATE)))
        self.edit(self.reader.root, DSS=b"%d 0 R" % self.store)

    def add(self, body):
        self.objects[self.size] = body
        self.size += 1
        return self.size - 1

    def edit(self, signed, **changes):
        number = signed.container_ref.idnum
        body = self.objects.get(number, written(signed))
        for key, value in changes.items():
            if f"/{key}" in signed:
                body = body.replace(b"/%b %b\n" % (key.encode(), written(signed.raw_get(f"/{key}"))), b"", 1)
            body = body[:-2] + b"/%b %b\n>>" % (key.encode(), value)
        self.objects[number] = body

    def append_to(self, signed, key, number):
        self.edit(signed, **{key: written(signed[f"/{key}"])[:-1] + b" %d 0 R ]" % number})

    def write(self):
        pdf, entries = self.pdf, {}
        for number, body in self.objects.items():
            entries[number] = b"%010d 00000 n \n" % len(pdf)
            pdf += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        pdf += self.hidden
        table = b"".join(b"%d 1\n%b" % each for each in sorted((entries | self.entries).items()))
        trailer = b"/Size %d /Root %d 0 R /Info %d 0 R" % (self.size, self.root, self.info)
        trailer += b" /ID [<01> <02>] /Prev %d %b" % (self.previous, self.trailer)
        return pdf + b"xref\n%btrailer\n<< %b >>\nstartxref\n%d\n%%%%EOF\n" % (table, trailer, len(pdf))

    def write_packed(self, spare=b""):
        """With the store in an object stream, and an index whose rows are differences."""
        head = b"%d 0 " % self.store
        body = zlib.compress(head + self.objects.pop(self.store) + spare)
        container = self.add(stream(body, b"/Type /ObjStm /N 1 /First %d /Filter /FlateDecode" % len(head)))
        pdf, rows = self.pdf, {self.store: (2, container)}
        for number, body in self.objects.items():
            rows[number] = (1, len(pdf))
            pdf += b"%d 0 obj\r%b\rendobj\r" % (number, body)
        rows[self.size] = (1, len(pdf))
        content, above = b"", bytes(4)
        for _number, (kind, place) in sorted(rows.items()):
            row = bytes([kind]) + place.to_bytes(3)
            content, above = content + bytes([2, *((a - b) % 256 for a, b in zip(row, above, strict=True))]), row
        entries = b"/Type/XRef/W[1 3 0]/Filter/FlateDecode/DecodeParms<</Columns 4/Predictor 12>>/ID[<01><02>]"
        entries += b"/Index[%b]" % b" ".join(b"%d 1" % number for number in sorted(rows))
        entries += b"/Size %d/Root %d 0 R/Info %d 0 R/Prev %d" % (self.size + 1, self.root, self.info, self.previous)
        index = stream(zlib.compress(content), entries)
        return pdf + b"%d 0 obj\r%b\rendobj\rstartxref\r\n%d\r\n%%%%EOF\r\n" % (self.size, index, len(pdf))


def assert_refused(pdf, signed, fault):
    with pytest.raises(UnacceptableError, match=fault):
        read_additions(pdf, len(signed))
    with pytest.raises(sheets.RefusedError) as refused:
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
    finished = sheets.add_signature(pdfs[-1], Role.CHECKED, Signer(name="Checker", identified_by="sso"))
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

    assert not any("does not vouch" in text for text in said(signed))
    for text in said(with_validation_data(signed)):
        assert "Validation data" in text and "does not vouch" in text and "archive time stamp" not in text
    for text in said(stamped := with_time_stamp(signed, stamper)):
        assert "An archive time stamp of 2031-05-06 07:08" in text and "Validation data" not in text
    assert "归档时间戳" in said(stamped, "zh-hans")[1]


def test_the_site_does_not_countersign_additions(prepared):
    with pytest.raises(sheets.SheetError, match="was added"):
        sheets.add_signature(with_validation_data(prepared), Role.CHECKED, Signer(name="Checker"))


@pytest.mark.parametrize("write", [Forger.write, Forger.write_packed])
def test_the_forgers_honest_update_passes(approved, write, poppler):
    pdf = write(Forger(approved))
    assert sheets.verify(pdf).additions == Additions(True, ())
    assert len(DocumentSecurityStore.read_dss(PdfFileReader(BytesIO(pdf))).certs) == 1
    assert poppler.text(pdf) == poppler.text(approved)


def test_a_value_may_become_an_object_as_in_pdfbox_but_not_change_later(approved):
    forger = Forger(approved)
    forger.edit(forger.page, MediaBox=b"%d 0 R" % (box := forger.add(written(forger.page["/MediaBox"]))))
    assert sheets.verify(forger.write()).additions
    (later := Forger(forger.write())).objects[box] = b"[0 0 595 400]"
    assert_refused(later.write(), approved, "/MediaBox.* changed")


TRICKS = {}


def trick(fault):
    return lambda function: TRICKS.setdefault(function.__name__, (function, fault))


@trick("no part of such")
def repaint_the_page(f):
    f.objects[f.contents] = stream(PAINT)


@trick("no part of such")
def call_the_pages_content_a_certificate(f):
    f.objects[f.contents] = stream(CERTIFICATE)
    f.objects[f.store] = b"<< /Certs [%d 0 R] >>" % f.contents


@trick("no part of such")
def call_the_pages_resources_the_store(f):
    resources = f.page.raw_get("/Resources").idnum
    f.objects[resources] = f.objects.pop(f.store)
    f.objects[f.root] = f.objects[f.root].replace(b"/DSS %d" % f.store, b"/DSS %d" % resources)


@trick("/Contents.* changed")
def show_the_certificate_as_the_page(f):
    f.edit(f.page, Contents=b"%d 0 R" % (f.store - 1))


@trick("/CropBox.* changed")
def crop_the_verdict_away(f):
    f.edit(f.page, CropBox=b"[0 0 595 400]")


@trick("no part of such")
def drop_pages(f):
    f.edit(f.reader.root["/Pages"], Count=b"1")


@trick("annotation that is no time stamp")
def comment(f):
    f.append_to(f.page, "Annots", f.add(b"<< /Subtype /FreeText /Rect [0 0 300 300] /Contents (PASS) >>"))


@trick("lost or changed an item")
def hide_the_signatures(f):
    f.edit(f.page, Annots=b"[]")


@trick("no part of such")
def keep_a_signature_from_printing_by_a_real_flag(f):
    f.edit(f.page["/Annots"][0], F=b"%d.0" % f.page["/Annots"][0]["/F"])


@trick("no part of such")
def rename_a_signer(f):
    f.edit(f.page["/Annots"][0]["/V"], Name=b"(Somebody else)")


@trick("no part of such")
def replace_an_attachment(f):
    attachment = f.reader.root["/Names"]["/EmbeddedFiles"]["/Names"][1]
    f.objects[attachment["/EF"].raw_get("/F").idnum] = stream(b"[]")


@trick("/OpenAction.* changed")
def run_a_script(f):
    f.edit(f.reader.root, OpenAction=b"<< /S /JavaScript /JS (app.alert(1)) >>")


@trick("/Perms.* changed")
def lift_the_certification(f):
    f.edit(f.reader.root, Perms=b"null")


@trick("/NeedAppearances.* changed")
def have_the_signatures_redrawn(f):
    f.edit(f.reader.root["/AcroForm"], NeedAppearances=b"true")


@trick("another description")
def retitle(f):
    f.info = f.add(b"<< /Title (Approved for construction) >>")


@trick("other metadata")
def retitle_in_the_metadata(f):
    metadata = f.reader.root["/Metadata"]
    f.objects[metadata.container_ref.idnum] = stream(metadata.data.replace(b"PSE-101", b"PSE-102"))


@trick("other metadata")
def retitle_for_a_viewer_that_ignores_namespaces(f):
    metadata = f.reader.root["/Metadata"]
    title = b'<rdf:Description xmlns:rdf="urn:x" xmlns:dc="urn:y"><dc:title>PSE-102</dc:title></rdf:Description>'
    f.objects[metadata.container_ref.idnum] = stream(metadata.data.replace(b"</rdf:RDF>", title + b"</rdf:RDF>"))


@trick("disagree")
def free_the_pages_content(f):
    f.entries[f.contents] = b"0000000000 00001 f \n"


@trick("disagree")
def point_at_a_signature_box_as_it_was_when_empty(f):
    field = f.page["/Annots"][2].container_ref.idnum
    f.entries[field] = b"%010d 00000 n \n" % (f.pdf.index(b"\n%d 0 obj" % field) + 1)


@trick("disagree")
def leave_an_object_for_a_viewer_that_repairs(f):
    f.hidden = b"%d 0 obj\n%b\nendobj\n" % (f.contents, stream(PAINT))


@trick("landmark in a stream")
def hide_an_object_in_a_stream(f):
    f.objects[f.store - 1] = stream(CERTIFICATE + b"\n%d 0 obj\n<< >>" % f.contents)


@trick("landmark in a value")
def hide_an_object_in_a_string(f):
    f.edit(f.reader.root, Extensions=b"<< /A (\n%d 0 obj\n<< >>) >>" % f.contents)


@trick("skips another")
def roll_the_approval_back(f):
    f.previous = int(re.findall(rb"startxref\s+(\d+)", f.pdf)[-2])


@trick("another catalogue")
def bring_another_catalogue(f):
    f.root = f.add(f.objects.pop(f.root))


@trick("beyond the stated size")
def cut_objects_off_by_the_size(f):
    f.size = 3


@trick("unknown entry in the trailer")
def bring_a_second_index(f):
    f.trailer = b"/XRefStm %d" % f.previous


@trick("key is repeated")
def state_a_key_twice_in_two_spellings(f):
    f.objects[f.root] = b"<< /Pag#65s 1 0 R" + f.objects[f.root][2:]


@trick("unknown entry in a stream")
def fetch_the_certificate_from_a_file(f):
    f.objects[f.store - 1] = stream(CERTIFICATE, b"/F (other.pdf)")


@trick("no part of such")
def carry_a_spare_object(f):
    f.add(stream(PAINT))


@trick("adds nothing")
def add_an_empty_store(f):
    del f.objects[f.store - 1]
    f.objects[f.store] = b"<< >>"


@trick("too large")
def unpack_to_no_end(f):
    f.objects[f.store - 1] = stream(zlib.compress(bytes(40 * 2**20), 1), b"/Filter /FlateDecode")


@trick("too many parts")
def take_long_to_read(f):
    f.add(b"[%b]" % (b"0 " * 300_000))


@trick("nested too deeply")
def nest_to_no_end(f):
    f.add(b"[" * 5000)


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
        with pytest.raises(sheets.RefusedError):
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
    with pytest.raises(sheets.RefusedError):
        sheets.verify(with_validation_data(approved) + tail)


def test_the_signed_part_is_checked_as_ever(approved):
    pdf = with_validation_data(approved)
    for position in random.Random(3).sample(range(len(approved)), 30):
        with pytest.raises(sheets.RefusedError):
            sheets.verify(pdf[:position] + bytes([pdf[position] ^ 1]) + pdf[position + 1 :])
