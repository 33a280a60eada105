"""Sketches of the installation: the 8 and 5 rule, and a vessel in a pool fire."""

import math
from typing import NamedTuple

from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import _, figure, kept_by_language
from sizing.engine.rating.short_line import INLET_DIAMETERS, OUTLET_DIAMETERS
from sizing.engine.record.figures import RuleSketch, VesselSketch
from sizing.presentation import svg
from sizing.presentation.labels import width_of


def vessel_end(x: float, y: float) -> str:
    """The head of a vessel whose nozzle is at (x, y)."""
    outline = f"M{x - 46} {y - 28}h30a16 28 0 0 1 0 56h-30"
    return svg.path(outline, svg.INK, 1.5, fill=svg.WASH) + svg.text(x - 25, y + 4, _("Vessel"), "middle", svg.MUTED)


def disc(x: float, y: float) -> str:
    return svg.path(f"M{x - 2:.1f} {y - 16}v32M{x + 2:.1f} {y - 16}v32M{x + 2:.1f} {y - 9}q14 9 0 18", svg.ACCENT, 2.2)


def outflow(x: float, y: float, label: str) -> str:
    arrow = svg.path(f"M{x + 6:.1f} {y}h22m-7 -5l7 5l-7 5", svg.MUTED, 1.5)
    return arrow + svg.text(min(x + 4, svg.WIDTH - width_of(label)), y + 28, label, colour=svg.MUTED)


@kept_by_language
def draw_rule(rule: RuleSketch) -> str:
    start, middle, end, y = 48, 196, 342, 46
    shapes = [svg.box(start - 4, y - 9, end - start + 4, 18, svg.PAPER, svg.INK), vessel_end(start, y), disc(middle, y)]
    shapes.append(svg.text(middle, y - 32, _("Disc"), "middle", svg.ACCENT, bold=True))
    if rule.to_header:
        shapes.append(svg.box(end, y - 26, 24, 52, svg.WASH, svg.FAIL))
        shapes.append(svg.text(svg.WIDTH - 2, y - 32, "× " + _("Header"), "end", svg.FAIL, bold=True))
    else:
        shapes.append(outflow(end, y, _("Atmosphere")))
    for left, right, stated, allowed, limit in (
        (start, middle, rule.inlet, INLET_DIAMETERS, rule.inlet_limit),
        (middle, end, rule.outlet, OUTLET_DIAMETERS, rule.outlet_limit),
    ):
        broken = stated is not None and exceeds(stated, allowed)
        colour, centre = svg.FAIL if broken else svg.INK, (left + right) / 2
        verdict = _("not stated")
        if stated is not None:
            verdict = (_("× {count} D: too long") if broken else _("{count} D: within the rule")).format(
                count=figure(stated, 3)
            )
        shapes += [
            svg.path(f"M{left} {y + 33}v10m0 -5H{right}m0 -5v10", svg.MUTED),
            svg.text(
                centre,
                y + 56,
                _("at most {count} D = {length}").format(count=allowed, length=limit),
                "middle",
                svg.MUTED,
            ),
            svg.text(centre, y - 16, verdict, "middle", colour, bold=broken),
        ]
    return svg.picture(_("The 8 and 5 rule"), y + 62, shapes)


class VesselOutline(NamedTuple):
    """In the picture's units."""

    left: float
    top: float
    width: float
    height: float
    head_depth: float
    upright: bool

    def inset(self, y: float) -> float:
        """By which a head narrows each side at this height."""
        rx, ry = (self.width / 2, self.head_depth) if self.upright else (self.head_depth, self.height / 2)
        into_head = max(ry - min(y - self.top, self.top + self.height - y), 0) / ry if ry else 0
        return rx * (1 - math.sqrt(max(1 - into_head**2, 0)))

    def below(self, y: float) -> str:
        """The outline under a height, open at the top."""
        heights = [y + (self.top + self.height - y) * (1 - math.cos(math.pi * step / 40)) / 2 for step in range(41)]
        side = [(self.inset(at), at) for at in heights]
        right = self.left + self.width
        return svg.through(
            [(self.left + inset, at) for inset, at in side] + [(right - inset, at) for inset, at in side[::-1]]
        )


def draw_vessel(sketch: VesselSketch) -> str:
    grade, edge = 190, 250
    scale = min(176 / max(sketch.bottom + sketch.height, sketch.flame.value), 220 / sketch.width)
    width, height, depth = sketch.width * scale, sketch.height * scale, sketch.head_depth * scale
    left, top = edge / 2 - width / 2, grade - (sketch.bottom + sketch.height) * scale
    flame, level, wetted = (
        grade - scale * each for each in (sketch.flame.value, sketch.level.value, sketch.wetted_top)
    )
    below = VesselOutline(left, top, width, height, depth, sketch.upright).below
    shapes = [
        svg.box(2, flame, edge - 2, grade - flame, "#fdf1e0"),
        svg.path(below(top) + "Z", svg.INK, 1.2, fill=svg.PAPER),
        svg.path(below(level), svg.INK, 1.2, fill=svg.TINT),
        svg.path(below(wetted) + ("Z" if wetted <= top + 0.01 else ""), svg.ACCENT, 4),
        svg.line(2, grade, edge, grade, svg.INK, 2),
        svg.line(2, flame, edge, flame, svg.FLAME, 1.2, dashed=True),
        svg.line(left, level, edge, level, svg.ACCENT, 1.2),
    ]
    labels = ((sketch.flame, flame, svg.FLAME), (sketch.level, level, svg.ACCENT))
    for (mark, y, colour), label_y in zip(labels, svg.spread([flame, level], 30, 10, grade - 32), strict=True):
        shapes += [
            svg.line(edge, y, edge + 12, label_y, colour, 0.7),
            svg.text(edge + 16, label_y + 4, mark.label, colour=colour),
            svg.text(edge + 16, label_y + 18, mark.text, colour=colour),
        ]
    shapes.append(svg.text(edge + 16, grade + 4, _("Ground level"), colour=svg.MUTED))
    return svg.picture(
        _("Wetted area"),
        grade + 12,
        shapes,
        _("The heavy outline shows the wetted wall that takes heat from the fire."),
    )
