"""Random trees: what must hold for any header, and agreement between the tree and each device's own case."""

import random
from itertools import pairwise

import pytest

from sizing.engine.study.network import discharge
from sizing.engine.study.network.equipment import ConnectedEquipment
from sizing.engine.study.network.failures import best_widening, failures_by_event
from sizing.engine.study.network.network import HeaderEvent
from sizing.engine.study.network.solving import solve_headers
from sizing.engine.study.network.tree import HeaderLayout
from tests.headers.plant import DISC, GAS, LINE, VALVE, flow_in_the_main


def segment(name, into, mm, metres, k=1):
    return {"name": name, "into": into, "bore": f"{mm} mm", "length": f"{metres} m", "k": str(k)}


def solved(segments, devices, *events):
    """`devices` are each a case and its segment. Without events, they all relieve together."""
    equipment = [
        ConnectedEquipment(key, f"V-{key}", {key: case}, [""], {"": ("H", at)})
        for key, (case, at) in enumerate(devices)
    ]
    listed = [HeaderEvent(str(each), tuple(each)) for each in events or [range(len(devices))]]
    found = solve_headers([HeaderLayout("H", segments)], equipment, listed)
    assert not found.problems
    return found, equipment


def pressures(found):
    return {
        each.name: found.network.discharge(0).pressure_at(at) for at, each in enumerate(found.network.tree.branches)
    }


def random_plant(seed):
    chance = random.Random(seed)
    into = ["outlet", *(f"S{chance.randrange(at)}" for at in range(1, 6))]
    segments = [
        segment(f"S{at}", each, chance.randint(200, 400), chance.randint(2, 80)) for at, each in enumerate(into)
    ]
    devices = [
        (
            case | {"molar_mass": chance.randint(16, 60), "temperature": f"{chance.randint(290, 450)} K"},
            f"S{chance.randrange(6)}",
        )
        for case in (DISC, VALVE, chance.choice([DISC, VALVE]))
    ]
    return chance, segments, devices


@pytest.mark.parametrize("seed", range(8))
def test_splitting_a_segment_changes_nothing_and_a_further_flow_lowers_no_pressure(seed):
    chance, segments, devices = random_plant(seed)
    found = solved(segments, devices)[0]
    before, cut = pressures(found), chance.choice(segments)
    half = {"length": f"{float(cut['length'].split()[0]) / 2} m", "k": "0.5"}
    split = [
        *(each for each in segments if each is not cut),
        cut | half | {"into": "Rest"},
        cut | half | {"name": "Rest"},
    ]
    after = pressures(solved(split, devices)[0])
    assert {name: after[name] for name in before} == pytest.approx(before, rel=1e-5)
    further = pressures(solved(segments, [*devices, (VALVE, chance.choice(segments)["name"])])[0])
    assert all(further[name] > before[name] for name in before)
    for key, (_case, at) in enumerate(
        devices
    ):  # A case mixes streams that are mixed already, which errs to the safe side.
        assert 0.9999 < found.results[key].results[0].values["header_pressure"].value * 14.50377 / before[at] < 1.01


@pytest.mark.parametrize("together", [25, 1])
def test_discs_that_choke_each_other_settle_by_either_method(monkeypatch, together):
    monkeypatch.setattr(discharge, "MOST_STEPS", together)
    found = solved([segment("Main", "outlet", 200, 600)], [(DISC | {"burst_pressure": "0.1 barg"}, "Main")] * 4)[0]
    full_flows = [each.results[0].values["capacity"].value / 0.9 for each in found.results.values()]
    assert flow_in_the_main(pressures(found)["Main"] / 14.50377, metres=600) == pytest.approx(sum(full_flows), rel=1e-3)


def test_an_open_size_grows_and_its_neighbours_see_the_larger_flow():
    open_size = {name: DISC[name] for name in DISC.keys() - {"size", "burst_pressure"}} | {"flow": "3.75 kg/s"}
    found = solved([segment("Main", "outlet", 200, 60)], [(open_size, "Main"), (VALVE | {"flow": "7 kg/s"}, "Main")])[0]
    alone, disc = (each[0].results[0].values for each in (found.without_header, found.results))
    assert (alone["size"].value, disc["size"].value) == (3, 4)
    assert pressures(found)["Main"] / 14.50377 == pytest.approx(disc["header_pressure"].value, rel=1e-4)


def test_the_rows_cover_an_event_with_a_higher_pressure_before_opening():
    """Next to the disc, a flow adds more to the disc's own than it gives alone. A far one does the opposite."""
    segments = [segment("Near", "Far", 150, 40), segment("Far", "outlet", 200, 60)]
    flows = (f"{each / 10} kg/s" for each in range(20, 60, 4))
    raised = 0
    for flow in flows:
        devices = [(DISC, "Near"), (VALVE, "Near"), (VALVE | {"flow": flow}, "Far")]
        both, equipment = solved(segments, devices, (0, 1), (0, 2))
        network, values = both.network, both.results[0].results[0].values
        for event in (0, 1):
            alone = equipment[0].solved(network.written(equipment[0], event)).results[0].values
            for name in ("header_pressure", "header_superimposed_pressure"):
                assert values[name].value >= alone[name].value * (1 - 1e-5)
        raised += "pressure_before_opening" in both.written[0][0][""]["header"][0]
    assert raised


def test_the_segment_to_widen_is_the_one_that_lowers_the_pressure_most():
    """It is neither the narrowest, nor the longest, nor the last."""
    names = ["Tail", "Long", "Busy", "Stack", "outlet"]
    sizes = [(125, 1), (400, 300), (200, 60), (500, 10)]
    segments = [segment(*route, *size) for route, size in zip(pairwise(names), sizes, strict=True)]
    found, [disc, _valve] = solved(segments, [(DISC, "Tail"), (VALVE | {"flow": "8 kg/s"}, "Busy")])
    assert names[best_widening(disc, found, failures_by_event(disc, found)).segment] == "Busy"


def test_a_neighbour_sends_more_while_this_disc_is_still_closed():
    large = DISC | {"mawp": "2 barg", "size": "8 in", "burst_pressure": "1 barg", "flow": "5 kg/s"}
    late = DISC | {"mawp": "6 barg", "size": "4 in", "burst_pressure": "5.3 barg", "reverse_pressure_rating": "0.8 bar"}
    segments = [segment("Main", "outlet", 300, 400)]
    alone = pressures(solved(segments, [(large, "Main")])[0])["Main"] / 14.50377
    result = solved(segments, [(large, "Main"), (late, "Main")])[0].results[1].results[0]
    assert result.values["header_superimposed_pressure"].value == pytest.approx(alone, rel=0.005)
    assert "reverse_pressure" in {check.code for check in result.checks if check.level == "fail"}


def test_a_disc_without_a_certified_kr_sends_at_least_what_any_disc_would():
    segments, sent = [segment("Main", "outlet", 300, 120)], {}
    for kr in ("0.2", None):
        sent[kr] = pressures(solved(segments, [(DISC | {"kr": kr}, "Main")])[0])["Main"]
    assert sent[None] >= sent["0.2"]


def test_gas_is_accelerated_into_a_narrower_segment():
    """By Fanno flow, with the stagnation pressure kept at the reducer, it is 2.205 bara. Without that, 2.02."""
    segments = [segment("Main", "Stack", 387.35, 30, 0.5), segment("Stack", "outlet", 202.72, 10, 0.3)]
    equipment = ConnectedEquipment(0, "V", {0: VALVE | {"flow": "10.65 kg/s"}}, [""], {"": ("H", "Main")})
    found = solve_headers([HeaderLayout("H", segments, "0.5 barg")], [equipment], [])
    in_its_case = found.results[0].results[0].values["header_pressure"].value
    assert 2.205 <= in_its_case < 1.05 * 2.205
    assert pressures(found)["Main"] / 14.50377 == pytest.approx(in_its_case, rel=1e-4)


@pytest.mark.parametrize(("flow", "bursts"), [("3.3 kg/s", True), ("0.3 kg/s", False)])
def test_a_back_up_disc_loads_the_header_if_the_vessel_gets_to_its_burst_pressure(flow, bursts):
    """The K valve passes 3.4 kg/s at 12.1 barg. The disc may burst from 10.5 barg, and then sends about 15 kg/s."""
    valve = {"tag": "PSV", "method": "valve", "valve_type": "pilot", "orifice": "K", "set_pressure": "10 barg"}
    disc = {"tag": "PSE", "method": "kr", "size": "4 in", "kr": "1", "piping": LINE, "burst_pressure": "11.1 barg"}
    case = GAS | {"mawp": "10 barg", "application": "fire", "flow": flow, "devices": [valve, disc]}
    backed_up = ConnectedEquipment(0, "A", {0: case}, [""], dict.fromkeys(("PSV", "PSE"), ("H", "Main")))
    neighbour = ConnectedEquipment(1, "B", {1: VALVE}, [""], {"": ("H", "Main")})
    layout = HeaderLayout("H", [segment("Main", "outlet", 300, 100)])
    found = solve_headers([layout], [backed_up, neighbour], [HeaderEvent("Fire", (0, 1))])
    behind = found.results[1].results[0].values["header_superimposed_pressure"].value
    assert not found.problems
    assert (flow_in_the_main(behind, 300, 100) > 15) == bursts
    assert found.results[0].status == "pass"
