"""Headers as trees of segments, read from what was entered. Pressures in psia."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from sizing.engine.common import pipes
from sizing.engine.common.errors import UnreadableError
from sizing.engine.common.text import N_, _, listed, named, quoted
from sizing.engine.equations.header import GasStream
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.header import MOST_SEGMENTS, HeaderSegment
from sizing.engine.fields.kinds import Context
from sizing.engine.inputs.parse import ParsedCase, parse
from sizing.engine.loads.header import bore_of, joining, resistance_of

Wording = Callable[[], str]  # It gives a message in the active language.
OUTLET = "outlet"
OUTLET_NAMES = (OUTLET, "出口")
_OF_THE_PIPE = ("name", "size", "bore", "length", "k")


def worded(message: str, **words: object) -> Wording:
    return lambda: _(message).format(**{name: each() if callable(each) else each for name, each in words.items()})


def segment_key(name: object) -> str:
    return " ".join(str(name).casefold().split())


@dataclass(frozen=True)
class HeaderLayout:
    tag: str
    segments: Sequence[Mapping[str, str]]  # the fields of a case's segment, and `into`: a name, or "outlet"
    outlet_pressure: str = ""


@dataclass(frozen=True)
class Branch:
    header: str
    name: str
    into: int | None  # the next segment downstream
    outlet: float
    entered: Mapping[str, str]  # of the pipe alone
    segment: HeaderSegment

    @cached_property
    def pipe(self) -> tuple[float, float]:
        return bore_of(self.segment), resistance_of(self.segment)

    @cached_property
    def constant_flow(self) -> GasStream | None:
        return joining(self.segment)


class Tree:
    """The segments of one or more headers. With any `problems`, it has none."""

    def __init__(self, branches: Sequence[Branch], problems: Sequence[Wording] = ()) -> None:
        self.branches, self.problems = branches, problems
        self.places = {(each.header, segment_key(each.name)): at for at, each in enumerate(branches)}
        self.constant_flows = {at: each.constant_flow for at, each in enumerate(branches) if each.constant_flow}
        self._paths: dict[int | None, tuple[int, ...]] = {None: ()}

    def path(self, start: int | None) -> tuple[int, ...]:
        """From this segment to the outlet."""
        if start not in self._paths:
            assert start is not None
            self._paths[start] = (start, *self.path(self.branches[start].into))
        return self._paths[start]

    def wider_sizes(self, at: int) -> list[float]:
        bore = self.branches[at].pipe[0]
        return [size for size in (*pipes.DISC_SIZES, 42.0, 48.0) if pipes.bores().get(size, 0) > 1.05 * bore]

    def widened(self, at: int, size: float) -> "Tree":
        branch = self.branches[at]
        entered = {name: text for name, text in branch.entered.items() if name != "bore"}
        wider = replace(
            branch,
            entered=entered | {"size": pipes.size_name(size)},
            segment=replace(branch.segment, size=size, bore=None),
        )
        return Tree([*self.branches[:at], wider, *self.branches[at + 1 :]])


def tree_of(layouts: Sequence[HeaderLayout], atmosphere: float) -> Tree:
    branches: list[Branch] = []
    problems: list[Wording] = []
    for layout in layouts:
        if found := [*_in_the_values(layout, atmosphere), *_in_the_routes(layout.segments)]:
            problems += [partial(_of_header, layout.tag, each) for each in found] if layouts[1:] else found
            continue
        places = {segment_key(row["name"]): len(branches) + at for at, row in enumerate(layout.segments)}
        outlet = _outlet_pressure(layout, atmosphere)
        for row in layout.segments:
            entered, into = {name: row[name] for name in _OF_THE_PIPE if name in row}, segment_key(row["into"])
            segment = (_parsed(row).case.header or ())[0]
            branches.append(Branch(layout.tag, row["name"], places.get(into), outlet, entered, segment))
    return Tree([] if problems else branches, problems)


def _of_header(tag: str, problem: Wording) -> str:
    return named(tag, problem())


def _parsed(row: Mapping[str, str]) -> ParsedCase:
    return parse({"method": "kr", "header": [{name: text for name, text in row.items() if name != "into"}]})


def _outlet_pressure(layout: HeaderLayout, atmosphere: float) -> float:
    if not layout.outlet_pressure:
        return atmosphere
    pressure = FIELDS["back_pressure"].kind.read(layout.outlet_pressure, Context(atmosphere))
    assert isinstance(pressure, float)
    return max(pressure, atmosphere)  # No credit is taken for a fan or an ejector.


def _in_the_values(layout: HeaderLayout, atmosphere: float) -> Iterator[Wording]:
    def of_the_outlet() -> str:
        try:
            _outlet_pressure(layout, atmosphere)
        except UnreadableError as unreadable:
            return named(_("Pressure at the outlet"), str(unreadable))
        return ""

    def of_a_segment(row: Mapping[str, str]) -> str:
        errors = " ".join(each.message for each in _parsed(row).errors if each.field == "header")
        return errors and _("Segment {name}. {message}").format(name=quoted(row["name"]), message=errors)

    if not layout.segments:
        yield worded(N_("The header has no segment yet. Add at least one."))
    wordings: list[Wording] = [of_the_outlet, *(partial(of_a_segment, row) for row in layout.segments)]
    yield from (each for each in wordings if each())


def _in_the_routes(segments: Sequence[Mapping[str, str]]) -> Iterator[Wording]:
    rows = {segment_key(row["name"]): row for row in segments}
    lengths = dict.fromkeys(OUTLET_NAMES, 0)  # the number of segments from each to the outlet
    for start in rows:
        walked, at = dict[str, None](), start
        while at in rows and at not in lengths and at not in walked:
            walked[at] = None
            at = segment_key(rows[at].get("into", ""))
        if at in walked:
            loop = [quoted(rows[each]["name"]) for each in [*walked][[*walked].index(at) :]]
            message = N_(
                "These segments form a loop, so their gas never reaches the outlet: {names}. Let one of them lead "
                "towards the outlet."
            )
            yield worded(message, names=partial(listed, loop))
        elif at not in lengths:
            last = rows[[*walked][-1]]
            message = (
                N_(
                    "Segment {name} has no outlet: it leads into {into}, but the header has no such segment. Enter "
                    "the name of a segment, or “outlet”."
                )
                if at
                else N_("Segment {name} has no outlet. Enter the segment that it leads into, or “outlet”.")
            )
            yield worded(message, name=quoted(last["name"]), into=quoted(last.get("into")))
        lengths |= {each: lengths.get(at, 0) + count for count, each in enumerate(reversed(walked), 1)}
    if max(lengths.values()) > MOST_SEGMENTS:
        message = N_("More than {limit} segments lie between a device and the outlet. Combine some of them.")
        yield worded(message, limit=MOST_SEGMENTS)
