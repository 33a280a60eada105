"""A result's pictures: the chief one first, and once for all the scenarios that share one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from sizing.engine.record.figures import (
    BandDiagram,
    CapacityBar,
    CatchTankSketch,
    Chart,
    Figure,
    LineSketch,
    RuleSketch,
    SettingsDiagram,
    SwellSketch,
    VesselSketch,
)
from sizing.presentation import band_diagram, catch_tank, chart, equipment, line_sketch, sketches, swell_sketch

_DRAWERS: dict[type, Callable[[Any], str]] = {
    Chart: chart.draw,
    CatchTankSketch: catch_tank.draw,
    LineSketch: line_sketch.draw,
    VesselSketch: sketches.draw_vessel,
    SwellSketch: swell_sketch.draw,
    BandDiagram: band_diagram.draw,
    RuleSketch: sketches.draw_rule,
    SettingsDiagram: equipment.draw_settings,
    CapacityBar: equipment.draw_capacity_bar,
}


def drawn(figures: Sequence[Figure]) -> list[str]:
    return [picture for figure in _chief_first(figures) if (picture := _draw(figure))]


def _draw(figure: Figure) -> str:
    return _DRAWERS[type(figure)](figure)


def _chief_first(figures: Sequence[Figure]) -> list[Figure]:
    """The line, where that limits the flow; else the first chart, which shows what decides the size."""
    lines = (
        each for each in figures if isinstance(each, LineSketch) and not (each.starts_at_valve or each.ends_at_valve)
    )
    bar = (each for each in figures if isinstance(each, CapacityBar))
    chief = next(bar, None) or next(lines, None) or next((each for each in figures if isinstance(each, Chart)), None)
    return sorted(figures, key=lambda each: each is not chief)


def _bare(sketch: LineSketch) -> str:
    return _draw(replace(sketch, profile=None, forces=()))


def shared_out(scenarios: Sequence[Sequence[Figure]]) -> tuple[list[str], list[list[str]]]:
    """The pictures of the device, and those of each scenario."""
    if len(scenarios) < 2:
        return [], [drawn(each) for each in scenarios]
    bands = [next((each for each in figures if isinstance(each, BandDiagram)), None) for figures in scenarios]
    band = band_diagram.merged(bands)
    sketched = [[each for each in figures if isinstance(each, LineSketch)] for figures in scenarios]
    lines = [list(map(_bare, each)) for each in sketched]
    common_lines = [each for each in lines[0] if all(each in others for others in lines)]

    def own_part(figure: Figure) -> str:
        if isinstance(figure, LineSketch) and _bare(figure) in common_lines:
            return line_sketch.draw_profile(figure)
        return "" if band and isinstance(figure, BandDiagram) else _draw(figure)

    own = [list(filter(None, map(own_part, _chief_first(figures)))) for figures in scenarios]
    alike = [each for each in own[0] if all(each in others for others in own)]
    everywhere = [each for its in sketched for each in its]
    with_forces = [
        _draw(line_sketch.with_highest_forces([each for each in everywhere if _bare(each) == line]))
        for line in common_lines
    ]
    shared = [*with_forces, *([_draw(band)] if band else []), *alike]
    return shared, [[each for each in pictures if each not in alike] for pictures in own]
