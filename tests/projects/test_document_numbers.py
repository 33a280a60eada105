"""A document number names one device, by whatever way it is given."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from discalc.accounts.tokens import make_token
from discalc.lists.models import Job
from discalc.projects import bulk, editing, managing
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device


@pytest.fixture
def number(owner):
    def give(device, text):
        device.refresh_from_db()
        editing.edit_device(device, owner, device.details() | {"own_number": text}, device.version)

    return give


@pytest.fixture
def other(project, owner, device):
    return editing.create_device(project, owner, "PSE-102")


def numbers(project):
    return [each.document_number for each in project.devices.live().order_by("serial")]


@pytest.mark.parametrize(
    ("taken", "holder"), [("CALC-001", "PSE-101"), ("ｃａｌｃ-001", "PSE-101"), ("CALC-000", "Relief")]
)
def test_the_form_names_who_has_the_number_and_keeps_what_was_entered(mine, project, other, taken, holder):
    entered = {"tag": other.tag, "own_number": taken, "material": "Nickel", "version": other.version}
    page = mine.post(reverse("device-edit", args=[other.pk]), entered).text
    assert f"belongs to {holder}" in page and 'value="Nickel"' in page
    assert numbers(project) == ["CALC-001", "CALC-002"]


def test_running_numbers_pass_over_one_that_a_device_has_as_its_own(project, owner, device, number):
    number(device, "CALC-002")
    editing.create_device(project, owner, "PSE-102")
    imported = [Device(project=project, tag="PSE-103"), Device(project=project, tag="PSE-104", own_number="CALC-004")]
    bulk.save_all(project, owner, [bulk.prepare(each, []) for each in imported], "a file")
    assert numbers(project) == ["CALC-002", "CALC-003", "CALC-005", "CALC-004"]


def test_going_back_to_a_running_number_that_was_taken_is_refused(device, other, number):
    number(device, "D-1")
    number(other, "CALC-001")
    with pytest.raises(RefusedError, match="belongs to PSE-102"):
        number(device, "")


def test_an_issued_number_stays_with_its_device(device, other, number, issue_revision):
    issue_revision()
    number(device, "D-1")
    with pytest.raises(RefusedError, match="belongs to PSE-101"):
        number(other, "CALC-001")
    number(device, "")


def test_a_device_whose_number_was_taken_is_restored_under_another(project, owner, device, other, number):
    number(device, "D-1")
    editing.delete_device(device, owner)
    number(other, "D-1")
    editing.restore_device(device, owner)
    assert numbers(project) == ["D-1 (2)", "D-1"]


def test_the_api_names_the_field_at_fault(client, project, owner, device, other, number):
    number(device, "D-002")
    headers = {"Authorization": f"Bearer {make_token(owner, 'Script')}"}
    for method, path, body in [
        ("POST", f"projects/{project.pk}/devices", {"document_number": "d-002", "tag": "PSE-103"}),
        ("PATCH", f"devices/{other.pk}", {"document_number": "D-002", "version": other.version}),
        ("PATCH", f"projects/{project.pk}", {"document_prefix": "D-", "version": project.version}),
    ]:
        answer = client.generic(method, f"/api/v1/{path}", json.dumps(body), "application/json", headers=headers)
        assert (answer.status_code, answer.json()["errors"][0]["field"]) == (409, next(iter(body)))
    assert numbers(project) == ["D-002", "CALC-002"]


def test_a_number_that_an_earlier_release_gave_twice_is_pointed_out_and_blocks_nothing(
    mine, project, owner, device, other, number, issue_revision
):
    Device.objects.update(own_number="D-1")
    assert "Other equipment also has the document number D-1" in mine.get(device.get_absolute_url()).text
    other.refresh_from_db()
    editing.edit_device(other, owner, other.details() | {"material": "Nickel"}, other.version)
    managing.edit_project(project, owner, project.details() | {"document_prefix": "N-"}, project.version)
    issue_revision()
    number(other, "")
    project.refresh_from_db()
    assert numbers(project) == ["D-1", "N-002"]
    assert "Another device also" not in mine.get(device.get_absolute_url()).text


def test_an_export_that_holds_a_number_twice_is_imported_whole(mine, owner, project, device, other):
    Device.objects.update(own_number="D-1")
    content = mine.post(reverse("list-export", args=[project.pk]), {"kind": "json"}, follow=True).getvalue()
    target = managing.create_project(owner, {"name": "Another"})
    file = SimpleUploadedFile("project.json", content)
    preview = mine.post(reverse("list-import", args=[target.pk]), {"file": file}, follow=True).text
    assert "belongs to PSE-101, so this equipment gets D-1 (2)" in preview
    job = Job.objects.first()
    mine.post(reverse("list-answer", args=[target.pk, job.pk]), {"ticket": job.ticket, "save": ""})
    assert numbers(target) == ["D-1", "D-1 (2)"]
