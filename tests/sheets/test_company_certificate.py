"""Signing with a certificate from a company's authority: its chain, its status, its dates and its usage."""

from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from cryptography import x509
from cryptography.x509.oid import ExtendedKeyUsageOID as Purpose
from django.utils import translation
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import DocumentSecurityStore, validate_pdf_signature
from pyhanko_certvalidator import ValidationContext

from discalc import sheets
from discalc.sheets import SheetError, Signer, SignerRole, keys, validation_data
from tests.sheets.authority import key_usage

CHECKER = Signer(name="Checker")
SIGNS = key_usage("content_commitment")


def store(pdf):
    return DocumentSecurityStore.read_dss(PdfFileReader(BytesIO(pdf)))


def names(pdf):
    return {each.subject.native["common_name"] for each in store(pdf).load_certs()}


@pytest.mark.parametrize("source", ["list", "OCSP"])
def test_the_file_and_the_root_suffice_to_validate_every_signature(
    company, services, source, sheet, issue, preparer, poppler
):
    company.install(SIGNS, company.sources[source])
    pdf = sheets.add_signature(sheets.issued_sheet(sheet, issue, preparer), SignerRole.CHECKED, CHECKER)
    assert len(services.seen) == 2  # The second signature asked nothing.
    validation_data._recent.cache_clear()
    pdf = sheets.add_signature(pdf, SignerRole.APPROVED, CHECKER)
    assert len(store(pdf).crls) + len(store(pdf).ocsps) == 4

    services.seen.clear()
    offline = {"trust_roots": [company.root.asn1], "allow_fetching": False, "revocation_mode": "require"}
    for signature in PdfFileReader(BytesIO(pdf)).embedded_signatures:
        status = validate_pdf_signature(signature, store(pdf).as_validation_context(offline))
        assert status.bottom_line and status.trusted and status.docmdp_ok, status.pretty_print_details()
    assert not services.seen
    assert names(pdf) == {"Company root", "Company issuing CA", "Company sheets"}
    assert poppler.valid(pdf) == [True] * 3
    assert not sheets.verify(pdf).additions


def test_a_file_without_its_root_still_gets_its_status_and_through_the_proxy(company, services, proxy, prepared):
    company.install(SIGNS, company.sources["OCSP"], issuers=[company.issuer])
    assert len(store(sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)).ocsps) == 1
    assert proxy.seen == [f"POST {services.url}/status"]


def test_a_company_certificate_may_arrive_in_the_middle_of_a_review(company, prepared):
    company.install(SIGNS, company.sources["list"])
    reader = PdfFileReader(BytesIO(sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)))
    first = reader.embedded_signatures[0]
    assert validate_pdf_signature(first, ValidationContext(trust_roots=[first.signer_cert])).bottom_line


@pytest.mark.parametrize("answer", [(503, "text/plain", b""), (200, "application/ocsp-response", b"nonsense")])
@pytest.mark.parametrize("source", ["list", "OCSP"])
def test_an_authority_that_is_down_stops_nothing(company, services, prepared, answer, source, caplog):
    company.install(SIGNS, company.sources[source])
    services.routes = dict.fromkeys(services.routes, lambda _body: answer)
    pdf = sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)
    assert len(names(pdf)) == 3 and not store(pdf).ocsps and not store(pdf).crls
    assert [each.levelname for each in caplog.records if each.name.startswith("discalc")] == ["ERROR"]
    assert len(sheets.verify(sheets.add_signature(pdf, SignerRole.APPROVED, CHECKER)).signatures) == 3


@pytest.mark.parametrize(
    ("source", "fault", "missing"),
    [
        ("list", "", []),
        ("OCSP", "", []),
        ("list", "/root.crl", ["Company issuing CA"]),
        ("OCSP", "/root.crl", ["Company issuing CA"]),
        ("list", "/issuer.crl", ["Company sheets"]),
        ("OCSP", "/status", ["Company sheets"]),
        ("OCSP", "no room for lists", ["Company issuing CA"]),
        ("OCSP", "no root", ["Company issuing CA"]),
    ],
)
def test_the_log_names_each_certificate_whose_status_is_missing(
    company, services, caplog, monkeypatch, source, fault, missing
):
    company.install(SIGNS, company.sources[source], issuers=[company.issuer] + [company.root] * (fault != "no root"))
    services.routes[fault] = lambda _body: (503, "text/plain", b"")
    if fault == "no room for lists":
        monkeypatch.setattr(validation_data, "ROOM_FOR_LISTS", 10)
    data = validation_data.validation_data(keys.current_identity())
    logged = " ".join(each.message for each in caplog.records if each.name.startswith("discalc"))
    assert [name for name in ("Company root", "Company issuing CA", "Company sheets") if name in logged] == missing
    assert bool(logged) == bool(missing)
    assert len(data.responses) + len(data.lists) == 2 - len(missing)


@pytest.mark.parametrize("source", ["list", "OCSP"])
def test_a_revoked_certificate_signs_nothing(company, prepared, source):
    company.install(SIGNS, company.sources[source])
    company.revoked = True
    with pytest.raises(SheetError, match="has been revoked"):
        sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)


def test_an_expired_certificate_stops_signing_alone(company, sheet, preparer, monkeypatch, capsys, client, settings):
    class Later(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) + timedelta(days=101)

    company.install(SIGNS, days=(-1, 100))
    pdf = sheets.signed_sheet(sheet, preparer)
    monkeypatch.setattr(keys, "datetime", Later)
    settings.DATA_DIR = settings.DATA_DIR / "new-machine"
    sheets.prepare()
    assert "expired on" in capsys.readouterr().err
    assert sheets.verify(pdf).signatures and sheets.review_copy(pdf) and sheets.draft_sheet(sheet)
    assert x509.load_pem_x509_certificate(client.get("/certificate.crt").content) == company.site.certificate
    with pytest.raises(SheetError, match="valid only from"):
        sheets.signed_sheet(sheet, preparer)


@pytest.mark.parametrize(
    ("days", "words"), [((-9, 41), "expires on"), ((-9, -1), "expired on"), ((2, 99), "not valid before")]
)
def test_administrators_alone_are_warned_and_weeks_before(company, client, django_user_model, days, words):
    user = django_user_model.objects.create(email="admin@example.com", name="Administrator", is_staff=True)
    client.force_login(user)
    company.install(SIGNS, days=(-9, 43))
    assert "DISCALC_SIGNING_PKCS12" not in client.get("/projects/").text

    company.install(SIGNS, days=days)
    day = datetime.now(UTC) + timedelta(days=days[0] if days[0] > 0 else days[1])
    assert f"{words} {day.date()}" in client.get("/projects/").text
    with translation.override("zh-hans"):
        assert "签名证书" in keys.certificate_warning()
    django_user_model.objects.update(is_staff=False)
    assert words not in client.get("/projects/").text


@pytest.mark.parametrize(
    "usage", [key_usage("key_encipherment"), x509.ExtendedKeyUsage([Purpose.SERVER_AUTH, Purpose.CLIENT_AUTH])]
)
def test_a_certificate_that_may_not_sign_is_refused(company, prepared, usage):
    company.install(usage)
    with pytest.raises(SheetError, match="key usage"):
        sheets.prepare()
    with pytest.raises(SheetError, match="key usage"):
        sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)


@pytest.mark.parametrize(
    "usage", [key_usage("digital_signature"), x509.ExtendedKeyUsage([Purpose.CLIENT_AUTH, Purpose.EMAIL_PROTECTION])]
)
def test_the_usages_that_may_sign(company, prepared, usage):
    company.install(usage)
    assert len(sheets.verify(sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)).signatures) == 2
