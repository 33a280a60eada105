"""Tells what an archive may add to a signed sheet, validation data and time stamps, from every other change.

Each appended object must be in a place where such data belong, and hold only what belongs there. Any other object makes
the file invalid, even if no viewer would show it.
"""

import hashlib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from io import BytesIO
from typing import Any

from asn1crypto import cms, crl, ocsp, x509
from defusedxml import ElementTree
from django.utils.translation import gettext as _
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.reader import PdfFileReader

from .content import SignerRole
from .envelopes import is_time_stamp_of
from .updates import STREAM_KEYS, Budget, Real, Reference, Scanner, Stream, Update, read_updates, require

LARGEST_METADATA = 2**16
LAST_INDEX = re.compile(rb"startxref\s+(\d+)\s+%%EOF\s*\Z")
BLANK = re.compile(rb"\s*+(?:% DSBlank\s*+)?")
STORED = {"/Cert": x509.Certificate, "/CRL": crl.CertificateList, "/OCSP": ocsp.OCSPResponse}
FIELD_KEYS = {"/FT", "/T", "/TU", "/V", "/Type", "/Subtype", "/F", "/Rect", "/P", "/AP"}
STAMP_KEYS = {"/Type", "/Filter", "/SubFilter", "/Contents", "/ByteRange", "/V", "/M", "/Prop_Build"}
# What a program notes about itself whenever it saves.
SAVING_INFO = {"/Producer", "/ModDate"}
SAVING_METADATA = {
    "{http://ns.adobe.com/pdf/1.3/}Producer",
    "{http://ns.adobe.com/xap/1.0/}ModifyDate",
    "{http://ns.adobe.com/xap/1.0/}MetadataDate",
    "{http://ns.adobe.com/xap/1.0/mm/}DocumentID",
    "{http://ns.adobe.com/xap/1.0/mm/}InstanceID",
    "{http://purl.org/dc/elements/1.1/}format",
}
RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"


@dataclass(frozen=True)
class Additions:
    """What was appended after the server's last signature. The server does not vouch for it."""

    validation_data: bool = False
    time_stamps: tuple[datetime, ...] = ()

    def __bool__(self) -> bool:
        return self.validation_data or bool(self.time_stamps)

    @property
    def caveat(self) -> str:
        return _(
            "These items were added after the last signature. This is normal when a document is archived. They do not "
            "change what the sheet shows. This server has not verified them. A PDF reader can show who added them."
        )

    @property
    def listed(self) -> list[str]:
        data = [_("Validation data: certificates or their revocation status")] if self.validation_data else []
        stamp = _("An archive time stamp of %(time)s UTC")
        return data + [stamp % {"time": f"{time:%Y-%m-%d %H:%M:%S}"} for time in self.time_stamps]


def read_additions(pdf: bytes, signed_end: int) -> Additions:
    """What follows the bytes that the server signed. Raises if that is anything but validation data and time stamps."""
    copy = _Copy(pdf, signed_end)
    signed = known = copy.holdings()
    for update in read_updates(pdf, signed_end, copy.budget):
        copy.apply(update)
        held = copy.holdings()
        require(held > known, "an update adds nothing, or takes something away")
        known = held
    stamps = sorted(each.time for each in known if isinstance(each, _Stamp))
    return Additions(len(known - signed) > len(stamps), tuple(stamps))


@dataclass(frozen=True)
class _Stamp:
    end: int
    time: datetime


class _Copy:
    """The signed file, and the same file with the updates that were read so far."""

    def __init__(self, pdf: bytes, signed_end: int) -> None:
        self.pdf, self.budget = pdf, Budget()
        self.reader = PdfFileReader(BytesIO(pdf[:signed_end]))
        self.signed_trailer = self.trailer = _plain(self.reader.trailer_view)
        (self.index_at,) = map(int, LAST_INDEX.findall(pdf[signed_end - 64 : signed_end]))
        self.objects: dict[int, Any] = {}
        self.containers: set[int] = set()
        self.end = signed_end
        count = self.reader.root["/Pages"]["/Count"]
        self.pages = [Reference(self.reader.find_page_for_modification(each)[0].idnum) for each in range(count)]
        self.unexplained: set[int] = set()
        self.signed_object: Callable[[int], Any] = cache(self._read_signed)
        self.digest: Callable[[Stream, str], bytes] = cache(_digest)
        self.stamp: Callable[[bytes, tuple[int, ...]], _Stamp] = cache(self._read_stamp)

    def apply(self, update: Update) -> None:
        trailer, size = update.trailer, self.trailer["/Size"]
        require(trailer["/Prev"] == self.index_at, "an update skips another")
        require(trailer["/Root"] == self.trailer["/Root"], "another catalogue")
        require(size <= trailer["/Size"] <= size + 10_000, "an odd size")
        require([type(each) for each in trailer["/ID"]] == [bytes, bytes], "an odd identifier")
        require(all(number >= size for number in update.containers), "a container replaces an object")
        require(self.containers.isdisjoint(update.objects), "an object replaces a container")
        self.containers |= update.containers
        self.objects |= update.objects
        self.trailer, self.index_at, self.end = trailer, update.index_at, update.end
        self.unexplained = {number for number in update.objects if not self._is_unchanged(number)}

    def holdings(self) -> set[object]:
        """Its validation data and time stamps, once it is shown to differ from the signed file in nothing else."""
        new, old = self._pair(self.trailer, self.signed_trailer, "/Root", dict)
        self._same_but(new, old, {"/DSS", "/AcroForm", "/Metadata", "/Extensions", "/Version"})
        require(new.get("/Version") in (old.get("/Version"), "/1.7", "/2.0"), "an odd version")
        self._inert(new.get("/Extensions"), old.get("/Extensions"))
        self._check_description(new, old)
        fields = self._added_fields(*self._pair(new, old, "/AcroForm", dict))
        self._check_pages(fields)
        held = {*self._store(*self._pair(new, old, "/DSS", dict)), *map(self._time_stamp, fields)}
        require(not self.unexplained, f"objects {sorted(self.unexplained)[:5]} are no part of such an update")
        return held

    # Finding objects

    def _read_signed(self, number: int) -> Any:
        require(0 < number < self.signed_trailer["/Size"], "a reference to nothing")
        return _plain(self.reader.get_object(generic.Reference(number, 0, self.reader)))

    def _is_unchanged(self, number: int) -> bool:
        value = self.objects[number]
        # A signature is valid only at the position where it was written.
        is_signature = isinstance(value, dict) and "/ByteRange" in value
        return number < self.signed_trailer["/Size"] and not is_signature and value == self.signed_object(number)

    def _follow(self, new: Any, old: Any = None) -> Any:
        """The value in a place that held `old`. The caller answers for it, but for no object from another place."""
        self.budget.step()
        if not isinstance(new, Reference):
            return new
        if new == old or new.number >= self.signed_trailer["/Size"]:
            self.unexplained.discard(new.number)
        return self.objects[new.number] if new.number in self.objects else self.signed_object(new.number)

    def _as_signed(self, old: Any) -> Any:
        return self.signed_object(old.number) if isinstance(old, Reference) else old

    def _pair(self, new: dict[str, Any], old: dict[str, Any], key: str, kind: type) -> tuple[Any, Any]:
        """An entry as it is and as it was signed, each empty if absent."""
        value = self._follow(new.get(key, kind()), old.get(key))
        require(isinstance(value, kind), f"{key} is of the wrong kind")
        return value, self._as_signed(old.get(key, kind()))

    def _same(self, new: Any, old: Any) -> bool:
        """Some programs turn a direct value into an indirect object."""
        if isinstance(new, Reference) and isinstance(old, dict | list) and new.number >= self.signed_trailer["/Size"]:
            new = self._follow(new)
        if isinstance(new, dict) and isinstance(old, dict):
            return new.keys() == old.keys() and all(self._same(new[key], old[key]) for key in old)
        if isinstance(new, list) and isinstance(old, list):
            return len(new) == len(old) and all(map(self._same, new, old))
        return bool(new == old)

    def _same_but(self, new: dict[str, Any], old: dict[str, Any], free: set[str]) -> None:
        changed = [key for key in (new.keys() | old.keys()) - free if not self._same(new.get(key), old.get(key))]
        require(not changed, f"{changed[:5]} changed")

    def _appended(self, new: dict[str, Any], old: dict[str, Any], key: str) -> list[Any]:
        now, then = self._pair(new, old, key, list)
        require(now[: len(then)] == then, f"{key} has lost or changed an item")
        return list(now[len(then) :])

    def _inert(self, new: Any, old: Any = None) -> None:
        """Notes that no viewer acts on: any nesting of plain values."""
        value, signed = self._follow(new, old), self._as_signed(old)
        require(not isinstance(value, Stream | Reference), "a stream among plain values")
        if isinstance(value, dict):
            require(value.get("/Type") not in ("/Catalog", "/Pages", "/Page"), "a second document among plain values")
            for key, each in value.items():
                self._inert(each, signed.get(key) if isinstance(signed, dict) else None)
        elif isinstance(value, list):
            for each in value:
                self._inert(each)

    def _stream(self, new: Any, keys: Iterable[str], old: Any = None) -> Stream:
        stream: Stream = self._follow(new, old)
        require(stream.entries.keys() <= {*STREAM_KEYS, *keys}, "an unknown entry in a stream")
        self._inert(stream.entries)
        return stream

    # What may differ

    def _check_description(self, new: dict[str, Any], old: dict[str, Any]) -> None:
        """A viewer shows the title, author and subject."""
        info, signed_info = map(_description, self._pair(self.trailer, self.signed_trailer, "/Info", dict))
        require(info == signed_info, "another description")
        if "/Metadata" in new or "/Metadata" in old:
            stream = self._stream(new["/Metadata"], ("/Type", "/Subtype"), old.get("/Metadata"))
            properties = _properties(stream)
            if "/Metadata" in old:
                require(properties == _properties(self._as_signed(old["/Metadata"])), "other metadata")
            else:  # A sheet of release 1.0.0 may have none, and a program then copies the description.
                require({text for _name, text in properties} <= set(info.values()), "other metadata")

    def _added_fields(self, new: dict[str, Any], old: dict[str, Any]) -> list[Any]:
        self._same_but(new, old, {"/Fields"})
        return self._appended(new, old, "/Fields")

    def _check_pages(self, fields: list[Any]) -> None:
        for page in self.pages:
            new, old = self._follow(page, page), self._as_signed(page)
            self._same_but(new, old, {"/Annots"})
            require(set(self._appended(new, old, "/Annots")) <= set(fields), "an annotation that is no time stamp")

    def _time_stamp(self, reference: Reference) -> _Stamp:
        require(reference.number >= self.signed_trailer["/Size"], "a signed object as a new field")
        field = self._follow(reference)
        require(field.keys() <= FIELD_KEYS and field["/FT"] == "/Sig", "a field that is no time stamp")
        require(field.get("/Subtype", "/Widget") == "/Widget", "an annotation that is no time stamp")
        require(
            str(generic.pdf_string(field["/T"])).split(".")[0] not in SignerRole.values, "a field named as one of ours"
        )
        corners = {each.value if isinstance(each, Real) else each for each in field["/Rect"]}
        require(len(field["/Rect"]) == 4 and corners in ({0}, {-9999}), "a visible time stamp")
        require(field.get("/P", self.pages[0]) in self.pages, "a time stamp on no page")
        self._inert({key: field[key] for key in field.keys() - {"/P", "/AP", "/V"}})
        if "/AP" in field:
            ((state, look),) = self._follow(field["/AP"]).items()
            picture = self._stream(look, ("/Type", "/Subtype", "/FormType", "/BBox", "/Matrix", "/Resources"))
            require(state == "/N" and picture.entries.get("/Subtype", "/Form") == "/Form", "a visible time stamp")
            require(BLANK.fullmatch(picture.content), "a visible time stamp")
        stamp = self._follow(field["/V"])
        require(stamp.keys() <= STAMP_KEYS, "a signature that is no time stamp")
        require((stamp["/Type"], stamp["/SubFilter"]) == ("/DocTimeStamp", "/ETSI.RFC3161"), "not a time stamp")
        self._inert(stamp)
        return self.stamp(stamp["/Contents"], tuple(stamp["/ByteRange"]))

    def _read_stamp(self, contents: bytes, byte_range: tuple[int, ...]) -> _Stamp:
        start, gap_start, gap_end, rest = byte_range
        end = gap_end + rest
        require(
            start == 0 and end <= self.end and not self.pdf[end : self.end].strip(), "a time stamp of part of the file"
        )
        require(self.pdf[gap_start:gap_end].lower() == b"<%b>" % contents.hex().encode(), "a wider gap")
        require(0 < gap_start < gap_end < end, "a gap outside the file")
        token = cms.ContentInfo.load(contents)
        statement = token["content"]["encap_content_info"]["content"].parsed
        algorithm = statement["message_imprint"]["hash_algorithm"]["algorithm"].native
        digest = hashlib.new(algorithm, self.pdf[:gap_start] + self.pdf[gap_end:end]).digest()
        require(is_time_stamp_of(token, digest), "a time stamp of other bytes")
        return _Stamp(end, statement["gen_time"].native.astimezone(UTC))

    def _store(self, new: dict[str, Any], old: dict[str, Any]) -> set[object]:
        """The document security store: certificates, revocation lists and responses, and an index by signature."""
        require(new.keys() <= {"/Type", "/VRI", *(f"{kind}s" for kind in STORED)}, "an unknown entry in the store")
        self._inert({"/Type": new.get("/Type")})
        held = {each for kind in STORED for each in self._stored(new, old, f"{kind}s", kind)}
        for signature, each in self._pair(new, old, "/VRI", dict)[0].items():
            entry = self._follow(each)
            require(re.fullmatch("/[0-9A-Fa-f]{40}", signature), "an odd name in the store's index")
            require(entry.keys() <= {"/Type", "/TU", "/TS", *STORED}, "an unknown entry in the store's index")
            self._inert({key: entry[key] for key in entry.keys() - {"/TS", *STORED}})
            if "/TS" in entry:  # when these data were gathered, as a time-stamp token in place of /TU's date
                held.add(self.digest(self._stream(entry["/TS"], ("/Type",)), "/TS"))
            held |= {signature, *(each for kind in STORED for each in self._stored(entry, {}, kind, kind))}
        return held

    def _stored(self, new: dict[str, Any], old: dict[str, Any], key: str, kind: str) -> set[object]:
        return {self.digest(self._stream(each, ("/Type",)), kind) for each in self._pair(new, old, key, list)[0]}


def _plain(signed: generic.PdfObject) -> Any:
    """An object of the signed part, in the form in which updates are read."""
    if isinstance(signed, generic.StreamObject):
        entries = _plain(generic.DictionaryObject(dict(signed)))
        return Stream(entries, signed.data if entries.get("/Subtype") in (None, "/XML") else b"")
    written = BytesIO()
    signed.write_to_stream(written)
    return Scanner(written.getvalue(), Budget()).value()


def _digest(stream: Stream, kind: str) -> bytes:
    if kind == "/TS":
        statement = cms.ContentInfo.load(stream.content, strict=True)["content"]["encap_content_info"]
        require(statement["content_type"].native == "tst_info", "no time-stamp token")
    else:
        parts = STORED[kind].load(stream.content, strict=True)
        require(parts[0] is not None and parts[1] is not None, f"no {kind}")  # Reading them checks their types.
    return hashlib.sha256(stream.content).digest()


def _description(info: dict[str, Any]) -> dict[str, object]:
    require(all(isinstance(text, bytes) for text in info.values()), "a description that is no text")
    return {key: generic.pdf_string(text) for key, text in info.items() if key not in SAVING_INFO}


def _properties(metadata: Stream) -> set[tuple[str, str]]:
    """An XMP packet's names and texts, however it is laid out, apart from those that saving changes."""
    require(len(metadata.content) <= LARGEST_METADATA, "too much metadata")
    found: set[tuple[str, str]] = set()
    packet = ElementTree.fromstring(metadata.content, forbid_dtd=True)
    (descriptions,) = [packet] if packet.tag == f"{RDF}RDF" else packet
    for description in descriptions:  # Whatever they are called: some viewers ignore namespaces.
        found |= {(name, text) for name, text in description.items() if name != f"{RDF}about"}
        for each in description:
            found |= {(each.tag, text.strip()) for text in each.itertext() if text.strip()}
            found |= {(each.tag, text) for part in each.iter() for name, text in part.items() if "}lang" not in name}
    return {(name, text) for name, text in found if name not in SAVING_METADATA}
