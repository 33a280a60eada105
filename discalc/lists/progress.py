"""One run of a job: how it shows that it is alive, and how it writes."""

import math
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from django.db import DatabaseError, connection, transaction
from django.utils import timezone

from discalc.lists.models import Job, JobQuerySet
from sizing.engine.common.work import Interruption

Item = TypeVar("Item")


class SupersededError(Exception):
    """The job was discarded, or given to another run."""


class Run:
    def __init__(self, job: Job, seconds: float = math.inf) -> None:
        self.job, self._ends_at = job, time.thread_time() + seconds
        self.done, self.total = job.done, job.total
        self.superseded = False

    def _own(self) -> JobQuerySet:
        return Job.objects.at_work().filter(pk=self.job.pk, ticket=self.job.ticket)

    def counting(self, items: Iterable[Item], total: int, *, done: int = 0) -> Iterator[Item]:
        self.done, self.total = done, total
        for item in items:
            if self.superseded:
                raise SupersededError
            yield item
            self.done += 1

    def between_steps(self) -> None:
        """One device can take a minute, so the engine too stops for a job that is cancelled or out of time."""
        if self.superseded or time.thread_time() > self._ends_at:
            raise Interruption

    def beat(self) -> None:
        self.superseded = not self._own().update(heartbeat=timezone.now(), done=self.done, total=self.total)

    @contextmanager
    def beating(self) -> Iterator[None]:
        """The heartbeat runs in a thread, because reading a workbook or rendering a sheet cannot pause for it."""
        stopped = threading.Event()

        def keep_beating() -> None:
            while not stopped.wait(1):
                with suppress(DatabaseError):
                    self.beat()
            connection.close()

        (thread := threading.Thread(target=keep_beating, daemon=True)).start()
        try:
            yield
        finally:
            stopped.set()
            thread.join()

    @contextmanager
    def committing(self, **changes: Any) -> Iterator[None]:
        """Commits the block's writes with these changes to the job, and only if this run still owns the job."""
        with transaction.atomic():
            if not self._own().update(heartbeat=timezone.now(), done=self.done, total=self.total, **changes):
                raise SupersededError
            yield

    def commit(self, **changes: Any) -> None:
        with self.committing(**changes):
            pass
