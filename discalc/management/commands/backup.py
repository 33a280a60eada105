import sys
from argparse import ArgumentParser
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from discalc.backup.archive import BackupError
from discalc.backup.files import new_file
from discalc.backup.making import back_up
from discalc.hosting import environment as env
from discalc.hosting import schema
from discalc.hosting.installation import reporting_faults


class Command(BaseCommand):
    help = "Write the server's data, sheets and keys to one file. The server can keep running."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="a new file, such as backup.zip, or - for standard output")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        piped = file == "-"
        if piped and sys.stdout.isatty():
            raise CommandError("A backup is not text, so it cannot be shown in a terminal. Give a file name.")
        try:
            if not piped and Path(file).exists():
                raise CommandError(f"{file} exists already. A backup never overwrites a file, so choose another name.")
            with reporting_faults(), nullcontext(sys.stdout.buffer) if piped else new_file(Path(file)) as output:
                manifest = back_up(output)
                output.flush()
        except BackupError as error:
            raise CommandError(f"No backup was made. {error}") from error
        except OSError as error:
            raise CommandError(f"No backup was made: {error}.") from error
        report = [f"Backed up {schema.location()} ({manifest.summary()}). The file holds secret keys: keep it private."]
        report += [
            f"The key in DISCALC_{name} is not in the backup. Keep it with your settings."
            for name in ("SECRET_KEY", "SIGNING_PKCS12")
            if env.text(name)
        ]
        (self.stderr if piped else self.stdout).write("\n".join(report), style_func=str)
