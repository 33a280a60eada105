"""Updates to a signed sheet, written byte by byte, and the changes that they can try to hide."""

import re
import zlib
from io import BytesIO

from pyhanko.pdf_utils.reader import PdfFileReader

from tests.sheets import authority

ISSUER = authority.certify_authority("Company CA")
CERTIFICATE = ISSUER.asn1.dump()
PAINT = b"1 0 0 rg 0 0 900 900 re f"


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
