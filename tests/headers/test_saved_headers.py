"""A project's header gives its equipment the back pressure, and no verdict outlives the flows that it rests on."""

import io
import json
import zipfile
from contextvars import Context
from datetime import timedelta

import pytest
from django.apps import apps
from django.urls import reverse
from django.utils import timezone, translation
from django_tasks_db.models import DBTaskResult

from discalc import sheets
from discalc.backup import tables
from discalc.headers import recalculating
from discalc.headers.layouts import entered_of
from discalc.headers.models import Header
from discalc.lists import running
from discalc.lists.worker import queue_runner
from discalc.plant.status import Topic, status_of
from discalc.projects import combining, editing, managing, review
from discalc.projects.errors import RefusedError
from sizing.engine import solve
from tests.headers.plant import DISC, GAS, SEGMENTS, VALVE, Plant, exported, flow_in_the_main, imported, together

PASSES = ("clear", "provisional")
WATER = {
    "service": "liquid",
    "fluid": "Water",
    "temperature": "20 degC",
    "flow": "10 m3/h",
    "molar_mass": "",
    "k": "",
    "z": "",
}


def start_of_the_main(plant, event=0):
    return plant.report().events[event].states[2].start / 14.50377


def work_off():
    while task := DBTaskResult.objects.ready().first():
        queue_runner("tests").run_task(task)


def test_the_main_carries_the_full_flow_of_the_disc_and_the_required_flow_of_the_valve(reactors):
    full_flow = reactors.value("R-1", "capacity") / 0.9
    assert flow_in_the_main(start_of_the_main(reactors)) == pytest.approx(full_flow + 2, rel=1e-3)
    for each in reactors.report().devices:
        assert reactors.value(each.name) == pytest.approx(each.stored["pressure"] / 14.50377, rel=1e-4)
    assert {reactors[tag].grade for tag in ("R-1", "R-2", "H-1")} <= set(PASSES)
    assert "header" not in reactors["R-1"].scenarios.get().inputs


def test_a_revision_holds_a_case_that_is_complete_by_itself(reactors):
    revision = reactors.issue("R-1")
    [case] = sheets.verify(revision.pdf()).record.cases
    assert solve(case).values["header_pressure"].value == pytest.approx(reactors.value("R-1"))
    assert reactors["R-1"].fingerprint == revision.fingerprint


def test_a_scenario_in_no_event_discharges_alone_and_loads_the_closed_disc(reactors):
    reactors.edit(events=[])
    assert reactors.value("R-1", "header_superimposed_pressure") == pytest.approx(1.01353, rel=1e-4)
    [case] = reactors["R-1"].unsolved().cases
    assert flow_in_the_main(float(case["idle_header_pressure"].split()[0])) == pytest.approx(2, rel=1e-3)
    reactors.change("R-1", reverse_pressure_rating="0.05 bar")
    assert [(each.name, each.failing) for each in reactors.report().events] == [
        ("R-1 · Cooling lost", []),
        ("R-2 · Cooling lost", ["R-1"]),
    ]


def test_a_scenario_in_two_events_takes_the_worse_and_is_marked_only_there(reactors):
    reactors.add("R-3", VALVE | {"flow": "7 kg/s"})
    connections = [
        {"equipment": tag, "segment": f"Branch {min(at, 2)}"} for at, tag in enumerate(["R-1", "R-2", "R-3"], 1)
    ]
    reactors.edit(connections=connections, events=[together("Power", "R-1", "R-2"), together("Fire", "R-1", "R-3")])
    assert flow_in_the_main(reactors.value("R-1", "header_superimposed_pressure")) == pytest.approx(7, rel=1e-3)
    assert [(each.name, each.failing) for each in reactors.report().events] == [("Power", []), ("Fire", ["R-1"])]


def test_the_advised_widening_makes_the_device_pass(reactors):
    reactors.change("R-2", flow="7 kg/s")
    [failing] = reactors.report().failing
    advice = failing.stored["widening"]
    assert (failing.name, advice["segment"], advice["is_enough"]) == ("R-1", "Main", True)
    reactors.edit(segments=[*SEGMENTS[:2], SEGMENTS[2] | {"bore": "", "size": f"{advice['size']} in"}])
    assert reactors["R-1"].status == "pass"
    assert reactors.report().devices[0].stored["pressure"] == pytest.approx(advice["after"])
    reactors.change("R-1", flow="20 kg/s")
    assert reactors.report().failing[0].advice == "A wider header would not make it pass."


def test_a_neighbours_change_flags_the_revisions_until_it_is_undone(reactors, client_of, owner):
    revisions = [reactors.issue(tag) for tag in ("R-1", "H-1")]
    reactors.change("R-2", flow="2.1 kg/s")
    assert (reactors.flag("R-1"), reactors.flag("H-1")) == (None, None)
    reactors.change("R-2", flow="7 kg/s")
    assert [reactors.flag(tag).grade for tag in ("R-1", "H-1")] == ["fail", "fail"]
    assert status_of(reactors.project).concerned[Topic.FLAGGED] == {each.device_id for each in revisions}
    assert review.standing(revisions[0].identifier).flag.cause == "header"
    page = client_of(owner).get(reverse("project-status", args=[reactors.project.pk])).text
    assert reactors.flag("R-1").reasons[0][:30] in page
    with translation.override("zh-hans"):
        assert reactors.flag("R-1").reasons[0][:30] not in page
    job = running.start(reactors.project, owner, "audit", "file.zip", is_small=True)
    download = client_of(owner).get(reverse("list-download", args=[reactors.project.pk, job.pk]))
    assert "headers/H-1_003/issued/H-1-rev-A.pdf" in zipfile.ZipFile(io.BytesIO(download.getvalue())).namelist()
    remarks = {each.details["tag"] for each in job.lines.all() if "has changed since" in each.details["remark"]}
    assert remarks == {"R-1", "H-1"}
    reactors.change("R-2", flow="2 kg/s")
    assert (reactors.flag("R-1"), reactors.flag("H-1")) == (None, None)


@pytest.mark.parametrize("spoiling", [{"temperature": ""}, {"method": "kd", "valve_type": ""}])
def test_a_neighbour_with_an_unknown_flow_leaves_no_verdict(reactors, spoiling):
    reactors.issue("R-1")
    reactors.change("R-2", **spoiling)
    assert [reactors["R-1"].grade, reactors["H-1"].grade, reactors.flag("R-1").grade] == ["invalid"] * 3
    assert "R-2" in reactors.messages("R-1")
    reactors.edit(events=[])
    assert reactors["R-1"].grade == "doubtful"


def test_a_deleted_neighbour_counts_again_when_it_is_restored(reactors, owner):
    valve = reactors.change("R-2", flow="7 kg/s")
    editing.delete_device(valve, owner)
    reactors.edit(description="Saved while R-2 was deleted")
    assert reactors["R-1"].status == "pass"
    editing.restore_device(valve, owner)
    assert reactors["R-1"].status == "fail"
    editing.delete_scenario(scenario := valve.scenarios.get(), owner)
    assert reactors["R-1"].grade == "doubtful"
    editing.restore_scenario(scenario, owner)
    assert reactors["R-1"].status == "fail"
    editing.delete_device(header := reactors["H-1"], owner)
    assert (reactors["R-1"].status, reactors["R-1"].header_data) == ("pass", {})
    editing.restore_device(header, owner)
    assert reactors["R-1"].status == "fail"


def test_a_revision_is_flagged_when_its_equipment_leaves_the_header(reactors):
    reactors.issue("R-1")
    reactors.edit(connections=[], events=[])
    assert (reactors.flag("R-1").grade, reactors["R-1"].events.first().kind) == ("doubtful", "disconnected")


def test_combined_devices_keep_their_connections_and_events(plant, owner):
    plant.add("R-1", DISC)
    items = [plant.add(tag, VALVE | {"orifice": "J", "flow": "1 kg/s"}, "V-9") for tag in ("PSV-1", "PSV-2")]
    plant.connect("R-1", "PSV-1", "PSV-2")
    answers = combining.CombiningAnswers("V-9", combining.versions_of(items), True, {}, {})
    combining.combine_equipment(items, owner, answers)
    assert [each.name for each in plant.report().devices] == ["R-1", "V-9 · PSV-1", "V-9 · PSV-2"]
    assert flow_in_the_main(start_of_the_main(plant)) == pytest.approx(
        plant.value("R-1", "capacity") / 0.9 + 2, rel=1e-3
    )


def test_a_spare_adds_no_flow_and_equipment_can_use_two_headers(plant):
    valve = {"method": "valve", "valve_type": "pilot", "orifice": "J"}
    devices = [valve | {"tag": "A"}, valve | {"tag": "B"}, valve | {"tag": "S", "spare_for": "A"}]
    plant.add("V-1", {name: VALVE[name] for name in VALVE.keys() - valve.keys()} | {"devices": devices})
    plant.connect("V-1")
    assert flow_in_the_main(start_of_the_main(plant)) == pytest.approx(2, rel=1e-3)
    plant.connect(tag="H-2", connections=[{"equipment": "V-1", "device": "B", "segment": "Main"}], events=[])
    assert flow_in_the_main(start_of_the_main(plant)) == pytest.approx(1, rel=1e-3)
    assert [each.name for each in plant.report("H-2").devices] == ["V-1 · B"]
    assert plant["V-1"].status == "pass"


@pytest.mark.parametrize("disc_joins", ["Branch 1", "Main"])
def test_a_disc_and_a_valve_of_one_reactor_add_their_flows_once(plant, disc_joins):
    disc = {name: DISC[name] for name in ("method", "size", "kr", "piping", "reverse_pressure_rating")}
    valve = {"tag": "PSV", "method": "valve", "valve_type": "pilot", "orifice": "J", "set_pressure": "4 barg"}
    devices = [disc | {"tag": "PSE", "burst_pressure": "4.5 barg"}, valve]
    plant.add("R-1", GAS | {"mawp": "5 barg", "flow": "3 kg/s", "devices": devices})
    plant.add("R-2", VALVE | {"flow": "1 kg/s"})
    plant.connect("R-1", "R-2")
    plant.edit(
        connections=[
            *entered_of(plant["H-1"].header)["connections"],
            {"equipment": "R-1", "device": "PSE", "segment": disc_joins},
        ]
    )
    record = plant["R-1"].solve()
    in_the_case = [each["values"]["header_pressure"]["value"] for each in record.results[0]["devices"]]
    assert in_the_case == pytest.approx(
        [each.stored["pressure"] / 14.50377 for each in plant.report().devices[:2]], rel=1e-3
    )
    assert (record.status, "header" in record.cases[0]) == ("pass", disc_joins == "Branch 1")


def test_an_imported_list_reaches_the_neighbours(reactors, owner):
    content = exported(reactors.project, owner, "csv")
    assert b"Branch" not in content
    imported(reactors.project, owner, "plant.csv", content.replace(b'"2 kg/s"', b'"7 kg/s"'))
    assert reactors["R-1"].status == "fail"


def test_a_project_keeps_its_headers_in_a_copy_and_in_its_json(reactors, owner):
    reactors.change("R-2", flow="7 kg/s")
    copy = managing.create_project(owner, {"name": "Copy"}, copy_of=reactors.project)
    empty, content = managing.create_project(owner, {"name": "Imported"}), exported(reactors.project, owner, "json")
    imported(empty, owner, "plant.json", content)
    for each in (Plant(copy, owner), Plant(empty, owner)):
        assert (each["R-1"].status, each.value("R-1")) == ("fail", pytest.approx(reactors.value("R-1")))
    damaged = json.loads(content)
    damaged["headers"][0]["connections"][0]["equipment"] = "R-9"
    third = managing.create_project(owner, {"name": "Third"})
    job = running.start(third, owner, "import", "plant.json", upload=json.dumps(damaged).encode(), is_small=True)
    assert "no equipment with the tag R-9" in job.problem


def test_entered_rows_and_back_pressures_are_never_dropped_in_silence(reactors):
    reactors.change("R-2", back_pressure="0.1 barg")
    assert reactors["R-2"].grade in PASSES and "0.1 barg is not used" in reactors.messages("R-2")
    assert reactors.change("R-2", back_pressure="3 barg").grade == "doubtful"
    rows = [{"size": "4 in", "length": "9 m", "k": "0"}]
    assert reactors.change("R-2", back_pressure="", header=rows).grade == "doubtful"
    assert reactors["R-2"].scenarios.get().inputs["header"] == rows


@pytest.mark.parametrize(
    ("main", "words"),
    [
        ({"into": "Branch 1"}, "form a loop"),
        ({"into": "Main"}, "form a loop"),
        ({"into": ""}, "Segment “Main” has no outlet"),
        ({"into": "Stack"}, "it leads into “Stack”"),
        ({"length": "long"}, "Segment “Main”. Length"),
    ],
)
def test_a_header_that_cannot_be_calculated_is_kept_and_says_why(reactors, client_of, owner, main, words):
    reactors.edit(segments=[*SEGMENTS[:2], SEGMENTS[2] | main])
    assert words in client_of(owner).get(reactors["H-1"].get_absolute_url()).text
    assert words in client_of(owner).get(reactors["H-1"].get_absolute_url() + "edit/").text
    assert (reactors["R-1"].grade, words in reactors.messages("R-1")) == ("invalid", True)
    assert len(reactors["H-1"].header.segments) == 3


def test_liquid_may_flow_alone_but_may_not_join_another_flow(reactors):
    reactors.change("R-1", **WATER)
    assert "from R-1 join another flow in the segment “Main”" in reactors.report().problems[0]
    assert reactors["R-2"].grade == "invalid"
    reactors.edit(events=[])
    assert [reactors[tag].status for tag in ("R-1", "R-2", "H-1")] == ["pass"] * 3


def test_an_iteration_that_does_not_settle_gives_no_verdict(reactors, monkeypatch):
    monkeypatch.setattr("sizing.engine.study.network.solving._agree", lambda *_given: False)
    monkeypatch.setattr("sizing.engine.study.network.solving.MOST_ROUNDS", 1)
    reactors.change("R-2", flow="2.5 kg/s")
    assert "do not settle" in reactors.report().problems[0]
    assert reactors["R-1"].grade == "invalid"


def test_a_large_header_has_no_verdict_until_the_background_has_solved_it(reactors, monkeypatch, client_of, owner):
    reactors.issue("R-1")
    monkeypatch.setattr(recalculating, "MOST_IN_A_REQUEST", 1)
    reactors.change("R-2", flow="2.1 kg/s")
    assert (reactors["R-1"].grade, reactors["R-1"].solve().status, reactors.flag("R-1").cause) == (
        "invalid",
        "invalid",
        "pending",
    )
    assert "<progress" in client_of(owner).get(reactors["H-1"].get_absolute_url()).text
    work_off()
    assert (reactors["R-1"].status, reactors.flag("R-1")) == ("pass", None)


def test_a_header_whose_process_died_is_taken_up(reactors, monkeypatch):
    with monkeypatch.context() as dying:
        dying.setattr(recalculating, "start", lambda _pk: None)
        reactors.change("R-2", flow="7 kg/s")
    Header.objects.update(heartbeat=timezone.now() - timedelta(minutes=2))
    recalculating.take_up_abandoned_headers()
    work_off()
    assert reactors["R-1"].status == "fail"


def test_a_solution_is_not_stored_over_a_later_change(reactors, monkeypatch):
    report_of = recalculating.report_of

    def overtaken(*given):
        monkeypatch.setattr(recalculating, "report_of", report_of)
        Context().run(reactors.change, "R-2", flow="7 kg/s")  # as in another request
        return report_of(*given)

    monkeypatch.setattr(recalculating, "report_of", overtaken)
    reactors.change("R-2", flow="2.1 kg/s")
    assert reactors["R-1"].status == "fail"


def test_an_upgrade_solves_the_headers_again(reactors):
    Header.objects.update(solved_by="an earlier version")
    reactors.project.devices.update(header_data={}, grade="fail")
    recalculating.recalculate_after_an_upgrade()
    assert (reactors["R-1"].grade in PASSES, reactors.value("R-1") > 1.2) == (True, True)


def test_a_header_is_reviewed_as_equipment_is(reactors, add_member, client_of, owner, poppler):
    revision = reactors.issue("H-1", unchecked=False)
    for role in (sheets.SignerRole.CHECKED, sheets.SignerRole.APPROVED):
        review.sign(revision, add_member("reviewer", role.value), role)
    text = poppler.text(revision.pdf())
    assert poppler.valid(revision.pdf()) == [True] * 3
    assert all(
        each in text for each in ("least margin is R-", "Event: Power", f"{start_of_the_main(reactors):.4g} bara")
    )
    client = client_of(owner)
    assert "gives the same numbers" in client.post(reverse("verify"), {"sheet": io.BytesIO(revision.pdf())}).text
    reactors.edit(segments=[*SEGMENTS[:2], SEGMENTS[2] | {"length": "70 m"}])
    assert "<svg" in client.get(revision.get_absolute_url()).text
    for route in ("device-issue", "device-compare", "device-history"):
        assert "Main 200 mm 70 m" in client.get(reverse(route, args=[revision.device_id])).text


def test_a_header_is_no_equipment(reactors, client_of, owner):
    header = reactors["H-1"]
    assert client_of(owner).get(reverse("scenario-new", args=[header.pk])).status_code == 404
    assert [each.tag for each in reactors.project.devices.live()] == ["R-1", "R-2"]
    with pytest.raises(RefusedError, match="is a header"):
        reactors.add("H-1", VALVE)


def test_the_form_takes_pasted_rows_keeps_what_it_refuses_and_follows_a_new_name(plant, client_of, owner):
    plant.add("R-2", VALVE)
    client, pasted = client_of(owner), "Segment\tTo\tID (mm)\tLength (m)\tK\nMain\tOutlet\t200\t60\t1"
    sent = {"tag": "H-1", "units": "metric", "segments-text": pasted, "connections-0-segment": "Main"}
    refused = client.post(reverse("header-new", args=[plant.project.pk]), sent | {"connections-0-equipment": "R-9"})
    assert "no equipment with the tag R-9" in refused.text and 'value="200 mm"' in refused.text
    client.post(reverse("header-new", args=[plant.project.pk]), sent | {"connections-0-equipment": "r-2"})
    assert flow_in_the_main(plant.value("R-2")) == pytest.approx(2, rel=1e-3)
    renamed = {f"segments-0-{name}": text for name, text in (SEGMENTS[2] | {"name": "Stack"}).items()}
    renamed |= sent | {"segments-text": "", "connections-0-equipment": "R-2"}
    assert "changed after you opened" in client.post(reverse("header-edit", args=[plant["H-1"].pk]), renamed).text
    client.post(reverse("header-edit", args=[plant["H-1"].pk]), renamed | {"version": 1})
    assert plant.report().devices[0].segment == "Stack"


def test_a_backup_holds_the_headers_and_their_links(reactors):
    kept = tables.kept_models(apps)
    assert [tables.dump(kept[name], io.BytesIO()).rows for name in ("headers.header", "headers.header_dependants")] == [
        1,
        2,
    ]
