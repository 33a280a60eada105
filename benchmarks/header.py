"""A project's header, solved and stored, against the panel of one of its devices."""

import random
from collections.abc import Iterator
from typing import Any

from benchmarks.measuring import Figure, in_turns, milliseconds
from benchmarks.server import Visitor, serving, unpacked
from discalc.accounts.models import User
from discalc.headers import editing, recalculating
from discalc.headers.layouts import EnteredHeader
from discalc.headers.models import Header
from discalc.projects import bulk, managing
from discalc.projects.models import Device, Scenario
from sizing.engine.study.device import split_case

_LINE = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "3 m"}, {"type": "exit"}]
_DISC = {"method": "kr", "kr": "1", "piping": _LINE, "reverse_pressure_rating": "3 barg"}
_VALVE = {"method": "valve", "valve_type": "bellows"}
_EVENTS = 10


def _case(chance: random.Random, number: int) -> dict[str, Any]:
    """Every second one is a disc. The sizes are left to be selected."""
    duty = {"mawp": f"{chance.uniform(6, 20):.1f} barg", "flow": f"{chance.uniform(1000, 4000):.0f} kg/h"}
    gas = {"fluid": chance.choice(["Nitrogen", "Methane", "Air"]), "temperature": f"{chance.uniform(20, 150):.0f} degC"}
    return {"units": "metric", "service": "gas", **gas, **duty, **(_VALVE if number % 2 else _DISC)}


def _segments(units: int) -> Iterator[dict[str, str]]:
    """Each unit has five areas along its main, and each area ten devices along its own. So it has 100 segments."""
    for unit in range(units):
        for area in range(5):
            main = f"Main {unit}.{area}"
            into = f"Main {unit}.{area - 1}" if area else f"Main {unit - 1}.0" if unit else "outlet"
            yield {"name": main, "into": into, "size": "48 in" if units > 1 else "24 in", "length": "30 m", "k": "0.5"}
            for at in range(10):
                line = f"Line {unit}.{area}.{at}" if at else main
                if at:
                    into = f"Line {unit}.{area}.{at - 1}" if at > 1 else main
                    yield {"name": line, "into": into, "size": "14 in", "length": "8 m", "k": "0.3"}
                yield {
                    "name": f"Tail {50 * unit + 10 * area + at}",
                    "into": line,
                    "size": "8 in",
                    "length": "5 m",
                    "k": "1",
                }


def saved_header(units: int) -> Header:
    """Each device relieves in two of the events."""
    user = User.objects.create_user(f"header{units}@example.com", "not used")
    project, chance, prepared = managing.create_project(user, {"name": "Plant"}), random.Random(5), []
    for number in range(50 * units):
        shared, own = split_case(_case(chance, number))
        device = Device(project=project, tag=f"V-{number}", inputs=shared)
        prepared.append(bulk.prepare(device, [Scenario(name="Relief", inputs=own)]))
    bulk.save_all(project, user, prepared, "benchmark")
    tags = [each.device.tag for each in prepared]
    together = [
        [tag for at, tag in enumerate(tags) if event in (at % 5, 5 + at % 50 // 10)] for event in range(_EVENTS)
    ]
    entered = {
        "tag": "H-1",
        "segments": [*_segments(units)],
        "connections": [{"equipment": tag, "segment": f"Tail {at}"} for at, tag in enumerate(tags)],
        "events": [
            {"name": f"Event {at}", "scenarios": [{"equipment": tag, "scenario": "Relief"} for tag in each]}
            for at, each in enumerate(together)
        ],
    }
    header = editing.create_header(project, user, EnteredHeader.model_validate(entered))
    solve(header)
    if header.item.status != "pass":
        raise RuntimeError(f"The header does not pass: {header.item.solve().verdict}")
    return header


def solve(header: Header) -> None:
    """From reading the equipment to storing its verdicts."""
    Device.objects.filter(project=header.item.project).update(header_data={})
    recalculating.recalculate(header.pk)
    header.item.refresh_from_db()


def header() -> Iterator[Figure]:
    small = saved_header(1)
    disc = small.item.project.devices.tagged("V-24").get().unsolved().cases[0]
    cases = [disc | {"flow": f"{2000 + number} kg/h"} for number in range(160)]
    with serving() as site:
        visitor = Visitor(site)
        if "Pressures in the header" not in unpacked(visitor.panel(disc)):
            raise RuntimeError("The panel lacks its header.")
        edit = visitor.edits(cases, with_steps=False)
        whole, panels = in_turns(7, lambda: solve(small), lambda: [edit() for _ in range(20)])
    what, detail = (
        "50 devices, 100 segments and 10 events",
        f"{milliseconds(whole)} against {milliseconds(panels / 20)}",
    )
    yield Figure(f"{what} against one device's panel", whole / (panels / 20), "times", detail, at_most=100)
    large = saved_header(10)
    tenfold, whole = in_turns(3, lambda: solve(large), lambda: solve(small))
    detail = f"{milliseconds(tenfold)} against {milliseconds(whole)}"
    yield Figure("Ten times as many devices and segments", tenfold / whole, "times", detail, at_most=15)
