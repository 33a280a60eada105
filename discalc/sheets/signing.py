"""Add visible PAdES signatures to a PDF, each as an incremental update that keeps the earlier ones valid."""

import asyncio
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from io import BytesIO

from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, padding, rsa
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _
from pyhanko.pdf_utils.generic import TextStringObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import BoxConstraints
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.writer import BasePdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.signers.constants import ESIC_EXTENSION_1
from pyhanko.sign.signers.pdf_cms import PdfCMSSignedAttributes
from pyhanko.sign.validation.dss import DocumentSecurityStore
from pyhanko.stamp import BaseStamp, TextStampStyle
from pyhanko_certvalidator.registry import SimpleCertificateStore

from .archival import make_archival
from .content import SignerRole
from .errors import SheetError
from .keys import Identity, current_identity
from .rendering import Place, render_to_fit
from .signer import IDENTIFICATION_KEY, Signer
from .text import one_line
from .timestamps import SiteTimeStamper
from .validation_data import as_asn1, validation_data
from .verification import Refusal, SheetRefusedError, verify

TIME_FORMAT = "%Y-%m-%d %H:%M:%S UTC"
ENVELOPE_ROOM = 2048  # bytes, besides the certificates
TIMESTAMP_ROOM = 16384


def sign_first(pdf: bytes, places: Mapping[SignerRole, Place], signer: Signer, language: str) -> bytes:
    """Lay out every signature field, then certify the file as its preparer: only those fields may still change."""
    writer = _Writer(BytesIO(pdf))
    make_archival(writer)
    for role, place in places.items():
        field = fields.SigFieldSpec(role.value, on_page=place.page, box=place.box)
        fields.append_signature_field(writer, field)
    return _sign(writer, SignerRole.PREPARED, signer, language)


def add_signature(pdf: bytes, role: SignerRole, signer: Signer) -> bytes:
    """`pdf` with the next signature appended. Only an unaltered sheet of this server is signed."""
    sheet = verify(pdf)
    if sheet.additions:  # The server signs only bytes that it wrote itself.
        raise SheetRefusedError(Refusal.APPENDED)
    if role not in sheet.unsigned_roles:
        if any(signature.role == role for signature in sheet.signatures):
            raise SheetError(_("This sheet is already signed for that role."))
        raise SheetError(_("This sheet has no signature box for that role."))
    if role != sheet.unsigned_roles[0]:
        raise SheetError(_("A sheet must be checked before it is approved."))
    return _sign(_Writer(BytesIO(pdf)), SignerRole(role), signer, sheet.record.language)


def _sign(writer: IncrementalPdfFileWriter, role: SignerRole, signer: Signer, language: str) -> bytes:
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
        certify=role == SignerRole.PREPARED,
        docmdp_permissions=fields.MDPPerm.FILL_FORMS,  # Later signatures, and no comments.
    )
    timestamper = SiteTimeStamper() if settings.TIMESTAMP_URL else None  # type: ignore[no-untyped-call]
    pdf_signer = _PdfSigner(
        metadata,
        _SiteSigner(identity),
        timestamper=timestamper,
        stamp_style=_Appearance(signer=signer, language=language),
    )
    # Stating the room spares pyHanko a trial signature and a trial time stamp.
    room = ENVELOPE_ROOM + (TIMESTAMP_ROOM if timestamper else 0)
    room += sum(len(as_asn1(each).dump()) for each in (identity.certificate, *identity.chain))

    def sign(page_language: str | None) -> bytes:
        output = BytesIO()
        with translation.override(page_language):
            if settings.SIGNING_PKCS12:
                _embed_validation_data(writer, identity)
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


def _embed_validation_data(writer: IncrementalPdfFileWriter, identity: Identity) -> None:
    """Before the signature, which then covers them and is still the last thing in the file."""
    data = validation_data(identity)
    DocumentSecurityStore.supply_dss_in_writer(
        writer, None, certs=data.certificates, ocsps=data.responses, crls=data.lists
    )


class _Writer(IncrementalPdfFileWriter):
    def _update_meta(self) -> None:
        """pyHanko would name itself in one of the two descriptions, which must agree in an archival file."""


class _PdfSigner(signers.PdfSigner):
    def register_extensions(self, pdf_out: BasePdfFileWriter, *, md_algorithm: str) -> None:
        """pyHanko would declare PDF 2.0 for an elliptic curve, and PDF/A-3 is PDF 1.7."""
        pdf_out.register_extension(ESIC_EXTENSION_1)


class _SiteSigner(signers.Signer):
    """Signs with a key that is already open; pyHanko's own signer rechecks it every time."""

    def __init__(self, identity: Identity) -> None:
        issuers = SimpleCertificateStore()
        issuers.register_multiple(map(as_asn1, identity.chain))
        super().__init__(signing_cert=as_asn1(identity.certificate), cert_registry=issuers)
        self.key = identity.key

    async def async_sign_raw(self, data: bytes, digest_algorithm: str, dry_run: bool = False) -> bytes:
        if isinstance(self.key, rsa.RSAPrivateKey):
            return self.key.sign(data, padding.PKCS1v15(), hashes.SHA256())
        return self.key.sign(data, ec.ECDSA(hashes.SHA256()))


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
