"""Make a typeset sheet PDF/A-3b, the archival form that allows attachments, before it is signed."""

from importlib.resources import files
from xml.sax.saxutils import escape

from pyhanko.pdf_utils.generic import (
    ArrayObject,
    BooleanObject,
    DictionaryObject,
    NameObject,
    NumberObject,
    PdfObject,
    StreamObject,
    TextStringObject,
)
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter

PRINTED = NumberObject(4)  # an annotation's flag
# The packet is not compressed, and a title must not be mistaken for a signature.
PDF_SYNTAX = {"/": "&#47;", "%": "&#37;"}
PROPERTIES = {
    "/Title": '<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{}</rdf:li></rdf:Alt></dc:title>',
    "/Author": "<dc:creator><rdf:Seq><rdf:li>{}</rdf:li></rdf:Seq></dc:creator>",
    "/Creator": "<xmp:CreatorTool>{}</xmp:CreatorTool>",
    "/Producer": "<pdf:Producer>{}</pdf:Producer>",
}
PACKET = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>3</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>{}
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""


def make_archival(writer: IncrementalPdfFileWriter) -> None:
    writer.root["/Metadata"] = writer.add_object(_metadata(writer.prev.trailer_view["/Info"]))
    writer.root["/OutputIntents"] = ArrayObject([_srgb(writer)])
    _associate_attachments(writer)
    for number in range(writer.root["/Pages"]["/Count"]):
        reference, resources = writer.find_page_for_modification(number)
        page = reference.get_object()
        page["/Group"] = _dictionary(S=NameObject("/Transparency"), CS=NameObject("/DeviceRGB"))
        writer.update_container(page)
        for link in _entries(page, "/Annots"):
            link["/F"] = PRINTED
            writer.update_container(link)
        for picture in _entries(resources.get_object(), "/XObject"):
            _stop_interpolation(writer, picture)
    writer.update_root()


def _dictionary(**entries: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in entries.items()})


def _entries(owner: DictionaryObject, key: str) -> list[DictionaryObject]:
    held = owner[key] if key in owner else ()  # noqa: SIM401 (`get` does not follow a reference)
    return [each.get_object() for each in (held.values() if isinstance(held, dict) else held)]


def _metadata(info: DictionaryObject) -> StreamObject:
    properties = "".join(form.format(escape(info[key], PDF_SYNTAX)) for key, form in PROPERTIES.items() if key in info)
    packet = PACKET.format(properties).encode()
    return StreamObject(_dictionary(Type=NameObject("/Metadata"), Subtype=NameObject("/XML")), stream_data=packet)


def _srgb(writer: IncrementalPdfFileWriter) -> DictionaryObject:
    colours = (files("weasyprint.pdf") / "sRGB2014.icc").read_bytes()
    profile = StreamObject(_dictionary(N=NumberObject(3)), stream_data=colours)
    profile.compress()
    return _dictionary(
        Type=NameObject("/OutputIntent"),
        S=NameObject("/GTS_PDFA1"),
        OutputConditionIdentifier=TextStringObject("sRGB"),
        DestOutputProfile=writer.add_object(profile),
    )


def _associate_attachments(writer: IncrementalPdfFileWriter) -> None:
    try:
        names = writer.root["/Names"]["/EmbeddedFiles"]["/Names"]
    except KeyError:
        return
    writer.root["/AF"] = attachments = ArrayObject(names.raw_get(index) for index in range(1, len(names), 2))
    for attachment in _entries(writer.root, "/AF"):
        attachment["/AFRelationship"] = NameObject("/Data")
    for reference in attachments:
        writer.mark_update(reference)


def _stop_interpolation(writer: IncrementalPdfFileWriter, picture: DictionaryObject) -> None:
    if picture.get("/Interpolate"):
        picture["/Interpolate"] = BooleanObject(False)
        writer.update_container(picture)
    if "/SMask" in picture:
        _stop_interpolation(writer, picture["/SMask"])
