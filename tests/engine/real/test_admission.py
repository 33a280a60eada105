"""Every further chemical has measured data that agree with one another. The library alone would estimate them."""

import math

import chemicals
import numpy as np
import pytest
import thermo
from CoolProp.CoolProp import get_fluid_param_string
from fluids.constants import atm

from sizing.engine.common.tables import rows
from sizing.engine.fields.kinds import key
from sizing.engine.fluid.names import find_substance, substances
from sizing.engine.real.thermo_component import component

CHEMICALS = rows("chemicals")
MEASURED_LATENT_HEATS = ("CRC_HVAP_TB", "VDI_PPDS", "DIPPR_PERRY_8E", "CRC_HVAP_298", "GHARAGHEIZI_HVAP_298")
every_chemical = pytest.mark.parametrize("row", CHEMICALS, ids=lambda row: row["name"])


def test_there_are_at_least_150_beyond_coolprops():
    numbers = {row["cas"] for row in CHEMICALS}
    assert len(numbers) == len(CHEMICALS) >= 150
    assert not numbers & {row["cas"] for row in rows("real_fluids")}


@every_chemical
def test_its_name_number_and_formula_are_one_chemicals(row):
    listed = chemicals.search_chemical(row["cas"])
    assert listed.CASs == row["cas"]
    assert chemicals.simple_formula_parser(listed.formula) == chemicals.simple_formula_parser(row["formula"])
    assert key(row["name"]) in map(key, (listed.common_name, *listed.synonyms))


@every_chemical
def test_its_data_agree(row):
    data = component(row["cas"], row["formula"])
    if data.melts < data.Tb - 1:
        assert data.boiling_point(atm) == pytest.approx(chemicals.Tb(row["cas"]), abs=3)
    assert data.vapour_pressure(data.Tc) == pytest.approx(chemicals.Pc(row["cas"]), rel=0.25)
    tabulated = [chemicals.omega(row["cas"], method) for method in chemicals.omega_methods(row["cas"])]
    from_boiling_point = chemicals.LK_omega(data.Tb, data.Tc, data.Pc)
    assert min(abs(data.omega - each) for each in (*tabulated, from_boiling_point)) < 0.07


@every_chemical
def test_its_latent_heat_is_borne_out(row):
    """By a second table; or, if it has only one, by the slope of its vapour pressure."""
    data, fluid = component(row["cas"], row["formula"]), find_substance(row["cas"]).real
    kelvin = max(data.boiling_point(atm), data.melts + 1)
    used = 2326 * data.molar_mass * fluid.latent_heat(data.vapour_pressure(kelvin) / 6894.757)
    tables, others = thermo.EnthalpyVaporization(CASRN=row["cas"], Tb=data.Tb, Tc=data.Tc), []
    for tables.method in (each for each in MEASURED_LATENT_HEATS if each in tables.all_methods):
        others.append(tables.T_dependent_property(kelvin))
    others = [
        each for each in (*others, data.latent_heat_by_slope(kelvin)) if not math.isclose(each, used, rel_tol=1e-6)
    ]
    assert any(0.84 < used / each < 1.05 for each in others) or "associates" in row["traits"]
    assert used < 1.1 * max(others)


@every_chemical
def test_its_liquid_thins_and_swells_as_it_warms(row):
    data = component(row["cas"], row["formula"])
    kelvins = np.linspace(max(data.melts, 0.35 * data.Tc), 0.95 * data.Tc, 12)
    assert all(3e-4 < data.swelling(each) / data.liquid_volume(each) < 0.04 for each in kelvins)
    if data.has_viscosity:
        viscosities = [data.viscosity(each, liquid=True) for each in kelvins]
        assert viscosities == sorted(viscosities, reverse=True) and 1e-5 < viscosities[-1] < 1e-3


@every_chemical
def test_it_serves_as_gas_liquid_and_in_a_fire(row, solved):
    fluid = find_substance(row["name"]).real
    psia = 0.15 * fluid.critical_pressure
    boils = fluid.saturated(psia, 1).temperature
    case = {"fluid": row["cas"], "mawp": f"{psia} psia", "relieving_pressure": f"{psia} psia", "properties": "computed"}
    heated = {"load": "thermal", "heat_input": "50 kW", "temperature": f"{boils - 15} degR"}
    for duty in (
        {"service": "gas", "flow": "1 kg/s", "temperature": f"{boils + 30} degR"},
        {"service": "gas", "load": "fire_wetted", "wetted_area": "10 m2"},
        {"service": "liquid"} | heated,
    ):
        answer = solved(case | duty)
        assert "second_opinion_capacity" in answer, (duty, answer.errors, answer.levels)
        assert duty["service"] == "liquid" or 0.93 < answer["second_opinion_ratio"] < 1.1


@pytest.mark.parametrize("liquid", [False, True])
def test_no_name_belongs_to_two_fluids(liquid):
    for fluid in substances(liquid=liquid):
        names = (fluid.name, *fluid.aliases, *fluid.everyday)
        assert [name for name in names if find_substance(name, liquid=liquid) is not fluid] == [
            name
            for name in names
            if liquid and name in {"HCl", "HF", "HBr"}  # as liquids, these are the acids
        ]


def test_coolprops_fluids_have_its_own_cas_numbers():
    numbered = [row for row in rows("real_fluids") if row["cas"]]
    assert [row["cas"] for row in numbered] == [get_fluid_param_string(row["name"], "CAS") for row in numbered]


@pytest.mark.parametrize(("cas", "formula"), [("57-50-1", "C12H22O11"), ("127-19-5", "C4H9NO")])
def test_a_chemical_without_sound_measurements_is_not_admitted(cas, formula):
    """Sucrose has no data, and dimethylacetamide's curve misses its boiling point by 20 K."""
    with pytest.raises(ValueError):
        component(cas, formula)
