"""“New tank”."""

from discalc.projects import editing
from discalc.projects.causes import Cause
from discalc.projects.models import Device
from discalc.projects.tanks import create_tank
from sizing.engine import solve
from tests.engine.tanks import BREATHER

STATED = {"tag": "TK-1", "units": "metric", "fluid": "Methanol", "mawp": "50 mbarg", "design_vacuum": "6 mbar"}


def test_a_new_tank_has_the_usual_scenarios_and_no_verdict_until_it_has_a_curve(project, owner, client_of):
    page = client_of(owner).post(
        f"/projects/{project.pk}/tanks/new/", STATED | {"vessel_volume": "126 m3"}, follow=True
    )
    device = Device.objects.get()
    scenarios = list(device.scenarios.live())
    assert [(each.inputs["load"], each.cause) for each in scenarios] == [
        ("inbreathing", Cause.VACUUM),
        ("outbreathing", ""),
        ("fire_wetted", "fire"),
    ]
    assert "Inbreathing" in page.text
    assert "pressure curve and vacuum curve from its maker" in page.text
    assert [each["status"] for each in device.solve(scenarios).results] == ["invalid"] * 3
    case = device.case_of(scenarios[0])
    assert solve(case | {"devices": [{"tag": "PV-1"} | BREATHER, case["devices"][1]]}).status == "pass"


def test_bad_input_makes_no_tank_and_is_kept_in_the_form(project, owner, client_of):
    form = client_of(owner).post(f"/projects/{project.pk}/tanks/new/", STATED | {"design_vacuum": "6"}).context["form"]
    assert (list(form.errors), form["fluid"].value(), Device.objects.count()) == (["design_vacuum"], "Methanol", 0)


def test_the_editor_does_not_call_unused_what_another_scenario_uses(project, owner, client_of):
    shape = {"vessel_volume": "126 m3", "vessel_diameter": "5 m", "vessel_length": "6.4 m", "latitude": "50"}
    tank = create_tank(project, owner, "TK-1", "", STATED | shape)
    first, *others = tank.scenarios.live()
    case = tank.case_of(first) | {"devices": [{"tag": "PV-1"} | BREATHER, {"tag": "PSE-1", "size": "12 in"}]}
    editing.save_scenario(tank, owner, case, first.cause, tank.version, first)

    def unused():
        result = client_of(owner).get(first.get_absolute_url()).context["result"]
        assert result.status == "pass"
        return {each.field for each in result.checks if each.code == "field_unused"}

    assert unused() == set()
    for each in others:
        editing.delete_scenario(each, owner)
    assert "heads" in unused()
