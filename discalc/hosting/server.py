"""Serving with gunicorn. What is slow to import is loaded once, before the workers fork."""

import gc
import signal
import socket
import sys
from collections.abc import Callable
from importlib import import_module

from django.core.handlers.wsgi import WSGIHandler
from django.db import connections
from django.urls import reverse
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter
from gunicorn.http import message
from gunicorn.workers.base import Worker

from discalc import sheets
from discalc.limits.slow_requests import MOST_SLOW
from sizing.engine.real.coolprop_library import coolprop

# The URL holds the case, and a line of 200 parts needs about 50 kB. htmx repeats the URL in a header.
LONGEST_ADDRESS = 256 * 1024
_THREADS_KEPT_FREE = 4  # for quick requests
_SLOW_IMPORTS = ("scipy.optimize", "discalc.sheets.calculation", "discalc.sheets.verification")


def _settle_in(worker: Worker) -> None:
    # Ctrl+C comes twice, from the terminal and from the master, and gunicorn's quick exit can deadlock on that.
    for number in (signal.SIGINT, signal.SIGQUIT):
        signal.signal(number, worker.handle_exit)
    sheets.warm_up()
    # While another thread calculates, each query and each write waits this long for the interpreter.
    sys.setswitchinterval(0.0005)


class _Master(Arbiter):  # type: ignore[misc]
    def manage_workers(self) -> None:
        """gunicorn has no hook in its loop, and a thread of ours would make its forks unsafe."""
        super().manage_workers()
        self.app.every_second()


class Server(BaseApplication):  # type: ignore[misc]
    def __init__(
        self, listener: socket.socket, *, workers: int, on_ready: Callable[[], None], every_second: Callable[[], None]
    ) -> None:
        self.every_second = every_second
        message.MAX_REQUEST_LINE = LONGEST_ADDRESS  # gunicorn's setting offers 8 kB at most, or no limit at all
        self.options = {
            "bind": f"fd://{listener.detach()}",
            "workers": workers,
            "worker_class": "gthread",
            "threads": MOST_SLOW + _THREADS_KEPT_FREE,
            "keepalive": 75,  # longer than a proxy's, so that no request meets a closing connection
            "timeout": 120,
            "graceful_timeout": 15,
            "preload_app": True,
            "limit_request_line": LONGEST_ADDRESS,
            "limit_request_field_size": LONGEST_ADDRESS,
            "loglevel": "warning",
            "control_socket_disable": True,
            "when_ready": lambda _arbiter: on_ready(),
            "post_worker_init": _settle_in,
        }
        super().__init__()

    def run(self) -> None:
        _Master(self).run()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        coolprop()
        for module in _SLOW_IMPORTS:
            import_module(module)
        reverse("calculator")  # imports every view
        connections.close_all()  # A connection must not cross a fork.
        application = WSGIHandler()
        gc.freeze()  # The collector would otherwise touch, and so copy, the memory that the workers share.
        gc.set_threshold(20_000)  # A request makes thousands of short-lived objects, which need no collector.
        return application
