"""The chapters that follow page one: what the scenarios share, then each scenario."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.safestring import SafeString, mark_safe

from sizing.engine import Result
from sizing.engine.record.checks import Check
from sizing.presentation import parts, pictures

from .scenarios import OpenCheck, StoredScenario
from .sharing import shared_out
from .transcript import Transcript


@dataclass(frozen=True)
class Chapter:
    transcript: Transcript
    scenario: StoredScenario | None = None  # none for what they share
    verdict: str = ""
    key_values: SafeString = SafeString()  # noqa: RUF009 (immutable)
    checks: SafeString = SafeString()  # noqa: RUF009
    pictures: SafeString = SafeString()  # noqa: RUF009


def chapters_of(scenarios: Sequence[StoredScenario], transcripts: Sequence[Transcript]) -> list[Chapter]:
    """Inputs and working alone. The first, for what is shared, is empty for a lone scenario."""
    shared, own = shared_out(transcripts)
    return [Chapter(shared), *map(Chapter, own, scenarios)]


def with_findings(
    chapters: Sequence[Chapter], results: Sequence[Result], on_page_one: Sequence[OpenCheck]
) -> list[Chapter]:
    """Add the results, checks and pictures. A check that page one has word for word is not repeated."""
    shared, *own = chapters
    listed = {each.message for each in on_page_one}
    notes = [each for each in results[0].checks if each.level == "note" and all(each in r.checks for r in results)]
    notes = notes if own[1:] else []
    common, each_ones = pictures.shared_out([result.figures for result in results])

    def left(result: Result) -> list[Check]:
        return [
            each for each in result.checks if each not in notes and not (each.to_confirm and each.message in listed)
        ]

    return [
        replace(shared, checks=mark_safe(parts.listed_checks(notes)), pictures=mark_safe("".join(common))),
        *(
            replace(
                chapter,
                verdict=result.verdict,
                key_values=mark_safe(parts.key_values(result)),
                checks=mark_safe(parts.listed_checks(left(result))),
                pictures=mark_safe("".join(drawn)),
            )
            for chapter, result, drawn in zip(own, results, each_ones, strict=True)
        ),
    ]


def assumptions(results: Sequence[Result]) -> list[tuple[str, str]]:
    """Each once, with the numbers of its scenarios unless it holds in all."""
    numbers: dict[str, list[str]] = {}
    for number, result in enumerate(results, 1):
        for text in result.assumptions:
            numbers.setdefault(text, []).append(str(number))
    return [(text, ", ".join(its) if len(its) < len(results) else "") for text, its in numbers.items()]
