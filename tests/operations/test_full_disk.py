"""Every kind of write, on a disk that takes no more: an error, nothing changed, and a form that can be sent again."""

import resource
from contextlib import closing, contextmanager
from html.parser import HTMLParser
from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test import Client
from django.urls import reverse

from discalc import sheets
from discalc.accounts.models import Token
from discalc.accounts.tokens import make_token
from discalc.projects.models import Device, Revision

pytestmark = pytest.mark.django_db(transaction=True)

FULL = "cannot write to its disk"
REFUSE = """
    CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql
    AS $$ BEGIN RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device'; END $$
"""


@contextmanager
def no_file_may_grow():
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@contextmanager
def full_disk():
    """For SQLite the kernel refuses the writes. PostgreSQL's are another process's, so triggers raise its error."""
    if connection.vendor == "sqlite":
        with no_file_may_grow():
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute(REFUSE)
        for table in connection.introspection.table_names():
            writes = f"INSERT OR UPDATE OR DELETE ON {table}"
            cursor.execute(f"CREATE TRIGGER no_space AFTER {writes} FOR EACH ROW EXECUTE FUNCTION no_space()")
    try:
        yield
    finally:
        connection.cursor().execute("DROP FUNCTION no_space CASCADE")


class KeptForm(HTMLParser):
    def __init__(self, response):
        super().__init__()
        self.address, self.fields = None, {}
        self.feed(response.text.partition("<main")[2])

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        if tag == "form":
            self.address = attributes["action"]
        elif tag == "input":
            self.fields[attributes["name"]] = attributes["value"]


@pytest.fixture
def browser_of(settings):
    """As `client_of`, but with CSRF checks, and errors as pages."""
    sheets.prepare()

    def open_site(user):
        client = Client(enforce_csrf_checks=True, raise_request_exception=False, headers={"Accept": "text/html"})
        client.cookies["csrftoken"] = "t" * 32
        if user:
            client.force_login(user)
        return client

    return open_site


@pytest.fixture
def survives(browser_of, contents):
    """Sends a form to a full disk, and then, with room again, the form that the error page holds."""

    def send(client, address, typed, **passwords):
        client.cookies.pop("messages", None)
        before = contents()
        with full_disk():
            refusal = client.post(
                address, {"csrfmiddlewaretoken": client.cookies["csrftoken"].value} | typed | passwords
            )
        assert (refusal.status_code, contents()) == (507, before), address
        assert FULL in refusal.text and not any(password in refusal.text for password in passwords.values())
        assert not list(client.get(reverse("reference")).context["messages"])  # no word of success is waiting
        form = KeptForm(refusal)
        assert form.fields.items() >= {name: str(value) for name, value in typed.items()}.items()
        response = client.post(form.address, form.fields | passwords)
        assert response.status_code in (200, 302, 303) and contents() != before, address

    return send


def test_saving_and_editing(survives, browser_of, owner, outsider, project, device, air):
    client, scenario = browser_of(owner), device.scenarios.get()
    case = air | {"flow": "12345 lb/h"}
    placed = {"project": project.pk, "tag": 'PSE-2 <"b">', "scenario": "火灾"}
    survives(client, f"{reverse('save')}?{urlencode(case)}", placed)
    assert Device.objects.get(tag=placed["tag"]).solve().cases == [case | {"tag": placed["tag"], "scenario": "火灾"}]
    for route, arguments, typed in (
        ("scenario-save", [scenario.pk], case | {"_version": device.version}),
        ("scenario-add", [device.pk], case | {"scenario": "Second", "_version": device.version + 1}),
        ("device-edit", [device.pk], {"tag": "PSE-101", "notes": "Two\nlines", "version": device.version + 2}),
        ("device-dismiss", [device.pk, "fire"], {"reason": "Nothing burns here."}),
        ("device-duplicate", [device.pk], {"project": project.pk, "tag": "PSE-3"}),
        ("device-new", [project.pk], {"tag": "PSE-4"}),
        ("scenario-delete", [scenario.pk], {}),
        ("scenario-restore", [scenario.pk], {}),
        ("device-delete", [device.pk], {}),
        ("device-restore", [device.pk], {}),
        ("project-new", [], {"name": "Tank farm"}),
        ("project-edit", [project.pk], {"name": "Renamed", "version": 1}),
        ("project-duplicate", [project.pk], {"name": "Copy"}),
        ("member-role", [project.pk], {"email": outsider.email, "role": "viewer"}),
        ("member-remove", [project.pk, outsider.pk], {}),
        ("project-delete", [project.pk], {}),
        ("project-restore", [project.pk], {}),
        ("library-fluid-new", [], {"fluid": "Heat oil", "density": "900 kg/m3"}),
        ("library-disc-new", [], {"disc_maker": "Maker", "disc_model": "R", "size": "2 in", "mnfa": "2.5 in2"}),
    ):
        survives(client, reverse(route, args=arguments), typed)
    device.refresh_from_db()
    assert [case["flow"] for case in device.solve().cases] == ["12345 lb/h"] * 2
    assert (device.purchase, device.dismissed) == ({"notes": "Two\nlines"}, {"fire": "Nothing burns here."})


def test_review(survives, browser_of, owner, add_member, device, password, poppler):
    checker = browser_of(add_member("reviewer", "checker"))
    issue = {"label": "A", "purpose": "For review", "version": device.version, "number": 1}
    survives(browser_of(owner), reverse("device-issue", args=[device.pk]), issue, password=password)
    key = [Revision.objects.get().pk]
    survives(checker, reverse("revision-sign", args=key), {"role": "checked", "comment": "Redone."}, password=password)
    survives(checker, reverse("revision-return", args=key), {"comments": "The fire case is missing."})
    assert poppler.valid(Revision.objects.get(state="returned").pdf()) == [True, True]


def test_accounts(survives, browser_of, owner, password):
    twice = {"password1": password, "password2": password}
    survives(browser_of(None), reverse("sign-up"), {"name": "Checker", "email": "checker@example.com"}, **twice)
    client = browser_of(None)
    survives(client, reverse("sign-in"), {"username": owner.email, "next": "/library/"}, password=password)
    survives(client, reverse("account"), {"name": "Renamed"})
    survives(client, reverse("token-new"), {"token-name": "Script"})
    survives(client, reverse("token-revoke", args=[Token.objects.get().pk]), {})
    new = dict.fromkeys(("new_password1", "new_password2"), "another horse battery")
    survives(client, reverse("password-change"), {}, old_password=password, **new)


def test_a_form_that_would_wait_in_the_session_is_handed_back(browser_of):
    """The session is written after the view: anew the first time, and as an update after that."""
    client, typed = browser_of(None), {"name": "Tank farm", "csrfmiddlewaretoken": "t" * 32}
    for name in ("Tank farm", "Boiler house"):
        with full_disk():
            refusal = client.post(reverse("project-new"), typed | {"name": name})
        assert (refusal.status_code, KeptForm(refusal).fields["name"]) == (507, name)
        assert client.post(reverse("project-new"), typed).status_code == 302


@pytest.mark.parametrize("size", [100, 3_000_000])  # The larger goes through a temporary file.
def test_an_upload_is_told_to_go_back(browser_of, owner, project, size):
    client = browser_of(owner)
    sent = {"file": SimpleUploadedFile("list.csv", b"tag\n" + b"x" * size), "csrfmiddlewaretoken": "t" * 32}
    with full_disk(), no_file_may_grow():
        refusal = client.post(reverse("list-import", args=[project.pk]), sent)
    assert refusal.status_code == 507 and "Back button" in refusal.text


def test_the_api_answers_in_json(browser_of, owner):
    client, token = browser_of(None), {"Authorization": f"Bearer {make_token(owner, 'Script')}"}
    with full_disk():
        refusal = client.post("/api/v1/projects", {"name": "Tank farm"}, "application/json", headers=token)
    assert refusal.status_code == 507 and FULL in refusal.json()["errors"][0]["message"]


def test_reading_and_calculating_carry_on(browser_of, owner, device, issue_revision, air, settings):
    settings.RATE_SCALE = 1
    client, revision = browser_of(owner), issue_revision()
    token = {"Authorization": f"Bearer {make_token(owner, 'Script')}"}
    pages = [f"/?{urlencode(air)}", device.get_absolute_url(), reverse("revision-sheet", args=[revision.pk])]
    pages += [reverse("revision-review-copy", args=[revision.pk]), "/api/v1/projects"]
    with full_disk():
        statuses = [client.get(page, headers=token).status_code for page in pages]
    assert statuses == [200] * len(pages)


def test_a_lost_database_keeps_the_form(postgresql, browser_of, owner):
    client = browser_of(owner)
    with closing(connection.copy()) as other:
        other.cursor().execute("SELECT pg_terminate_backend(%s, 5000)", [connection.connection.info.backend_pid])
    refusal = client.post(reverse("project-new"), {"name": "Tank farm", "csrfmiddlewaretoken": "t" * 32})
    connection.close()
    assert refusal.status_code == 503 and "cannot use its database" in refusal.text
    form = KeptForm(refusal)
    assert client.post(form.address, form.fields, follow=True).context["project"].name == "Tank farm"
