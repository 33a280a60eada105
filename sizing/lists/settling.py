"""What a device's rows mean as a whole: its hardware, its discharge, and the accumulation of its fires."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.engine.fields.choices import APPLICATIONS
from sizing.lists.entries import CellFault, ListEntry
from sizing.lists.fitted import fit, what_is_fitted
from sizing.lists.mentions import Mention
from sizing.lists.questions import UNUSED, Interview, Question
from sizing.lists.row_values import Read
from sizing.lists.saturation import settle_saturation
from sizing.lists.uses import read_choice
from sizing.lists.vocabulary import OVERPRESSURE

Known = Mapping[str, Any]
_GIVE_THE_ACCUMULATION = frozenset({"application", "relieving_pressure", OVERPRESSURE})


def settle(reads: Sequence[Read], stored: Sequence[Known], mentions: Sequence[Mention], interview: Interview) -> None:
    """`stored` holds a project's saved inputs for each row. discalc's own export is complete as it is."""
    lists_its_devices = "devices" in stored[0] or any("devices" in read.values for read in reads)
    if not (lists_its_devices or all(read.entry.exported_status for read in reads)):
        kind = what_is_fitted(reads, stored[0], mentions)
        kind = _ask(kind, "method", reads, interview) if isinstance(kind, Question) else kind
        for read, known in zip(reads, stored, strict=True):
            fit(read, kind, known)
    shared = {use: value for read in reads[::-1] for use, value in read.values.items()}
    _settle_discharge(reads, {**stored[0], **shared}, mentions, interview)
    for read, known in zip(reads, stored, strict=True):
        if not read.entry.exported_status:
            _settle_accumulation(
                read, {**known, **read.values, "method": shared.get("method", known.get("method"))}, interview
            )
            settle_saturation(read, known)


def _ask(question: Question, field: str, reads: Sequence[Read], interview: Interview, default: str = "") -> str:
    return ask_of_rows(question, field, [read.entry for read in reads], interview, default)


def ask_of_rows(
    question: Question, field: str, entries: Sequence[ListEntry], interview: Interview, default: str = ""
) -> str:
    """Until it is answered, these rows have no result."""
    answer = interview.answer_to(question) or default
    for entry in entries:
        interview.row = (entry.sheet, entry.row)
        asked = interview.record(question, answer)
        if not answer:
            entry.faults.append(CellFault(field, "", asked.text))
    return answer


def _settle_discharge(reads: Sequence[Read], device: Known, mentions: Sequence[Mention], interview: Interview) -> None:
    if read_choice("discharge", str(device.get("discharge", ""))) == "header" or device.get("method") == "burst":
        return
    for mention in {each.subject: each for each in mentions if each.topics & {"header", "receiver"}}.values():
        text = f"{mention} {_('Do these devices discharge into a header or a closed system?')}"
        options = {
            "header": _("Yes, into a header"),
            UNUSED: _("No, the quoted text does not mean that they discharge into a header"),
        }
        if _ask(Question("discharge", mention.subject, text, options), "discharge", reads, interview) == "header":
            for read in reads:
                read.give("discharge", "header")
            return


def _settle_accumulation(read: Read, case: Known, interview: Interview) -> None:
    """A fire permits a higher accumulation, but the vessel's code or its owner may not use it. So the user is asked."""
    if read.entry.cause != "fire" or _GIVE_THE_ACCUMULATION & case.keys() or case.get("method") == "certified":
        return
    name = str(case.get("scenario", ""))
    message = _(
        "The scenario {name} is a fire, but the list gives no accumulation for it. Which accumulation applies to such "
        "rows?"
    )
    percentages = {"fire": 21, "fire_storage": 20, "primary": 10}
    options = {each: f"{percent} %: {_(APPLICATIONS.options[each])}" for each, percent in percentages.items()}
    # Earlier releases read a scenario named just "Fire" as that cause at 10 %, and such lists keep their results.
    is_released = name.casefold() in {"fire", _("Fire")}
    question = Question("accumulation", "fire" if is_released else "", message.format(name=quoted(name)), options)
    answer = _ask(question, "application", [read], interview, default="primary" if is_released else "")
    if answer.startswith("fire"):
        read.give("application", answer)
