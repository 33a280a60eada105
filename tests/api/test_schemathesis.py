"""Requests made up from the OpenAPI document, valid and not, in this process. The seed is fixed."""

import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, seed, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from discalc.accounts.tokens import make_token
from discalc.api.urls import api
from discalc.plant import actions
from tests.sweeping import how_many

CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
OPERATIONS = [(method, path) for path, methods in api.get_openapi_schema()["paths"].items() for method in methods]


@pytest.fixture
def schema(db):
    for signal in (request_started, request_finished):  # as Django's own client does, to keep the test's transaction
        signal.disconnect(close_old_connections)
    yield schemathesis.openapi.from_wsgi("/api/v1/openapi.json", WSGIHandler())
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("mode", GenerationMode)
@pytest.mark.parametrize(("method", "path"), OPERATIONS)
def test_no_server_error_and_every_answer_as_declared(method, path, mode, schema, owner, device, issue_revision):
    headers = {"Authorization": f"Bearer {make_token(owner, 'Fuzzing')}", "Accept-Encoding": "identity"}
    subject = issue_revision() if "revisions" in path else device if "v1/devices" in path else device.project
    if "v1/actions" in path:
        subject = actions.add(device.project, owner, device, {"text": "Confirm the MNFA", "owner": "Process"})

    @seed(1)
    @settings(
        max_examples=how_many(20) if method in ("post", "patch") else 3,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(case=schema[path][method].as_strategy(generation_mode=mode))
    def attempt(case):
        # A made-up id or version is refused at the door, and would leave all behind it untried.
        if isinstance((case.path_parameters or {}).get("id"), int):
            case.path_parameters["id"] = subject.pk
        if isinstance(case.body, dict) and isinstance(case.body.get("version"), int):
            case.body["version"] = subject.version
        with transaction.atomic():
            case.validate_response(case.call(headers=headers), checks=CHECKS)
            transaction.set_rollback(True)

    attempt()
