"""The panel of a further chemical and of a mixture, and the memory that their library takes."""

import random
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.cases import gas_case
from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.server import Site, Visitor, serving, unpacked
from sizing.engine.common.tables import rows

Case = dict[str, Any]

_SOLVENTS = ("Isopropanol", "Ethyl acetate", "Acetonitrile", "Dichloromethane", "Styrene", "MEK")
_LPG = ("ethane", "propane", "isobutane", "n-butane", "n-pentane")


def _solvent_in_a_fire(chance: random.Random) -> Case:
    fire = {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "20 m2"}
    return fire | {"fluid": chance.choice(_SOLVENTS), "mawp": f"{chance.uniform(2, 10):.2f} barg"}


def _flashing_mixture(chance: random.Random) -> Case:
    amounts = [chance.uniform(0.1, 1) for _name in _LPG]
    composition = "; ".join(f"{name} {each / sum(amounts):.4f}" for name, each in zip(_LPG, amounts, strict=True))
    flashing = {"service": "two_phase", "quality": "0", "properties": "real", "flow": "5 kg/s"}
    mawp = f"{chance.uniform(8, 18):.2f} barg"
    return flashing | {"composition": composition, "composition_basis": "mole", "mawp": mawp}


def _panel(visitor: Visitor, case_of: Callable[[random.Random], Case], chance: random.Random) -> bytes:
    return visitor.panel(case_of(chance))


def _workers(site: Site) -> list[Path]:
    children = Path(f"/proc/{site.pid}/task").glob("*/children")
    return [Path("/proc", child) for each in children for child in each.read_text().split()]


def fluids() -> Iterator[Figure]:
    chance = random.Random(6)
    with serving() as site:
        visitor = Visitor(site)  # One connection stays with one worker.
        in_turns(30, partial(_panel, visitor, gas_case, chance))
        loaded = sum("/pandas/" in (each / "maps").read_text() for each in _workers(site))
        yield Figure("Workers that CoolProp's fluids made load thermo's tables", loaded, "workers", at_most=0)
        for what, case_of, at_most in (
            ("A further chemical's panel", _solvent_in_a_fire, 15),
            ("A flashing five-component mixture's panel", _flashing_mixture, 300),
        ):
            panel = partial(_panel, visitor, case_of, chance)
            if "Peng-Robinson" not in unpacked(panel()):
                raise RuntimeError(f"{what} lacks its model.")
            in_turns(30, panel)
            full, bare = in_turns(100, panel, lambda: visitor.fetch("/healthz"))
            detail = f"{milliseconds(full)} against {milliseconds(bare)}"
            yield Figure(f"{what} against a bare view", full / bare, "times", detail, at_most=at_most)
        for row in rows("chemicals"):
            visitor.panel(_solvent_in_a_fire(chance) | {"fluid": row["cas"]})
        resident = (re.findall(r"VmRSS:\s+(\d+)", (each / "status").read_text())[0] for each in _workers(site))
        largest = max(map(int, resident)) / 1024
        yield Figure("A web worker with every chemical loaded", largest, "MB", "resident", at_most=450)
