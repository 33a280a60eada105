import shutil
import sys
import tempfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from discalc.backup.archive import BackupError
from discalc.backup.restoring import restore
from discalc.hosting import schema
from discalc.hosting.installation import reporting_faults, upgrade


class Command(BaseCommand):
    help = "Restore a backup into an installation that is stopped and has no accounts, on SQLite or PostgreSQL."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="a file made by `discalc backup`, or - for standard input")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        try:
            with reporting_faults(), tempfile.TemporaryFile() if file == "-" else Path(file).open("rb") as backup:
                if file == "-":  # A ZIP is read from its end.
                    shutil.copyfileobj(sys.stdin.buffer, backup)
                manifest = restore(backup)
        except (BackupError, CommandError, OSError) as error:
            raise CommandError(f"Nothing was restored. {error}") from error
        self.stdout.write(
            f"Restored the backup made at {manifest.made_at} ({manifest.summary()}) into {schema.location()}."
            f" Its keys are in {settings.DATA_DIR / 'keys'}."
        )
        with reporting_faults():
            upgrade()
