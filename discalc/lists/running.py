"""Starting jobs, running them, and taking up those whose process died."""

import logging
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from datetime import timedelta
from typing import Any

from django.contrib.sessions.backends.db import SessionStore
from django.db import transaction
from django.db.models import F
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from discalc.accounts.models import User
from discalc.lists import auditors_file, exporting, importing, sheet_archive
from discalc.lists.models import KEPT_FOR, File, Job, JobKind, JobState
from discalc.lists.progress import Run, SupersededError
from discalc.projects.errors import RefusedError
from discalc.projects.models import Project
from discalc.sheets import SheetError
from sizing.engine.common.work import Interruption, watched_by
from sizing.lists.case_files import FileError

logger = logging.getLogger(__name__)

PRESUMED_DEAD_AFTER = timedelta(seconds=20)
MOST_CRASHES = 3
MOST_AT_WORK = 3  # of one user's jobs
MOST_KEPT = 10
USERS_QUEUE = "user-"  # and the account's number
# Seconds of processor time. A short list with slow cases continues in the background.
LONGEST_IN_A_REQUEST, LONGEST_IN_BACKGROUND = 10, 3600


def start(project: Project, user: User, kind: str, filename: str, *, upload: bytes | None = None, **fields: Any) -> Job:
    own = Job.objects.filter(user=user)
    with transaction.atomic():
        if own.at_work().count() >= MOST_AT_WORK:
            message = _("You have %(count)s imports or exports running. Wait for one, or cancel it.")
            raise RefusedError(message % {"count": MOST_AT_WORK})
        own.filter(pk__in=list(own.at_rest().values_list("pk", flat=True)[MOST_KEPT - 1 :])).delete()
        job = Job.objects.create(
            project=project,
            user=user,
            kind=kind,
            filename=filename,
            language=translation.get_language(),
            state=JobState.READING if kind == JobKind.IMPORT else JobState.WRITING,
            **fields,
        )
        if upload is not None:
            job.files.create(name=File.UPLOAD, content=upload)
        if not job.is_small:
            _enqueue(job)
    return _run_if_small(job)


def move_on(job: Job, ticket: int, state: JobState, options: Mapping[str, str]) -> bool:
    """Read an import again, or save it. False if the job has changed since the page with this ticket showed it."""
    fresh = {"done": 0, "total": 0, "crashes": 0, "problem": "", "language": translation.get_language()}
    with transaction.atomic():
        shown = Job.objects.filter(pk=job.pk, ticket=ticket, state=JobState.PREVIEW)
        if not shown.update(state=state, options=options, ticket=ticket + 1, heartbeat=timezone.now(), **fresh):
            return False
        job.refresh_from_db()
        if not job.is_small:
            _enqueue(job)
    _run_if_small(job)
    return True


def _run_if_small(job: Job) -> Job:
    if job.is_small:
        _run(job, in_background=False)
        with suppress(Job.DoesNotExist):
            job.refresh_from_db()
    return job


def _enqueue(job: Job) -> None:
    """The queue is in the same database, so a job and its task are written together or not at all."""
    queued = run_job.using(queue_name=f"{USERS_QUEUE}{job.user_id}").enqueue(job.pk, job.ticket)
    Job.objects.filter(pk=job.pk).update(task_id=queued.id, is_small=False)


@task()
def run_job(pk: int, ticket: int) -> None:
    if job := Job.objects.at_work().filter(pk=pk, ticket=ticket).select_related("project", "user").first():
        _run(job, in_background=True)


def _run(job: Job, *, in_background: bool) -> None:
    run = Run(job, LONGEST_IN_BACKGROUND if in_background else LONGEST_IN_A_REQUEST)
    with translation.override(job.language), suppress(SupersededError):
        try:
            run.commit()
            with run.beating() if in_background else nullcontext(), watched_by(run.between_steps):
                _work(run)
        except SupersededError:
            raise
        except Interruption:
            if in_background:
                problem = _(
                    "This was stopped after %(minutes)s minutes of calculation, with %(done)s of %(total)s items "
                    "done. The project is unchanged. Divide the list, or the project, into smaller ones."
                )
                progress = {"minutes": LONGEST_IN_BACKGROUND // 60, "done": run.done, "total": run.total}
                run.commit(state=JobState.FAILED, problem=problem % progress)
        except (FileError, RefusedError, SheetError) as refusal:
            run.commit(state=JobState.FAILED, problem=str(refusal))
        except Exception:
            logger.exception("Job %s failed", job.pk)
            # A preview that could not be saved, say for a full disk, is kept for another try.
            state = JobState.PREVIEW if job.state == JobState.SAVING else JobState.FAILED
            run.commit(state=state, problem=_("Something went wrong on the server. The project is unchanged."))
        finally:
            _hand_on(job)  # If it has had its turn and is unfinished, the next run carries on.


def _work(run: Run) -> None:
    job = run.job
    if job.state == JobState.READING:
        importing.preview(run)
    elif job.state == JobState.SAVING:
        importing.save(run)
    elif job.kind == JobKind.SHEETS:
        sheet_archive.make_sheets(run)
    elif job.kind == JobKind.AUDIT:
        auditors_file.make(run)
    else:
        exporting.make_file(run)


def _hand_on(job: Job, **changes: Any) -> None:
    with transaction.atomic():
        unfinished = Job.objects.at_work().filter(pk=job.pk, ticket=job.ticket)
        if unfinished.update(ticket=job.ticket + 1, heartbeat=timezone.now(), **changes):
            job.ticket += 1
            _enqueue(job)


def hand_back(worker_id: str) -> None:
    """Queue this worker's job again after a stop. That does not count as a failure of the job."""
    interrupted = DBTaskResult.objects.running().filter(worker_ids__0=worker_id)
    for job in Job.objects.at_work().filter(task_id__in=interrupted.values("pk")):
        _hand_on(job)


def take_up_abandoned() -> None:
    """The queue itself leaves a task marked as running for ever if its process is killed."""
    silent = Job.objects.at_work().filter(heartbeat__lt=timezone.now() - PRESUMED_DEAD_AFTER)
    for job in silent.exclude(task_id__in=DBTaskResult.objects.ready().values("pk")):
        if job.crashes + 1 < MOST_CRASHES:
            _hand_on(job, crashes=F("crashes") + 1)
        else:
            with translation.override(job.language):
                problem = _("The server stopped several times while working on this. The project is unchanged.")
            silent.filter(pk=job.pk, ticket=job.ticket).update(state=JobState.FAILED, problem=problem)


def clear_away() -> None:
    Job.objects.expired().delete()
    DBTaskResult.objects.filter(started_at__lt=timezone.now() - KEPT_FOR).delete()
    SessionStore.clear_expired()
