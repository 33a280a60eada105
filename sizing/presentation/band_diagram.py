"""The burst band beside the vessel's own pressures, on one scale."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sizing.engine.common.text import _
from sizing.engine.record.figures import BandDiagram, Level
from sizing.presentation import svg
from sizing.presentation.labels import width_of

_TOP, _BOTTOM = 28, 166
_COLUMN, _GAP, _LEADER = 30, 6, 13


def merged(bands: Sequence[BandDiagram | None]) -> BandDiagram | None:
    """One picture for a device's scenarios, if only their relieving pressures differ. Each is marked by its numbers."""
    drawn = [each for each in bands if each]
    discs = [replace(each, vessel_levels=(), accumulation=None) for each in drawn]
    if len(drawn) < len(bands) or any(each != discs[0] for each in discs):
        return None
    levels = []
    for level in dict.fromkeys(level for each in drawn for level in each.vessel_levels):
        numbers = [str(number) for number, each in enumerate(drawn, 1) if level in each.vessel_levels]
        if len(numbers) < len(drawn):
            named = ", ".join(numbers) if len(numbers) <= 2 else f"{numbers[0]}, {numbers[1]}…"
            levels.append(replace(level, label=_("Relieving ({scenarios})").format(scenarios=named)))
        else:
            levels.append(level)
    accumulation = max((each.accumulation for each in drawn if each.accumulation), default=None)
    return replace(drawn[0], vessel_levels=levels, accumulation=accumulation)


def draw(band: BandDiagram) -> str:
    values = [level.value for level in (*band.disc_levels, *band.vessel_levels)]
    margin = 0.08 * (max(values) - min(values))
    low, high = min(values) - 2 * margin, max(values) + margin / 2

    left, right = (
        _LEADER + max((width_of(_words(each)) for each in levels), default=0)
        for levels in (band.vessel_levels, band.disc_levels)
    )
    vessel = max(left, min(146, svg.WIDTH - right - 2 * _COLUMN - _GAP), 70)
    disc = vessel + _COLUMN + _GAP

    def y(value: float) -> float:
        return _BOTTOM - (value - low) / (high - low) * (_BOTTOM - _TOP)

    def zone(x: float, bounds: tuple[float, float], fill: str) -> str:
        return svg.box(x, y(bounds[1]), _COLUMN, y(bounds[0]) - y(bounds[1]), fill)

    shapes = [
        svg.text(vessel + _COLUMN, 12, f"{_('Vessel')}, {band.unit}", "end", bold=True),
        svg.text(disc, 12, _("Disc"), bold=True),
        *(svg.box(x, _TOP - 8, _COLUMN, _BOTTOM - _TOP + 8, svg.PAPER, svg.LINE) for x in (vessel, disc)),
        zone(disc, band.burst, svg.TINT),
        zone(disc, band.marked, "#5a9fc4"),
    ]
    key = [(svg.TINT, _("Burst tolerance"))]
    if band.marked[0] != band.marked[1]:
        key.append(("#5a9fc4", _("Manufacturing range")))
    if band.operating_limit is not None:
        shapes.append(zone(disc, (low, band.operating_limit), "#dcefe0"))
        key.append(("#dcefe0", _("Operating range")))
    if band.accumulation:
        shapes.append(zone(vessel, band.accumulation, "#f7e6c4"))
        key.append(("#f7e6c4", _("Accumulation")))
    shapes += [
        svg.line(vessel + _COLUMN, y(each.value), disc + _COLUMN, y(each.value), svg.INK, 0.8, dashed=True)
        for each in band.vessel_levels
    ]
    shapes += _levels(band.vessel_levels, y, vessel, side=-1)
    shapes += _levels(band.disc_levels, y, disc, side=1)
    for index, (fill, label) in enumerate(key):
        x, top = (40, 182)[index % 2], _BOTTOM + 10 + 15 * (index // 2)
        shapes += [
            svg.box(x, top, 11, 11, fill, svg.MUTED),
            svg.text(x + 17, top + 10, label, colour=svg.MUTED),
        ]
    return svg.picture(_("Burst band"), _BOTTOM + 38, shapes, band.note, width=max(svg.WIDTH, disc + _COLUMN + right))


def _words(level: Level) -> str:
    return f"{'× ' if level.broken else ''}{level.label} {level.text}"


def _levels(levels: Sequence[Level], y: Callable[[float], float], x: float, *, side: int) -> list[str]:
    edge, shapes = x + _COLUMN if side > 0 else x, []
    for level, height in zip(
        levels, svg.spread([y(each.value) for each in levels], 14, _TOP - 2, _BOTTOM - 4), strict=True
    ):
        colour = svg.FAIL if level.broken else svg.INK
        shapes += [
            svg.line(x, y(level.value), x + _COLUMN, y(level.value), colour, 2.2 if level.broken else 1.2),
            svg.line(edge, y(level.value), edge + 10 * side, height, colour, 0.7),
            svg.text(
                edge + _LEADER * side,
                height + 4,
                _words(level),
                "start" if side > 0 else "end",
                colour,
                bold=level.broken,
            ),
        ]
    return shapes
