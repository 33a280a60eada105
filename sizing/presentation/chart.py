"""Curves on one or two vertical axes, each linear or logarithmic, with marked points and levels."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import compress, pairwise
from typing import NamedTuple

from sizing.engine.common.text import figure
from sizing.engine.record.figures import Chart, Curve, Mark
from sizing.presentation import svg
from sizing.presentation.labels import Box, Spot, place, width_of

_TOP, _BOTTOM = 26, 166
_MOST_TICKS = 7
_HEADROOM = 1.05  # so that a label fits above a peak
_WORTH_A_LOGARITHM = 3  # times: a narrower range would have no tick inside it


def ticks(low: float, high: float, steps: int = 6) -> list[float]:
    """Round values that enclose the range.

    >>> ticks(0, 12_750), ticks(-40, -12)
    ([0, 5000, 10000, 15000], [-40, -35, -30, -25, -20, -15, -10])
    """
    rough = (high - low or 1) / steps
    power = 10 ** math.floor(math.log10(rough))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough)
    first = math.floor(low / step + 1e-9)
    return [step * n for n in range(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)]


def logarithmic_ticks(low: float, high: float) -> list[float]:
    """
    >>> logarithmic_ticks(19, 62), logarithmic_ticks(1.2, 114)
    ([10, 20, 50, 100], [1, 3, 10, 30, 100, 300])
    """
    decades = range(math.floor(math.log10(low)), math.floor(math.log10(high)) + 2)
    for multiples in ((1, 2, 5), (1, 3), (1,)):
        values = [multiple * 10**decade for decade in decades for multiple in multiples]
        first = max(sum(value <= low for value in values) - 1, 0)
        values = values[first : max(sum(value < high for value in values), first + 1) + 1]
        if len(values) <= _MOST_TICKS:
            break
    return values


class _Axis(NamedTuple):
    ticks: tuple[float, ...]
    start: float
    end: float
    logarithmic: bool = False

    @classmethod
    def upright(cls, values: list[float], *, logarithmic: bool, from_zero: bool) -> "_Axis":
        least, most = min(values), max(values)
        if logarithmic and 0 < least < most / _WORTH_A_LOGARITHM:
            return cls(tuple(logarithmic_ticks(least, most)), _BOTTOM, _TOP, logarithmic=True)
        low = least if not from_zero or least < -0.01 * most else 0
        return cls(tuple(ticks(low, low + _HEADROOM * (most - low))), _BOTTOM, _TOP)

    def at(self, value: float) -> float:
        return self.at_each([value])[0]

    def at_each(self, values: Iterable[float]) -> list[float]:
        low, high, start, length = self.ticks[0], self.ticks[-1], self.start, self.end - self.start
        if self.logarithmic:
            return [start + math.log(value / low) / math.log(high / low) * length for value in values]
        return [start + (value - low) / (high - low) * length for value in values]


def draw(chart: Chart) -> str:
    marks = [*([Mark(*chart.point, chart.point_label)] if chart.point else []), *chart.marks]
    curves = [(each, xs, ys) for each in chart.curves for xs, ys in [_finite(each)] if xs]
    along, heights = list[float](), {False: list[float](), True: list[float]()}  # by whether they are on the right
    for each, xs, ys in curves:
        along += xs
        heights[each.on_right] += ys
    for mark in marks:
        along.append(mark.x)
        heights[mark.on_right].append(mark.y)
    if not along:
        return ""
    heights[False] += [each.value for each in chart.limits]
    up = {
        on_right: _Axis.upright(heights[on_right], logarithmic=side in chart.logarithmic, from_zero=chart.from_zero)
        for on_right, side in ((False, "left"), (True, "right"))
        if heights[on_right]
    }
    across = _across(chart, min(along), max(along), up)
    outlines = [
        (each, list(zip(across.at_each(xs), up[each.on_right].at_each(ys), strict=True))) for each, xs, ys in curves
    ]
    spots = [(mark, (across.at(mark.x), up[mark.on_right].at(mark.y))) for mark in marks]
    names = _names(outlines)
    shapes = [
        *_frame(chart, across, up),
        *_levels(chart, across, up[False]),
        *(_limits(chart, across, up[False]) if chart.limits else ()),
        *_curves(outlines, names),
        *_marks(spots, [outline for _each, outline in outlines], names, across),
    ]
    return svg.picture(chart.title, _BOTTOM + 38, shapes, chart.note)


def _across(chart: Chart, least: float, most: float, up: dict[bool, _Axis]) -> _Axis:
    """As wide as the words at its sides allow, with as many ticks as have room for their figures."""
    beside = [each.label for each in chart.curves] + [each.label for each in (*chart.levels, *chart.limits)]
    beside += map(figure, up[True].ticks) if True in up else ()
    left = 6 + max(map(width_of, map(figure, up[False].ticks)))
    right = svg.WIDTH - max(22, 6 + max(map(width_of, beside)))
    for steps in (6, 4, 2):
        marked = ticks(least, most, steps)
        if (right - left) / (len(marked) - 1) > max(map(width_of, map(_tick, marked))):
            break
    return _Axis(tuple(marked), left, right)


@lru_cache(maxsize=256)
def _tick(value: float) -> str:
    return figure(round(value, 12), 6)


def _finite(curve: Curve) -> tuple[list[float], list[float]]:
    has_a_value = list(map(math.isfinite, curve.y))
    return list(compress(curve.x, has_a_value)), list(compress(curve.y, has_a_value))


def _frame(chart: Chart, across: _Axis, up: dict[bool, _Axis]) -> Iterator[str]:
    """With two axes, each has the colour and the stroke of its curve."""
    left, right, colour = up[False], up.get(True), svg.ACCENT if True in up else svg.MUTED
    yield _scales(across, left, right, colour, has_a_grid=not chart.levels)
    yield svg.text(2, 12, chart.y_label, colour=colour)
    yield svg.text((across.start + across.end) / 2, _BOTTOM + 33, chart.x_label, "middle", svg.MUTED)
    if right:
        yield from (svg.text(across.end + 8, right.at(y) + 4, figure(y), colour=svg.FLAME) for y in right.ticks)
        yield svg.text(svg.WIDTH - 30, 12, chart.right_label, "end", svg.FLAME)
        yield svg.line(svg.WIDTH - 25, 8, svg.WIDTH - 2, 8, svg.FLAME, 1.6, dashed=True)


@lru_cache(maxsize=256)  # Ticks are round numbers, which seldom change from one edit to the next.
def _scales(across: _Axis, left: _Axis, right: _Axis | None, colour: str, *, has_a_grid: bool) -> str:
    columns, rows = across.at_each(across.ticks), left.at_each(left.ticks)
    grid = svg.path("".join(f"M{across.start} {y:.1f}H{across.end}" for y in rows[1:]), svg.LINE) if has_a_grid else ""
    axis = svg.path(
        f"M{across.start} {_BOTTOM}H{across.end}"
        + "".join(f"M{x:.1f} {_BOTTOM}v4" for x in columns)
        + "".join(f"M{across.start} {y:.1f}h-3" for y in (() if has_a_grid else rows))
        + "".join(f"M{across.end} {y:.1f}h4" for y in (right.at_each(right.ticks) if right else ())),
        svg.MUTED,
    )
    beside = [
        svg.text(across.start - 6, y + 4, figure(value), "end", colour)
        for value, y in zip(left.ticks, rows, strict=True)
    ]
    below = [
        svg.text(x, _BOTTOM + 17, _tick(value), "middle", svg.MUTED)
        for value, x in zip(across.ticks, columns, strict=True)
    ]
    return "".join([grid, axis, *beside, *below])


def _levels(chart: Chart, across: _Axis, up: _Axis) -> Iterator[str]:
    last = math.inf
    for level in chart.levels:
        if up.ticks[0] <= level.value <= up.ticks[-1] and (y := up.at(level.value)) < last - 12:
            yield svg.line(across.start, y, across.end, y, svg.LINE)
            yield svg.text(across.end + 7, y + 4, level.label, colour=svg.MUTED)
            last = y


def _limits(chart: Chart, across: _Axis, up: _Axis) -> Iterator[str]:
    heights = [up.at(each.value) for each in chart.limits]
    for limit, y, named_at in zip(chart.limits, heights, svg.spread(heights, 12, _TOP - 4, _BOTTOM), strict=True):
        colour = svg.FAIL if limit.broken else svg.MUTED
        yield svg.line(across.start, y, across.end + 3, y, colour, dashed=True)
        yield svg.text(across.end + 7, named_at + 4, limit.label, colour=colour, bold=limit.broken)


def _names(outlines: Sequence[tuple[Curve, list[Spot]]]) -> list[Box]:
    """Where each curve's name stands: beyond the end of the longest."""
    left = 7 + max([max(outline)[0] for _each, outline in outlines], default=0)
    heights = svg.spread([outline[-1][1] + 4 for _each, outline in outlines], 14, _TOP, _BOTTOM - 6)
    return [
        Box(left, y - 10, left + width_of(each.label), y) for (each, _outline), y in zip(outlines, heights, strict=True)
    ]


def _curves(outlines: Sequence[tuple[Curve, list[Spot]]], names: list[Box]) -> Iterator[str]:
    for (each, outline), name in zip(outlines, names, strict=True):
        colour = svg.FLAME if each.on_right else svg.ACCENT if each.chosen else svg.MUTED
        width = 1.6 if each.on_right else 2.4 if each.chosen else 1.1
        yield svg.path(svg.through(outline), colour, width, dashed=each.on_right)
        if each.label:
            yield svg.text(name.left, name.bottom, each.label, colour=colour, bold=each.chosen)


def _marks(
    spots: Sequence[tuple[Mark, Spot]], outlines: list[list[Spot]], names: list[Box], across: _Axis
) -> Iterator[str]:
    strokes = [stroke for outline in outlines for stroke in pairwise(outline)]
    strokes += [stroke for name in names for stroke in name.strokes]
    for mark, (x, y) in spots:
        strokes += [((x, _BOTTOM), (x, y)), ((x - 5, y - 5), (x + 5, y + 5))]
        yield svg.line(x, _BOTTOM, x, y, svg.INK, 0.8, dashed=True)
        yield svg.dot(x, y, 4 if mark.on_right else 5, svg.FLAME if mark.on_right else svg.INK)
    for mark, spot in spots:
        if mark.label:
            box = place(mark.label, spot, strokes, (across.start, _TOP - 10, across.end, _BOTTOM))
            strokes += box.strokes
            if box.leader:
                yield svg.line(*spot, *box.leader, svg.INK, 0.6)
            yield svg.box(box.left, box.top + 2, box.right - box.left - 4, 12, svg.PAPER)  # hides the grid
            yield svg.text(box.left + 2, box.bottom - 4, mark.label, bold=True)
