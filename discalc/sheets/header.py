"""The sheet of a discharge header. Its record holds each segment's flow, so its pressures can be worked out again."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.loads.header import state_of
from sizing.presentation.header_report import HeaderReport

from .content import NEEDS_A_REASON, Issue
from .errors import SheetError

_MOST_PICTURED = 400  # segments, over all the events. Beyond that, only the worst event has its picture.


def header_context(stored: Mapping[str, Any], issue: Issue | None) -> dict[str, Any]:
    report = HeaderReport(stored)
    if report.status == "invalid":
        raise SheetError(
            " ".join([_("The sheet cannot be made until these inputs are corrected."), *report.findings[:5]])
        )
    if issue and report.badge.grade in NEEDS_A_REASON and not issue.failure_reason.strip():
        raise SheetError(_("A device on this header fails or is doubtful. To issue the sheet, enter a reason."))
    worst = report.worst_event
    events = [each for each in report.events if each.stored["is_named"] or each is worst]
    pictures_all = len(events) * len(report.segments) <= _MOST_PICTURED
    return {
        "title": _("Discharge header calculation"),
        "report": report,
        "badge": report.badge,
        "events": [(each, each.pictures_for_paper() if pictures_all or each is worst else []) for each in events],
        "lone_events": [each for each in report.lone_events if each is not worst],
    }


def differing_pressures(stored: Mapping[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    """Event, segment, the pressure on the sheet and today's."""
    report = HeaderReport(stored)
    for event in report.events:
        for at, then in event.states.items():
            segment = stored["segments"][at]
            downstream = stored["outlet"] if segment["into"] is None else event.states[segment["into"]].start
            next_bore = None if segment["into"] is None else stored["segments"][segment["into"]]["bore"]
            now = state_of(then.stream, segment["bore"], segment["resistance"], downstream, next_bore)
            if not math.isclose(then.start, now.start, rel_tol=1e-5):
                yield event.name, segment["name"], report.show(then.start), report.show(now.start)
