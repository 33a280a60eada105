"""The database's settings: SQLite in the data folder, unless DATABASE_URL names another."""

from pathlib import Path
from typing import Any

import dj_database_url
from django.core.exceptions import ImproperlyConfigured

_SQLITE = "django.db.backends.sqlite3"
_OPTIONS: dict[str, dict[str, Any]] = {
    _SQLITE: {
        # A writer takes the lock as its transaction begins, so it waits its turn instead of failing halfway.
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
    },
    "django.db.backends.postgresql": {"application_name": "discalc", "connect_timeout": 10},
}


def database_settings(url: str, data_dir: Path) -> dict[str, Any]:
    try:
        named: dict[str, Any] = dict(dj_database_url.parse(url)) if url else {}
    except ValueError:
        named = {"ENGINE": ""}
    database = {"ENGINE": _SQLITE, "NAME": data_dir / "discalc.sqlite3"} | named
    if database["ENGINE"] not in _OPTIONS or database["NAME"] in ("", ":memory:"):
        raise ImproperlyConfigured(  # The message does not quote the URL, which holds a password.
            "DATABASE_URL must look like postgresql://user:password@host:5432/name,"
            " with any of : / ? # @ % in the password percent-encoded."
        )
    options = _OPTIONS[str(database["ENGINE"])] | named.get("OPTIONS", {})
    return database | {"OPTIONS": options, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
