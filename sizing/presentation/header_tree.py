"""A header as a tree. The gas flows down the picture, and each branch joins from the right."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple
from unicodedata import east_asian_width

from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from sizing.engine.common.limits import exceeds
from sizing.engine.loads.header import HIGHEST_MACH
from sizing.presentation import svg

_LANE, _LEFT, _LETTER = 22, 12, 6.6


class DrawnSegment(NamedTuple):
    name: str
    pipe: str
    into: int | None
    figures: str
    mach: float | None  # None without a flow


class DrawnDevice(NamedTuple):
    name: str
    segment: int
    state: str
    relieves: bool
    fails: bool


class _Strip(NamedTuple):
    """One row of the picture, so that a tall tree can continue on the next page."""

    height: float
    draw: Callable[[float], list[str]]  # from the top of the row


_Pipes = dict[int, bool]  # those that pass down through a row: lane, and whether gas flows in it


def tree_pictures(
    title: str, segments: Sequence[DrawnSegment], devices: Sequence[DrawnDevice], outlet: str, tallest: float | None
) -> list[str]:
    pages: list[tuple[float, list[str]]] = [(4, [])]
    for strip in _TreeDrawing(segments, devices).strips(outlet):
        if tallest and pages[-1][0] + strip.height > tallest:
            pages.append((4, []))
        top, shapes = pages[-1]
        shapes += strip.draw(top)
        pages[-1] = top + strip.height, shapes
    note = _("Each pressure is at the start of its segment, and each Mach number at its end.")
    return [mark_safe(svg.picture(title, height + 4, shapes, note)) for height, shapes in pages]


class _TreeDrawing:
    def __init__(self, segments: Sequence[DrawnSegment], devices: Sequence[DrawnDevice]) -> None:
        self.segments = segments
        self.feeding: dict[int | None, list[int]] = {}
        self.devices: dict[int, list[DrawnDevice]] = {}
        self.sizes = [0] * len(segments)  # the number of segments that lead through each
        for at, segment in enumerate(segments):
            self.feeding.setdefault(segment.into, []).append(at)
            through: int | None = at
            while through is not None:
                self.sizes[through] += 1
                through = segments[through].into
        for device in devices:
            self.devices.setdefault(device.segment, []).append(device)

    def strips(self, outlet: str) -> Iterator[_Strip]:
        for last in self.feeding.get(None, ()):
            yield from self._down_to(last, 0, {})
            yield _Strip(34, partial(_outlet, outlet))

    def _down_to(self, at: int, lane: int, passing: _Pipes) -> Iterator[_Strip]:
        """The largest branch stays in the lane, so that a long main needs no width."""
        own: _Pipes = {}
        for index, branch in enumerate(sorted(self.feeding.get(at, ()), key=lambda each: -self.sizes[each])):
            flows = self.segments[branch].mach is not None
            yield from self._down_to(branch, lane + bool(index), passing | own)
            if index:
                yield _Strip(12, partial(_tee, lane, passing | own, flows=flows))
            own = {lane: flows or own.get(lane, False)}
        for device in self.devices.get(at, ()):
            yield _Strip(22, partial(_device, device, lane, passing | own))
            own = {lane: device.relieves or own.get(lane, False)}
        yield _Strip(40, partial(_segment, self.segments[at], lane, passing))


def _x(lane: int) -> float:
    return _LEFT + _LANE * lane


def _colour(*, flows: bool) -> str:
    return svg.ACCENT if flows else svg.TINT


def _through(pipes: _Pipes, top: float, bottom: float) -> list[str]:
    return [svg.line(_x(lane), top, _x(lane), bottom, _colour(flows=flows), 2) for lane, flows in pipes.items()]


def _tee(lane: int, passing: _Pipes, top: float, *, flows: bool) -> list[str]:
    corner = [(_x(lane + 1), top), (_x(lane + 1), top + 6), (_x(lane), top + 6), (_x(lane), top + 12)]
    return [*_through(passing, top, top + 12), svg.path(svg.through(corner), _colour(flows=flows), 2)]


def _device(device: DrawnDevice, lane: int, passing: _Pipes, top: float) -> list[str]:
    x, y = _x(lane) + 24, top + 11
    colour = svg.FAIL if device.fails else svg.ACCENT if device.relieves else svg.MUTED
    state = " · ".join(filter(None, (device.state, f"✕ {_('Fails')}" if device.fails else "")))
    ink = svg.FAIL if device.fails else svg.INK if device.relieves else svg.MUTED
    return [
        *_through(passing, top, top + 22),
        svg.path(svg.through([(x, y), (_x(lane), y), (_x(lane), top + 22)]), _colour(flows=device.relieves), 2),
        svg.dot(x, y, 5, colour if device.relieves else svg.PAPER, colour),
        svg.text(x + 11, y + 4, _fitted(device.name, x + 11, state), colour=ink, bold=device.fails),
        svg.text(svg.WIDTH - 2, y + 4, state, "end", ink, bold=device.fails),
    ]


def _segment(segment: DrawnSegment, lane: int, passing: _Pipes, top: float) -> list[str]:
    x, is_fast = _x(lane), exceeds(segment.mach or 0, HIGHEST_MACH)
    colour = svg.FLAME if is_fast else _colour(flows=segment.mach is not None)
    return [
        *_through(passing, top, top + 40),
        svg.line(x, top, x, top + 40, colour, 2),
        svg.line(x, top + 3, x, top + 37, colour, 8),
        svg.text(x + 14, top + 17, _fitted(segment.name, x + 14, segment.pipe), bold=True),
        svg.text(svg.WIDTH - 2, top + 17, segment.pipe, "end", svg.MUTED),
        svg.text(x + 14, top + 32, segment.figures + " ▲" * is_fast, colour=svg.FLAME if is_fast else svg.INK),
    ]


def _outlet(pressure: str, top: float) -> list[str]:
    tip = [(_LEFT - 7, top + 4), (_LEFT + 7, top + 4), (_LEFT, top + 17), (_LEFT - 7, top + 4)]
    return [
        svg.path(svg.through(tip), fill=svg.INK),
        svg.text(_LEFT + 14, top + 15, f"{_('Outlet')} · {pressure}", bold=True),
    ]


def _fitted(name: str, x: float, beside: str) -> str:
    """Shortened so that it does not run into the text at the right. The tables have it in full."""
    room = (svg.WIDTH - x - 8) / _LETTER - _letters(beside)
    if _letters(name) <= room:
        return name
    while name and _letters(name) > room - 1:
        name = name[:-1]
    return f"{name}…"


def _letters(text: str) -> float:
    return sum(1.85 if east_asian_width(each) in "WF" else 1.25 if each.isupper() else 1 for each in text)
