from functools import partial

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

DENSE = "fire above the critical pressure, n-Butane"


@pytest.fixture
def dense(varied):
    return partial(varied, DENSE)


def state(fluid, pascal, kelvin):
    beta, cp, h, s = PropsSI(["isobaric_expansion_coefficient", "C", "H", "S"], "P", pascal, "T", kelvin, fluid)
    throats = np.linspace(0.3, 0.98, 35) * pascal
    rho, enthalpy = PropsSI(["D", "H"], "P", throats, "S", s, fluid).T
    return beta / cp, np.nanmax(np.where(np.isfinite(rho), rho * np.sqrt(2 * np.abs(h - enthalpy)), np.nan))


@pytest.mark.parametrize(
    ("fluid", "bar", "start", "scanned"),
    [("CO2", 80, 290, (304, 330)), ("Ethylene", 120, 250, (300, 400)), ("Nitrogen", 36, 90, (126, 140))],
)
def test_the_governing_area_is_the_largest_of_a_plain_scan(fluid, bar, start, scanned, dense):
    vessel = {"mawp": f"{bar} barg", "relieving_pressure": f"{bar} bara", "burst_pressure": "20 barg"}
    answer = dense(fluid=fluid, operating_temperature=f"{start} K", **vessel)
    needs = [expelled / flux for expelled, flux in (state(fluid, bar * 1e5, t) for t in np.linspace(*scanned, 14))]
    assert 0 < np.argmax(needs) < 13
    assert answer["required_area"] / 1e6 == pytest.approx(1e3 * answer["heat_input"] * max(needs) / 0.62, rel=0.01)


def test_the_largest_area_is_not_where_the_load_is_largest(dense):
    answer = dense()
    area, load = next(each for each in answer.result.figures if getattr(each, "right_label", "")).curves
    assert area.x[np.argmax(area.y)] == pytest.approx(answer["governing_temperature"])
    assert max(load.y) > 1.02 * answer["required_flow"]


@pytest.mark.parametrize(("fluid", "bar", "start"), [("n-Butane", 40, 280), ("CO2", 90, 280), ("Nitrogen", 100, 90)])
def test_a_long_line_carries_the_load_at_every_temperature(fluid, bar, start, dense, solved, line):
    parts = [*line["piping"][:2], {"type": "pipe", "length": "100 m"}, {"type": "exit"}]
    device = line | {"piping": parts, "size": "2 in", "kr_model": "equilibrium", "back_pressure": "8 barg"}
    device |= {"mawp": f"{bar} barg", "relieving_pressure": f"{bar} bara", "burst_pressure": "20 barg", "fluid": fluid}
    answer = dense(**device, operating_temperature=f"{start} K")
    for kelvin in (answer["governing_temperature"] + 273.15) * np.array([0.96, 0.98, 1.02, 1.04]):
        beta, cp = PropsSI(["isobaric_expansion_coefficient", "C"], "P", bar * 1e5, "T", kelvin, fluid)
        load = {"flow": f"{1e3 * answer['heat_input'] * beta / cp} kg/s", "temperature": f"{kelvin} K"}
        assert solved(device | load, service="gas", properties="real")["utilisation"] < 1.015 * answer["utilisation"]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"relieving_pressure": "37 bara", "burst_pressure": "30 barg"}, "load"),
        ({"fluid": "Acetonitrile"}, "fluid"),
        ({"fluid": None, "properties": None, "molar_mass": 58, "k": 1.1}, "fluid"),
        ({"operating_temperature": "50 K"}, "operating_temperature"),
        ({"wall_temperature": "270 K"}, "operating_temperature"),
    ],
)
def test_a_dense_fire_refuses_what_it_cannot_follow(changes, field, dense):
    assert list(dense(**changes).errors) == [field]


def test_a_pool_fire_points_to_the_dense_one_when_nothing_boils(dense):
    assert "above the critical pressure" in dense(load="fire_wetted").errors["relieving_pressure"]


@pytest.mark.parametrize("name", [DENSE, "loss of cooling, Toluene", "control valve, liquid"])
def test_a_duty_that_is_fully_stated_is_clear(name, varied, stated):
    liquid = {"foaming": False, "heating": "wall"} if "cooling" in name else {}
    liquid |= {"operating_temperature": "40 degC"} if "liquid" in name else {}
    assert varied(name, **stated, **liquid).result.grade == "clear"


def test_a_mixture_boils_up_as_it_does_in_a_fire(varied):
    still = partial(varied, "loss of cooling, Toluene", fluid=None, composition="toluene 50; n-hexane 50")
    fire = still(composition_basis="mole", load="fire_wetted", heat_input=None, wetted_area="20 m2")
    reboiler = still(composition_basis="mole", heat_input=f"{fire['heat_input']} kW")
    assert reboiler["required_area"] == pytest.approx(fire["required_area"])
