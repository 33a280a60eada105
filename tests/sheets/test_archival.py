"""PDF/A-3b, as veraPDF sees it."""

import base64
import json
import os
import shutil
import subprocess
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from discalc import sheets
from discalc.sheets import Layout, SignerRole
from tests.sheets.authority import key_usage, stamping


def broken_rules(documents, folder):
    """In one run, since the validator is slow to start."""
    files = [folder / f"{name}.pdf" for name in documents]
    for file, pdf in zip(files, documents.values(), strict=True):
        file.write_bytes(pdf)
    command = ["verapdf", "--flavour", "3b", "--format", "json", *files]
    short_lived = {"JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1"}  # Optimising would take longer than validating.
    run = subprocess.run(command, env=os.environ | short_lived, capture_output=True, check=False)
    return {
        Path(job["itemDetails"]["name"]).stem: [
            rule["description"] for rule in job["validationResult"][0]["details"]["ruleSummaries"]
        ]
        for job in json.loads(run.stdout)["report"]["jobs"]
    }


@pytest.fixture
def chinese(sheet, preparer):
    """With markup in its title, and a logo that is partly transparent."""
    Image.new("RGBA", (8, 8), (20, 80, 140, 128)).save(logo := BytesIO(), "PNG")
    layout = Layout(language="zh-hans", logo=f"data:image/png;base64,{base64.b64encode(logo.getvalue()).decode()}")
    heading = replace(sheet.heading, tag="泄放 <b>&amp;{0}")
    return sheets.signed_sheet(replace(sheet, heading=heading, layout=layout), preparer)


@pytest.mark.skipif(not shutil.which("verapdf"), reason="veraPDF is not installed")
def test_signed_sheets_are_archival_and_a_draft_is_not(
    prepared, approved, chinese, draft, company, services, stamper, settings, preparer, tmp_path
):
    company.install(key_usage("content_commitment"), company.sources["list"])
    services.routes["/"] = stamping(stamper)
    settings.TIMESTAMP_URL = f"{services.url}/"
    stamped = sheets.add_signature(prepared, SignerRole.CHECKED, preparer)
    assert PdfReader(BytesIO(chinese)).pages[0].images
    signed = {"prepared": prepared, "approved": approved, "chinese": chinese, "stamped": stamped}

    broken = broken_rules(signed | {"draft": draft}, tmp_path)
    assert broken.pop("draft")
    assert broken == {name: [] for name in signed}


def test_the_attachments_belong_to_the_document(approved):
    root = PdfReader(BytesIO(approved)).root_object
    assert root.get("/Version", "/1.7") == "/1.7"
    assert {each.get_object()["/UF"] for each in root["/AF"]} == {"cases.json", "record.json"}


def test_a_title_stays_text_in_the_metadata(chinese):
    assert "泄放 <b>&amp;{0}" in PdfReader(BytesIO(chinese)).xmp_metadata.dc_title["x-default"]


def test_unsigned_documents_claim_nothing(draft, approved):
    for pdf in (draft, sheets.review_copy(approved)):
        assert "/Metadata" not in PdfReader(BytesIO(pdf)).root_object
