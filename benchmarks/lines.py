"""The panel of a line whose size is being selected, and HEM pipe flow against a fine-step reference."""

import random
from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.cases import gas_case
from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.reference_pipe_flow import fine_flux
from benchmarks.server import Visitor, serving, unpacked
from sizing.engine.pipe_flow import hem
from sizing.engine.pipe_flow.surface import Surface
from sizing.engine.real.coolprop_fluid import coolprop_fluid
from sizing.engine.real.states import PA_PER_PSI

_OUTSIDE = 101_325.0
# Fluid, bara, and its temperature in K or its quality: dense, near critical, condensing, subcooled and flashing.
_STATES = (
    ("Hydrogen", 700, ("T", 300)),
    ("Ethylene", 150, ("T", 300)),
    ("Ethylene", 70, ("T", 305)),
    ("Water", 10, ("Q", 1)),
    ("Water", 10, ("T", 443)),
    ("Water", 3, ("Q", 0)),
    ("n-Propane", 20, ("Q", 0)),
    ("n-Propane", 38, ("Q", 0.3)),
)


def _line(chance: random.Random) -> dict[str, Any]:
    riser = {"type": "pipe", "length": f"{chance.uniform(20, 60):.1f} ft", "rise": "15 ft"}
    parts = [{"type": "entrance"}, {"type": "disc"}, riser, {"type": "elbow_90"}, {"type": "exit"}]
    return {"method": "kr", "kr": "1", "piping": parts}


def _gas(chance: random.Random) -> dict[str, Any]:
    return gas_case(chance) | _line(chance)


def _flashing(chance: random.Random) -> dict[str, Any]:
    return _line(chance) | {
        "service": "two_phase",
        "properties": "real",
        "fluid": chance.choice(("Water", "Propane", "Ammonia")),
        "quality": chance.choice(("0", "0.1")),
        "mawp": f"{chance.uniform(60, 250):.1f} psig",
        "flow": f"{chance.uniform(10_000, 300_000):.0f} lb/h",
    }


def _mixture(chance: random.Random) -> dict[str, Any]:
    light = chance.randint(25, 45)
    composition = f"ethane 5; propane {light}; n-butane {70 - light}; n-pentane 15; n-hexane 10"
    return _flashing(chance) | {"fluid": "", "composition": composition, "composition_basis": "mole"}


def _error(fluid: str, bara: float, given: tuple[str, float], friction: float) -> float:
    real, psia, pipe = coolprop_fluid(fluid), bara * 1e5 / PA_PER_PSI, [hem.Segment(1, friction)]
    surface = Surface(real.saturated(psia, given[1]) if given[0] == "Q" else real.state_at(psia, 1.8 * given[1]))
    ours = hem.flow_through(surface, lambda _flow: pipe, _OUTSIDE, hem.first_guess(surface, pipe, _OUTSIDE))
    return 100 * abs(ours / fine_flux(fluid, bara * 1e5, given, friction, ours, _OUTSIDE) - 1)


def lines() -> Iterator[Figure]:
    chance = random.Random(5)
    with serving() as site:
        visitor = Visitor(site)

        def panel(kind: Any) -> None:
            if "Static pressure" not in unpacked(visitor.panel(kind(chance))):
                raise RuntimeError("The panel lacks the pressure along its line.")

        for what, kind, limit in (("A gas line's", _gas, 15), ("A flashing pure fluid's", _flashing, 60)):
            in_turns(40, partial(panel, kind))
            full, bare = in_turns(200, partial(panel, kind), lambda: visitor.fetch("/healthz"))
            detail = f"{milliseconds(full)} against {milliseconds(bare)}"
            yield Figure(f"{what} panel against a bare view", full / bare, "times", detail, at_most=limit)
        yield Figure("A flashing five-component mixture's", in_turns(21, partial(panel, _mixture))[0], "s", at_most=2)
    worst = max(_error(fluid, bara, given, friction) for fluid, bara, given in _STATES for friction in (1, 20))
    yield Figure("HEM pipe flow against fine steps, worst", worst, "% apart", at_most=0.5)
