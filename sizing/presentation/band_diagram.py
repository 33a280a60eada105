"""The burst band beside the vessel's own pressures, on one scale."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from sizing.engine.figures import BandDiagram, Level
from sizing.engine.text import _
from sizing.presentation import svg

_TOP, _BOTTOM = 28, 166
_VESSEL, _DISC, _COLUMN = 146, 182, 30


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

    def y(value: float) -> float:
        return _BOTTOM - (value - low) / (high - low) * (_BOTTOM - _TOP)

    def zone(x: float, bounds: tuple[float, float], fill: str) -> str:
        return svg.box(x, y(bounds[1]), _COLUMN, y(bounds[0]) - y(bounds[1]), fill)

    shapes = [
        svg.text(_VESSEL + _COLUMN, 12, f"{_('Vessel')}, {band.unit}", "end", bold=True),
        svg.text(_DISC, 12, _("Disc"), bold=True),
        *(svg.box(x, _TOP - 8, _COLUMN, _BOTTOM - _TOP + 8, svg.PAPER, svg.LINE) for x in (_VESSEL, _DISC)),
        zone(_DISC, band.burst, svg.TINT),
        zone(_DISC, band.marked, "#5a9fc4"),
    ]
    key = [(svg.TINT, _("Burst tolerance"))]
    if band.marked[0] != band.marked[1]:
        key.append(("#5a9fc4", _("Manufacturing range")))
    if band.operating_limit is not None:
        shapes.append(zone(_DISC, (low, band.operating_limit), "#dcefe0"))
        key.append(("#dcefe0", _("Safe to operate")))
    if band.accumulation:
        shapes.append(zone(_VESSEL, band.accumulation, "#f7e6c4"))
        key.append(("#f7e6c4", _("Accumulation")))
    shapes += [
        svg.line(_VESSEL + _COLUMN, y(each.value), _DISC + _COLUMN, y(each.value), svg.INK, 0.8, dashed=True)
        for each in band.vessel_levels
    ]
    shapes += _levels(band.vessel_levels, y, _VESSEL, side=-1)
    shapes += _levels(band.disc_levels, y, _DISC, side=1)
    for index, (fill, label) in enumerate(key):
        x, top = (40, _DISC)[index % 2], _BOTTOM + 10 + 15 * (index // 2)
        shapes += [
            svg.box(x, top, 11, 11, fill, svg.MUTED),
            svg.text(x + 17, top + 10, label, colour=svg.MUTED),
        ]
    return svg.picture(_("Burst band"), _BOTTOM + 38, shapes, band.note)


def _levels(levels: Sequence[Level], y: Callable[[float], float], x: float, *, side: int) -> list[str]:
    edge, shapes = x + _COLUMN if side > 0 else x, []
    for level, height in zip(
        levels, svg.spread([y(each.value) for each in levels], 14, _TOP - 2, _BOTTOM - 4), strict=True
    ):
        colour, words = svg.FAIL if level.broken else svg.INK, f"{level.label} {level.text}"
        shapes += [
            svg.line(x, y(level.value), x + _COLUMN, y(level.value), colour, 2.2 if level.broken else 1.2),
            svg.line(edge, y(level.value), edge + 10 * side, height, colour, 0.7),
            svg.text(
                edge + 13 * side,
                height + 4,
                f"× {words}" if level.broken else words,
                "start" if side > 0 else "end",
                colour,
                bold=level.broken,
            ),
        ]
    return shapes
