"""Descriptions, narratives, the added causes and a project's own."""

import re
from html import unescape

import pytest
from django.urls import reverse

from discalc.plant import attachments, own_causes
from discalc.plant.status import Topic, status_of
from discalc.projects import editing, managing
from discalc.projects.causes import Cause, likely_cause
from discalc.projects.forms.devices import PurchaseForm
from discalc.projects.models import Device
from sizing.engine.fields.case import FIELDS

NAME = "Agitator / 搅拌 <stops> 100% & more?"
OWN = f"own:{NAME}"


def test_the_names_that_share_an_entry_of_the_history_differ():
    names = [*Cause.values, *FIELDS, *PurchaseForm.base_fields, "description", "drawings", "narrative", "attachments"]
    assert len(set(names)) == len(names)


def test_texts_reach_the_page_the_sheet_the_history_and_a_copy(
    mine, device, scenario, change, owner, issue_revision, poppler
):
    change(design_temperature="150 degC")
    texts = {"description": "Receiver <b>V-101</b>", "drawings": "PID-12 rev. C\nGA-7 rev. 0"}
    mine.post(reverse("device-edit", args=[device.pk]), device.details() | texts | {"version": device.version})
    mine.post(reverse("scenario-narrative", args=[scenario.pk]), {"narrative": "HV-3 is closed in error."})
    attachments.attach(device, owner, "report.txt", "", b"Tested")
    change(flow="9000 lb/h")
    revision = issue_revision()
    expected = ["Receiver <b>V-101</b>", "PID-12 rev. C", "GA-7 rev. 0", "HV-3 is closed in error.", "150"]
    copy = editing.copy_device(device, device.project, owner, "PSE-102", "")
    twin = managing.create_project(owner, {"name": "Twin"}, copy_of=device.project).devices.first()
    for each in (device, revision, copy, twin):
        page = mine.get(each.get_absolute_url()).text
        assert "<b>V-101" not in page and all(text in unescape(page) for text in (*expected, "report.txt")), each
    history = unescape(mine.get(reverse("device-history", args=[device.pk])).text)
    assert all(text in history and text in poppler.text(revision.pdf()) for text in expected)


def test_a_narrative_that_was_changed_meanwhile_is_not_overwritten_unseen(mine, scenario, owner):
    editing.set_narrative(scenario, owner, "Theirs", "")
    address = reverse("scenario-narrative", args=[scenario.pk])
    refused = mine.post(address, {"narrative": "Mine", "replaced": ""})
    assert "Not saved" in refused.text and "Theirs" in refused.text and "Mine</textarea>" in refused.text
    mine.post(address, refused.context["form"].data)
    scenario.refresh_from_db()
    assert scenario.narrative == "Mine"


def test_an_own_cause_is_dismissed_or_sized_like_any_other(mine, project, device, owner, air, issue_revision, poppler):
    mine.post(reverse("project-causes", args=[project.pk]), {"name": NAME})
    device.refresh_from_db()
    assert device.open_causes[-1] == OWN and device.open_cause_count == 12
    page = mine.get(device.get_absolute_url()).text
    add, dismiss = (
        unescape(re.findall(rf'href="([^"]*{part}[^"]*)"', page)[0]) for part in ("_cause=own", "causes/own")
    )
    assert mine.get(add).context["cause"] == OWN
    mine.post(dismiss, {"reason": "There is no agitator."})
    assert "<stops> 100% & more? There is no agitator." in poppler.text(issue_revision().pdf())

    own_causes.remove(project, owner, OWN)
    device.refresh_from_db()
    assert device.solve().checklist[-1].dismissal == "There is no agitator."
    editing.save_scenario(device, owner, air | {"scenario": "Stops"}, OWN, device.version)
    assert device.solve().checklist[-1].scenarios == ["Stops"] and not device.dismissed
    assert f"{NAME}: dismissed because" in unescape(mine.get(reverse("device-history", args=[device.pk])).text)


@pytest.mark.parametrize("name", ["fire", "火灾", "AGITATOR", "", "x" * 61, "a\u202eb"])
def test_a_bad_name_has_its_message_at_the_field(mine, project, owner, name):
    own_causes.add(project, owner, "own:Agitator")
    response = mine.post(reverse("project-causes", args=[project.pk]), {"name": name})
    assert list(response.context["form"].errors) == ["name"]


def test_a_new_cause_leaves_an_issued_revision_complete(mine, project, device, owner, dismiss_the_rest, issue_revision):
    dismiss_the_rest(device)
    revision = issue_revision(unchecked=True)
    own_causes.add(project, owner, OWN)
    device = Device.objects.get()
    assert (device.open_causes, device.edited_since_issue) == ([OWN], False)
    concerned = status_of(project).concerned
    assert (concerned[Topic.CAUSES], concerned[Topic.ADDED_CAUSES]) == (set(), {device.pk})
    for each in (project, device, revision):
        assert "not considered" not in mine.get(each.get_absolute_url()).text.lower()
    assert "Added after revision A was issued" in mine.get(device.get_absolute_url()).text
    assert issue_revision("B", unchecked=True).open_causes == [OWN]


def test_a_pass_with_open_causes_is_marked_wherever_it_is_shown(mine, project, device, issue_revision, poppler, api):
    revision = issue_revision(unchecked=True)
    pages = [each.get_absolute_url() for each in (project, device, revision)]
    pages += ["/projects/?q=PSE", f"/devices/{device.pk}/issue/", reverse("sheet-status", args=[revision.identifier])]
    for address in pages:
        assert "11 causes not considered" in mine.get(address).text, address
    assert "11 causes not considered" in poppler.pages(revision.pdf())[0]
    exported = mine.post(reverse("list-export", args=[project.pk]), {"kind": "csv"}, follow=True).text
    assert "result_causes_not_considered" in exported and "Fire | Control valve failure" in exported
    listed = api("GET", f"projects/{project.pk}/devices").json()["items"][0]
    assert listed["open_causes"] == listed["revision_in_force"]["open_causes"] == Cause.values[1:]


def test_the_api_keeps_texts_and_own_causes(api, faults, project, device):
    sent = {"version": device.version, "description": "Receiver", "drawings": "PID-12", "dismissed": {OWN: "None."}}
    sent["scenarios"] = [{"name": "Blocked outlet", "narrative": "HV-3 is closed."}]
    assert faults(api("PATCH", f"devices/{device.pk}", sent)) == (422, f"dismissed.{OWN}")
    assert faults(api("PATCH", f"projects/{project.pk}", {"version": 1, "own_causes": ["own:Fire"]})) == (
        409,
        "own_causes",
    )
    changed = api("PATCH", f"projects/{project.pk}", {"version": 1, "own_causes": [OWN], "plant": "South"}).json()
    assert (changed["own_causes"], changed["plant"]) == ([OWN], "South")
    assert faults(api("PATCH", f"projects/{project.pk}", {"version": 1, "own_causes": []})) == (409, "version")
    answer = api("PATCH", f"devices/{device.pk}", sent).json()
    assert (answer["description"], answer["drawings"], answer["dismissed"]) == ("Receiver", "PID-12", {OWN: "None."})
    assert answer["scenarios"][0]["narrative"] == "HV-3 is closed."
    assert api("PATCH", f"devices/{device.pk}", answer).json() == answer


def test_a_scenario_named_gas_blow_by_is_no_control_valve_failure():
    case = {"service": "gas", "load": "control_valve"}
    assert [likely_cause(case | {"scenario": name}) for name in ("Gas blow-by", "LV-1")] == [
        "gas_blow_by",
        "control_valve",
    ]


def test_several_causes_are_dismissed_together_or_not_at_all(mine, project, device, owner, add_scenario):
    own_causes.add(project, owner, OWN)
    address, sent = (
        reverse("device-dismiss-several", args=[device.pk]),
        {OWN: "No agitator", "fire": "Buried", "backflow": ""},
    )
    fire = add_scenario("Fire", "fire")
    refused = mine.post(address, sent)
    assert "This cause has a scenario" in refused.text and 'value="Buried"' in refused.text
    assert not Device.objects.get().dismissed
    editing.delete_scenario(fire, owner)
    mine.post(address, sent)
    assert Device.objects.get().dismissed == {OWN: "No agitator", "fire": "Buried"}
