"""Restoring: build the tables as the backup's release had them, fill them, and then migrate them as in an upgrade."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO
from zipfile import ZipFile

from django.apps.registry import Apps
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from discalc.backup import archive, keys, tables
from discalc.backup.archive import BackupError, Manifest
from discalc.hosting import locks, schema

_SIGNS_OF_USE = ("accounts.user", "projects.project")  # All other saved work belongs to a user or a project.


def restore(file: IO[bytes]) -> Manifest:
    """All or nothing. The database is left at the backup's migrations."""
    with archive.opened(file) as (zipped, manifest):
        if not set(manifest.migrations) <= MigrationLoader(None).disk_migrations.keys():
            raise manifest.too_new()
        # The keys are installed just before the commit, so that after a crash between the two the restore can be
        # repeated.
        with locks.without_servers(), locks.setting_up(), ExitStack() as until_committed, _one_transaction():
            _clear_unused_installation()
            _fill(MigrationExecutor(connection).migrate(manifest.migrations).apps, zipped, manifest)
            stored = {name: zipped.read(archive.key_path(name)) for name in manifest.keys}
            until_committed.enter_context(keys.installed(stored))
    return manifest


@contextmanager
def _one_transaction() -> Iterator[None]:
    """SQLite changes tables within a transaction only if its foreign keys were switched off before it."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _clear_unused_installation() -> None:
    """An installation that was started but never used can be overwritten."""
    models = tables.stored_models(schema.models_at(*schema.applied_migrations()))
    if any(models[label]._base_manager.exists() for label in _SIGNS_OF_USE if label in models):
        raise BackupError(
            f"The installation in {schema.location()} is in use: it has accounts or projects."
            " Restore into a new data folder (DISCALC_DATA_DIR) or an empty database (DATABASE_URL)."
        )
    if models:
        with connection.schema_editor() as editor:
            for model in models.values():
                if not model._meta.auto_created:  # Many-to-many tables are dropped with their model.
                    editor.delete_model(model)
        MigrationRecorder(connection).flush()


def _fill(apps: Apps, zipped: ZipFile, manifest: Manifest) -> None:
    known = tables.stored_models(apps)
    try:
        models = [known[label] for label in manifest.tables]
        # A migration may have put rows there, and the backup has its own.
        names = [model._meta.db_table for model in known.values()]
        connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), names))
        for label, table in manifest.tables.items():
            with zipped.open(archive.table_path(label)) as lines:
                tables.load(known[label], table, lines)
        connection.check_constraints()
    except (IntegrityError, KeyError, TypeError, ValidationError, ValueError) as error:
        raise BackupError(f"The backup is damaged: its rows do not fit their tables ({error}).") from error
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
