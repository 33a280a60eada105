"""Reading settings from the environment and the data folder."""

import os
import re
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from difflib import get_close_matches
from email.utils import parseaddr
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo, available_timezones

from django.core.exceptions import ImproperlyConfigured

_FLAGS = {"1": True, "true": True, "yes": True, "on": True, "0": False, "false": False, "no": False, "off": False}
_HOST = re.compile(r"[\w.-]+|\[[\da-fA-F:.]+\]")
_read: set[str] = set()


def text(name: str, default: str = "") -> str:
    _read.add(name)
    return os.environ.get(f"DISCALC_{name}") or default


def flag(name: str, default: bool = False) -> bool:
    typed = text(name, str(default))
    if typed.lower() not in _FLAGS:
        raise ImproperlyConfigured(f"DISCALC_{name} must be true or false, not {typed!r}.")
    return _FLAGS[typed.lower()]


def number(name: str, default: int) -> int:
    typed = text(name, str(default))
    if not typed.isdecimal():
        raise ImproperlyConfigured(f"DISCALC_{name} must be a whole number, not {typed!r}.")
    return int(typed)


def names(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def domains(name: str) -> list[str]:
    """A list of e-mail domains."""
    listed = [typed.lower().removeprefix("@") for typed in names(name)]
    for domain in listed:
        if not re.fullmatch(r"[\w-]+(\.[\w-]+)*", domain):
            raise ImproperlyConfigured(f"DISCALC_{name} must list whole domains such as example.com, not {domain!r}.")
    return listed


def port(name: str, default: int) -> int:
    if not 0 < (typed := number(name, default)) < 2**16:
        raise ImproperlyConfigured(f"DISCALC_{name} must be a port from 1 to 65535, not {typed}.")
    return typed


def host(name: str) -> str:
    """The name of a server to connect to. An IPv6 address comes back without brackets."""
    typed = text(name)
    if typed and not _HOST.fullmatch(f"[{typed}]" if typed.count(":") > 1 else typed):
        raise ImproperlyConfigured(f"DISCALC_{name} must be only a host name, without a scheme or a port.")
    return typed


def hosts(name: str) -> list[str]:
    for typed in names(name):
        if typed != "*" and not _HOST.fullmatch(typed):
            raise ImproperlyConfigured(
                f"DISCALC_{name} must list names such as discalc.example.com, without a scheme or a port,"
                f" not {typed!r}. A leading dot allows every name in a domain."
            )
    return names(name)


def url(name: str, example: str) -> str:
    """The error message does not quote the URL, which may hold a password."""
    typed = text(name).strip()
    with suppress(ValueError):
        parts = urlsplit(typed)
        if not typed or (parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and " " not in typed):
            return typed
    raise ImproperlyConfigured(f"DISCALC_{name} must look like {example}.")


def sender(name: str, default: str) -> str:
    typed = text(name)
    if typed and not (typed.isprintable() and re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(typed)[1])):
        raise ImproperlyConfigured(
            f"DISCALC_{name} must be an e-mail address such as discalc@example.com, not {typed!r}."
        )
    return typed or default


def time_zone(name: str, default: str) -> str:
    typed = text(name, default)
    with suppress(KeyError, OSError, ValueError):
        return ZoneInfo(typed).key
    # People name the city alone. Etc/GMT+8 is never offered for GMT+8: it lies eight hours to the west.
    zones = sorted(zone for zone in available_timezones() if "GMT" not in zone)
    spelt = {spelling.lower(): zone for zone in zones for spelling in (zone, zone.rpartition("/")[2])}
    close = get_close_matches(typed.lower(), spelt, n=1, cutoff=0.8)
    hint = f" Did you mean {spelt[close[0]]}?" if close else ""
    raise ImproperlyConfigured(f"DISCALC_{name} must be a time zone such as Europe/Berlin, not {typed!r}.{hint}")


def folder(name: str, default: str) -> Path:
    typed = text(name, default)
    try:
        path = Path(typed).expanduser().resolve()
        nearest = next(each for each in (path, *path.parents) if each.exists())
    except (OSError, RuntimeError) as error:
        raise ImproperlyConfigured(
            f"DISCALC_{name} must name a folder, and {typed!r} cannot be used: {error}"
        ) from error
    if not nearest.is_dir():
        raise ImproperlyConfigured(f"DISCALC_{name} must name a folder, and {nearest} is a file.")
    return path


def misspelt() -> Iterator[str]:
    """Reports only near misses, since an orchestrator sets its own variables that start with the service's name."""
    for variable in sorted(os.environ):
        name = variable.removeprefix("DISCALC_")
        if name != variable and name not in _read:
            for meant in get_close_matches(name, _read | {"DATABASE_URL"}, n=1, cutoff=0.85):
                prefix = "DISCALC_" if meant in _read else ""
                yield f"{variable} is not a setting, and is ignored. Did you mean {prefix}{meant}?"


def make_private(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)


@cache
def stored_secret(data_dir: Path) -> str:
    """The server's secret key, generated on first use. Two processes that start together get the same key."""
    path = data_dir / "keys" / "secret-key"
    if not path.exists():
        make_private(data_dir)
        make_private(path.parent)
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text().strip()
