"""A refused row stays on its device, which shows no pass until the row is mended or dismissed."""

import json

import pytest
from django.urls import reverse

from discalc import sheets
from discalc.projects import documents, editing
from discalc.projects.models import Device

HEADER = "Tag;Scenario;Phase;Fluid;MAWP (barg);Temp (°C);Flow (kg/h);Size\n"
SMALL = "PSE-1;Blocked outlet;gas;Air;10;20;900;1 in\n"
REFUSED = {
    "duplicate": ("PSE-1;Blocked outlet;gas;Air;10;20;9000;\n", "PSE-1;Trip;gas;Air;10;20;9000;\n"),
    "no tag": (";;gas;Air;10;20;9000;\n", "PSE-1;Trip;gas;Air;10;20;9000;\n"),
    "TBD": ("PSE-1;Trip;gas;Air;10;20;TBD;\n", "PSE-1;Trip;gas;Air;10;20;9000;\n"),
}


def state():
    device = Device.objects.get(tag="PSE-1")
    return device.status, [each.name for each in device.scenarios.live()]


@pytest.mark.parametrize("is_stored", [False, True])
@pytest.mark.parametrize("kind", REFUSED)
def test_a_refused_row_stays_until_the_list_is_mended(kind, is_stored, site):
    broken, mended = REFUSED[kind]
    if is_stored:
        site.imported(HEADER + SMALL)
    site.imported(HEADER + SMALL + broken)
    assert state()[0] == "invalid"
    site.upload(HEADER + SMALL + broken)
    assert "nothing to save" in site.text
    site.imported(HEADER + SMALL + mended)
    assert state() == ("fail", ["Blocked outlet", "Trip"])


def test_the_only_row_of_a_stored_device_is_refused_and_then_dismissed(site):
    site.imported(HEADER + SMALL)
    site.imported(HEADER + SMALL.replace("900", "TBD"))
    device = Device.objects.get()
    page = site.client.get(device.get_absolute_url()).content.decode()
    assert "“TBD” is not a number" in page and "Dismiss the row" in page
    with pytest.raises(sheets.SheetError, match="“TBD” is not a number"):
        sheets.draft_sheet(documents.draft_sheet(device, sheets.Layout()))
    site.client.post(reverse("scenario-delete", args=[device.scenarios.last().pk]))
    assert state() == ("pass", ["Blocked outlet"]) and site.cases()[0]["flow"] == "900 kg/h"


def test_another_list_or_an_export_does_not_settle_it(site, make_site):
    site.imported(HEADER + SMALL + REFUSED["duplicate"][0])
    site.imported(HEADER + SMALL.replace("Blocked outlet", "Trip"))
    assert state()[0] == "invalid"
    for kind in ("csv", "json"):
        site.upload(content := site.export(kind), f"again.{kind}")
        assert "nothing to save" in site.text
        (copy := make_site(kind)).imported(content, f"again.{kind}")
        assert copy.cases() == site.cases()


def test_a_row_that_turns_out_to_be_another_devices_leaves_the_first(site):
    row = ";Trip;gas;Air;7;20;100;\n"
    site.imported(HEADER + SMALL + row)
    assert state() == ("invalid", ["Blocked outlet", "Trip [?]"])
    site.imported(HEADER + SMALL + "PSE-2" + row)
    assert state() == ("pass", ["Blocked outlet"])


def test_a_new_device_whose_only_row_is_refused_is_a_draft_with_what_could_be_read(site):
    site.imported(HEADER + SMALL.replace("900", "TBD"))
    (case,) = site.cases()
    assert (case["mawp"], case["fluid"], case["flow"], state()[0]) == ("10 barg", "Air", "TBD", "invalid")


def test_a_full_device_carries_it_too(site, monkeypatch):
    monkeypatch.setattr(editing, "MAX_SCENARIOS", 1)
    site.imported(HEADER + SMALL + REFUSED["TBD"][1])
    assert state() == ("invalid", ["Blocked outlet"])


def test_a_refused_device_of_a_json_file_stays_until_the_file_is_mended(site):
    site.imported(HEADER + SMALL)
    document = json.loads(site.export("json"))
    document["devices"][0]["scenarios"].append({"name": "Blocked outlet"})
    site.imported(json.dumps(document), "project.json")
    assert state()[0] == "invalid"
    document["devices"][0]["scenarios"].pop()
    site.imported(json.dumps(document), "project.json")
    assert state() == ("pass", ["Blocked outlet"])


@pytest.mark.parametrize(
    ("row", "statuses"),
    [
        (REFUSED["TBD"][0], ["invalid", "invalid"]),
        (";;gas;Air;10;20;TBD;\n", ["invalid", "invalid"]),
        (REFUSED["no tag"][0], ["pass", "fail"]),
        (REFUSED["duplicate"][0], ["pass", "fail"]),
        (REFUSED["TBD"][0].replace("PSE-1", "PSE-2"), ["pass", "invalid"]),
    ],
)
def test_without_a_project_no_row_passes_for_its_device_beside_a_refused_one(row, statuses, read):
    assert [entry.solve().status for entry in read(HEADER + SMALL + row).entries] == statuses
