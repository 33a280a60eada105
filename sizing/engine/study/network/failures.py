"""For equipment that fails on its header: in which events, and which segment to widen. Both are found by trial."""

from collections.abc import Iterable
from typing import NamedTuple

from sizing.engine.report.result import Result
from sizing.engine.study.device import DeviceResult
from sizing.engine.study.network.equipment import ConnectedEquipment
from sizing.engine.study.network.network import Network
from sizing.engine.study.network.solving import HeaderSolution

_REVERSE = "reverse_pressure"
_MOST_SIZES = 4  # above the present one
_FINALISTS = 3


class Widening(NamedTuple):
    segment: int
    size: float
    before: float  # psia, at the device
    after: float
    is_enough: bool  # for the equipment to pass


def fails(result: Result | DeviceResult) -> bool:
    """A header whose pressure reaches the relieving pressure leaves no result, but it is a failure."""
    if isinstance(result, DeviceResult):
        return any(map(fails, result.results))
    return result.status == "fail" or any(each.field == "header" and each.row is None for each in result.errors)


def failures_by_event(item: ConnectedEquipment, solution: HeaderSolution) -> dict[int, set[str]]:
    """The tags of the connected devices that fail in each event."""
    network, solved, found = solution.network, solution.results[item.key], dict[int, set[str]]()
    broken = _broken_backwards(item, solved.results)
    for at, (scenario, result) in enumerate(zip(item.cases, solved.results, strict=True)):
        events = network.events_of[scenario]
        for event in events if fails(result) else ():
            own = item.solved(network.written(item, event)).results[at] if broken or events[1:] else result
            if fails(own):
                tags = {each.device for each in own.checks if each.level == "fail"}
                found[event] = set(item.connections) if "" in tags or not tags else tags & item.connections.keys()
    for tag in broken:
        events, low = [event for _pressure, event in network.idle_events(item, tag)], 0
        high = len(events)
        while low < high:  # They are in the order of falling pressure.
            middle = (low + high) // 2
            trial = item.solved(network.written(item, events[middle]))
            is_broken = tag in _broken_backwards(item, trial.results)
            low, high = (middle + 1, high) if is_broken else (low, middle)
        for event in events[:low]:
            found.setdefault(event, set()).add(tag)
    return found


def _broken_backwards(item: ConnectedEquipment, results: Iterable[Result]) -> set[str]:
    parts = (pair for result in results for pair in result.by_device.items())
    return {
        tag
        for tag, own in parts
        if tag in item.connections and any(each.code == _REVERSE and each.level == "fail" for each in own.checks)
    }


def best_widening(item: ConnectedEquipment, solution: HeaderSolution, failures: dict[int, set[str]]) -> Widening | None:
    """None if the equipment fails without the header too, or if no wider pipe lowers its pressure.

    Each segment between the device and the outlet is tried one size wider. The best then grows until the device passes.
    """
    network = solution.network
    places = [(event, network.junction(item, tag)) for event, tags in failures.items() for tag in tags]
    if fails(solution.without_header[item.key]) or not places:
        return None
    event, junction = max(places, key=lambda place: network.discharge(place[0]).pressure_at(place[1]))
    tree, before = network.tree, network.discharge(event).pressure_at(junction)
    trials = {at: network.widened(at, sizes[0]) for at in tree.path(junction) if (sizes := tree.wider_sizes(at))}

    def pressure_in(trial: Network) -> float:
        return trial.discharge(event).pressure_at(junction)

    def utilisation_in(trial: Network) -> float:
        results = item.solved(trial.written(item)).results
        return max(float(each.values["utilisation"].value) if "utilisation" in each.values else 1e9 for each in results)

    if is_gas := not network.discharge(event).not_gas:
        # A disc sends more through a wider header, so the best few are tried with their flows settled again.
        ranked = sorted(trials, key=lambda at: network.discharge(event).pressure_in(trials[at].tree, junction))
        trials = {at: trials[at] for at in ranked[:_FINALISTS]}
    best = min(trials, key=lambda at: (pressure_in if is_gas else utilisation_in)(trials[at]), default=None)
    if best is None or (is_gas and pressure_in(trials[best]) >= before):
        return None
    sizes = tree.wider_sizes(best)[:_MOST_SIZES]
    enough = next(
        (each for each in sizes if item.solved(network.widened(best, each).written(item)).status == "pass"), None
    )
    size = enough or sizes[0]
    if not (is_gas or enough or any(each.equipment == item.key for each in network.discharge(event).not_gas)):
        return None
    return Widening(best, size, before, pressure_in(network.widened(best, size)), enough is not None)
