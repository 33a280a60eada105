from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from discalc import sheets
from discalc.sheets.recalculation import Recalculation, recalculate
from discalc.sheets.scenarios import open_checks
from discalc.sheets.text import one_line
from discalc.sheets.uploads import LARGEST_SHEET


class Command(BaseCommand):
    help = "Verify a sheet. Exits with 0 if this server signed it and it is unaltered, 1 if not, 2 if unreadable."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("pdf", metavar="PDF", type=Path)

    def handle(self, *args: Any, pdf: Path, **options: Any) -> None:
        try:
            with pdf.open("rb") as file:
                sheet = sheets.verify(file.read(LARGEST_SHEET + 1))
        except OSError as error:
            raise CommandError(f"Cannot read {pdf}: {error.strerror}.", returncode=2) from error
        except sheets.SheetRefusedError as error:
            raise CommandError(str(error), returncode=1) from error
        except sheets.SheetError as error:
            raise CommandError(str(error), returncode=2) from error

        record = sheet.record
        lines = ["Unaltered, and signed by this server.", f"Identifier: {record.identifier}"]
        if record.heading.tag:
            lines.append(f"Tag: {record.heading.tag}")
        if record.issued:
            lines.append(f"Revision: {record.heading.revision} (the verify page shows its current status)")
        for signature in sheet.signatures:
            signer = signature.signer
            who = f"{signer.name} ({signer.account})" if signer.account else signer.name
            how = f". {signer.identification}." if signer.identification else ""
            lines.append(f"{signature.role.label}: {who}, {signature.time:%Y-%m-%d %H:%M:%S} UTC{how}")
        lines += [f"{role.label}: not signed" for role in sheet.unsigned_roles]
        if sheet.additions:
            lines += [sheet.additions.caveat, *(f"- {each}" for each in sheet.additions.listed)]

        today = recalculate(record)
        lines.append(f"The design's verdict on the sheet: {today.badge.word.upper()}")
        lines += [f"- {check.message}" for check in open_checks(today.scenarios)]
        lines.append(f"Made with discalc {record.program_version}.")
        if today.flag:
            lines += [f"{today.flag.word.upper()}: {today.flag}", *(f"- {reason}" for reason in today.flag.reasons)]
        lines.append(f"discalc {today.program_version} gives {_outcome(today)}")
        lines += [f"- {d.scenario}, {d.name}: {d.then}, now {d.now}" for d in today.differences]
        for line in lines:
            self.stdout.write(one_line(line))


def _outcome(today: Recalculation) -> str:
    if today.differences:
        return "OTHER numbers:" if today.contradicts else "the same rating, but a different real-fluid check:"
    return "the same numbers, but another verdict." if today.flag else "the same numbers."
