"""The XML parts of an XLSX workbook.

Only what bears on a value is looked at. openpyxl checks every part against its schema, and so refuses workbooks
that spreadsheets open: one with an attribute that it does not know, or a font family above 14.
"""

import posixpath
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from openpyxl.packaging.relationship import get_rels_path
from openpyxl.xml.constants import SHEET_MAIN_NS

from sizing.lists.files.archive import Archive

MAIN = f"{{{SHEET_MAIN_NS}}}"
YES = frozenset({"1", "true"})


class Link(NamedTuple):
    kind: str  # such as "worksheet" or "comments"
    path: str


class TextRun(NamedTuple):
    text: str
    struck: bool | None  # None if it has its cell's font
    raised: bool


def elements(archive: Archive, path: str, record: str = "") -> Iterator[Element]:
    """Yields each element as soon as it is complete. A `record` element is then dropped, to save memory."""
    archive.record = record
    for _event, element in iterparse(archive.open(path)):  # The archive has refused any DOCTYPE.
        yield element
        if element.tag == MAIN + record:
            element.clear()


def links_of(archive: Archive, path: str) -> dict[str, Link]:
    """The parts that a part refers to, by their ids. Those of the whole file have the empty path."""
    names = {name.lower(): name for name in archive.namelist()}
    if (own := names.get(get_rels_path(path).lower())) is None:
        return {}
    links = {}
    for element in elements(archive, own):
        target = posixpath.join("/", posixpath.dirname(path), element.get("Target", "").replace("\\", "/"))
        target = posixpath.normpath(target).lstrip("/")
        links[element.get("Id", "")] = Link(element.get("Type", "").rpartition("/")[2], names.get(target.lower(), ""))
    return links


def paths_of(links: dict[str, Link], kind: str) -> list[str]:
    return [link.path for link in links.values() if link.kind == kind and link.path]


def text_in(holder: Element) -> str | list[TextRun]:
    """Of a shared string, an inline string or a comment. Phonetic guides are left out."""
    plain = holder.findtext(f"{MAIN}t", "")
    runs = list(map(_run, holder.iterfind(f"{MAIN}r")))
    return [TextRun(plain, None, False), *runs] if runs else plain


def _run(run: Element) -> TextRun:
    text = run.findtext(f"{MAIN}t", "")
    if (font := run.find(f"{MAIN}rPr")) is None:
        return TextRun(text, None, False)
    strike, position = font.find(f"{MAIN}strike"), font.find(f"{MAIN}vertAlign")
    is_raised = position is not None and position.get("val") == "superscript"
    return TextRun(text, strike is not None and strike.get("val", "1") in YES, is_raised)
