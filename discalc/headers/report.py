"""A solved header as plain values, for its page, its sheet and its revisions. `HeaderReport` sets them out."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from discalc.headers.layouts import layout_of
from discalc.headers.models import Header
from discalc.headers.solution import SolvedHeaders, in_every_language
from discalc.limits.calculating import solved
from discalc.projects.models import Device
from sizing.engine.common import pipes
from sizing.engine.common.limits import exceeds
from sizing.engine.common.text import named
from sizing.engine.common.units import DIAMETER, LENGTH, shown
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import labelled
from sizing.engine.loads.header import HIGHEST_MACH
from sizing.engine.record.grades import worst
from sizing.engine.study.device import DeviceResult
from sizing.engine.study.network.equipment import ConnectedEquipment
from sizing.engine.study.network.failures import best_widening, fails, failures_by_event
from sizing.engine.study.network.solving import Counting
from sizing.engine.study.network.tree import Branch


def report_of(
    header: Header, found: SolvedHeaders, results: Mapping[int, DeviceResult], counting: Counting
) -> dict[str, Any]:
    """`results` are those of the equipment with its new header data."""
    solution, tag = found.solution, header.item.tag
    report: dict[str, Any] = {
        "layout": layout_of(header, found.devices),
        "problems": [in_every_language(each) for each in solution.problems],
        "grade": "invalid",
    }
    if solution.is_refused:
        return report
    branches = solution.network.tree.branches
    places = {at: own for own, at in enumerate(at for at, each in enumerate(branches) if each.header == tag)}
    devices, keys, failing = list[dict[str, Any]](), list[tuple[int, str]](), dict[int, list[int]]()
    for item in counting([*found.equipment.values()]):
        if not (tags := [own for own, (name, _segment) in item.connections.items() if name == tag]):
            continue
        failures = failures_by_event(item, solution) if fails(results[item.key]) else {}
        shared = _of_equipment(found, item, results[item.key], failures)
        for own in tags:
            for event in (event for event, failed in failures.items() if own in failed):
                failing.setdefault(event, []).append(len(devices))
            devices.append(shared | _of_device(found, item, own, places))
            keys.append((item.key, own))
    numbers = {key: number for number, key in enumerate(keys)}
    events = [_of_event(found, at, places, numbers, failing.get(at, [])) for at in range(len(solution.network.events))]
    events = [each for each in events if each["flows"] or any(each["name"] == own["name"] for own in header.events)]
    is_fast = any(exceeds(state[3] / state[5], HIGHEST_MACH) for event in events for state in event["states"].values())
    grade = worst([*(each["grade"] for each in devices), "doubtful" if is_fast else "clear"])
    if not devices:
        report["problems"].append(in_every_language(lambda: _("No device is connected to the header yet.")))
    return report | {
        "grade": "invalid" if report["problems"] else grade,
        "outlet": branches[next(iter(places))].outlet,
        "segments": [_of_segment(branches[at], places, header.units) for at in places],
        "devices": devices,
        "events": events or [_at_rest()],
    }


def _at_rest() -> dict[str, Any]:
    """So that the tree can be drawn before anything flows."""
    return {
        "name": "",
        "is_named": False,
        "is_solved": True,
        "is_gas": True,
        "scenarios": [],
        "states": {},
        "flows": {},
        "failing": [],
    }


def _of_segment(branch: Branch, places: Mapping[int, int], units: str) -> dict[str, Any]:
    segment, (bore, resistance) = branch.segment, branch.pipe
    size = shown(bore, DIAMETER, units) if segment.bore else pipes.size_name(segment.size, units)
    return {
        "name": branch.name,
        "into": None if branch.into is None else places[branch.into],
        "pipe": f"{size} · {shown(segment.length, LENGTH, units)}",
        "bore": bore,
        "resistance": resistance,
    }


def _of_equipment(
    found: SolvedHeaders, item: ConnectedEquipment, result: DeviceResult, failures: dict[int, set[str]]
) -> dict[str, Any]:
    """Its devices protect it together, so they share its verdict."""
    is_blocked = any(key in found.solution.obstacles for key in item.cases)
    grade = "fail" if failures and not is_blocked else result.grade
    widening = best_widening(item, found.solution, failures) if grade == "fail" else None
    utilisations = [each.values["utilisation"].value for each in result.results if "utilisation" in each.values]
    has_a_reason = grade in ("doubtful", "fail", "invalid") and not is_blocked
    return {
        "id": item.key,
        "equipment": item.tag,
        "grade": grade,
        "utilisation": max(map(float, utilisations), default=None),
        "reason": in_every_language(partial(_reason, found.devices[item.key], result)) if has_a_reason else None,
        "widening": widening
        and widening._asdict() | {"segment": found.solution.network.tree.branches[widening.segment].name},
    }


def _reason(device: Device, in_english: DeviceResult) -> str:
    """In the active language."""
    scenarios, result = list(device.scenarios.all()), in_english
    if get_language() != "en":
        record = device.unsolved(scenarios)
        result = solved(record.cases, record.causes)
    for scenario, own in zip(scenarios, result.results, strict=True):
        if own.grade == result.grade:
            errors = (labelled(FIELDS.get(each.field), each.message) for each in own.errors)
            checks = (
                each.message for each in own.checks if each.level == "fail" or (each.is_doubt and own.grade != "fail")
            )
            return named(scenario.name, next(errors, "") or next(checks, own.verdict))
    return result.verdict


def _of_device(found: SolvedHeaders, item: ConnectedEquipment, tag: str, places: Mapping[int, int]) -> dict[str, Any]:
    network, unsolved = found.solution.network, found.solution.unsolved_events
    each_worst = [network.worst(item, key, tag) for key in item.cases if network.inflow(key, tag)]
    highest = max(each_worst, key=lambda each: each.pressure, default=None)
    if highest and (highest.event in unsolved or network.discharge(highest.event).not_gas):
        highest = None
    return {
        "tag": tag,
        "segment": places[network.junction(item, tag)],
        "pressure": highest and highest.pressure,
        "event": network.events[highest.event].name if highest and network.events[highest.event].is_named else "",
        "idle_pressure": network.idle_pressure(item, tag)[0] if tag in item.discs else None,
    }


def _of_event(
    found: SolvedHeaders, at: int, places: Mapping[int, int], numbers: Mapping[tuple[int, str], int], failing: list[int]
) -> dict[str, Any]:
    network = found.solution.network
    event, discharge = network.events[at], network.discharge(at)
    is_solved = at not in found.solution.unsolved_events
    is_gas = not any(each.junction in places for each in discharge.not_gas)
    states = discharge.states if is_solved and is_gas else {}
    flows = {
        str(numbers[each.equipment, each.tags[0]]): discharge.streams[each].flow if each.is_gas else None
        for each in network.inflows_in(at)
        if each.junction in places
    }
    return {
        "name": event.name,
        "is_named": event.is_named,
        "is_solved": is_solved,
        "is_gas": is_gas,
        "scenarios": [found.solution.scenario_names[key] for key in event.scenarios],
        "states": {
            str(places[segment]): [*map(float, (*(state.stream or (0, 0, 0)), *state[1:]))]
            for segment, state in states.items()
            if segment in places
        },
        "flows": flows,
        "failing": failing,
    }
