"""The relief file in a project's JSON and in backups, and what earlier releases stored."""

import json
from io import BytesIO
from pathlib import Path

import pytest
from django.urls import reverse

from discalc.accounts.models import User
from discalc.backup.making import back_up
from discalc.lists import project_json
from discalc.plant import actions, attachments, own_causes
from discalc.plant.models import Action, StoredFile
from discalc.plant.status import status_of
from discalc.projects import editing
from discalc.projects.causes import FIRST_CAUSES
from discalc.projects.models import Device, Project, Revision
from tests.lists.conftest import Site
from tests.operations.conftest import restore_afresh  # noqa: F401

OWN, CONTENT = "own:Agitator stops", bytes(range(256)) * 40


@pytest.fixture
def source(project, device, scenario, owner, mine):
    own_causes.add(project, owner, OWN)
    editing.set_dismissal(device, owner, OWN, "There is none.")
    editing.edit_device(
        device, owner, device.details() | {"description": "Receiver", "drawings": "A\nB"}, device.version
    )
    editing.set_narrative(scenario, owner, "HV-3 is closed.", "")
    attachments.attach(device, owner, "report.bin", "Test report", CONTENT)
    actions.add(
        project, owner, device, {"text": "Confirm the MNFA", "owner": "Process", "state": "done", "outcome": "Yes"}
    )
    actions.add(project, owner, None, {"text": "Walk the line", "owner": "Operations", "due": "2030-12-31"})
    return Site(mine, project)


def kept(site):
    document = json.loads(site.export("json"))
    return {name: document.get(name) for name in ("devices", "own_causes", "actions", "files")}


def test_a_projects_json_carries_it_all(source, make_site):
    exported, copy = source.export("json"), make_site("Copy")
    copy.imported(exported, "project.json")
    assert kept(copy) == kept(source)
    assert len({(each.fingerprint, each.open_cause_count) for each in Device.objects.all()}) == 1
    assert Action.objects.count() == 4
    for site in (source, copy):
        site.upload(exported, "project.json")
        assert "There is nothing to save" in site.text


def test_a_list_or_an_earlier_releases_json_takes_nothing_away(source):
    before, document = kept(source), json.loads(source.export("json"))
    for name in ("own_causes", "actions", "files"):
        del document[name]
    (device,) = document["devices"]
    del device["description"], device["drawings"], device["attachments"], device["scenarios"][0]["narrative"]
    device["scenarios"][0]["inputs"]["flow"] = "9000 lb/h"
    source.imported(json.dumps(document), "project.json")
    source.imported(source.export("csv").replace(b"9000 lb/h", b"10000 lb/h"))
    assert kept(source) == before


def test_a_file_that_did_not_fit_is_named_and_not_taken_from_another_project(source, make_site, monkeypatch):
    monkeypatch.setattr(project_json, "MAX_BYTES", len(CONTENT))
    copy = make_site("Copy")
    job = copy.upload(source.export("json"), "project.json")
    assert "“report.bin” is not in this file" in copy.text
    copy.answer(job, save=True)
    assert copy.project.devices.get().attachments == []


@pytest.mark.parametrize(
    "damage",
    [
        {"files": ["x"]},
        {"files": {"a": "é"}},
        {"actions": 3},
        {"actions": [3, {"text": ""}]},
        {"own_causes": [1, "fire"]},
    ],
    ids=str,
)
def test_a_damaged_part_is_reported(source, make_site, damage):
    job = make_site("Copy").upload(json.dumps(json.loads(source.export("json")) | damage), "project.json")
    said = job.problem or " ".join(job.report["notices"])
    assert any(words in said for words in ("damaged", "wrong type", "is not imported")), said


def test_a_backup_holds_it_all(transactional_db, source, restore_afresh, client_of, tmp_path, issue_revision):  # noqa: F811
    revision, before = issue_revision(), kept(source)
    back_up(backup := BytesIO())
    (path := tmp_path / "backup.zip").write_bytes(backup.getvalue())
    restore_afresh(path)
    client = client_of(User.objects.get())
    assert kept(Site(client, source.project)) == before
    assert (
        client.get(reverse("revision-attachment", args=[revision.pk, StoredFile.objects.get().pk])).getvalue()
        == CONTENT
    )


@pytest.mark.parametrize("name", ["format-1", "1.1.0", "1.2.0"])
def test_an_earlier_releases_revisions_stay_as_complete_and_as_current_as_they_were(name, restore_afresh, client_of):  # noqa: F811
    restore_afresh(Path(__file__).parents[1] / "operations" / f"site-{name}.zip")
    assert Revision.objects.exists()
    for revision in Revision.objects.all():
        considered = {*revision.frozen["causes"], *revision.frozen["dismissed"]}
        assert revision.open_causes == [cause for cause in FIRST_CAUSES if cause not in considered]
        assert len(revision.record.checklist) == 7 and revision.record.fingerprint == revision.fingerprint
    for device in Device.objects.all():
        record = device.unsolved()
        assert (record.fingerprint, record.open_causes) == (device.fingerprint, device.open_cause_labels)
    for project in Project.objects.live():
        member = project.memberships.live().first()
        page = client_of(member.user).get(reverse("project-status", args=[project.pk]))
        assert len(page.context["lines"]) == len(status_of(project).equipment) == project.devices.live().count()
