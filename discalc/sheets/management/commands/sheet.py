import getpass
import os
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from discalc import sheets
from discalc.sheets.content import PAPERS, Case
from sizing.engine.record.grades import worst
from sizing.engine.study.device import split_case
from sizing.lists.case_files import FileError, read_json


class Command(BaseCommand):
    help = "Write the signed calculation sheet of a JSON case, or of a list of one device's cases."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument("--output", metavar="PDF", type=Path, required=True)
        parser.add_argument("--project", default="", help="the project's name")
        parser.add_argument("--document-number", default="")
        parser.add_argument("--paper", choices=PAPERS, default=PAPERS[0])
        parser.add_argument("--language", choices=list(dict(settings.LANGUAGES)), default="en")

    def handle(self, *args: Any, file: Path, output: Path, **options: Any) -> None:
        cases = _read_cases(file)
        if output.exists() and output.samefile(file):
            raise CommandError("--output would overwrite the case file.", returncode=2)
        sheet = sheets.Sheet(
            heading=sheets.Heading(
                project=options["project"],
                tag=str(cases[0].get("tag") or ""),
                document_number=options["document_number"],
            ),
            cases=cases,
            layout=sheets.Layout(language=options["language"], paper=options["paper"]),
        )
        try:
            pdf = sheets.signed_sheet(sheet, _system_user())
            _write(output, pdf)
        except sheets.SheetError as error:
            raise CommandError(str(error), returncode=2) from error
        except OSError as error:
            raise CommandError(f"Cannot write {output}: {error.strerror}.", returncode=2) from error
        grade = worst(result["grade"] for result in sheets.verify(pdf).record.results)
        alarm = f" Its verdict is {grade.upper()}." if grade in sheets.NEEDS_A_REASON else ""
        self.stdout.write(f"Wrote {output}.{alarm}")


def _read_cases(file: Path) -> list[Case]:
    try:
        content = read_json(file.read_bytes())
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.", returncode=2) from error
    except FileError as error:
        raise CommandError(f"{file}: {error}", returncode=2) from error
    cases = content if isinstance(content, list) else [content]
    if not cases or not all(isinstance(case, dict) for case in cases):
        raise CommandError(f"{file} must hold a case, or a list of cases.", returncode=2)
    first, *others = (split_case(case)[0] for case in cases)
    differing = {key for other in others for key in first | other if first.get(key) != other.get(key)}
    if differing:
        raise CommandError(
            f"A sheet covers one device, but these cases differ in: {', '.join(sorted(differing))}.",
            returncode=2,
        )
    return cases


def _system_user() -> sheets.Signer:
    """Nobody signs in to a command, so the signature says where its name comes from."""
    try:
        name = getpass.getuser()
    except (ImportError, KeyError, OSError):  # A container's user may have no name, and one on Windows has no number.
        name = f"user {os.getuid()}" if hasattr(os, "getuid") else "unnamed user"
    return sheets.Signer(name=name, account="command line", identified_by=sheets.Identification.WORD.value)


def _write(output: Path, pdf: bytes) -> None:
    """A failed write leaves an earlier sheet of that name whole."""
    if output.exists() and not output.is_file():  # A pipe or a device must not be replaced.
        output.write_bytes(pdf)
        return
    output = output.resolve()
    partial = output.with_name(f".{output.name}.{os.getpid()}.part")
    try:
        partial.write_bytes(pdf)
        partial.replace(output)
    finally:
        partial.unlink(missing_ok=True)
