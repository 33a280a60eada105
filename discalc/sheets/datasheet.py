"""The purchase datasheet for the maker of a disc or valve, from a device's stored cases and results."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils import translation
from django.utils.translation import gettext as _

from sizing.engine.common import work
from sizing.engine.model.device import Device
from sizing.engine.study.device import solve_device

from .content import Case, Flag, Heading, Layout, Purchase, StoredResult
from .errors import SheetError
from .figures import distinct
from .parts import render_in_parts
from .rendering import document_html
from .scenarios import StoredScenario, by_device, device_badge, list_scenarios
from .specification import specification


def purchase_datasheet(
    heading: Heading,
    cases: Sequence[Case],
    results: Sequence[StoredResult],
    purchase: Purchase | Mapping[str, Purchase],
    layout: Layout,
    flag: Flag | None = None,
    purpose: str = "",
    *,
    tag: str = "",
) -> bytes:
    """Of several devices, the one with this tag, or else one after the other. Their `purchase` can be given by tag."""
    scenarios = list_scenarios(cases, _with_possible_loads(cases, results), None)
    grade = device_badge(scenarios).grade
    if grade == "invalid":
        raise SheetError(_("A datasheet needs a sized device. Complete every scenario first."))
    devices = by_device(scenarios)
    if tag and "" not in devices and tag not in devices:
        raise SheetError(_("This equipment has no device with that tag."))
    parts = []
    with translation.override(layout.language):
        shared = {"logo": layout.logo, "purpose": purpose or _("Not issued"), "grade": grade, "flag": flag}
        for its_tag, own in devices.items():
            if tag and its_tag not in {"", tag}:
                continue
            bought = purchase if isinstance(purchase, Purchase) else purchase.get(its_tag, Purchase())
            context = shared | _of_one_device(own, bought) | {"heading": _heading(heading, its_tag)}
            parts.append(document_html("sheets/datasheet.html", context, layout.language))
    return render_in_parts(parts, layout, landscape=False)


def _with_possible_loads(cases: Sequence[Case], results: Sequence[StoredResult]) -> Sequence[StoredResult]:
    """Releases up to 1.3.0 did not store them, and a device that is ordered without them can be too small."""
    if all("possible_duties" in each for each in results):
        return results

    def completed(then: StoredResult, now: StoredResult) -> StoredResult:
        parts = [*map(completed, then.get("devices", ()), now.get("devices", ()))]
        return {**then, "possible_duties": now["possible_duties"]} | ({"devices": parts} if parts else {})

    with work.unlimited():
        return [completed(then, now.as_dict()) for then, now in zip(results, solve_device(cases).results, strict=True)]


def _heading(of_the_equipment: Heading, tag: str) -> Heading:
    if not tag:
        return of_the_equipment
    return replace(
        of_the_equipment, tag=tag, equipment=" · ".join(distinct([of_the_equipment.tag, of_the_equipment.equipment]))
    )


def _title(device: Device) -> str:
    if device.is_a_vent:
        return _("Breather valve purchase datasheet") if device.breather else _("Open vent purchase datasheet")
    return _("Rupture disc purchase datasheet") if device.disc else _("Relief valve purchase datasheet")


def _of_one_device(scenarios: Sequence[StoredScenario], purchase: Purchase) -> dict[str, object]:
    is_a_valve, duties = scenarios[0].device.disc is None, [duty for each in scenarios for duty in each.duties_to_order]
    return {
        "title": _title(scenarios[0].device),
        "scenarios": scenarios,
        "is_a_valve": is_a_valve,
        "is_a_vent": scenarios[0].device.is_a_vent,
        "shares_the_load": "counts" in scenarios[0].stored,
        "sections": specification(scenarios, purchase),
        "has_level_swell": any(duty.swells for duty in duties),
        "has_a_possible_load": any(duty.is_only_possible for duty in duties),
        "has_a_real_flux": any(duty.needs_its_real_flux for duty in duties),
        "has_a_duty_at_opening": any(duty.is_at_opening for duty in duties),
        "notes": purchase.notes,
    }
