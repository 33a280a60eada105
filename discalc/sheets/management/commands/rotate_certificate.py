from typing import Any

from django.core.management.base import BaseCommand, CommandError

from discalc.sheets import SheetError, keys


class Command(BaseCommand):
    help = "Replace the server's signing key and certificate. Earlier sheets stay verifiable."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            certificate = keys.rotate().certificate
        except SheetError as error:
            raise CommandError(str(error)) from error
        self.stdout.write(f"The new certificate's SHA-256 is {keys.fingerprint(certificate)}.")
