"""Solving the equipment and its headers in turns, until all the flows agree."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import N_, listed, quoted
from sizing.engine.common.units import GAUGE, shown
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.kinds import Context
from sizing.engine.inputs.devices import rows_of, tag_in
from sizing.engine.study.device import DeviceResult
from sizing.engine.study.network.discharge import Inflow
from sizing.engine.study.network.equipment import ConnectedEquipment, Written
from sizing.engine.study.network.network import HeaderEvent, Network, outlet_fields
from sizing.engine.study.network.tree import HeaderLayout, Tree, Wording, segment_key, tree_of, worded

MOST_ROUNDS = 12
_AGREES = 1e-4
Counting = Callable[[Sequence[ConnectedEquipment]], Iterator[ConnectedEquipment]]  # to show progress


@dataclass
class HeaderSolution:
    """All by the key of the equipment, or of the scenario."""

    network: Network
    scenario_names: Mapping[int, str]  # each with its equipment's tag
    problems: list[Wording] = field(default_factory=list)
    is_refused: bool = False  # as a whole, so that it has no pressures
    written: dict[int, Written] = field(default_factory=dict)
    results: dict[int, DeviceResult] = field(default_factory=dict)
    without_header: dict[int, DeviceResult] = field(default_factory=dict)
    obstacles: dict[int, list[Wording]] = field(default_factory=dict)  # why a scenario can have no verdict
    doubts: dict[int, list[Wording]] = field(default_factory=dict)  # why a closed disc's pressure may be higher
    unsolved_events: set[int] = field(default_factory=set)


def solve_headers(
    layouts: Sequence[HeaderLayout],
    equipment: Sequence[ConnectedEquipment],
    events: Sequence[HeaderEvent],
    counting: Counting = iter,
    faults: Sequence[Wording] = (),
) -> HeaderSolution:
    """With `faults` that the caller has found, nothing is solved."""
    atmosphere = max(map(_atmosphere_of, equipment), default=Context().atmosphere)
    tree, inflows = tree_of(layouts, atmosphere), dict[int, Sequence[Inflow]]()
    names = {key: f"{item.tag} · {case.get('scenario', key)}" for item in equipment for key, case in item.cases.items()}
    build = partial(Network, tree, _with_lone_scenarios(events, names), inflows, atmosphere)
    found = HeaderSolution(build(), names, [*faults, *(tree.problems or _loose_connections(tree, equipment))])
    if found.problems:
        found.is_refused = True
        return found
    for item in counting(equipment):
        outlets = {tag: tree.branches[found.network.junction(item, tag)].outlet for tag in item.connections}
        first = {key: {tag: outlet_fields(item, outlets[tag]) for tag in item.relieving(key)} for key in item.cases}
        found.without_header[item.key] = item.solved(first)
        inflows |= _inflows_of(item, found.without_header[item.key], found.network)
    for _round in range(MOST_ROUNDS):
        found.network, changed = build(), dict[int, Sequence[Inflow]]()
        for item in counting(equipment):
            if (written := found.network.written(item)) != found.written.get(item.key):
                found.written[item.key], found.results[item.key] = written, item.solved(written)
                # A scenario that the header's pressure leaves without a result still sends what it did.
                again = _inflows_of(item, found.results[item.key], found.network)
                changed |= {key: own for key, own in again.items() if not _agree(key, own, found.network)}
        if not changed:
            break
        inflows |= changed
    _note_what_is_not_solved(found, equipment, unsettled=set(changed))
    for item in equipment:
        for doubt in _above_outlet_ratings(item, found.network):
            found.doubts.setdefault(item.key, []).append(doubt)
    return found


def _above_outlet_ratings(item: ConnectedEquipment, network: Network) -> Iterator[Wording]:
    """While a valve stays closed. Its own scenarios check the pressures at which it relieves."""
    for row in rows_of(next(iter(item.cases.values()), {})):
        rating, tag = FIELDS["valve_outlet_rating"].kind.read_or_none(row.get("valve_outlet_rating")), tag_in(row)
        if not (rating and tag in item.connections):
            continue
        if exceeds(behind := network.idle_pressure(item, tag)[0] - network.atmosphere, rating):
            message = N_(
                "While {tag} is closed, the header's pressure can be {behind}, which is above its outlet rating."
            )
            yield worded(message, tag=tag or item.tag, behind=shown(behind, GAUGE, item.units))


def _atmosphere_of(item: ConnectedEquipment) -> float:
    declared = FIELDS["atmospheric_pressure"]
    entered = next(iter(item.cases.values()), {}).get(declared.name)
    return float((entered and declared.kind.read_or_none(entered)) or Context().atmosphere)


def _with_lone_scenarios(events: Sequence[HeaderEvent], names: Mapping[int, str]) -> list[HeaderEvent]:
    named = [
        HeaderEvent(each.name, tuple(filter(names.__contains__, dict.fromkeys(each.scenarios)))) for each in events
    ]
    together = {key for each in named for key in each.scenarios}
    return [*named, *(HeaderEvent(name, (key,), is_named=False) for key, name in names.items() if key not in together)]


def _loose_connections(tree: Tree, equipment: Sequence[ConnectedEquipment]) -> Iterator[Wording]:
    for item in equipment:
        for tag, (header, segment) in item.connections.items():
            if (header, segment_key(segment)) not in tree.places:
                message = N_(
                    "{tag} is connected to the segment {name}, but the header has no such segment. Connect it to "
                    "another."
                )
                yield worded(message, tag=tag or item.tag, name=quoted(segment))


def _inflows_of(item: ConnectedEquipment, solved: DeviceResult, network: Network) -> dict[int, Sequence[Inflow]]:
    """By scenario, as far as they are known."""
    junctions = {tag: network.junction(item, tag) for tag in item.connections}
    found = {key: item.inflows(key, result, junctions) for key, result in zip(item.cases, solved.results, strict=True)}
    return {key: each for key, each in found.items() if each is not None}


def _agree(scenario: int, again: Sequence[Inflow], network: Network) -> bool:
    before = network.inflows.get(scenario)
    if before is None or [(each.tags, each.is_gas) for each in before] != [(each.tags, each.is_gas) for each in again]:
        return False
    for event in network.events_of[scenario]:
        for old, new in (pair for pair in zip(before, again, strict=True) if pair[0].is_gas):
            pressure = network.discharge(event).states[old.junction].start
            if not all(map(partial(math.isclose, rel_tol=_AGREES), old.against(pressure), new.against(pressure))):
                return False
    return True


def _note_what_is_not_solved(
    found: HeaderSolution, equipment: Sequence[ConnectedEquipment], unsettled: set[int]
) -> None:
    """It concerns the devices that share an outlet with it: those in the same event, and every closed disc."""
    network, owners = found.network, {key: item for item in equipment for key in item.cases}
    outlets = {
        item.key: {tag: network.tree.path(network.junction(item, tag))[-1] for tag in item.connections}
        for item in equipment
    }
    open_outlets: dict[int, list[tuple[Wording, set[int]]]] = {}  # with the equipment that knows of it already

    def note(problem: Wording, of: set[int], concerned: Sequence[int], knowing: set[int]) -> None:
        found.problems.append(problem)
        for key in concerned:
            if of.intersection(outlets[owners[key].key][tag] for tag in owners[key].relieving(key)):
                found.obstacles.setdefault(key, []).append(problem)
        for outlet in of:
            open_outlets.setdefault(outlet, []).append((problem, knowing))

    for item in equipment:
        of_item = set(outlets[item.key].values())
        if not item.cases:
            note(
                worded(N_("{tag} has no scenario yet, so its flow into the header is not known."), tag=item.tag),
                of_item,
                (),
                {item.key},
            )
        for key in (each for each in item.cases if each not in network.inflows):
            events = network.events_of[key]
            others = {each for event in events for each in network.events[event].scenarios if each in network.inflows}
            note(_unknown_flow(item, key), of_item, sorted(others), {item.key})
            found.unsolved_events.update(events)
    for at, event in enumerate(network.events):
        for problem, of in _in_an_event(network, at, owners, unsettled):
            note(problem, of, event.scenarios, {owners[key].key for key in event.scenarios})
            found.unsolved_events.add(at)
    for item in equipment:
        behind_discs = (each for tag in sorted(item.discs) for each in open_outlets.get(outlets[item.key][tag], ()))
        if doubt := next((problem for problem, knowing in behind_discs if item.key not in knowing), None):
            message = N_("The header's pressure on the closed disc may be higher than calculated. {reason}")
            found.doubts[item.key] = [worded(message, reason=doubt)]


def _unknown_flow(item: ConnectedEquipment, scenario: int) -> Wording:
    if all(item.choices[scenario][tag].may_use_a_header for tag in item.relieving(scenario)):
        message = N_(
            "The scenario {name} of {tag} has no result, so its flow into the header is not known. Complete it."
        )
    else:
        message = N_(
            "The flow of {tag} into the header is not known in its scenario {name}. A disc on a header needs the KR "
            "method, and a valve needs a method that sizes it."
        )
    return worded(message, tag=item.tag, name=quoted(item.cases[scenario].get("scenario", scenario)))


def _in_an_event(
    network: Network, at: int, owners: Mapping[int, ConnectedEquipment], unsettled: set[int]
) -> Iterator[tuple[Wording, set[int]]]:
    """Each problem, with the last segments of the trees that it concerns."""
    event, discharge, tree = network.events[at], network.discharge(at), network.tree
    tags = {owners[key].key: owners[key].tag for key in event.scenarios}
    outlets = {each: tree.path(each.junction)[-1] for each in network.inflows_in(at)}
    for inflow in discharge.not_gas:
        others = [each for each, outlet in outlets.items() if outlet == outlets[inflow] and each is not inflow]
        if others or outlets[inflow] in discharge.states:
            taken = {*discharge.states, *(at for each in others for at in tree.path(each.junction))}
            meeting = next(each for each in tree.path(inflow.junction) if each in taken)
            message = N_(
                "In {event}, liquid or two phases from {tag} join another flow in the segment {name}. The header's "
                "equation holds only for gas. Give the device a line of its own, or separate the liquid before the "
                "header."
            )
            tag = listed(filter(None, inflow.tags)) or tags[inflow.equipment]
            yield (
                worded(message, event=quoted(event.name), tag=tag, name=quoted(tree.branches[meeting].name)),
                {outlets[inflow]},
            )
    if not discharge.is_settled or unsettled.intersection(event.scenarios):
        message = N_(
            "In {event}, the header's pressures and the devices' flows do not settle. Enter the size and the burst "
            "pressure of each device, or widen the header."
        )
        yield worded(message, event=quoted(event.name)), set(outlets.values())
