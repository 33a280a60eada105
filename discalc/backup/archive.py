"""The backup file: a ZIP of manifest.json, keys/, and tables/ with a line of JSON for each row."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from pathlib import PurePosixPath
from typing import IO
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile, ZipInfo

from discalc.projects.record import FORMAT_VERSION

ARCHIVE_VERSION = 1
_MANIFEST = "manifest.json"
_DAMAGE = (
    BadZipFile,
    zlib.error,
    EOFError,
    KeyError,
    NotImplementedError,
    OSError,
    RuntimeError,
    TypeError,
    ValueError,
)


class BackupError(Exception):
    """A backup or restore failed. The message is for the administrator."""


@dataclass(frozen=True, kw_only=True)
class ArchivedTable:
    columns: list[str]
    rows: int


@dataclass(frozen=True, kw_only=True)
class Manifest:
    """The names of these fields are stored in backups, so they cannot change."""

    archive_version: int = ARCHIVE_VERSION
    format_version: int = FORMAT_VERSION
    program_version: str
    made_at: str
    migrations: list[tuple[str, str]]  # The latest applied migrations, which define the shape of the tables.
    tables: dict[str, ArchivedTable]
    keys: list[str]

    def summary(self) -> str:
        counted = {
            "accounts": "accounts.user",
            "projects": "projects.project",
            "devices": "projects.device",
            "revisions": "projects.revision",
        }
        return ", ".join(
            f"{name}: {self.tables[label].rows}" for name, label in counted.items() if label in self.tables
        )

    def too_new(self) -> BackupError:
        return _too_new(self.program_version)


def table_path(label: str) -> str:
    return f"tables/{label}.jsonl"


def key_path(name: str) -> str:
    return f"keys/{name}"


def create(file: IO[bytes]) -> ZipFile:
    return ZipFile(file, "w", ZIP_DEFLATED)


def add(archive: ZipFile, path: str) -> IO[bytes]:
    entry = ZipInfo(path)
    entry.compress_type, entry.external_attr = ZIP_DEFLATED, 0o600 << 16  # private also when unpacked by hand
    return archive.open(entry, "w", force_zip64=True)


def finish(archive: ZipFile, manifest: Manifest) -> None:
    """The manifest comes last, so a backup that was cut short has none."""
    with add(archive, _MANIFEST) as entry:
        entry.write(json.dumps(asdict(manifest), indent=1).encode())


@contextmanager
def opened(file: IO[bytes]) -> Iterator[tuple[ZipFile, Manifest]]:
    """Verifies every checksum first."""
    try:
        archive = ZipFile(file)
        manifest = _read_manifest(archive)
        for name in manifest.keys:
            if (
                PurePosixPath(name).is_absolute()
                or ".." in PurePosixPath(name).parts
                or not archive.read(key_path(name))
            ):
                raise ValueError(f"{name} is not a key file")
        for label, table in manifest.tables.items():
            with archive.open(table_path(label)) as lines:
                if sum(1 for _line in lines) != table.rows:
                    raise ValueError(f"rows of {label} are missing")
    except _DAMAGE as error:
        cause = str(error).strip("\"'")
        raise BackupError(f"The file is damaged, or is not a discalc backup ({cause}). Try another copy.") from error
    with archive:
        yield archive, manifest


def _read_manifest(archive: ZipFile) -> Manifest:
    fields = json.loads(archive.read(_MANIFEST))
    if fields["archive_version"] > ARCHIVE_VERSION or fields["format_version"] > FORMAT_VERSION:
        raise _too_new(fields["program_version"])
    return Manifest(
        **{name: fields[name] for name in ("archive_version", "format_version", "program_version", "made_at", "keys")},
        migrations=[(app, name) for app, name in fields["migrations"]],
        tables={label: ArchivedTable(**table) for label, table in dict(fields["tables"]).items()},
    )


def _too_new(version: str) -> BackupError:
    return BackupError(f"This backup was made by a newer discalc ({version}). Install that version or a later one.")
