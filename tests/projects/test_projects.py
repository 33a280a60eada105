"""Lists, search, duplicates, deleting and sharing."""

from dataclasses import asdict

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from discalc.projects import bulk, editing, managing
from discalc.projects.errors import RefusedError, StaleError
from discalc.projects.merging import conflict_of
from discalc.projects.models import Device, Event, Project, Scenario
from sizing.engine.study.device import split_case


def tags(response):
    return [device.tag for device in response.context["devices"]]


def roles(project):
    return dict(project.memberships.values_list("user__name", "role"))


@pytest.fixture
def prepared(project, air):
    shared, own = split_case(air)
    return lambda tag: bulk.prepare(
        Device(project=project, tag=tag, inputs=shared), [Scenario(name="Fire", inputs=own)]
    )


def test_a_project_lists_its_devices_in_natural_order_with_verdicts(mine, project, owner, device):
    for tag in ("PSE-20", "pse-9"):
        editing.create_device(project, owner, tag)
    page = mine.get(project.get_absolute_url())
    assert tags(page) == ["pse-9", "PSE-20", "PSE-101"]
    assert all(text in page.text for text in ("1-1/2 in", "Blocked outlet", "Not issued", "CALC-001", "North plant"))
    assert tags(mine.get(project.get_absolute_url(), {"status": "pass"})) == ["PSE-101"]


def test_lists_solve_nothing_and_their_queries_do_not_grow(mine, project, owner, device, prepared, monkeypatch):
    def queries():
        with CaptureQueriesContext(connection) as made:
            for address in (project.get_absolute_url(), "/projects/?q=pse", f"/projects/{project.pk}/history/"):
                assert mine.get(address).status_code == 200
        return len(made)

    few = queries()
    bulk.save_all(project, owner, [prepared(f"PSE-{number}") for number in range(60)], "list.csv")
    monkeypatch.setattr(Device, "solve", None)
    assert queries() == few
    assert tags(mine.get(project.get_absolute_url(), {"page": 2}))[-2:] == ["PSE-59", "PSE-101"]


@pytest.mark.parametrize("text", ["pse-1", "RECEIVER", "blocked", "air"])
def test_search_finds_ones_own_devices_alone(mine, client_of, outsider, device, text):
    assert tags(mine.get("/projects/", {"q": text})) == ["PSE-101"]
    assert tags(client_of(outsider).get("/projects/", {"q": text})) == []


@pytest.mark.parametrize("text", ["%", "_", "x\0x", "x" * 500, '"'])
def test_search_text_is_only_text(mine, device, text):
    assert "Nothing matches" in mine.get("/projects/", {"q": text, "page": "x"}).text


def test_users_text_stays_text_on_every_page(mine, project, owner, device, scenario, change, issue_revision):
    text = '<i x="%(a)s">{0}'
    managing.edit_project(project, owner, dict.fromkeys(Project.DETAILS, text), project.version)
    change(tag=text, scenario=text)
    mine.post(f"/devices/{device.pk}/causes/fire/", {"reason": text})
    revision = issue_revision("<i x>", purpose=text)
    addresses = [f"/projects/{project.pk}/{page}" for page in ("", "history/", "members/", "edit/")]
    addresses += [f"/devices/{device.pk}/{page}" for page in ("", "history/", "issue/", "compare/", "causes/fire/")]
    for address in [*addresses, "/projects/", scenario.get_absolute_url(), revision.get_absolute_url()]:
        page = mine.get(address).text
        assert "&lt;i x" in page, address
        assert "<i x" not in page, address


def test_a_duplicate_device_has_the_inputs_but_a_life_of_its_own(mine, project, device, change, issue_revision):
    issue_revision()
    for _click in range(2):
        mine.post(f"/devices/{device.pk}/duplicate/", {"project": project.pk, "tag": "PSE-102"})
    change(flow="5 lb/h")
    copy = project.devices.exclude(pk=device.pk).get()
    assert copy.solve().cases[0]["flow"] == "10000 lb/h"
    assert (copy.document_number, copy.size, copy.revisions.count()) == ("CALC-002", "1-1/2 in", 0)


def test_a_viewer_duplicates_a_project_into_one_of_their_own(client_of, add_member, project, device):
    viewer = client_of(add_member("viewer"))
    for _click in range(2):
        viewer.post(f"/projects/{project.pk}/duplicate/", project.details() | {"name": "Mine"})
    copy = Project.objects.get(name="Mine")
    assert roles(copy) == {"Viewer": "owner"}
    assert copy.devices.get().solve().cases == device.solve().cases
    assert project.devices.get().scenarios.count() == 1


@pytest.mark.parametrize("kind", ["project", "device", "scenario"])
def test_a_delete_can_be_undone(mine, request, device, scenario, kind):
    address = request.getfixturevalue(kind).get_absolute_url()
    assert f'action="{address}restore/"' in mine.post(f"{address}delete/", follow=True).text
    assert mine.post(f"{address}delete/", follow=True).status_code == 200
    assert [mine.get(each).status_code for each in (address, scenario.get_absolute_url())] == [404, 404]
    assert tags(mine.get("/projects/", {"q": "blocked"})) == []
    later = "/projects/" if kind == "project" else f"/projects/{device.project.pk}/deleted/"
    assert f'action="{address}restore/"' in mine.get(later).text
    mine.post(f"{address}restore/")
    assert mine.get(scenario.get_absolute_url()).status_code == 200
    assert Device.objects.get().status == "pass"


def test_what_is_restored_gives_way_to_a_namesake(project, owner, device, scenario, add_scenario):
    editing.delete_scenario(scenario, owner)
    add_scenario("blocked OUTLET")
    editing.restore_scenario(scenario, owner)
    editing.delete_device(device, owner)
    successor = editing.create_device(project, owner, "PSE-101")
    editing.restore_device(device, owner)
    assert (scenario.name, device.tag, successor.document_number) == ("Blocked outlet (2)", "PSE-101 (2)", "CALC-002")


def test_an_upgrade_renews_the_listed_verdicts(device):
    Device.objects.update(status="fail", size="9 in", program_version="0.1")
    editing.refresh_summaries()
    assert Device.objects.values_list("status", "size", "version").get() == ("pass", "1-1/2 in", device.version)


class TestSharing:
    def test_an_owner_adds_changes_and_removes_a_colleague(self, mine, client_of, project, outsider):
        address = f"/projects/{project.pk}/members/"
        for role in ("viewer", "editor"):
            mine.post(f"{address}role/", {"email": "Outsider@example.com", "role": role})
            assert roles(project) == {"Owner": "owner", "Outsider": role}
        listed = client_of(outsider).get("/projects/").context["rows"]
        assert listed == [(project, "Editor")]
        mine.post(f"{address}{outsider.pk}/remove/")
        assert client_of(outsider).get(project.get_absolute_url()).status_code == 404
        history = mine.get(f"/projects/{project.pk}/history/").text
        assert "Gave Outsider (outsider@example.com) the role Editor" in history

    def test_an_unknown_address_is_explained(self, mine, project):
        page = mine.post(f"/projects/{project.pk}/members/role/", {"email": "nobody@example.com", "role": "viewer"})
        assert "sign up first" in page.text

    def test_anyone_but_the_last_owner_can_leave(self, mine, client_of, project, owner, checker):
        address = f"/projects/{project.pk}/members/"
        assert "needs an owner" in mine.post(f"{address}{owner.pk}/remove/", follow=True).text
        assert "needs an owner" in mine.post(f"{address}role/", {"email": owner.email, "role": "viewer"}).text
        client_of(checker).post(f"{address}{checker.pk}/remove/")
        assert roles(project) == {"Owner": "owner"}

    def test_a_change_is_refused_if_the_role_went_meanwhile(self, project, owner, add_member):
        editor = add_member("editor")
        managing.remove_member(project, owner, editor)
        with pytest.raises(RefusedError, match="no longer shared"):
            editing.create_device(project, editor, "PSE-1")


class TestBulk:
    def test_it_saves_what_editing_would(self, project, owner, device, air, prepared):
        bulk.save_all(project, owner, [prepared("PSE-2"), prepared("PSE-3")], "list.csv")
        saved = Device.objects.get(tag="PSE-3")
        assert saved.solve().cases == [air | {"tag": "PSE-3", "scenario": "Fire"}]
        assert (saved.serial, saved.size, saved.fingerprint) == (3, device.size, saved.solve().fingerprint)
        assert str(saved.events.get()) == "Imported the equipment from list.csv"

    def test_an_update_is_in_the_history_so_that_an_open_form_can_combine(self, project, owner, device, scenario):
        opened, version = device.case_of(scenario), device.version
        device.inputs, scenario.inputs = {"mawp": "90 psig"}, scenario.inputs | {"flow": "5 lb/h"}
        bulk.save_all(project, owner, [bulk.prepare(device, [scenario, Scenario(name="Draft")])], "list.csv")
        device = Device.objects.get()
        assert ([each.name for each in device.scenarios.all()], device.status) == (
            ["Blocked outlet", "Draft"],
            "invalid",
        )
        combined = conflict_of(device, device.scenarios.first(), opened | {"k": "1.3"}, version).combined
        assert combined == opened | {"mawp": "90 psig", "flow": "5 lb/h", "k": "1.3"}

    def test_an_unchanged_device_is_left_alone(self, project, owner, device, scenario):
        before = (Event.objects.count(), device.version, asdict(device.solve()))
        bulk.save_all(project, owner, [bulk.prepare(device, [scenario])], "list.csv")
        device.refresh_from_db()
        assert (Event.objects.count(), device.version, asdict(device.solve())) == before

    def test_one_stale_or_doubled_device_stops_all(self, project, owner, device, scenario, change, prepared):
        stale = bulk.prepare(Device.objects.get(), [scenario])
        change(flow="5 lb/h")
        for spoiler in (stale, prepared("pse-101"), prepared("PSE-2")):
            with pytest.raises(StaleError):
                bulk.save_all(project, owner, [prepared("PSE-2"), spoiler], "list.csv")
        assert Device.objects.count() == 1
