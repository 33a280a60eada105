"""Nameplates from a list, and hardware through a project's JSON."""

import json
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from discalc.lists.nameplates import read_nameplates
from discalc.projects.models import Device

RELIEF_LIST = "tag,service,fluid,mawp,temperature,flow\n" + "".join(
    f"PSE-{number},gas,Air,100 psig,100 degF,10000 lb/h\n" for number in (1, 2)
)
NAMEPLATES = """Installed discs, unit 12
Tag No.;Size;Marked burst pressure (psig);MNFA, in2;KR;Batch;Installed;Interval (years);Painted
pse-1;2 in;98,5 @ 72 F;3,1;KRG 0,99;L-1;14.03.2025;2;red
PSE-2;1 in;104;;;L-2;2025-03-14;;
PSE-3;2 in;100;;;L-3;;;
PSE-1;2 in;100;;;L-4;03/04/2025;;
"""


@pytest.fixture
def plant(site):
    site.imported(RELIEF_LIST)
    return site


def preview(site, content):
    file = SimpleUploadedFile("plates", content.encode() if isinstance(content, str) else content)
    return site.client.post(reverse("nameplate-import", args=[site.project.pk]), {"file": file}).context


def record(site, content):
    site.client.post(reverse("nameplate-import", args=[site.project.pk]), {"rows": preview(site, content)["rows"]})


def standing(site):
    return list(site.project.devices.values_list("stage", "size", "status", "replacement_due"))


def test_a_list_is_shown_first_and_recorded_once(plant):
    shown = preview(plant, NAMEPLATES)
    assert [bool(each.row.problems) for each in shown["tried"]] == [False, False, True, True]
    assert ("Painted" in shown["remarks"][0], bool(shown["tried"][1].broken_limits)) == (True, True)
    assert {each.stage for each in Device.objects.all()} == {"draft"}
    for _twice in range(2):
        record(plant, NAMEPLATES)
    assert standing(plant) == [("installed", "2 in", "pass", date(2027, 3, 14)), ("installed", "1 in", "fail", None)]
    [nameplate] = Device.objects.first().hardware[0]["nameplates"]
    assert (nameplate["lot"], nameplate["stamped"]["marked_burst_pressure"]) == ("L-1", "98,5 psig @ 72 F")


def test_a_workbook_has_dates_and_numbers(plant, workbook):
    heading = ["位号", "DN", "标定爆破压力 (barg)", "安装日期", "Replacement interval, months"]
    record(plant, workbook([heading, ["PSE-1", 50, 6.125, date(2025, 1, 31), 1]]))
    assert standing(plant)[0] == ("installed", "2 in", "pass", date(2025, 2, 28))
    assert Device.objects.first().hardware[0]["nameplates"][0]["stamped"]["marked_burst_pressure"] == "6.1250 barg"


@pytest.mark.parametrize("content", ["a,b\n1,2\n", "Tag,Lot,Batch\nPSE-1,1,2\n", b"%PDF-1.7"])
def test_a_file_that_is_no_such_list_is_refused(plant, content):
    assert list(preview(plant, content)["form"].errors) == ["file"]


def test_an_interval_needs_its_unit():
    assert read_nameplates(b"Tag,Interval\nPSE-1,2\n")[0][0].problems


def test_json_carries_the_hardware_and_never_replaces_it(plant, make_site, issue):
    issue(Device.objects.first())
    before = plant.export("json")
    (other := make_site("Copy")).imported(before, "project.json")
    record(plant, NAMEPLATES)
    other.imported(plant.export("json"), "project.json")
    assert standing(other) == standing(plant)
    assert [each.hardware for each in other.project.devices.all()] == [
        each.hardware for each in plant.project.devices.all()
    ]
    job = other.upload(before, "project.json")
    assert "hardware is not used" in json.dumps([line.details for line in job.lines.all()])
    other.answer(job, save=True)
    assert standing(other) == standing(plant)


@pytest.mark.parametrize(
    "hardware",
    [[1], [{"tag": ""}], [{"specified": {"mawp": "1 psig"}}], [{"nameplates": [{"stamped": {}, "installed_on": "x"}]}]],
)
def test_json_with_damaged_hardware_is_refused(plant, make_site, hardware):
    document = json.loads(plant.export("json"))
    document["devices"][0]["hardware"] = hardware
    job = make_site("Copy").upload(json.dumps(document), "project.json")
    assert [line.outcome == "new" for line in job.lines.all()] == [False, True]


def test_a_relief_list_with_a_higher_load_fails_the_issued_size(plant, issue):
    issue(Device.objects.first())
    plant.imported(RELIEF_LIST.replace("10000", "20000"))
    assert standing(plant) == [("specified", "1-1/2 in", "fail", None), ("draft", "2 in", "pass", None)]
    assert b"1-1/2 in disc: 12,750 lb/h rated, 20,000 required" in plant.export("csv")
