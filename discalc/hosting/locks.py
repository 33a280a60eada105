"""Locks that keep set-up, serving and restoring apart. Each is released when its process ends, even in a crash."""

import fcntl
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import IO

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connection, connections

from discalc.hosting.environment import make_private

_SET_UP_LOCK = int.from_bytes(b"discalc")  # PostgreSQL's advisory locks go by number.
_OTHER_CLIENTS = """
    SELECT count(*) FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'discalc' AND pid <> pg_backend_pid()
"""


class RunningError(Exception):
    def __init__(self) -> None:
        super().__init__("The server is running. Stop every `discalc serve` and `discalc worker` first.")


@contextmanager
def setting_up() -> Iterator[None]:
    """One process at a time, of all that share the data folder or the database."""
    with ExitStack() as held:
        held.enter_context(_locked("set-up.lock", fcntl.LOCK_EX))
        if connection.vendor == "postgresql":
            # A connection of its own, because `loaddata` closes the usual one.
            own = held.enter_context(closing(connections.create_connection(DEFAULT_DB_ALIAS)))
            own.cursor().execute("SELECT pg_advisory_lock(%s)", [_SET_UP_LOCK])
        yield


def serving() -> IO[str]:
    """Held until the file is closed."""
    return _locked("serving.lock", fcntl.LOCK_SH)


def without_servers() -> IO[str]:
    """A server on another machine can be detected only by its database connections."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(_OTHER_CLIENTS)
            if cursor.fetchone()[0]:
                raise RunningError
    try:
        return _locked("serving.lock", fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise RunningError from None


def _locked(name: str, how: int) -> IO[str]:
    make_private(settings.DATA_DIR)
    file = (settings.DATA_DIR / name).open("a+")
    try:
        fcntl.flock(file, how)
    except OSError:
        file.close()
        raise
    return file
