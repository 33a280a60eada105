from datetime import timedelta
from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from discalc.projects.models import Project
from sizing.presentation.badge import Badge

KEPT_FOR = timedelta(hours=24)


class JobKind(models.TextChoices):
    IMPORT = "import", _("Import")
    XLSX = "xlsx", _("Excel workbook (XLSX)")
    CSV = "csv", _("CSV")
    JSON = "json", _("JSON")
    SHEETS = "zip", _("Calculation sheets (ZIP)")
    SUMMARY = "pdf", _("Relief summary (PDF)")
    STATUS = "status", _("Plant status (XLSX)")
    AUDIT = "audit", _("Whole relief file (ZIP)")


class JobState(models.TextChoices):
    READING = "reading", _("Reading the list")
    PREVIEW = "preview", _("Not saved yet")
    SAVING = "saving", _("Saving")
    WRITING = "writing", _("Making the file")
    DONE = "done", _("Done")
    FAILED = "failed", _("Failed")


AT_WORK = (JobState.READING, JobState.SAVING, JobState.WRITING)


class Outcome(models.TextChoices):
    BAD = "bad", _("Not imported")
    DRAFT = "draft", _("Draft")
    CHANGED = "changed", _("Changed")
    NEW = "new", _("New")
    SAME = "same", _("Unchanged")


class JobQuerySet(models.QuerySet["Job"]):
    def at_work(self) -> Self:
        return self.filter(state__in=AT_WORK)

    def at_rest(self) -> Self:
        return self.exclude(state__in=AT_WORK)

    def expired(self) -> Self:
        return self.at_rest().filter(heartbeat__lt=timezone.now() - KEPT_FOR)


class Job(models.Model):
    """One user's import or export. Change one through `running`."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10, choices=JobKind)
    filename = models.CharField(max_length=255)
    language = models.CharField(max_length=20)
    options = models.JSONField(default=dict, blank=True)  # an import's answers, or the layout of sheets
    is_small = models.BooleanField(default=False)  # so it is done within the request
    created_at = models.DateTimeField(auto_now_add=True)

    state = models.CharField(max_length=10, choices=JobState, db_index=True)
    report = models.JSONField(default=dict, blank=True)  # what a preview says of the file as a whole
    problem = models.TextField(blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)

    # Each run gets a new ticket, and can write only while the job has that ticket. So a run that was presumed dead
    # cannot overwrite its successor's work.
    ticket = models.PositiveIntegerField(default=0)
    task_id = models.UUIDField(null=True, blank=True)
    heartbeat = models.DateTimeField(default=timezone.now)
    crashes = models.PositiveSmallIntegerField(default=0)

    objects = JobQuerySet.as_manager()

    if TYPE_CHECKING:
        project_id: int
        user_id: int

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return self.filename

    def get_absolute_url(self) -> str:
        return reverse("list-job", args=[self.project_id, self.pk])

    @property
    def is_at_work(self) -> bool:
        return self.state in AT_WORK

    @property
    def is_waiting_long(self) -> bool:
        return self.heartbeat < timezone.now() - timedelta(minutes=1)

    @property
    def is_import(self) -> bool:
        return self.kind == JobKind.IMPORT

    def content(self, name: str) -> bytes:
        return bytes(self.files.values_list("content", flat=True).get(name=name))


class KnownList(models.Model):
    """The answers that a list was imported with, so that its next revision asks nothing again."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    headings = models.JSONField()
    answers = models.JSONField()

    class Meta:
        ordering = ("-pk",)

    def __str__(self) -> str:
        return ", ".join(self.headings)


class File(models.Model):
    """What a job was given or has made. It is in the database so that any process can take the job up."""

    UPLOAD, PLAN, EXPORT = "upload", "plan", "export"

    job = models.ForeignKey(Job, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)  # one of the above, or a path in a ZIP of sheets
    content = models.BinaryField()

    class Meta:
        ordering = ("pk",)
        constraints = [models.UniqueConstraint(fields=("job", "name"), name="one_file_a_name")]

    def __str__(self) -> str:
        return self.name


class Line(models.Model):
    """A row of an import's preview, or a device in the table of contents of a ZIP."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="lines")
    outcome = models.CharField(max_length=10, choices=Outcome, blank=True)
    details = models.JSONField()

    class Meta:
        ordering = ("pk",)

    def __str__(self) -> str:
        return str(self.details.get("tag", ""))

    @property
    def badge(self) -> Badge | None:
        if fields := self.details.get("badge"):
            return Badge(**fields)
        # A preview that release 1.0.0 stored has only a status.
        return Badge.of_stored(self.details) if self.details.get("status") else None
