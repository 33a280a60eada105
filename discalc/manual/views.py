from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from discalc.manual import contents
from discalc.manual.rendering import FRONT_PAGE
from discalc.manual.search import search


def _beside_contents(request: HttpRequest, template: str, **context: Any) -> HttpResponse:
    return render(request, template, {"parts": contents.parts(), **context})


@require_safe
def page(request: HttpRequest, name: str = FRONT_PAGE) -> HttpResponse:
    if name not in contents.pages():
        raise Http404
    return _beside_contents(request, "manual/page.html", page=contents.pages()[name])


@require_safe
def results(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")[:200]
    return _beside_contents(request, "manual/search.html", query=query, hits=search(query))


@require_safe
@cache_control(max_age=3600)
def picture(request: HttpRequest, name: str) -> HttpResponse:
    if name not in contents.pictures():
        raise Http404
    return HttpResponse(contents.pictures()[name].read_bytes(), content_type="image/png")
