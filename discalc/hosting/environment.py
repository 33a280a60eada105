"""Reading settings from the environment and the data folder."""

import os
import secrets
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.core.exceptions import ImproperlyConfigured

_FLAGS = {"1": True, "true": True, "yes": True, "on": True, "0": False, "false": False, "no": False, "off": False}


def text(name: str, default: str = "") -> str:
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


def make_private(folder: Path) -> None:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)


@cache
def stored_secret(data_dir: Path) -> str:
    """The site's secret key, made on first use. Of two processes that start together, both get the first one's."""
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
