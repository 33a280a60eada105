"""Sharing one thing, such as a web worker's interpreter, between the clients that wait for it."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from contextvars import ContextVar

_LOOK_UP_EVERY = 0.1  # seconds


class Requester:
    """Whoever the present work is done for. This base class is for a command or a job, which never disconnects."""

    @property
    def client(self) -> str:
        return ""

    def join_the_slow(self) -> None:
        """Call before waiting for a turn. Raises if too many are waiting."""

    def require_present(self) -> None:
        """Raises if nobody waits for the answer any more."""


requester: ContextVar[Requester] = ContextVar("requester", default=Requester())  # noqa: B039 (it has no state)


class Turns:
    """Clients take turns, so a client with many requests gets no more time than a client with one."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: dict[str, deque[object]] = {}
        self._holder: object | None = None
        self._last_client: str | None = None
        self._until = 0.0

    def take(self, client: str, ticket: object, while_waiting: Callable[[], None], seconds: float = math.inf) -> None:
        """The turn ends by itself after `seconds`. `while_waiting` may raise to give up."""
        with self._changed:
            if self._holder is ticket and time.monotonic() < self._until:
                return
            self._waiting.setdefault(client, deque()).append(ticket)
            self._changed.notify_all()
            try:
                while (left := self._until - time.monotonic()) > 0 or self._next() is not ticket:
                    self._changed.wait(min(left, _LOOK_UP_EVERY) if left > 0 else _LOOK_UP_EVERY)
                    while_waiting()
                self._holder, self._last_client, self._until = ticket, client, time.monotonic() + seconds
                self._waiting[client] = self._waiting.pop(client)  # to the end of the queue
            finally:
                self._waiting[client].remove(ticket)
                if not self._waiting[client]:
                    del self._waiting[client]
                self._changed.notify_all()

    def give_back(self, ticket: object) -> None:
        with self._changed:
            if self._holder is ticket:
                self._holder, self._until = None, 0.0
                self._changed.notify_all()

    def _next(self) -> object:
        return self._waiting[min(self._waiting, key=lambda client: client == self._last_client)][0]
