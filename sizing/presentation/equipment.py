"""Several devices together: where each opens against the MAWP, and each one's part of the capacity."""

from itertools import accumulate

from sizing.engine.common.text import _
from sizing.engine.record.figures import CapacityBar, DeviceSetting, SettingsDiagram
from sizing.presentation import svg
from sizing.presentation.labels import width_of

_ROW, _TOP, _EDGE, _LONGEST_TAG = 24, 46, 8, 16
_RIGHT = svg.WIDTH - 16  # Two pictures stand side by side.
_FILLS = (svg.ACCENT, svg.TINT)


def _short(tag: str) -> str:
    return tag if len(tag) <= _LONGEST_TAG else f"…{tag[1 - _LONGEST_TAG :]}"


def draw_settings(diagram: SettingsDiagram) -> str:
    devices, levels = diagram.devices, diagram.vessel_levels
    ends = [end for each in devices for span in (each.burst, each.lift) for end in span or ()]
    values = [*ends, *(each.value for each in levels)]
    low, high = min(values), max(values)
    left = max(width_of(_short(each.tag)) for each in devices) + 2 * _EDGE
    right = _RIGHT - max(width_of(each.text) for each in devices) - 2 * _EDGE
    bottom = _TOP + _ROW * len(devices)

    def x(value: float) -> float:
        return left + (value - low) / (high - low or 1) * (right - left)

    def row(device: DeviceSetting, top: float) -> list[str]:
        ink = svg.INK if device.counts else svg.MUTED
        shapes = [svg.text(0, top + 16, _short(device.tag), colour=ink, bold=device.counts)]
        shapes.append(svg.text(_RIGHT, top + 16, device.text, "end", ink))
        if device.burst:
            start, end = map(x, device.burst)
            shapes.append(svg.box(start, top + 4, end - start, 16, svg.TINT if device.counts else svg.PAPER, ink))
        if device.lift:
            start, end = map(x, device.lift)
            shapes.append(_wedge(start, end, top + 4, 16, svg.ACCENT if device.counts else svg.PAPER))
        return shapes

    shapes = [svg.text(_RIGHT, _TOP - 4, diagram.unit, "end", svg.MUTED)]
    gap = max(width_of(each.label) for each in levels) + _EDGE
    for level, at in zip(
        levels, svg.spread([x(each.value) for each in levels], gap, gap / 2, svg.WIDTH - gap / 2), strict=True
    ):
        shapes += [svg.text(at, 12, level.label, "middle"), svg.text(at, 26, level.text, "middle", bold=True)]
        shapes.append(
            svg.path(
                svg.through([(at, 30), (x(level.value), _TOP - 4), (x(level.value), bottom)]), svg.MUTED, dashed=True
            )
        )
    shapes += [shape for n, each in enumerate(devices) for shape in row(each, _TOP + n * _ROW)]
    key = [
        (any(each.lift for each in devices), _("Valve, from set pressure to full lift")),
        (any(each.burst for each in devices), _("Disc, from lowest to highest burst")),
        (not all(each.counts for each in devices), _("Not counted")),
    ]
    top = bottom + 8
    for kind, (is_drawn, label) in enumerate(key):
        if is_drawn:
            sign = (
                svg.box(0, top, 18, 11, svg.PAPER if kind == 2 else svg.TINT, svg.MUTED)
                if kind
                else _wedge(0, 18, top, 11, svg.ACCENT)
            )
            shapes += [sign, svg.text(24, top + 10, label, colour=svg.MUTED)]
            top += 16
    return svg.picture(_("Set pressures and burst bands"), top, shapes)


def _wedge(start: float, end: float, top: float, height: float, fill: str) -> str:
    return svg.path(svg.through([(start, top + height), (end, top + height), (end, top)]) + "Z", svg.MUTED, fill=fill)


def draw_capacity_bar(bar: CapacityBar) -> str:
    total, required = sum(each.value for each in bar.parts), bar.required
    if not total:
        return ""
    scale = (_RIGHT - 2) / max(total, required.value if required else 0)
    starts, shapes = accumulate((each.value for each in bar.parts), initial=0.0), []
    for n, (part, start) in enumerate(zip(bar.parts, starts, strict=False)):
        left, width, top = 1 + start * scale, part.value * scale, 68 + 16 * n
        shapes.append(svg.box(left, 24, width, 26, _FILLS[n % 2], svg.PAPER))
        if width > 14:
            shapes.append(
                svg.text(left + width / 2, 41, str(n + 1), "middle", svg.INK if n % 2 else svg.PAPER, bold=True)
            )
        shapes += [
            svg.box(1, top - 10, 11, 11, _FILLS[n % 2]),
            svg.text(18, top, f"{n + 1}  {_short(part.label)}"),
            svg.text(_RIGHT - 56, top, part.text, "end"),
            svg.text(_RIGHT, top, f"{100 * part.value / total:.0f} %", "end"),
        ]
    if required:
        at, colour = 1 + required.value * scale, svg.FAIL if required.broken else svg.INK
        words = f"{'× ' if required.broken else ''}{required.label} {required.text}"
        shapes += [
            svg.line(at, 17, at, 55, colour, 2),
            svg.text(max(at, width_of(words) + _EDGE), 12, words, "end", colour, bold=True),
        ]
    return svg.picture(_("Each device's part of the capacity"), 58 + 16 * len(bar.parts), shapes)
