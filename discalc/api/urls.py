import json
from functools import cached_property
from typing import Any

from django.http import HttpRequest
from ninja import NinjaAPI
from ninja.openapi.schema import REF_TEMPLATE, OpenAPISchema
from ninja.operation import Operation
from ninja.parser import Parser
from ninja.security import HttpBearer

from discalc.accounts.models import User
from discalc.accounts.tokens import holder_of
from discalc.api import devices, errors, hardware, headers, plant, projects, sheets, size
from discalc.api.case_schema import Case
from discalc.api.reference import ReferencePage
from discalc.limits import rates
from discalc.limits.clients import client_of
from discalc.limits.counting import spend
from sizing.lists.case_files import read_json


class PersonalToken(HttpBearer):
    """The API accepts only tokens. It ignores session cookies, so a cross-site request cannot be forged."""

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := holder_of(token.strip()):
            request.user = user  # for `access.fetch`, as on the pages
            spend(rates.API_REQUESTS, client_of(request))
        return user


class FileParser(Parser):
    """Reads a body like a case file, so a field that is given twice is refused."""

    def parse_body(self, request: HttpRequest) -> Any:
        return read_json(request.body)


class Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        return operation.view_func.__name__  # Generated clients take their names from this: it outlives a module's.

    def get_openapi_schema(self, **options: Any) -> OpenAPISchema:
        return self._document

    @cached_property
    def _document(self) -> OpenAPISchema:
        """Cached, because anyone may ask for it and it is slow to build."""
        schema = super().get_openapi_schema()
        case = Case.model_json_schema(ref_template=REF_TEMPLATE)
        objects = {"Case": case, **case.pop("$defs"), **schema["components"]["schemas"]}
        # Ninja also lists the groups of query parameters, which nothing refers to.
        written = json.dumps([schema["paths"], objects])
        used = {name: each for name, each in objects.items() if f'"{REF_TEMPLATE.format(model=name)}"' in written}
        schema["components"]["schemas"] = used
        return schema


api = Api(
    title="discalc",
    version="1",
    description="Size rupture discs and relief valves, and keep projects, devices and their calculation sheets.",
    urls_namespace="api",
    auth=PersonalToken(),
    parser=FileParser(),
    docs=ReferencePage(),
)
for kind, handler in errors.HANDLERS.items():
    api.add_exception_handler(kind, handler)
for module in (size, projects, devices, hardware, sheets, plant, headers):
    api.add_router("", module.router)
