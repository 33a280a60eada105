import re

import pytest
from django.db import OperationalError

from discalc.lists.models import File, Job
from discalc.projects import bulk, editing
from discalc.projects.models import Device, Event, Membership, Scenario

HEADER = "Tag;Scenario;Phase;Fluid;MAWP (barg);Back pressure (barg);Temp (°C);Flow (kg/h)\n"
FIRE = "PSE-1;Fire;gas;Air;10;0,5;20;900\n"
BLOCKED = "PSE-1;Blocked outlet;gas;Air;10;;20;5000\n"
OTHER = "PSE-2;Fire;gas;Air;6;;20;100\n"


def outcomes(job):
    return [line.outcome for line in job.lines.all()]


def details(job, index):
    return job.lines.all()[index].details


def test_the_preview_saves_nothing_and_the_import_groups_rows_by_tag(site, sample, clean_results):
    job = site.upload(sample("as-saved.csv"))
    assert outcomes(job) == ["new"] * 4 and not Device.objects.exists()
    assert "Remarks" in site.text and "12500 kg/hr" in site.text
    site.answer(job, save=True)
    devices = site.project.devices.all()
    assert [(each.tag, each.scenarios.count()) for each in devices] == [("PSE-101", 2), ("PSE-204", 1), ("PSE-310", 1)]
    areas = [result["values"]["required_area"]["value"] for each in devices for result in each.solve().results]
    assert areas == pytest.approx([25.4**2 * result.values["required_area"].value for result in clean_results])  # mm2
    assert devices[0].scenarios.first().cause == "blocked_outlet"
    assert not File.objects.exists()


def test_results_follow_the_units_of_the_mawp_unless_the_list_says_otherwise(site):
    row = "Fire;gas;Air;20 degC;900 kg/h"
    site.imported(f"Tag;Scenario;Phase;Fluid;Temp;Flow;MAWP\nA;{row};900 kPag\nB;{row};130 psig\n")
    site.imported(f"Tag;Scenario;Phase;Fluid;Temp;Flow;MAWP;units\nC;{row};9 barg;us\n")
    assert [case.get("units", "us") for case in site.cases()] == ["metric", "us", "us"]


def test_a_corrected_column_and_an_answered_question(site):
    job = site.upload(HEADER.replace("Flow", "Vent").replace("pressure (barg)", "pressure (bar)") + FIRE + BLOCKED)
    assert "gauge or absolute" in site.text and 'name="save"' not in site.text
    job = site.answer(job, {"column:ventkgh": "flow", "pressure:backpressurebar": "gauge"}, save=True)
    assert "Nothing is saved yet" in site.text and not Device.objects.exists()
    site.answer(job, save=True)
    assert site.cases()[0] | {"flow": "900 kg/h", "back_pressure": "0.5 barg"} == site.cases()[0]


def test_an_open_question_holds_up_the_saving(site):
    job = site.upload(HEADER + FIRE.replace("0,5", "0,5-1") + OTHER)
    assert site.answer(job, save=True).state == "preview" and not Device.objects.exists()


def test_a_row_with_too_little_is_a_draft_that_says_what_it_lacks(site):
    job = site.imported(HEADER + "PSE-3;Fire;gas;Air;;;20;900\nPSE-4\nPSE-5;Fire;gas;Off-gas;3;;20;900\n")
    assert outcomes(job) == ["draft"] * 3
    assert details(job, 0)["errors"] == ["MAWP: Fill this in."]
    assert "enter its properties" in details(job, 2)["errors"][0]
    assert [(each.tag, each.status) for each in Device.objects.all()] == [(f"PSE-{n}", "invalid") for n in (3, 4, 5)]


@pytest.mark.parametrize(
    ("row", "place", "cause"),
    [
        (BLOCKED.replace("5000", "lots"), "column H “Flow (kg/h)”", "is not a number"),
        (BLOCKED.replace(";;", ";50;"), "column F “Back pressure (barg)”", "relieving pressure"),
        (BLOCKED.replace(";10;", ";12;"), "column E “MAWP (barg)”", "but Row 2 has “10 barg” for the same tag"),
        (FIRE.replace("PSE-1;Fire", "pse-1 ;FIRE"), "column B “Scenario”", "Row 2 has the same tag and scenario"),
        (";Fire;gas;Air;7;;20;1\n", "column A “Tag”", "Enter a tag"),
        ("X" * 121 + ";Fire;gas;Air;7;;20;1\n", "column A “Tag”", "120 characters"),
    ],
)
def test_a_bad_row_names_its_place_and_cause_and_spares_the_others(row, place, cause, site):
    job = site.imported(HEADER + FIRE + row + OTHER)
    (error,) = job.lines.get(outcome="bad").details["errors"]
    assert error.startswith(f"Row 3, {place}: ") and cause in error
    assert [(case["tag"], case["scenario"]) for case in site.cases() if "refused_row" not in case] == [
        ("PSE-1", "Fire"),
        ("PSE-2", "Fire"),
    ]
    assert [(each.tag, each.status) for each in Device.objects.all()] == [
        ("PSE-1", "pass" if row.startswith("X") else "invalid"),
        ("PSE-2", "pass"),
    ]


def test_a_device_that_loses_a_row_has_no_verdict_until_the_row_is_mended(site):
    broken = HEADER + FIRE + BLOCKED.replace("5000", "lots")
    assert "does not include Row 3, which may govern" in details(site.upload(broken), 0)["warnings"][0]
    site.imported(broken)
    assert Device.objects.get().status == "invalid"
    site.imported(HEADER + FIRE + BLOCKED)
    assert (Device.objects.get().status, len(site.cases())) == ("pass", 2)


def test_rows_without_scenario_names_are_told_apart(site):
    content = "Tag;Phase;Fluid;MAWP;Temp;Flow\n" + "A-1;gas;Air;9 barg;9 degC;{} kg/h\n" * 2
    site.imported(content.format(1, 2))
    site.imported(content.format(1, 3))
    assert [(case["scenario"], case["flow"]) for case in site.cases()] == [("Case 1", "1 kg/h"), ("Case 2", "3 kg/h")]


def test_a_device_takes_no_more_scenarios_than_it_can_hold(site, monkeypatch):
    monkeypatch.setattr(editing, "MAX_SCENARIOS", 1)
    assert outcomes(site.upload(HEADER + FIRE + BLOCKED)) == ["new", "bad"]


def test_the_same_list_again_changes_nothing_however_it_is_spelt(site, sample):
    site.imported(sample("clean.csv").replace(b"0 barg,40", b"atm,40").replace(b"0 barg,,", b"atm,sat.,"))
    job = site.upload(sample("as-saved.csv").replace(b"N2", b"Nitrogen").replace(b"nitrogen", b"Nitrogen"))
    assert outcomes(job) == ["same"] * 4 and "nothing to save" in site.text


def test_importing_again_shows_and_makes_the_changes_and_touches_no_revision(site, owner, issue):
    site.imported(HEADER + FIRE + BLOCKED + OTHER)
    device = Device.objects.get(tag="PSE-1")
    scenario = device.scenarios.first()
    editing.save_scenario(device, owner, device.case_of(scenario) | {"kd": "0.6", "z": "0.9"}, "fire", 1, scenario)
    revision = issue(device)
    revision.refresh_from_db()
    issued = revision.pdf(), revision.frozen

    job = site.upload(HEADER + "pse-1;fire;gas;Air;11;;20;950\nPSE-1;Tube rupture;gas;Air;;;20;10\n")
    assert outcomes(job) == ["changed", "new"]
    assert [(each["label"], each["before"], each["after"]) for each in details(job, 0)["changes"]] == [
        ("MAWP", "10 barg", "11 barg"),
        ("Back pressure", "0.5 barg", ""),
        ("Required flow", "900 kg/h", "950 kg/h"),
    ]
    assert "do not change: Compressibility Z." in details(job, 0)["warnings"][-1]
    assert "1 changed item has issued revisions" in site.text
    site.answer(job, save=True)
    fire, blocked, rupture, other = site.cases()
    assert (fire["scenario"], fire["kd"], fire["z"], fire["flow"]) == ("Fire", "0.6", "0.9", "950 kg/h")
    assert "back_pressure" not in fire
    assert (blocked["flow"], rupture["mawp"], other["mawp"]) == ("5000 kg/h", "11 barg", "6 barg")
    revision.refresh_from_db()
    assert (revision.pdf(), revision.frozen) == issued


def test_a_bad_row_that_holds_the_mawp_does_not_clear_it(site):
    site.imported(HEADER + FIRE + BLOCKED)
    site.imported(HEADER + FIRE.replace("900", "?") + BLOCKED.replace(";10;", ";;").replace("5000", "6000"))
    assert [(case["mawp"], case["flow"]) for case in site.cases()[:2]] == [
        ("10 barg", "900 kg/h"),
        ("10 barg", "6000 kg/h"),
    ]


def test_saving_is_all_or_nothing_and_can_be_tried_again(site, monkeypatch):
    def full_disk(*args):
        raise OperationalError("database or disk is full")

    job = site.upload(HEADER + FIRE + OTHER)
    with monkeypatch.context() as patch:
        patch.setattr(bulk, "entry", lambda *args, **details: full_disk())
        job = site.answer(job, save=True)
    assert "The project is unchanged" in site.text and not Device.objects.exists() and not Scenario.objects.exists()
    assert site.answer(job, save=True).state == "done" and Device.objects.count() == 2


def test_a_second_click_imports_nothing_twice(site):
    job = site.upload(HEADER + FIRE)
    site.answer(job, save=True)
    site.answer(job, save=True)
    assert "The list is imported" in site.text
    assert Event.objects.filter(kind="device_imported").count() == Scenario.objects.count() == 1


def test_an_old_page_cannot_save_a_newer_preview(site):
    shown = site.upload(HEADER + FIRE)
    site.answer(shown, {"column:backpressurebarg": "unused"})
    site.answer(shown, save=True)
    assert "changed in another tab" in site.text and not Device.objects.exists()


@pytest.mark.parametrize("meanwhile", ["edited", "deleted", "created"])
def test_a_change_made_since_the_preview_is_not_overwritten(meanwhile, site, owner):
    site.imported(HEADER + FIRE)
    job = site.upload(HEADER + FIRE.replace("900", "950") + OTHER)
    device = Device.objects.get()
    if meanwhile == "edited":
        editing.edit_device(device, owner, device.details() | {"equipment": "V-1"}, device.version)
    elif meanwhile == "deleted":
        editing.delete_device(device, owner)
    else:
        editing.create_device(site.project, owner, "PSE-2")
    job = site.answer(job, save=True)
    assert "has changed since the preview" in site.text and Scenario.objects.get().inputs["flow"] == "900 kg/h"
    site.answer(job, save=True)
    assert sorted(case["flow"] for case in site.cases()) == ["100 kg/h", "950 kg/h"]


def test_an_editor_who_loses_the_role_cannot_finish_the_import(site):
    job = site.upload(HEADER + FIRE)
    Membership.objects.update(role="viewer")
    site.answer(job, save=True)
    assert site.page.status_code == 403 and not Device.objects.exists()


def test_a_list_with_no_known_heading_can_be_matched_by_hand(site):
    job = site.upload("Kennzeichen;Druck\nB-1;10 barg\n")
    site.answer(site.answer(job, {"column:kennzeichen": "tag", "column:druck": "mawp"}), save=True)
    assert site.cases() == [{"tag": "B-1", "mawp": "10 barg", "units": "metric", "scenario": "Design case"}]


def test_another_encoding_and_a_worksheet_can_be_chosen(site, workbook):
    job = site.upload((HEADER + FIRE.replace("Fire", "Пожар")).encode("cp1251"))
    assert details(site.answer(job, {"encoding": "windows-1251"}), 0)["scenario"] == "Пожар"
    rows = [line.split(";") for line in (HEADER + FIRE).splitlines()]
    job = site.upload(workbook(rows, rows), "list.xlsx")
    assert outcomes(job) == ["new", "bad"]
    assert outcomes(site.answer(job, {"worksheet:sheet": "unused"})) == ["new"]


def test_a_file_that_cannot_be_read_says_why(site):
    site.upload(b"%PDF-1.7")
    assert "This file is PDF" in site.text
    Job.objects.all().delete()
    assert site.upload(b"x" * (20 * 2**20 + 1)) is None and "larger than 20 MB" in site.text


def test_a_lists_text_stays_text_on_the_page(site):
    site.upload(HEADER.replace("Fluid", "<b>x") + FIRE.replace("PSE-1", "<b>1").replace("900", "<b>"))
    assert "&lt;b&gt;1" in site.text and "<b>x" not in site.text and "“<b>" not in site.text


def test_the_preview_grades_each_row_and_filters_by_grade(site):
    row = "gas;Air;100 psig;100 degF"
    job = site.upload(
        "Tag;Phase;Fluid;MAWP;Temp;Flow;Size;MNFA;Inlet length;Outlet length;Kd\n"
        f"A;{row};10000 lb/h;2 in;3 in2;6 in;0 in;\nB;{row};10000 lb/h;;;;;\n"
        f"C;{row};10000 lb/h;;;;;0.9\nD;{row};90000 lb/h;2 in;;;;\n"
    )
    assert re.findall(r'class="badge (\w+)"', site.text) == ["clear", "provisional", "doubtful", "fail"]
    assert "To confirm: MNFA, Inlet length" in site.text and "A higher Kd overstates the capacity." in site.text
    listed = site.client.get(job.get_absolute_url(), {"rows": "doubtful"}).context["lines"]
    assert [line.details["tag"] for line in listed] == ["C"]


@pytest.mark.parametrize("is_stored", [False, True])
@pytest.mark.parametrize(("answer", "tags"), [("same", ["PSE-1"]), ("different", ["PSE 01", "PSE-1"])])
def test_a_tag_that_is_almost_another_is_asked_about(answer, tags, is_stored, site):
    if is_stored:
        site.imported(HEADER + FIRE)
    job = site.upload(HEADER + ("" if is_stored else FIRE) + BLOCKED.replace("PSE-1", "PSE 01"))
    (question,) = (each for each in job.report["questions"] if not each["answer"])
    assert "“PSE 01” is almost the same as “PSE-1”" in question["text"]
    site.answer(site.answer(job, {question["key"]: answer}), save=True)
    assert sorted(Device.objects.values_list("tag", flat=True)) == tags and len(site.cases()) == 2


def test_the_preview_shows_every_value_that_was_read_also_of_a_refused_row(site):
    header = "Tag;Equipment;Phase;MW;MAWP (barg);Flow (kg/h);Disc type;Discharge\n"
    job = site.upload(header + "A;V-1;gas;29;10;900;Reverse buckling;Atm\nB;V-2;gas;29;10;TBD;;LP Flare\n")
    assert [sorted(value for _label, value in details(job, at)["inputs"]) for at in (0, 1)] == [
        ["10 barg", "29", "900 kg/h", "Gas", "Reverse-acting", "To atmosphere", "V-1"],
        ["10 barg", "29", "Gas", "Into a header", "TBD", "V-2"],
    ]


def test_a_fire_in_other_words_has_that_cause(site):
    job = site.upload(HEADER + FIRE.replace("Fire", "External fire"))
    site.answer(site.answer(job, {"accumulation": "primary"}), save=True)
    assert (Scenario.objects.get().cause, "application" in site.cases()[0]) == ("fire", False)


def test_valves_and_discs_of_one_list_come_back_the_same(site, make_site):
    content = "Tag;Type;Phase;Fluid;MAWP (barg);Temp (°C);Flow (kg/h);Set pressure (barg);Size\n"
    content += "".join(
        f"{tag};{kind};gas;Air;10;20;1500;9;{size}\n"
        for tag, kind, size in (("A", "PSV", "1D2"), ("B", "Rupture disc", "1 in"), ("C", "RD + PSV", ""))
    )
    site.imported(content)
    assert [(case.get("method"), case.get("orifice")) for case in site.cases()] == [
        ("valve", "D"),
        (None, None),
        ("combination", None),
    ]
    assert [each.status for each in Device.objects.all()][:2] == ["fail", "pass"]
    for again in (content, exported := site.export("xlsx")):
        job = site.upload(again)
        assert (outcomes(job), job.report["questions"]) == (["same"] * 3, [])
    (copy := make_site("Copy")).imported(exported)
    assert copy.cases() == site.cases()
