"""What every test may use: a site of its own, accounts, saved work, poppler and Chromium."""

import gc
import os
import pickle
import random
import re
import shutil
import subprocess
import tempfile
from itertools import groupby
from pathlib import Path
from uuid import UUID

import pytest
from django.conf import settings
from django.test import Client
from django.utils import translation

from discalc.projects import editing, managing, review
from discalc.projects.models import Role
from discalc.sheets.typesetter import typesetter

PASSWORD = "correct horse battery"
# The shell is the same engine without the browser's windows, which take twice as long to draw as our pages.
CHROMIUMS = ["chromium-headless-shell", "chromium", "chromium-browser"]
QUIET_CHROMIUM = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def pytest_configure(config):
    """Each worker runs this, and so has its own data folder. pytest-django gives it its own database."""
    folder = Path(tempfile.mkdtemp(prefix="discalc-tests-"))
    config.add_cleanup(lambda: shutil.rmtree(folder, ignore_errors=True))
    os.environ["DISCALC_DATA_DIR"] = str(folder)
    settings.DATA_DIR = folder
    settings.SECRET_KEY = "for the tests"
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    settings.STORAGES = {"staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"}}
    settings.RATE_SCALE = 0  # Counting needs the database, which many tests do without. tests/security turns it on.
    settings.STATIC_ROOT = None
    settings.WHITENOISE_USE_FINDERS = settings.WHITENOISE_AUTOREFRESH = True
    database = settings.DATABASES["default"]
    database["CONN_MAX_AGE"] = 0
    if "sqlite" in database["ENGINE"]:  # A file, as in use: threads lock a database in memory differently.
        database.setdefault("TEST", {})["NAME"] = str(folder / "test.sqlite3")
        database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"  # That risks only a power cut.


def pytest_xdist_auto_num_workers(config):
    """No workers for named tests or one file, nor with -s, whose output they would swallow. Otherwise one a core."""
    one_file = len(config.args) == 1 and config.args[0].endswith(".py")
    named = config.option.keyword or all("::" in argument for argument in config.args)
    return 0 if one_file or named or config.option.capture == "no" else None


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db", "live_server"} & set(item.fixturenames):
            item.add_marker("database")
    yield
    # A file's tests share a browser or a cache, so one worker gets them. Where pytest-django has parted them, to run
    # those that empty the database after the others, they stay parted.
    for number, (_file, together) in enumerate(groupby(items, lambda item: item.path)):
        for item in together:
            if not item.get_closest_marker("xdist_group"):
                item.add_marker(pytest.mark.xdist_group(str(number)))


def pytest_collection_finish():
    """Searching the libraries and the collected tests for garbage, again and again, took a sixth of the time."""
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)


@pytest.fixture(scope="session")
def typeset_so_far():
    return {}


@pytest.fixture(autouse=True)
def typeset_each_document_once(request, typeset_so_far):
    """Many tests issue the same sheet on the way to something else. Each still composes and signs its own.

    Only a job that is the same to the byte is spared, so revisions get the same identifiers in every test.
    The tests of the sheets themselves, and of real processes, go without this.
    """
    if {"sheets", "operations"} & set(request.node.nodeid.split("/")[:2]):
        yield
        return
    typeset, chance = typesetter.run, random.Random(0)

    def once(job):
        key = translation.get_language(), pickle.dumps(job)
        if key not in typeset_so_far:
            typeset_so_far[key] = typeset(job)
        return typeset_so_far[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(typesetter, "run", once)
        patch.setattr(review, "uuid4", lambda: UUID(int=chance.getrandbits(128), version=4))
        yield


@pytest.fixture
def password():
    return PASSWORD


@pytest.fixture
def make_user(db, django_user_model):
    """make_user("checker") is Checker, checker@example.com."""
    return lambda role: django_user_model.objects.create_user(f"{role}@example.com", PASSWORD, name=role.title())


@pytest.fixture
def owner(make_user):
    return make_user("owner")


@pytest.fixture
def outsider(make_user):
    return make_user("outsider")


@pytest.fixture
def client_of(db):
    """client_of(user) is a client signed in as that user, and client_of(None) a visitor's."""

    def sign_in(user):
        client = Client()
        if user:
            client.force_login(user)
        return client

    return sign_in


@pytest.fixture
def air():
    return {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}


@pytest.fixture
def project(owner):
    return managing.create_project(owner, {"name": "Compressor house", "client": "Client A", "plant": "North plant"})


@pytest.fixture
def add_member(project, owner, make_user):
    """add_member("reviewer", "checker") gives the project a reviewer named Checker."""

    def add(role, name=None):
        user = make_user(name or role)
        managing.give_role(project, owner, user, Role(role))
        return user

    return add


@pytest.fixture
def device(project, owner, air):
    """PSE-101, with the one scenario "Blocked outlet", which passes on a 1-1/2 in disc."""
    device = editing.create_device(project, owner, "PSE-101", "Air receiver V-101")
    editing.save_scenario(device, owner, air | {"scenario": "Blocked outlet"}, "blocked_outlet", device.version)
    return device


@pytest.fixture
def issue_revision(device, owner):
    def issue(label="A", user=owner, **details):
        device.refresh_from_db()
        seen = {"version": device.version, "number": device.revisions.count() + 1}
        request = review.IssueRequest(label=label, **{"purpose": "For review"} | seen | details)
        return review.issue(device, user, request, lambda identifier: f"http://testserver/verify/{identifier}/")

    return issue


class Poppler:
    """poppler's tools, as independent judges of a PDF."""

    def __init__(self, folder):
        self.file = folder / "judged.pdf"

    def run(self, tool, pdf, *options, to=()):
        self.file.write_bytes(pdf)
        command = [tool, *options, str(self.file), *to]
        return subprocess.run(command, capture_output=True, check=False).stdout.decode()

    def pages(self, pdf):
        """Each page's text, with every run of white space as one space."""
        text = self.run("pdftotext", pdf, "-raw", to=["-"])
        return [" ".join(page.split()) for page in text.split("\f")[:-1]]

    def text(self, pdf):
        return " ".join(self.pages(pdf))

    def signatures(self, pdf):
        """pdfsig's report on each field that is signed."""
        reports = re.split(r"Signature #\d+:", self.run("pdfsig", pdf, "-nocert"))[1:]
        return [report for report in reports if "not signed" not in report]

    def valid(self, pdf):
        return ["Signature is Valid" in report for report in self.signatures(pdf)]


@pytest.fixture
def poppler(tmp_path):
    return Poppler(tmp_path)


@pytest.fixture(scope="module")
def browser():
    """For one module at a time: while Playwright's event loop runs, no other test can start one."""
    from playwright.sync_api import sync_playwright

    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, CHROMIUMS)), None)
    assert path, "Chromium was not found. `./run test` installs it; CHROMIUM names another."
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")  # Django takes that loop for asynchronous code of ours.
        chromium = playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser, live_server, transactional_db, client_of):
    """Opens a page with cookies of its own; signed in, given a user. A script error or a CSP breach fails the test."""
    contexts, faults = [], []

    def open_page(user=None, **options):
        context = browser.new_context(
            base_url=live_server.url, **{"viewport": {"width": 1360, "height": 900}} | options
        )
        contexts.append(context)
        if user:
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client_of(user).cookies[name].value, "url": live_server.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture(autouse=True)
def back_to_english():
    """A request leaves its language active on the thread that served it."""
    yield
    translation.deactivate()
