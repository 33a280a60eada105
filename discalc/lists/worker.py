"""The background worker: a small watcher, which forks a process for each queue that has tasks.

Mail has one queue and each user has another, so nobody waits for another user's job. A forked process frees its memory
when it ends, and the watcher survives a task that crashes. On a stop, the watcher kills the process and queues its job
again: an exception from a signal handler could break the connection in the middle of a query.
"""

import logging
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence, Set
from contextlib import suppress
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Self
from uuid import uuid4

from django.db import DatabaseError, close_old_connections, connections
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

import discalc
from discalc.headers.recalculating import take_up_abandoned_headers
from discalc.lists.running import USERS_QUEUE, clear_away, hand_back, take_up_abandoned

logger = logging.getLogger(__name__)

MOST_USERS_AT_ONCE = 4
_STOP_SIGNALS = (signal.SIGTERM, signal.SIGINT)
_PAUSE = 0.5  # seconds between looks at the queue
_CLEARING_INTERVAL = 600
_SHORTEST_LIFE = 5  # seconds between restarts of a watcher that dies at once


def watch(*, parent: int | None = None) -> None:
    """Until a stop signal, or until the process `parent` is gone."""
    stops: list[int] = []
    for number in _STOP_SIGNALS:
        signal.signal(number, lambda received, _frame: stops.append(received))
    worker_id = str(uuid4())  # Process ids are not unique across machines.
    processes = Processes(worker_id)
    next_clearing = 0.0
    while not stops and parent in (None, os.getppid()):
        try:
            close_old_connections()
            take_up_abandoned()
            take_up_abandoned_headers()
            if time.monotonic() > next_clearing:
                clear_away()
                next_clearing = time.monotonic() + _CLEARING_INTERVAL
            processes.start_what_is_due()
        except DatabaseError as error:  # The database may be starting, or not be migrated yet.
            logger.error("The worker cannot use the database, and will try again: %s", error)
            time.sleep(3)
        time.sleep(_PAUSE)
    if processes.kill_all():
        try:
            hand_back(worker_id)
        except DatabaseError as error:
            logger.error("The worker cannot put its job back in the queue. The next worker will resume it: %s", error)


class Processes:
    """The forked processes, at most one for each queue."""

    def __init__(self, worker_id: str) -> None:
        self._worker_id = worker_id
        self._at_work: dict[str, BaseProcess] = {}
        self._served: list[str] = []  # queues, the latest last

    def start_what_is_due(self) -> None:
        self._at_work = {queue: process for queue, process in self._at_work.items() if process.is_alive()}
        waiting = DBTaskResult.objects.ready().order_by("enqueued_at").values_list("queue_name", flat=True)
        for queue in due(list(waiting), self._at_work.keys(), self._served):
            connections.close_all()  # A connection must not cross a fork.
            process = multiprocessing.get_context("fork").Process(target=_work_off, args=[self._worker_id, queue])
            process.start()
            self._at_work[queue] = process
            self._served = [each for each in self._served if each != queue] + [queue]

    def kill_all(self) -> bool:
        """Returns whether any process was ever started."""
        for process in self._at_work.values():
            process.kill()
            process.join()
        return bool(self._served)


def due(waiting: Sequence[str], at_work: Set[str], served: Sequence[str]) -> list[str]:
    """The queues to start on. Mail never waits, and a free place goes to the user who was served longest ago."""
    idle = [queue for queue in dict.fromkeys(waiting) if queue not in at_work]
    users = sorted(filter(_is_a_users, idle), key=lambda queue: served.index(queue) if queue in served else -1)
    free = MOST_USERS_AT_ONCE - sum(map(_is_a_users, at_work))
    return [queue for queue in idle if queue not in users] + users[:free]


def _is_a_users(queue: str) -> bool:
    return queue.startswith(USERS_QUEUE)


def queue_runner(worker_id: str, queue: str = "*") -> Worker:
    """Runs the tasks that are waiting, and returns. A user's turn is one task."""
    return Worker(
        queue_names=[queue],
        excluded_queue_names=[],
        backend_name="default",
        batch=True,
        interval=_PAUSE,
        startup_delay=False,
        max_tasks=1 if _is_a_users(queue) else None,
        worker_id=worker_id,
    )


def _work_off(worker_id: str, queue: str) -> None:
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    if _is_a_users(queue):
        os.nice(10)  # Pages and mail come first.
    queue_runner(worker_id, queue).run()


class Companion:
    """A watcher that lives as long as the process that enters this."""

    def __enter__(self) -> Self:
        self._owner = os.getpid()
        self._start()
        return self

    def __exit__(self, *_exception: object) -> None:
        if os.getpid() == self._owner:  # The server's forked processes also pass through here on exit.
            self._process.terminate()
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(15)

    def keep_alive(self) -> None:
        if self._process.poll() is not None and time.monotonic() > self._started + _SHORTEST_LIFE:
            logger.error("The background worker (pid %s) has ended. Starting another.", self._process.pid)
            try:
                self._start()
            except OSError as error:  # Memory may be short. The pages can still be served.
                logger.error("The background worker cannot start, and will be tried again: %s", error)

    def _start(self) -> None:
        self._started = time.monotonic()
        root = str(Path(discalc.__file__).parents[1])
        start = f"import sys; sys.path.append({root!r}); from discalc.cli import main; main()"
        self._process = subprocess.Popen([sys.executable, "-P", "-c", start, "worker", "--parent", str(self._owner)])
