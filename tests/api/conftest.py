import json
from uuid import uuid4

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from discalc.accounts.tokens import make_token


@pytest.fixture
def api_as(db):
    """api_as(user)("PATCH", "devices/1", {...}) calls with that user's token; api_as(None) with none."""

    def caller(user):
        headers = {"Authorization": f"Bearer {make_token(user, uuid4().hex)}"} if user else {}
        client = Client(enforce_csrf_checks=True, headers=headers)

        def call(method, path, body=b""):
            if isinstance(body, tuple):  # a file's name and content, and perhaps further fields
                return client.post(f"/api/v1/{path}", {"file": SimpleUploadedFile(*body[:2]), **dict(*body[2:])})
            content = body if isinstance(body, bytes) else json.dumps(body)
            return client.generic(method, f"/api/v1/{path}", content, content_type="application/json")

        return call

    return caller


@pytest.fixture
def api(api_as, owner):
    return api_as(owner)


@pytest.fixture
def faults():
    """A refusal as its status and the fields that it names."""
    return lambda response: (response.status_code, *(error["field"] for error in response.json()["errors"]))
