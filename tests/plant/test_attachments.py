"""Attachments: their limits, how they are served, and what a revision keeps of them."""

import hashlib

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from discalc.plant import attachments
from discalc.plant.models import StoredFile
from discalc.projects import editing, managing
from discalc.projects.differences import compare

PAGE = b"<html><script>alert(1)</script></html>"
DIGEST = hashlib.sha256(PAGE).hexdigest()


@pytest.fixture
def upload(mine, device):
    def post(name="report.html", content=PAGE, title="Test report"):
        data = {"file": SimpleUploadedFile(name, content, "text/html"), "title": title}
        response = mine.post(reverse("attachment-new", args=[device.pk]), data)
        device.refresh_from_db()
        return response

    return post


def test_a_file_comes_back_whole_and_only_as_a_download(upload, mine, device):
    upload("试验 report.html")
    response = mine.get(reverse("attachment", args=[device.pk, DIGEST]))
    assert response.getvalue() == PAGE
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''%E8%AF%95%E9%AA%8C%20report.html"
    assert (response["Content-Type"], response["X-Content-Type-Options"]) == ("application/octet-stream", "nosniff")
    assert "no-store" in response["Cache-Control"]
    assert DIGEST in mine.get(device.get_absolute_url()).text
    assert DIGEST in mine.get(reverse("device-history", args=[device.pk])).text


def test_a_digest_reaches_no_file_of_other_equipment(upload, outsider, client_of):
    upload()
    theirs = editing.create_device(managing.create_project(outsider, {"name": "Other"}), outsider, "PSE-1")
    assert client_of(outsider).get(reverse("attachment", args=[theirs.pk, DIGEST])).status_code == 404
    assert client_of(outsider).post(reverse("attachment-restore", args=[theirs.pk, DIGEST])).status_code == 404


@pytest.mark.parametrize(("size", "said"), [(attachments.LARGEST + 1, "limit of 20 MB"), (0, "is empty")])
def test_a_refused_file_has_its_message_at_the_field_and_the_title_stays(upload, api, faults, device, size, said):
    response = upload(content=bytes(size), title="P&ID 100-PR-012")
    assert said in response.context["form"].errors["file"][0]
    assert 'value="P&amp;ID 100-PR-012"' in response.text
    assert faults(api("POST", f"devices/{device.pk}/attachments", ("scan.pdf", bytes(size))))[1:] == ("file",)
    assert not device.attachments and not StoredFile.objects.exists()


def test_a_file_at_the_limit_is_taken(api, device):
    answer = api("POST", f"devices/{device.pk}/attachments", ("a.tif", bytes(attachments.LARGEST), {"title": "Scan"}))
    assert (answer.json()["size"], answer.json()["title"]) == (20 * 2**20, "Scan")
    assert api("GET", f"devices/{device.pk}").json()["attachments"] == [answer.json()]


def test_a_second_click_adds_nothing_and_a_second_file_replaces_nothing(upload, device, monkeypatch):
    upload(), upload()
    upload(content=b"Another")
    assert [each["name"] for each in device.attached] == ["report (2).html", "report.html"]
    assert device.events.filter(kind="attached").count() == 2
    monkeypatch.setattr(attachments, "MOST", 2)
    assert "at most 2 attachments" in upload(content=b"A third").context["form"].errors["file"][0]
    assert StoredFile.objects.count() == 2


def test_a_revision_freezes_its_attachments_and_its_sheet_lists_them(upload, mine, device, issue_revision, poppler):
    upload()
    revision = issue_revision(unchecked=True)
    assert DIGEST in poppler.text(revision.pdf())
    mine.post(reverse("attachment-remove", args=[device.pk, DIGEST]))
    device.refresh_from_db()
    assert not device.attached and device.edited_since_issue
    assert [each.label for each in compare(revision.record, device.solve())[0].inputs] == ["Attachment"]
    assert mine.get(reverse("revision-attachment", args=[revision.pk, DIGEST])).getvalue() == PAGE

    mine.post(reverse("attachment-restore", args=[device.pk, DIGEST]))
    device.refresh_from_db()
    assert not device.edited_since_issue
    upload("later.txt", b"Later")
    later = hashlib.sha256(b"Later").hexdigest()
    assert mine.get(reverse("revision-attachment", args=[revision.pk, later])).status_code == 404
