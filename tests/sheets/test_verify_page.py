import html
import re
from dataclasses import replace
from io import BytesIO
from urllib.parse import parse_qsl
from uuid import uuid4

import pytest
from cryptography import x509
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from pyhanko.pdf_utils.reader import PdfFileReader

from discalc import sheets
from discalc.sheets import ReviewState, Standing, keys, recalculation, standing
from discalc.sheets.verification import Refusal
from sizing.engine.study.device import solve_device

pytestmark = pytest.mark.django_db


@pytest.fixture
def register(settings, monkeypatch, issue):
    """Say where the shared revision stands."""

    def enter(state, *, superseded=False):
        entries = {issue.identifier: Standing(state=state, superseded=superseded)}
        monkeypatch.setattr(standing, "entries", entries.get, raising=False)
        settings.SHEET_REGISTER = "discalc.sheets.standing.entries"

    return enter


@pytest.fixture
def upload(client):
    def post(pdf, status=200):
        response = client.post(reverse("verify"), {"sheet": SimpleUploadedFile("a.pdf", pdf)})
        assert response.status_code == status
        return html.unescape(response.text)

    return post


def test_a_stranger_sees_who_signed_when_and_the_status(upload, register, approved):
    register(ReviewState.APPROVED)
    page = upload(approved)
    for text in ["Unaltered", "Checked and approved", "No later revision", "the same numbers"]:
        assert text in page
    for signature in sheets.verify(approved).signatures:
        assert signature.signer.name in page
        assert f"{signature.time:%Y-%m-%d %H:%M} UTC" in page


@pytest.mark.parametrize(
    ("state", "superseded", "expected"),
    [
        (ReviewState.APPROVED, True, "A later revision supersedes this one"),
        (ReviewState.APPROVED, False, "An earlier copy of this revision"),
        (ReviewState.AWAITING_CHECK, False, "waiting to be checked"),
        (ReviewState.RETURNED, False, "Returned to its preparer"),
        (ReviewState.WITHDRAWN, False, "Withdrawn"),
    ],
)
def test_the_status_of_a_copy_with_one_signature(upload, register, prepared, state, superseded, expected):
    register(state, superseded=superseded)
    page = upload(prepared)
    assert expected in page
    assert page.count("Not signed in this copy") == 2


def test_a_sheet_outside_the_register_is_never_called_current(upload, signed, prepared):
    assert "Not an issued revision" in upload(signed)
    assert "Status unknown" in upload(prepared)


def test_each_refusal_shows_its_message_and_nothing_from_the_file(upload, register, approved, foreign, draft):
    register(ReviewState.APPROVED)
    files = {
        Refusal.ALTERED: approved.replace(b"(Approver)", b"(Imposter)"),
        Refusal.APPENDED: approved + b"\n",
        Refusal.FOREIGN: foreign,
        Refusal.UNSIGNED: draft,
        Refusal.CUT_OFF: approved[:-200],
        Refusal.NOT_PDF: b"",
        Refusal.TOO_LARGE: approved.ljust(21 * 2**20),
    }
    for refusal, pdf in files.items():
        page = upload(pdf, status=422)
        assert [each for each in Refusal if str(each.label) in page] == [refusal]
        assert not re.search("PSE-101|Preparer|Unaltered|and approved", page)


def test_posting_no_file_asks_for_one(client):
    assert "Choose the PDF" in client.post(reverse("verify")).text


def test_changed_numbers_in_todays_engine_are_listed(upload, signed, monkeypatch):
    def other_engine(cases):
        return solve_device([{**case, "mawp": "110 psig"} for case in cases])

    monkeypatch.setattr(recalculation, "solve_device", other_engine)
    page = upload(signed)
    assert "gives different numbers" in page
    assert "<td>124.7 psia</td><td>135.7 psia</td>" in page


def test_one_click_reopens_the_inputs(upload, client, signed, case):
    (address,) = re.findall(r'href="(/\?[^"]*mawp[^"]*)"', upload(signed))
    assert dict(parse_qsl(address.removeprefix("/?"))) == case
    assert "124.7" in client.get(address).text


def test_a_scenario_reopens_on_the_disc_of_its_sheet(upload, sheet, case):
    both = replace(sheet, cases=[case, case | {"scenario": "Larger", "flow": "40000 lb/h"}])  # 6.4 in2, so 3 in
    addresses = re.findall(r'href="/\?([^"]*mawp[^"]*)"', upload(sheets.signed_sheet(both, sheets.Signer(name="A"))))
    assert [dict(parse_qsl(address))["size"] for address in addresses] == ["3 in", "3 in"]


def test_the_files_text_stays_text(client, sheet):
    text = "<script>alert(1)</script>"
    odd = replace(
        sheet,
        heading=replace(sheet.heading, tag=text),
        cases=[{**sheet.cases[0], "scenario": text}],
    )
    pdf = sheets.signed_sheet(odd, sheets.Signer(name=text))
    page = client.post(reverse("verify"), {"sheet": SimpleUploadedFile("a.pdf", pdf)}).text
    assert text not in page
    assert page.count(html.escape(text)) == 3


def test_the_qr_address_gives_the_status_alone(client, register, issue):
    register(ReviewState.APPROVED, superseded=True)
    response = client.get(reverse("sheet-status", args=[issue.identifier]))
    assert "Superseded" in response.text
    assert "Unaltered," not in response.text
    assert "no-store" in response["Cache-Control"]
    unknown = client.get(reverse("sheet-status", args=[uuid4()]))
    assert unknown.status_code == 404
    assert "no issued revision with this identifier" in unknown.text


def test_the_certificate_of_any_sheet_can_be_downloaded(client, signed):
    used = PdfFileReader(BytesIO(signed)).embedded_signatures[0].signer_cert

    def download(**query):
        content = client.get(reverse("certificate"), query).content
        assert b"PRIVATE" not in content
        return x509.load_pem_x509_certificate(content).serial_number

    assert download() == used.serial_number
    keys.rotate()
    assert download() != used.serial_number
    assert used.sha256.hex() in client.get(reverse("verify")).text
    assert download(sha256=used.sha256.hex()) == used.serial_number
    assert client.get(reverse("certificate"), {"sha256": "../signing-key"}).status_code == 404
