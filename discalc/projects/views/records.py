"""A record as the device's page and a revision's page both show it."""

from typing import Any

from django.utils.translation import gettext as _

from discalc.projects.record import RevisionRecord
from discalc.sheets.scenarios import confirmed, open_checks, ordered_by, still_to_confirm
from sizing.calculator.brief import in_brief
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.devices import rows_of


def record_context(record: RevisionRecord, addresses: list[str]) -> dict[str, Any]:
    """`addresses` are the URLs that open the scenarios."""
    rows = [
        {
            "row": row,
            "pk": pk,
            "address": address,
            "lacks": list(dict.fromkeys(_label(error["field"]) for error in row.stored["errors"])),
            "narrative": record.narratives.get(row.case["scenario"]),
            "application": row.input("application"),
        }
        for row, pk, address in zip(record.rows, record.scenario_ids, addresses, strict=True)
    ]
    to_confirm = [
        (each, _link(addresses[each.scenario.number - 1], each.anchor)) for each in still_to_confirm(record.rows)
    ]
    return {
        "record": record,
        "rows": rows,
        "facts": _facts(record),
        "open_checks": open_checks(record.rows),
        "to_confirm": to_confirm,
        "confirmed": confirmed(record.rows),
    }


def _link(address: str, anchor: str) -> str:
    """A revision's address holds its case already."""
    return address + (anchor.replace("?", "&", 1) if "?" in address else anchor)


def _facts(record: RevisionRecord) -> list[tuple[str, str]]:
    if record.status == "invalid" or record.is_header:
        return []
    row = ordered_by(record.rows)
    if (devices := rows_of(row.case))[1:]:
        of_equipment = ((_label(name), row.input(name)) for name in ("basis", "mawp", "design_temperature"))
        return [*(each for each in of_equipment if each[1]), *((each["tag"], in_brief(each)) for each in devices)]
    facts = [(_label(name), row.input(name)) for name in ("method", "basis", "mawp", "design_temperature")]
    facts.append((_("Specified burst"), row.burst_pressure))
    facts.append((_("Set pressure"), row.set_pressure))
    return [(label, text) for label, text in facts if text]


def _label(field: str) -> str:
    return _(FIELDS[field].label) if field in FIELDS else field
