"""Devices that are combined take no credit from each other unasked."""

import pytest

from sizing.lists.combining import SeparateDevice, combine

FIRE = {"load": "fire_wetted", "service": "gas", "wetted_area": "20 m2"}


def disagreements(first, second):
    devices = [SeparateDevice(tag, {"mawp": "5 barg"}, {"fire": own}) for tag, own in (("A", first), ("B", second))]
    return {each.field: each.values for each in combine(devices).disagreements}


@pytest.mark.parametrize(
    ("name", "credit", "default"),
    [("environment_factor", "0.3", "1"), ("drainage", "true", "false"), ("liquid_level", "10 %", "")],
)
def test_an_empty_field_is_its_default(name, credit, default):
    assert disagreements(FIRE, FIRE | {name: credit}) == {name: {"A": default, "B": credit}}
    assert disagreements(FIRE, FIRE | {name: default or None}) == {}


def test_a_confirmation_holds_only_for_the_device_that_it_was_given_for():
    confirmed = FIRE | {"confirmed": [{"check": "mnfa_assumed", "note": "From the listing."}]}
    devices = [SeparateDevice("A", {}, {"fire": confirmed}), SeparateDevice("B", {}, {"other": FIRE})]
    assert "confirmed" not in combine(devices).scenarios["fire"]
