"""After an upgrade: telling those who relied on a pass that the new engine would not give."""

from django.conf import settings
from django.utils import translation

from discalc.projects.models import Reassessment, Revision
from discalc.projects.record import Record
from discalc.sheets.reassessing import flag_on
from sizing.engine import __version__


def reassess_revisions() -> None:
    """Each revision of another version, once for this one. An interrupted run carries on at the next start."""
    Reassessment.objects.exclude(program_version=__version__).delete()
    due = Revision.objects.filter(reassessment=None).exclude(frozen__program_version=__version__)
    for pk in list(due.values_list("pk", flat=True)):
        grade, reasons = _findings(Revision.objects.get(pk=pk).record)
        Reassessment.objects.create(revision_id=pk, program_version=__version__, grade=grade, reasons=reasons)


def _findings(record: Record) -> tuple[str, dict[str, list[str]]]:
    grade, reasons = "", {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            flag = flag_on(record.rows, record.causes)
        if flag is None:
            break
        grade, reasons[language] = flag.grade, list(flag.reasons)
    return grade, reasons
