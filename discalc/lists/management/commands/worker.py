from argparse import SUPPRESS, ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand

from discalc.hosting.installation import wait_for_keys
from discalc.lists.worker import watch


class Command(BaseCommand):
    help = "Run long imports and exports, and send mail. `serve` starts a worker unless it is given --no-background."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--parent", type=int, help=SUPPRESS)

    def handle(self, *args: Any, parent: int | None, **options: Any) -> None:
        wait_for_keys()
        watch(parent=parent)
