"""Our API 520 equations against the `fluids` library's, over seeded random cases.

Where we differ on purpose, a test says how. The 0.2 % that remains is the rounding of the constants: `fluids`
uses the standard's SI forms, and we use its US forms.
"""

import random

import numpy as np
import pytest
from fluids import safety_valve as reference
from fluids.compressible import is_critical_flow

from sizing.engine.common import tables
from sizing.engine.equations import gas, liquid, piping, steam
from sizing.engine.fluid.names import find_substance, water
from sizing.engine.real.coolprop_equation import coolprop

IN2, PSI = 0.0254**2, 6894.757293168


def relieving(psia):
    return {"mawp": f"{psia} psig", "relieving_pressure": f"{psia} psia", "basis": "api520"}


def test_gas(solved):
    chance, regimes = random.Random(1), set()
    for _ in range(300):
        w, t, m = chance.uniform(0.01, 30), chance.uniform(150, 900), chance.uniform(2, 150)
        k, z, p1 = chance.uniform(1.01, 1.67), chance.uniform(0.5, 1.3), chance.uniform(30, 5000)
        p2 = p1 * chance.uniform(0.01, 0.99)
        ours = solved(
            relieving(p1),
            service="gas",
            flow=f"{w} kg/s",
            temperature=f"{t} K",
            molar_mass=m,
            k=k,
            z=z,
            back_pressure=f"{p2} psia",
        )
        theirs = reference.API520_A_g(w, t, z, m, k, p1 * PSI, p2 * PSI, Kd=0.62)
        assert ours["required_area"] == pytest.approx(theirs / IN2, rel=0.002)
        regimes.add(is_critical_flow(p1, p2, k))
    assert regimes == {True, False}


def test_steam(solved):
    """We enter Table 3 at the burst pressure, as its heading says; here that is the relieving pressure."""
    chance = random.Random(2)
    for _ in range(200):
        w, p1 = chance.uniform(0.1, 50), chance.uniform(40, 3000)
        t = chance.uniform(water().saturated(p1, 1).temperature / 1.8 + 1, 920)
        ours = solved(relieving(p1), service="steam", flow=f"{w} kg/s", temperature=f"{t} K")
        theirs = reference.API520_A_steam(w, t, p1 * PSI, Kd=0.62, edition="7E")
        # Their copy of the table differs from the bulletin's by 0.01 in a few cells.
        assert ours["required_area"] == pytest.approx(theirs / IN2, rel=0.015)
        assert ours["required_area"] * ours.step("K_SH") == pytest.approx(
            theirs / IN2 * reference.API520_SH(t, p1 * PSI, "7E"), rel=0.002
        )


def test_steam_that_is_not_choked_needs_more_area_than_theirs(solved):
    ours = solved(service="steam", mawp="50 psig", back_pressure="45 psig", flow="1 kg/s")
    assert ours["required_area"] > 1.25 * reference.API520_A_steam(1, 420, 69.7 * PSI, Kd=0.62, edition="7E") / IN2


def test_liquid(solved):
    """They take Re at the uncorrected area and we at the size tried, as TB8102 says; so Kv is compared at our Re."""
    chance = random.Random(3)
    for _ in range(200):
        w, rho, p1, mu = (
            chance.uniform(1, 200),
            chance.uniform(500, 1500),
            chance.uniform(40, 3000),
            10 ** chance.uniform(-1, 3),
        )
        ours = solved(relieving(p1), service="liquid", flow=f"{w} kg/s", density=f"{rho} kg/m3", viscosity=f"{mu} cP")
        diameter = (4 * ours["flow_area"] * IN2 / np.pi) ** 0.5
        kv = reference.API520_Kv(4 * w / (np.pi * diameter * mu / 1000), "7E")
        theirs = reference.API520_A_l(w, rho, p1 * PSI, 14.7 * PSI, 0.1, Kd=0.62, Kw=1, Kv=kv, edition="7E")
        assert ours["required_area"] == pytest.approx(theirs / IN2, rel=0.002)


def test_the_formula_for_c_gives_table_2():
    rows = tables.rows("gas_constants")
    assert len(rows) == 39
    formula = gas.flow_constant(np.array([row["k"] for row in rows]))
    assert formula == pytest.approx([row["c"] for row in rows], abs=0.75)


def test_the_gas_table_agrees_with_the_real_fluids():
    assert len(tables.rows("gases")) == 33
    for row in tables.rows("gases"):
        if row["real_fluid"]:
            assert row["molar_mass"] == pytest.approx(find_substance(row["real_fluid"]).real.molar_mass, rel=0.002), (
                row["name"]
            )


def test_the_liquid_and_real_fluid_tables_are_coolprops():
    assert {row["name"] for row in tables.rows("real_fluids")} == set(coolprop().FluidsList())
    for row in tables.rows("liquids"):
        density, viscosity = coolprop().PropsSI(["D", "V"], "T", 293.15, "P", 101325, row["real_fluid"])
        assert (row["density"], row["viscosity"]) == pytest.approx((density, 1000 * viscosity), rel=0.002)


@pytest.mark.parametrize(
    "equation",
    [
        lambda x: gas.required_area(1e4, x, 90, t=560, m=29, k=1.3),
        lambda x: steam.napier_flux(10 * x),
        lambda x: steam.superheat_factor(x, 3 * x),
        lambda x: liquid.viscosity_factor(x),
        lambda x: liquid.rated_viscosity_factor(3 * x),
        lambda x: piping.gas_flow(3, x / 10, x, 90, density=1, sonic=piping.sonic_limits_from_fit(x / 10)),
    ],
)
def test_equations_take_arrays(equation):
    numbers = [100.0, 150.0, 300.0]
    assert equation(np.array(numbers)) == pytest.approx([float(equation(number)) for number in numbers])


@pytest.mark.parametrize("k", [1.0, 1.13, 1.67])
def test_a_choked_gas_has_the_same_flux_alone_and_among_unchoked_ones(k):
    fluid, pressures = {"t": 560.0, "m": 29.0, "k": k, "z": 0.9}, np.linspace(51.0, 150.0, 100)
    alone = [gas.flux(each, 50.0, **fluid) for each in pressures.tolist()]
    assert alone == pytest.approx(gas.flux(pressures, 50.0, **fluid), rel=1e-8)


def test_the_single_pass_gas_flux_is_the_two_printed_equations():
    fluid = {"t": 600, "m": 30, "k": 1.3, "z": 0.9}
    assert gas.flux(100, 50, **fluid) == pytest.approx(gas.critical_flux(100, **fluid))
    assert gas.flux(100, 60, **fluid) == pytest.approx(
        735 * gas.subcritical_coefficient(1.3, 0.6) * (30 * 100 * 40 / (600 * 0.9)) ** 0.5
    )
