"""The panel of each relief load, for a disc alone."""

import random
from collections.abc import Iterator
from typing import Any

from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.server import Visitor, serving, unpacked
from sizing.calculator.examples import EXAMPLES

# For each worked example, the most time that its panel may take, as a multiple of a bare view's.
_TARGETS = {
    "A steam jacket stays on": 10,
    "Wet steam through a control valve": 10,
    "Gassy runaway, test as rows": 10,
    "Steam supply that its line limits": 60,
    "Methanol tank breathes in": 10,
    "Open vent while a tank is filled": 10,
    "Breather and emergency disc in a fire": 10,
    "Cold rinse after a steam-out": 10,
    "Vessel drained after a pressure test": 10,
    "Gassy runaway": 15,
    "Tube rupture into a full shell": 15,
    "Nitrogen regulator fails open": 15,
    "Steam through a restriction orifice": 15,
    "Toluene column loses its cooling": 15,
    "Level swell in a still with a coil": 20,
    "Tempered runaway, low burst pressure": 100,
    "Butane above its critical pressure": 100,
}


def _fresh(case: dict[str, Any], chance: random.Random) -> dict[str, Any]:
    fresh = {name: case[name].split() for name in ("mawp", "design_vacuum") if name in case}
    return case | {name: f"{float(n) * chance.uniform(1, 1.2):.2f} {unit}" for name, (n, unit) in fresh.items()}


def loads() -> Iterator[Figure]:
    chance, cases = random.Random(5), {example.title: example.case for example in EXAMPLES}
    with serving() as site:
        visitor = Visitor(site)
        for title, at_most in _TARGETS.items():
            if "Relief load" not in unpacked(visitor.panel(cases[title])):
                raise RuntimeError(f"The panel of “{title}” lacks its calculation steps.")
            panels = [
                visitor.edits([_fresh(cases[title], chance) for _ in range(112)], with_steps=each)
                for each in (False, True)
            ]
            in_turns(10, *panels)
            full, with_steps, bare = in_turns(100, *panels, lambda: visitor.fetch("/healthz"))
            detail = (
                f"{milliseconds(full)} against {milliseconds(bare)}; {with_steps / bare:.1f} times with its steps open"
            )
            yield Figure(f"{title}, against a bare view", full / bare, "times", detail, at_most=at_most)
