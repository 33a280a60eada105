"""The OpenAPI document as a web page. It needs no script, and so no exception to the security policy."""

import json
from collections.abc import Mapping
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html, format_html_join
from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

Schema = Mapping[str, Any]


class ReferencePage(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        return _page(request, api.get_openapi_schema())


@require_safe
def _page(request: HttpRequest, document: Schema) -> HttpResponse:
    context = {
        "root": request.build_absolute_uri("."),
        "example": json.dumps(_content(document["paths"]["/api/v1/size"]["post"]["requestBody"])["example"]),
        "operations": [
            _operation(method, path, operation)
            for path, methods in document["paths"].items()
            for method, operation in methods.items()
        ],
        "objects": [_object(name, schema) for name, schema in sorted(document["components"]["schemas"].items())],
    }
    return render(request, "api/reference.html", context)


def _operation(method: str, path: str, operation: Schema) -> dict[str, Any]:
    answers: dict[str, list[str]] = {}
    for status, answer in sorted(operation["responses"].items()):
        answers.setdefault(_type(_content(answer).get("schema")), []).append(str(status))
    return {
        **operation,
        "method": method.upper(),
        "path": path,
        "query": [
            _row(each["name"], each["schema"], required=each["required"])
            for each in operation["parameters"]
            if each["in"] == "query"
        ],
        "body": _type(_content(operation.get("requestBody", {})).get("schema")),
        "answers": answers,
    }


def _object(name: str, schema: Schema) -> dict[str, Any]:
    required = schema.get("required", ())
    rows = [_row(field, each, required=field in required) for field, each in schema.get("properties", {}).items()]
    return {"name": name, "description": schema.get("description", ""), "rows": rows}


def _row(name: str, schema: Schema, *, required: bool) -> dict[str, Any]:
    described = {"description": schema.get("description", ""), "default": str(schema.get("default", ""))}
    return {"name": name, "type": _type(schema), "required": required, **described}


def _content(part: Schema) -> Schema:
    return next(iter(part.get("content", {}).values()), {})


def _type(schema: Schema | None) -> str:
    """In a notation that needs no translation: Case | [Case], {string: Value}."""
    if not schema:
        return ""
    if "$ref" in schema:
        return format_html('<a href="#{0}">{0}</a>', schema["$ref"].rpartition("/")[2])
    if members := schema.get("anyOf") or schema.get("allOf"):  # The latter wraps one reference, to describe it.
        options = [_type(each) for each in members]
    elif "enum" in schema or "const" in schema:
        options = [json.dumps(each) for each in schema.get("enum") or [schema["const"]]]
    elif "items" in schema:
        options = [format_html("[{}]", _type(schema["items"]))]
    elif isinstance(values := schema.get("additionalProperties"), dict):
        options = [format_html("{{{}: {}}}", _type(schema.get("propertyNames")) or "string", _type(values))]
    elif schema.get("format") == "binary":
        options = ["file"]
    else:
        options = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
    return format_html_join(" | ", "{}", ([each] for each in options))
