"""Every operation, as the owner, each role, an outsider and a visitor. A new one needs its line in OPERATIONS."""

import hashlib
import re

import pytest
from django.core import serializers
from django.db import transaction
from django.urls import reverse

from discalc.accounts.models import Token
from discalc.accounts.tokens import MAX_TOKENS, make_token
from discalc.api.urls import api as ninja
from discalc.headers.editing import create_header
from discalc.headers.layouts import EnteredHeader
from discalc.plant import actions, attachments
from discalc.projects import editing, managing
from discalc.projects.models import Event

MEMBERS = {"owner", "editor", "reviewer", "viewer"}
EDITORS = {"owner", "editor"}
SIGNED_IN = MEMBERS | {"outsider"}

# (method, path): (who gets in, their status, body)
OPERATIONS = {
    ("POST", "size"): (SIGNED_IN | {"visitor"}, 200, []),
    ("GET", "projects"): (SIGNED_IN, 200, b""),
    ("POST", "projects"): (SIGNED_IN, 201, {"name": "New"}),
    ("GET", "projects/{id}"): (MEMBERS, 200, b""),
    ("PATCH", "projects/{id}"): ({"owner"}, 200, {"version": 1, "plant": "South"}),
    ("DELETE", "projects/{id}"): ({"owner"}, 204, b""),
    ("GET", "projects/{id}/devices"): (MEMBERS, 200, b""),
    ("POST", "projects/{id}/devices"): (EDITORS, 201, {"tag": "PSE-2"}),
    ("GET", "devices/{id}"): (MEMBERS, 200, b""),
    ("PATCH", "devices/{id}"): (EDITORS, 200, {"version": 2, "tag": "PSE-2"}),
    ("DELETE", "devices/{id}"): (EDITORS, 204, b""),
    ("POST", "devices/{id}/selection"): (EDITORS, 200, {"version": 2}),
    ("POST", "devices/{id}/nameplates"): (EDITORS, 201, {"size": "2 in", "marked_burst_pressure": "98 psig"}),
    ("DELETE", "devices/{id}/nameplates/{number}"): (EDITORS, 409, b""),  # It has none.
    ("GET", "devices/{id}/sheet"): (MEMBERS, 200, b""),
    ("GET", "revisions/{id}/sheet"): (MEMBERS, 200, b""),
    ("GET", "projects/{id}/headers"): (MEMBERS, 200, b""),
    ("POST", "projects/{id}/headers"): (EDITORS, 201, {"tag": "H-2"}),
    ("GET", "headers/{id}"): (MEMBERS, 200, b""),
    ("PATCH", "headers/{id}"): (EDITORS, 200, {"version": 1, "tag": "H-2"}),
    ("DELETE", "headers/{id}"): (EDITORS, 204, b""),
    ("GET", "headers/{id}/sheet"): (MEMBERS, 409, b""),  # It has no segment.
    ("GET", "projects/{id}/status"): (MEMBERS, 200, b""),
    ("GET", "projects/{id}/actions"): (MEMBERS, 200, b""),
    ("POST", "projects/{id}/actions"): (EDITORS | {"reviewer"}, 201, {"text": "Walk the line", "owner": "Process"}),
    ("GET", "actions/{id}"): (MEMBERS, 200, b""),
    ("PATCH", "actions/{id}"): (EDITORS | {"reviewer"}, 200, {"version": 1, "state": "done"}),
    ("POST", "devices/{id}/attachments"): (EDITORS, 201, ("report.txt", b"New")),
    ("GET", "devices/{id}/attachments/{digest}"): (MEMBERS, 200, b""),
    ("DELETE", "devices/{id}/attachments/{digest}"): (EDITORS, 204, b""),
    ("GET", "revisions/{id}/attachments"): (MEMBERS, 200, b""),
    ("GET", "revisions/{id}/attachments/{digest}"): (MEMBERS, 200, b""),
}


def test_no_operation_is_left_out():
    declared = {(method.upper(), path) for path, each in ninja.get_openapi_schema()["paths"].items() for method in each}
    assert declared == {(method, f"/api/v1/{path}") for method, path in OPERATIONS}
    routes = {str(pattern.pattern).replace("<", "{").replace(">", "}") for pattern in ninja.urls[0]}
    assert routes == {path for _method, path in OPERATIONS} | {"", "docs", "openapi.json"}


@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_who_gets_in(method, path, api_as, owner, outsider, add_member, project, device, issue_revision):
    admitted, success, body = OPERATIONS[method, path]
    users = {role: add_member(role) for role in ("editor", "reviewer", "viewer")}
    digest = attachments.attach(device, owner, "old.txt", "", b"Old").digest if "digest" in path else ""
    subject = issue_revision() if "revisions" in path else device if path.startswith("devices") else project
    if path.startswith("headers"):
        subject = create_header(project, owner, EnteredHeader(tag="H-1"))
    if path.startswith("actions"):
        subject = actions.add(project, owner, device, {"text": "Confirm the MNFA", "owner": "Process"})
    for who, user in (users | {"owner": owner, "outsider": outsider, "visitor": None}).items():
        expected = success if who in admitted else 401 if user is None else 403 if who in MEMBERS else 404
        with transaction.atomic():
            history = Event.objects.count()
            assert (
                api_as(user)(method, path.format(id=subject.pk, digest=digest, number=0), body).status_code == expected
            ), who
            assert who in admitted or Event.objects.count() == history
            transaction.set_rollback(True)


def test_what_is_hidden_looks_like_what_is_not_there(api_as, outsider, device):
    call = api_as(outsider)
    assert call("GET", f"devices/{device.pk}").content == call("GET", f"devices/{10**30}").content
    assert call("GET", "projects").json() == {"count": 0, "items": []}


def test_what_is_deleted_is_gone(api, owner, project, device):
    editing.delete_device(device, owner)
    assert api("GET", f"devices/{device.pk}").status_code == 404
    assert api("GET", f"projects/{project.pk}/devices").json()["count"] == 0
    managing.set_deleted(project, owner, deleted=True)
    assert (api("GET", f"projects/{project.pk}").status_code, api("GET", "projects").json()["count"]) == (404, 0)


def projects_with(client, token):
    return client.get("/api/v1/projects", headers={"Authorization": f"Bearer {token}"})


def test_a_token_is_shown_once_stored_as_a_digest_and_revoked(client, client_of, owner):
    pages = client_of(owner)
    made = pages.post(reverse("token-new"), {"token-name": "Plant model"})
    token = re.search(r"discalc_[\w-]{43}", made.text)[0]
    assert "no-store" in made["Cache-Control"]
    stored = Token.objects.get()
    assert (stored.digest, stored.used_at) == (hashlib.sha256(token.encode()).hexdigest(), None)
    account = pages.get(reverse("account")).text
    assert "Plant model" in account
    assert token[8:] not in account + serializers.serialize("json", [stored]) + str(dict(pages.session))

    assert projects_with(client, token).status_code == 200
    assert Token.objects.get().used_at
    pages.post(reverse("token-revoke", args=[stored.pk]))
    refused = projects_with(client, token)
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")


def test_a_reload_makes_no_second_token_and_their_number_is_capped(client_of, owner):
    pages = client_of(owner)
    for _ in range(2):
        response = pages.post(reverse("token-new"), {"token-name": "Script"})
    assert ("You already have a token with this name" in response.text, owner.tokens.count()) == (True, 1)
    for number in range(MAX_TOKENS):
        response = pages.post(reverse("token-new"), {"token-name": number})
    assert ("Revoke one first" in response.text, owner.tokens.count()) == (True, MAX_TOKENS)


def test_only_the_token_of_an_active_account_opens_the_api_and_nothing_else(client, client_of, owner):
    token = make_token(owner, "Script")
    for wrong in ("", token[:-1], owner.tokens.get().digest, "é"):
        assert projects_with(client, wrong).status_code == 401
    assert client_of(owner).get("/api/v1/projects").status_code == 401
    assert client.get(reverse("account"), headers={"Authorization": f"Bearer {token}"}).status_code == 302
    owner.is_active = False
    owner.save()
    assert projects_with(client, token).status_code == 401


def test_a_password_reset_revokes_the_tokens(client, owner, mailoutbox):
    token = make_token(owner, "Script")
    client.post(reverse("password-reset"), {"email": owner.email})
    form = client.get(re.search(r"/account/reset/\S+", mailoutbox[0].body)[0])["Location"]
    done = client.post(form, dict.fromkeys(("new_password1", "new_password2"), "another long phrase"), follow=True)
    assert "Your API tokens are revoked" in done.text
    assert projects_with(client, token).status_code == 401
