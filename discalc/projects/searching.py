"""SQLite ignores the case of A to Z alone. Here `icontains` ignores that of every letter, as on PostgreSQL."""

import unicodedata
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.backends.signals import connection_created
from django.db.models import Field
from django.db.models.fields.json import KeyTransform, KeyTransformIContains
from django.db.models.lookups import IContains


def _folded(value: object) -> str:
    return unicodedata.normalize("NFKC", str(value)).casefold()


def _holds(value: object, wanted: object) -> bool | None:
    return None if value is None else _folded(wanted) in _folded(value)


class _Contains(IContains):
    def as_sqlite(self, compiler: Any, connection: BaseDatabaseWrapper) -> tuple[str, list[Any]]:
        value, parameters = self.process_lhs(compiler, connection)
        wanted, more = ("%s", [self.rhs]) if self.rhs_is_direct_value() else compiler.compile(self.rhs)
        return f"discalc_holds({value}, {wanted})", [*parameters, *more]


class _KeyContains(_Contains, KeyTransformIContains):
    pass


def _equip(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    if connection.vendor == "sqlite":
        connection.connection.create_function("discalc_holds", 2, _holds, deterministic=True)


def ignore_case_in_every_script() -> None:
    Field.register_lookup(_Contains)
    KeyTransform.register_lookup(_KeyContains)
    connection_created.connect(_equip)
