"""The calculation steps in metric units. That each line can be redone is tested with every case, in conftest.py."""

import re

import pytest

from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.engine.inputs.rewrite import in_units

AIR = {"service": "gas", "fluid": "Air", "mawp": "6 barg", "temperature": "40 degC", "flow": "5000 kg/h"}
FIRE = AIR | {"fluid": "Toluene", "temperature": None, "flow": None, "load": "fire_wetted", "wetted_area": "22 m2"}


def step(case, symbol):
    return next(each for each in solve(case | {"units": "metric"}).working if each.symbol == symbol)


def constant(case, symbol):
    return float(re.search(r"[0-9.]+", step(case, symbol).formula)[0])


def test_the_constants_are_those_that_metric_editions_print():
    assert constant(AIR, "C") == pytest.approx(3.948, rel=1.2e-3)  # ISO 4126; the 520 of US editions is 519.5, rounded
    assert constant(AIR | {"pressure_unit": "kPa"}, "C") == pytest.approx(0.03948, rel=1.2e-3)  # API 520
    assert constant(FIRE | {"drainage": True}, "Q_fire") == pytest.approx(43.2, rel=2e-4)  # API 521, in kW
    assert constant(AIR | {"service": "liquid", "fluid": "Water"}, "W_r") == pytest.approx(1.61, rel=3e-4)  # ISO 4126
    assert (step(AIR, "MAWP").value, step(AIR, "T").value) == pytest.approx((6, 313.15))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_the_json_steps_stay_in_the_sources_units_and_no_result_moves(example):
    us, metric = (solve(example.case | {"units": units}) for units in ("us", "metric"))
    assert us.working == us.steps
    assert [(each.formula, each.unit) for each in metric.steps] == [(each.formula, each.unit) for each in us.steps]
    assert [each.value for each in metric.steps] == pytest.approx([each.value for each in us.steps], rel=1e-9)
    assert not [each for each in metric.working if re.search("psi|lb|ft|^in|degR|Btu|CFM|gpm", each.unit)]


@pytest.mark.parametrize(("unit", "per_bar"), [("kPa", 100), ("MPa", 0.1)])
def test_another_pressure_unit(unit, per_bar):
    result = solve(AIR | {"units": "metric", "pressure_unit": unit})
    burst = result.values["burst_pressure"]
    assert (burst.value, burst.unit) == (pytest.approx(6 * per_bar), f"{unit}g")
    assert not [each for each in result.working if "bar" in each.unit]
    assert in_units(AIR, unit, every_pressure=True) == AIR | {"mawp": f"{6 * per_bar:g} {unit}g"}
