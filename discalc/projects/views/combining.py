from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from discalc.accounts.access import signed_in
from discalc.projects.access import fetch
from discalc.projects.combining import SameEquipment, combine_equipment, on_the_same_equipment, versions_of
from discalc.projects.forms.base import catch_up, posted, showing_refusals
from discalc.projects.forms.combining import CombiningForm
from discalc.projects.models import Device, Revision
from discalc.projects.models.project import EDIT
from sizing.lists.combining import combine


def combining_context(device: Device) -> dict[str, Any]:
    """For the equipment's page: the other items that name it, and the items that it was combined from."""
    context: dict[str, Any] = {}
    if items := on_the_same_equipment(device):
        same = SameEquipment(items)
        context = {"same_equipment": items[1:], "disagreements": same.differences(combine(same.devices()))}
    if "devices" in device.inputs:
        earlier = list(device.combined_from.all())
        for item in earlier:  # It grows while it is read.
            earlier += item.combined_from.all()
        revisions = Revision.objects.filter(device__in=earlier).for_listing().select_related("device")
        context |= {"combined_from": earlier, "earlier_revisions": revisions.order_by("device", "number")}
    return context


@login_required
def combine_items(request: HttpRequest, pk: int) -> HttpResponse:
    """`with` names the items to combine this one with. Without it, all that name the same equipment are meant."""
    device, _member = fetch(request, Device, pk, EDIT)
    if not (others := on_the_same_equipment(device)[1:]):
        messages.info(request, _("Nothing else in this project names the same protected equipment."))
        return redirect(device)
    wanted = request.GET.getlist("with")
    items = [device, *([each for each in others if str(each.pk) in wanted] or others)]
    form = CombiningForm(SameEquipment(items), posted(request))
    if form.is_valid():
        with showing_refusals(form):
            equipment = combine_equipment(items, signed_in(request), form.answers())
            messages.success(request, _("The devices are combined. Check the scenarios, and issue a new revision."))
            return redirect(equipment)
        catch_up(form, {"versions": versions_of(items)})
    context = {"form": form, "project": device.project, "device": device, "items": items, "others": others}
    return render(request, "projects/combine.html", context)
