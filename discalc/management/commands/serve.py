import os
import socket
from argparse import ArgumentParser
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from discalc.hosting import environment, locks
from discalc.hosting.installation import reporting_faults, set_up
from discalc.hosting.server import Server
from discalc.lists.worker import Companion


class Command(BaseCommand):
    help = "Prepare the data folder, migrate the database, load the reference tables and start the server."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--port", type=int, default=8000, help="the port to listen on; default 8000; 0 takes any free port"
        )
        parser.add_argument("--host", default="127.0.0.1", help="the IP address to listen on; default 127.0.0.1")
        workers = min(max(os.cpu_count() or 1, 2), 4)
        parser.add_argument(
            "--workers", type=int, default=workers, help=f"the number of web processes; default {workers}"
        )
        parser.add_argument(
            "--no-background", action="store_true", help="start no background worker; run `discalc worker` separately"
        )

    def handle(self, *args: Any, host: str, port: int, workers: int, **options: Any) -> None:
        if workers < 1:
            raise CommandError("--workers must be at least 1.")
        for warning in environment.misspelt():
            self.stderr.write(warning)
        listener = _bind_port(host, port)
        try:
            in_use = locks.serving()
            with reporting_faults():
                set_up()
        except OSError as error:
            raise CommandError(
                f"Cannot set up {settings.DATA_DIR}: {error}. Set DISCALC_DATA_DIR to use another folder."
            ) from error
        shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
        address = f"http://{shown}:{listener.getsockname()[1]}/"
        settings.ALLOWED_HOSTS.append(shown)

        def announce() -> None:
            self.stdout.write(f"discalc is at {address} (Ctrl+C stops it). Its data is in {settings.DATA_DIR}")
            self.stdout.flush()

        with in_use, nullcontext() if options["no_background"] else Companion() as watcher:
            tend = watcher.keep_alive if watcher else lambda: None
            Server(listener, workers=workers, on_ready=announce, every_second=tend).run()


def _bind_port(host: str, port: int) -> socket.socket:
    """Bind before the slow set-up, so that a port in use is reported at once."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, OverflowError) as error:
        listener.close()
        raise CommandError(f"Cannot listen on {host}, port {port}: {error}. Choose another with --port.") from error
    return listener
