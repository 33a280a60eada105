"""Add visible PAdES signatures to a PDF, each as an incremental update that spares the others."""

import asyncio
import logging
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from io import BytesIO
from typing import Any

from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import BoxConstraints
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.signers.pdf_cms import PdfCMSSignedAttributes
from pyhanko.stamp import BaseStamp, TextStampStyle
from pyhanko_certvalidator.registry import SimpleCertificateStore

from .content import Role
from .envelopes import is_time_stamp_of
from .errors import SheetError
from .keys import Identity, current_identity
from .rendering import Place, render_to_fit
from .signer import IDENTIFICATION_KEY, Signer
from .text import one_line
from .verification import verify

TIME_FORMAT = "%Y-%m-%d %H:%M:%S UTC"
TIMESTAMP_TIMEOUT = 10  # seconds
ENVELOPE_ROOM = 2048  # bytes, besides the certificates
TIMESTAMP_ROOM = 16384

logger = logging.getLogger(__name__)


def sign_first(pdf: bytes, places: Mapping[Role, Place], signer: Signer, language: str) -> bytes:
    """Lay out every signature field, then sign as the preparer, which fixes those fields too."""
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    for role, place in places.items():
        field = fields.SigFieldSpec(role.value, on_page=place.page, box=place.box)
        fields.append_signature_field(writer, field)
    return _sign(writer, Role.PREPARED, signer, language)


def add_signature(pdf: bytes, role: Role, signer: Signer) -> bytes:
    """`pdf` with the next signature appended. Only an unaltered sheet of this site is signed."""
    sheet = verify(pdf)
    if role not in sheet.unsigned_roles:
        if any(signature.role == role for signature in sheet.signatures):
            raise SheetError(_("This sheet already carries that signature."))
        raise SheetError(_("This sheet has no place for that signature."))
    if role != sheet.unsigned_roles[0]:
        raise SheetError(_("A sheet must be checked before it is approved."))
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    return _sign(writer, Role(role), signer, sheet.record.language)


def _sign(writer: IncrementalPdfFileWriter, role: Role, signer: Signer, language: str) -> bytes:
    signer = replace(signer, name=one_line(signer.name or signer.account), account=one_line(signer.account))
    if not signer.name:
        raise SheetError(_("A signature needs a name."))
    identity = current_identity()
    with translation.override(language):
        reason = f"{role.label}: {signer.name}"
    metadata = signers.PdfSignatureMetadata(
        field_name=role.value,
        md_algorithm="sha256",
        subfilter=fields.SigSeedSubFilter.PADES,
        name=signer.name,
        contact_info=signer.account or None,
        reason=reason,
    )
    timestamper = _TimeStamper() if settings.TIMESTAMP_URL else None
    pdf_signer = signers.PdfSigner(
        metadata,
        _SiteSigner(identity),
        timestamper=timestamper,
        stamp_style=_Appearance(signer=signer, language=language),
    )
    # Stating the room spares pyHanko a trial signature and a trial time stamp.
    room = ENVELOPE_ROOM + (TIMESTAMP_ROOM if timestamper else 0)
    room += sum(len(_asn1(each).dump()) for each in (identity.certificate, *identity.chain))

    def sign(page_language: str | None) -> bytes:
        output = BytesIO()
        with translation.override(page_language):
            session = pdf_signer.init_signing_session(writer, existing_fields_only=True)
            document = session.prepare_tbs_document(validation_info=None, bytes_reserved=2 * room)
            if signer.identified_by:
                session.sig_field["/V"][IDENTIFICATION_KEY] = TextStringObject(signer.identified_by)
            digest, _output = document.digest_tbs_document(output=output)
            attributes = PdfCMSSignedAttributes(signing_time=session.system_time)
            asyncio.run(document.perform_signature(digest.document_digest, attributes))
        return output.getvalue()

    # pyHanko starts an event loop, which it cannot do in a thread that already runs one.
    with ThreadPoolExecutor(max_workers=1) as thread:
        return thread.submit(sign, translation.get_language()).result()


def _asn1(certificate: x509.Certificate) -> Certificate:
    return Certificate.load(certificate.public_bytes(Encoding.DER))


class _SiteSigner(signers.Signer):
    """Signs with a key that is already open; pyHanko's own signer rechecks it every time."""

    def __init__(self, identity: Identity) -> None:
        issuers = SimpleCertificateStore()  # type: ignore[no-untyped-call]
        issuers.register_multiple(map(_asn1, identity.chain))
        super().__init__(signing_cert=_asn1(identity.certificate), cert_registry=issuers)
        self.key = identity.key

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        if isinstance(self.key, rsa.RSAPrivateKey):
            return self.key.sign(data, padding.PKCS1v15(), hashes.SHA256())
        return self.key.sign(data, ec.ECDSA(hashes.SHA256()))


class _TimeStamper(timestamps.HTTPTimeStamper):
    def __init__(self) -> None:
        super().__init__(settings.TIMESTAMP_URL, timeout=TIMESTAMP_TIMEOUT)

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        refusal = SheetError(_("The time-stamp server gave no time stamp, so nothing was signed. Try again."))
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            sound = is_time_stamp_of(token, message_digest)
        except Exception as error:  # The network and ASN.1 fail in many ways, all alike to us.
            logger.error("No time stamp: %s", type(error.__cause__ or error).__name__)
            raise refusal from error
        if not sound:  # It would make a sheet that can never be verified.
            raise refusal
        return token


@dataclass(frozen=True, kw_only=True)
class _Appearance(TextStampStyle):
    """The visible signature, typeset like the sheet so that a name in any script shows."""

    signer: Signer
    language: str
    border_width: int = 0
    timestamp_format: str = "%Y-%m-%dT%H:%M:%S%z"

    def create_stamp(  # type: ignore[override]
        self, writer: BasePdfFileWriter, box: BoxConstraints, text_params: dict[str, str]
    ) -> BaseStamp:
        time = datetime.fromisoformat(text_params["ts"]).astimezone(UTC)
        context = {"signer": self.signer, "time": time.strftime(TIME_FORMAT)}
        size = (float(box.width), float(box.height))
        picture = render_to_fit("sheets/signature.html", context, self.language, size)
        return _Picture(writer, self, box, picture)


class _Picture(BaseStamp):
    def __init__(self, writer: BasePdfFileWriter, style: _Appearance, box: BoxConstraints, picture: bytes) -> None:
        super().__init__(writer, style, box)
        self.form = writer.import_page_as_xobject(PdfFileReader(BytesIO(picture)))

    def _render_inner_content(self) -> list[bytes]:
        self.resources.xobject["/Signature"] = self.form
        return [b"/Signature Do"]
