"""The calculation sheet of one device: as a draft, signed, or issued as a revision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID, uuid4

import segno
from django.utils import translation
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from discalc.limits.calculating import solved
from sizing.engine import __version__
from sizing.engine.common.text import listed
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import labelled
from sizing.engine.model.device import Device
from sizing.engine.study.device import DeviceResult, solve_device

from .chapters import chapters_of, each_once, with_findings
from .content import NEEDS_A_REASON, Issue, Sheet, SignerRole, open_causes_mark
from .errors import SheetError
from .figures import distinct
from .header import header_context
from .length import require_printable
from .libraries import library_versions
from .particulars import particulars, table_of_devices
from .record import Record
from .rendering import Rendered, document_html, render
from .scenarios import StoredScenario, by_device, confirmed, device_badge, list_scenarios, open_checks, still_to_confirm
from .signer import Signer
from .signing import sign_first
from .transcript import Transcript

ROOM_TO_SIGN = "@page :first { margin-bottom: 52mm }"


@dataclass(frozen=True)
class Composed:
    html: str
    scenarios: list[StoredScenario]


def draft_sheet(sheet: Sheet) -> bytes:
    """Unsigned, and marked DRAFT on every page."""
    return _render(sheet, compose(sheet)).pdf


def signed_sheet(sheet: Sheet, signer: Signer) -> bytes:
    """Signed by its preparer, outside any review."""
    return _sign(sheet, uuid4(), None, signer)


def issued_sheet(sheet: Sheet, issue: Issue, preparer: Signer) -> bytes:
    """A revision, signed by its preparer and ready for the checker and the approver."""
    return _sign(sheet, issue.identifier, issue, preparer)


def compose(sheet: Sheet, identifier: UUID | None = None, issue: Issue | None = None) -> Composed:
    """Solve the cases in the sheet's language and write its HTML. No identifier means a draft."""
    if sheet.header is not None:
        with translation.override(sheet.layout.language):
            context = _of_any_sheet(sheet, identifier, issue) | header_context(sheet.header, issue)
        return Composed(document_html("sheets/header.html", context, sheet.layout.language), [])
    if not sheet.cases:
        raise SheetError(_("This equipment has no scenario yet. Add one first."))
    with translation.override(sheet.layout.language):
        device = solved(sheet.cases, sheet.causes)
    _require_fit(sheet, device, issue)
    with translation.override(sheet.layout.language):
        stored = [result.as_dict() for result in device.results]
        scenarios = list_scenarios(sheet.cases, stored, device.governing)
        transcripts, to_confirm = [Transcript.of(each) for each in device.results], still_to_confirm(scenarios)
        shared, *chapters = with_findings(chapters_of(scenarios, transcripts), device.results, to_confirm)
        context = {
            "title": _title([each[0].device for each in by_device(scenarios).values()]),
            **_of_any_sheet(sheet, identifier, issue),
            "device": device,
            "badge": device_badge(scenarios),
            "scenarios": scenarios,
            "governing": [each for each in scenarios if each.governs],
            "open_checks": open_checks(scenarios),
            "to_confirm": to_confirm,
            "confirmed": confirmed(scenarios),
            "dismissed": sheet.dismissed,
            "hardware": list(sheet.hardware),
            "open_causes": listed(map(str, sheet.open_causes)),
            "open_causes_mark": open_causes_mark(len(sheet.open_causes)),
            "particulars": particulars(scenarios, transcripts),
            "devices": table_of_devices(scenarios),
            "shared": shared,
            "chapters": chapters,
            "assumptions": each_once(device.results, lambda result: result.assumptions),
            "assumed": each_once(device.results, lambda result: result.assumed),
            "libraries": listed(f"{name} {version}" for name, version in library_versions().items()),
            "references": distinct(text for each in device.results for text in each.references),
        }
        html = document_html("sheets/calculation.html", context, sheet.layout.language)
    require_printable(html, len(sheet.cases))
    return Composed(html, scenarios)


def _of_any_sheet(sheet: Sheet, identifier: UUID | None, issue: Issue | None) -> dict[str, Any]:
    return {
        "sheet": sheet,
        "heading": sheet.heading,
        "logo": sheet.layout.logo,
        "paper": sheet.layout.paper,
        "purpose": issue.purpose if issue else _("Not issued"),
        "identifier": identifier,
        "issue": issue,
        "needs_a_reason": NEEDS_A_REASON,
        "qr_code": _qr_code(issue.verify_url) if issue else "",
        "roles": list(SignerRole),
        "signed_roles": _roles(issue) if identifier else [],
    }


def _title(devices: Sequence[Device]) -> str:
    """The title depends on whether a disc, a valve or both are fitted."""
    device, *others = devices
    if others or device.is_a_vent:
        return _("Relief device sizing calculation")
    if device.disc is None:
        return _("Relief valve sizing calculation")
    if device.valve is None:
        return _("Rupture disc sizing calculation")
    return _("Rupture disc and relief valve sizing calculation")


def _sign(sheet: Sheet, identifier: UUID, issue: Issue | None, signer: Signer) -> bytes:
    composed = compose(sheet, identifier, issue)
    record = Record(
        identifier=identifier,
        issued=issue is not None,
        heading=sheet.heading,
        language=sheet.layout.language,
        program_version=__version__,
        libraries=library_versions(),
        cases=sheet.cases,
        results=[scenario.stored for scenario in composed.scenarios],
        header=sheet.header,
    )
    rendered = _render(sheet, composed, record.attachments())
    places = {role: rendered.places[f"signature-{role.value}"] for role in _roles(issue)}
    return sign_first(rendered.pdf, places, signer, sheet.layout.language)


def _render(sheet: Sheet, composed: Composed, attachments: Mapping[str, bytes] | None = None) -> Rendered:
    return render(composed.html, sheet.layout, rules=ROOM_TO_SIGN, attachments=attachments)


def _roles(issue: Issue | None) -> list[SignerRole]:
    return list(SignerRole) if issue and not issue.unchecked else [SignerRole.PREPARED]


def _require_fit(sheet: Sheet, device: DeviceResult, issue: Issue | None) -> None:
    if device.status == "invalid":
        # Solved again so that the faults are worded in the page's language, not the sheet's.
        is_same_language = translation.get_language() == sheet.layout.language
        results = (device if is_same_language else solve_device(sheet.cases)).results
        scenarios = list_scenarios(sheet.cases, [each.as_dict() for each in results], None)
        faults = [
            f"{scenario.name}, {labelled(FIELDS.get(error.field), error.message)}"
            for scenario, result in zip(scenarios, results, strict=True)
            for error in result.errors
        ]
        raise SheetError(" ".join([_("The sheet cannot be made until these inputs are corrected."), *faults[:5]]))
    if issue and device.grade in NEEDS_A_REASON and not issue.failure_reason.strip():
        if device.grade == "doubtful":
            raise SheetError(
                _("The result is doubtful. To issue the sheet with its warning, explain why it can still be issued.")
            )
        raise SheetError(_("A check has failed. To issue the sheet with a failed check, enter a reason."))


def _qr_code(url: str) -> SafeString:
    code = segno.make_qr(url, error="m")
    return mark_safe(code.svg_inline(border=4, omitsize=True, svgclass=None, lineclass=None))
