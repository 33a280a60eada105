"""Finds the passages that hold every word of a query. The manual is small enough to need no index."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString

from discalc.manual.contents import pages
from discalc.manual.rendering import ManualSection, Page
from sizing.presentation.manual_links import check_url

_MOST_WORDS = 12
_MOST_HITS = 30
_BEFORE, _AFTER = 80, 180  # characters of an excerpt, around its first match
_OTHER_SPELLINGS = {"disk": "disc", "disks": "disc", "vapor": "vapour", "backpressure": "back pressure"}


@dataclass(frozen=True)
class Hit:
    page: Page
    passage: ManualSection
    url: str
    excerpt: SafeString
    score: float


def search(query: str) -> list[Hit]:
    """The best come first. A check's code finds the passage that explains the check."""
    written = [word.strip("\"'“”,.;:?!()") for word in query.lower().split()[:_MOST_WORDS]]
    words = [_pattern(_OTHER_SPELLINGS.get(word, word)) for word in written if word]
    hits = _hits(words, check_url(query.strip())) if words else ()
    return sorted(hits, key=lambda hit: -hit.score)[:_MOST_HITS]


def _pattern(word: str) -> str:
    """It matches at the start of a word, so that "valve" finds "valves" and "hem" does not find "chemical"."""
    return rf"(?<![a-z]){re.escape(word)}"


def _hits(words: Sequence[str], url_of_check: str) -> Iterator[Hit]:
    any_word, phrase = re.compile(f"({'|'.join(words)})", re.I), re.compile(r"\W+".join(words), re.I)
    for page in pages().values():
        for passage in page.passages:
            url, whole = f"{page.url}#{passage.anchor}", f"{page.title} {passage.title} {passage.text}"
            if url == url_of_check or all(re.search(word, whole, re.I) for word in words):
                score = 1000 * (url == url_of_check) + _score(passage, phrase) * 3 + _score(passage, any_word)
                yield Hit(page, passage, url, _excerpt(passage.text, phrase, any_word), score)


def _score(passage: ManualSection, pattern: re.Pattern[str]) -> float:
    """A match in the heading outweighs any number of matches in the text."""
    in_text = len(pattern.findall(passage.text))
    return len(pattern.findall(passage.title)) + in_text / (in_text + 2)


def _excerpt(text: str, phrase: re.Pattern[str], any_word: re.Pattern[str]) -> SafeString:
    first = phrase.search(text) or any_word.search(text)
    at = first.start() if first else 0
    start, end = text.rfind(" ", 0, max(at - _BEFORE, 0)) + 1, text.find(" ", at + _AFTER)
    shown = ("… " if start else "") + (f"{text[start:end]} …" if end > 0 else text[start:])
    pieces = enumerate(any_word.split(shown))
    return SafeString("".join(format_html("<mark>{}</mark>", each) if at % 2 else escape(each) for at, each in pieces))
