from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from sizing.calculator import library
from sizing.calculator.library_forms import LibraryForm
from sizing.engine.fields.disc import DISC_TYPES
from sizing.models.library import LibraryEntry


def _own(request: HttpRequest, form: type[LibraryForm], pk: int) -> LibraryEntry:
    return get_object_or_404(form.model, pk=pk, owner=request.user.pk)


@login_required
@require_safe
def overview(request: HttpRequest) -> HttpResponse:
    discs = [
        (
            disc,
            _(DISC_TYPES.options[disc.values["disc_type"]])
            if disc.values.get("disc_type") in DISC_TYPES.options
            else "",
        )
        for model in library.disc_models(request.user)
        for disc in model.discs
    ]
    return render(request, "sizing/library/overview.html", {"discs": discs, "fluids": library.fluids(request.user)})


@login_required
@require_http_methods(["GET", "POST"])
def edit(request: HttpRequest, form: type[LibraryForm], pk: int | None = None) -> HttpResponse:
    """A new entry may start from values in the URL, as with "Add a size"."""
    entry = (
        form.model(owner=cast(Any, request.user), values=request.GET.dict()) if pk is None else _own(request, form, pk)
    )
    bound = form(entry, request.POST if request.method == "POST" else None)
    if request.method == "POST" and not bound.faults:
        bound.save()
        messages.success(request, _("{entry} is saved in your library.").format(entry=entry))
        return redirect("library")
    return render(request, "sizing/library/edit.html", {"form": bound, "is_disc": "size" in entry.FIELDS})


@login_required
@require_http_methods(["GET", "POST"])
def delete(request: HttpRequest, form: type[LibraryForm], pk: int) -> HttpResponse:
    entry = _own(request, form, pk)
    if request.method == "GET":
        return render(request, "sizing/library/delete.html", {"entry": entry})
    messages.success(request, _("{entry} is removed from your library.").format(entry=entry))
    entry.delete()
    return redirect("library")
