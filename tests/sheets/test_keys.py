import stat
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta
from io import StringIO

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.management import CommandError, call_command

from discalc import sheets
from discalc.sheets import SheetError, Signer, SignerRole, keys

CHECKER = Signer(name="Checker")


@pytest.fixture
def organisation(settings, tmp_path):
    """Give the site an RSA key whose certificate comes from a company's own authority."""

    def install():
        authority, key = keys.generate_identity("Company CA"), rsa.generate_private_key(65537, 2048)
        now = datetime.now(UTC)
        certificate = x509.CertificateBuilder(
            authority.certificate.subject,
            x509.Name.from_rfc4514_string("CN=Company sheets"),
            key.public_key(),
            x509.random_serial_number(),
            now - timedelta(days=400),
            now + timedelta(days=365),
        ).sign(authority.key, hashes.SHA256())
        protection = serialization.BestAvailableEncryption(b"s3cret")
        file = tmp_path / "company.p12"
        file.write_bytes(
            pkcs12.serialize_key_and_certificates(None, key, certificate, [authority.certificate], protection)
        )
        settings.SIGNING_PKCS12, settings.SIGNING_PKCS12_PASSWORD = str(file), "s3cret"
        return file

    return install


def test_the_first_start_makes_one_key_for_its_owner_alone(settings, tmp_path):
    settings.DATA_DIR = tmp_path / "new"
    with ThreadPoolExecutor(6) as threads:
        identities = list(threads.map(lambda _: keys.current_identity(), range(6)))
    assert len({identity.certificate for identity in identities}) == 1
    assert len(keys.archived_chains()) == 1
    for path in [settings.DATA_DIR / "keys", *(settings.DATA_DIR / "keys").rglob("*")]:
        assert stat.S_IMODE(path.stat().st_mode) == (0o700 if path.is_dir() else 0o600)


def test_the_certificate_names_the_organisation_and_can_issue_no_others(settings):
    settings.ORGANISATION = "化工设计院" * 10
    certificate = keys.rotate().certificate
    assert "化工设计院" in certificate.subject.rfc4514_string()
    assert not certificate.extensions.get_extension_for_class(x509.BasicConstraints).value.ca


def test_a_review_outlasts_a_new_certificate(prepared, poppler):
    before = keys.current_identity().certificate
    output = StringIO()
    call_command("rotate_certificate", stdout=output)
    after = keys.current_identity().certificate
    assert after != before
    assert keys.fingerprint(after) in output.getvalue()
    checked = sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)
    assert len(sheets.verify(checked).signatures) == 2
    assert poppler.valid(checked) == [True, True]


def test_an_outlived_certificate_is_renewed_and_its_sheets_still_verify(prepared, monkeypatch):
    class Future(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) + timedelta(days=25 * 365)

    before = keys.current_identity().certificate
    monkeypatch.setattr(keys, "datetime", Future)
    assert keys.current_identity().certificate.not_valid_before_utc > before.not_valid_after_utc
    assert sheets.verify(prepared).signatures


def test_deleting_a_certificate_disowns_its_sheets(prepared, settings):
    (old,) = (settings.DATA_DIR / "keys" / "certificates").iterdir()
    keys.rotate()
    old.unlink()
    with pytest.raises(SheetError, match="not signed with this server's"):
        sheets.verify(prepared)


def test_the_organisations_key_signs_and_is_remembered(organisation, prepared, settings, poppler):
    organisation()
    checked = sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)
    assert poppler.valid(checked) == [True, True]
    assert "Company sheets" in poppler.signatures(checked)[1]
    with pytest.raises(CommandError, match="replace that file"):
        call_command("rotate_certificate")
    settings.SIGNING_PKCS12 = ""
    assert len(sheets.verify(checked).signatures) == 2


def test_a_new_machine_with_the_same_pkcs12_knows_its_sheets(organisation, sheet, preparer, settings, tmp_path):
    organisation()
    pdf = sheets.signed_sheet(sheet, preparer)
    settings.DATA_DIR = tmp_path / "second-machine"
    assert sheets.verify(pdf).signatures[0].signer == preparer


def test_an_unusable_pkcs12_is_named_and_never_replaced_by_our_own(organisation, settings):
    file = organisation()
    settings.SIGNING_PKCS12_PASSWORD = "wrong"
    with pytest.raises(SheetError, match="password is wrong"):
        sheets.prepare()
    file.unlink()
    with pytest.raises(SheetError, match="No such file"):
        sheets.prepare()


def test_damaged_key_files_are_reported_and_left_alone(settings, prepared):
    key = settings.DATA_DIR / "keys" / "signing-key.p12"
    key.write_bytes(b"damaged")
    with pytest.raises(SheetError, match="cannot be used"):
        sheets.prepare()
    assert key.read_bytes() == b"damaged"
    next(key.with_name("certificates").iterdir()).write_bytes(b"damaged")
    with pytest.raises(SheetError, match="Restore it from a backup"):
        sheets.verify(prepared)
