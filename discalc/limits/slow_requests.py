"""A slow request pauses for quick ones, takes turns with other slow ones, and has a time limit.

A web worker's threads share one interpreter, which has no priorities. So the engine calls `SlowRequest.between_steps`,
and the request waits there.
"""

import select
import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest
from django.utils.translation import gettext as _

from discalc.limits import rates
from discalc.limits.clients import client_of
from discalc.limits.counting import ThrottledError, spend
from discalc.limits.turns import Requester, Turns, requester
from sizing.engine.common.work import Interruption, watched_by

# In seconds. The first is processor time, and the others are elapsed time.
SLOW_FROM = 0.05
_TURN = 0.02
_QUICK_FOR = 0.5  # An older request is probably waiting for something else, so slow ones no longer pause for it.
_LONGEST_PAUSE, _SHORTEST_RUN = 0.1, 0.03  # A stream of quick requests cannot halt a slow one.
_LOOK_EVERY = 0.001
_CHANGES_GO_ON_FOR = 2.0  # An ordinary save is completed even if its page is closed at once.

# Limits on one web worker's slow requests. Each holds a thread, and some threads must stay free.
MOST_SLOW, SHARED_PLACES, PLACES_OF_A_CLIENT = 20, 16, 2
_TRY_AGAIN_AFTER = 10


class ClientLeft(Interruption):
    pass


class RequestRefused(Interruption):
    def __init__(self, message: str, status: HTTPStatus, retry_after: int | None = None) -> None:
        super().__init__(message)
        self.status, self.retry_after = status, retry_after


class OutOfTime(RequestRefused):
    def __init__(self, advice: str) -> None:
        message = _("This request was stopped, because it needs more than %(seconds)s seconds of calculation.")
        message %= {"seconds": settings.REQUEST_SECONDS}
        super().__init__(f"{message} {advice}", HTTPStatus.REQUEST_ENTITY_TOO_LARGE)


class Traffic:
    """The requests that one process is serving."""

    def __init__(self) -> None:
        self.turns = Turns()
        self._changed = threading.Condition()
        self._quick: dict[object, float] = {}  # request: the time until which it counts as quick
        self._slow: dict[object, str] = {}  # request: its client

    def arrive(self, request: object) -> None:
        with self._changed:
            self._quick[request] = time.monotonic() + _QUICK_FOR

    def admit_as_slow(self, request: object, client: str) -> bool:
        with self._changed:
            own = Counter(self._slow.values())[client]
            if len(self._slow) >= (MOST_SLOW if own < PLACES_OF_A_CLIENT else SHARED_PLACES):
                return False
            self._slow[request] = client
            del self._quick[request]
            self._changed.notify_all()
            return True

    def leave(self, request: object) -> None:
        self.turns.give_back(request)
        with self._changed:
            self._quick.pop(request, None)
            self._slow.pop(request, None)
            self._changed.notify_all()

    def give_way(self) -> bool:
        """Wait for the quick requests. False if some are still there after the longest pause."""
        with self._changed:
            return self._changed.wait_for(
                lambda: max(self._quick.values(), default=0) < time.monotonic(), _LONGEST_PAUSE
            )


traffic = Traffic()


class SlowRequest(Requester):
    """Every request has one, since it is not known beforehand which will be slow."""

    def __init__(self, request: HttpRequest) -> None:
        self._request = request
        self._arrived, self._processor_at_start = time.monotonic(), time.thread_time()
        self._next_look, self._seconds_counted, self._is_slow = self._arrived, 0, False

    @cached_property
    def client(self) -> str:
        return client_of(self._request)

    def between_steps(self) -> None:
        if time.monotonic() < self._next_look:
            return
        used, run = time.thread_time() - self._processor_at_start, _LOOK_EVERY
        if used > SLOW_FROM:
            self.require_present()
            self.join_the_slow()
            self._count(used)
            traffic.turns.take(self.client, self, self.require_present, _TURN)
            run = _LOOK_EVERY if traffic.give_way() else _SHORTEST_RUN
        self._next_look = time.monotonic() + run

    def join_the_slow(self) -> None:
        if not (self._is_slow or traffic.admit_as_slow(self, self.client)):
            message = _(
                "The server is busy with long calculations and documents. Wait for your other requests to finish, "
                "then try again."
            )
            raise RequestRefused(message, HTTPStatus.TOO_MANY_REQUESTS, _TRY_AGAIN_AFTER)
        self._is_slow = True

    def require_present(self) -> None:
        request = self._request
        only_reads = request.method == "GET" or "HX-Request" in request.headers
        if (socket := request.META.get("gunicorn.socket")) and (
            only_reads or time.monotonic() > self._arrived + _CHANGES_GO_ON_FOR
        ):
            hang_ups = select.poll()
            hang_ups.register(socket, select.POLLRDHUP)
            if hang_ups.poll(0):
                raise ClientLeft

    def _count(self, used: float) -> None:
        """Only whole seconds, so an ordinary request writes nothing and is never refused."""
        if 0 < settings.REQUEST_SECONDS < used:
            raise OutOfTime(
                _(
                    "To shorten the calculation, group the minor components of each mixture, combine pipe segments "
                    "and fittings, or use fewer scenarios in one device."
                )
            )
        if seconds := int(used) - self._seconds_counted:
            self._seconds_counted += seconds
            try:
                spend(rates.CALCULATION, self.client, seconds)
            except ThrottledError as throttled:
                message = _(
                    "You have used the %(allowed)s seconds of long calculations that this server allows in "
                    "%(minutes)s minutes. Try again in %(wait)s seconds, or run long lists on your own computer with "
                    "“discalc size”."
                )
                rate = rates.CALCULATION
                message %= {"allowed": rate.allowed, "minutes": rate.minutes, "wait": throttled.seconds}
                raise RequestRefused(message, HTTPStatus.TOO_MANY_REQUESTS, throttled.seconds) from None


@contextmanager
def sharing_the_worker(request: HttpRequest) -> Iterator[None]:
    own = SlowRequest(request)
    token = requester.set(own)
    traffic.arrive(own)
    try:
        with watched_by(own.between_steps):
            yield
    finally:
        traffic.leave(own)
        requester.reset(token)
