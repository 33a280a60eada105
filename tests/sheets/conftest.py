"""Sheets made once for all these tests."""

import os
import shutil
from dataclasses import replace
from datetime import date
from uuid import UUID

import pytest
from django.test import override_settings

from discalc import sheets
from discalc.sheets import Heading, Issue, Sheet, Signer, SignerRole
from tests.sheets import authority
from tests.sheets.authority import answered_at, certify, certify_authority, listed_at

AIR = {
    "tag": "PSE-101",
    "scenario": "Blocked outlet",
    "service": "gas",
    "fluid": "Air",
    "mawp": "100 psig",
    "temperature": "100 degF",
    "flow": "10000 lb/h",
}
OWN_KEY = {"SIGNING_PKCS12": "", "TIMESTAMP_URL": "", "ORGANISATION": "", "SHEET_REGISTER": ""}


@pytest.fixture(scope="session")
def site_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("signing-site")
    with override_settings(DATA_DIR=folder, **OWN_KEY):
        sheets.prepare()
    return folder


@pytest.fixture(autouse=True)
def site(settings, site_folder, tmp_path):
    """Each test gets its own copy of the keys that signed the shared sheets."""
    settings.DATA_DIR = shutil.copytree(site_folder, tmp_path / "data")
    for name, value in OWN_KEY.items():
        setattr(settings, name, value)


@pytest.fixture
def services(monkeypatch):
    """A server on loopback for an authority's answers, reached directly whatever proxy this machine has."""
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    with authority.serving(authority.Services) as server:
        yield server


@pytest.fixture
def proxy(services, monkeypatch):
    with authority.serving(authority.Proxy) as server:
        monkeypatch.setenv("HTTP_PROXY", server.url)
        monkeypatch.setenv("HTTPS_PROXY", server.url)
        yield server


@pytest.fixture
def company(services, settings, tmp_path):
    """A root, an issuing authority that the root's list covers, and the site's certificate from that."""

    class Company:
        root = certify_authority("Company root")
        issuer = certify_authority("Company issuing CA", root, listed_at(f"{services.url}/root.crl"))
        revoked = False

        def install(self, *extensions, issuers=(root, issuer), **options):
            self.site = certify("Company sheets", self.issuer, *extensions, **options)
            settings.SIGNING_PKCS12 = str(self.site.bundle(tmp_path / "company.p12", issuers))
            settings.SIGNING_PKCS12_PASSWORD = "s3cret"

    company = Company()
    answers = {
        "/root.crl": lambda: authority.revocation_list(company.root),
        "/issuer.crl": lambda: authority.revocation_list(company.issuer, [company.site] * company.revoked),
        "/status": lambda: authority.status_response(company.site, company.issuer, company.revoked),
    }
    for path, answer in answers.items():
        kind = "application/pkix-crl" if path.endswith(".crl") else "application/ocsp-response"
        services.routes[path] = lambda _body, kind=kind, answer=answer: (200, kind, answer())
    company.sources = {"list": listed_at(f"{services.url}/issuer.crl"), "OCSP": answered_at(f"{services.url}/status")}
    return company


@pytest.fixture(scope="session")
def stamper():
    return authority.time_stamper()


@pytest.fixture
def case():
    return dict(AIR)


@pytest.fixture(scope="session")
def sheet():
    heading = Heading(
        project="Compressor house",
        client="Client A",
        plant="North plant",
        tag="PSE-101",
        equipment="Air receiver V-101",
        document_number="CH-CAL-001",
        revision="B",
    )
    return Sheet(heading=heading, cases=[AIR], dismissed=[("Tube rupture", "No exchanger")])


@pytest.fixture(scope="session")
def issue():
    identifier = UUID("6f1c2a54-0b7e-4c1d-9a35-2d8e47b1c903")
    return Issue(
        identifier=identifier,
        verify_url=f"https://discs.example/verify/{identifier}/",
        purpose="For design",
        earlier=[("A", date(2026, 3, 2), "For comment")],
    )


@pytest.fixture(scope="session")
def preparer():
    return Signer(name="Preparer", account="preparer@example.com")


@pytest.fixture(scope="session")
def prepared(site_folder, sheet, issue, preparer):
    with override_settings(DATA_DIR=site_folder, **OWN_KEY):
        return sheets.issued_sheet(sheet, issue, preparer)


@pytest.fixture(scope="session")
def checked(site_folder, prepared):
    with override_settings(DATA_DIR=site_folder, **OWN_KEY):
        return sheets.add_signature(prepared, SignerRole.CHECKED, Signer(name="校核人"))


@pytest.fixture(scope="session")
def approved(site_folder, checked):
    with override_settings(DATA_DIR=site_folder, **OWN_KEY):
        return sheets.add_signature(checked, SignerRole.APPROVED, Signer(name="Approver"))


@pytest.fixture(scope="session")
def signed(site_folder, sheet, preparer):
    unissued = replace(sheet, heading=replace(sheet.heading, revision=""))
    with override_settings(DATA_DIR=site_folder, **OWN_KEY):
        return sheets.signed_sheet(unissued, preparer)


@pytest.fixture(scope="session")
def draft(sheet):
    return sheets.draft_sheet(sheet)


@pytest.fixture(scope="session")
def foreign(tmp_path_factory, sheet, issue, preparer):
    """The same revision, from another site whose certificate has the same name."""
    with override_settings(DATA_DIR=tmp_path_factory.mktemp("other-site"), **OWN_KEY):
        return sheets.issued_sheet(sheet, issue, preparer)
