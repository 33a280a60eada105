"""The result panel for equipment with several devices."""

import random
from collections.abc import Iterator
from typing import Any

from benchmarks.cases import gas_case
from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.server import Visitor, serving, unpacked

_VALVE = {"method": "valve", "orifice": "Q", "valve_outlet_size": "8 in", "outlet_length": "0 m"}
_DEVICES = [{"tag": f"PSV-{n}", **_VALVE} for n in range(1, 4)] + [{"tag": "PSE-1", "size": "4 in"}]


def devices() -> Iterator[Figure]:
    chance = random.Random(3)

    def case(hardware: dict[str, Any]) -> dict[str, Any]:
        duty = gas_case(chance)
        return {name: duty[name] for name in ("service", "fluid", "mawp", "temperature", "flow")} | hardware

    with serving() as site:
        visitor = Visitor(site)
        if "part of the capacity" not in unpacked(visitor.panel(case({"devices": _DEVICES}))):
            raise RuntimeError("The panel lacks its devices.")
        cases = ([case(each) for _ in range(201)] for each in ({"devices": _DEVICES}, _VALVE))
        four, one = in_turns(200, *(visitor.edits(each, with_steps=False) for each in cases))
    detail = f"{milliseconds(four)} against {milliseconds(one)}"
    yield Figure("A panel with four devices against one with a single device", four / one, "times", detail, at_most=4)
