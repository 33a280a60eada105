"""Every route, as the owner, each role, an outsider and a visitor. A new route needs its line in ROUTES."""

import re

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from discalc.headers.editing import create_header
from discalc.headers.layouts import EnteredHeader
from discalc.lists import running
from discalc.plant import actions, attachments
from sizing.models import LibraryDisc, LibraryFluid

MEMBERS = {"owner", "editor", "reviewer", "viewer"}
EDITORS = {"owner", "editor"}
REVIEWERS = {"owner", "reviewer"}
OWNER = {"owner"}
SIGNED_IN = MEMBERS | {"outsider"}
PUBLIC = SIGNED_IN | {"visitor"}

# name: (who gets in, *the address's arguments). An argument that names a fixture stands for its object's key.
ROUTES = {
    "healthz": (PUBLIC,),
    "language": (PUBLIC, "en"),
    "calculator": (PUBLIC,),
    "reference": (PUBLIC,),
    "reference-factors": (PUBLIC,),
    "manual": (PUBLIC,),
    "manual-search": (PUBLIC, "?q=disc"),
    "manual-page": (PUBLIC, "glossary"),
    "manual-picture": (PUBLIC, "sheet"),
    "case-sheet": (PUBLIC,),
    "verify": (PUBLIC,),
    "sheet-status": (PUBLIC, "identifier"),
    "certificate": (PUBLIC,),
    "sign-up": (PUBLIC,),
    "sign-in": (PUBLIC,),
    "sign-out": (PUBLIC,),
    "sign-on": (PUBLIC,),
    "sign-on-answer": (PUBLIC,),
    "sign-on-link": (PUBLIC,),
    "address-link": (SIGNED_IN,),
    "address-confirm": (SIGNED_IN, "used-token"),
    "mail-choice": (SIGNED_IN,),
    "password-reset": (PUBLIC,),
    "password-reset-sent": (PUBLIC,),
    "password-set": (PUBLIC, "MQ", "used-token"),
    "password-changed": (PUBLIC,),
    "password-change": (SIGNED_IN,),
    "account": (SIGNED_IN,),
    "token-new": (SIGNED_IN,),
    "token-revoke": (OWNER, "token"),
    "library": (SIGNED_IN,),
    "library-disc-new": (SIGNED_IN,),
    "library-disc": (OWNER, "library_disc"),
    "library-disc-delete": (OWNER, "library_disc"),
    "library-fluid-new": (SIGNED_IN,),
    "library-fluid": (OWNER, "library_fluid"),
    "library-fluid-delete": (OWNER, "library_fluid"),
    "save": (SIGNED_IN, "?mawp=100+psig"),
    "waiting": (SIGNED_IN,),
    "projects": (SIGNED_IN,),
    "project-new": (SIGNED_IN,),
    "project-sample": (SIGNED_IN,),
    "project": (MEMBERS, "project"),
    "project-edit": (OWNER, "project"),
    "project-duplicate": (MEMBERS, "project"),
    "project-delete": (OWNER, "project"),
    "project-restore": (OWNER, "project"),
    "project-deleted": (EDITORS, "project"),
    "project-history": (MEMBERS, "project"),
    "project-summary": (MEMBERS, "project"),
    "project-status": (MEMBERS, "project"),
    "project-causes": (EDITORS, "project"),
    "project-actions": (MEMBERS, "project"),
    "action-new": (EDITORS | REVIEWERS, "project"),
    "action": (EDITORS | REVIEWERS, "project", "action_number"),
    "device-action-new": (EDITORS | REVIEWERS, "device"),
    "attachment-new": (EDITORS, "device"),
    "attachment": (MEMBERS, "device", "digest"),
    "attachment-remove": (EDITORS, "device", "digest"),
    "attachment-restore": (EDITORS, "device", "digest"),
    "revision-attachment": (MEMBERS, "revision_with_a_file", "digest"),
    "scenario-narrative": (EDITORS, "scenario"),
    "project-members": (MEMBERS, "project"),
    "member-role": (OWNER, "project"),
    "member-remove": (OWNER, "project", "preparer"),
    "invitation-withdraw": (OWNER, "project", "invitation"),
    "list-template": (PUBLIC,),
    "list-import": (EDITORS, "project"),
    "list-export": (MEMBERS, "project"),
    "list-job": (OWNER, "project", "job"),
    "list-answer": (OWNER, "project", "job"),
    "list-discard": (OWNER, "project", "job"),
    "list-download": (OWNER, "project", "job"),
    "header-new": (EDITORS, "project"),
    "header": (MEMBERS, "header"),
    "header-edit": (EDITORS, "header"),
    "header-calculate": (EDITORS, "header"),
    "header-event-new": (EDITORS, "header"),
    "header-event": (EDITORS, "header", "0"),
    "tank-new": (EDITORS, "project"),
    "device-new": (EDITORS, "project"),
    "device": (MEMBERS, "device"),
    "device-edit": (EDITORS, "device"),
    "device-duplicate": (MEMBERS, "device"),
    "device-combine": (EDITORS, "device"),
    "device-delete": (EDITORS, "device"),
    "device-restore": (EDITORS, "device"),
    "device-dismiss": (EDITORS, "device", "fire"),
    "device-dismiss-several": (EDITORS, "device"),
    "device-history": (MEMBERS, "device"),
    "device-compare": (MEMBERS, "device"),
    "device-select": (EDITORS, "device"),
    "device-purchase": (EDITORS, "device", "0"),
    "nameplate-new": (EDITORS, "device", "0"),
    "nameplate-withdraw": (EDITORS, "device", "0", "0"),
    "nameplate-import": (EDITORS, "project"),
    "device-issue": (EDITORS, "device"),
    "device-sheet": (MEMBERS, "device"),
    "device-datasheet": (MEMBERS, "device"),
    "scenario-new": (EDITORS, "device"),
    "scenario-add": (EDITORS, "device"),
    "scenario": (MEMBERS, "scenario"),
    "scenario-save": (EDITORS, "scenario"),
    "scenario-delete": (EDITORS, "scenario"),
    "scenario-restore": (EDITORS, "scenario"),
    "revision": (MEMBERS, "revision"),
    "revision-sign": (REVIEWERS, "revision"),
    "revision-return": (REVIEWERS, "revision"),
    "revision-withdraw": (EDITORS, "revision"),
    "revision-sheet": (MEMBERS, "revision"),
    "revision-review-copy": (MEMBERS, "revision"),
    "revision-datasheet": (MEMBERS, "revision"),
}
# Routes with a way of signing in of their own, by namespace: the tests that hold them to the same rules.
TESTED_ELSEWHERE = {"api": "tests/api/test_access.py", "admin": "tests/security/test_admin.py"}


@pytest.fixture
def preparer(add_member):
    return add_member("editor", "preparer")


@pytest.fixture
def scenario(device):
    return device.scenarios.get()


@pytest.fixture
def revision(issue_revision, preparer):
    return issue_revision(user=preparer)


@pytest.fixture
def digest(device, owner):
    return attachments.attach(device, owner, "report.txt", "", b"Tested").digest


@pytest.fixture
def revision_with_a_file(digest, issue_revision):
    return issue_revision()


@pytest.fixture
def action_number(project, owner):
    return actions.add(project, owner, None, {"text": "Walk the line", "owner": "Process"}).number


@pytest.fixture
def header(project, owner):
    return create_header(project, owner, EnteredHeader(tag="H-1", events=[{"name": "Fire"}]))


@pytest.fixture
def identifier(revision):
    return revision.identifier


@pytest.fixture
def invitation(project):
    return project.invitations.create(email="invited@example.com", role="viewer")


@pytest.fixture
def token(owner):
    return owner.tokens.create(name="Script", digest="0" * 64)


@pytest.fixture
def library_disc(owner):
    return LibraryDisc.objects.create(owner=owner, values={"disc_maker": "Maker", "disc_model": "R", "size": "2 in"})


@pytest.fixture
def library_fluid(owner):
    return LibraryFluid.objects.create(owner=owner, values={"fluid": "Oil", "density": "900 kg/m3"})


@pytest.fixture
def job(project, owner):
    """Like a library, an import or export is its user's alone."""
    return running.start(project, owner, "csv", "list.csv", is_small=True)


def route_names(patterns):
    for pattern in patterns:
        if not isinstance(pattern, URLResolver):
            yield pattern.name or f"unnamed: {pattern.pattern}"
        elif pattern.namespace not in TESTED_ELSEWHERE:
            prefix = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from (prefix + name for name in route_names(pattern.url_patterns))


def test_no_route_is_left_out():
    assert sorted(route_names(get_resolver().url_patterns)) == sorted(ROUTES)


def address_of(name, request):
    arguments, query = [], ""
    for argument in ROUTES[name][1:]:
        if argument.startswith("?"):
            query = argument
            continue
        try:
            found = request.getfixturevalue(argument)
        except pytest.FixtureLookupError:
            found = argument
        arguments.append(getattr(found, "pk", found))
    return reverse(name, args=arguments) + query


def attempt(client, method, address):
    """The outcome, and whether anything was written. What was is taken back, for the next to try."""
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = client.generic(method, address)
        transaction.set_rollback(True)
    wrote = any(re.match("INSERT|UPDATE|DELETE", query["sql"]) for query in queries)
    if response.get("Location", "").startswith(f"{reverse('sign-in')}?next="):
        return "sign in", wrote
    return "in" if response.status_code in (200, 302, 303, 307, 400, 422) else response.status_code, wrote


@pytest.mark.parametrize("name", ROUTES)
def test_who_gets_in(name, request, client_of, owner, outsider, add_member):
    users = {role: add_member(role) for role in ("editor", "reviewer", "viewer")}
    users |= {"owner": owner, "outsider": outsider, "visitor": None}
    address, admitted = address_of(name, request), ROUTES[name][0]
    # A member knows that the project exists, and is told why not. To anyone else there is nothing there.
    told_why = set() if name.startswith(("library", "token")) or "job" in ROUTES[name] else MEMBERS
    for who, user in users.items():
        expected = "in" if who in admitted else "sign in" if user is None else 403 if who in told_why else 404
        (got, got_wrote), (posted, post_wrote) = (attempt(client_of(user), verb, address) for verb in ("GET", "POST"))
        assert {got, posted} - {405} == {expected}, who
        assert not got_wrote, who
        assert who in admitted or not post_wrote, who
