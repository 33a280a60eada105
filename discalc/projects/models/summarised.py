from collections.abc import Iterable

from django.db import models
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from discalc.projects.causes import cause_label
from discalc.projects.names import NAME_LENGTH
from discalc.projects.record import RevisionRecord
from discalc.sheets.content import open_causes_mark
from discalc.sheets.scenarios import by_device, ordered_by
from sizing.presentation.badge import UNGRADED, Badge

VERDICT = ("grade", "only_rated", "size", "governing", "utilisation", "warning_count")
OPEN_CAUSES = ("open_causes", "open_cause_count")


class Grade(models.TextChoices):
    CLEAR = "clear", pgettext_lazy("grade", "Clear")
    PROVISIONAL = "provisional", _("Provisional")
    UNGRADED = UNGRADED, _("Ungraded pass")  # only of a revision of release 1.0.0
    DOUBTFUL = "doubtful", _("Doubtful")
    FAIL = "fail", _("Fail")
    INVALID = "invalid", _("Incomplete")


class Summarised(models.Model):
    """A verdict as a list shows it, so that the list solves nothing. None of it depends on the language."""

    grade = models.CharField(max_length=20, choices=Grade, default=Grade.INVALID)
    only_rated = models.BooleanField(default=False)
    size = models.CharField(max_length=40, blank=True)
    governing = models.CharField(max_length=NAME_LENGTH, blank=True)
    utilisation = models.CharField(max_length=40, blank=True)
    warning_count = models.PositiveIntegerField(default=0)
    open_causes = models.JSONField(default=list, blank=True)  # with neither a scenario nor a dismissal
    open_cause_count = models.PositiveSmallIntegerField(default=0)  # A number fits into an index.

    class Meta:
        abstract = True

    @property
    def badge(self) -> Badge:
        return Badge(self.grade, self.warning_count, self.only_rated)

    @property
    def open_cause_labels(self) -> list[str]:
        return [str(cause_label(cause)) for cause in self.open_causes]

    @property
    def open_causes_mark(self) -> str:
        return open_causes_mark(self.open_cause_count)

    def take_open_causes(self, listed: Iterable[str], *considered: Iterable[str]) -> None:
        closed = {cause for each in considered for cause in each}
        self.open_causes = [cause for cause in listed if cause not in closed]
        self.open_cause_count = len(self.open_causes)

    def take_verdict(self, record: RevisionRecord) -> None:
        governing = record.governing_row
        leading = (
            [] if record.status == "invalid" or record.is_header else map(ordered_by, by_device(record.rows).values())
        )
        self.size = Truncator(", ".join(filter(None, (each.value("orifice") or each.size for each in leading)))).chars(
            40, "…"
        )
        self.governing = governing.name if governing else ""
        self.utilisation = governing.utilisation[:40] if governing else ""
        badge = record.badge
        self.grade, self.warning_count, self.only_rated = badge.grade, badge.warning_count, badge.only_rated
