"""A boiling vessel with its cold, hot and swollen levels."""

from collections.abc import Iterator

from sizing.engine.common.text import _
from sizing.engine.record.figures import SwellSketch
from sizing.presentation import svg
from sizing.presentation.sketches import VesselOutline

_BOTTOM, _EDGE, _TALLEST, _NARROWEST = 196, 226, 164, 26
_HOT, _SWOLLEN = "#cde2ee", "#f1f7fa"
_BUBBLES_APART = 11


def draw(sketch: SwellSketch) -> str:
    scale = min(_TALLEST / sketch.height, 200 / sketch.width)
    width, height = max(sketch.width * scale, _NARROWEST), max(sketch.height * scale, 2 * _NARROWEST)
    bottom = _BOTTOM - (_TALLEST - height) if height > 80 else 122
    top, middle = bottom - height, _EDGE / 2
    outline = VesselOutline(middle - width / 2, top, width, height, sketch.head_depth * scale, sketch.upright)
    levels = (sketch.swollen, sketch.hot, sketch.cold)
    heights = [bottom - height * each.value / sketch.height for each in levels]
    shell = outline.below(top) + "Z"
    vents = sketch.swollen.broken
    shapes = [
        svg.box(middle - 6, top - 16, 12, 18, _SWOLLEN if vents else svg.PAPER, svg.INK),
        svg.path(f"M{middle - 11} {top - 16:.1f}h22M{middle - 6} {top - 16:.1f}q6 -10 12 0", svg.ACCENT, 2),
        svg.path(shell, "none", fill=svg.PAPER),
        *(
            svg.path(outline.below(y), "none", fill=fill)
            for y, fill in zip(heights, (_SWOLLEN, _HOT, svg.TINT), strict=True)
        ),
        *_bubbles(outline, heights[0], heights[1]),
        svg.path(shell, svg.INK, 1.5),
    ]
    for level, y, label_y in zip(levels, heights, svg.spread(heights, 32, 10, max(bottom - 10, 76)), strict=True):
        colour = svg.FLAME if level.broken else svg.ACCENT
        shapes += [
            svg.line(outline.left + outline.inset(y), y, _EDGE, y, colour, 1.2, dashed=level is sketch.swollen),
            svg.line(_EDGE, y, _EDGE + 12, label_y, colour, 0.7),
            svg.text(_EDGE + 16, label_y + 2, level.label, colour=colour, bold=level.broken),
            svg.text(_EDGE + 16, label_y + 16, level.text, colour=svg.MUTED),
        ]
    note = _("Liquid leaves with the vapour.") if vents else _("Only vapour reaches the device.")
    return svg.picture(_("Level swell"), bottom + 12, shapes, note)


def _bubbles(outline: VesselOutline, top: float, bottom: float) -> Iterator[str]:
    for row, y in enumerate(range(int(top) + 5, int(bottom) - 1, _BUBBLES_APART - 3)):
        left, right = outline.left + (inset := outline.inset(y - 2) + 5), outline.left + outline.width - inset
        for x in range(int(left) + 5 * (row % 2) + 1, int(right), _BUBBLES_APART):
            yield svg.dot(x, y, 2, svg.PAPER, svg.TINT)
