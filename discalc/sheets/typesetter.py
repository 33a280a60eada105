"""Where WeasyPrint runs: on one thread, or under a server in a process of its own.

Pango's font map is not thread-safe, so clients take turns. On a thread, a sheet would hold the interpreter's lock
for a second at a time and slow every result panel of its worker tenfold; a process at low priority does not.
"""

import gc
import logging
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, wait
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

import django
from django.utils import translation
from django.utils.translation import gettext as _

from discalc.limits.turns import Turns, requester

from .errors import SheetError

T = TypeVar("T")

LONGEST_WAIT = 120  # seconds, for a job's turn
LONGEST_JOB = 300  # The summary of a large project, on a busy machine.
_WORTH_STOPPING_AFTER = 5  # A shorter job ends before a fresh process would be ready.

logger = logging.getLogger(__name__)


class Typesetter:
    def __init__(self) -> None:
        self._start()
        if hasattr(os, "fork"):  # not on Windows
            os.register_at_fork(after_in_child=self._start)  # Neither a thread nor a child survives a fork.

    def _start(self) -> None:
        self._turns = Turns()
        self._executor: Executor = _Thread()

    def move_to_own_process(self) -> None:
        """The process is forked by the next job, which must come before this one has other threads."""
        self._executor = ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _settle_in)

    def run(self, job: Callable[[], T]) -> T:
        """Do the job in its turn, in the caller's language. It must be fit to pickle."""
        waiting, ticket, deadline = requester.get(), object(), time.monotonic() + LONGEST_WAIT

        def while_waiting() -> None:
            waiting.require_present()
            if time.monotonic() > deadline:
                raise SheetError(_("The server is busy with other documents. Try again in a few minutes."))

        waiting.join_the_slow()
        self._turns.take(waiting.client, ticket, while_waiting)
        try:
            return self._result_of(self._submit(partial(_without_collector, job, translation.get_language())))
        finally:
            self._turns.give_back(ticket)

    def _submit(self, job: Callable[[], T]) -> Future[T]:
        try:
            return self._executor.submit(job)
        except BrokenExecutor:  # The process ended between two jobs.
            self._replace()
            return self._executor.submit(job)

    def _result_of(self, job: Future[T]) -> T:
        started = time.monotonic()
        try:
            while not wait([job], min(LONGEST_JOB, 1)).done:
                if (taken := time.monotonic() - started) > LONGEST_JOB:
                    logger.error("A document was not typeset in %s s. The typesetter is replaced.", LONGEST_JOB)
                    raise SheetError(
                        _(
                            "The document was not created because it took too long. Try again, or reduce the number "
                            "of scenarios."
                        )
                    )
                if taken > _WORTH_STOPPING_AFTER:
                    requester.get().require_present()
        finally:
            if not job.done():
                self._replace()
        try:
            return job.result()
        except BrokenExecutor as error:  # Probably for its memory, so the job is not tried again.
            logger.error("The typesetter's process ended during a document. It is replaced.")
            self._replace()
            message = _(
                "The document was not created, probably because the server ran out of memory. Try again. If it fails "
                "again, tell the server's administrator."
            )
            raise SheetError(message) from error

    def _replace(self) -> None:
        """A stuck process is killed, and a stuck thread can only be left behind. A fresh process shares nothing."""
        if isinstance(self._executor, ProcessPoolExecutor):
            for process in list((self._executor._processes or {}).values()):
                process.kill()
        self._executor.shutdown(wait=False)
        self._executor = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _start_afresh)


class _Thread(Executor):
    """A pool's thread is joined at exit, so a stuck one would keep a command from ending."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self._worker = threading.Thread(target=self._work, name="typesetter", daemon=True)

    def submit(self, job: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        if self._worker.ident is None:
            self._worker.start()
        future: Future[T] = Future()
        self._jobs.put((partial(job, *args, **kwargs), future))
        return future

    def _work(self) -> None:
        while True:
            job, future = self._jobs.get()
            try:
                future.set_result(job())
            except Exception as error:
                future.set_exception(error)


def _start_afresh() -> None:
    _settle_in()
    django.setup()


def _settle_in() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches the whole group; the parent ends this process.
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """An orphan would keep the server's port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _without_collector(job: Callable[[], T], language: str | None) -> T:
    """Any thread could start the garbage collector and free Pango's objects in use. Layout is faster without it."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        with translation.override(language):
            return job()
    finally:
        gc.collect(0)
        if collecting:
            gc.enable()


typesetter = Typesetter()
