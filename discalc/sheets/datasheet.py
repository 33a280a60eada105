"""The purchase datasheet for the maker of a disc or valve, from a device's stored cases and results."""

from collections.abc import Sequence

from django.utils import translation
from django.utils.translation import gettext as _

from .content import Case, Flag, Heading, Layout, Purchase, StoredResult
from .errors import SheetError
from .rendering import document_html, render
from .scenarios import device_badge, list_scenarios
from .specification import specification


def purchase_datasheet(
    heading: Heading,
    cases: Sequence[Case],
    results: Sequence[StoredResult],
    purchase: Purchase,
    layout: Layout,
    flag: Flag | None = None,
    purpose: str = "",
) -> bytes:
    scenarios = list_scenarios(cases, results, None)
    grade = device_badge(scenarios).grade
    if grade == "invalid":
        raise SheetError(_("A datasheet needs a sized device. Complete every scenario first."))
    is_a_valve = scenarios[0].device.disc is None
    with translation.override(layout.language):
        duties = [duty for each in scenarios for duty in each.duties]
        context = {
            "title": _("Relief valve purchase datasheet") if is_a_valve else _("Rupture disc purchase datasheet"),
            "heading": heading,
            "logo": layout.logo,
            "purpose": purpose or _("Not issued"),
            "grade": grade,
            "flag": flag,
            "scenarios": scenarios,
            "is_a_valve": is_a_valve,
            "sections": specification(scenarios, purchase),
            "has_a_real_flux": any(duty.needs_its_real_flux for duty in duties),
            "has_a_duty_at_opening": any(duty.is_at_opening for duty in duties),
            "notes": purchase.notes,
        }
        html = document_html("sheets/datasheet.html", context, layout.language)
    return render(html, layout).pdf
