"""The simulation against closed solutions, conservation laws and measurement."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from sizing.engine.loads.runaway.calorimetry import CurvePoint
from sizing.engine.simulation.integration import integrate
from sizing.engine.simulation.runaway import Batch, TemperedRunaway
from tests.engine.simulation.vessels import (
    ARGON,
    RECEIVER,
    SINTEF,
    STILL,
    STYRENE,
    keeps_its_size_by_rule,
    sintef,
    sweep,
)
from tests.sweeping import how_many

BACK = 101_353


def history(result):
    """Time, pressure, temperature, flow, quality and mass, in SI units."""
    t, bara, degc, kgh, x, kg = np.array([[float(cell or "nan") for cell in row] for row in result.table("history")]).T
    return t, bara * 1e5, degc + 273.15, kgh / 3600, x, kg


def test_a_constant_rate_and_flow_give_leungs_limit():
    """Crowl and Louvar's styrene: at Leung's flow, the temperature rises by 10.2 K and turns at 25.6 s."""
    mass, volume, c, q, h_over_v = 9500, 13.16, 2470, 1426, 310_600 / 0.08414
    flow = mass * q / (math.sqrt(volume * h_over_v / mass) + math.sqrt(c * 10.2)) ** 2
    rows = [CurvePoint(4.5e5 + h_over_v * math.log(t / 482.5), t, q / c) for t in np.arange(440.0, 500.0, 2)]
    vent = SimpleNamespace(opens_at=4.5e5, back=rows[1].pressure, throttled=lambda p: (p, 1), full_flow=lambda _: flow)
    model = TemperedRunaway(Batch(mass, volume, 722, c, None, 0), SimpleNamespace(rows=rows), [vent])
    turn = integrate(model, [0], 30).highest("temperature")
    assert turn.moment.temperature - 482.5 == pytest.approx(10.2, abs=0.02)
    assert turn.time == pytest.approx(25.6, abs=0.1)


def test_an_ideal_gas_blows_down_along_the_closed_solution(solved):
    t, p, kelvin, *_ = history(solved(ARGON, fluid="Helium", duration="6 s"))
    k, sound = 5 / 3, math.sqrt(5 / 3 * 2077.3 * 300)
    rate = 0.62 * 161.29e-6 * sound * (2 / (k + 1)) ** ((k + 1) / (2 * k - 2))
    cooling = (1 + (k - 1) / 2 * rate * t) ** -2
    assert p[-1] < 0.6 * p[0]
    assert kelvin == pytest.approx(300 * cooling, rel=1e-3)
    assert p == pytest.approx(5e5 * cooling ** (k / (k - 1)), rel=3e-3)


def test_a_boiling_vessel_conserves_mass_and_energy(solved):
    result = solved(STILL, duration="1500 s")
    t, p, kelvin, flow, x, mass = history(result)
    volume = math.pi / 4 * 1.6**2 * 2.5
    energy = [m * PropsSI("U", "D", m / volume, "T", each, "Toluene") for m, each in zip(mass, kelvin, strict=True)]
    enthalpy = np.array(
        [PropsSI("H", "P", each, "Q", q, "Toluene") for each, q in zip(p, np.nan_to_num(x), strict=True)]
    )
    assert np.nanmin(x) < 0.5 < np.nanmax(x)
    assert np.trapezoid(flow, t) == pytest.approx(mass[0] - mass[-1], rel=2e-3)
    assert result["vented_mass"] == pytest.approx(mass[0] - mass[-1], rel=1e-5)
    assert energy[-1] - energy[0] + np.trapezoid(flow * enthalpy, t) == pytest.approx(800e3 * 1500, rel=1e-3)
    liquid, vapour = (PropsSI("H", "P", BACK, "Q", side, "Toluene") for side in (0, 1))
    unflashed = np.clip((vapour - enthalpy) / (vapour - liquid), 0, 1)
    assert result["liquid_caught"] == pytest.approx(np.trapezoid(flow * unflashed, t), rel=0.01)


def test_a_fed_vessel_conserves_mass_and_energy(solved):
    result = solved(RECEIVER, duration="60 s")
    t, p, kelvin, flow, _x, mass = history(result)
    inflow, source = result["required_flow"] / 3600, PropsSI("H", "P", 30e5 + BACK, "T", 300, "Nitrogen")
    energy, enthalpy = (PropsSI(name, "P", p, "T", kelvin, "Nitrogen") for name in "UH")
    assert np.trapezoid(flow, t) == pytest.approx(result["vented_mass"], rel=2e-3)
    assert mass[-1] - mass[0] + result["vented_mass"] == pytest.approx(60 * inflow, rel=1e-4)
    gained = mass[-1] * energy[-1] - mass[0] * energy[0] + np.trapezoid(flow * enthalpy, t)
    assert gained == pytest.approx(60 * inflow * source, rel=2e-3)
    # An ideal gas that fills a vessel adiabatically: dP/dt = k R T W / V.
    rise = (result["simulated_peak_pressure"] * 1e5 - p[0]) / result["time_to_open"]
    assert rise == pytest.approx(1.4 * 296.8 * 300 * inflow / 2, rel=0.03)


def test_a_homogeneous_blowdown_keeps_its_entropy(solved):
    flashing = {"fluid": "Water", "service": "two_phase", "properties": "computed", "quality": 0, "temperature": None}
    contents = {"operating_pressure": None, "operating_temperature": "160 degC", "charge": "700 kg", "foaming": True}
    result = solved(ARGON | flashing | contents, duration="10 h")
    _t, p, kelvin, _flow, _x, mass = history(result)
    entropy = PropsSI("S", "D", mass, "T", kelvin, "Water")
    assert mass[-1] < 0.05 * mass[0]
    assert entropy == pytest.approx(entropy[0], rel=1e-4)
    assert p[-1] == pytest.approx(1.02 * BACK, rel=1e-4)


@pytest.mark.parametrize(("test", "known"), [(SINTEF[0], (16.9, 25.4)), (SINTEF[1], (12.7, 33.3))])
def test_dense_carbon_dioxide_loses_the_mass_that_was_measured(test, known):
    """`known` is from an independent calculation with the same model."""
    values = sintef(*test[1:4]).values
    assert values["vented_mass"].value == pytest.approx(test[4], rel=0.06)
    assert (values["vented_mass"].value, values["final_pressure"].value) == pytest.approx(known, rel=0.005)


@pytest.mark.parametrize("fluid", ["Toluene", "Styrene"])
def test_a_vessel_that_is_full_at_the_burst_loses_its_pressure_and_then_boils(solved, fluid):
    result = solved(STILL, fluid=fluid, liquid_level="96 %")
    t, p, kelvin, _flow, x, mass = history(result)
    assert kelvin[np.argmax(p)] < 350 and p[t > result["time_to_open"] + 5][0] < 1.1 * BACK
    assert np.nanmax(x) == 1 and mass[-1] < 0.02 * mass[0]


def test_a_valve_holds_the_pressure_at_which_its_lift_passes_the_inflow(solved):
    result = solved(
        RECEIVER, method="valve", orifice="H", set_pressure="10 barg", inlet_length=None, outlet_length=None
    )
    lift = result["required_flow"] / result["capacity"] * (11 + 1.01353) / result["final_pressure"]
    assert result["final_pressure"] == pytest.approx(1.01353 + 10 + lift, abs=0.02)


def test_a_line_passes_its_rated_capacity(solved):
    line = {"method": "kr", "kr_model": "equilibrium", "properties": "real", "total_k": 8, "size": "1 in", "mnfa": None}
    result = solved(ARGON | line, relieving_pressure="5 bara", inlet_length=None, outlet_length=None)
    assert result["peak_flow"] == pytest.approx(result["capacity"], rel=2e-3)


def test_two_discs_open_one_after_the_other_and_their_flows_add(solved):
    def disc(tag, barg):
        return {"tag": tag, "burst_pressure": f"{barg} barg", "mnfa": "0.05 m2", "size": "12 in"}

    shared = dict.fromkeys(("mnfa", "burst_pressure", "inlet_length", "outlet_length"))
    result = solved(STYRENE | shared, devices=[disc("B", 3.6), disc("A", 3)])
    _t, p, _kelvin, flow, *_ = history(result)
    assert p[0] == pytest.approx(3 * 1.05e5 + BACK, rel=1e-4)
    second = np.argmax(np.diff(flow))
    assert (p[second], flow[second + 1]) == pytest.approx((3.6 * 1.05e5 + BACK, 2 * flow[second]), rel=1e-4)
    assert {mark.label for mark in result.result.figures[0].marks} == {"A", "B", "Peak"}
    assert "field_unused" not in result.levels


@pytest.mark.xdist_group("sweeps")
def test_no_clear_vessel_peaks_far_above_its_allowed_pressure():
    assert [
        (case, ratio) for case, ratio in sweep(how_many(400)) if ratio > 1.03 and not keeps_its_size_by_rule(case)
    ] == []
