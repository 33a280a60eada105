"""After an upgrade: telling those who relied on a pass that the new engine would not give."""

from collections.abc import Sequence

from django.conf import settings
from django.utils import translation

from discalc.projects.libraries import installed_libraries
from discalc.projects.models import Reassessment, Revision
from discalc.projects.models.revision import LISTED
from discalc.projects.models.summarised import Grade
from discalc.sheets.reassessing import flag_on
from discalc.sheets.scenarios import StoredScenario
from sizing.engine import __version__


def summarise_revisions() -> None:
    """Releases up to 1.1.0 kept a revision's verdict only in its frozen record. No revision is issued incomplete."""
    for pk in list(Revision.objects.filter(grade=Grade.INVALID).values_list("pk", flat=True)):
        revision = Revision.objects.get(pk=pk)
        revision.summarise()
        revision.save(update_fields=LISTED)


def reassess_revisions() -> None:
    """Each revision of another version or other libraries, once for these. An interrupted run carries on later."""
    libraries = installed_libraries()
    present = {"program_version": __version__, "libraries": libraries}
    Reassessment.objects.exclude(**present).delete()
    due = Revision.objects.filter(reassessment=None).exclude(frozen__program_version=__version__, libraries=libraries)
    for pk in list(due.values_list("pk", flat=True)):
        record = Revision.objects.get(pk=pk).record
        grade, reasons = findings(record.rows, record.causes)
        Reassessment.objects.create(revision_id=pk, grade=grade, reasons=reasons, **present)


def findings(rows: Sequence[StoredScenario], causes: Sequence[str]) -> tuple[str, dict[str, list[str]]]:
    grade, reasons = "", {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            flag = flag_on(rows, causes)
        if flag is None:
            break
        grade, reasons[language] = flag.grade, list(flag.reasons)
    return grade, reasons
