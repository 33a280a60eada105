"""A catch tank to scale, with its liquid and its dimensions."""

from sizing.engine.common.text import _
from sizing.engine.record.figures import CatchTankSketch
from sizing.presentation import svg

_WIDEST, _TALLEST = 216, 140
_TOP, _MIDDLE = 46, 180


def draw(tank: CatchTankSketch) -> str:
    across, up = (tank.diameter, tank.length) if tank.upright else (tank.length, tank.diameter)
    scale = min(_WIDEST / across, _TALLEST / up)
    width, height, depth = across * scale, up * scale, tank.depth * scale
    left, right, bottom = _MIDDLE - width / 2, _MIDDLE + width / 2, _TOP + height
    inlet, outlet = _TOP + (height - depth) / 2, _MIDDLE if tank.upright else right - 20
    across_text, up_text = (tank.diameter_text, tank.length_text)[:: 1 if tank.upright else -1]
    shapes = [
        svg.box(left, _TOP, width, height, svg.WASH),
        svg.box(left, bottom - depth, width, depth, svg.TINT),
        svg.path(f"M{left:.1f} {_TOP}H{right:.1f}V{bottom:.1f}H{left:.1f}Z", svg.INK, 1.5),
        svg.path(f"M{left - 44:.1f} {inlet:.1f}h42m-6 -4l6 4l-6 4", svg.ACCENT, 2),
        svg.text(left - 8, inlet - 9, _("Inlet"), "end"),
        svg.path(f"M{outlet:.1f} {_TOP}v-24m-4 6l4 -6l4 6", svg.ACCENT, 2),
        svg.text(outlet, 15, _("Vapour, {flow}").format(flow=tank.vapour_text), "middle"),
        svg.path(f"M{right + 8:.1f} {_TOP}h10m-5 0V{bottom:.1f}m-5 0h10", svg.MUTED),
        svg.text(right + 22, _TOP + height / 2 + 4, up_text, bold=True),
        svg.path(f"M{left:.1f} {bottom + 8:.1f}v10m0 -5H{right:.1f}m0 -5v10", svg.MUTED),
        svg.text(_MIDDLE, bottom + 31, across_text, "middle", bold=True),
    ]
    liquid = _("Liquid, {volume}").format(volume=tank.liquid_text)
    if tank.upright:
        shapes.append(svg.text(left - 8, max(bottom - depth / 2 + 4, inlet + 20), liquid, "end"))
    else:
        shapes.append(svg.text(_MIDDLE, bottom - (depth / 2 - 4 if depth > 16 else depth + 5), liquid, "middle"))
    return svg.picture(_("Catch tank"), bottom + 38, shapes)
