"""The chapters that follow page one: what the scenarios share, then each scenario."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from django.utils.safestring import SafeString, mark_safe

from sizing.engine import Result
from sizing.engine.fields.case import FIELDS
from sizing.engine.record.checks import Check
from sizing.engine.report.result import DevicePart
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
    devices: Sequence[DevicePart] = ()  # several, while their results are at hand

    @property
    def sections_of_devices(self) -> list[tuple[str, Transcript, DevicePart | None]]:
        transcripts, parts = self.transcript.devices, {each.tag: each for each in self.devices}
        return [(tag, transcripts.get(tag, Transcript()), parts.get(tag)) for tag in {**parts, **transcripts}]


def chapters_of(scenarios: Sequence[StoredScenario], transcripts: Sequence[Transcript]) -> list[Chapter]:
    """Inputs and steps alone. The first, for what is shared, is empty if only one scenario is rated."""
    rated = [index for index, each in enumerate(scenarios) if not each.needs_no_relief]
    shared, parted = shared_out([transcripts[index] for index in rated])
    own = dict(zip(rated, parted, strict=True))
    return [
        Chapter(shared),
        *(Chapter(own.get(index, _of_the_scenario(transcripts[index])), each) for index, each in enumerate(scenarios)),
    ]


def _of_the_scenario(transcript: Transcript) -> Transcript:
    """If no relief is needed, the device's data are left out."""
    return Transcript(inputs=[each for each in transcript.inputs if FIELDS[each.name].per_scenario])


def with_findings(
    chapters: Sequence[Chapter], results: Sequence[Result], on_page_one: Sequence[OpenCheck]
) -> list[Chapter]:
    """Add the results, checks and pictures. A check that page one has word for word is not repeated."""
    shared, *own = chapters
    listed = {each.message for each in on_page_one}
    rated = {index: result for index, result in enumerate(results) if result.hardware}
    first, *others = rated.values()
    notes = [each for each in first.checks if each.level == "note" and all(each in other.checks for other in others)]
    notes = [each for each in notes if others and not each.confirmation]
    common, parted = pictures.shared_out([result.figures for result in rated.values()])
    drawn = dict(zip(rated, parted, strict=True))

    def left(result: Result) -> list[Check]:
        own = (each for each in result.checks if each not in notes and not each.confirmation)
        return [each for each in own if not (each.to_confirm and each.message in listed)]

    return [
        replace(shared, checks=mark_safe(parts.listed_checks(notes)), pictures=mark_safe("".join(common))),
        *(
            replace(
                chapter,
                verdict=result.verdict,
                devices=result.several_devices,
                key_values=mark_safe(parts.key_values(result)),
                checks=mark_safe(parts.listed_checks(left(result))),
                pictures=mark_safe("".join(drawn.get(index, ()))),
            )
            for index, (chapter, result) in enumerate(zip(own, results, strict=True))
        ),
    ]


def each_once(results: Sequence[Result], sentences_of: Callable[[Result], Sequence[str]]) -> list[tuple[str, str]]:
    """Each sentence with the numbers of its scenarios, unless it holds in all that were rated."""
    numbers: dict[str, list[str]] = {}
    for number, result in enumerate(results, 1):
        for text in dict.fromkeys(sentences_of(result)):
            numbers.setdefault(text, []).append(str(number))
    rated = sum(result.hardware is not None for result in results)
    return [(text, ", ".join(its) if len(its) < rated else "") for text, its in numbers.items()]
