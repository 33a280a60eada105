"""A save drops no input unasked, and a dismissal lasts only as long as its grounds."""

from urllib.parse import urlsplit

import pytest
from django.http import QueryDict

from discalc.api import saving
from discalc.projects import bulk, editing
from discalc.projects.causes import Cause, starting_case
from sizing.calculator.address import case_query
from sizing.calculator.examples import EXAMPLES
from sizing.calculator.shape import shape_of

RUNAWAY = next(each.case for each in EXAMPLES if "calorimetry" in each.case)
TUBE = {"load": "tube_rupture", "flow": "", "source_pressure": "125 psig", "test_pressure": "130 psig"}


def form_of(case, **changed):
    """As the form is sent when it was drawn with `case`."""
    return QueryDict(case_query(case | changed)).dict() | {"_shape": shape_of(case)}


@pytest.fixture
def save_as_burst(mine, owner, project):
    device = editing.create_device(project, owner, "PSE-301")
    scenario, _ = editing.save_scenario(device, owner, RUNAWAY | {"scenario": "Runaway"}, "runaway", device.version)
    form = form_of(device.case_of(scenario), method="burst") | {"_version": device.version, "_cause": "runaway"}

    def save(**answer):
        page = mine.post(f"/scenarios/{scenario.pk}/save/", form | answer)
        device.refresh_from_db()
        return page, device, device.scenarios.get().inputs

    return save


def test_a_save_that_would_drop_the_load_asks_first(save_as_burst, mine):
    page, device, inputs = save_as_burst()
    assert "Not saved yet" in page.text and "Self-heat rate" in page.text
    assert device.inputs.get("method") != "burst"
    assert inputs["calorimetry"] == RUNAWAY["calorimetry"]
    assert "calorimetry" in mine.get(page.context["back"]).context["form"].hidden_inputs


@pytest.mark.parametrize("answer", ["keep", "delete"])
def test_with_either_answer_a_load_that_is_not_rated_is_no_pass(answer, save_as_burst):
    _page, device, inputs = save_as_burst(_unused=answer)
    assert (device.inputs["method"], device.grade) == ("burst", "doubtful")
    assert inputs.get("calorimetry") == (RUNAWAY["calorimetry"] if answer == "keep" else None)


def test_a_saved_burst_pressure_with_no_cause_is_no_pass_either(owner, project):
    device = editing.create_device(project, owner, "PSE-1")
    case = {"method": "burst", "mawp": "100 psig", "disc_type": "reverse", "scenario": "Band"}
    editing.save_scenario(device, owner, case, "", device.version)
    assert (device.status, device.badge.word) == ("pass", "Rated")


def test_the_calculators_save_asks_too(mine, air):
    form = form_of(air, method="burst")
    assert "10000 lb/h" in mine.post("/save/", form).text
    assert QueryDict(urlsplit(mine.post("/save/", form | {"_unused": "keep"}).url).query)["flow"] == "10000 lb/h"


def test_the_reason_of_a_dismissal_outlasts_a_scenario(mine, device, owner, add_scenario):
    editing.set_dismissal(device, owner, Cause.FIRE, "Buried")
    added = add_scenario("Pool fire", "fire")
    assert "The reason was: Buried" in mine.get(device.get_absolute_url()).text
    editing.delete_scenario(added, owner)
    assert mine.get(f"/devices/{device.pk}/causes/fire/").context["form"].initial["reason"] == "Buried"


@pytest.mark.parametrize("way", ["form", "api", "list"])
@pytest.mark.parametrize(
    ("change", "holds"),
    [
        ({"mawp": "60 psig"}, False),
        ({"test_pressure": "120 psig"}, False),
        ({"test_pressure": ""}, False),
        ({"test_pressure": "150 psig"}, True),
        ({"mawp": "6.89476 barg", "test_pressure": "8.96318 barg"}, True),
    ],
)
def test_a_dismissal_by_test_pressure_lapses_with_its_grounds(
    change, holds, way, mine, owner, device, scenario, add_scenario
):
    add_scenario("Tube", "tube_rupture", **TUBE)
    editing.dismiss_as_exempt(device, owner, Cause.TUBE_RUPTURE, "Tested")
    inputs = {name: value for name, value in (device.inputs | change).items() if value}
    if way == "form":
        editing.save_scenario(device, owner, scenario.inputs | inputs, scenario.cause, device.version, scenario)
    elif way == "api":
        saving.change(device, owner, {"version": device.version, "inputs": inputs, "dismissed": dict(device.dismissed)})
    else:
        device.inputs = inputs
        bulk.save_all(device.project, owner, [bulk.prepare(device, [scenario])], "list.csv")
    device.refresh_from_db()
    assert (bool(device.dismissed), device.fingerprint) == (holds, device.solve().fingerprint)
    assert ("The reason was: Tested" in mine.get(device.get_absolute_url()).text) != holds


@pytest.mark.parametrize("cause", ["fire", "loss_of_cooling", "thermal_expansion"])
def test_a_load_on_a_liquid_takes_another_scenarios_liquid_and_never_its_gas(cause):
    gas, boiling = {"service": "gas", "fluid": "Nitrogen"}, {"service": "gas", "fluid": "Toluene", "load": "boil_up"}
    assert "fluid" not in starting_case(cause, {}, [gas])
    assert starting_case(cause, {}, [gas, boiling])["fluid"] == "Toluene"
