"""What a case says of a certified device's place counts against its rating."""

from math import sqrt

import pytest

from sizing.engine.study.device import solve_device

AIR = {"method": "certified", "slope": "27.1 SCFM/psia", "set_pressure": "100 psig", "flow": "3300 SCFM"}  # 3,379 rated
WATER = {"method": "certified", "medium": "water", "flow_factor": 30, "set_pressure": "100 psig", "flow": "310 gpm"}
DISC = AIR | {"slope": None, "mnfa": "3 in2", "size": "2 in", "inlet_length": "0 in", "outlet_length": "0 in"}


@pytest.mark.parametrize(
    ("case", "change", "grade"),
    [
        (AIR, {"mawp": "100 psig"}, "clear"),
        (AIR, {"mawp": "99 psig"}, "fail"),
        (AIR, {"mawp": "100 psig", "designator": "UV20"}, "fail"),
        (AIR, {"mawp": "100 psig", "designator": "UV20", "application": "fire"}, "clear"),
        (AIR, {"back_pressure": "5 psig"}, "clear"),
        (AIR, {"back_pressure": "15 psig"}, "doubtful"),
        (AIR, {"back_pressure": "15 psig", "kb": 0.99}, "provisional"),
        (AIR, {"back_pressure": "15 psig", "kb": 0.99, "valve_type": "bellows"}, "clear"),
        (AIR, {"back_pressure": "15 psig", "kb": 0.9}, "fail"),
        (AIR, {"superimposed_back_pressure": "90 psig"}, "fail"),
        (AIR, {"atmospheric_pressure": "10 psia"}, "fail"),
        (AIR, {"relieving_pressure": "103 psig"}, "fail"),
        (AIR, {"operating_pressure": "100 psig"}, "fail"),
        (AIR, {"under_valve": True}, "fail"),
        (AIR, {"service": "steam", "medium": "air"}, "doubtful"),
        (AIR, {"set_pressure": "2 psig", "flow": "500 SCFM"}, "fail"),  # 534 rated, but the flow is not choked
        (DISC, {"mawp": "100 psig"}, "clear"),
        (DISC, {"kc": 0.5}, "doubtful"),
        (DISC, {"mawp": "100 psig", "superimposed_back_pressure": "5 psig"}, "fail"),
        (DISC, {"mawp": "100 psig", "range_plus": "8 %"}, "fail"),
        (WATER, {"fluid": "Water", "temperature": "70 degF"}, "clear"),
        (WATER, {"fluid": "Water", "temperature": "330 degF"}, "fail"),
        (WATER, {"viscosity": "2000 cP"}, "fail"),
        (WATER, {"back_pressure": "9 psig"}, "fail"),
    ],
)
def test_in_service(case, change, grade, solved):
    assert solved(case | change).result.grade == grade


def test_a_heating_boilers_valve_is_rated_within_its_own_margin(solved):
    boiler = {"medium": "steam", "designator": "HV", "slope": "40 lb/h/psia", "flow": "900 lb/h", "mawp": "15 psig"}
    assert solved(AIR | boiler, set_pressure="15 psig").result.grade == "clear"


def test_a_heavier_liquid_and_a_disc_lower_the_capacity(solved):
    acid = solved(WATER, specific_gravity=1.84)
    assert (acid["capacity"], acid["liquid_capacity"]) == pytest.approx(
        (30 * sqrt(110), 30 * sqrt(110 / 1.84)), rel=1e-3
    )
    assert solved(AIR, kc=0.9)["capacity"] == pytest.approx(0.9 * 27.1 * 124.7)


def test_one_coefficient_does_not_serve_both_phases():
    valve = {"method": "combination", "mawp": "100 psig", "valve_area": "1.453 in2", "valve_kd": 0.878}
    gas = {"service": "gas", "fluid": "Air", "temperature": "100 degF", "flow": "900 lb/h"}
    water = {"service": "liquid", "specific_gravity": 1, "flow": "100 gpm"}
    refused = solve_device([valve | gas, valve | water])
    assert (refused.status, [each.field for each in refused.results[1].errors]) == ("invalid", ["valve_kd_liquid"])
    on_gas, on_water = solve_device([valve | {"valve_kd_liquid": 0.7} | each for each in (gas, water)]).results
    assert on_water.values["capacity"].value == pytest.approx(0.9 * 38 * 0.7 * 1.453 * sqrt(110), rel=1e-3)
    assert not [each for each in (*on_gas.checks, *on_water.checks) if each.field.startswith("valve_kd")]
