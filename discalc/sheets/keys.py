"""The server's signing key, and the archive of every certificate that it has signed with.

A sheet belongs to this server if its certificate is in the archive. So old sheets stay verifiable after a certificate
is replaced or expires.
"""

import os
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID
from django.conf import settings
from django.utils.translation import gettext as _

from .errors import SheetError

LIFETIME = timedelta(days=20 * 365)  # Sheets are kept for the life of a plant.
CLOCK_SKEW = timedelta(days=1)
NOTICE = timedelta(weeks=6)  # Time enough to buy a certificate.
OTHER_PURPOSES = {
    ExtendedKeyUsageOID.SERVER_AUTH,
    ExtendedKeyUsageOID.CLIENT_AUTH,
    ExtendedKeyUsageOID.TIME_STAMPING,
    ExtendedKeyUsageOID.OCSP_SIGNING,
}


@dataclass(frozen=True)
class Identity:
    key: ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()

    @property
    def in_date(self) -> bool:
        certificate = self.certificate
        now = datetime.now(UTC)
        return certificate.not_valid_before_utc <= now <= certificate.not_valid_after_utc

    @property
    def may_sign_documents(self) -> bool:
        """A certificate that states no usage may be used for anything."""
        for extension in self.certificate.extensions:
            usage = extension.value
            if isinstance(usage, x509.KeyUsage) and not (usage.digital_signature or usage.content_commitment):
                return False
            if isinstance(usage, x509.ExtendedKeyUsage) and set(usage) <= OTHER_PURPOSES:
                return False
        return True


def fingerprint(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(hashes.SHA256()).hex()


def site_identity() -> Identity:
    """The organisation's key if one is set, even if expired. Otherwise the server's own, made when first needed."""
    try:
        identity = _organisation_identity() if settings.SIGNING_PKCS12 else _own_identity()
        if not identity.may_sign_documents:
            raise unusable(
                _("its certificate is not permitted to sign documents (see the certificate's “key usage” field)")
            )
        _archive(identity)
    except OSError as error:
        raise unusable(error.strerror or str(error)) from error
    return identity


def current_identity() -> Identity:
    """The key to sign with now."""
    identity = site_identity()
    if not identity.in_date:
        raise unusable(
            _("its certificate is valid only from %(start)s to %(end)s")
            % {
                "start": identity.certificate.not_valid_before_utc.date(),
                "end": identity.certificate.not_valid_after_utc.date(),
            }
        )
    return identity


def certificate_warning() -> str:
    """A warning for administrators about the organisation's certificate, if any. The server's own renews itself."""
    if not settings.SIGNING_PKCS12:
        return ""
    try:
        certificate = site_identity().certificate
    except SheetError as error:
        return str(error)
    start, end, now = certificate.not_valid_before_utc, certificate.not_valid_after_utc, datetime.now(UTC)
    if now < start:
        state = _("The signing certificate is not valid before %(start)s, so no sheet can be signed.")
    elif now > end:
        state = _("The signing certificate expired on %(end)s, so no sheet can be signed.")
    elif now > end - NOTICE:
        state = _("The signing certificate expires on %(end)s. After that, no sheet can be signed.")
    else:
        return ""
    remedy = _(
        "Replace the certificate file named in the server setting DISCALC_SIGNING_PKCS12. Sheets that are already "
        "signed can still be verified."
    )
    return f"{state % {'start': start.date(), 'end': end.date()}} {remedy}"


def rotate() -> Identity:
    """Replace the server's own key. The old key is destroyed and its certificate is kept."""
    if settings.SIGNING_PKCS12:
        raise SheetError(
            _(
                "The server signs with the certificate file named in the setting DISCALC_SIGNING_PKCS12. To change "
                "the certificate, replace that file."
            )
        )
    try:
        _create_own_key(replace=True)
    except OSError as error:
        raise unusable(error.strerror or str(error)) from error
    return current_identity()


def archived_chains() -> list[list[x509.Certificate]]:
    """Every certificate that the server has signed with, each followed by its issuers; newest first."""
    if settings.SIGNING_PKCS12:
        # A new machine that is given the organisation's key knows the sheets signed with it.
        with suppress(SheetError, OSError):
            _archive(_organisation_identity())
    chains = []
    for path in _archive_folder().glob("*.pem"):
        try:
            chains.append(x509.load_pem_x509_certificates(path.read_bytes()))
        except (OSError, ValueError) as error:
            raise SheetError(
                _("The server's certificate %(name)s cannot be read. Restore it from a backup.") % {"name": path.name}
            ) from error
    return sorted(chains, key=lambda chain: chain[0].not_valid_before_utc, reverse=True)


def generate_identity(name: str) -> Identity:
    """A P-256 key and a self-signed certificate that is good for signing documents only."""
    start = datetime.now(UTC) - CLOCK_SKEW
    key = ec.generate_private_key(ec.SECP256R1())
    common_name = name.encode()[:64].decode(errors="ignore")  # X.509's limit
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + LIFETIME)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .sign(key, hashes.SHA256())
    )
    return Identity(key, certificate)


def _key_file() -> Path:
    return Path(settings.DATA_DIR) / "keys" / "signing-key.p12"


def _archive_folder() -> Path:
    return _key_file().with_name("certificates")


def _organisation_identity() -> Identity:
    return _load(Path(settings.SIGNING_PKCS12).read_bytes(), settings.SIGNING_PKCS12_PASSWORD)


def _own_identity() -> Identity:
    if not _key_file().exists():
        _create_own_key(replace=False)
    identity = _load(_key_file().read_bytes(), "")
    if not identity.in_date:
        _create_own_key(replace=True)
        identity = _load(_key_file().read_bytes(), "")
    return identity


def _create_own_key(*, replace: bool) -> None:
    name = f"{settings.ORGANISATION} (discalc)" if settings.ORGANISATION else "discalc site"
    identity = generate_identity(name)
    bundle = pkcs12.serialize_key_and_certificates(
        None, identity.key, identity.certificate, None, serialization.NoEncryption()
    )
    _write(_key_file(), bundle, replace=replace)


@lru_cache(maxsize=2)  # Opening a PKCS#12 takes longer than signing with it.
def _load(bundle: bytes, password: str) -> Identity:
    try:
        key, certificate, chain = pkcs12.load_key_and_certificates(bundle, password.encode() or None)
    except ValueError as error:
        raise unusable(_("its password is wrong, or it is not a PKCS#12 file")) from error
    if certificate is None or not isinstance(key, ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey):
        raise unusable(_("it must hold an RSA or elliptic-curve key and that key's certificate"))
    return Identity(key, certificate, tuple(chain))


def _archive(identity: Identity) -> None:
    # Named by the whole chain: the same certificate may come back with other issuers.
    certificates = (identity.certificate, *identity.chain)
    pem = b"".join(certificate.public_bytes(Encoding.PEM) for certificate in certificates)
    digest = hashes.Hash(hashes.SHA256())
    digest.update(pem)
    name = f"{fingerprint(identity.certificate)[:16]}-{digest.finalize().hex()[:8]}.pem"
    if not (_archive_folder() / name).exists():
        _write(_archive_folder() / name, pem, replace=False)


def _write(path: Path, content: bytes, *, replace: bool) -> None:
    """Write a whole file or none, for its owner alone. Without `replace`, the first writer wins."""
    _key_file().parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    path.parent.mkdir(mode=0o700, exist_ok=True)
    descriptor, temporary = tempfile.mkstemp(dir=path.parent, suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        if replace:
            Path(temporary).replace(path)
        else:
            with suppress(FileExistsError):
                os.link(temporary, path)
    finally:
        Path(temporary).unlink(missing_ok=True)


def unusable(cause: str) -> SheetError:
    return SheetError(
        _("The server's signing key cannot be used: %(cause)s. Ask the server's administrator.") % {"cause": cause}
    )
