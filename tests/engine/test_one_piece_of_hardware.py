"""A device's scenarios share one size, one burst pressure and one set pressure."""

import random

import pytest

from sizing.engine import solve
from sizing.engine.inputs.parse import parse
from sizing.engine.inputs.read import read
from sizing.engine.model.hardware import Hardware
from sizing.engine.study.device import solve_device
from sizing.engine.study.selection import opening_of

AIR = {"service": "gas", "fluid": "Air", "temperature": "100 degF"}
LINE = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "30 ft"}, {"type": "exit"}]
TEST_DATA = [
    {"pressure": "1 bara", "temperature": "350 K", "self_heat_rate": "0.01 K/s"},
    {"pressure": "60 bara", "temperature": "490 K", "self_heat_rate": "20 K/s"},
]


def test_a_wide_tolerance_gives_the_fire_the_burst_pressure_of_the_blocked_outlet():
    device = {"mawp": "100 psig", "burst_tolerance": "15 %", "flow": "10000 lb/h"} | AIR
    cases = [device, device | {"application": "fire"}]
    found = solve_device(cases)
    assert found.status == "pass"
    assert [each.values["burst_pressure"].value for each in found.results] == pytest.approx([110 / 1.15] * 2)
    assert solve(cases[1]).values["burst_pressure"].value == pytest.approx(100)
    assert solve_device([each | {"burst_pressure": "100 psig"} for each in cases]).status == "fail"


def test_the_liquid_that_a_tube_rupture_drives_out_has_its_own_record():
    shell = {"mawp": "10 barg", "load": "tube_rupture", "source_pressure": "60 bara", "source_bore": "15 mm"}
    shell |= {"service": "gas", "fluid": "Nitrogen", "source_temperature": "300 K"}
    gas, liquid = solve(shell | {"liquid_full": True, "low_side_density": "1000 kg/m3"}).duties
    assert (gas.phase, liquid.phase) == ("gas", "liquid")
    # Each volume of nitrogen, an ideal gas at 12 bara and 300 K, drives out as much water.
    assert liquid.flow / gas.flow == pytest.approx(1000 / (12.01e5 * 28.013 / (8314.46 * 300)), rel=0.02)
    assert liquid.utilisation == pytest.approx(liquid.flow / liquid.capacity)


def _device(chance):
    device = {"mawp": f"{chance.uniform(20, 400):.1f} psig", "vessel_volume": "5 m3"}
    method = chance.choice(["kd", "kr", "combination", "valve"])
    if method != "valve":
        device |= chance.choice([{}, {"burst_tolerance": "15 %"}, {"range_plus": "8 %", "burst_tolerance": "12 %"}])
    return device | {"method": method} | chance.choice(
        {
            "kd": [{}, {"inlet_length": "2 ft", "outlet_length": "1 ft"}, {"schedule": "160"}],
            "kr": [{"piping": LINE}, {"total_k": 6}],
            "combination": [{}, {"valve_inlet_size": "4 in", "valve_outlet_size": "6 in", "outlet_length": "20 ft"}],
            "valve": [{}, {"valve_inlet_size": "3 in", "piping": LINE[::2], "valve_type": "bellows"}],
        }[method]
    )  # fmt: skip


def _scenario(chance):
    flow = {"flow": f"{10 ** chance.uniform(2.5, 5):.0f} lb/h"}
    runaway = {"service": "two_phase", "load": "runaway", "reaction": "vapour", "calorimetry": TEST_DATA}
    runaway |= {"charge": "2000 kg", "density": "800 kg/m3", "specific_heat": "2500 J/kg/K"}
    tube = {"service": "gas", "fluid": "Nitrogen", "load": "tube_rupture", "source_pressure": "60 barg"}
    tube |= {"source_temperature": "300 K", "source_bore": "8 mm", "liquid_full": True, "low_side_density": "990 kg/m3"}
    loads = [
        AIR | flow,
        {"service": "steam"} | flow,
        {"service": "liquid", "specific_gravity": 0.9} | flow,
        runaway,
        tube,
    ]
    return chance.choice(loads) | {"application": chance.choice(["primary", "primary", "secondary", "fire"])}


def _figures(result):
    return {name: each.value for name, each in result.values.items() if name != "orifice"}


@pytest.mark.parametrize("seed", range(80))
def test_scenarios_share_their_hardware_and_entering_it_changes_nothing(seed):
    chance = random.Random(seed)
    device = _device(chance)
    cases = [device | _scenario(chance) for _scenario_number in range(chance.randint(2, 4))]
    # Only scenarios that are solved together can be asked about their temperatures.
    cases = [each | {"confirmed": [{"check": "disc_temperatures_differ", "note": "It suits"}]} for each in cases]
    results = solve_device(cases).results
    assert [each.errors for each in results] == [()] * len(cases)
    [hardware] = {each.hardware for each in results}
    selected = {
        "size": hardware.disc and f"{hardware.disc.size} in",
        "orifice": hardware.orifice,
        "burst_pressure": hardware.band and f"{hardware.band.specified:.15e} psig",
        "set_pressure": hardware.set_pressure and f"{hardware.set_pressure:.15e} psig",
    }
    for case, result in zip(cases, results, strict=True):
        entered = solve(case | selected)
        assert (entered.grade, entered.verdict) == (result.grade, result.verdict)
        assert _figures(entered) == pytest.approx(_figures(result), rel=1e-6)


@pytest.mark.parametrize(
    ("basis", "set_at", "half_open"), [("asme", 20, 21.5), ("asme", 10, 11.5), ("iso4126", 20, 21.0)]
)
def test_a_valve_is_half_open_midway_to_the_pressure_that_it_is_rated_at(basis, set_at, half_open):
    """That is 10 % above its set pressure. ASME's least overpressure of 3 psi goes by the vessel, not by the valve."""
    device = read(parse({"method": "valve", "basis": basis, "mawp": "20 psig"})).device
    assert opening_of(device, Hardware(set_pressure=set_at)).half_open == pytest.approx(half_open + 14.7)
