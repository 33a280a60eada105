"""What shape the database is in, which may be an earlier or a later release's."""

from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.graph import MigrationGraph
from django.db.migrations.loader import MigrationLoader

from discalc.projects.errors import NewerFormatError


def location() -> str:
    name = connection.settings_dict["NAME"]
    return f"the PostgreSQL database {name}" if connection.vendor == "postgresql" else str(name)


def applied_migrations() -> tuple[MigrationGraph, set[tuple[str, str]]]:
    """Raises if a later release has migrated the database: this one would damage what it does not know."""
    loader = MigrationLoader(connection)
    applied = set(loader.applied_migrations)
    squashed = {key for migration in loader.disk_migrations.values() for key in migration.replaces}
    if any(app in loader.migrated_apps for app, _name in applied - loader.disk_migrations.keys() - squashed):
        raise NewerFormatError
    return loader.graph, applied & loader.graph.nodes.keys()


def models_at(graph: MigrationGraph, migrations: set[tuple[str, str]]) -> Apps:
    return graph.make_state(sorted(migrations)).apps
