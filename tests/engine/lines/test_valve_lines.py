"""A valve between its inlet and outlet lines."""

import math

import pytest
from fluids.compressible import isothermal_gas

ENTRANCE, DISC, EXIT = {"type": "entrance"}, {"type": "disc"}, {"type": "exit"}
VALVE = {
    "method": "combination", "mawp": "100 psig", "disc_type": "forward_scored", "telltale": True, "size": "4 in",
    "mnfa": "12 in2", "kr": 0.5, "valve_inlet_size": "3 in", "valve_outlet_size": "3 in", "orifice": "J",
    "piping": [ENTRANCE, DISC],
}  # fmt: skip
AIR = VALVE | {"service": "gas", "fluid": "Air", "temperature": "100 degF", "flow": "10000 lb/h"}
WATER = VALVE | {"service": "liquid", "fluid": "Water", "temperature": "68 degF", "flow": "250 gpm"}
OUTLET_DISC = {
    "disc_position": "outlet", "burst_pressure": "5 psig", "valve_outlet_rating": "150 psig", "piping": None,
    "valve_inlet_size": None, "size": "3 in", "mnfa": "7 in2",
}  # fmt: skip
THREE_INCH = math.pi / 4 * 3.068**2


def tail(k, rise=0):
    return [{"type": "pipe", "length": f"{max(10 * k, abs(rise))} ft", "k": k, "rise": f"{rise} ft"}, EXIT]


@pytest.mark.parametrize(
    ("k", "kb", "conventional", "bellows", "pilot", "unstated"),
    [
        (0.2, None, "clear", "clear", "clear", "clear"),  # 7 % of set
        (3, None, "fail", "clear", "clear", "doubtful"),  # 20 %
        (12, None, "fail", "doubtful", "clear", "doubtful"),  # 41 %
        (12, 0.98, "fail", "clear", "clear", "doubtful"),
        (22, 0.98, "fail", "fail", "clear", "doubtful"),  # 56 %
        (90, None, "fail", "fail", "fail", "fail"),  # far from critical
    ],
)
def test_each_type_of_valve_has_its_limit(k, kb, conventional, bellows, pilot, unstated, solved):
    kinds = ("conventional", "bellows", "pilot", None)
    grades = [solved(AIR, outlet_piping=tail(k), kb=kb, valve_type=kind).result.grade for kind in kinds]
    assert grades == [conventional, bellows, pilot, unstated]


def test_a_fire_allows_a_conventional_valve_more(solved):
    case = AIR | {"outlet_piping": tail(1.5), "valve_type": "conventional"}
    assert (solved(case).result.grade, solved(case, application="fire").result.grade) == ("fail", "clear")


def test_no_kb_makes_up_for_what_builds_up_behind_a_conventional_valve(solved):
    case = AIR | {"valve_type": "conventional", "back_pressure": "25 psig", "kb": 0.95}
    assert solved(case).result.grade == "doubtful"
    assert solved(case, superimposed_back_pressure="20 psig").result.grade == "provisional"  # as to its spring


def test_a_falling_tail_pipe_earns_no_credit(solved):
    level, falling = (solved(WATER, outlet_piping=tail(10, rise))["built_up_back_pressure"] for rise in (0, -50))
    assert falling == level > 1


def test_a_slow_tail_pipe_builds_what_isothermal_flow_does(solved):
    answer = solved(AIR, valve_outlet_size="8 in", outlet_piping=tail(40))
    bore, kgs, outlet = 7.981 * 0.0254, answer["capacity"] / 0.9 / 7936.64, 101_353
    start = outlet + 6894.757 * answer["built_up_back_pressure"]
    density = start * 0.02897 / (8.314 * 310.9)
    assert isothermal_gas(density, 40 * bore, P1=start, P2=outlet, L=1, D=bore) == pytest.approx(kgs, rel=0.01)


def test_a_bare_length_is_straight_pipe_and_an_exit(solved):
    listed = solved(AIR, outlet_piping=[{"type": "pipe", "length": "40 ft"}, EXIT])["built_up_back_pressure"]
    assert solved(AIR, outlet_length="40 ft")["built_up_back_pressure"] == listed
    assert solved(AIR, outlet_length="40 ft", valve_outlet_size=None).result.grade == "doubtful"
    assert list(solved(AIR, outlet_piping=tail(1), valve_outlet_size=None).errors) == ["valve_outlet_size"]


def test_a_fault_in_the_outlet_line_is_named_at_its_row(solved):
    too_steep = {"type": "pipe", "length": "10 ft", "rise": "200 ft"}
    (error,) = solved(AIR | OUTLET_DISC, outlet_piping=[{"type": "elbow_90"}, too_steep, EXIT]).result.errors
    assert (error.field, error.row) == ("outlet_piping", 1)


def test_a_liquids_tail_pipe_takes_from_its_pressure_difference(solved):
    bare, answer = solved(WATER), solved(WATER, outlet_piping=tail(10, 20), valve_type="pilot")
    speed = answer["capacity"] / 0.9 / 448.83 / (THREE_INCH / 144)
    built_up = 62.32 / 144 * (10 * speed**2 / (2 * 32.174) + 20)
    assert answer["built_up_back_pressure"] == pytest.approx(built_up, rel=2e-3)
    assert answer["capacity"] == pytest.approx(bare["capacity"] * math.sqrt(1 - built_up / 110), rel=2e-3)


def test_an_outlet_disc_is_a_restriction_in_series(solved):
    sound, small = solved(AIR | OUTLET_DISC), solved(AIR | OUTLET_DISC, size="1 in", mnfa="0.8 in2")
    assert sound.result.grade == "provisional" and 0 < sound["built_up_back_pressure"] < 10
    assert small.status == "fail" and small["capacity"] < 356.06 * 0.8 * 124.7 * math.sqrt(28.97 / 559.67)
    tight = solved(AIR | OUTLET_DISC, mnfa="2 in2", outlet_piping=tail(0.1), valve_type="conventional")
    assert tight.levels["back_pressure_high"] == "fail"
    assert tight.table("outlet_line")[0][1] == "Rupture disc"


def test_a_head_of_liquid_takes_from_the_flow_and_a_larger_orifice_is_picked(solved):
    riser = [ENTRANCE, {"type": "pipe", "length": "60 ft", "rise": "60 ft"}, DISC]
    case = WATER | {"set_pressure": "70 psig", "burst_pressure": "70 psig", "flow": "290 gpm"}
    level, raised = solved(case), solved(case, piping=riser)
    assert raised["capacity"] == pytest.approx(level["capacity"] * math.sqrt(1 - 60 * 62.32 / 144 / 110), rel=2e-3)
    assert (level.status, raised.status) == ("pass", "fail")
    picked = solved(case, piping=riser, orifice=None)
    assert (picked["orifice"], picked.status) == ("K", "pass")
    assert solved(WATER, piping=riser, flow="10 gpm").levels["liquid_head"] == "fail"


def test_an_inlet_loss_is_a_warning_and_fails_once_it_starves_the_valve(solved):
    lossy = WATER | {"piping": [ENTRANCE, {"type": "other", "k": 59}, DISC]}
    bare = solved(WATER)["capacity"]
    head = 62.32 / 144 * (bare / 0.9 / 448.83 / (math.pi / 4 * 4.026**2 / 144)) ** 2 / (2 * 32.174)
    left = bare / math.sqrt(1 + 60 * head / 110)
    assert solved(lossy, flow=f"{0.995 * left} gpm").result.grade == "doubtful"
    assert solved(lossy, flow=f"{1.005 * left} gpm").levels["lines_starve_valve"] == "fail"


def test_a_flashing_fluid_loses_more_at_the_inlet_than_its_density_says(solved):
    flashing = {"service": "two_phase", "specific_volume": "0.002 m3/kg", "specific_volume_90": "0.006 m3/kg"}
    answer = solved(VALVE | flashing, total_k=60, piping=None)
    flux = answer.step("W_o") / 7936.64 / (math.pi / 4 * (4.026 * 0.0254) ** 2)
    top, pressure = 124.7 * 6894.757, 124.7 * 6894.757
    for _step in range(6000):  # so slow a flow that only its volume matters
        pressure -= 0.01 * flux**2 / 2 * 0.002 * (18 * (top / pressure - 1) + 1)
    assert answer["inlet_loss"] == pytest.approx((top - pressure) / 6894.757, rel=0.03)
    assert answer["inlet_loss"] > 1.1 * 60 * flux**2 / 2 * 0.002 / 6894.757


def test_a_liquid_that_flashes_behind_the_valve_needs_more_than_a_density(solved):
    typed = WATER | {"fluid": None, "density": "55 lb/ft3", "viscosity": "1 cP", "saturation_pressure": "30 psia"}
    assert solved(typed, outlet_piping=tail(1)).levels["outlet_line_unchecked"] == "warning"
    hot = solved(WATER, temperature="300 degF", flow="50 gpm", outlet_piping=tail(5), valve_type="conventional")
    assert hot.levels["back_pressure_high"] == "fail"
