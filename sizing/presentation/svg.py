"""The few SVG shapes that the pictures use. Styles are attributes, because WeasyPrint's SVG ignores the page's CSS."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape

WIDTH = 380  # At this width type of 12 is legible on a phone, and two pictures stand side by side on paper.
_FONTS = "Liberation Sans, Arial, Noto Sans CJK SC, sans-serif"
INK, MUTED, LINE, PAPER = "#1b2430", "#566272", "#d5dae1", "#ffffff"
ACCENT, TINT, WASH, FAIL, FLAME = "#0b5c8a", "#a9cde2", "#e6f0f6", "#b3261e", "#b45309"


def picture(title: str, height: float, shapes: Iterable[str], note: str = "", *, width: float = WIDTH) -> str:
    caption = escape(title) + (f" <span>{escape(note)}</span>" if note else "")
    kind, size = ("picture broad", f' width="{width:.0f}"') if width > WIDTH else ("picture", "")
    return (
        f'<figure class="{kind}"><figcaption>{caption}</figcaption>'
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.0f} {height:.0f}"{size} role="img" '
        f'aria-label="{escape(title)}" font-family="{_FONTS}" font-size="12">'
        f"{''.join(shapes)}</svg></figure>"
    )


@lru_cache(maxsize=1024)  # Titles and ticks are much the same from one picture to the next.
def text(x: float, y: float, words: str, anchor: str = "start", colour: str = INK, *, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}"{weight}>{escape(words)}</text>'


def path(outline: str, colour: str = INK, width: float = 1, *, fill: str = "none", dashed: bool = False) -> str:
    dash = ' stroke-dasharray="5 4"' if dashed else ""
    return (
        f'<path d="{outline}" fill="{fill}" stroke="{colour}" stroke-width="{width:g}" stroke-linejoin="round"{dash}/>'
    )


def through(points: Iterable[tuple[float, float]]) -> str:
    return "M" + "L".join([f"{x:.1f} {y:.1f}" for x, y in points])


def line(
    x1: float, y1: float, x2: float, y2: float, colour: str = INK, width: float = 1, *, dashed: bool = False
) -> str:
    return path(f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}", colour, width, dashed=dashed)


def box(x: float, y: float, width: float, height: float, fill: str, stroke: str = "none") -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" fill="{fill}" stroke="{stroke}"/>'


def dot(x: float, y: float, radius: float, fill: str, stroke: str = PAPER) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}" fill="{fill}" stroke="{stroke}" stroke-width="1.5"/>'


def spread(positions: list[float], gap: float, top: float, bottom: float) -> list[float]:
    """Label positions, in the given order, moved as little as keeps them `gap` apart between the bounds."""
    order = sorted(range(len(positions)), key=positions.__getitem__)
    placed = [max(positions[index], top) for index in order]
    for index in range(1, len(placed)):
        placed[index] = max(placed[index], placed[index - 1] + gap)
    for index in reversed(range(len(placed))):
        placed[index] = min(placed[index], placed[index + 1] - gap if index + 1 < len(placed) else bottom)
    return [placed[order.index(index)] for index in range(len(positions))]
