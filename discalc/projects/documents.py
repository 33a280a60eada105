"""The documents that are made on demand from saved work."""

from collections.abc import Iterator

from django.db.models import Prefetch
from django.utils import translation
from django.utils.translation import gettext as _

from discalc import sheets
from discalc.projects.errors import RefusedError
from discalc.projects.models import Device, Project, Revision, Scenario
from discalc.projects.models.logo import with_logo


def device_sheet(device: Device, layout: sheets.Layout) -> sheets.Sheet:
    """As it stands."""
    record = device.solve()
    return record.sheet(with_logo(layout, record.logo))


def revision_datasheet(revision: Revision, layout: sheets.Layout) -> bytes:
    """A device is ordered from this, so it says when its revision is not approved."""
    if revision.is_closed or revision.successor():
        raise RefusedError(_("A revision that was returned, withdrawn or superseded gives no purchase datasheet."))
    with translation.override(layout.language):
        state = "" if revision.state == sheets.ReviewState.APPROVED else f" ({revision.get_state_display()})"
    return revision.record.datasheet(with_logo(layout, revision.record.logo), revision.label + state, revision.flag)


def relief_summary(project: Project, layout: sheets.Layout) -> bytes:
    heading = sheets.Heading(**project.heading(), document_number=f"{project.document_prefix}000")
    return sheets.relief_summary(heading, _devices(project), with_logo(layout, project.logo_id))


def _devices(project: Project) -> Iterator[sheets.SummaryDevice]:
    """A generator, so that it runs in the document's language. What is listed as a revision is not recalculated."""
    revisions = Prefetch("revisions", Revision.objects.select_related("reassessment"))
    devices = project.devices.live().prefetch_related(revisions, Prefetch("scenarios", Scenario.objects.live()))
    for device in devices.iterator(chunk_size=200):
        latest, flag = device.latest_revision, None
        if latest and not device.edited_since_issue:
            record, label, state, flag = latest.record, latest.label, latest.get_state_display(), latest.flag
        else:
            record, label = device.solve(list(device.scenarios.all())), ""
            state = _("Draft, edited since revision %(label)s") % {"label": latest} if latest else _("Not issued")
        if (in_force := device.revision_in_force) and in_force.flag and in_force.label != label:
            state += f" · {_('Revision')} {in_force}: {in_force.flag.word}"
        yield sheets.SummaryDevice(
            tag=device.tag,
            equipment=device.equipment,
            cases=record.cases,
            results=record.results,
            governing=record.governing,
            revision=label,
            state=state,
            flag=flag,
        )
