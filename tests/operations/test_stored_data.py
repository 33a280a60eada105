"""What the first release stored opens whole in this one, and what a later one stored is refused."""

import base64
import json
import re
from html import unescape
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder
from django.urls import reverse

from discalc import sheets
from discalc.accounts.models import User
from discalc.accounts.tokens import make_token
from discalc.hosting import installation
from discalc.projects import review
from discalc.projects.models import Device, Event, Project, Revision, Scenario, Signature
from discalc.projects.record import FORMAT_VERSION
from discalc.sheets.recalculation import recalculate

NEWER = "saved by a newer version of discalc"


@pytest.fixture
def stored(first_format, restore_afresh):
    """Restores the backup. stored("projects.device") gives that table as the file has it."""
    restore_afresh(first_format)

    def rows(label):
        with ZipFile(first_format) as archive:
            columns = json.loads(archive.read("manifest.json"))["tables"][label]["columns"]
            lines = archive.read(f"tables/{label}.jsonl").splitlines()
        return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]

    return rows


@pytest.fixture
def preparer(stored, client_of):
    return client_of(User.objects.get(email="preparer@example.com"))


def test_accounts_roles_library_and_token_work(stored, client, settings, password):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    assert client.login(username="preparer@example.com", password=password)
    assert sorted(Project.objects.get(plant="北厂").memberships.values_list("user__name", "role")) == [
        ("Approver", "reviewer"),
        ("Checker", "reviewer"),
        ("Owner", "owner"),
        ("Preparer", "editor"),
        ("Viewer", "viewer"),
    ]
    assert User.objects.get(name="Viewer").get_all_permissions() == {"projects.view_project"}
    library = client.get(reverse("library")).text
    assert "Maker R, 2 in" in library and "导热油" in library
    answer = client.get("/api/v1/projects", headers={"Authorization": f"Bearer discalc_{'0' * 43}"})
    assert [project["name"] for project in answer.json()["items"]] == ["Compressor house"]


def test_every_case_is_as_it_was_typed_and_gives_its_verdict(stored, preparer):
    devices, methods = {row["id"]: row for row in stored("projects.device")}, set()
    for row in stored("projects.scenario"):
        scenario, then = Scenario.objects.get(pk=row["id"]), devices[row["device_id"]]
        case = scenario.device.case_of(scenario)
        assert case == then["inputs"] | row["inputs"] | {"tag": then["tag"], "scenario": row["name"]}
        methods.add(case.get("method", "kd"))
        deleted = row["deleted_at"] or then["deleted_at"]
        assert preparer.get(scenario.get_absolute_url()).status_code == (404 if deleted else 200)
    assert methods == {"kd", "kr", "combination", "certified", "burst"}
    assert len(Device.objects.get(tag="PSE-104").inputs["piping"]) == 7

    first = Device.objects.get(tag="PSE-101")
    assert first.warning_count and first.badge == first.solve().badge  # later columns, which the upgrade fills
    kept = ("tag", "equipment", "serial", "purchase", "dismissed", "status", "size", "governing")
    for device in Device.objects.live():
        device.summarise()
        assert [getattr(device, name) for name in kept] == [devices[device.pk][name] for name in kept]
        assert not device.edited_since_issue
        assert device.tag in preparer.get(device.get_absolute_url()).text

    assert Event.objects.count() == len(stored("projects.event"))
    history = preparer.get(reverse("device-history", args=[Device.objects.get(tag="PSE-101").pk])).text
    assert "The fire load is too low." in history and "13000 lb/h" in history


def test_revisions_open_and_their_sheets_are_the_same_bytes_and_verify(stored, preparer, poppler):
    assert [(str(each.device), each.label, each.state) for each in Revision.objects.order_by("pk")] == [
        ("PSE-101", "A", "returned"),
        ("PSE-101", "B", "approved"),
        ("PSE-104", "A", "awaiting_check"),
    ]
    files = {row["id"]: base64.b64decode(row["pdf"]) for row in stored("projects.signature")}
    assert {signature.pk: bytes(signature.pdf) for signature in Signature.objects.all()} == files
    for revision, signatures in zip(Revision.objects.order_by("pk"), (1, 3, 1), strict=True):
        pdf = preparer.get(reverse("revision-sheet", args=[revision.pk])).getvalue()
        assert pdf in files.values() and poppler.valid(pdf) == [True] * signatures
        record = sheets.verify(pdf).record
        assert (record.identifier, record.cases) == (revision.identifier, revision.record.cases)
        today = recalculate(record)
        assert not today.contradicts and today.flag == revision.flag
        assert revision.reassessment.program_version == today.program_version
        assert preparer.get(revision.get_absolute_url()).status_code == 200
    approved = Revision.objects.get(state="approved")
    assert "316L" in poppler.text(preparer.get(reverse("revision-datasheet", args=[approved.pk])).getvalue())
    assert "Fire" in poppler.text(preparer.get(reverse("revision-review-copy", args=[approved.pk])).getvalue())
    device = Device.objects.get(tag="PSE-101")
    assert "12000 lb/h" in preparer.get(reverse("device-compare", args=[device.pk]), {"from": 1, "to": 2}).text


def test_a_revisions_page_has_every_step_and_input_that_it_stored(stored, preparer):
    for revision in Revision.objects.all():
        page = unescape(preparer.get(revision.get_absolute_url()).text.partition('class="reading"')[2])
        shared, *chapters = revision.record.chapters
        for result, chapter in zip(revision.record.results, chapters, strict=True):
            shown = [step.as_dict() for step in (*shared.transcript.steps, *chapter.transcript.steps)]
            assert sorted(shown, key=result["steps"].index) == result["steps"]
            assert [step["what"] for step in shown if step["what"] not in page] == []
        assert "MAWP</dt>" in page


def test_a_better_real_fluid_check_is_shown_and_raises_no_alarm(stored, client):
    pdf = Revision.objects.get(device__tag="PSE-104").pdf()
    page = client.post(reverse("verify"), {"sheet": SimpleUploadedFile("sheet.pdf", pdf)}).text
    assert "the same rated capacity, but a different result" in page and "46,277 SCFM" in page
    assert "finding-fail" not in page


def test_a_review_that_was_under_way_can_be_finished(stored, poppler):
    revision = Revision.objects.in_review().get()
    for role in (sheets.SignerRole.CHECKED, sheets.SignerRole.APPROVED):
        review.sign(revision, User.objects.get(name="Checker"), role)
    assert poppler.valid(revision.pdf()) == [True] * 3
    assert len(sheets.verify(revision.pdf()).signatures) == 3


def make_newer(model):
    connection.cursor().execute(f"UPDATE {model._meta.db_table} SET format_version = %s", [FORMAT_VERSION + 1])


def test_a_newer_device_is_neither_shown_nor_overwritten(device, owner, client_of, air, contents):
    scenario, client, token = device.scenarios.get(), client_of(owner), make_token(owner, "Script")
    client.raise_request_exception = False
    make_newer(Device)
    assert NEWER in client.get(f"/api/v1/devices/{device.pk}", headers={"Authorization": f"Bearer {token}"}).text
    before = contents()
    saving = client.post(reverse("scenario-save", args=[scenario.pk]), air | {"flow": "77 lb/h", "_version": 2})
    assert re.search(r'name="flow" value="77 lb/h"', saving.text)
    for response in (saving, client.get(device.get_absolute_url()), client.get(scenario.get_absolute_url())):
        assert response.status_code == 503 and NEWER in response.text
    assert contents() == before


@pytest.mark.parametrize("model", [Device, Revision])
def test_a_server_does_not_start_on_newer_cases(stored, preparer, model):
    address = Revision.objects.first().get_absolute_url()
    make_newer(model)
    with pytest.raises(CommandError, match=NEWER), installation.reporting_faults():
        installation.upgrade()
    preparer.raise_request_exception = False
    assert NEWER in preparer.get(address).text


def test_a_database_that_a_later_release_migrated_is_left_alone(db, tmp_path):
    MigrationRecorder(connection).record_applied("projects", "9999_later")
    with pytest.raises(CommandError, match=NEWER):
        call_command("serve", port=0)
