"""One Markdown file as HTML, with the anchors and links that it has in a repository's file view."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from urllib.parse import urlsplit

from django.urls import reverse
from django.utils.safestring import SafeString
from markdown_it import MarkdownIt
from markdown_it.token import Token

FRONT_PAGE = "README"
_LOCAL_SERVER = "http://127.0.0.1:8000"  # A file links to the calculator where `./run` serves it.
_MARKDOWN = MarkdownIt("commonmark").enable("table")


@dataclass(frozen=True)
class ManualSection:
    """A heading, and the plain text up to the next heading."""

    title: str
    level: int
    anchor: str
    text: str
    links: tuple[str, ...]


@dataclass(frozen=True)
class Page:
    name: str
    html: SafeString
    passages: tuple[ManualSection, ...]

    @property
    def title(self) -> str:
        return self.passages[0].title

    @property
    def url(self) -> str:
        return page_url(self.name)


def page_url(name: str) -> str:
    return reverse("manual") if name == FRONT_PAGE else reverse("manual-page", args=[name])


def render_page(name: str, source: str) -> Page:
    tokens = _MARKDOWN.parse(source)
    for token in tokens:
        _adapt(token)
    starts = [at for at, token in enumerate(tokens) if token.type == "heading_open"]
    passages = tuple(_passage(tokens[start:end]) for start, end in pairwise([*starts, len(tokens)]))
    for start, passage in zip(starts, passages, strict=True):
        tokens[start].attrSet("id", passage.anchor)
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    # A wide table or listing scrolls by itself, also from the keyboard.
    html = html.replace("<table>", '<div class="scrolls" tabindex="0"><table>').replace("</table>", "</table></div>")
    return Page(name, SafeString(html.replace("<pre>", '<pre tabindex="0">')), passages)


def _adapt(token: Token) -> None:
    if token.type == "link_open":
        token.attrSet("href", _served_url(str(token.attrs["href"])))
    elif token.type == "image":
        token.attrSet("src", _served_url(str(token.attrs["src"])))
    elif alignment := token.attrs.pop("style", None):  # The content security policy allows no inline style.
        token.attrSet("class", str(alignment).removeprefix("text-align:"))
    for child in token.children or ():
        _adapt(child)


def _served_url(written: str) -> str:
    url = urlsplit(written)
    stem, _dot, suffix = url.path.rpartition(".")
    if url.scheme or not url.path:
        return written.removeprefix(_LOCAL_SERVER)
    served = page_url(stem) if suffix == "md" else reverse("manual-picture", args=[stem])
    return url._replace(path=served).geturl()


def _passage(tokens: Sequence[Token]) -> ManualSection:
    opening, heading, *body = tokens
    title = _plain_text(heading)
    anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")  # as GitHub and GitLab make it
    links = [str(child.attrs["href"]) for token in body for child in token.children or () if child.type == "link_open"]
    return ManualSection(
        title, int(opening.tag[1]), anchor, " ".join("".join(map(_plain_text, body)).split()), tuple(links)
    )


def _plain_text(token: Token) -> str:
    if token.children:
        return "".join(map(_plain_text, token.children))
    if token.type in ("td_close", "th_close"):
        return " · "
    if token.type in ("text", "code_inline", "fence"):
        return token.content
    return " " if token.block or token.type == "softbreak" else ""
