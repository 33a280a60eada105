"""Jackets, margins, supply lines, two-phase sources and tests as rows, against calculations made here."""

import math
import random
from functools import partial

import pytest
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

from sizing.engine import solve
from sizing.engine.fluid.names import find_substance

approx = pytest.approx
METRIC = {"units": "metric", "mawp": "10 barg"}
RELIEVING = 12.0135e5
JACKET = {"heat_transfer_coefficient": "600 W/m2/K", "heating_area": "14 m2", "heating_temperature": "250 degC"}
TOLUENE = METRIC | JACKET | {"service": "gas", "load": "boil_up", "fluid": "Toluene"}
BLOCKED_IN = METRIC | JACKET | {"service": "liquid", "load": "thermal", "fluid": "Water", "temperature": "20 degC"}
AIR = METRIC | {"service": "gas", "fluid": "Air", "temperature": "20 degC", "flow": "1000 kg/h"}
NITROGEN = METRIC | {"service": "gas", "fluid": "Nitrogen", "source_pressure": "40 bara", "source_temperature": "300 K"}
LINE = {"load": "supply_line", "source_bore": "50 mm", "source_length": "100 m"}
WET = METRIC | {"service": "two_phase", "fluid": "Water", "properties": "real", "source_pressure": "40 bara"}
VALVE = {"load": "control_valve", "flow_coefficient": "10 Cv", "xt": 0.7, "fl": 0.9}
GASSY = {"units": "metric", "service": "two_phase", "load": "runaway", "reaction": "gassy", "mawp": "6 barg", "phi": 1}
GASSY |= {"vessel_volume": "3 m3", "charge": "2000 kg", "density": "900 kg/m3", "sample_mass": "10 g"}
GASSY |= {"test_volume": "350 mL", "test_temperature": "27 degC"}
HYBRID = GASSY | {"reaction": "hybrid", "specific_heat": "2 kJ/kg/K", "latent_heat": "350 kJ/kg"}
HYBRID |= {"vapour_density": "15 kg/m3"}
ROWS = [(140, 0.6, 20), (160, 6, 40), (177, 5.5, 900), (185, 1, 100), (188, -0.2, -1)]  # °C, bar/min, K/min
OPENINGS = {
    "control valve": VALVE,
    "control valve without FL": VALVE | {"fl": None},
    "orifice": {"load": "orifice", "source_bore": "10 mm"},
    "tube": {"load": "tube_rupture", "source_bore": "10 mm", "liquid_full": False},
    "supply line": LINE,
}


def as_text(rows):
    return "T (°C); dP/dt (bar/min); dT/dt (K/min)\n" + "\n".join("; ".join(map(str, row)) for row in rows)


def saturated(what, quality, fluid, pascal=RELIEVING):
    return PropsSI(what, "P", pascal, "Q", quality, fluid)


def test_a_jacket_heats_down_to_the_boiling_point_even_if_a_hotter_vapour_is_entered(solved):
    kw = 0.6 * 14 * (523.15 - saturated("T", 0, "Toluene"))
    for temperature in (None, "245 degC"):
        assert solved(TOLUENE, temperature=temperature)["heat_input"] == approx(kw, rel=1e-3)


def test_a_jacket_on_a_mixture_governs_where_its_heat_needs_the_most_area(solved):
    case = TOLUENE | {"fluid": None, "composition": "n-pentane 50; n-decane 50", "composition_basis": "mass"}
    spans = [solved(case, boil_off_from=start, boil_off_to=start + 0.1)["required_area"] for start in (0, 0.2, 0.4)]
    assert solved(case)["required_area"] == approx(max(spans), rel=0.02)


def test_a_jacket_expands_a_liquid_from_its_own_temperature_and_may_boil_it(solved):
    hot, mild = solved(BLOCKED_IN), solved(BLOCKED_IN, heating_temperature="150 degC")
    assert (hot["heat_input"], mild["heat_input"]) == approx((8.4 * 230, 8.4 * 130))
    assert ("heating_may_boil" in hot.levels, "heating_may_boil" in mild.levels) == (True, False)


def test_a_jacket_adds_its_heat_to_a_runaway(solved):
    case = HYBRID | {"temperature": "150 degC", "pressure_rise_rate": "1 bar/min", "self_heat_rate": "5 K/min"}
    assert solved(case | JACKET)["required_flow"] == approx(solved(case, heat_input="840 kW")["required_flow"])


def test_a_jacket_below_the_boiling_point_needs_no_relief():
    assert solve(TOLUENE | {"heating_temperature": "150 degC"}).verdict.startswith("No relief needed")


@pytest.mark.parametrize(
    ("case", "kgh"),
    [
        (AIR | {"load_factor": 1.2}, 1200),
        (AIR | {"load_factor": "110 %", "additional_flow": "0.5 t/h"}, 1600),
        (AIR | {"additional_flow": "1000 Nm3/h"}, 1000 + 1000 * 28.97 / 22.414),
        (AIR | {"service": "liquid", "fluid": "Water", "additional_flow": "2 m3/h"}, 1000 + 2 * 998.2),
        (AIR | {"method": "certified", "set_pressure": "10 barg", "slope": "9 SCFM/psia", "load_factor": 2}, 2000),
    ],
)
def test_the_load_is_multiplied_and_then_added_to(solved, case, kgh):
    assert solved(case)["required_flow"] == approx(kgh, rel=2e-3)


def test_a_margin_reaches_the_displaced_liquid_and_the_possible_loads(solved):
    tube = NITROGEN | OPENINGS["tube"] | {"liquid_full": True, "low_side_fluid": "Water"}
    plain, doubled = (solved(tube, load_factor=factor).result.duties[1].flow for factor in (None, 2))
    assert doubled == approx(2 * plain)
    boils = WET | OPENINGS["orifice"] | {"source_quality": 0, "operating_temperature": "400 degC"}
    assert solved(boils, load_factor=4)["size"] == solved(boils, source_bore="20 mm")["size"]


def test_a_factor_below_one_is_a_warning(solved):
    assert solved(AIR, load_factor=0.9).result.grade == "doubtful"


def resistance(fittings=0):
    return 0.5 + 0.25 / math.log10(0.04572 / (3.7 * 50)) ** 2 * 100 / 0.05 + fittings


def test_a_supply_line_of_liquid_follows_darcy(solved):
    oil = METRIC | LINE | {"service": "liquid", "density": "800 kg/m3", "source_pressure": "40 bara", "source_k": 7}
    flux = math.sqrt(2 * 800 * (40e5 - RELIEVING) / (resistance(7) + 1))
    assert solved(oil).step("W_kg") == approx(flux * math.pi * 0.025**2, rel=1e-3)


@pytest.mark.parametrize("fluid", [{}, {"fluid": None, "molar_mass": 28.013, "k": 1.4}])
def test_a_supply_line_of_gas_is_fanno_flow(solved, fluid):
    def to_choke(mach):
        return (1 - mach**2) / (1.4 * mach**2) + 2.4 / 2.8 * math.log(2.4 * mach**2 / (2 + 0.4 * mach**2))

    mach = brentq(lambda each: to_choke(each) - resistance(), 0.01, 1)
    flux = 40e5 * mach * math.sqrt(1.4 * 28.013 / (8314.46 * 300)) * (1 + 0.2 * mach**2) ** -3
    found = solved(NITROGEN | LINE | fluid, mawp="2 barg")
    assert found["required_flow"] == approx(3600 * flux * math.pi * 0.025**2, rel=0.01 if not fluid else 1e-3)


def test_a_small_supply_line_may_be_smooth_tubing(solved):
    line = NITROGEN | LINE | {"source_bore": "10 mm", "source_length": "20 m", "size": "1 in"}
    needed = solved(line)["required_area"]
    asked = ["supply_line_smooth" in solved(line, mnfa=f"{needed * spare} mm2").levels for spare in (1.1, 1.8)]
    assert asked == [True, False]


def test_two_phases_through_a_control_valve(solved):
    vapour, liquid = (0.1 / saturated("D", 1, "Water", 40e5), 0.9 / saturated("D", 0, "Water", 40e5))
    void, found = vapour / (vapour + liquid), solved(WET | VALVE, source_quality=0.1)
    choking = 0.7 * found.step("k_s") / 1.4
    drop = void * choking * 40e5 + (1 - void) * 0.81 * 40e5 * (0.04 + 0.28 * math.sqrt(40 / 220.64))
    expansion = 1 - drop / 40e5 / (3 * choking)
    assert found.step("W_kg") == approx(2.4016e-4 * math.sqrt(drop / (vapour / expansion**2 + liquid)), rel=1e-3)


@pytest.mark.parametrize("opening", OPENINGS)
def test_no_load_jumps_where_a_pure_source_starts_to_boil_or_to_condense(solved, opening):
    chance = random.Random(opening)
    for fluid in ("Water", "Propane", "Ammonia"):
        bar = chance.uniform(20, 35)
        case = WET | OPENINGS[opening] | {"fluid": fluid, "source_pressure": f"{bar} bara"}
        load, boils = partial(solved, case), saturated("T", 0, fluid, bar * 1e5)
        for outside, edge, inside in (
            (load(source_temperature=f"{boils - 0.02} K"), load(source_quality=0), load(source_quality=1e-5)),
            (
                load(source_temperature=f"{boils + 0.02} K", service="gas"),
                load(source_quality=1, service="gas"),
                load(source_quality=1 - 1e-4, service="gas"),
            ),
        ):
            assert [outside["required_flow"], inside["required_flow"]] == approx([edge["required_flow"]] * 2, rel=0.01)


@pytest.mark.parametrize("opening", OPENINGS)
@pytest.mark.parametrize("quality", [0, 1])
def test_no_load_jumps_as_a_mixture_crosses_its_bubble_or_dew_point(solved, opening, quality):
    chance = random.Random(f"{opening}{quality}")
    light = chance.uniform(30, 70)
    case = WET | OPENINGS[opening] | {"fluid": None, "mawp": "4 barg", "service": "gas" if quality else "two_phase"}
    case |= {"composition": f"propane {light}; n-hexane {100 - light}", "composition_basis": "mole"}
    case |= {"source_pressure": f"{chance.uniform(12, 20)} bara", "properties": "table" if quality else "real"}
    edge, inwards = solved(case, source_quality=quality).step("T_s"), 1 - 2 * quality
    # A rounded boiling point is honoured within 2.8 K, and 1 % of condensate still counts as a gas.
    for kelvin in (0, 2.778, chance.uniform(0.1, 0.6)):
        near = [solved(case, source_temperature=f"{edge + inwards * kelvin + side} K") for side in (-0.01, 0.01)]
        assert near[0]["required_flow"] == approx(near[1]["required_flow"], rel=0.01)


def test_a_live_oil_that_the_model_cannot_flash_takes_the_highest_flow_on_both_sides_of_its_bubble_point(solved):
    oil = WET | LINE | {"fluid": None, "composition": "methane 25; propane 15; n-decane 60", "mawp": "15 barg"}
    oil |= {"composition_basis": "mole", "source_pressure": "63 bara"}
    liquid, boiling = (solved(oil, source_temperature=f"{degf} degF")["required_flow"] for degf in (90, 100))
    assert boiling <= liquid < 1.05 * boiling


def test_a_source_that_is_taken_as_saturated_liquid_is_said_to_be(solved):
    said = [solved(WET | VALVE, source_temperature=degc).levels for degc in ("251 degC", "240 degC")]
    assert ["source_saturated" in each for each in said] == [True, False]


def test_cg_is_choked_flow_unless_c1_is_known(solved):
    regulator = NITROGEN | {"load": "control_valve", "flow_coefficient": "Cg = 700", "source_pressure": "14 bara"}
    scfh = 700 * (14e5 / 6894.76) * math.sqrt(520 / (28.013 / 28.97 * 540))  # Fisher's critical flow
    assert solved(regulator)["required_flow"] == approx(scfh / 379.4 * 28.013 * 0.45359, rel=0.03)
    as_cv = solved(regulator, flow_coefficient="20 Cv", xt=35**2 / 1600)["required_flow"]
    assert solved(regulator, c1=35)["required_flow"] == approx(as_cv)


@pytest.mark.parametrize(("case", "row"), [(GASSY, 1), (HYBRID, 2)])
def test_the_row_that_needs_the_most_area_governs(solved, case, row):
    by_row = [
        solved(case, temperature=f"{t} degC", pressure_rise_rate=f"{p} bar/min", self_heat_rate=f"{r} K/min")
        for t, p, r in ROWS[:-1]
    ]
    found = solved(case, calorimetry=as_text(ROWS))
    assert found["required_area"] == approx(max(each["required_area"] for each in by_row))
    assert next(each for each in found.result.tables if each.name == "calorimetry").marked_row == row
    assert [each.point[0] for each in found.result.figures if getattr(each, "point_label", "") == "Governs"] == [
        approx(ROWS[row][0])
    ]
    assert not {"peak_in_last_row", "field_ignored"} & found.levels.keys()


@pytest.mark.parametrize("rows", [ROWS[:2], ROWS[1::-1], ROWS[:1]])
def test_a_test_that_ends_at_its_peak_is_a_warning(solved, rows):
    assert solved(GASSY, calorimetry=as_text(rows)).levels["peak_in_last_row"] == "warning"


def test_an_entered_peak_counts_where_it_is_above_the_rows(solved):
    flows = [
        solved(GASSY, calorimetry=as_text(ROWS), pressure_rise_rate=rate)["required_flow"]
        for rate in (None, "3 bar/min", "12 bar/min")
    ]
    assert flows == approx([flows[0], flows[0], 2 * flows[0]])


def test_a_heat_release_is_divided_by_the_specific_heat(solved):
    case = GASSY | {"reaction": "vapour", "specific_heat": "2 kJ/kg/K", "burst_pressure": "3 barg"}
    released = solved(case, calorimetry="P (bara); T (K); q (W/kg); Stirrer (rpm)\n3; 380; 500; 9\n8; 410; 2000; 9")
    heated = solved(case, calorimetry="3 bara 380 K 0.25 K/s; 8 bara 410 K 1 K/s")
    assert released["required_flow"] == approx(heated["required_flow"])
    assert "Stirrer (rpm)" in next(each.message for each in released.result.checks if each.code == "column_unread")


@pytest.mark.parametrize(
    ("case", "field", "row"),
    [
        (TOLUENE | {"heat_input": "1 MW"}, "heat_input", None),
        (TOLUENE | {"heat_transfer_coefficient": None}, "heat_transfer_coefficient", None),
        (TOLUENE | {"heat_transfer_coefficient": "600"}, "heat_transfer_coefficient", None),
        (TOLUENE | dict.fromkeys(JACKET), "heat_input", None),
        (BLOCKED_IN | {"temperature": None}, "temperature", None),
        (AIR | {"additional_flow": "5 m3/h"}, "additional_flow", None),
        (AIR | {"additional_flow": "-5 kg/h"}, "additional_flow", None),
        (TOLUENE | {"heating_temperature": "90 degC", "additional_flow": "5 t/h"}, "additional_flow", None),
        (AIR | {"load_factor": 20}, "load_factor", None),
        (AIR | {"flow": None, "size": "2 in", "additional_flow": "5 kg/h"}, "flow", None),
        (NITROGEN | LINE | {"source_length": None}, "source_length", None),
        (NITROGEN | LINE | {"source_k": -1}, "source_k", None),
        (NITROGEN | VALVE | {"fluid": None, "molar_mass": 28, "k": 1.4, "source_quality": 0.5}, "source_quality", None),
        (WET | VALVE | {"source_quality": 1.5}, "source_quality", None),
        (WET | VALVE | {"source_quality": 0.5, "source_pressure": "300 bara"}, "source_quality", None),
        (WET | VALVE | {"source_quality": 0.5, "source_temperature": "100 degC"}, "source_temperature", None),
        (WET | VALVE | {"source_quality": 0.5, "flow_coefficient": "700 Cg"}, "c1", None),
        (GASSY | {"calorimetry": as_text([(140, 0, 1), (150, -1, 1)])}, "calorimetry", None),
        (GASSY | {"calorimetry": "P (bara); T (K); dT/dt (K/s)\n3; 380; 1\n8; 410; 2"}, "pressure_rise_rate", None),
        (HYBRID | {"calorimetry": "T (K); dP/dt (bar/s)\n380; 1\n410; 2"}, "calorimetry", 0),
        (
            HYBRID | {"reaction": "vapour", "calorimetry": "3 bara 380 K 1 bar/s"},
            "calorimetry",
            0,
        ),
        (HYBRID | {"reaction": "vapour", "calorimetry": "3 bara 380 K 1 K/s; 8 bara 410 K 0 K/s"}, "calorimetry", 1),
        ({"method": "certified", "set_pressure": "9 barg", "valve_capacity": "900 SLPM"}, "valve_capacity", None),
        ({"method": "certified", "set_pressure": "9 barg", "valve_capacity": "900 kg/h"}, "medium", None),
        ({"method": "certified", "set_pressure": "9 barg", "valve_capacity": "90 gpm"}, "medium", None),
    ],
)
def test_bad_input_is_refused_at_its_field(solved, case, field, row):
    assert [(each.field, each.row) for each in solved(case).result.errors] == [(field, row)]


@pytest.mark.parametrize(
    ("nameplate", "others"),
    [
        ("220 SCFM", {}),
        ("220 SCFM", {"designator": "UV20"}),
        ("9000 lb/h", {"service": "steam", "designator": "V"}),
        ("9000 lb/h", {"medium": "steam", "set_pressure": "2000 psig"}),
        ("90 gpm", {"medium": "water"}),
    ],
)
def test_a_certified_valve_has_the_capacity_of_its_nameplate(solved, nameplate, others):
    found = solved({"method": "certified", "set_pressure": "230 psig", "valve_capacity": nameplate} | others)
    assert found["capacity"] == approx(float(nameplate.split()[0]))


@pytest.mark.parametrize(
    ("flow", "kelvin"),
    [("1000 NL/min", 273.15), ("60000 Nl/h", 273.15), ("1000 SLPM", 273.15), ("1000 slpm at 25 °C", 298.15)],
)
def test_a_flow_in_litres_has_its_reference_temperature(solved, flow, kelvin):
    found = solved(AIR, flow=flow)
    assert found.result.duties[0].flow * 0.45359 == approx(60 * 101.325 * 28.97 / (8.31446 * kelvin), rel=1e-3)
    assert ("reference_assumed" in found.levels) == flow.endswith("SLPM")


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        *zip(
            ["C6", "C7", "C8", "C9", "C10"], ["n-hexane", "n-heptane", "n-octane", "n-nonane", "n-decane"], strict=True
        ),
        ("GHe", "helium"),
        ("propanediol-1,2", "propylene glycol"),
        ("propane-1,2-diol", "propylene glycol"),
        ("Butanol-2", "2-butanol"),
        ("xylene, p-", "p-xylene"),
        *((name, None) for name in ("C5", "C6+", "iC6", "C6-C10", "C6 cut", "Helium-3", "Toluene-2")),
    ],
)
def test_other_forms_of_a_name(name, meant):
    found = find_substance(name)
    assert (found and found.name) == (meant and find_substance(meant).name)
