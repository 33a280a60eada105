"""Reading the keys folder for a backup, and installing it in a restore."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from django.conf import settings

from discalc.backup.files import new_file
from discalc.hosting.environment import make_private


def folder() -> Path:
    return Path(settings.DATA_DIR) / "keys"


def read_all() -> dict[str, bytes]:
    """An unreadable folder raises: `Path.rglob` would pass over it."""
    found = {}
    for parent, _folders, names in os.walk(folder(), onerror=_raise, followlinks=True):
        for path in (Path(parent, name) for name in sorted(names) if not name.endswith(".part")):
            if content := path.read_bytes():
                found[path.relative_to(folder()).as_posix()] = content
    return found


@contextmanager
def installed(keys: Mapping[str, bytes]) -> Iterator[None]:
    """Undone if the block fails. A key that is in the way is renamed, not destroyed."""
    with ExitStack() as undo:
        for name, content in keys.items():
            path = folder() / name
            if path.exists():
                if (old := path.read_bytes()) == content:
                    continue
                renamed = path.rename(path.with_name(f"{path.name}.replaced-{hashlib.sha256(old).hexdigest()[:8]}"))
                undo.callback(renamed.rename, path)
            make_private(folder())
            make_private(path.parent)
            with new_file(path) as file:
                file.write(content)
            undo.callback(path.unlink)
        yield
        undo.pop_all()


def _raise(error: OSError) -> None:
    raise error
