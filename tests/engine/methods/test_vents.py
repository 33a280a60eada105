"""A breather valve, an open vent and a vacuum disc, alone and together."""

import math
import random

import pytest
from fluids.compressible import isothermal_gas
from scipy.optimize import minimize_scalar

from sizing.engine import solve
from sizing.engine.record.figures import Chart
from sizing.engine.study.device import solve_device
from tests.engine.tanks import (
    AIR_IN,
    BREATHER,
    BREATHING_IN,
    BREATHING_OUT,
    DISC,
    FIRE,
    TANK,
    VACUUM_DISC,
    VENT,
    fitted_with,
)

ATMOSPHERE, BORE = 101_353, 0.154051  # Pa; m, of 6 in pipe
AIR_DENSITY = ATMOSPHERE * 28.97 / (8314.46 * 308.15)
NORMAL = 28.97 / 22.414  # kg/Nm³
AIR_OUT = {"fluid": "Air", "temperature": "35 degC", "flow": "100 kg/h"}
DRAINING = {"load": "draining", "drain_bore": "50 mm", "drain_head": "5 m"}


@pytest.mark.parametrize(("mbar", "flow"), [(2.4, 0), (2.5, 0), (3, 200 / 3), (4, 200), (6, 300), (8, 400), (60, 400)])
def test_a_curve_is_linear_between_its_rows_and_is_never_extended(solved, mbar, flow):
    found = solved(TANK | BREATHER | AIR_IN, design_vacuum=f"{mbar} mbar")
    assert found["capacity"] == pytest.approx(flow, abs=1e-3)
    assert found.status == ("pass" if flow >= 100 else "fail")


def test_nothing_flows_below_a_first_row_that_has_a_flow(solved):
    case = TANK | BREATHER | AIR_IN | {"vacuum_curve": "6 mbar 150 Nm3/h"}
    assert solved(case)["capacity"] == pytest.approx(150)
    assert solved(case, design_vacuum="5.9 mbar", flow=None).levels["breather_closed"] == "fail"


def test_another_gas_passes_a_breather_as_its_air_equivalent(solved):
    found = solved(TANK | BREATHER, fluid="Hydrogen", temperature="100 degC", flow="10 kg/h")
    assert found["capacity"] == pytest.approx(3600 * 400 / (907 * math.sqrt(373.15 / 2.016)), rel=2e-3)


def test_a_breather_passes_less_of_warm_air_and_of_a_gas_with_a_low_k(solved):
    warm = solved(TANK | BREATHER | AIR_IN, flow="295 Nm3/h", temperature="40 degC")
    assert (warm.status, warm["second_opinion_capacity"]) == (
        "fail",
        pytest.approx(300 * math.sqrt(273 / 313), rel=2e-3),
    )
    assert solved(TANK | BREATHER | AIR_IN, flow="295 Nm3/h").result.grade == "clear"
    choked = solved(TANK | BREATHER, mawp="1 barg", molar_mass=86, k=1.06, temperature="90 degC", flow="100 kg/h")
    assert choked["second_opinion_ratio"] == pytest.approx(356 / 322, rel=0.01)


def test_a_back_pressure_moves_along_the_curve(solved):
    assert solved(TANK | BREATHER | BREATHING_OUT, back_pressure="35 mbarg")["capacity"] == pytest.approx(100)
    assert solved(TANK | BREATHER | BREATHING_OUT, mawp="15 mbarg", back_pressure="1 atm")["capacity"] == pytest.approx(
        100
    )


@pytest.mark.parametrize(
    "pasted",
    [
        "Vacuum (mbar)\tFlow (Nm³/h)\n2,5\t0\n4\t200\n8\t400",
        "Air flow [Nm3/h];Pressure [mbarg]\r\n0;-2.5\r\n200;-4\r\n400;-8\r\n",
        "inH2O,SCFH\n1.0037,0\n1.6059,7462\n3.2117,14924",
        "oz/in2\tMSCFH\n0.58\t0\n0.9282\t7.4620\n1.8565\t14.9240",
        "真空 (kPa)\t流量 (Nm3/h)\n0.25\t0\n0.4\t200\n0.8\t400",
    ],
)
def test_a_curve_can_be_pasted(solved, pasted):
    assert solved(TANK | BREATHER | AIR_IN, vacuum_curve=pasted)["capacity"] == pytest.approx(300, rel=2e-3)


@pytest.mark.parametrize(
    ("curve", "row"),
    [
        ("10 mbar 0 Nm3/h; 20 mbar 300 Nm3/h; 30 mbar 200 Nm3/h", 2),
        ("20 mbar 0 Nm3/h; 10 mbar 300 Nm3/h", 1),
        ("10 mbar 0 Nm3/h; 10 mbar 300 Nm3/h", 1),
        ("10 mbar 300 Nm3/h; 20 mbar 300 Nm3/h", 1),
        ("0 mbar 300 Nm3/h; 20 mbar 400 Nm3/h", 0),
        ("-3 mbar 0 Nm3/h", 0),
        ("mbar\tNm3/h\nn/a\t0\n20\t300", 0),
        ([{"pressure": "10 mbar", "flow": "300 m3/h"}], 0),
        ([{"pressure": "10 mbar"}], 0),
    ],
)
@pytest.mark.parametrize("scenario", [BREATHING_IN, BREATHING_OUT])
def test_a_bad_curve_is_refused_at_its_row_in_either_direction(curve, row, scenario):
    bad = BREATHER | {"pressure_curve": curve}
    assert [(each.field, each.row) for each in solve(TANK | bad | scenario).errors] == [("pressure_curve", row)]
    (error,) = solve(TANK | fitted_with(RD=DISC, PV=bad) | scenario).errors
    assert (error.field, error.row, error.device) == ("pressure_curve", row, 1)


def test_each_curve_is_plotted_with_its_design_pressure_and_the_demand():
    inwards, outwards = (each for each in solve(TANK | BREATHER | AIR_IN).figures if isinstance(each, Chart))
    marks = [(each.label, round(each.x, 2), round(each.y)) for each in (*inwards.marks, *outwards.marks)]
    assert marks == [("Design vacuum", 6, 300), ("Required flow", 3.25, 100), ("Design pressure", 50, 400)]


@pytest.mark.parametrize(("scenario", "p1", "p2"), [(AIR_OUT, 5000, 0), (AIR_IN | {"flow": "100 kg/h"}, 0, -600)])
def test_an_open_vent_agrees_with_the_fluids_library(solved, scenario, p1, p2):
    p1, p2 = ATMOSPHERE + p1, ATMOSPHERE + p2
    kgs = isothermal_gas(rho=AIR_DENSITY * p1 / ATMOSPHERE, fd=0.02, P1=p1, P2=p2, L=2.5 * BORE / 0.02, D=BORE)
    assert solved(TANK | VENT | scenario)["capacity"] == pytest.approx(0.9 * 3600 * kgs, rel=1e-3)


def test_an_open_vent_chokes_on_its_way_to_full_vacuum(solved):
    peak = minimize_scalar(lambda r: (r**2 - 1) / (2.5 - 2 * math.log(r)), bounds=(0.01, 0.99), method="bounded")
    kgs = math.pi / 4 * BORE**2 * math.sqrt(-peak.fun * AIR_DENSITY * ATMOSPHERE)
    found = solved(TANK | VENT | AIR_IN, basis=None, mawp="3 barg", design_vacuum="full")
    assert found["capacity"] == pytest.approx(0.9 * 3600 * kgs / NORMAL, rel=1e-3)


def test_air_meets_the_parts_of_a_vent_in_reverse(solved):
    ends = {"size": "12 in"}
    line = [{"type": "entrance_rounded", "radius_ratio": 0.2}, {"type": "expander"} | ends, {"type": "exit"} | ends]
    vent, area_ratio = TANK | VENT | {"total_k": None, "piping": line}, (6.065 / 12) ** 2
    assert solved(vent | AIR_OUT)["total_k"] == pytest.approx(0.04 + (1 - area_ratio) ** 2 + area_ratio**2, rel=1e-3)
    assert solved(vent | AIR_IN)["total_k"] == pytest.approx(0.5 * area_ratio**2 + 0.5 * (1 - area_ratio) + 1, rel=1e-3)


def test_a_vent_never_lacks_its_ends(solved):
    assert solved(TANK | VENT | AIR_IN, total_k=None, piping=[{"type": "other", "k": 4}])["total_k"] == 5.5


def test_slow_flow_through_a_long_vent_has_more_friction(solved):
    thin = TANK | VENT | AIR_IN | {"size": "1 in", "total_k": None, "piping": [{"type": "pipe", "length": "30 m"}]}
    capacity = solved(thin)["capacity"]
    assert solved(thin, flow=f"{0.95 * capacity:.4f} Nm3/h").levels["second_opinion_short"] == "fail"


def nozzle_flow(m2, vacuum):
    """Of air at 35 °C, in Nm³/h."""
    ratio = max(1 - vacuum / ATMOSPHERE, 0.5283)
    return 3600 * m2 * math.sqrt(7 * ATMOSPHERE * AIR_DENSITY * (ratio ** (2 / 1.4) - ratio ** (2.4 / 1.4))) / NORMAL


@pytest.mark.parametrize(("vacuum", "pascal"), [("6 mbar", 600), ("0.3 bar", 3e4), ("full", ATMOSPHERE)])
def test_a_vacuum_disc_is_a_nozzle_with_a_kd_of_a_half(solved, vacuum, pascal):
    found = solved(TANK | VACUUM_DISC | AIR_IN, design_vacuum=vacuum, mnfa="300 cm2")
    assert (found.result.grade, found["capacity"]) == (
        "clear",
        pytest.approx(0.5 * nozzle_flow(0.015, pascal), rel=2e-3),
    )


@pytest.mark.parametrize(
    ("change", "code", "level"),
    [
        ({"burst_tolerance": "25 %"}, "burst_beyond_vacuum", "fail"),
        ({"range_plus": "5 %"}, "burst_beyond_vacuum", "fail"),
        ({"vacuum_mnfa": None}, "vacuum_mnfa_assumed", "warning"),
        ({"kd": 0.62}, "vacuum_kd_high", "warning"),
        ({"inlet_length": "9 m"}, "rule_8_and_5", "fail"),
        ({"operating_pressure": "-4.5 mbarg"}, "breathing_above_limit", "fail"),
        (BREATHING_IN | {"flow": None}, "disc_breathes", "warning"),
    ],
)
def test_the_rules_of_a_vacuum_disc(solved, change, code, level):
    assert solved(TANK | VACUUM_DISC | AIR_IN | change).levels[code] == level


@pytest.mark.parametrize(
    ("case", "field"),
    [
        (VACUUM_DISC | AIR_IN | {"burst_tolerance": None}, "burst_tolerance"),
        (VACUUM_DISC | AIR_IN | {"vacuum_mnfa": "1 m2"}, "vacuum_mnfa"),
        (DISC | AIR_IN, "vacuum_burst_pressure"),
        (AIR_IN | {"method": "valve"}, "method"),
        (AIR_IN | {"method": "kr", "total_k": 4}, "method"),
        (BREATHER | AIR_IN | {"vacuum_curve": None}, "vacuum_curve"),
        (BREATHER | {"service": "liquid", "fluid": "Water", "flow": "1 m3/h"}, "service"),
        (VENT | AIR_IN | {"total_k": 0.5}, "total_k"),
        (VENT | AIR_IN | {"total_k": None, "piping": [{"type": "disc"}]}, "piping"),
        (VENT | AIR_IN | {"total_k": None, "piping": [{"type": "check_valve"}]}, "piping"),
    ],
)
def test_a_device_that_cannot_be_rated_says_why(solved, case, field):
    assert list(solved(TANK | case).errors) == [field]


def test_a_valve_on_a_tank_must_open_fully_within_the_design_pressure(solved):
    valve = TANK | BREATHING_OUT | {"method": "valve"}
    assert solved(valve)["set_pressure"] == pytest.approx(50 / 1.1)
    assert solved(valve, set_pressure="50 mbarg").levels["valve_not_fully_open"] == "fail"


EVERY = fitted_with(PV=BREATHER, RD=DISC | {"size": "12 in"}, VD=VACUUM_DISC | {"operating_ratio": 0.95})


@pytest.mark.parametrize(
    ("scenario", "counted"),
    [
        (BREATHING_OUT, ["PV"]),
        (BREATHING_IN | {"fluid": "Water"}, ["PV"]),
        (FIRE, ["PV", "RD"]),
        (DRAINING, ["PV", "VD"]),
    ],
)
def test_which_devices_count(solved, scenario, counted):
    found = solved(TANK | EVERY | scenario)
    assert ([each.tag for each in found.result.devices if each.counts], found.status) == (counted, "pass")


def test_capacities_add_in_vacuum(solved):
    assert solved(TANK | EVERY | DRAINING)["capacity"] == pytest.approx(300 + 0.5 * nozzle_flow(0.015, 600), rel=2e-3)
    assert solved(TANK | EVERY | DRAINING, design_vacuum="5.9 mbar")["capacity"] == pytest.approx(295)


def test_equipment_that_lets_no_air_in_fails(solved):
    found = solved(TANK | AIR_IN | fitted_with(RD=DISC, PSV={"method": "valve", "orifice": "T"}))
    assert (found.status, found["capacity"]) == ("fail", 0)


def test_normal_breathing_must_spare_every_disc(solved):
    """The breather passes 24.86 + 2 × 150 Nm³/h at 15 + 224.86 / 30 mbar."""
    filling = TANK | BREATHING_OUT | {"pump_in": "150 m3/h"}

    def beside(**disc):
        return solved(filling | fitted_with(PV=BREATHER, RD=DISC | disc))

    assert beside()["pressure_at_required_flow"] == pytest.approx(22.495, rel=1e-4)
    assert beside(burst_pressure="33.2 mbarg").status == "pass"  # 0.8 × (33.2 − 5) = 22.56
    assert beside(burst_pressure="33 mbarg").levels["breathing_above_limit"] == "fail"
    assert beside(disc_type=None).result.grade == "provisional"
    assert beside(disc_type=None, burst_pressure="27 mbarg").status == "fail"
    assert solved(TANK | EVERY | BREATHING_IN).levels["breathing_above_limit"] == "fail"  # 4.24 against 0.95 × 4 mbar


def test_each_direction_has_its_governing_scenario():
    scenarios = (BREATHING_OUT, DRAINING, FIRE, BREATHING_IN | {"fluid": "Water"})
    assert solve_device(TANK | EVERY | each for each in scenarios).governing_by_direction == {
        "pressure": 2,
        "vacuum": 3,
    }


def test_one_disc_in_both_directions_gets_the_size_of_the_harder():
    disc = {"vacuum_burst_pressure": "5 mbar", "burst_tolerance": "1 mbar"}
    device = solve_device(TANK | disc | each for each in (AIR_OUT, AIR_IN | {"flow": "800 Nm3/h"}))
    assert 0.5 * nozzle_flow(math.pi / 4 * BORE**2, 600) > 800 > 0.5 * nozzle_flow(math.pi / 4 * 0.10226**2, 600)
    assert [each.values["size"].value for each in device.results] == [6, 6]
    assert device.grade == "provisional"


def test_no_tank_passes_that_a_calculation_by_hand_fails():
    chance, passed = random.Random(25), 0
    for _case in range(60):
        mbar, k, mm2, burst = (
            chance.uniform(2, 12),
            chance.uniform(1.5, 9),
            chance.uniform(2e3, 3e4),
            chance.uniform(3, 9),
        )
        vent = 0.9 * 3600 * math.pi / 4 * 0.07793**2 * math.sqrt(200 * mbar * AIR_DENSITY / k) / NORMAL
        breather = max(min(200 * (mbar - 2.5) / 1.5, 50 * mbar, 400), 0)
        disc = 0.5 * nozzle_flow(mm2 / 1e6, 100 * mbar) * (burst + 1 <= mbar)
        capacity = vent + breather + disc
        flow = capacity * chance.choice([0.98, 1.01])
        devices = fitted_with(
            PV=BREATHER,
            OV=VENT | {"size": "3 in", "total_k": k},
            VD=VACUUM_DISC | {"vacuum_mnfa": f"{mm2} mm2", "vacuum_burst_pressure": f"{burst} mbar"},
        )
        result = solve(TANK | devices | AIR_IN | {"design_vacuum": f"{mbar} mbar", "flow": f"{flow} Nm3/h"})
        assert result.status == ("pass" if flow < capacity else "fail")
        passed += result.status == "pass"
    assert 15 < passed < 45
