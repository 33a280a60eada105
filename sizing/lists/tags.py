"""Tags that are missing, or that differ only in how they are written."""

import re
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from sizing.engine.common.text import quoted
from sizing.engine.fields.kinds import key
from sizing.engine.study.device import split_case
from sizing.lists.entries import ListedDevice, ListEntry
from sizing.lists.questions import Interview, Question, subject_of
from sizing.lists.uses import same_value


def join_devices(entries: Sequence[ListEntry]) -> None:
    """Link each row to the other rows that belong, or may belong, to its device."""
    _presume_tags(entries)
    groups: dict[str, list[ListEntry]] = {}
    for entry in entries:
        if tag := key(str(entry.case.get("tag", entry.presumed_tag))):
            groups.setdefault(tag, []).append(entry)
    for group in (each for each in groups.values() if each[1:]):
        device, tagged = ListedDevice(group), next(each for each in group if not each.presumed_tag)
        shared = split_case({**tagged.of_device, **tagged.case})[0]
        for entry in group:
            entry.device = device
            # A row without a tag that contradicts its presumed device is a separate device.
            if entry.presumed_tag and all(
                same_value(n, value, entry.case.get(n, value)) for n, value in shared.items()
            ):
                entry.of_device = {name: value for name, value in shared.items() if name not in {*entry.case, "tag"}}


def _presume_tags(entries: Sequence[ListEntry]) -> None:
    """A row without a tag most likely belongs to the device on its equipment, or else to the one above it."""
    tagged = [entry for entry in entries if "tag" in entry.case]
    of_equipment = {key(entry.equipment): entry.case["tag"] for entry in tagged[::-1] if entry.equipment}
    above = {entry.sheet: entry.case["tag"] for entry in tagged[::-1]}
    for entry in entries:
        if "tag" in entry.case:
            above[entry.sheet] = entry.case["tag"]
        else:
            entry.presumed_tag = of_equipment.get(key(entry.equipment or "")) or above.get(entry.sheet, "")


def likeness(tag: str) -> str:
    """
    >>> {likeness(each) for each in ("PSE-101", "pse 101", "PSE0101", "PSE-1O1")}
    {'pse101'}
    """
    return re.sub(r"(?<!\d)0+(?=\d)", "", re.sub(r"(?<=\d)o(?=\d)", "0", key(tag)))


def near_duplicates(tags: Iterable[str], known: Iterable[str] = ()) -> dict[str, str]:
    """For each tag that is written almost like a known or an earlier one, that other tag."""
    spellings = {" ".join(tag.casefold().split()): tag for tag in known}
    exact, first = set(spellings), {likeness(tag): tag for tag in spellings.values()}
    found = {}
    for tag in tags:
        other, plain = first.setdefault(likeness(tag), tag), " ".join(tag.casefold().split())
        if key(tag) and plain not in exact and plain != " ".join(other.casefold().split()):
            found[tag] = other
    return found


def sentence_on(tag: str, other: str) -> str:
    return _("The tag {tag} is almost the same as {other}.").format(tag=quoted(tag), other=quoted(other))


def unite_tags(entries: Sequence[ListEntry], known: Iterable[str], interview: Interview) -> None:
    """If two spellings of a tag stayed separate, each device could pass on only some of the scenarios."""
    doubles = near_duplicates((entry.case["tag"] for entry in entries if "tag" in entry.case), known)
    for entry in entries:
        tag = entry.case.get("tag", entry.presumed_tag)
        if other := doubles.get(tag):
            options = {"same": _("Yes, they are one device"), "different": _("No, they are two devices")}
            text = f"{sentence_on(tag, other)} {_('Are they the same device?')}"
            question = Question("tag", subject_of(f"{tag} {other}"), text, options)
            interview.row = (entry.sheet, entry.row)
            if interview.record(question, interview.answer_to(question)).answer == "same":
                entry.case |= {"tag": other} if "tag" in entry.case else {}
                entry.presumed_tag = entry.presumed_tag and other
