import io
import json
import zipfile
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import Workbook

from discalc.lists.forms import AnswersForm
from discalc.lists.models import Job
from discalc.lists.plans import stored_plans
from discalc.lists.worker import queue_runner
from discalc.projects import review
from discalc.projects.managing import create_project
from sizing.engine import solve
from sizing.lists.reader import read_list


@pytest.fixture
def sample():
    return lambda name: (Path(__file__).parent / "files" / name).read_bytes()


@pytest.fixture
def read():
    """read("a;b\\n1;2", {answers}) takes text or bytes."""
    return lambda content, answers=None: read_list(content.encode() if isinstance(content, str) else content, answers)


@pytest.fixture
def clean_results(sample):
    """The clean list's results, by way of no list reader."""
    headings, *rows = (line.split(",") for line in sample("clean.csv").decode().splitlines())
    return [solve(dict(zip(headings, row, strict=True))) for row in rows]


def findings(result):
    """Without the note that N2 is nitrogen."""
    return result.values, [check for check in result.checks if check.code != "fluid_read_as"]


@pytest.fixture
def same_as_clean(read, clean_results):
    def check(content):
        found = read(content)
        results = [entry.solve() for entry in found.entries]
        assert [(r.case.tag.upper(), r.status, r.errors) for r in results] == [
            (r.case.tag, "pass", ()) for r in clean_results
        ]
        assert list(map(findings, results)) == list(map(findings, clean_results))
        return found

    return check


@pytest.fixture
def workbook():
    """workbook(rows, more_rows, edit=...) gives the bytes of a workbook; `edit` gets its first worksheet."""

    def make(*tables, edit=None):
        book = Workbook()
        for number, rows in enumerate(tables):
            sheet = book.create_sheet(f"Unit {number + 1}") if number else book.active
            for row in rows:
                sheet.append(row)
        if edit:
            edit(book.active)
        book.save(content := io.BytesIO())
        return content.getvalue()

    return make


class Site:
    """One user's dealings with one project, through its pages."""

    def __init__(self, client, project):
        self.client, self.project = client, project

    def upload(self, content, name="list.csv"):
        file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
        self.page = self.client.post(reverse("list-import", args=[self.project.pk]), {"file": file}, follow=True)
        return Job.objects.first()

    def answer(self, job, answers=None, *, save=False):
        """Sends the preview's form as `job` showed it, with these answers changed."""
        form = AnswersForm(job)
        data = {name: (answers or {}).get(key, form[name].initial) for name, key in form.keys.items()}
        data |= {"ticket": job.ticket} | ({"save": ""} if save else {})
        self.page = self.client.post(reverse("list-answer", args=[self.project.pk, job.pk]), data, follow=True)
        return Job.objects.get(pk=job.pk)

    def imported(self, content, name="list.csv"):
        job = self.answer(self.upload(content, name), save=True)
        assert job.state == "done", (job.problem, [line.details for line in job.lines.all()])
        return job

    def export(self, kind):
        self.page = self.client.post(reverse("list-export", args=[self.project.pk]), {"kind": kind}, follow=True)
        return self.page.content

    def cases(self):
        return json.loads(json.dumps([case for plan in stored_plans(self.project) for case in plan.cases()]))

    @property
    def text(self):
        return self.page.content.decode()


@pytest.fixture
def make_site(client, owner):
    client.force_login(owner)
    return lambda name: Site(client, create_project(owner, {"name": name}))


@pytest.fixture
def site(make_site):
    return make_site("Unit 12")


@pytest.fixture
def work_off():
    return lambda: queue_runner("tests").run()


@pytest.fixture
def issue(owner):
    def issue_first(device):
        device.refresh_from_db()
        seen = {"version": device.version, "number": 1}
        request = review.IssueRequest(label="A", purpose="For review", failure_reason="Any doubt is known.", **seen)
        return review.issue(device, owner, request, lambda identifier: f"http://testserver/verify/{identifier}/")

    return issue_first


@pytest.fixture
def rewritten():
    """rewritten(content, {old: new}) replaces bytes in every part of a zipped workbook."""

    def rewrite(content, replacements):
        source = zipfile.ZipFile(io.BytesIO(content))
        parts = {name: source.read(name) for name in source.namelist()}
        for old, new in replacements.items():
            assert any(old in part for part in parts.values()), old
            parts = {name: part.replace(old, new) for name, part in parts.items()}
        with zipfile.ZipFile(file := io.BytesIO(), "w") as target:
            for name, part in parts.items():
                target.writestr(name, part)
        return file.getvalue()

    return rewrite
