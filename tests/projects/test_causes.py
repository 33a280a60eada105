"""From a cause to its load, and back."""

from urllib.parse import urlencode

import pytest

from discalc.projects import editing
from discalc.projects.causes import starting_case, still_dismissed
from sizing.engine.fields.choices import LOADS

TUBE = {"load": "tube_rupture", "flow": "", "source_pressure": "125 psig", "test_pressure": "130 psig"}
CAUSE_OF = {"given": "", "thermal": "thermal_expansion", "boil_up": "loss_of_cooling", "orifice": "control_valve"}
CAUSE_OF |= {"supply_line": "control_valve"}
CAUSE_OF |= dict.fromkeys(("inbreathing", "condensation", "draining"), "underpressure") | {"outbreathing": ""}
CAUSE_OF |= dict.fromkeys(("fire_wetted", "fire_gas", "fire_dense"), "fire")


@pytest.mark.parametrize(
    ("cause", "started"),
    [
        ("blocked_outlet", {"service": "gas", "fluid": "Air"}),
        ("control_valve", {"service": "gas", "load": "control_valve"}),
        ("tube_rupture", {"service": "gas", "load": "tube_rupture"}),
        ("thermal_expansion", {"service": "liquid", "load": "thermal"}),
        ("loss_of_cooling", {"service": "gas", "load": "boil_up"}),
        ("runaway", {"service": "two_phase", "load": "runaway"}),
        ("underpressure", {"service": "gas", "load": "condensation", "fluid": "Air"}),
    ],
)
def test_a_cause_opens_with_its_load_and_service(cause, started, mine, device):
    typed = mine.get(f"/devices/{device.pk}/scenarios/new/?_cause={cause}").context["form"].typed
    assert {name: typed[name] for name in typed.keys() - {"tag", "mawp", "scenario"}} == started


def test_only_a_tank_starts_its_vacuum_with_inbreathing():
    assert starting_case("underpressure", {"basis": "api2000"}, [])["load"] == "inbreathing"


def test_new_equipment_starts_in_the_units_of_the_projects_latest(mine, project, owner, device):
    def units_of(equipment):
        return mine.get(f"/devices/{equipment.pk}/scenarios/new/").context["form"].typed.get("units")

    metric, new = (editing.create_device(project, owner, tag, "") for tag in ("V-2", "V-3"))
    assert units_of(new) is None
    editing.save_scenario(metric, owner, {"scenario": "A", "units": "metric", "mawp": "5 barg"}, "", metric.version)
    assert (units_of(new), units_of(device)) == ("metric", None)


def test_a_fire_takes_the_vessels_contents_and_not_what_flows_into_it():
    regulator, water = {"load": "control_valve", "fluid": "Nitrogen"}, {"service": "liquid", "fluid": "Water"}
    started = starting_case("fire", {}, [regulator | {"service": "gas"}, water])
    assert started == {"service": "gas", "fluid": "Water", "load": "fire_wetted", "application": "fire"}
    assert "load" not in starting_case("fire", {"method": "certified"}, [])


@pytest.mark.parametrize("load", LOADS.options)
def test_saving_proposes_the_cause_of_the_load_and_no_other(load, mine):
    form = mine.get(f"/save/?{urlencode({'service': 'gas', 'load': load})}").context["form"]
    assert form.initial["cause"] == CAUSE_OF.get(load, load)
    assert f'value="{CAUSE_OF.get(load, load)}" selected' in str(form["cause"])


def test_a_tube_rupture_within_the_test_pressure_is_offered_for_dismissal(mine, device, add_scenario, owner):
    scenario, address = add_scenario("Tube", "tube_rupture", **TUBE), f"/devices/{device.pk}/causes/tube_rupture/"
    assert "Dismiss: the low side's test pressure is high enough" in mine.get(device.get_absolute_url()).text
    reason = mine.get(address).context["form"].initial["reason"]
    assert "125 psig" in reason and "130 psig" in reason
    mine.post(address, {"reason": reason, "exempt": ""})
    device.refresh_from_db()
    assert (device.dismissed, device.scenarios.live().count()) == ({"tube_rupture": reason}, 1)
    editing.restore_scenario(scenario, owner)
    device.refresh_from_db()
    assert (device.dismissed, device.scenarios.live().count()) == ({}, 2)


def test_a_jacket_that_cannot_boil_the_liquid_is_offered_for_dismissal(mine, device, add_scenario):
    jacket = {"load": "boil_up", "flow": "", "temperature": "", "fluid": "Toluene", "heating_area": "9 m2"}
    jacket |= {"heat_transfer_coefficient": "600 W/m2/K"}
    add_scenario("Jacket", "loss_of_cooling", **jacket, heating_temperature="150 degC")
    add_scenario("Hot oil", "abnormal_heat", **jacket, heating_temperature="280 degC")
    assert mine.get(device.get_absolute_url()).text.count("Dismiss: the heating medium is not hot enough") == 1
    reason = mine.get(f"/devices/{device.pk}/causes/loss_of_cooling/").context["form"].initial["reason"]
    assert "302 °F" in reason
    dismissed, before = {"loss_of_cooling": reason}, {"mawp": "100 psig"}
    assert [still_dismissed(dismissed, before, {"mawp": mawp}) for mawp in ("150 psig", "20 psig")] == [dismissed, {}]


def test_one_tube_beyond_the_test_pressure_keeps_the_cause(mine, device, add_scenario):
    add_scenario("Tube", "tube_rupture", **TUBE)
    add_scenario("Other tube", "tube_rupture", **TUBE | {"source_pressure": "131 psig"})
    assert "Dismiss: the low side's test pressure is high enough" not in mine.get(device.get_absolute_url()).text
    page = mine.post(f"/devices/{device.pk}/causes/tube_rupture/", {"reason": "Tested", "exempt": ""})
    assert "has a scenario" in page.text
    assert device.scenarios.live().count() == 3
