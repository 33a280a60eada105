"""Saved equipment with several devices: editing it, and combining items that name the same equipment."""

import pytest
from django.urls import reverse

from discalc.accounts.tokens import make_token
from discalc.projects import editing, review
from discalc.projects.differences import described
from discalc.projects.merging import conflict_of
from discalc.projects.models import Device
from discalc.projects.record import changes_between
from sizing.calculator.address import case_query
from tests.calculator.test_several_devices import FIRST, SECOND, STAGED, VESSEL, FormOnPage


@pytest.fixture
def save(project, owner):
    def save_item(case, equipment="V-1", name="Blocked outlet", cause="blocked_outlet"):
        item = project.devices.tagged(case["tag"]).first() or editing.create_device(
            project, owner, case["tag"], equipment
        )
        editing.save_scenario(item, owner, case | {"scenario": name}, cause, item.version)
        return item

    return save_item


@pytest.fixture
def pair(save):
    return save(VESSEL | FIRST), save(VESSEL | SECOND | {"mawp": "110 psig"}, "v 1", "Outlet closed")


@pytest.fixture
def combine(mine):
    def send(items, **answers):
        address = reverse("device-combine", args=[items[0].pk])
        form = mine.get(address).context["form"]
        usual = {f"role-{item.pk}": "-" for item in items} | {"loads": "whole", "value-0": "PSV-1A"}
        return mine.post(address, form.initial | usual | answers, follow=True)

    return send


def test_two_mawps_are_pointed_out_and_nothing_is_combined_unasked(mine, pair, project):
    assert "MAWP: 100 psig (PSV-1A), 110 psig (PSV-1B)" in mine.get(pair[0].get_absolute_url()).text
    assert mine.get(project.get_absolute_url()).text.count("other devices are saved separately") == 2
    address = reverse("device-combine", args=[pair[0].pk])
    form = mine.post(address, mine.get(address).context["form"].initial).context["form"]
    assert (len(form.errors), project.devices.live().count()) == (4, 2)


@pytest.mark.parametrize(("loads", "flow"), [("whole", "40000 lb/h"), ("parts", "80000 lb/h")])
def test_combining_takes_the_answers(pair, combine, project, loads, flow):
    assert "Sole device" not in combine(pair, loads=loads).text
    equipment = project.devices.live().get()
    meant = STAGED | {"tag": "V-1", "scenario": "Blocked outlet", "flow": flow}
    assert (equipment.case_of(equipment.scenarios.get()), equipment.status) == (meant, "pass")
    assert (list(project.devices.live().matching("psv-1b")), equipment.size) == ([equipment], "J, Q")


def test_a_spare_adds_nothing_and_must_replace_a_device_in_service(pair, combine, project):
    roles = {f"role-{pair[1].pk}": "=PSV-1A"}
    assert "A spare must replace" in combine(pair, **roles, **{f"role-{pair[0].pk}": "=PSV-1B"}).text
    combine(pair, **roles)
    assert project.devices.live().get().status == "fail"


def test_a_change_made_meanwhile_stops_it(pair, combine, project):
    assert "Not combined" in combine(pair, versions=f"{pair[0].pk}.1 {pair[1].pk}.1").text
    assert project.devices.live().count() == 2


def test_each_device_keeps_its_back_pressure_unless_that_changes_with_the_scenario(save, combine, project, mine):
    items = save(VESSEL | FIRST | {"back_pressure": "5 psig"}), save(VESSEL | SECOND)
    save(VESSEL | FIRST | {"back_pressure": "9 psig"}, name="Fire", cause="fire")
    assert "differs between its scenarios" in combine(items).text and project.devices.live().count() == 2
    mine.post(reverse("scenario-delete", args=[items[0].scenarios.last().pk]))
    combine(items)
    assert project.devices.live().get().inputs["devices"] == [FIRST | {"back_pressure": "5 psig"}, SECOND]


def test_a_device_takes_its_back_pressure_into_a_scenario_that_it_lacked(save, combine, project):
    combine([save(VESSEL | FIRST | {"back_pressure": "5 psig"}), save(VESSEL | SECOND, name="Fire", cause="fire")])
    assert project.devices.live().get().inputs["devices"] == [FIRST | {"back_pressure": "5 psig"}, SECOND]


def test_old_links_revisions_and_hardware_outlive_combining(device, issue_revision, save, combine, mine, owner, air):
    revision, scenario = issue_revision(), device.scenarios.get()
    other = save(air | {"tag": "PSE-102", "size": "2 in"}, device.equipment)
    page = combine([device, other], tag="V-101", loads="parts")
    equipment = page.context["device"]
    assert revision.get_absolute_url() in page.text
    assert [(each["tag"], each["specified"]["size"]) for each in equipment.hardware] == [("PSE-101", "1-1/2 in")]
    assert mine.get(device.get_absolute_url()).context["device"] == equipment
    assert mine.get(scenario.get_absolute_url()).context["scenario"] == equipment.scenarios.get()
    for route in ("revision", "revision-sheet"):
        assert mine.get(reverse(route, args=[revision.pk])).status_code == 200
    assert review.standing(revision.identifier).superseded is False

    api = {"path": f"/api/v1/devices/{other.pk}", "headers": {"Authorization": f"Bearer {make_token(owner, 'a')}"}}
    assert mine.get(**api).json()["id"] == equipment.pk
    found = mine.get(f"/api/v1/projects/{other.project_id}/devices?tag=pse-102", headers=api["headers"])
    assert '"tag": "V-101"' in found.text
    refused = mine.patch(**api, data={"equipment": "V-2", "version": 1}, content_type="application/json")
    for each in (refused, mine.delete(**api)):
        assert (each.status_code, each["Location"]) == (409, f"/api/v1/devices/{equipment.pk}")
        assert f"V-101 (id {equipment.pk})" in each.text and each["Location"] in each.text

    editing.delete_device(equipment, owner)
    assert mine.get(device.get_absolute_url()).status_code == 404
    editing.restore_device(device, owner)
    assert mine.get(scenario.get_absolute_url()).context["scenario"] == scenario


def test_combining_selects_nothing_anew(device, issue_revision, change, save, combine, air):
    issue_revision()
    change(flow="40000 lb/h")
    other = save(air | {"tag": "PSE-102", "size": "1 in"}, device.equipment)
    equipment = combine([device, other], tag="V-101").context["device"]
    assert (equipment.stage, equipment.size, equipment.status) == ("specified", "1-1/2 in", "fail")


def test_the_hardware_of_a_removed_device_goes_to_no_other_item(device, issue_revision, change, save, combine, air):
    small, large = {"tag": "PSE-1", "size": "1 in"}, {"tag": "PSE-2", "size": "4 in"}
    change(devices=[small, large])
    issue_revision()
    change(devices=[small])
    equipment = combine([device, save(air | {"tag": "PSE-3"}, device.equipment)], tag="V-101").context["device"]
    assert ([each["tag"] for each in equipment.hardware], equipment.status) == (["PSE-1"], "fail")


def test_without_a_device_that_counts_there_is_no_utilisation(mine, save):
    too_high = [each | {"set_pressure": "150 psig"} for each in (FIRST, SECOND)]
    page = mine.get(save(STAGED | {"tag": "V-1", "devices": too_high}).get_absolute_url()).text
    assert "Governing scenario: Blocked outlet. There is no capacity for its load." in page


def test_a_saved_device_gets_a_second_one_in_the_editor(mine, save):
    item = save(VESSEL | FIRST)
    scenario = item.scenarios.get()
    form = FormOnPage(mine, scenario.get_absolute_url()).send("add:0:devices")
    form.send(to=reverse("scenario-save", args=[scenario.pk]), set_pressure="105", orifice="Q")
    item.refresh_from_db()
    assert (item.inputs["devices"], item.status) == ([FIRST, SECOND], "pass")
    form = FormOnPage(mine, scenario.get_absolute_url()).send("remove:0:devices")
    assert form.case["devices"] == [SECOND]  # Its hardware is found by this tag.


def test_a_flat_scenario_can_be_added_to_saved_devices(mine, save, project):
    item = save(STAGED | {"tag": "V-1"})
    address = f"{reverse('save')}?{case_query(VESSEL | FIRST | {'service': 'liquid', 'valve_kd_liquid': '0.65'})}"
    given = {"project": project.pk, "tag": "V-1", "scenario": "Overfilling"}
    mine.post(address, given | {"shared": f"keep:{mine.post(address, given).context['seen']}"})
    assert Device.objects.get().inputs == item.inputs and item.scenarios.count() == 2


def test_two_people_can_change_different_devices(save, owner):
    item = save(case := STAGED | {"tag": "V-1", "scenario": "Blocked outlet"})
    version, scenario = item.version, item.scenarios.get()
    theirs, own = FIRST | {"orifice": "K"}, SECOND | {"orifice": "R"}
    editing.save_scenario(item, owner, case | {"devices": [theirs, SECOND]}, scenario.cause, version, scenario)
    assert conflict_of(item, scenario, case | {"devices": [FIRST, own]}, version).combined["devices"] == [theirs, own]


def test_a_difference_names_its_device():
    def differences(before, after):
        return [(each.label, each.before, each.after) for each in described(changes_between(before, after))]

    reordered = STAGED | {"devices": [SECOND | {"orifice": "R"}, FIRST]}
    assert differences(STAGED, reordered) == [("PSV-1B: API 526 orifice", "Q", "R")]
    added = differences(VESSEL | FIRST, STAGED | {"tag": "PSV-1A"})
    assert [label for label, *_texts in added if "PSV-1A" in label] == ["PSV-1A: Tag"]
    assert ("PSV-1B: Set pressure", "", "105 psig") in added
