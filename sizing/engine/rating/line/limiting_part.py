"""The part of a line that limits its flow, found by rating the line without it."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from fluids.numerics import NotBoundedError, UnconvergedError

from sizing.engine.common.errors import CaseError
from sizing.engine.rating.line.equilibrium import EquilibriumLine
from sizing.engine.rating.line.resistance import CONES, Line
from sizing.engine.rating.line.trace import Trace
from sizing.engine.real.states import StateError

_TRIED = 2  # of the parts with the largest losses; every reducer is tried as well


class Gain(NamedTuple):
    row: int
    ratio: float  # the flow without that part, over the flow with it


def limiting_part(rated: EquilibriumLine, trace: Trace) -> Gain | None:
    line = rated.line
    lossy = [row for row in trace.by_loss() if line.elements[row].part.type not in {"exit", *CONES}][:_TRIED]
    at_discs = line.rows_of("disc") if rated.flow < rated.free_flow else []  # The MNFA limits the flow.
    narrowest = sorted(line.rows_of("reducer"), key=lambda row: line.elements[row].bore)[:_TRIED]
    best = None
    for row in dict.fromkeys([*at_discs, *narrowest, *lossy]):
        with suppress(CaseError, StateError, UnconvergedError, NotBoundedError, ArithmeticError):
            trial = replace(rated, line=_without(line, row))
            # One pass along the line rules out a part that gains less than the best; finding a flow takes several.
            if best is None or trial.carries(best.ratio * rated.flow):
                best = Gain(row, trial.flow / rated.flow)
    return best


def _without(line: Line, row: int) -> Line:
    """Without a reducer, the narrow parts behind it have the bore that is before it."""
    elements, removed = list(line.elements), line.elements[row]
    elements[row] = replace(removed, part=replace(removed.part, k=0, rise=min(removed.part.rise, 0)))
    if removed.part.type == "disc":
        return replace(line, elements=elements, disc=replace(line.disc, mnfa=None))
    if removed.part.type == "reducer":
        wide = removed.upstream_bore
        for n, each in enumerate(elements[row:], row):
            bore = wide if each.bore == removed.bore else each.bore
            part = replace(each.part, k=0) if each.part.type == "expander" and bore <= wide else each.part
            k_bore = min(bore, wide) if each.part.type in CONES else bore
            elements[n] = replace(each, part=part, bore=bore, upstream_bore=wide, k_bore=k_bore)
            if each.bore != removed.bore:
                break
    return replace(line, elements=elements)
