"""Backing up a consistent snapshot of an installation, without blocking writers."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from django.db import connection, transaction
from django.db.migrations.graph import MigrationGraph
from django.utils import timezone

from discalc.backup import archive, keys, tables
from discalc.backup.archive import BackupError, Manifest
from discalc.hosting import schema
from sizing.engine import __version__


def back_up(file: IO[bytes]) -> Manifest:
    """The database is read in its present schema, so a new release can back it up before migrating it."""
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        raise _no_installation()  # Connecting would create an empty database.
    with _snapshot(), archive.create(file) as zipped:
        made_at = timezone.now()
        graph, applied = schema.applied_migrations()
        if not applied:
            raise _no_installation()
        models = tables.kept_models(schema.models_at(graph, applied))
        written = {}
        for label, model in models.items():
            with archive.add(zipped, archive.table_path(label)) as entry:
                written[label] = tables.dump(model, entry)
        # Keys are read after the rows, so that every backed-up sheet has its certificate.
        if not keys.folder().is_dir() or not (found := keys.read_all()):
            raise BackupError(
                f"There are no keys in {keys.folder()}. Set DISCALC_DATA_DIR to the server's data folder."
            )
        for name, content in found.items():
            with archive.add(zipped, archive.key_path(name)) as entry:
                entry.write(content)
        kept_apps = {model._meta.app_label for model in models.values()}
        manifest = Manifest(
            program_version=__version__,
            made_at=made_at.isoformat(timespec="seconds"),
            migrations=_last_of(graph, {key for key in applied if key[0] in kept_apps}),
            tables=written,
            keys=list(found),
        )
        archive.finish(zipped, manifest)
    return manifest


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    else:  # `atomic` would take the write lock.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                connection.rollback()


def _last_of(graph: MigrationGraph, applied: set[tuple[str, str]]) -> list[tuple[str, str]]:
    return sorted(applied - {earlier for key in applied for earlier in graph.forwards_plan(key) if earlier != key})


def _no_installation() -> BackupError:
    return BackupError(
        f"There is no installation in {schema.location()}. Use the server's DISCALC_DATA_DIR and DATABASE_URL."
    )
