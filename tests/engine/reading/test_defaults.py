"""Leaving a fact out earns no better grade than stating it, unless the sheet says what was assumed instead."""

import random
from functools import cache

import pytest

from sizing.engine import solve
from sizing.engine.fields import defaults
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.choices import LOADS, METHODS
from tests.engine import ordinary, tanks
from tests.engine.reading.test_no_input_is_dropped import HOSTILE, SOUND

pytestmark = pytest.mark.xdist_group("defaults")

ORDINARY = {name for each in defaults.ORDINARY for name in each.fields.split()}
# Beside its hostile value, what else a field may plausibly be.
ALSO = {
    "basis": ["api520", "api520_10"], "application": ["secondary"], "properties": ["computed"], "kr_kind": ["krl"],
    "at_disc": ["vapour"], "disc_type": ["reverse"], "heads": ["hemispherical"], "liquid_level": ["100 %"],
    "operating_temperature": ["300 degC"], "valve_type": ["bellows", "pilot"], "kr_model": ["fit", "equilibrium"],
    "specific_gravity": [2], "density": ["500 kg/m3"], "back_pressure": ["1.5 barg"], "heat_input": ["500 kW"],
    "superimposed_back_pressure": ["1 barg"], "relieving_pressure": ["2 barg"], "temperature": ["150 degC"],
    "source_temperature": ["300 degC"], "xt": [0.1], "fl": [0.2], "source_kd": [0.1], "roughness": ["0.02 in"],
    "total_k": [3000], "composition": ["n-hexane 50; n-octane 50"],
}  # fmt: skip


def tightened(case):
    """A disc with little to spare, so that a small change for the worse shows."""
    if case["method"] == "kd":
        return case | {
            "mnfa": f"{1.03 * solve(case).values['utilisation'].value * float(case['mnfa'].split()[0]):.4f} in2"
        }
    return case


@cache
def clear_cases():
    chance, cases = random.Random(20), {}
    for duty in ordinary.DUTIES:
        for method in ordinary.METHODS:
            drawn = (ordinary.fully_stated(chance, duty(chance), method) for _attempt in range(5))
            stated = next(case for case in drawn if solve(case).grade == "clear")
            tight = tightened(stated)
            cases[f"{duty.__name__[1:]} {method}"] = tight if solve(tight).grade == "clear" else stated
    others = {f"{service} {method}": SOUND[service][method] for service in SOUND for method in ("certified", "burst")}
    return cases | others | tanks.WITH_LITTLE_TO_SPARE


def test_every_field_declares_its_default():
    assert FIELDS.keys() == defaults.NO_DEFAULT | defaults.CAUTIOUS | defaults.TO_CONFIRM | ORDINARY
    assert not (defaults.NO_DEFAULT | defaults.CAUTIOUS) & (defaults.TO_CONFIRM | ORDINARY)


def test_every_method_and_load_is_tried():
    assert {case["method"] for case in clear_cases().values()} == METHODS.options.keys()
    assert {case.get("load", "given") for case in clear_cases().values()} == LOADS.options.keys()


@pytest.mark.parametrize("name", sorted(HOSTILE.keys() - {"service", "load", "reaction", "disc_position"}))
def test_a_fact_that_can_fail_a_clear_case_is_listed_as_assumed(name):
    sentences, silent = {each.sentence for each in defaults.ORDINARY if name in each.fields.split()}, []
    for label, case in clear_cases().items():
        if name in case or not sentences.isdisjoint(assumed(label)):
            continue
        basis = {"composition_basis": "mole"} if name == "composition" else {}
        values = (HOSTILE[name], *ALSO.get(name, ()))
        silent += [(label, value) for value in values if solve(case | basis | {name: value}).status == "fail"]
    assert silent == []


@cache
def assumed(label):
    return solve(clear_cases()[label]).assumed


def test_a_stated_fact_is_not_listed_as_assumed():
    case, sea_level = clear_cases()["gas kd"], "The plant is at sea level."
    assert sea_level in solve(case).as_dict()["assumed"]
    assert sea_level not in solve(case | {"atmospheric_pressure": "14.7 psia"}).assumed


def test_every_item_to_confirm_can_be_settled():
    asked = set()
    for case in clear_cases().values():
        for name in case.keys() & defaults.TO_CONFIRM - {"flow"}:
            without = {key: value for key, value in case.items() if key != name}
            if (result := solve(without)).grade == "provisional":
                items = [check for check in result.checks if check.to_confirm]
                confirmed = [{"check": each.code, "note": "Seen.", "figures": each.figures} for each in items]
                confirmed += case.get("confirmed", ())
                assert solve(without | {"confirmed": confirmed}).grade == "clear"
                asked.add(name)
    assert asked >= {"mnfa", "kr", "outlet_length", "piping", "telltale", "viscosity", "phi", "liquid_full"}
