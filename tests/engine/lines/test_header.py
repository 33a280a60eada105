"""A discharge header in one case. Its pressures are checked against `fluids` and against the stated equation."""

import math
import random

import pytest
from fluids.compressible import isothermal_gas

from sizing.engine import solve
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.engine.study.device import solve_device

R = 8314.46
GAS = {"units": "metric", "service": "gas", "molar_mass": 28, "k": 1.4, "z": 1, "temperature": "320 K"}
VALVE = GAS | {"method": "valve", "valve_type": "pilot", "mawp": "30 barg", "flow": "2 kg/s"}
LINE = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "3 m"}, {"type": "exit"}]
DISC = GAS | {"method": "kr", "mawp": "5 barg", "size": "3 in", "kr": 1, "piping": LINE, "flow": "0.5 kg/s"}
NEIGHBOUR = {"flow": "1 kg/s", "molar_mass": 28, "temperature": "320 K"}


def segment(mm=100, metres=50, k=1, **joining):
    return {"bore": f"{mm} mm", "length": f"{metres} m", "k": k, **joining}


def flow_by_fluids(bara, outlet=1.01353, mm=100, metres=50, k=1):
    friction, bore = 0.25 / math.log10(0.04572 / (3.7 * mm)) ** 2, mm / 1000
    density = bara * 1e5 * 28 / (R * 320)
    return isothermal_gas(density, friction, P1=bara * 1e5, P2=outlet * 1e5, L=metres + k * bore / friction, D=bore)


@pytest.mark.parametrize("outlet", [1.01353, 2.5])
def test_one_segment_agrees_with_the_fluids_library(solved, outlet):
    found = solved(
        VALVE, back_pressure=f"{outlet} bara", header=[segment(flow="0.5 kg/s", molar_mass=28, temperature="320 K")]
    )
    assert flow_by_fluids(found["header_pressure"], outlet) == pytest.approx(2.5, rel=1e-3)
    assert flow_by_fluids(found["header_superimposed_pressure"], outlet) == pytest.approx(0.5, rel=1e-3)


def test_a_disc_sends_its_full_flow_at_the_pressure_that_this_flow_gives(solved):
    found = solved(DISC, header=[segment(130, 200)])
    full_flow = found["capacity"] / 0.9
    assert flow_by_fluids(found["header_pressure"], mm=130, metres=200) == pytest.approx(full_flow, rel=1e-3)
    entered = solved(DISC, back_pressure=f"{found['header_pressure']} bara")
    assert entered["capacity"] == pytest.approx(found["capacity"])
    assert found["capacity"] < 0.97 * solved(DISC)["capacity"]


def test_an_open_size_is_the_smallest_that_passes_with_the_header(solved):
    flow = f"{0.99 * solved(DISC)['capacity']} kg/s"
    case = DISC | {"flow": flow, "header": [segment(130, 200)]}
    assert solved(DISC, size=None, flow=flow)["size"] == 3
    assert (solved(case, size=None)["size"], solved(case, size=None).status, solved(case).status) == (4, "pass", "fail")


def _random_header(chance):
    def joining():
        return {
            "flow": f"{chance.uniform(0.1, 2)} kg/s",
            "molar_mass": chance.uniform(2, 80),
            "temperature": f"{chance.uniform(250, 600)} K",
        }

    return [
        segment(
            chance.uniform(150, 400),
            chance.uniform(1, 80),
            chance.uniform(0, 3),
            **(joining() if chance.random() < 0.5 else {}),
        )
        for _ in range(chance.randint(1, 5))
    ], joining()


def _pressure(header):
    return solve(VALVE | {"header": header}).values["header_pressure"].value


@pytest.mark.parametrize("seed", range(30))
def test_splitting_a_segment_changes_nothing_and_a_further_flow_lowers_no_pressure(seed):
    chance = random.Random(seed)
    header, further = _random_header(chance)
    at, part = chance.randrange(len(header)), chance.uniform(0.1, 0.9)
    whole, metres = header[at], float(header[at]["length"].split()[0])
    first = whole | {"length": f"{part * metres} m", "k": whole["k"] / 2}
    second = {"bore": whole["bore"], "length": f"{(1 - part) * metres} m", "k": whole["k"] / 2}
    assert _pressure([*header[:at], first, second, *header[at + 1 :]]) == pytest.approx(_pressure(header), rel=1e-9)
    assert _pressure([*header[:at], first, second | further, *header[at + 1 :]]) > _pressure(header)


def test_a_neighbour_lowers_the_selected_burst_pressure_and_earns_no_credit_in_operation(solved):
    found = solved(DISC, operating_ratio=0.9, header=[segment(**NEIGHBOUR)])
    assert found["burst_pressure"] == pytest.approx(5 - (found["header_superimposed_pressure"] - 1.01353), rel=1e-4)
    assert found["max_operating_pressure"] == pytest.approx(0.9 * found["burst_pressure"])


def test_all_scenarios_share_the_burst_pressure_that_the_busiest_header_needs():
    alone, together = solve_device([DISC | {"header": [segment()]}, DISC | {"header": [segment(**NEIGHBOUR)]}]).results
    assert alone.hardware.band.specified == together.hardware.band.specified < 70


def test_no_spring_setting_makes_up_for_a_neighbours_flow(solved):
    case = VALVE | {"valve_type": "conventional", "mawp": "5 barg", "flow": "0.05 kg/s"}
    assert solved(case, header=[segment()]).status == "pass"
    assert solved(case, header=[segment(**NEIGHBOUR | {"flow": "1.3 kg/s"})]).levels["back_pressure_high"] == "fail"


def test_fast_gas_is_a_warning(solved):
    # Mach 0.7 at the outlet of 100 mm is 0.7 × 101,353 × 0.007854 / √(R × 320 / 28) = 1.81 kg/s.
    assert "header_mach" not in solved(VALVE, flow="1.78 kg/s", header=[segment()]).levels
    assert solved(VALVE, flow="1.84 kg/s", header=[segment()]).levels["header_mach"] == "warning"


def test_devices_of_one_equipment_add_their_flows(solved):
    valves = [{"tag": tag, "method": "valve", "valve_type": "pilot", "orifice": "J"} for tag in "AB"]
    equipment = GAS | {"mawp": "30 barg", "flow": "2 kg/s", "header": [segment()]}
    assert flow_by_fluids(solved(equipment, devices=valves)["header_pressure"]) == pytest.approx(2, rel=1e-3)
    by_tag = solved(equipment, devices=[valves[0], valves[1] | {"discharge": "header"}]).result.by_device
    assert "header_pressure" not in by_tag["A"].values
    assert flow_by_fluids(by_tag["B"].values["header_pressure"].value) == pytest.approx(1, rel=1e-3)


def _pilot(tag, **more):
    return {"tag": tag, "method": "valve", "valve_type": "pilot", "orifice": "J", **more}


def test_a_shared_header_has_one_outlet_pressure(solved):
    devices = [_pilot("A", back_pressure="2.5 bara"), _pilot("B")]
    found = solved(GAS, mawp="30 barg", flow="2 kg/s", header=[segment()], devices=devices).result.by_device
    assert flow_by_fluids(found["B"].values["header_pressure"].value, outlet=2.5) == pytest.approx(2, rel=1e-3)


def test_a_device_that_discharges_to_the_atmosphere_leaves_the_header_to_the_others(solved):
    devices = [_pilot("A"), _pilot("B", discharge="atmosphere")]
    found = solved(GAS, mawp="30 barg", flow="2 kg/s", header=[segment()], devices=devices)
    assert flow_by_fluids(found["header_pressure"]) == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(("second", "counts"), [(5, True), (5.25, False)])
def test_only_the_later_disc_must_burst_against_the_others_flow(solved, second, counts):
    devices = [
        {"tag": tag, "method": "kr", "size": size, "kr": 1, "piping": LINE, "burst_pressure": f"{barg} barg"}
        for tag, size, barg in (("A", "2 in", 5), ("B", "3 in", second))
    ]
    found = solved(GAS, mawp="5 barg", flow="1 kg/s", header=[segment(200, 30)], devices=devices)
    assert (found.status, [each.counts for each in found.result.devices]) == ("pass", [True, counts])


@pytest.mark.parametrize(
    ("change", "is_asked"),
    [
        ({}, True),
        ({"set_pressure": "29 barg"}, False),
        ({"valve_type": "pilot"}, False),
        ({"header": [segment()]}, False),
    ],
)
def test_a_neighbours_flow_raises_the_opening_pressure_of_a_conventional_valve(solved, change, is_asked):
    case = VALVE | {"valve_type": "conventional", "header": [segment(**NEIGHBOUR)]}
    assert ("spring_compensated" in solved(case | change).levels) == is_asked


@pytest.mark.parametrize(("metres", "is_covered"), [(10, True), (1500, False)])
def test_a_possible_load_raises_the_headers_pressure_too(solved, metres, is_covered):
    # The nitrogen boils off about as much pentane again, which the vessel cannot drive through the long header.
    case = {"units": "metric", "service": "gas", "load": "tube_rupture", "fluid": "Nitrogen", "mawp": "6.9 barg"}
    case |= {"source_pressure": "27.6 barg", "source_temperature": "350 degC", "source_bore": "13.5 mm"}
    case |= {"liquid_full": False, "low_side_fluid": "n-Pentane", "method": "valve", "valve_type": "pilot"}
    found = solved(case, orifice="N", header=[segment(115, metres)])
    assert (found.status, "low_side_evaporates" not in found.levels) == ("pass", is_covered)


def test_a_joining_gas_needs_its_flow(solved):
    assert "header_pressure" in solved(VALVE, header=[segment(molar_mass=28, temperature="320 K")]).levels
    assert "header_pressure" not in solved(VALVE, header=[segment(**NEIGHBOUR | {"flow": "0 kg/s"})]).levels


def test_liquid_alone_takes_the_header_as_a_part_of_its_line(solved):
    water = {"units": "metric", "service": "liquid", "fluid": "Water", "temperature": "20 degC", "method": "kr"}
    water |= {"mawp": "5 barg", "size": "3 in", "kr": 1, "piping": LINE, "flow": "10 m3/h"}
    longer = [*LINE[:3], {"type": "other", "k": 3}, {"type": "pipe", "length": "50 m"}, LINE[3]]
    found = solved(water, header=[{"size": "3 in", "length": "50 m", "k": 2}])
    assert found["capacity"] == pytest.approx(solved(water, piping=longer)["capacity"])
    assert "bore_changes" not in solved(water, header=[segment(200)]).levels
    assert "header" in solved(water, header=[segment(**NEIGHBOUR)]).errors


@pytest.mark.parametrize(
    ("changes", "level"),
    [
        ({}, "warning"),
        ({"reverse_pressure_rating": "1 bar"}, None),
        ({"reverse_pressure_rating": "0.7 bar"}, "fail"),
        ({"reverse_pressure_rating": "1 bar", "vacuum": True}, "fail"),
        ({"lowest_operating_pressure": "0.9 barg"}, None),
    ],
)
def test_a_closed_disc_needs_a_reverse_pressure_rating(solved, changes, level):
    assert solved(DISC | changes, idle_header_pressure="0.8 barg").levels.get("reverse_pressure") == level


@pytest.mark.parametrize(
    ("case", "field"),
    [
        (DISC | {"method": "kd", "piping": None, "header": [segment()]}, "method"),
        (DISC | {"discharge": "atmosphere", "header": [segment()]}, "discharge"),
        (DISC | {"header": [{"length": "5 m"}]}, "header"),
        (DISC | {"header": [segment(flow="1 kg/s")]}, "header"),
        (DISC | {"header": [segment(**NEIGHBOUR | {"flow": "50 kg/s"})]}, "header"),
        (VALVE | {"header": [segment(20)]}, "header"),
    ],
)
def test_what_cannot_be_calculated_is_refused_at_its_field(solved, case, field):
    assert list(solved(case).errors) == [field]


def test_a_disc_is_asked_for_its_rating_if_a_neighbour_may_relieve_first(solved):
    assert "reverse_pressure" not in solved(DISC, header=[segment()]).levels
    assert solved(DISC, header=[segment(**NEIGHBOUR)]).levels["reverse_pressure"] == "warning"


def test_the_two_phases_of_a_possible_swell_raise_the_headers_pressure(solved):
    """By CoolProp's equilibrium flow they build up 0.73 bar, and 0.63 bar is allowed. The vapour builds up 0.29 bar."""
    case = {"units": "metric", "service": "gas", "load": "fire_wetted", "fluid": "n-Hexane", "application": "fire"}
    case |= {"mawp": "3 barg", "foaming": False, "vessel": "vertical", "vessel_diameter": "2 m", "vessel_length": "5 m"}
    case |= {"liquid_level": "88 %", "method": "valve", "valve_type": "conventional", "orifice": "Q"}
    case |= {"valve_inlet_size": "6 in", "valve_outlet_size": "8 in", "outlet_length": "0 m"}
    assert solved(case, header=[segment(203, 120) | {"k": 0}]).levels["swell_not_covered"] == "warning"
    assert "swell_not_covered" not in solved(case, header=[segment(400, 120) | {"k": 0}]).levels


def test_a_vacuum_that_one_disc_states_is_behind_the_other_too():
    disc = {name: DISC[name] for name in DISC.keys() & DEVICE_FIELDS} | {"idle_header_pressure": "0.5 barg"}
    discs = [disc | {"tag": "A", "vacuum": True}, disc | {"tag": "B", "reverse_pressure_rating": "1.2 bar"}]
    case = {name: DISC[name] for name in DISC.keys() - DEVICE_FIELDS} | {"devices": discs}
    assert ("reverse_pressure", "B") in {
        (each.code, each.device) for each in solve(case).checks if each.level == "fail"
    }
