"""Where a point's label can stand without lying on a line."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

Spot = tuple[float, float]
Stroke = tuple[Spot, Spot]

_HEIGHT = 16
_SIDES = ((1, -1), (-1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (-1, 0))
_DISTANCES = (6, 12, 20, 32, 48, 70)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float
    leader: Spot | None = None  # where a line from the point meets it, if it stands far off

    @property
    def strokes(self) -> list[Stroke]:
        return [((self.left, y), (self.right, y)) for y in (self.top, self.bottom)]

    def is_crossed_by(self, stroke: Stroke) -> bool:
        return bool(_crossing(*self[:4], [stroke]))


def _crossing(left: float, top: float, right: float, bottom: float, strokes: Sequence[Stroke]) -> Stroke | None:
    """The first that crosses this box."""
    for stroke in strokes:
        (x1, y1), (x2, y2) = stroke
        if (x1 < left > x2) or (x1 > right < x2) or (y1 < top > y2) or (y1 > bottom < y2):
            continue
        across, down = x2 - x1, y2 - y1
        a, b, c, d = across * (top - y1), across * (bottom - y1), down * (left - x1), down * (right - x1)
        if (a <= c or a <= d or b <= c or b <= d) and (a >= c or a >= d or b >= c or b >= d):  # corners on both sides
            return stroke
    return None


@lru_cache(maxsize=1024)
def width_of(words: str) -> float:
    """In bold, generously."""
    return 4 + sum(map(_width_of_letter, words))


def _width_of_letter(letter: str) -> float:
    if letter > "\u2e7f":  # Chinese
        return 12.5
    return 4 if letter in " ,.-/ilftr" else 10 if letter.isupper() or letter in "mwω" else 7


def place(words: str, at: Spot, strokes: Sequence[Stroke], bounds: tuple[float, float, float, float]) -> Box:
    """The nearest free place within the bounds; if there is none, the one that is crossed least."""
    (x, y), width = at, width_of(words)
    leftmost, highest, rightmost, lowest = bounds
    crossed: list[tuple[float, float, float, float, Spot | None]] = []
    last: Stroke | None = None
    for distance in _DISTANCES:
        for across, down in _SIDES:
            near = (x + across * distance, y + down * distance)
            left, top = near[0] + (across - 1) * width / 2, near[1] + (down - 1) * _HEIGHT / 2
            right, bottom = left + width, top + _HEIGHT
            if left < leftmost or top < highest or right > rightmost or bottom > lowest:
                continue
            box = (left, top, right, bottom, near if distance > _DISTANCES[1] else None)
            # A line that crosses one place usually crosses the next too.
            if not (last := _crossing(left, top, right, bottom, [last, *strokes] if last else strokes)):
                return Box(*box)
            crossed.append(box)
    boxes = (Box(*each) for each in crossed)
    return min(boxes, key=lambda box: sum(map(box.is_crossed_by, strokes)), default=Box(x, y - _HEIGHT, x + width, y))
