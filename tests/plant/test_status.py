"""Where the plant stands: the same figures on the page, in the documents and in the API."""

import hashlib
from datetime import timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.urls import reverse
from django.utils import timezone
from openpyxl import load_workbook

from discalc.lists import sheet_archive
from discalc.lists.models import Job
from discalc.plant import actions, attachments
from discalc.plant.models import Action
from discalc.plant.status import Topic, status_of
from discalc.projects import editing
from discalc.projects.models import Device, Reassessment

TODAY = timezone.localdate


def tags_by_topic(project):
    tags = dict(Device.objects.values_list("pk", "tag"))
    return {topic: sorted(tags[pk] for pk in pks) for topic, pks in status_of(project).concerned.items() if pks}


def sheets_in(content):
    return {sheet.title: list(sheet.values) for sheet in load_workbook(BytesIO(content))}


@pytest.fixture
def plant(project, device, owner, air, issue_revision):
    """PSE-101 is issued. PSE-102 is too small, PSE-103 is empty, and PSE-104 is deleted."""
    issue_revision(unchecked=True)
    small, empty, gone = (editing.create_device(project, owner, f"PSE-{number}") for number in (102, 103, 104))
    editing.save_scenario(
        small, owner, air | {"scenario": "Blocked", "size": "0.5 in"}, "blocked_outlet", small.version
    )
    for of, due in ((small, TODAY() - timedelta(1)), (gone, None), (None, TODAY())):
        actions.add(project, owner, of, {"text": "=Order a larger disc", "owner": "Maintenance", "due": due})
    editing.delete_device(gone, owner)
    Device.objects.filter(pk=device.pk).update(differs_from_specified=True, replacement_due=TODAY() + timedelta(90))
    Device.objects.filter(pk=empty.pk).update(replacement_due=TODAY() + timedelta(91))
    return project


EXPECTED = {
    "fails": ["PSE-102"],
    "incomplete": ["PSE-103"],
    "hardware_differs": ["PSE-101"],
    "discs_due": ["PSE-101"],
    "causes_not_considered": ["PSE-101", "PSE-102", "PSE-103"],
    "to_confirm": ["PSE-101"],
    "open_actions": ["PSE-102"],
    "not_issued": ["PSE-102", "PSE-103"],
}


def test_page_summary_workbook_and_api_give_the_same_figures(plant, mine, api, poppler):
    assert tags_by_topic(plant) == EXPECTED
    figures = {topic: len(EXPECTED.get(topic, ())) for topic in Topic}
    answer = api("GET", f"projects/{plant.pk}/status").json()
    assert (answer["figures"], answer["open_actions"], answer["overdue_actions"]) == (figures, 2, 1)
    assert [each["tag"] for each in answer["items"]] == ["PSE-102", "PSE-103", "PSE-101"]

    address = reverse("project-status", args=[plant.pk])
    page, summary = (
        mine.get(address).text,
        poppler.text(mine.get(reverse("project-summary", args=[plant.pk])).getvalue()),
    )
    book = sheets_in(mine.post(reverse("list-export", args=[plant.pk]), {"kind": "status"}, follow=True).content)
    headings, *rows = book["Equipment"]
    for topic, count in figures.items():
        assert f"<b>{count}</b> <span>{topic.label}</span>" in page
        assert f"{topic.label} {count} " in summary
        assert (topic.label, count) in [row[:2] for row in book["Plant status"]]
        assert [row[0] for row in rows if row[headings.index(topic.label)]] == EXPECTED.get(topic, [])
        filtered = mine.get(address, {"topic": topic.value}).context["lines"]
        assert [line.device.tag for line in filtered] == EXPECTED.get(topic, [])
    assert [row[2:6:3] for row in book["Action items"][1:]] == [
        ("=Order a larger disc", "Overdue"),
        ("=Order a larger disc", "Still open"),
    ]


def test_a_passing_revision_does_not_hide_that_the_specified_disc_is_now_too_small(
    project, change, issue_revision, mine
):
    issue_revision(unchecked=True)
    change(flow="50000 lb/h")
    assert tags_by_topic(project)["fails"] == ["PSE-101"]
    assert "with the present inputs, not in revision A" in mine.get(reverse("project-status", args=[project.pk])).text


def test_a_flagged_revision_counts_by_its_verdict_of_today(project, issue_revision, mine):
    flag = {"grade": "fail", "reasons": {"en": ["The disc is too small."]}}
    Reassessment.objects.create(revision=issue_revision(unchecked=True), **flag)
    assert tags_by_topic(project)["fails"] == tags_by_topic(project)["flagged"] == ["PSE-101"]
    assert "Revision A: The disc is too small." in mine.get(reverse("project-status", args=[project.pk])).text


def test_an_action_item_from_raising_to_done(mine, project, device, api, faults):
    new, sent = (
        reverse("device-action-new", args=[device.pk]),
        {"text": "Confirm the MNFA", "owner": "", "due": "31.12.30"},
    )
    refused = mine.post(new, sent)
    assert list(refused.context["form"].errors) == ["owner", "due"] and "Confirm the MNFA" in refused.text
    sent |= {"owner": "Process", "due": "2030-12-31"}
    mine.post(new, sent), mine.post(new, sent)
    action = Action.objects.get()
    assert api("PATCH", f"actions/{action.pk}", {"version": 1, "owner": "Vendor", "due": None}).json()["due"] is None
    assert faults(api("PATCH", f"actions/{action.pk}", {"version": 1, "owner": "Other"})) == (409, "version")
    stale = mine.post(action.get_absolute_url(), sent | {"state": "done", "outcome": "It is 1.8 in2.", "version": 1})
    assert "Vendor" in stale.text and tags_by_topic(project)["open_actions"] == ["PSE-101"]
    mine.post(action.get_absolute_url(), stale.context["form"].data)
    assert "open_actions" not in tags_by_topic(project)
    assert "It is 1.8 in2." in mine.get(reverse("project-actions", args=[project.pk]), {"state": "done"}).text
    assert mine.get(reverse("device-history", args=[device.pk])).text.count("action item #1") == 3


@pytest.mark.django_db(transaction=True)
def test_the_auditor_gets_the_whole_file(
    project, device, owner, issue_revision, add_member, client_of, work_off, poppler, monkeypatch
):
    first = attachments.attach(device, owner, "P&ID.pdf", "P&ID extract", b"Revision C")
    revision = issue_revision(unchecked=True)
    attachments.remove(device, owner, first)
    attachments.attach(device, owner, "p&id.pdf", "P&ID extract", b"Revision D")
    editing.create_device(project, owner, "PSE/101")
    monkeypatch.setattr(sheet_archive, "TURN", 0)
    auditor = client_of(add_member("viewer"))
    auditor.post(reverse("list-export", args=[project.pk]), {"kind": "audit"})
    work_off()
    response = auditor.get(reverse("list-download", args=[project.pk, Job.objects.get().pk]))
    assert "Compressor-house-relief-file.zip" in response["Content-Disposition"]
    archive = ZipFile(BytesIO(response.getvalue()))
    files = {name.removeprefix("equipment/PSE-101_001/"): archive.read(name) for name in archive.namelist()}
    assert set(files) == {
        "index.xlsx",
        "plant-status.xlsx",
        "relief-summary.pdf",
        "issued/PSE-101-rev-A.pdf",
        "issued/PSE-101-rev-A-datasheet.pdf",
        "issued/attachments/P&ID.pdf",
        "not-issued/PSE-101.pdf",
        "not-issued/attachments/p&id.pdf",
    }
    assert (files["issued/PSE-101-rev-A.pdf"], files["issued/attachments/P&ID.pdf"]) == (revision.pdf(), b"Revision C")
    assert "DRAFT" in poppler.text(files["not-issued/PSE-101.pdf"])
    _headings, *rows = sheets_in(files["index.xlsx"])["Index"]
    listed = {row[-2]: row[-1] for row in rows if row[-2]}
    assert listed == {n: hashlib.sha256(archive.read(n)).hexdigest() for n in archive.namelist() if "/" in n}
    assert {(row[0], row[5], row[6]) for row in rows} == {
        ("PSE-101", "Provisional pass", "Provisional pass"),
        ("PSE/101", None, "Incomplete"),
    }
