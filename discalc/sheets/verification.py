"""One verdict on a file that claims to be our sheet: a refusal, or what it proves."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from io import BytesIO

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature

from .additions import Additions, read_additions
from .content import SignerRole
from .envelopes import Envelope, Finding, find_envelopes
from .errors import SheetError
from .keys import archived_chains
from .record import NewerRecordError, Record, read_record
from .signer import IDENTIFICATION_KEY, Signer
from .uploads import LARGEST_SHEET

PADES_MARK = b"/ETSI.CAdES.detached"
NEXT_OBJECT = re.compile(rb"\s*\d+ 0 obj")


class Refusal(TextChoices):
    TOO_LARGE = "too_large", _("This file is larger than 20 MB, so it is not a discalc sheet.")
    NOT_PDF = "not_pdf", _("This file is not a PDF. Choose the calculation sheet itself.")
    CUT_OFF = (
        "cut_off",
        _("This PDF is cut off: its end is missing. Download or copy the sheet again."),
    )
    UNSIGNED = (
        "unsigned",
        _(
            "This PDF has no digital signature. Drafts, review copies and copies made with “Print to PDF” are not "
            "signed. Ask for the signed original."
        ),
    )
    ALTERED = (
        "altered",
        _("This PDF was changed after it was signed. Do not rely on it: ask for the original."),
    )
    APPENDED = (
        "appended",
        _(
            "Something was added to this PDF after this server's last signature, such as a comment or a page. Do not "
            "rely on it: ask for the original."
        ),
    )
    FOREIGN = (
        "foreign",
        _(
            "This PDF was not signed with this server's key, whatever name it shows. Verify it on the server that "
            "issued it."
        ),
    )
    NOT_SHEET = (
        "not_sheet",
        _("This PDF was signed with this server's key, but it is not a calculation sheet."),
    )
    NEWER = "newer", _("This data was saved by a newer version of discalc. Upgrade the server to open it.")


class SheetRefusedError(SheetError):
    def __init__(self, refusal: Refusal) -> None:
        super().__init__(str(refusal.label))
        self.refusal = refusal


@dataclass(frozen=True)
class FoundSignature:
    role: SignerRole
    signer: Signer
    time: datetime  # By the server's clock, and covered by the signature.


@dataclass(frozen=True)
class VerifiedSheet:
    record: Record
    signatures: tuple[FoundSignature, ...]
    unsigned_roles: tuple[SignerRole, ...]
    additions: Additions


def verify(pdf: bytes) -> VerifiedSheet:
    """What an unaltered sheet of this server holds. Anything else raises `RefusedError`."""
    signed, additions = _signed_part(pdf)
    reader = PdfFileReader(BytesIO(signed))
    try:
        record = read_record(reader)
    except NewerRecordError as newer:
        raise SheetRefusedError(Refusal.NEWER) from newer
    if record is None:
        raise SheetRefusedError(Refusal.NOT_SHEET)
    empty = {name for name, *_rest in enumerate_sig_fields(reader, filled_status=False)}
    return VerifiedSheet(
        record,
        tuple(_signature(embedded) for embedded in reader.embedded_signatures),
        tuple(role for role in SignerRole if role.value in empty),
        additions,
    )


def _signed_part(pdf: bytes) -> tuple[bytes, Additions]:
    if len(pdf) > LARGEST_SHEET:
        raise SheetRefusedError(Refusal.TOO_LARGE)
    envelopes = find_envelopes(pdf, archived_chains())
    end = max((each.end for each in envelopes if each.finding is Finding.INTACT), default=0)
    if not 0 < end <= len(pdf) or any(each.finding is not Finding.INTACT for each in envelopes if each.stated_at < end):
        raise SheetRefusedError(_diagnosis(pdf, envelopes))
    try:
        return pdf[:end], read_additions(pdf, end) if end < len(pdf) else Additions()
    except Exception as error:  # A stranger's objects can be of any type, and every surprise is a refusal.
        raise SheetRefusedError(_diagnosis(pdf, envelopes)) from error


def _diagnosis(pdf: bytes, envelopes: list[Envelope]) -> Refusal:
    if not envelopes and PADES_MARK not in pdf:
        if b"%PDF-" not in pdf[:1024]:
            return Refusal.NOT_PDF
        return Refusal.UNSIGNED if _has_ending(pdf) else Refusal.CUT_OFF

    findings = [envelope.finding for envelope in envelopes]
    if _stops_short(pdf, envelopes[-1].end if envelopes else 0):
        return Refusal.CUT_OFF
    # A PAdES mark without an envelope is a signature whose byte range was damaged.
    if Finding.BROKEN in findings or pdf.count(PADES_MARK) > len(envelopes):
        return Refusal.ALTERED
    return Refusal.APPENDED if Finding.INTACT in findings else Refusal.FOREIGN


def _stops_short(pdf: bytes, signed_end: int) -> bool:
    if signed_end > len(pdf):
        # Bytes lost from the middle leave the ending in place; those lost from the end do not.
        return not pdf.endswith(b"%%EOF\n")
    if signed_end == 0:
        return not _has_ending(pdf)
    tail = pdf[signed_end:]
    return NEXT_OBJECT.match(tail) is not None and b"%%EOF" not in tail


def _has_ending(pdf: bytes) -> bool:
    _before, marker, after = pdf[-1024:].rpartition(b"%%EOF")
    return bool(marker) and not NEXT_OBJECT.match(after)


def _signature(embedded: EmbeddedPdfSignature) -> FoundSignature:
    entries = embedded.sig_object
    time = embedded.self_reported_timestamp
    assert time is not None  # We write it into every signature.
    return FoundSignature(
        SignerRole(embedded.field_name),
        Signer(
            name=str(entries["/Name"]),
            account=str(entries.get("/ContactInfo", "")),
            identified_by=str(entries.get(IDENTIFICATION_KEY, "")),
        ),
        time.astimezone(UTC),
    )
