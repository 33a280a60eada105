"""The form hides inputs that the chosen method, service or load does not use. A save asks before deleting them."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from discalc.projects.differences import described
from discalc.projects.record import changes_between
from discalc.web.resending import resendable_fields
from sizing.calculator.address import EnteredCase
from sizing.calculator.entering import Entered


def case_to_save(request: HttpRequest, entered: Entered) -> EnteredCase | None:
    """None until the user has chosen whether to keep the hidden inputs."""
    answer = request.POST.get("_unused")
    if not entered.hidden_inputs or answer == "delete":
        return entered.case
    return entered.with_hidden_inputs() if answer == "keep" else None


def ask_about_unused_inputs(request: HttpRequest, entered: Entered, back: str) -> HttpResponse:
    """The form is sent again with the answer."""
    unused = described(changes_between(entered.with_hidden_inputs(), entered.case))
    context = {"unused": unused, "fields": resendable_fields(request), "back": back}
    return render(request, "projects/unused_inputs.html", context)
