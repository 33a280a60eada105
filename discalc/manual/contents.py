"""The manual's pages and pictures. Each process reads them once."""

from functools import cache
from pathlib import Path

from discalc.manual.rendering import FRONT_PAGE, Page, render_page

_HERE = Path(__file__).resolve().parent
# A wheel carries docs/ inside this package; a checkout has it at the top.
FOLDER = _HERE / "docs" if (_HERE / "docs").is_dir() else _HERE.parents[1] / "docs"


@cache
def pages() -> dict[str, Page]:
    files = sorted(FOLDER.glob("*.md"))
    return {file.stem: render_page(file.stem, file.read_text(encoding="utf-8")) for file in files}


@cache
def pictures() -> dict[str, Path]:
    return {file.stem: file for file in FOLDER.glob("*.png")}


@cache
def parts() -> dict[str, list[Page]]:
    """The table of contents: each heading of the front page, with the pages that are listed under it."""
    by_url = {page.url: page for page in pages().values()}
    return {part.title: [by_url[url] for url in part.links] for part in pages()[FRONT_PAGE].passages[1:]}
