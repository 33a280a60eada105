import json
from pathlib import Path

import pytest
from django.urls import reverse

from discalc.api import answers, case_schema
from discalc.projects import editing
from discalc.projects.merging import conflict_of
from discalc.projects.models import Device, Event
from sizing.engine import solve
from sizing.engine.fields.case import FIELDS
from sizing.engine.fields.declaration import fields_of
from sizing.engine.study.device import split_case

AIR = {"service": "gas", "fluid": "Air", "temperature": "100 degF"}
BLOCKED = {"name": "Blocked outlet", "inputs": AIR | {"flow": "10000 lb/h"}}
FIRE = {"name": "Pool fire", "inputs": AIR | {"flow": "20000 lb/h", "application": "fire"}}
RECEIVER = {"tag": "PSE-7", "inputs": {"mawp": "100 psig"}, "scenarios": [BLOCKED, FIRE]}


@pytest.fixture
def create(api, project):
    return lambda body: api("POST", f"projects/{project.pk}/devices", body)


@pytest.fixture
def patch(api, device):
    return lambda **body: api("PATCH", f"devices/{device.pk}", {"version": device.version} | body)


def test_a_project_from_making_to_deleting(api, faults):
    made = api("POST", "projects", {"name": " Tank farm ", "client": "Client B"}).json()
    details = {"name": "Tank farm", "company": "", "client": "Client B", "plant": "", "document_prefix": "CALC-"}
    assert made == {"id": made["id"], "version": 1, "role": "owner", "own_causes": []} | details
    assert faults(api("POST", "projects", {"name": "Tank farm"})) == (409, "name")
    address = f"projects/{made['id']}"
    changed = made | {"plant": "South", "version": 2}
    assert api("PATCH", address, made | {"plant": "South"}).json() == changed
    assert faults(api("PATCH", address, {"version": 1, "client": "Client C"})) == (409, "version")
    assert api("GET", "projects").json() == {"count": 1, "items": [changed]}
    assert (api("DELETE", address).status_code, api("GET", address).status_code) == (204, 404)


def test_a_device_is_sized_for_all_its_scenarios_and_opens_on_the_pages(create, api, client_of, owner, project):
    response = create(RECEIVER | {"dismissed": {"runaway": "Nothing reacts."}, "purchase": {"quantity": 3}})
    made = response.json()
    assert response.status_code == 201
    assert answers.Device.model_validate(made).model_dump(exclude_unset=True) == made
    # 10,000 lb/h at 124.7 psia needs 1.597 in², so twice that at 135.7 psia needs 2.935: more than a 1-1/2 in pipe has.
    fire = made["scenarios"][1]["result"]["values"]
    assert fire["required_area"]["value"] == pytest.approx(2.935, rel=1e-3)
    assert [each["result"]["values"]["size"]["value"] for each in made["scenarios"]] == [2, 2]
    assert (made["status"], made["governing"], made["default_number"]) == ("pass", "Pool fire", "CALC-001")
    assert [each["cause"] for each in made["scenarios"]] == ["blocked_outlet", "fire"]
    assert api("GET", f"devices/{made['id']}").json() == made
    pages = client_of(owner)
    assert "Nothing reacts." in pages.get(reverse("device", args=[made["id"]])).text
    assert "Added the scenario “Pool fire”" in pages.get(reverse("project-history", args=[project.pk])).text


def test_a_line_and_plain_numbers_are_kept_as_sent(create, client_of, owner):
    piping = [{"type": "entrance"}, {"type": "disc", "k": 0.99}, {"type": "pipe", "length": "40 ft"}, {"type": "exit"}]
    inputs = {"method": "kr", "mawp": "100 psig", "piping": piping}
    made = create(RECEIVER | {"inputs": inputs | {"size": "", "bore": None}}).json()
    assert (made["inputs"], made["status"]) == (inputs, "pass")
    assert 'value="0.99"' in client_of(owner).get(reverse("scenario", args=[made["scenarios"][0]["id"]])).text


def test_every_known_case_can_be_saved_and_gives_the_same_result(create):
    files = (Path(__file__).parents[1] / "cases").glob("*.json")
    cases = [entry["case"] for file in files for entry in json.loads(file.read_text()) if "expect" in entry]
    sizes = [{"size": "1 in", "mnfa": "0.7 in2"}, {"size": "2 in", "mnfa": "3 in2"}]
    for number, case in enumerate([*cases, BLOCKED["inputs"] | {"mawp": "100 psig", "disc_sizes": sizes}]):
        shared, own = split_case(case)
        made = create({"tag": str(number), "inputs": shared, "scenarios": [{"name": "Only", "inputs": own}]}).json()
        assert made["scenarios"][0]["result"]["values"] == solve(case).as_dict()["values"] != {}


def test_an_incomplete_device_is_a_draft_that_says_what_it_lacks(create):
    made = create(RECEIVER | {"inputs": {}}).json()
    assert (made["status"], made["scenarios"][0]["result"]["errors"][0]["field"]) == ("invalid", "mawp")


def with_own(**inputs):
    return {"scenarios": [BLOCKED, FIRE | {"inputs": FIRE["inputs"] | inputs}]}


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"tag": " "}, "tag", "at least 1"),
        ({"tag": "x" * 121}, "tag", "at most 120"),
        ({"tag": None}, "tag", "string"),
        ({"equipment": "a\x00"}, "equipment", "null character"),
        ({"equipment": "\ud800"}, "equipment", "string"),
        ({"equipmnt": "V-1"}, "equipmnt", "no field"),
        ({"mawp": "1 barg"}, "mawp", "goes into “inputs”"),
        ({"inputs": []}, "inputs", "object"),
        ({"inputs": {"mwap": "1 barg"}}, "inputs.mwap", "Did you mean “mawp”"),
        ({"inputs": {"mawp": "100 degF"}}, "inputs.mawp", "not a unit"),
        ({"inputs": {"flow": "1 kg/s"}}, "inputs.flow", "scenario's"),
        ({"inputs": {"tag": "PSE-8"}}, "inputs.tag", "outside"),
        ({"inputs": {"total_k": float("nan")}}, "inputs.total_k", "one number"),
        ({"inputs": {"piping": [{"type": "pipe", "lenght": "1 m"}]}}, "inputs.piping.0.lenght", "no field"),
        ({"inputs": {"method": "kr", "piping": [{"type": "hose"}]}}, "inputs.piping", "not one of"),
        (with_own(mawp="1 barg"), "scenarios.1.inputs.mawp", "equipment's"),
        (with_own(flow="much"), "scenarios.1.inputs.flow", "not a number"),
        (with_own(fluid="A\x00"), "scenarios.1.inputs.fluid", "plain text"),
        ({"scenarios": [BLOCKED, {"name": "BLOCKED  outlet"}]}, "scenarios.1.name", "a different name"),
        ({"scenarios": [{"name": str(number)} for number in range(101)]}, "scenarios", "at most 100"),
        ({"scenarios": [FIRE | {"cause": "flood"}]}, "scenarios.0.cause", "blocked_outlet"),
        ({"dismissed": {"fire": "Buried."}}, "dismissed.fire", "has a scenario"),
        ({"dismissed": {"flood": "Dry."}}, "dismissed.flood", "blocked_outlet"),
        ({"dismissed": {"runaway": ""}}, "dismissed.runaway", "at least 1"),
        ({"purchase": {"quantity": 0}}, "purchase.quantity", "greater than"),
    ],
)
def test_a_bad_body_names_its_field_and_changes_nothing(create, patch, faults, change, field, words):
    history = Event.objects.count()
    for response in (create(RECEIVER | change), patch(**RECEIVER | change)):
        assert faults(response) == (422, field)
        assert words in response.json()["errors"][0]["message"]
    assert (Event.objects.count(), Device.objects.get().tag) == (history, "PSE-101")


def test_what_is_missing_or_taken_is_named(api, create, device, faults):
    assert faults(create({})) == (422, "tag")
    assert faults(create(b"")) == faults(create([])) == (422, "")
    assert faults(create({"tag": "pse-101"})) == (409, "tag")
    assert faults(api("PATCH", f"devices/{device.pk}", {"tag": "PSE-2"})) == (422, "version")
    assert faults(api("GET", "projects?limit=0")) == (422, "limit")
    assert faults(api("GET", "devices/first")) == (422, "id")


def test_an_answer_sent_back_changes_nothing_and_can_be_copied(api, patch, create, device):
    read, history = api("GET", f"devices/{device.pk}").json(), Event.objects.count()
    assert (patch(**read).json(), Event.objects.count()) == (read, history)
    copied = create(read | {"tag": "PSE-102"}).json()
    assert copied["scenarios"][0]["id"] != read["scenarios"][0]["id"]
    assert (copied["verdict"], Device.objects.get(pk=copied["id"]).document_number) == (read["verdict"], "CALC-002")
    assert api("GET", f"devices/{device.pk}").json() == read


def test_the_longest_note_of_a_load_can_be_read_and_sent_back(create, api):
    def with_note(length):
        return RECEIVER | {"scenarios": [BLOCKED | {"inputs": BLOCKED["inputs"] | {"load_note": "泵" * length}}]}

    assert "at most 500 characters" in str(create(with_note(501)).json())
    made = create(with_note(500)).json()
    assert made["scenarios"][0]["inputs"]["load_note"] == "泵" * 500
    assert api("PATCH", f"devices/{made['id']}", made).json() == made


@pytest.mark.parametrize(
    "name", [name for name, each in FIELDS.items() if each.kind.longest or hasattr(each.kind, "row")]
)
def test_the_api_takes_the_longest_text_that_the_engine_reads(name):
    kind = FIELDS[name].kind
    cells = (
        {cell: "x" * (each.kind.longest or 1) for cell, each in fields_of(kind.row).items()}
        if hasattr(kind, "row")
        else {}
    )
    for value in filter(None, ["x" * (kind.longest or 0), cells and [cells]]):
        assert case_schema.Case(**{name: value}).model_dump(exclude_unset=True) == {name: value}


def test_scenarios_are_matched_renamed_and_deleted_restorably(patch, device, owner):
    first = device.scenarios.get()
    both = patch(scenarios=[FIRE, {"name": "Blocked outlet"}]).json()
    assert [(each["name"], each["inputs"]) for each in both["scenarios"]] == [
        (first.name, first.inputs),
        ("Pool fire", FIRE["inputs"]),
    ]
    left = patch(version=both["version"], scenarios=[{"id": first.pk, "name": "Valve shut"}]).json()
    assert [(each["id"], each["name"]) for each in left["scenarios"]] == [(first.pk, "Valve shut")]
    assert (left["version"], left["equipment"]) == (device.version + 2, "Air receiver V-101")
    editing.restore_scenario(device.scenarios.deleted().get(), owner)
    assert device.scenarios.live().count() == 2


def test_a_new_scenario_reopens_its_dismissed_cause(patch):
    dismissed = patch(dismissed={"fire": "Buried."}).json()
    assert dismissed["dismissed"] == {"fire": "Buried."}
    answer = patch(**dismissed | {"scenarios": [BLOCKED, FIRE]}).json()
    assert (answer["dismissed"], answer["reopened"]) == ({}, {"fire": "Buried."})


def test_a_load_that_a_new_method_does_not_rate_is_kept_and_is_no_pass(patch):
    answer = patch(inputs={"method": "burst", "mawp": "100 psig"}).json()
    assert answer["grade"] == "doubtful"
    assert all("flow" in each["inputs"] for each in answer["scenarios"])


def test_the_second_of_two_changes_is_told_but_a_retry_passes(patch, faults, device):
    first = patch(inputs={"mawp": "150 psig"}).json()
    assert faults(patch(inputs={"mawp": "50 psig"})) == (409, "version")
    assert patch(inputs={"mawp": "150 psig"}).json() == first
    assert Device.objects.get().inputs == {"mawp": "150 psig"}


def test_a_page_that_was_open_meanwhile_can_combine_its_edit(patch, device):
    scenario = device.scenarios.get()
    mine = device.case_of(scenario) | {"temperature": "200 degF"}
    patch(inputs={"mawp": "150 psig"}, scenarios=[BLOCKED | {"inputs": AIR | {"flow": "1 kg/s"}}])
    conflict = conflict_of(Device.objects.get(), device.scenarios.get(), mine, device.version)
    assert conflict.combined == mine | {"mawp": "150 psig", "flow": "1 kg/s"}


def test_devices_are_listed_by_page_in_constant_queries(api, create, project, django_assert_max_num_queries):
    for number in range(12):
        create({"tag": f"PSE-{number}"})
    address = f"projects/{project.pk}/devices"
    with django_assert_max_num_queries(6):
        page = api("GET", f"{address}?offset=2&limit=9").json()
    assert (page["count"], [each["tag"] for each in page["items"]]) == (12, [f"PSE-{n}" for n in range(2, 11)])
    assert [each["tag"] for each in api("GET", f"{address}?tag=pse-1").json()["items"]] == ["PSE-1"]


def test_an_issued_revision_outlives_changes_and_stops_deletion(api, patch, faults, project, device, issue_revision):
    revision = issue_revision()
    issued = revision.pdf()
    [listed] = patch(inputs={"mawp": "150 psig"}).json()["revisions"]
    assert (listed["label"], listed["state"]) == ("A", "awaiting_check")
    assert api("GET", f"revisions/{listed['id']}/sheet").getvalue() == issued
    assert faults(api("DELETE", f"devices/{device.pk}")) == faults(api("DELETE", f"projects/{project.pk}")) == (409, "")


def test_a_sheet_is_signed_only_for_who_could_have_prepared_it(api, api_as, add_member, device, poppler, patch, faults):
    address = f"devices/{device.pk}/sheet"
    signed = api("GET", f"{address}?paper=Letter").getvalue()
    assert (poppler.valid(signed), "owner@example.com" in poppler.text(signed)) == ([True], True)
    assert "(letter)" in poppler.run("pdfinfo", signed)
    draft = api_as(add_member("viewer"))("GET", address).getvalue()
    assert (poppler.valid(draft), "DRAFT" in poppler.text(draft)) == ([], True)
    assert faults(api("GET", f"{address}?paper=A3")) == (422, "paper")
    patch(inputs={})
    assert faults(api("GET", address)) == (409, "")


def test_each_direction_of_a_tank_has_its_governing_scenario(create):
    flows = {"Filling": ("pressure", 50), "Blanket fails": ("pressure", 90), "Emptying": ("vacuum", 100)}
    scenarios = [
        {"name": name, "inputs": AIR | {"direction": direction, "flow": f"{flow} Nm3/h"}}
        for name, (direction, flow) in flows.items()
    ]
    tank = {"basis": "api2000", "mawp": "50 mbarg", "design_vacuum": "6 mbar"}
    vent = {"method": "open_vent", "size": "6 in", "total_k": 2.5}
    made = create({"tag": "V-1", "inputs": tank | vent, "scenarios": scenarios}).json()
    assert made["governing_by_direction"] == {"pressure": "Blanket fails", "vacuum": "Emptying"}
