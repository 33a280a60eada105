"""RFC 3161, against a dummy time-stamp server on loopback."""

import time
from io import BytesIO

import pytest
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.pdf_utils.reader import PdfFileReader

from discalc import sheets
from discalc.sheets import SheetError, Signer, SignerRole, network
from tests.sheets.authority import STAMPED_AT, Services, certify_authority, serving, stamping, tls_for_loopback

CHECKER = Signer(name="Checker")


@pytest.fixture
def server(services, stamper, settings):
    services.routes["/"] = stamping(stamper)
    settings.TIMESTAMP_URL = f"{services.url}/"
    return services


@pytest.fixture
def secure_server(services, stamper, settings, tmp_path):
    """Its TLS certificate is from the company's own authority, whose certificate is in `authority_file`."""
    company = certify_authority("Company CA")
    with serving(Services, tls_for_loopback(company, tmp_path)) as server:
        server.routes["/"] = stamping(stamper)
        server.authority_file = tmp_path / "company.pem"
        server.authority_file.write_bytes(company.certificate.public_bytes(Encoding.PEM))
        settings.TIMESTAMP_URL = f"{server.url}/"
        yield server


def is_stamped(pdf):
    return bool(PdfFileReader(BytesIO(pdf)).embedded_signatures[-1].signer_info["unsigned_attrs"])


def test_a_signature_carries_the_servers_time_stamp(server, prepared, poppler):
    pdf = sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)
    first, second = PdfFileReader(BytesIO(pdf)).embedded_signatures
    (attribute,) = second.signer_info["unsigned_attrs"]
    statement = attribute["values"][0]["content"]["encap_content_info"]["content"].parsed
    assert statement["gen_time"].native == STAMPED_AT
    assert not first.signer_info["unsigned_attrs"]
    assert poppler.valid(pdf) == [True, True]
    assert len(sheets.verify(pdf).signatures) == 2


def test_a_changed_time_stamp_is_refused(server, prepared):
    pdf = sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)
    stamped, earlier = (day.hex().upper().encode() for day in (b"20310506", b"20300506"))
    assert stamped in pdf
    with pytest.raises(SheetError, match="was changed"):
        sheets.verify(pdf.replace(stamped, earlier))


@pytest.mark.parametrize("fault", ["unavailable", "nonsense", "other digest"])
def test_without_a_sound_time_stamp_nothing_is_signed(server, stamper, prepared, fault):
    server.routes["/"] = stamping(stamper, fault)
    with pytest.raises(SheetError, match="time-stamp server"):
        sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)


def test_a_silent_server_is_not_waited_for(server, stamper, prepared, monkeypatch):
    monkeypatch.setattr(network, "TIMEOUT", 0.1)
    server.routes["/"] = lambda body: time.sleep(3) or stamping(stamper)(body)
    with pytest.raises(SheetError, match="time-stamp server"):
        sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)


def test_the_proxy_is_used_unless_the_host_is_exempt(server, proxy, prepared, monkeypatch):
    assert is_stamped(sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER))
    assert proxy.seen == [f"POST {server.url}/"]
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    assert is_stamped(sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER))
    assert (len(proxy.seen), len(server.seen)) == (1, 2)


def test_https_goes_through_the_proxy_and_trusts_what_the_system_does(secure_server, proxy, prepared, monkeypatch):
    with pytest.raises(SheetError, match="time-stamp server"):
        sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER)
    assert not secure_server.seen
    monkeypatch.setenv("SSL_CERT_FILE", str(secure_server.authority_file))
    assert is_stamped(sheets.add_signature(prepared, SignerRole.CHECKED, CHECKER))
    assert proxy.seen == [f"CONNECT 127.0.0.1:{secure_server.server_port}"] * 2
