"""A site that release 1.0.0 made, with a revision A on each device, restored into this release.

PSE-1  water at 365 °F, which flashes; approved     PSE-5  air, with everything stated
PSE-2  liquid propane, its size left to be picked   PSE-6  air, issued with a failed check
PSE-3  air with a Kd of 0.9                         PSE-7  water at 400 °F, which is steam
PSE-4  air, without MNFA and lengths
"""

import base64
import json
from io import StringIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from discalc.accounts.models import User
from discalc.accounts.tokens import make_token
from discalc.hosting import installation
from discalc.projects import editing, review
from discalc.projects.models import Device, Project, Reassessment, Revision, Signature
from discalc.sheets import SignerRole

BACKUP = Path(__file__).with_name("site-outdated-passes.zip")
FLAGGED = ["PSE-1", "PSE-2", "PSE-3", "PSE-7"]
KD_DOUBT = "A higher Kd overstates the capacity."


@pytest.fixture
def owner(restore_afresh):
    restore_afresh(BACKUP)
    return User.objects.get(name="Owner")


@pytest.fixture
def mine(client_of, owner):
    return client_of(owner)


def revision_of(tag):
    return Revision.objects.get(device__tag=tag, label="A")


def waiting(user):
    return sorted(Revision.objects.waiting_for(user).values_list("device__tag", flat=True))


def stored(label):
    with ZipFile(BACKUP) as archive:
        columns = json.loads(archive.read("manifest.json"))["tables"][label]["columns"]
        lines = archive.read(f"tables/{label}.jsonl").splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]


def test_only_passes_that_no_longer_hold_are_flagged_and_the_record_is_untouched(owner):
    flags = {each.device.tag: each.flag.grade for each in Revision.objects.all() if each.flag}
    assert flags.pop("PSE-7") in {"fail", "invalid"}
    assert flags == {"PSE-1": "fail", "PSE-2": "fail", "PSE-3": "doubtful"}
    # Today's engine would select a larger disc, but the equipment keeps the one that was issued.
    propane = revision_of("PSE-2")
    assert (propane.record.rows[0].size, propane.device.status, propane.device.size) == ("1-1/2 in", "fail", "1-1/2 in")
    assert propane.flag.reasons[-1].endswith("sheet: 1-1/2 in. This version of discalc would select 3 in.")

    assert {each.pk: each.frozen for each in Revision.objects.all()} == {
        row["id"]: row["frozen"] for row in stored("projects.revision")
    }
    assert {each.pk: bytes(each.pdf) for each in Signature.objects.all()} == {
        row["id"]: base64.b64decode(row["pdf"]) for row in stored("projects.signature")
    }
    grades = dict(Device.objects.values_list("tag", "grade"))
    assert [grades[f"PSE-{n}"] for n in (1, 3, 4, 5, 8)] == ["fail", "doubtful", "provisional", "clear", "invalid"]


def test_an_old_pass_is_green_only_if_it_had_no_warning(mine):
    pages = {tag: mine.get(revision_of(tag).get_absolute_url()).text for tag in ("PSE-4", "PSE-5")}
    assert "Ungraded pass · 2 warnings" in pages["PSE-4"] and "badge clear" not in pages["PSE-4"]
    assert "badge clear" in pages["PSE-5"]


def test_every_page_gives_the_reason_in_the_readers_language(mine):
    revision = revision_of("PSE-3")
    places = [revision, revision.device, revision.device.project]
    for address in [*(each.get_absolute_url() for each in places), reverse("waiting")]:
        assert all(text in mine.get(address).text for text in ("Now doubtful", KD_DOUBT)), address
        chinese = mine.get(address, headers={"Accept-Language": "zh-hans"}).text
        assert "现已存疑" in chinese and revision.reassessment.reasons["zh-hans"][0] in chinese, address
    assert KD_DOUBT not in revision.reassessment.reasons["zh-hans"][0]
    assert "Has issued revisions that may no longer pass" in mine.get(reverse("projects")).text
    listed = mine.get(revision.device.project.get_absolute_url(), {"grade": "flagged"}).context["devices"]
    assert [device.tag for device in listed] == FLAGGED


def test_lists_and_later_starts_solve_nothing_and_a_flag_costs_no_query(mine, monkeypatch):
    for module in ("limits.calculating", "sheets.reassessing"):
        monkeypatch.setattr(f"discalc.{module}.solve_device", None)
    installation.upgrade()

    def queries():
        with CaptureQueriesContext(connection) as made:
            for address in (Project.objects.get().get_absolute_url(), reverse("projects"), reverse("waiting")):
                assert mine.get(address).status_code == 200
        return len(made)

    with_four = queries()
    Reassessment.objects.exclude(revision__device__tag="PSE-1").delete()
    assert queries() == with_four


def test_a_flag_waits_for_the_owners_while_its_revision_is_in_force(owner, mine):
    checker = User.objects.get(name="Checker")
    assert waiting(owner) == FLAGGED
    assert "PSE-1" not in waiting(checker)

    review.withdraw(revision_of("PSE-3"), owner, "Wrong Kd")
    editing.delete_device(Device.objects.get(tag="PSE-7"), owner)
    water = Device.objects.get(tag="PSE-1")
    request = review.IssueRequest(
        label="B", purpose="As built", version=water.version, number=2, failure_reason="Known"
    )
    successor = review.issue(water, owner, request, str)
    assert waiting(owner) == ["PSE-1", "PSE-2"]
    for role in (SignerRole.CHECKED, SignerRole.APPROVED):
        review.sign(successor, checker, role)
    assert waiting(owner) == ["PSE-2"]
    for tag in ("PSE-1", "PSE-3"):
        assert "is no longer in force" in mine.get(revision_of(tag).get_absolute_url()).text

    review.withdraw(successor, owner, "Issued by mistake")
    assert waiting(owner) == ["PSE-1", "PSE-2"]


def test_whoever_holds_the_sheet_is_told_and_only_the_file_shows_the_reason(owner, client, tmp_path):
    water = revision_of("PSE-1")
    reason = water.flag.reasons[0]
    scanned = client.get(reverse("sheet-status", args=[water.identifier])).text
    assert "Now fails" in scanned and "gpm" not in scanned and "finding-pass" not in scanned
    uploaded = client.post(reverse("verify"), {"sheet": SimpleUploadedFile("sheet.pdf", water.pdf())}).text
    assert uploaded.index(reason) < uploaded.index("Unaltered, and signed by this server")

    said = {}
    for tag in ("PSE-1", "PSE-2", "PSE-3", "PSE-4", "PSE-6"):
        (tmp_path / "sheet.pdf").write_bytes(revision_of(tag).pdf())
        call_command("verify", tmp_path / "sheet.pdf", stdout=(said.setdefault(tag, StringIO())))  # or it raises
    assert all(text in said["PSE-1"].getvalue() for text in ("NOW FAILS", reason))
    assert "NOW FAILS" in said["PSE-2"].getvalue() and "NOW DOUBTFUL" in said["PSE-3"].getvalue()
    assert "NOW" not in said["PSE-4"].getvalue() + said["PSE-6"].getvalue()


def test_datasheet_summary_and_api_carry_the_flag(owner, mine, client, poppler):
    water = revision_of("PSE-1")
    datasheet = poppler.text(mine.get(reverse("revision-datasheet", args=[water.pk])).getvalue())
    assert "Now fails" in datasheet
    summary = poppler.text(mine.get(reverse("project-summary", args=[water.device.project_id])).getvalue())
    assert "1 revision no longer passes" in summary and "NOW FAILS" in summary
    assert "Revision A (Awaiting check, not in force). Its verdict: Now doubtful" in summary

    token = {"Authorization": f"Bearer {make_token(owner, 'Script')}"}
    flags = {
        tag: client.get(f"/api/v1/devices/{revision_of(tag).device_id}", headers=token).json()["revisions"][0]["flag"]
        for tag in ("PSE-3", "PSE-4")
    }
    assert flags["PSE-4"] is None
    assert flags["PSE-3"]["grade"] == "doubtful" and KD_DOUBT in flags["PSE-3"]["reasons"][0]
