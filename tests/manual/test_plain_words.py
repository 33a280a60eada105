"""The manual and the messages use the words of the standards, and none that only this project's authors know."""

import re
from pathlib import Path

import pytest

from tools import catalogue

ROOT = Path(__file__).parents[2]

# What not to write, and what to write instead.
PRIVATE_WORDS = {
    r"march(es|ed|ing)?": "HEM pipe flow",
    r"veto(es|ed)?|second opinions?": "real-fluid check",
    r"froth\w*": "homogeneous two-phase contents",
    r"thin(?![- ]wall)": "of low viscosity",
    r"doubts?|doubted": "warning, or item to confirm",
    r"(a|the|its|their|that|this|any|other|\w+est) shares?|shares? of": "fraction, ratio or utilisation",
    r"typed": "entered",
    r"allowances?": "accumulation",
    r"ceilings?": "maximum accumulated pressure",
    r"standing (back )?pressure|pressure (that |may )?(stands?|stood)": "superimposed back pressure",
    r"(lowest|highest) marking": "minimum or maximum marked burst pressure",
    r"(the|its|full|and) working(?! (pressure|sheets?))": "calculation steps",
    r"(this|the) site": "this server",
    r"behind (the|a) (valve|disc)": "outlet line",
    r"on every basis": "comparison of codes",
    r"our (own )?rules?|rules? of ours": "discalc rule",
    r"(their|your) own word": "identity not verified",
}
_PATTERNS = {re.compile(rf"\b(?:{pattern})\b", re.I): instead for pattern, instead in PRIVATE_WORDS.items()}
# Released names stay: code, a link's target, a placeholder, a command's option.
_NAMES = re.compile(r"```.*?```|`[^`]*`|\]\([^)]*\)|\{[^}]*\}|%\(\w+\)|--[a-z][\w-]*", re.S)


def private_words_in(text):
    prose = " ".join(_NAMES.sub(" ", text).split())
    return [
        f"“{found[0]}” in “{prose[max(found.start() - 30, 0) : found.end() + 30]}”: write {instead}"
        for pattern, instead in _PATTERNS.items()
        for found in pattern.finditer(prose)
    ]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("The second\nopinion has a Veto.", 2),
        ("It is a doubt if the share is typed.", 3),
        ("A doubtful {share} % of %(typed)s. Share the project.", 0),
        ("The origin `typed` of the maximum allowable working pressure", 0),
    ],
)
def test_private_words_are_noticed_and_names_are_not(text, count):
    assert len(private_words_in(text)) == count


def test_the_manual_has_none():
    files = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    found = [f"{file.name}: {each}" for file in files for each in private_words_in(file.read_text(encoding="utf-8"))]
    assert not found, "\n".join(found)


def test_no_message_has_one():
    found = [
        f"{message.locations[0][0]}: {each}"
        for message in catalogue.extracted()
        for text in (message.id if message.pluralizable else [message.id])
        for each in private_words_in(text)
    ]
    assert not found, "\n".join(found)


def test_each_label_that_the_manual_prints_in_bold_is_on_a_page():
    labels, unknown = {str(message.id).lower() for message in catalogue.extracted()}, []
    for file in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        if file.stem not in ("architecture", "validation"):  # They use bold for headings in tables.
            bold = re.findall(r"\*\*(.+?)\*\*", " ".join(file.read_text(encoding="utf-8").split()))
            named = {each.lower() for each in bold if re.fullmatch(r"[A-Z].{0,58}[^.:]", each)}  # not whole sentences
            unknown += [f"{file.name}: {each}" for each in named - labels]
    assert not unknown, "\n".join(unknown)
