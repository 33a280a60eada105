"""Bringing a data folder and its database up to this version of the program."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection

from discalc import sheets
from discalc.headers.recalculating import recalculate_after_an_upgrade
from discalc.hosting import environment as env
from discalc.hosting import locks, schema
from discalc.projects.editing import refresh_summaries
from discalc.projects.errors import NewerFormatError
from discalc.projects.hardware.adopting import adopt_issued_hardware
from discalc.projects.models import Device, Revision, Signature
from discalc.projects.reassessing import reassess_revisions, summarise_revisions
from discalc.projects.record import FORMAT_VERSION


def table_fixtures() -> list[Path]:
    return sorted(Path(apps.get_app_config("sizing").path, "fixtures").glob("*.json"))


def set_up() -> None:
    """Safe to repeat, and to run from several processes on one data folder or one database."""
    with locks.setting_up():
        _upgrade_database()
        _prepare_keys()
        call_command("collectstatic", interactive=False, verbosity=0)


def upgrade() -> None:
    """Migrates only the database."""
    with locks.setting_up():
        _upgrade_database()


def wait_for_keys() -> None:
    """A worker may be on another machine. It must use the server's keys, and not generate its own."""
    if connection.vendor == "postgresql" and not _can_sign():
        print(
            f"Waiting for the server's keys in {settings.DATA_DIR / 'keys'}. Copy the server's keys folder there.",
            file=sys.stderr,
        )
        while not _can_sign():
            time.sleep(1)


@contextmanager
def reporting_faults() -> Iterator[None]:
    """For a command: a fault that an administrator can correct is reported as a sentence, not a traceback."""
    try:
        yield
    except DatabaseError as error:
        raise CommandError(f"Cannot use {schema.location()}: {error}") from error
    except (NewerFormatError, locks.RunningError, sheets.SheetError) as error:
        raise CommandError(str(error)) from error


def _upgrade_database() -> None:
    schema.applied_migrations()
    call_command("migrate", interactive=False, verbosity=0)
    if any(model.objects.filter(format_version__gt=FORMAT_VERSION).exists() for model in (Device, Revision)):
        raise NewerFormatError
    call_command("loaddata", *table_fixtures(), verbosity=0)
    adopt_issued_hardware()
    refresh_summaries()
    summarise_revisions()
    reassess_revisions()
    recalculate_after_an_upgrade()
    call_command("clearsessions")


def _can_sign() -> bool:
    return bool(settings.SIGNING_PKCS12) or (settings.DATA_DIR / "keys" / "signing-key.p12").exists()


def _prepare_keys() -> None:
    """A process with different keys would sign users out, and would not verify the other processes' sheets."""
    folder = settings.DATA_DIR / "keys"
    can_sign = _can_sign()
    has_secret = env.text("SECRET_KEY") or (folder / "secret-key").exists()
    if not can_sign and not any(folder.glob("certificates/*.pem")) and Signature.objects.exists():
        raise CommandError(
            f"The database holds signed sheets, and their keys are not in {folder}."
            " Copy the server's keys folder there. If it is lost, `discalc rotate_certificate` makes a new key."
        )
    str(settings.SECRET_KEY)  # made on first use
    sheets.prepare()
    if connection.vendor == "postgresql" and not (can_sign and has_secret):
        print(f"New keys were made in {folder}. Every process on this database needs these keys.", file=sys.stderr)
