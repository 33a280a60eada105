"""Every backup in this folder opens whole, and what release 1.1.0 added to a site works in it."""

import hashlib
import json
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.urls import reverse

from discalc import sheets
from discalc.accounts.models import User
from discalc.backup.making import back_up
from discalc.hosting import installation
from discalc.projects import review
from discalc.projects.models import Device, Project, Revision
from sizing.engine import __version__
from tests.operations.make_backup import ATTACHED, HEADER, IN_REVIEW, ISSUER, REVIEWED, SEVERAL, TOKEN

FOLDER = Path(__file__).parent
# What a start makes anew: Django's own lists, the tables of the program, and today's verdicts.
RENEWED_TABLES = ("auth.permission", "contenttypes.", "projects.reassessment", "sizing.")
VERDICT = {"status", "grade", "only_rated", "size", "governing", "utilisation", "warning_count"}
RENEWED_COLUMNS = {
    "projects.device": {*VERDICT, "fingerprint", "program_version", "libraries"},
    "headers.header": {"changes", "heartbeat", "solved_by"},
}


def tables_of(backup):
    with ZipFile(backup) as archive:
        return {
            label: [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.read(f"tables/{label}.jsonl").splitlines()
            ]
            for label, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }


def test_this_release_has_left_a_backup():
    assert (FOLDER / f"site-{__version__.rpartition('.')[0]}.0.zip").exists(), "python -m tests.operations.make_backup"


@pytest.mark.parametrize("backup", sorted(FOLDER.glob("site-*.zip")), ids=lambda path: path.stem)
def test_every_stored_value_outlasts_a_restore(backup, restore_afresh):
    with ZipFile(backup) as archive:
        assert all(name.endswith(".pem") for name in archive.namelist() if name.startswith("keys/"))
    restore_afresh(backup)
    back_up(again := BytesIO())
    now = tables_of(again)
    for label, rows in tables_of(backup).items():
        if label.startswith("sizing.library") or not label.startswith(RENEWED_TABLES):
            for then, today in zip(rows, now[label], strict=True):
                kept = then.keys() - RENEWED_COLUMNS.get(label, set())
                assert {name: today[name] for name in kept} == {name: then[name] for name in kept}, label


@pytest.fixture
def owner(restore_afresh):
    restore_afresh(FOLDER / "site-1.1.0.zip")
    return User.objects.get(name="Owner")


def test_every_kind_of_case_opens_and_gives_its_verdict(owner, client_of):
    client, stored = client_of(owner), tables_of(FOLDER / "site-1.1.0.zip")["projects.device"]
    assert len(stored) > 25
    for then in stored:
        device = Device.objects.get(pk=then["id"])
        device.summarise()
        assert (device.status, device.size) == (then["status"], then["size"]), device.equipment
        assert not device.edited_since_issue
        assert client.get(device.scenarios.get().get_absolute_url()).status_code == 200
    assert "液化气" in client.get(reverse("library")).text
    answer = client_of(None).get("/api/v1/projects", headers={"Authorization": f"Bearer {TOKEN}"})
    assert [project["name"] for project in answer.json()["items"]] == ["Ölraffinerie"]


def test_identities_letterhead_and_reviews_carry_on(owner, client_of, settings, poppler):
    approved = Revision.objects.get(device__equipment=REVIEWED)
    assert [each.signer.identified_by for each in sheets.verify(approved.pdf()).signatures] == [
        "address",
        "sso",
        "word",
    ]
    assert poppler.valid(approved.pdf()) == [True] * 3 and approved.flag is None
    copy = client_of(owner).get(reverse("revision-review-copy", args=[approved.pk])).getvalue()
    assert "Company A" in poppler.text(copy) and " image " in poppler.run("pdfimages", copy, "-list")

    checker, waiting = User.objects.get(name="Checker"), Revision.objects.get(device__equipment=IN_REVIEW)
    for role in (sheets.SignerRole.CHECKED, sheets.SignerRole.APPROVED):
        review.sign(waiting, checker, role)
    assert poppler.valid(waiting.pdf()) == [True] * 3 and len(sheets.verify(waiting.pdf()).signatures) == 3

    settings.OIDC_ISSUER = ISSUER
    assert checker.signs_on and not owner.signs_on
    assert list(Project.objects.get().invitations.values_list("email", "role")) == [("invited@example.com", "editor")]


def test_the_relief_file_of_release_1_3_0_carries_on(restore_afresh, client_of, poppler, monkeypatch):
    restore_afresh(FOLDER / "site-1.3.0.zip")
    # As a later release finds it: everything is solved and judged again.
    Device.objects.update(program_version="earlier")
    monkeypatch.setattr("discalc.projects.reassessing.__version__", "later")
    installation.upgrade()
    client, plant = client_of(User.objects.get(name="Owner")), Device.objects.get(tag=HEADER).project
    stored = {row["id"]: row for row in tables_of(FOLDER / "site-1.3.0.zip")["projects.device"]}
    for device in plant.devices.all():
        assert (device.status, device.size) == (stored[device.pk]["status"], stored[device.pk]["size"]), device.tag
        assert client.get(device.get_absolute_url(), follow=True).status_code == 200
    for revision in Revision.objects.filter(device__project=plant):
        assert poppler.valid(revision.pdf()) == [True] and revision.flag is None
        assert client.get(revision.get_absolute_url()).status_code == 200
    assert hashlib.sha256(ATTACHED).hexdigest() in "".join(
        poppler.text(Revision.objects.get(device__tag=SEVERAL).pdf()).split()
    )
