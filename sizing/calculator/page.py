"""The calculator page. One URL serves the whole page, the parts that htmx swaps in, and a form sent without script."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.cache import patch_cache_control, patch_vary_headers
from django.utils.html import format_html
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from sizing import engine
from sizing.calculator import library
from sizing.calculator.address import EnteredCase
from sizing.calculator.anchors import link_to
from sizing.calculator.downloads import table_download
from sizing.calculator.entering import BLANK, Entered, entered_in
from sizing.calculator.examples import BY_QUESTION
from sizing.calculator.feedback import boxes_called_for, feedback_of, place_of, questions_in, tag_of, untagged
from sizing.calculator.forms import CaseForm
from sizing.calculator.open_device import OWN_FIELDS
from sizing.calculator.shape import shape_of
from sizing.engine import Result
from sizing.engine.common.text import in_one_language
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import in_row
from sizing.engine.inputs.rewrite import carried_to_kr

_LONGEST_ADDRESS = 7000  # proxies refuse a longer header
_EVERY_FIELD = OWN_FIELDS | FIELDS
_as_json = json.JSONEncoder(separators=(",", ":")).encode


def calculator_page(
    request: HttpRequest,
    *,
    stored: Mapping[str, Any] | None = None,
    template: str = "sizing/calculator.html",
    context: Mapping[str, Any] | None = None,
    solve: Callable[[EnteredCase], Result] = engine.solve,
) -> HttpResponse:
    """`stored` is shown while the URL holds no case. The keys of context["page_state"] stay in the URL."""
    parameters = request.POST if request.method == "POST" else request.GET
    context = dict(context or {})
    state = {name: parameters.get(name, first) for name, first in context.get("page_state", {}).items()}
    first_case = _first_case()
    entered = entered_in(parameters, request.user, otherwise=stored or first_case, is_saved=stored is not None)
    case = entered.case

    def address(of: EnteredCase) -> str:
        return f"{request.path}?{(entered if of is case else replace(entered, case=of)).query(**state)}"

    if (wanted := parameters.get("_download")) and (download := table_download(solve(case), wanted)):
        return download
    live = request.META.get("HTTP_HX_REQUEST") == "true" and "HTTP_HX_HISTORY_RESTORE_REQUEST" not in request.META
    if request.method == "POST" and not live and len(address(case)) <= _LONGEST_ADDRESS:
        return HttpResponseRedirect(address(case), status=303)

    result = solve(case)
    untouched = case in (BLANK, first_case)
    feedback = {} if untouched else feedback_of(result, entered, parameters)
    shape = ".".join([shape_of(entered.shown), *boxes_called_for(entered.shown, feedback), *questions_in(feedback)])
    context |= {
        "examples": BY_QUESTION,
        "result": result,
        "faults": _faults(result, entered),
        "untouched": untouched,
        "shows_steps": not (live and "_shape" in parameters) or parameters.get("_steps") == "open",
        "page_state": state,
        "feedback": _as_json(feedback),
        "kr_address": "",
        "form": None,
    }
    too_long = {check.device for check in result.checks if check.code == "rule_8_and_5"}
    if too_long and entered.device is not None:
        rows = [carried_to_kr(row) if row.get("tag") in too_long else row for row in case["devices"]]
        context["kr_address"] = address(case | {"devices": rows})
    elif too_long and case.get("method") != "certified":
        context["kr_address"] = address(carried_to_kr(case))
    # A pasted link has no form to keep. A form is redrawn only when its boxes or their contents must change.
    redraw = not live or ("_shape" in parameters and (parameters["_shape"] != shape or not entered.is_as_drawn))
    if redraw:
        context |= {
            "form": CaseForm(entered, feedback, folds_device=_has_a_device(stored)),
            "shape": shape,
            "picks": library.picks(request.user, entered.shown),
        }
    if live:
        with in_one_language():
            response = HttpResponse(render_to_string("sizing/swap.html", context).encode())
        if len(own := address(case)) <= _LONGEST_ADDRESS:
            response["HX-Push-Url" if redraw else "HX-Replace-Url"] = own
        else:
            response.write(format_html('<i hidden data-address="{}"></i>', address(case)))
    else:
        response = render(request, template, context)
    patch_vary_headers(response, ["HX-Request"])
    patch_cache_control(response, private=True, no_cache=True)
    return response


def _has_a_device(stored: Mapping[str, Any] | None) -> bool:
    """Whether a saved scenario's device is described already."""
    return bool(stored and {"mawp", "set_pressure", "burst_pressure"} & stored.keys())


def _first_case() -> EnteredCase:
    """A reader of Chinese starts in metric units."""
    return BLANK | ({"units": "metric"} if get_language() == "zh-hans" else {})


def _faults(result: Result, entered: Entered) -> list[dict[str, Any]]:
    """Each error with the label and the place of its field."""
    return [
        {
            "label": _(_EVERY_FIELD[error.field].label) if error.field in _EVERY_FIELD else error.field,
            "tag": tag_of(error, entered),
            "message": in_row(error.row, message),
            "link": link_to(f"field-{place_of(error, entered)}", None if entered.device is None else error.device),
        }
        for error in result.errors
        for message in [untagged(error, entered)]
    ]
