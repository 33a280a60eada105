"""One flow along a line: the state after each part, the chokes and the point where flashing starts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from sizing.engine.common.units import ABSOLUTE
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.hem import Segment, Station
from sizing.engine.pipe_flow.media import Medium
from sizing.engine.real.states import PA_PER_PSI
from sizing.engine.record.figures import PressureProfile

KGS_PER_LBH = 0.45359237 / 3600
_POINTS = 48  # along a drawn line, at least


@dataclass(frozen=True)
class Trace:
    """In SI units."""

    medium: Medium
    segments: Sequence[Segment]
    flow: float
    back: float

    @cached_property
    def passage(self) -> hem.Passage:
        return hem.passage(self.medium, self.segments, self.flow, self.back)

    @property
    def outlet(self) -> Station:
        return self.passage.ends[-1]

    @property
    def chokes(self) -> list[int]:
        """The rows at whose end the flow chokes. Parts without loss behind a choke share it: the last one counts."""
        ends = self.passage.ends
        return [
            row
            for row, (end, after) in enumerate(pairwise([*ends, None]))
            if end and end.choked and not (after and after.choked and after.speed == end.speed)
        ]

    @property
    def leaves_its_data(self) -> bool:
        """The edge of a fluid's data looks like a choke, so a choke must have true states just beyond it."""
        ends = self.passage.ends
        tried = {min(ends), max(ends, key=lambda end: end.drop), *(ends[row] for row in self.chokes)}
        return not all(self.medium.exists(end.pressure * (0.97 if end.choked else 1), end.drop) for end in tried)

    def has_two_phases(self, at: Station) -> bool:
        return self.medium.has_two_phases(at.pressure * (0.998 if at.choked else 1), at.drop)

    def by_loss(self) -> list[int]:
        """The rows, the largest loss first. What lies behind the first choke takes nothing, and is left out."""
        last = min(self.chokes, default=len(self.segments) - 1)

        def toll(row: int) -> float:
            segment, before = self.segments[row], self.segments[max(row - 1, 0)]
            heads = segment.friction / segment.area**2 + hem.enlargement_loss(before, segment) / before.area**2
            return heads * self.flow**2 / 2 + hem.GRAVITY * segment.rise / self.passage.starts[row].volume ** 2

        return sorted(range(last + 1), key=toll, reverse=True)

    def profile(self, system: str, *, from_rest: bool) -> PressureProfile:
        """Calculated again in short pieces, so that a curve can be drawn within each part."""
        pieces, unit = -(-_POINTS // len(self.segments)), ABSOLUTE.unit_in(system)
        # The pressure falls ever faster towards a choke, so the pieces shorten towards each part's end.
        marks = [1 - (1 - n / pieces) ** 2 for n in range(pieces + 1)]
        shares = [marks[n + 1] - marks[n] for n in range(pieces)]
        fine = [
            each._replace(friction=each.friction * share, rise=each.rise * share)
            for each in self.segments
            for share in shares
        ]
        passage, places = hem.passage(self.medium, fine, self.flow, self.back), []
        for n, (start, end) in enumerate(zip(passage.starts, passage.ends, strict=True)):
            row, piece = divmod(n, pieces)
            places += [(row + marks[piece], start)] * (not piece) + [(row + marks[piece + 1], end)]

        def shown(pascal: float) -> float:
            return float(ABSOLUTE.from_base(pascal / PA_PER_PSI, unit))

        flashing = None
        if not self.medium.has_two_phases(self.medium.pressure, 0) and (
            from_rest or not self.has_two_phases(places[0][1])
        ):
            flashing = next(((x, at) for x, at in places if self.has_two_phases(at)), None)
        quality = flashing and self.medium.quality(flashing[1].pressure, flashing[1].drop)
        points = [(x, shown(at.pressure)) for x, at in places]
        return PressureProfile(
            unit,
            [(0.0, shown(passage.vessel))] * from_rest + points + [(len(self.segments), shown(self.back))],
            [(row + 1.0, shown(self.passage.ends[row].pressure)) for row in self.chokes],
            flashing and (flashing[0], shown(flashing[1].pressure)),
            condenses=bool(quality and quality > 0.5),
        )
