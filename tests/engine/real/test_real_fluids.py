import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from sizing.engine import solve
from sizing.engine.common import tables
from sizing.engine.fluid.names import water
from sizing.engine.real import nozzle, states
from sizing.engine.real.coolprop_equation import coolprop, equation
from sizing.engine.real.coolprop_fluid import coolprop_fluid

PSI = states.PA_PER_PSI
GAS = {"service": "gas", "flow": "20000 kg/h"}
FLASHING = {"service": "two_phase", "fluid": "Water", "mawp": "10 barg", "flow": "20000 kg/h"}


def at(bara, kelvin):
    return {"mawp": f"{bara} barg", "relieving_pressure": f"{bara} bara", "temperature": f"{kelvin} K"}


def scanned_flux(state, back_psia, steps):
    """The largest flux of a plain scan with CoolProp's own flash, and of a second one around that peak."""
    flash = coolprop().AbstractState("HEOS", state.fluid.name)

    def flux(pressure):
        try:
            flash.update(coolprop().PSmass_INPUTS, pressure, state.entropy)
        except ValueError:
            flash.unspecify_phase()
            return 0
        return flash.rhomass() * (2 * max(state.enthalpy - flash.hmass(), 0)) ** 0.5

    low, high = back_psia * PSI, state.pressure * PSI
    for _ in range(3):
        pressures = np.linspace(low, high, steps)
        fluxes = [flux(pressure) for pressure in pressures]
        peak = int(np.argmax(fluxes))
        low, high = pressures[max(peak - 1, 0)], pressures[min(peak + 1, steps - 1)]
    return max(fluxes)


def test_real_and_ideal_agree_for_air_at_ten_bar(solved):
    assert solved(GAS, fluid="Air", **at(10, 300))["second_opinion_ratio"] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("case", "ratio"),
    [
        ({"fluid": "Hydrogen", **at(700, 300)}, 1.09),
        ({"fluid": "n-Butane", "properties": "computed", **at(22, 400)}, 1.10),
        ({"fluid": "Ethylene", **at(150, 300)}, 0.42),
    ],
)
def test_the_real_fluid_check_speaks_only_of_an_overstated_capacity(case, ratio, solved):
    answer = solved(GAS, **case)
    assert answer["second_opinion_ratio"] == pytest.approx(ratio, abs=0.015)
    assert ("second_opinion_lower" in answer.levels) == (ratio > 1)


def test_a_real_gas_heat_ratio_is_caught_twice(solved):
    z, cp, cv = coolprop().PropsSI(["Z", "C", "O"], "P", 100e5, "T", 330, "CO2")
    answer = solved(GAS, fluid="CO2", z=float(z), k=float(cp / cv), **at(100, 330))
    assert answer["second_opinion_ratio"] == pytest.approx(1.35, abs=0.015)
    assert {"k_not_ideal", "second_opinion_lower"} <= answer.levels.keys()


def test_the_real_fluid_check_leaves_the_code_figure_as_it_is(solved):
    known, unknown = (
        solved(GAS, fluid="Hydrogen", **at(700, 300)),
        solved(GAS, molar_mass=2.016, k=1.41, **at(700, 300)),
    )
    assert known["capacity"] == unknown["capacity"]
    assert (unknown.levels["second_opinion_unavailable"], unknown.levels["z_assumed"]) == ("note", "warning")


def test_computed_properties_are_marked(solved):
    gas = solved(GAS, fluid="R134a", properties="computed", **at(10, 350))
    assert {gas.origin(name) for name in ("molar_mass", "k", "z")} == {"computed"}
    assert gas.step("Z") == pytest.approx(coolprop().PropsSI("Z", "P", 1e6, "T", 350, "R134a"), rel=1e-4)
    water = solved(service="liquid", fluid="Water", properties="computed", flow="5 m3/h", **at(10, 353.15))
    assert (water.step("rho") * 16.01846, water.step("mu")) == pytest.approx((972.2, 0.354), rel=2e-3)  # steam tables


@pytest.mark.parametrize(
    ("case", "code", "level"),
    [
        ({"fluid": "Propane", **at(20, 300)}, "wrong_phase", "fail"),
        ({"service": "liquid", "fluid": "Water", **at(10, 500)}, "wrong_phase", "fail"),
        ({"service": "liquid", "fluid": "Water", **at(10, 420)}, "liquid_flashes", "note"),
        (
            {"service": "liquid", "fluid": "Propane", "density": "500 kg/m3", "mawp": "20 barg"},
            "liquid_flashes",
            "warning",
        ),
        ({"fluid": "Ammonia", **at(15, 315)}, "vapour_condenses", "note"),
        ({"fluid": "CO2", **at(150, 290)}, "dense_phase", "warning"),
        ({"fluid": "CO2", **at(6, 225)}, "second_opinion_unavailable", "warning"),
        ({"fluid": "Methane", **at(6, 800)}, "second_opinion_unavailable", "note"),
    ],
)
def test_what_is_said_of_the_phase(case, code, level, solved):
    assert solved(GAS, **case).levels[code] == level


@pytest.mark.parametrize(
    ("case", "field", "words"),
    [
        ({"fluid": "Propane", **at(20, 300)}, "temperature", "is liquid"),
        ({"fluid": "Methane", **at(20, 2000)}, "temperature", "cover"),
        ({"fluid": "R134a", **at(900, 400)}, "relieving_pressure", "end at"),
        ({"fluid": "CO2", **at(6, 225)}, "fluid", "solid forms"),
        ({"fluid": "Natural gas", **at(6, 300)}, "fluid", "known fluid or a composition"),
        ({"fluid": "Methane&Ethane", **at(6, 300)}, "fluid", "mixture"),
        (FLASHING | {"quality": 1.2}, "quality", "at most 1"),
        (FLASHING | {"quality": 0.5, "mawp": "250 barg"}, "mawp", "can boil only"),
        (FLASHING | {"quality": 0.5, "fluid": "R407C"}, "fluid", "mixture"),
        (FLASHING, "temperature", "need the relieving temperature"),
        (FLASHING | {"quality": 0, "reacting": True}, "reacting", "runaway reaction"),
    ],
)
def test_refusals_are_in_an_engineers_words(case, field, words, solved):
    assert words in solved(GAS | {"properties": "real"} | case).errors[field]


def test_supercritical_steam_is_sized_by_its_flux(solved):
    steam = {"service": "steam", "flow": "100 t/h", **at(280, 850)}
    assert "Real-fluid flux" in solved(steam).errors["relieving_pressure"]
    flux = scanned_flux(water().state_at(280e5 / PSI, 850 * 1.8), 14.7, 30)
    assert solved(steam, properties="real", units="metric")["required_area"] == pytest.approx(
        1e11 / 3600 / (0.62 * flux), rel=1e-3
    )


@pytest.mark.parametrize(
    "inlet", [{"quality": 0.05}, {"quality": 0.5}, {"temperature": "150 degC"}, {"temperature": "185 degC"}]
)
def test_omega_and_equilibrium_agree_far_from_the_critical_point(inlet, solved):
    omega, equilibrium = (solved(FLASHING, properties=each, **inlet)["required_area"] for each in ("computed", "real"))
    assert omega == pytest.approx(equilibrium, rel=0.025)


def test_omega_without_choking_and_at_its_singular_value(solved):
    mixture = {"service": "two_phase", "mawp": "10 barg", "flow": "1000 kg/h", "units": "metric"}
    stiff = solved(mixture, specific_volume="0.002 m3/kg", specific_volume_90="0.002001 m3/kg", back_pressure="10 barg")
    assert stiff.step("G") == pytest.approx((2 * 1e5 * 500) ** 0.5, rel=1e-3)  # hardly flashing: Bernoulli
    subcooled = mixture | {"density": "950 kg/m3", "saturation_pressure": "10 bara"}
    areas = [solved(subcooled, density_90=f"{density} kg/m3")["required_area"] for density in (899.99, 900, 900.01)]
    assert areas == pytest.approx([areas[1]] * 3, rel=1e-3)


def test_two_phase_flow_through_a_valve(solved):
    alone = solved(FLASHING, properties="real", quality=0.1)["required_area"]
    with_valve = solved(FLASHING, properties="real", quality=0.1, method="combination")["required_area"]
    assert with_valve == pytest.approx(alone * 0.62 / (0.85 * 0.9))


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({}, "specific_volume"),
        ({"specific_volume": "2 ft3/lb", "specific_volume_90": "1 ft3/lb"}, "specific_volume_90"),
        ({"specific_volume": "1 ft3/lb", "specific_volume_90": "2 ft3/lb", "density": "30 lb/ft3"}, "density"),
        ({"density": "30 lb/ft3", "density_90": "20 lb/ft3", "saturation_pressure": "20 bara"}, "saturation_pressure"),
    ],
)
def test_bad_omega_inputs(typed, field, solved):
    assert list(solved(FLASHING, **typed).errors) == [field]


def test_every_fluid_gives_the_scanned_flux_or_a_clear_refusal():
    chance, answered, refused = random.Random(6), 0, 0
    for row in tables.rows("real_fluids"):
        eos = equation(row["name"])
        for kind in ("anywhere", "near critical", "saturated"):
            near = kind == "near critical"
            psia = (
                eos.critical_pressure / PSI * (chance.uniform(0.97, 1.1) if near else 10 ** chance.uniform(-1.3, 0.5))
            )
            degr = eos.critical_temperature * 1.8 * (chance.uniform(0.99, 1.02) if near else chance.uniform(0.6, 1.4))
            back = psia * chance.uniform(0.02, 0.7)
            try:
                saturated = kind == "saturated"
                state = (
                    coolprop_fluid(eos.fluid).saturated(psia / 3.2, chance.random())
                    if saturated
                    else coolprop_fluid(eos.fluid).state_at(psia, degr)
                )
                back = back / 3.2 if saturated else back
                flux = nozzle.expand(state, back).flux
            except states.StateError as refusal:
                assert eos.fluid in str(refusal)
                refused += 1
                continue
            answered += 1
            assert flux == pytest.approx(scanned_flux(state, back, 16), rel=2e-3), (state, back)
    assert answered > 4 * refused


def test_threads_do_not_share_a_state():
    cases = [GAS | {"fluid": "Methane", "properties": "real", **at(20 + n, 250 + n)} for n in range(40)]
    with ThreadPoolExecutor(4) as pool:
        assert [each.values for each in pool.map(solve, cases)] == [solve(case).values for case in cases]


@pytest.mark.parametrize(("fluid", "celsius"), [("CO2", -35), ("CO2", -45), ("SF6", -10)])
def test_a_liquid_is_not_followed_below_its_triple_point(fluid, celsius, solved):
    tank = FLASHING | {"properties": "real", "fluid": fluid, "mawp": "20 barg", "temperature": f"{celsius} degC"}
    choked_anyway = solved(tank, back_pressure="5.3 bara")["required_area"]
    assert solved(tank)["required_area"] == pytest.approx(choked_anyway, rel=1e-3)
    assert choked_anyway == pytest.approx(solved(tank, properties="computed")["required_area"], rel=0.02)
