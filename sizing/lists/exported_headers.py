"""An export names the project's header of each device, but does not hold it.

Where that header is missing, the device must not be rated as if it discharged to the atmosphere.
"""

import json
from collections.abc import Mapping

from django.utils.translation import gettext as _

from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.text import listed
from sizing.engine.inputs.header import into_a_header
from sizing.lists.entries import ListEntry


def headers_as_cell(headers: Mapping[str, str]) -> str:
    """`headers` has the header's tag for each device's tag."""
    rows = [{"device": device, "header": header} for device, header in headers.items()]
    return json.dumps(rows, ensure_ascii=False) if rows else ""


def headers_from_cell(text: str) -> dict[str, str]:
    try:
        headers = {row["device"]: row["header"] for row in json.loads(text)}
        is_whole = all(isinstance(tag, str) and tag.isprintable() for tag in (*headers, *headers.values()))
    except (ValueError, TypeError, KeyError, RecursionError):
        is_whole = False
    if not is_whole:
        raise UnreadableError(_("The headers of this equipment are not as discalc exported them. Export it again."))
    return headers


def into_an_unknown_header(entry: ListEntry) -> None:
    entry.case = into_a_header(entry.case, entry.headers)
    message = _(
        "This equipment was connected to the header {headers}, which a list does not hold. The header's back pressure "
        "is not counted here, and neither is an entered one that it had replaced. To take the header along, export the "
        "project as JSON."
    )
    entry.notes.append(message.format(headers=listed(dict.fromkeys(entry.headers.values()))))
    if entry.exported_status in {"fail", "invalid"}:
        entry.notes.append(_("With that header, this scenario did not pass."))
