"""The background worker: a small watcher, which forks a process whenever there are tasks.

That process gives its memory back when the queue is empty, and if a task kills it the watcher carries on.
A stop ends it outright, and the watcher hands its job back: an exception raised from a signal handler
could strike in the middle of a query, and leave no connection to do that with.
"""

import logging
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Self
from uuid import uuid4

from django.db import DatabaseError, close_old_connections, connections
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

import discalc
from discalc.lists.running import clear_away, hand_back, take_up_abandoned

logger = logging.getLogger(__name__)

_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)
_PAUSE = 0.5  # seconds between looks at the queue
_CLEARING_INTERVAL = 600
_SHORTEST_LIFE = 5  # seconds from one start of a watcher to the next, should it die as it starts


def watch(*, parent: int | None = None) -> None:
    """Until a stop signal, or until the process `parent` is gone."""
    stops: list[int] = []
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda received, _frame: stops.append(received))
    worker_id = str(uuid4())  # Process numbers repeat from one machine to the next.
    child: BaseProcess | None = None
    next_clearing = 0.0
    while not stops and parent in (None, os.getppid()):
        try:
            close_old_connections()
            take_up_abandoned()
            if time.monotonic() > next_clearing:
                clear_away()
                next_clearing = time.monotonic() + _CLEARING_INTERVAL
            if not (child and child.is_alive()) and DBTaskResult.objects.ready().exists():
                connections.close_all()  # A connection must not cross a fork.
                child = multiprocessing.get_context("fork").Process(target=_work_off_queue, args=[worker_id])
                child.start()
        except DatabaseError as error:  # It may be starting, or not be migrated yet.
            logger.error("The worker cannot use the database, and will try again: %s", error)
            time.sleep(3)
        time.sleep(_PAUSE)
    if child:
        child.kill()
        child.join()
        try:
            hand_back(worker_id)
        except DatabaseError as error:
            logger.error("The worker cannot hand its job back, so the next one will take it up: %s", error)


def queue_runner(worker_id: str) -> Worker:
    """Runs the tasks that are waiting, and returns."""
    return Worker(
        queue_names=["*"],
        excluded_queue_names=[],
        backend_name="default",
        batch=True,
        interval=_PAUSE,
        startup_delay=False,
        max_tasks=None,
        worker_id=worker_id,
    )


def _work_off_queue(worker_id: str) -> None:
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    os.nice(5)  # The calculator comes first.
    queue_runner(worker_id).run()


class Companion:
    """A watcher that lives as long as the process that enters this."""

    def __enter__(self) -> Self:
        self._owner = os.getpid()
        self._start()
        return self

    def __exit__(self, *_exception: object) -> None:
        if os.getpid() == self._owner:  # The server's forked processes leave through here too.
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(15)

    def keep_alive(self) -> None:
        if self._process.poll() is not None and time.monotonic() > self._started + _SHORTEST_LIFE:
            logger.error("The background worker (pid %s) has ended. Starting another.", self._process.pid)
            try:
                self._start()
            except OSError as error:  # What killed it may be a want of memory. The pages can still be served.
                logger.error("The background worker cannot start, and will be tried again: %s", error)

    def _start(self) -> None:
        self._started = time.monotonic()
        root = str(Path(discalc.__file__).parents[1])
        start = f"import sys; sys.path.append({root!r}); from discalc.cli import main; main()"
        self._process = subprocess.Popen([sys.executable, "-P", "-c", start, "worker", "--parent", str(self._owner)])
