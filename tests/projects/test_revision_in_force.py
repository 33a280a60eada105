"""Every page, answer and document agrees on the revision in force, whatever is issued, returned or withdrawn."""

import csv
import io
import random
import re
import zipfile
from dataclasses import dataclass

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.utils.html import strip_tags
from PIL import Image

from discalc.accounts.tokens import make_token
from discalc.lists.models import Job
from discalc.lists.worker import queue_runner
from discalc.projects import managing, review
from discalc.projects.hardware import selecting
from discalc.projects.models import Device, Revision
from discalc.sheets import SignerRole
from tests.sweeping import some_of

# 10,000 lb/h of air at 124.7 psia need 1.6 in² at a Kd of 0.62. A 1 in pipe has 0.86 in², and a 3 in pipe 7.4 in².
GRADES = {"1 in": "fail", "3 in": "provisional"}
WORDS = {"fail": "Fail", "provisional": "Provisional pass"}


@dataclass
class Issued:
    """The test's own account of a revision."""

    label: str
    size: str
    state: str

    @property
    def stored(self):
        return Revision.objects.get(label=self.label)


class Office:
    """Does each step on the site, and keeps its own account of what should follow."""

    def __init__(self, owner, checker, change, issue_revision):
        self.owner, self.checker, self.change, self.issue_revision = owner, checker, change, issue_revision
        self.issued, self.size = [], "1 in"
        change(size=self.size)

    def having(self, *states):
        return [each for each in self.issued if each.state in states]

    @property
    def in_force(self):
        return (self.having("approved") or self.having("unchecked") or [None])[-1]

    def possible(self):
        steps = ["edit", "issue_unchecked", *(["approve", "approve", "send_back"] * len(self.having("in review")))]
        return [*steps, "issue", "issue", *(["withdraw"] if self.having("approved", "unchecked", "in review") else [])]

    def edit(self, _chance=None):
        self.size = "3 in" if self.size == "1 in" else "1 in"
        self.change(size=self.size)
        if self.issued:
            device = Device.objects.get()
            selecting.select_again(device, self.owner, device.version)

    def issue(self, _chance=None, state="in review"):
        for each in self.having("in review"):
            each.state = "withdrawn"
        self.issued.append(Issued(f"R{len(self.issued)}", self.size, state))
        self.issue_revision(self.issued[-1].label, unchecked=state == "unchecked", failure_reason="It is known.")

    def issue_unchecked(self, _chance=None):
        self.issue(state="unchecked")

    def approve(self, _chance=None):
        for role in (SignerRole.CHECKED, SignerRole.APPROVED):
            review.sign(self.issued[-1].stored, self.checker, role)
        self.issued[-1].state = "approved"

    def send_back(self, _chance=None):
        review.send_back(self.issued[-1].stored, self.checker, "Not so.")
        self.issued[-1].state = "returned"

    def withdraw(self, chance=None):
        standing = self.having("approved", "unchecked", "in review")
        chosen = chance.choice(standing) if chance else standing[-1]
        review.withdraw(chosen.stored, self.owner, "A mistake.")
        chosen.state = "withdrawn"


@pytest.fixture
def office(owner, checker, change, issue_revision):
    return Office(owner, checker, change, issue_revision)


def words(response):
    return " ".join(strip_tags(response.text).split())


def exported(client, project, kind):
    client.post(f"/projects/{project.pk}/export/", {"kind": kind})
    queue_runner("tests").run()
    return client.get(f"{Job.objects.first().get_absolute_url()}download/").getvalue()


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def check_pages(office, client, device):
    in_force = office.in_force
    labels, size = ([in_force.label], in_force.size) if in_force else ([], office.size)
    for address in (device.project.get_absolute_url(), "/projects/?q=PSE", device.get_absolute_url()):
        assert re.findall(r"Rev\. (R\d+) (?:Approved|Issued unchecked) In force", words(client.get(address))) == labels
    listing = client.get(device.project.get_absolute_url(), {"grade": GRADES[size]})
    assert [(grade, count) for grade, _label, count in listing.context["grades"]] == [(GRADES[size], 1)]
    assert re.findall(r'class="badge (\w+)', listing.text) == [GRADES[size]] and f">{size}<" in listing.text
    assert listing.context["worse_drafts"] == (office.size == "1 in" and size != "1 in")

    for each in office.issued:
        revision = each.stored
        page = words(client.get(revision.get_absolute_url()))
        assert ("In force" in page) == (each is in_force)
        assert set(re.findall(r"Revision (R\d+) is in force", page)) <= set(labels)
        check_verify_page(words(client.get(f"/verify/{revision.identifier}/")), each, in_force)


def check_verify_page(page, issued, in_force):
    assert ("This revision is in force" in page) == (issued is in_force)
    assert f"Verdict printed on the sheet: {WORDS[GRADES[issued.size]]}" in page
    assert ("Returned to its preparer" in page) == (issued.state == "returned")
    assert ("Withdrawn:" in page) == (issued.state == "withdrawn")
    assert ("No revision of this equipment is in force" in page) == (in_force is None)


def check_api(office, client, device, token):
    expected = office.in_force and (office.in_force.label, GRADES[office.in_force.size])
    headers = {"Authorization": f"Bearer {token}"}
    [listed] = client.get(f"/api/v1/projects/{device.project_id}/devices", headers=headers).json()["items"]
    for answer in (listed, client.get(f"/api/v1/devices/{device.pk}", headers=headers).json()):
        found = answer["revision_in_force"]
        assert (found and (found["label"], found["grade"])) == expected
        assert answer["grade"] == GRADES[office.size]
    [row] = table(exported(client, device.project, "csv"))
    assert (row["result_revision_in_force"], row["result_grade_in_force"]) == (expected or ("", ""))


def check_documents(office, client, device, poppler):
    def text(address):
        return poppler.text(client.get(address).getvalue())

    in_force = office.in_force
    labels, size = ([in_force.label], in_force.size) if in_force else ([], office.size)
    summary = text(f"/projects/{device.project_id}/summary.pdf")
    assert re.findall(r"Revision (R\d+) · In force", summary) == labels
    assert f"Equipment 1 · {WORDS[GRADES[size]]} 1" in summary and size in summary
    assert ("has no revision in force" in summary) == (in_force is None)
    assert re.findall(r"Revision (R\d+) is in force", text(f"/devices/{device.pk}/datasheet.pdf")) == labels

    archive = zipfile.ZipFile(io.BytesIO(exported(client, device.project, "zip")))
    files = {
        folder: [name for name in archive.namelist() if name.startswith(folder)] for folder in ("issued", "not-is")
    }
    assert list(map(archive.read, files["issued"])) == ([in_force.stored.pdf()] if in_force else [])
    assert [row["file"] for row in table(archive.read("contents.csv")) if "In force" in row["remark"]] == files[
        "issued"
    ]
    for name in files["not-is"]:
        assert re.findall(r"Revision (R\d+) is in force", poppler.text(archive.read(name))) == labels

    if office.issued:
        latest = office.issued[-1]
        upload = {"sheet": SimpleUploadedFile("sheet.pdf", latest.stored.pdf())}
        check_verify_page(words(client.post("/verify/", upload)), latest, in_force)


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("seed", some_of([1, 2, 3]))
def test_all_agree_after_each_step(seed, office, mine, owner, device, poppler):
    """Documents are slow, so they are made whenever the revision in force changes, and after every fourth step."""
    chance, token, held = random.Random(seed), make_token(owner, "Script"), []
    for step in range(14):
        before = office.in_force
        getattr(office, chance.choice(office.possible()))(chance)
        check_pages(office, mine, device)
        check_api(office, mine, device, token)
        if office.in_force is not before or step % 4 == 3:
            check_documents(office, mine, device, poppler)
        held.append(office.in_force and office.in_force.state)
    assert "approved" in held and len(set(held)) > 1, "Choose a seed whose sequence goes further."


@pytest.mark.django_db(transaction=True)
def test_an_approved_fail_outlasts_an_unchecked_pass_and_its_withdrawal(office, mine, owner, device, poppler):
    token = make_token(owner, "Script")
    office.issue()
    office.approve()
    office.edit()
    for step in (office.issue_unchecked, office.withdraw):
        step()
        assert (office.in_force.label, office.in_force.size) == ("R0", "1 in")
        check_pages(office, mine, device)
        check_api(office, mine, device, token)
        check_documents(office, mine, device, poppler)


def test_the_main_buttons_of_an_unedited_device_give_its_revision(office, mine, device, poppler):
    def main_buttons():
        heading = mine.get(device.get_absolute_url()).text.partition('<dl class="facts">')[0]
        return [mine.get(address).getvalue() for address in sorted(re.findall(r'"(/[^"]*sheet\.pdf)"', heading))]

    office.issue()
    office.approve()
    datasheet, sheet = main_buttons()
    assert sheet == office.in_force.stored.pdf()
    assert "Revision R0 Purpose of issue For review" in poppler.text(datasheet)
    office.edit()
    for pdf in main_buttons():
        assert all(text in poppler.text(pdf) for text in ("Not issued", "Revision R0 is in force"))
    assert f"/revisions/{office.in_force.stored.pk}/sheet.pdf" in mine.get(device.get_absolute_url()).text


def test_a_later_sheet_and_datasheet_tell_what_became_of_the_earlier_revisions(office, mine, poppler):
    for step in (office.issue, office.approve, office.issue, office.send_back, office.issue, office.issue):
        step()
    latest = office.issued[-1].stored
    listed = re.findall(r"(R\d) [\d-]+ For review \((\w+)\)", poppler.text(latest.pdf()))
    assert listed == [("R0", "Approved"), ("R1", "Returned"), ("R2", "Withdrawn")]
    datasheet = poppler.text(mine.get(f"/revisions/{latest.pk}/datasheet.pdf").getvalue())
    assert "R3 (Awaiting check) Revision R0 is in force" in datasheet


@pytest.mark.django_db(transaction=True)
def test_a_sheet_in_the_zip_has_the_logo_as_the_devices_own_has(mine, project, owner, device, poppler):
    Image.new("RGB", (60, 20), "navy").save(logo := io.BytesIO(), "PNG")
    managing.edit_project(project, owner, project.details(), project.version, logo.getvalue())
    zipped = zipfile.ZipFile(io.BytesIO(exported(mine, project, "zip"))).read("not-issued/PSE-101.pdf")
    for pdf in (zipped, mine.get(f"/devices/{device.pk}/sheet.pdf").getvalue()):
        assert re.search(r" image +60 +20 ", poppler.run("pdfimages", pdf, "-list"))


def test_a_failed_design_is_the_first_thing_that_verifying_shows(office, client, tmp_path):
    office.issue()
    office.approve()
    revision = office.in_force.stored
    [failure] = [check["message"] for check in revision.record.rows[0].checks("fail")]
    uploaded = client.post("/verify/", {"sheet": SimpleUploadedFile("sheet.pdf", revision.pdf())})
    scanned = client.get(f"/verify/{revision.identifier}/")
    assert re.findall(r"finding finding-(\w+)", uploaded.text) == ["fail", "pass", "warning", "open"]
    assert re.findall(r"finding finding-(\w+)", scanned.text) == ["fail", "warning"]
    assert failure in words(uploaded) and "lb/h" not in scanned.text
    (tmp_path / "sheet.pdf").write_bytes(revision.pdf())
    call_command("verify", tmp_path / "sheet.pdf", stdout=(said := io.StringIO()))
    assert "verdict on the sheet: FAIL" in said.getvalue()
