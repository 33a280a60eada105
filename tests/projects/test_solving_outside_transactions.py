"""On SQLite a transaction stops every other writer, so no calculation and no typesetting may run in one."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse

from discalc.accounts.tokens import make_token
from discalc.limits import calculating
from discalc.projects import editing
from discalc.projects.causes import Cause
from discalc.projects.errors import StaleError
from discalc.projects.models import Device, Event, Project
from discalc.projects.models.device import SUMMARY
from sizing.calculator.address import case_query
from sizing.engine.common import work
from sizing.engine.study.device import solve_device

pytestmark = pytest.mark.django_db(transaction=True)

FIRE = {"service": "gas", "load": "fire_wetted", "application": "fire", "wetted_area": "20 m2", "mawp": "100 psig"}
FIRE |= {"composition": "propane 50; n-butane 50", "composition_basis": "mole", "scenario": "Fire"}


@pytest.fixture
def solutions(device, monkeypatch):
    """The number of scenarios of each device that is solved. Any step of the engine in a transaction fails the test."""
    counts, in_transaction = [], []

    def counted(cases, causes):
        if cases:
            counts.append(len(cases))
        return solve_device(cases, causes=causes)

    monkeypatch.setattr(calculating, "solve_device", counted)
    with work.watched_by(lambda: in_transaction.append(connection.in_atomic_block)):
        yield counts
    assert not any(in_transaction)


@pytest.fixture
def api(owner):
    client = Client(headers={"Authorization": f"Bearer {make_token(owner, 'tests')}"})
    return lambda method, path, body: client.generic(method, f"/api/v1/{path}", json.dumps(body), "application/json")


def assert_summary_is_true(device):
    stored, fresh = Device.objects.get(pk=device.pk), Device.objects.get(pk=device.pk)
    fresh.summarise()
    assert [getattr(stored, name) for name in SUMMARY] == [getattr(fresh, name) for name in SUMMARY]


def test_each_change_of_a_scenario_is_solved_once_and_logged_once(device, owner, solutions):
    events = Event.objects.count()
    fire, _changes = editing.save_scenario(device, owner, FIRE, "fire", device.version)
    editing.delete_scenario(fire, owner)
    editing.restore_scenario(fire, owner)
    assert solutions == [2, 1, 2] and Event.objects.count() == events + 3
    assert_summary_is_true(device)


def test_a_change_of_no_input_solves_nothing(device, owner, solutions):
    before = device.fingerprint
    editing.edit_device(device, owner, device.details() | {"tag": "PSE-7", "equipment": "V-7"}, device.version)
    editing.set_dismissal(device, owner, Cause.FIRE, "No flammable liquid nearby.")
    editing.delete_device(device, owner)
    editing.restore_device(device, owner)
    assert solutions == [] and device.fingerprint != before
    assert_summary_is_true(device)


def test_the_verdict_of_an_older_version_is_not_kept(device, owner, solutions):
    Device.objects.update(program_version="1.0.0", grade="fail")
    editing.set_dismissal(device, owner, Cause.FIRE, "No flammable liquid nearby.")
    assert solutions == [1] and Device.objects.get().grade == "provisional"


def test_the_calculator_saves_and_a_device_is_copied_into_a_new_project(device, owner, client_of, air, solutions):
    client, placed = client_of(owner), {"tag": "PSE-2", "scenario": "Blocked outlet", "cause": "blocked_outlet"}
    saved = client.post(f"{reverse('save')}?{case_query(air)}", placed | {"project_name": "Second"})
    copied = client.post(reverse("device-duplicate", args=[device.pk]), {"project_name": "Third", "tag": "PSE-3"})
    assert (saved.status_code, copied.status_code, solutions) == (302, 302, [1, 1])
    assert (Project.objects.count(), Device.objects.count()) == (3, 3)


def test_the_api_solves_once_for_both_the_save_and_its_answer(project, api, air, solutions):
    mawp = air.pop("mawp")
    body = {"tag": "PSE-2", "inputs": {"mawp": mawp}, "scenarios": [{"name": "Blocked outlet", "inputs": air}]}
    made = api("POST", f"projects/{project.pk}/devices", body).json()
    changed = api("PATCH", f"devices/{made['id']}", {"version": made["version"], "inputs": {"mawp": "50 psig"}}).json()
    assert made["verdict"].startswith("1-1/2 in") and changed["verdict"].startswith("2 in")
    assert (changed["version"], Device.objects.get(tag="PSE-2").size, solutions) == (2, "2 in", [1, 1])


def test_issuing_solves_once(issue_revision, solutions):
    issue_revision()
    assert solutions == [1]


def meanwhile(change):
    """A watcher that makes a colleague's change, on another connection, at the engine's first step."""
    waiting = [change]

    def on_its_own_connection(change):
        change()
        connection.close()

    def watcher():
        if waiting:
            with ThreadPoolExecutor(1) as colleague:
                colleague.submit(on_its_own_connection, waiting.pop()).result()

    return work.watched_by(watcher)


def test_a_colleague_saves_while_a_save_is_being_solved(device, owner, air):
    def larger_flow():
        theirs = Device.objects.get()
        case = air | {"flow": "40000 lb/h"}
        editing.save_scenario(theirs, owner, case, "blocked_outlet", theirs.version, theirs.scenarios.get())

    with meanwhile(larger_flow), pytest.raises(StaleError):
        editing.save_scenario(device, owner, air | {"scenario": "Second"}, "", device.version)
    assert device.scenarios.get().inputs["flow"] == "40000 lb/h"
    assert_summary_is_true(device)


def test_a_solution_is_not_stored_for_inputs_that_have_changed_meanwhile(device, owner, air):
    first = device.scenarios.get()
    second, _changes = editing.save_scenario(device, owner, air | {"scenario": "Second"}, "", device.version)

    def larger_flow():
        theirs = Device.objects.get()
        editing.save_scenario(theirs, owner, air | {"flow": "40000 lb/h"}, "blocked_outlet", theirs.version, first)

    with meanwhile(larger_flow):
        editing.delete_scenario(second, owner)
    assert Device.objects.get().size == "3 in"  # 1-1/2 in passes 12,750 lb/h, and 2-1/2 in only 2.35 times that.


def test_an_upgrade_loses_no_stored_verdict_to_the_limit_on_work(device, owner, monkeypatch):
    editing.save_scenario(device, owner, FIRE, "fire", device.version)
    grade = device.grade
    Device.objects.update(program_version="1.1.0")
    monkeypatch.setattr(work, "MOST_WORK", 1)
    editing.refresh_summaries()
    assert Device.objects.get().grade == grade != "invalid"
