"""Rows to lines of JSON and back, for models as they were at any migration.

Django's dumpdata and loaddata know only today's models, and cut times to the millisecond.
"""

import json
from base64 import b64encode
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import IO, Any

from django.apps.registry import Apps
from django.db import DataError, connection, transaction
from django.db.models import Model

from discalc.backup.archive import ArchivedTable, BackupError

# Short-lived data that a restored installation does not need. Every other model is backed up.
LEFT_OUT = frozenset(
    {
        "django_tasks_database.dbtaskresult",
        "limits.counter",
        "lists.file",
        "lists.job",
        "lists.line",
        "sessions.session",
    }
)
_BATCH = 50  # rows in memory, each of which may hold a PDF
_ONE_BY_ONE = frozenset({"plant.storedfile"})  # A row may hold 20 MB.


def stored_models(apps: Apps) -> dict[str, type[Model]]:
    models = apps.get_models(include_auto_created=True)
    return {model._meta.label_lower: model for model in models if model._meta.managed and not model._meta.proxy}


def kept_models(apps: Apps) -> dict[str, type[Model]]:
    return {label: model for label, model in sorted(stored_models(apps).items()) if label not in LEFT_OUT}


def dump(model: type[Model], file: IO[bytes]) -> ArchivedTable:
    columns, count = list(_fields(model)), 0
    for row in model._base_manager.order_by("pk").values_list(*columns).iterator(_batch_size(model)):
        file.write(json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n")
        count += 1
    return ArchivedTable(columns=columns, rows=count)


def load(model: type[Model], table: ArchivedTable, lines: Iterable[bytes]) -> None:
    """In SQL, because saving a model would stamp it with the present time."""
    fields, quoted = [_fields(model)[name] for name in table.columns], connection.ops.quote_name
    columns, places = ", ".join(quoted(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    statement = f"INSERT INTO {quoted(model._meta.db_table)} ({columns}) VALUES ({places})"
    rows = ([_as_stored(*pair) for pair in zip(fields, json.loads(line), strict=True)] for line in lines)
    for batch in _batches(rows, _batch_size(model)):
        if _refusal(statement, batch):
            for row in batch:  # Again one by one, to name the row.
                if refusal := _refusal(statement, [row]):
                    where = f"row {row[fields.index(model._meta.pk)]} of {model._meta.db_table}"
                    raise BackupError(f"This database cannot hold {where}: {refusal}. Correct it and back up again.")


def _refusal(statement: str, rows: list[list[Any]]) -> str:
    """SQLite takes text of any length, and null characters. PostgreSQL does not."""
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.executemany(statement, rows)
    except DataError as error:
        return str(error).splitlines()[0]
    return ""


def _fields(model: type[Model]) -> dict[str, Any]:
    return {field.attname: field for field in model._meta.local_fields if field.concrete and not field.generated}


def _as_text(value: object) -> str:
    """As the field's `to_python` reads it."""
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def _as_stored(field: Any, value: object) -> object:
    return None if value is None and field.null else field.get_db_prep_value(field.to_python(value), connection)


def _batch_size(model: type[Model]) -> int:
    return 1 if model._meta.label_lower in _ONE_BY_ONE else _BATCH


def _batches(rows: Iterator[list[Any]], size: int) -> Iterator[list[list[Any]]]:
    while batch := list(islice(rows, size)):
        yield batch
