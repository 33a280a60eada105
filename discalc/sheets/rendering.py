"""Turn our templates into PDF with WeasyPrint."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.timezone import localdate
from django.utils.translation import gettext as _
from tinycss2.serializer import serialize_string_value
from weasyprint import CSS, HTML, Attachment, Document
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher

from sizing.engine import __version__

from .content import Layout
from .errors import SheetError
from .text import printable
from .typesetter import typesetter

DOCUMENT_STYLES = ("css/result.css", "css/sheet.css", "css/sheet-results.css")
OVERLAY_STYLES = ("css/sheet-overlay.css",)
POINTS_PER_PIXEL = 0.75
FITTING_SIZES = (8, 7, 6, 5, 4, 3)  # pt: only a very long name gets less than the first


@dataclass(frozen=True)
class Place:
    page: int
    box: tuple[int, int, int, int]  # left, bottom, right, top, in points


@dataclass(frozen=True)
class Rendered:
    pdf: bytes
    places: Mapping[str, Place]  # Where each element with an id came to lie.


class NoFetching(URLFetcher):  # type: ignore[misc]
    """Styles are handed to the renderer and pictures are inline, so it may fetch nothing. A logo is inline too."""

    def fetch(self, url: str, headers: Any = None) -> Any:
        if not url.startswith("data:image/png;base64,"):
            raise ValueError(f"A document may not load {url}")
        return super().fetch(url, headers)


def document_html(template: str, context: Mapping[str, Any], language: str) -> str:
    common = {"language": language, "version": __version__, "today": localdate().isoformat()}
    with translation.override(language):
        return printable(render_to_string(template, {**context, **common}))


def page_style(layout: Layout, *, landscape: bool = False) -> str:
    """The rules that depend on paper and language."""
    with translation.override(layout.language):
        label = serialize_string_value(_("Page {page} of {pages}"))
    label = label.format(page='" counter(page) "', pages='" counter(pages) "')
    size = f"{layout.paper} {'landscape' if landscape else 'portrait'}"
    return f'@page {{ size: {size}; @bottom-right {{ content: "{label}" }} }}'


def static_path(name: str) -> str:
    path = finders.find(name)
    if not isinstance(path, str):
        raise FileNotFoundError(name)
    return path


def render(
    html: str,
    layout: Layout,
    *,
    landscape: bool = False,
    rules: str = "",
    attachments: Mapping[str, bytes] | None = None,
) -> Rendered:
    rules = page_style(layout, landscape=landscape) + rules
    return typesetter.run(partial(_typeset, html, rules, dict(attachments or {})))


def _typeset(html: str, rules: str, attachments: Mapping[str, bytes]) -> Rendered:
    files = [Attachment(string=content, name=name, relationship="Data") for name, content in attachments.items()]
    document = _lay_out(html, DOCUMENT_STYLES, rules)
    return Rendered(_write(document, attachments=files), _places(document))


def render_to_fit(template: str, context: Mapping[str, Any], language: str, size: tuple[float, float]) -> bytes:
    """One page of `size` points, in the largest type at which everything fits."""
    html = document_html(template, context, language)
    page = f"@page {{ size: {size[0]}pt {size[1]}pt }}"
    return typesetter.run(partial(_typeset_to_fit, html, page))


def _typeset_to_fit(html: str, page: str) -> bytes:
    for points in FITTING_SIZES:
        document = _lay_out(html, OVERLAY_STYLES, f"{page} html {{ font-size: {points}pt }}")
        if len(document.pages) == 1:
            return _write(document)
    raise SheetError(_("This name is too long for a signature. Shorten it in your account."))


@cache
def _fonts() -> FontConfiguration:
    return FontConfiguration()


@cache
def _stylesheet(name: str) -> CSS:
    return CSS(filename=static_path(name), url_fetcher=NoFetching())


@lru_cache(maxsize=64)
def _rules(css: str) -> CSS:
    return CSS(string=css, url_fetcher=NoFetching())


def _lay_out(html: str, styles: tuple[str, ...], rules: str) -> Document:
    stylesheets = [*map(_stylesheet, styles), _rules(rules)]
    source = HTML(string=html, url_fetcher=NoFetching())
    return source.render(font_config=_fonts(), stylesheets=stylesheets)


def _write(document: Document, **options: Any) -> bytes:
    pdf: bytes = document.write_pdf(**options)
    missing = sorted({code for font in document.fonts.values() for code in font.missing})
    if missing:
        raise SheetError(
            _(
                "No font on this server can print %(characters)s. Remove these characters, or ask the server's "
                "administrator to install a font for them (for Chinese, fonts-noto-cjk)."
            )
            % {"characters": ", ".join(f"{chr(code)} (U+{code:04X})" for code in missing[:5])}
        )
    return pdf


def _places(document: Document) -> dict[str, Place]:
    places: dict[str, Place] = {}
    for number, page in enumerate(document.pages):
        for name, (left, top, right, bottom) in page.anchors.items():
            edges = (left, page.height - bottom, right, page.height - top)
            x1, y1, x2, y2 = (round(edge * POINTS_PER_PIXEL) for edge in edges)
            places.setdefault(name, Place(number, (x1, y1, x2, y2)))
    return places
