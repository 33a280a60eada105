import json
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _
from tqdm import tqdm

from sizing.engine import Result, solve
from sizing.engine.inputs.parse import in_row
from sizing.lists import options as list_options
from sizing.lists.case_files import FileError, looks_like_json, read_json
from sizing.lists.cells import MAX_BYTES, MAX_ROWS, too_large, too_many_rows
from sizing.lists.rated_values import governing_duty, rated_values
from sizing.lists.reader import read_list
from sizing.management.in_parallel import in_parallel
from sizing.presentation.badge import Badge
from sizing.presentation.parts import VALUE_LABELS, value_label, value_text

_EXIT_CODES = {"pass": 0, "fail": 1, "invalid": 2}


class Command(BaseCommand):
    help = "Calculate the cases in a file. Exits with 0 if all pass, 1 if some fail and 2 if some are invalid."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="a JSON case or list of cases, or a CSV or XLSX list; - reads standard input")
        parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
        list_options.add_to(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["file"]
        try:
            solvers, listed = self._read(name, options)
        except (OSError, FileError) as failure:
            raise CommandError(f"{name}: {getattr(failure, 'strerror', None) or failure}", returncode=2) from failure

        def report(index: int) -> tuple[int, str]:
            result = solvers[index]()
            if not options["json"]:
                return _EXIT_CODES[result.status], _printable(_summary(result)) + "\n\n"
            before, after = ("" if index else "[\n"), (",\n" if index + 1 < len(solvers) else "\n]\n")
            text = json.dumps(result.as_dict(), allow_nan=False)
            return _EXIT_CODES[result.status], before + text + after if listed else text

        worst, quiet = 0, not (listed and sys.stderr.isatty())
        # Each result is printed as it comes, so a long list needs little more memory than a short one.
        with (
            closing(in_parallel(report, len(solvers))) as reports,
            tqdm(reports, total=len(solvers), unit=" rows", leave=False, disable=quiet) as progress,
        ):
            # If the results and the progress bar share a terminal, clear the bar while each result is printed.
            pausing_bar = tqdm.external_write_mode if self.stdout.isatty() and not quiet else nullcontext
            for code, text in progress:
                worst = max(worst, code)
                with pausing_bar():
                    self.stdout.write(text)
        if options["json"] and not solvers:
            self.stdout.write("[]")
        if worst:
            self.stdout.flush()
            sys.exit(worst)

    def _read(self, name: str, options: dict[str, Any]) -> tuple[Sequence[Callable[[], Result]], bool]:
        """What solves each case, and whether the file is a list."""
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
            if len(content := file.read(MAX_BYTES + 1)) > MAX_BYTES:
                raise too_large()
        if name.lower().endswith(".json") or looks_like_json(content):
            found = read_json(content)
            if isinstance(found, list) and len(found) > MAX_ROWS:
                raise too_many_rows()
            cases = found if isinstance(found, list) else [found]
            return [partial(solve, case) for case in cases], cases is found
        answers = list_options.answers_from(options)
        relief_list = read_list(content, answers)
        list_options.check_subjects(answers, relief_list)
        if remarks := _printable(list_options.remarks(relief_list)):
            self.stderr.write(remarks, style_func=str)
        if not relief_list.entries:
            raise FileError(_("No device was found in the rows below the headings."))
        return [entry.solve for entry in relief_list.entries], True


def _printable(lines: Iterable[str]) -> str:
    """Text from a file must not send control codes to the terminal."""
    return "\n".join(
        line if line.isprintable() else "".join(c if c.isprintable() else " " for c in line) for line in lines
    )


def _summary(result: Result) -> Iterator[str]:
    case = result.case
    names = [name for name in (case.tag, case.scenario) if name] if case else []
    yield "  ".join([_heading(result), *names, result.verdict])
    yield from (f"  {label:<27} {text}" for label, text in _table(result))
    for part in result.several_devices:
        role = f" ({_('Spare for {tag}').format(tag=part.spare_for)})" if part.spare_for else ""
        yield f"  {part.tag}{role}: {part.result.finding}"
    for error in result.errors:
        message = in_row(error.row, error.message)
        yield f"  error: {error.field}: {message}" if error.field else f"  error: {message}"
    for check in result.checks:
        yield f"  {'to confirm' if check.to_confirm else check.level}: {check.message}"


def _table(result: Result) -> Iterator[tuple[str, str]]:
    if result.case is None:
        return
    if len(result.duties) > 1 or any(each.capacity_basis != "code" for each in result.duties):
        yield _("Governing duty"), governing_duty(result)
    for name, value in rated_values(result).items():
        if name in VALUE_LABELS:
            yield _(VALUE_LABELS[name]), value_text(name, value, result.case.units)
        elif name == "utilisation":
            yield value_label(name), f"{100 * float(value.value):,.1f} %"


def _heading(result: Result) -> str:
    """The status comes first, for a script that reads the first word."""
    if result.status != "pass":
        return result.status.upper()
    badge = Badge.of(result)
    words = (result.grade, "only rated" if badge.only_rated else "", badge.tally)
    return f"PASS ({', '.join(filter(None, words))})"
