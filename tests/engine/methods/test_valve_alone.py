"""A relief valve with no disc."""

import json
import math
import re
from pathlib import Path

import pytest

from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import LOADS, Choices

VALVE = {"method": "valve", "orifice": "J", "flow": "9000 lb/h"}
INLET = [{"type": "entrance"}, {"type": "pipe", "length": "2 ft", "k": 0.2}]
OF_A_DISC = {
    "size": "2 in", "mnfa": "3 in2", "kd": 0.62, "kr": 1, "kr_kind": "krg", "at_disc": "vapour", "kc": 0.95,
    "disc_type": "reverse", "disc_sizes": [{"size": "2 in"}], "burst_pressure": "100 psig", "range_plus": "5 %",
    "range_minus": "5 %", "burst_tolerance": "5 %", "operating_ratio": 0.9, "disc_temperature": "100 degF",
    "under_valve": True, "telltale": True, "disc_position": "outlet", "vacuum_burst_pressure": "5 psi",
    "vacuum_mnfa": "1 in2",
}  # fmt: skip
TEST_DATA = [
    {"pressure": "1 bara", "temperature": "350 K", "self_heat_rate": "0.01 K/s"},
    {"pressure": "30 bara", "temperature": "470 K", "self_heat_rate": "5 K/s"},
]
OF_A_DISC |= {"marked_burst_pressure": "90 psig", "cold_burst_pressure": "95 psig", "cold_burst_temperature": "20 degC"}
OF_A_DISC |= {
    "idle_header_pressure": "9 psig",
    "reverse_pressure_rating": "9 psi",
    "lowest_operating_pressure": "9 psig",
}


def test_its_capacity_is_the_code_equation_with_no_combination_factor(air):
    by_hand = 356.06 * 0.975 * 1.287 * 124.7 * math.sqrt(28.97 / 559.67)
    assert air(**VALVE)["capacity"] == pytest.approx(by_hand, rel=1e-3)
    assert air(**VALVE | {"method": "combination"})["capacity"] == pytest.approx(0.9 * by_hand, rel=1e-3)


# A relief valve lets no air in. test_vents.py has it on a tank that breathes out.
@pytest.mark.parametrize("load", [each for each in LOADS.options if not Choices(load=each).moves_air])
def test_it_takes_every_load_and_never_speaks_of_a_disc(solved, load):
    known = [
        each["case"]
        for path in Path(__file__).parents[2].glob("cases/*.json")
        for each in json.loads(path.read_text("utf-8"))
    ]
    case = next(
        each
        for each in (*(example.case for example in EXAMPLES), *known)
        if "devices" not in each and each.get("load", "given") == load and each.get("method", "kd") == "kd"
        if solve(each).status == "pass"
    )
    dropped = {*OF_A_DISC, "inlet_length", "outlet_length"}
    valve = {"method": "valve", "set_pressure": f"{solve(case).hardware.band.burst_max:.6f} psig"}
    found = solved({name: value for name, value in case.items() if name not in dropped} | valve)
    assert found["required_area"] > 0
    assert not {"burst_pressure", "burst_max", "size"} & found.result.values.keys()
    said = [*(each.message for each in found.result.checks), *found.result.assumptions]
    assert not re.search(r"(?i)\bdisc\b|burst", " ".join([*said, *(each.what for each in found.result.steps)]))


@pytest.mark.parametrize("name", OF_A_DISC)
def test_an_input_of_a_disc_is_a_warning_and_changes_no_figure(air, name):
    found = air(**VALVE, **{name: OF_A_DISC[name]})
    assert [each.field for each in found.result.checks if each.code == "field_ignored"] == [name]
    assert (found.result.grade, found.result.values) == ("doubtful", air(**VALVE).result.values)


def test_those_are_all_the_inputs_of_a_disc():
    assert {name for name, field in FIELDS.items() if field.of_a_disc} <= OF_A_DISC.keys()


def test_a_disc_in_its_inlet_line_is_a_warning(air):
    found = air(**VALVE, valve_inlet_size="4 in", piping=[*INLET, {"type": "disc", "k": 0.5}])
    assert found.levels["field_ignored"] == "warning"


@pytest.mark.parametrize("line", [{"valve_inlet_size": "3 in"}, {"valve_inlet_size": "2 in", "size": "3 in"}])
def test_its_inlet_loss_is_that_of_its_own_parts_at_its_full_flow(air, line):
    found = air(**VALVE, **line, piping=INLET)
    density = 124.7 * 28.97 / (10.7316 * 559.67)
    speed = found["capacity"] / 3600 / density / (math.pi / 4 * (3.068 / 12) ** 2)
    assert found["inlet_loss"] == pytest.approx(0.7 * density * speed**2 / (2 * 32.174 * 144), rel=1e-3)
    assert not {"field_ignored", "disc_missing", "kr_assumed", "telltale"} & found.levels.keys()


def test_an_inlet_line_needs_its_size(air):
    assert list(air(**VALVE, piping=INLET).errors) == ["valve_inlet_size"]


def test_a_long_outlet_line_fails_a_conventional_valve(air):
    found = air(**VALVE, valve_type="conventional", valve_outlet_size="3 in", outlet_length="60 ft")
    assert (found.status, found.levels["back_pressure_high"]) == ("fail", "fail")


@pytest.mark.parametrize(
    ("psig", "kind", "levels"),
    [
        (90, "conventional", {}),
        (92, "conventional", {"operating_near_set": "warning"}),
        (92, None, {"operating_near_set": "warning"}),
        (95, "pilot", {}),
        (97, "pilot", {"operating_near_set": "warning"}),
        (100, "pilot", {"operating_pressure_high": "fail"}),
    ],
)
def test_the_operating_pressure_is_checked_against_the_set_pressure(air, psig, kind, levels):
    found = air(**VALVE, operating_pressure=f"{psig} psig", valve_type=kind)
    assert {code: level for code, level in found.levels.items() if code.startswith("operating")} == levels


def test_it_is_set_at_the_mawp_unless_that_is_entered_and_never_above(air):
    assert air(**VALVE)["set_pressure"] == 100
    assert air(**VALVE, set_pressure="102 psig").levels["set_above_mawp"] == "fail"


@pytest.mark.parametrize(("kind", "bara"), [("conventional", 6.5), (None, 6.5), ("bellows", 6.0)])
def test_back_pressure_delays_an_unbalanced_valve_in_a_runaway(solved, kind, bara):
    reactor = {
        "method": "valve",
        "units": "metric",
        "mawp": "8 barg",
        "set_pressure": "5 barg",
        "vessel_volume": "1 m3",
    }
    reactor |= {"service": "two_phase", "load": "runaway", "reaction": "vapour", "calorimetry": TEST_DATA}
    reactor |= {"charge": "500 kg", "density": "800 kg/m3", "specific_heat": "2500 J/kg/K"}
    found = solved(reactor, valve_type=kind, superimposed_back_pressure="0.5 barg", atmospheric_pressure="1 bara")
    assert found["opening_pressure"] == pytest.approx(bara)
