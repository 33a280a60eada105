import math
import random
from functools import partial

import pytest
from CoolProp.CoolProp import PropsSI
from fluids.control_valve import size_control_valve_g, size_control_valve_l

from sizing.engine.study.device import solve_device

VESSEL = {"units": "metric", "mawp": "11 barg", "burst_pressure": "8 barg", "relieving_pressure": "12 bara"}
VALVE = VESSEL | {"load": "control_valve"}
SHELL = {"source_pressure": "60 bara", "source_density": "43 kg/m3"}
SHELL |= {"low_side_viscosity": "1 cP", "low_side_saturation_pressure": "0.1 bara"}


@pytest.fixture
def tube(varied):
    return partial(varied, "tube rupture, typed gas")


@pytest.fixture
def shell(varied):
    return lambda **changes: varied("tube rupture into a full shell", **SHELL | changes)


@pytest.fixture
def propane(varied):
    return partial(varied, "tube rupture, real Propane")


def doubts(answer):
    return {check.code for check in answer.result.checks if check.is_doubt}


@pytest.mark.parametrize("seed", range(25))
def test_fluids_sizes_the_valve_that_gave_a_gas_load(seed, solved):
    draw = random.Random(seed).uniform
    bar, kelvin, m, k, xt, kv = 12 * 10 ** draw(0.02, 1), draw(250, 600), draw(4, 80), draw(1.05, 1.4), draw(0.2, 1), 40
    source = {"source_pressure": f"{bar} bara", "source_temperature": f"{kelvin} K", "flow_coefficient": f"{kv} Kv"}
    kgs = solved(VALVE | source, service="gas", molar_mass=m, k=k, xt=xt)["required_flow"] / 3600
    normal = kgs / (101325 * m / (8314.46 * 273.15))
    sized = size_control_valve_g(kelvin, m, 1e-5, k, 1, bar * 1e5, 12e5, normal, xT=xt, allow_laminar=False)
    assert sized == pytest.approx(kv, rel=0.003)


@pytest.mark.parametrize("seed", range(25))
def test_fluids_sizes_the_valve_that_gave_a_liquid_load(seed, solved):
    draw = random.Random(seed).uniform
    bar, kelvin, fl, cv = 12 * 10 ** draw(0.02, 1), draw(290, 450), draw(0.5, 1), draw(1, 300)
    source = {"source_pressure": f"{bar} bara", "source_temperature": f"{kelvin} K", "flow_coefficient": f"Cv = {cv}"}
    kgs = solved(VALVE | source, service="liquid", fluid="Water", properties="computed", fl=fl).step("W_kg")
    rho, boils = PropsSI("D", "P", bar * 1e5, "T", kelvin, "Water"), PropsSI("P", "Q", 0, "T", kelvin, "Water")
    sized = size_control_valve_l(rho, boils, 22.064e6, 1e-3, bar * 1e5, 12e5, kgs / rho, FL=fl, allow_laminar=False)
    assert sized == pytest.approx(0.865 * cv, rel=0.002)


def test_a_liquid_valve_earns_no_credit_for_choking_unasked(varied):
    hot = partial(varied, "control valve, liquid", source_pressure="30 bara")
    assert hot(fl=None).step("dp_s") == pytest.approx(27.8e5)
    assert hot(fl=0.6).step("dp_s") < 11e5


def test_a_liquid_like_gas_passes_a_valve_as_nearly_a_liquid_does(solved):
    source = {"source_pressure": "400 bara", "source_temperature": "310 K", "flow_coefficient": "10 Kv"}
    kgs = solved(VALVE | source, service="gas", fluid="CO2").step("W_kg")
    rho = PropsSI("D", "P", 400e5, "T", 310, "CO2")
    as_liquid, as_gas = (27.765e-5 * math.sqrt(rho * dp) for dp in (388e5, (2 / 3) ** 2 * 1.28 / 1.4 * 400e5))
    assert 1.25 * as_gas < kgs < as_liquid


def test_an_orifice_passes_half_of_a_tube_and_less_when_it_does_not_choke(tube):
    assert tube(load="orifice")["required_flow"] == pytest.approx(tube()["required_flow"] / 2)
    slight = tube(load="orifice", source_pressure="12.1 bara", source_density="8 kg/m3")
    assert slight.step("G_s") == pytest.approx(math.sqrt(2 * 8 * 0.1e5), rel=0.01)
    assert tube(k=1).step("G_s") == pytest.approx(math.sqrt(100e5 * 75 / math.e), rel=1e-4)


def test_a_known_fluid_flows_in_as_it_really_does_whatever_its_properties(varied):
    methane = partial(varied, "tube rupture, real Methane")
    assert methane(properties="table")["required_flow"] == pytest.approx(methane()["required_flow"])
    throttled = PropsSI("T", "P", 12e5, "H", PropsSI("H", "P", 100e5, "T", 330, "Methane"), "Methane")
    assert (methane().step("T"), methane(properties="table").step("T")) == pytest.approx((1.8 * throttled, 594))
    assert methane(fluid="Hydrogen", source_pressure="700 bara", properties="table").step("T") > 1.8 * 360


def test_a_boiling_point_that_is_rounded_up_does_not_turn_the_source_into_vapour(propane):
    liquid, rounded = (propane(source_pressure=f"{bar} bara")["required_flow"] for bar in (19.9, 19.5))
    assert rounded == pytest.approx(liquid, rel=0.03)


def test_a_flashing_source_gets_a_warning_only_if_unflashed_flow_would_be_too_much(propane):
    assert "late_flashing" in doubts(propane(source_pressure="20 bara", size="1.5 in"))
    assert "late_flashing" not in doubts(propane(source_pressure="20 bara", size="3 in"))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"service": "liquid"}, "service"),
        ({"service": "gas"}, "service"),
        ({"source_temperature": None}, "source_temperature"),
        ({"source_temperature": "20 K"}, "source_temperature"),
        ({"source_pressure": "12 bara"}, "source_pressure"),
        ({"liquid_full": True}, "low_side_density"),
    ],
)
def test_bad_input_is_refused_at_its_field(changes, field, propane):
    assert list(propane(**changes).errors) == [field]


def test_what_lowers_the_load_or_flatters_the_device_is_a_doubt(tube, propane):
    assert "source_kd_low" in doubts(tube(source_kd=0.6))
    assert "source_density_low" in doubts(tube(source_density="8 kg/m3"))
    assert "arrives_warmer" in doubts(propane(quality=0))
    hot = {"source_pressure": "20 bara", "source_density": None, "source_temperature": "600 K"}
    assert "arrives_warmer" in doubts(tube(**hot, temperature="300 K"))
    assert "arrives_warmer" not in doubts(tube(temperature="290 K"))
    assert "arrives_warmer" in doubts(propane(service="liquid", temperature="20 degC"))
    assert "field_ignored" in doubts(propane(source_density="600 kg/m3"))
    assert "field_ignored" in doubts(tube(low_side_density="1000 kg/m3"))


def test_facts_that_are_unstated_are_to_confirm(tube, shell, stated):
    assert tube(**stated, liquid_full=False).result.grade == shell(**stated).result.grade == "clear"
    for answer, field in (
        (tube(**stated), "liquid_full"),
        (tube(**stated, liquid_full=False, source_density=None), "source_density"),
        (shell(**stated, low_side_viscosity=None), "low_side_viscosity"),
        (shell(**stated, low_side_saturation_pressure=None), "low_side_saturation_pressure"),
    ):
        assert [check.field for check in answer.result.checks if check.level != "note"] == [field]
        assert answer.result.grade == "provisional"


def test_the_test_pressure_exempts_only_a_high_side_that_is_within_it(tube):
    assert "within_test_pressure" in tube(source_pressure="14 barg", test_pressure="14.3 barg").levels
    assert "within_test_pressure" not in tube(source_pressure="15 barg", test_pressure="14.3 barg").levels


def test_a_full_shell_needs_a_dynamic_study_above_70_bar(shell):
    assert "surge_study" not in shell(source_pressure="81 bara", source_density=None).levels
    assert "surge_study" in doubts(shell(source_pressure="83 bara", source_density=None))


@pytest.mark.parametrize("method", ["kd", "kr", "combination"])
def test_the_device_is_picked_for_the_liquid_that_is_driven_out(method, shell, solved, line):
    device = {"kd": {}, "kr": line, "combination": {"method": "combination"}}[method]
    full, dry = (shell(**device, source_bore="8 mm", liquid_full=each) for each in (True, False))
    water = {"service": "liquid", "density": "1000 kg/m3", "viscosity": "1 cP", "saturation_pressure": "0.1 bara"}
    alone = solved(VESSEL | water | device, flow=f"{full['displaced_flow']} m3/h")
    pick = "orifice" if method == "combination" else "size"
    assert full[pick] == alone[pick] != dry[pick]
    assert (full["utilisation"], full["displaced_capacity"]) == pytest.approx((alone["utilisation"], alone["capacity"]))
    too_small = shell(**device, source_bore="8 mm", **{pick: dry[pick] if pick == "orifice" else f"{dry[pick]} in"})
    assert too_small.levels["capacity_short"] == "fail"
    assert "displaced liquid" in too_small.result.verdict


def test_the_mnfa_asked_for_is_that_of_the_larger_stage(shell):
    answer = shell()
    (asked,) = (check.message for check in answer.result.checks if check.code == "mnfa_assumed")
    assert float(asked.split()[-2].replace(",", "")) == pytest.approx(answer["required_area"], rel=1e-3)


def test_the_shells_liquid_meets_every_rule_for_a_liquid(shell, line):
    size = f"{shell()['size']} in"
    assert shell(size=size, low_side_saturation_pressure="10 bara").levels["second_opinion_short"] == "fail"
    assert shell(**line | {"kr_kind": "krg"}).levels["kr_kind_mismatch"] == "fail"
    assert shell(**line | {"kr_kind": "krl"}).status == "pass"
    valve = {"method": "combination", "valve_area": "30 in2", "valve_kd": 0.85}
    assert list(shell(**valve).errors) == ["valve_kd_liquid"]
    assert shell(**valve, valve_kd_liquid=0.6).step("K_d_prime") == 0.6


def test_a_devices_other_scenarios_take_the_size_that_the_full_shell_needs(shell):
    full = shell().result.case.entered
    air = {"service": "gas", "fluid": "Air", "temperature": "20 degC", "flow": "100 kg/h"}
    device = solve_device([VESSEL | air, full])
    assert device.governing == 1
    assert [each.values["size"].value for each in device.results] == [shell()["size"]] * 2


DENSE = [
    ("Methane", 250, 293), ("Methane", 500, 267), ("Ethylene", 100, 293), ("Ethylene", 2000, 350),
    ("Ethane", 150, 336), ("Hydrogen", 700, 293), ("Nitrogen", 300, 293), ("CO2", 200, 400), ("Water", 100, 620),
]  # fmt: skip


def typed_source(fluid, bar, kelvin):
    """The fluid's true properties, under no name."""
    cp, m, density = (PropsSI(name, "P", bar * 1e5, "T", kelvin, fluid) for name in ("Cp0molar", "M", "D"))
    source = {"source_pressure": f"{bar} bara", "source_temperature": f"{kelvin} K", "source_bore": "5 mm"}
    gas = {"service": "gas", "molar_mass": 1000 * m, "k": cp / (cp - 8.314), "source_density": f"{density} kg/m3"}
    return VESSEL | source | gas | {"load": "orifice"}


@pytest.mark.parametrize(("fluid", "bar", "kelvin"), DENSE)
def test_a_typed_gas_is_not_passed_on_less_than_really_flows_in(fluid, bar, kelvin, solved):
    h, s = (PropsSI(name, "P", bar * 1e5, "T", kelvin, fluid) for name in "HS")
    throats = [bar * 1e5 * share / 50 for share in range(8, 40)]
    flux = max(
        PropsSI("D", "P", p, "S", s, fluid) * math.sqrt(2 * (h - PropsSI("H", "P", p, "S", s, fluid))) for p in throats
    )
    case = typed_source(fluid, bar, kelvin)
    ideal = solved(case)
    needed = ideal["required_area"] * 3600 * flux * math.pi / 4 * 0.005**2 / ideal["required_flow"]
    short, ample = (solved(case, size="6 in", mnfa=f"{share * needed} mm2") for share in (0.96, 1.6))
    assert short.result.status == "fail" or "dense_source" in doubts(short)
    assert doubts(ample) == set()


@pytest.mark.parametrize(("fluid", "bar", "kelvin"), [*DENSE, ("Methane", 160, 573)])
def test_a_typed_gas_may_be_as_cold_as_throttling_leaves_it(fluid, bar, kelvin, solved):
    throttled = PropsSI("T", "P", 12e5, "H", PropsSI("H", "P", bar * 1e5, "T", kelvin, fluid), fluid)
    assert "arrives_warmer" not in doubts(solved(typed_source(fluid, bar, kelvin), temperature=f"{throttled} K"))


def test_a_nearly_ideal_gas_hardly_cools(solved):
    assert "arrives_warmer" in doubts(solved(typed_source("Methane", 160, 573), temperature="450 K"))


def test_a_source_is_no_lighter_than_what_flashes_from_it(solved):
    case = VESSEL | {"service": "two_phase", "load": "orifice", "source_bore": "15 mm", "source_pressure": "40 bara"}
    case |= {"specific_volume": "0.01 m3/kg", "specific_volume_90": "0.0125 m3/kg"}
    assert doubts(solved(case, source_density="48 kg/m3")) == {"source_density_low"}
    assert doubts(solved(case, source_density="480 kg/m3")) == set()


def test_a_dense_gas_through_a_valve_has_no_step_in_its_flow(solved):
    case = VALVE | {"service": "gas", "fluid": "Ethylene", "flow_coefficient": "5 Cv", "source_pressure": "1000 bara"}
    cooler, warmer = (solved(case, source_temperature=f"{kelvin} K")["required_flow"] for kelvin in (366, 368))
    assert warmer == pytest.approx(cooler, rel=0.01)


def test_the_back_pressure_factor_counts_for_the_liquid_that_is_driven_out(shell):
    valve = {"method": "combination", "valve_type": "bellows", "orifice": "T", "source_bore": "5 mm"}
    plain, derated = (shell(**valve, kb=kb)["displaced_capacity"] for kb in (1, 0.85))
    assert derated == pytest.approx(0.85 * plain, rel=0.002)
