"""Scenarios side by side, the checklist of causes, and the differences between two records."""

import pytest

from discalc.projects import editing
from discalc.projects.differences import compare, described
from discalc.projects.record import changes_between
from discalc.sheets.hardware import StoredHardware
from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve


def as_rows(differences):
    return [(each.label, each.before, each.after) for each in differences]


def test_the_highest_share_governs_and_not_the_largest_flow(mine, device, add_scenario):
    # Critical flow goes with absolute pressure. A fire may reach 135.7 psia against 124.7, so it relieves 8.8 % more.
    add_scenario("Fire", "fire", application="fire", flow="10500 lb/h")
    page = mine.get(device.get_absolute_url())
    assert "Governing scenario: Blocked outlet." in page.text
    blocked, fire = page.context["record"].rows
    assert (blocked.duties[0].pressure, fire.duties[0].pressure) == ("124.7 psia", "135.7 psia")
    assert fire.number_of("utilisation") / blocked.number_of("utilisation") == pytest.approx(1.05 * 124.7 / 135.7)


def test_the_disc_is_sized_for_all_scenarios(mine, device, add_scenario):
    add_scenario("Control valve", flow="40000 lb/h")  # 4 times a flow that fills 78 % of 2.036 in2 needs 6.4 in2
    assert [row.size for row in mine.get(device.get_absolute_url()).context["record"].rows] == ["3 in", "3 in"]
    assert (device.size, device.governing) == ("3 in", "Control valve")


def test_one_draft_scenario_leaves_the_device_without_a_verdict(mine, device, add_scenario):
    add_scenario("Fire", flow="?")
    page = mine.get(device.get_absolute_url()).text
    assert "No result: a scenario is incomplete" in page
    assert "Governs" not in page
    assert (device.status, device.size, device.governing) == ("invalid", "", "")
    for route, refusal in (
        ("issue/", "all its scenarios are complete"),
        ("sheet.pdf", "cannot be made until"),
        ("datasheet.pdf", "sized"),
    ):
        assert refusal in mine.get(f"/devices/{device.pk}/{route}", follow=True).text


def test_a_fires_allowance_on_another_cause_is_a_warning_on_page_and_sheet(mine, device, add_scenario, poppler):
    warning = "higher accumulation of a fire, but its cause is not a fire"
    add_scenario("Pool fire", "fire", application="fire", size="3 in")
    assert warning not in mine.get(device.get_absolute_url()).text
    assert device.grade == "provisional"
    add_scenario("Copied", "tube_rupture", application="fire")
    for address in (device.get_absolute_url(), f"/devices/{device.pk}/issue/"):
        assert warning in mine.get(address).text
    assert "badge doubtful" in mine.get(device.project.get_absolute_url()).text
    first_page = poppler.pages(mine.get(f"/devices/{device.pk}/sheet.pdf").getvalue())[0]
    assert warning in first_page
    assert "are not dismissed: Control valve failure, Thermal expansion," in first_page


def test_a_cause_without_a_load_is_pointed_out(mine, device, change):
    change(size="3 in", flow="")
    assert "so only the capacity is calculated" in mine.get(device.get_absolute_url()).text


@pytest.mark.parametrize(
    "shared",
    [
        {},
        {"units": "metric"},
        {"method": "kr", "total_k": "4"},
        {"method": "combination"},
        {"disc_sizes": [{"size": "2 in", "mnfa": "3 in2"}, {"size": "4 in", "mnfa": "11 in2"}]},
    ],
)
def test_a_scenario_reopened_alone_keeps_the_size_picked_for_all(device, change, add_scenario, shared):
    change(**shared)
    add_scenario("Larger", flow="40000 lb/h")
    record = device.solve()
    assert solve(record.cases[0]).values["capacity"].value < record.rows[0].number_of("capacity")
    reopened = StoredHardware.of(record.rows).fitted_to(record.rows[0].case)
    assert solve(reopened).values["capacity"].value == record.rows[0].number_of("capacity")


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_every_method_is_saved_and_shown_as_the_calculator_gives_it(mine, project, example):
    page = mine.post(f"/save/?{example.query}", {"project": project.pk, "tag": "PSE-1"}, follow=True)
    assert page.context["record"].results[0]["values"] == solve(example.case).as_dict()["values"]
    assert page.context["record"].status != "invalid"


def test_a_dismissed_cause_stays_with_its_reason_on_page_and_sheet(mine, device, poppler):
    address = f"/devices/{device.pk}/causes/tube_rupture/"
    assert "required" in mine.post(address, {"reason": " "}).text
    assert "Dismissed: No exchanger" in mine.post(address, {"reason": "No exchanger"}, follow=True).text
    assert "No exchanger" in poppler.text(mine.get(f"/devices/{device.pk}/sheet.pdf").getvalue())
    assert "Tube rupture" not in mine.get(f"/devices/{device.pk}/issue/").context["record"].open_causes
    assert "No exchanger" not in mine.post(address, {"reopen": ""}, follow=True).text


def test_a_cause_is_never_both_sized_and_dismissed(mine, device, add_scenario):
    assert "has a scenario" in mine.post(f"/devices/{device.pk}/causes/blocked_outlet/", {"reason": "No"}).text
    mine.post(f"/devices/{device.pk}/causes/fire/", {"reason": "Buried"})
    add_scenario("Pool fire", "fire")
    assert device.dismissed == {}


def test_only_an_editor_signs_the_working_sheet(client_of, add_member, device, poppler):
    sheets = [client_of(add_member(role)).get(f"/devices/{device.pk}/sheet.pdf") for role in ("editor", "viewer")]
    assert [poppler.valid(each.getvalue()) for each in sheets] == [[True], []]


def test_a_comparison_shows_inputs_and_results(device, owner, change, add_scenario):
    gone = add_scenario("Gone", flow="1 lb/h")
    before = device.solve()
    change(mawp="200 psig", scenario="Closed valve")
    editing.delete_scenario(gone, owner)
    add_scenario("New", flow="2 lb/h")
    sections = {section.title: section for section in compare(before, device.solve())}
    assert list(sections) == ["Equipment", "Closed valve", "New (added)", "Gone (removed)"]
    assert as_rows(sections["Equipment"].inputs) == [("MAWP", "100 psig", "200 psig")]
    assert as_rows(sections["Closed valve"].inputs) == [("Scenario", "Blocked outlet", "Closed valve")]
    assert ("Relieving pressure", "124.7 psia", "234.7 psia") in as_rows(sections["Closed valve"].results)
    assert compare(before, before) == []


def test_a_comparison_shows_a_check_that_came_and_a_change_in_the_fifth_digit(device, change):
    before = device.solve()
    change(size="1 in", flow="10000.1 lb/h")
    results = as_rows(compare(before, device.solve())[1].results)
    assert results[0] == ("Verdict", "Provisional pass", "Fail")
    assert ("Required flow", "10,000 lb/h", "10,000.1 lb/h") in results
    assert [before for label, before, _after in results if label == "Failed check"] == [""]


def test_an_inserted_part_is_one_difference():
    line = [{"type": "entrance"}, {"type": "disc"}, {"type": "exit"}]
    longer = [*line[:2], {"length": "3 ft", "type": "pipe"}, line[2]]
    [(label, before, after)] = as_rows(described(changes_between({"piping": line}, {"piping": longer})))
    assert (label.endswith("row 3"), before, after.endswith("3 ft")) == (True, "", True)


def test_a_default_that_is_spelt_out_is_no_difference_and_a_broken_value_is_shown():
    changes = changes_between({"basis": "asme", "piping": "[{"}, {"application": "fire", "piping": [1]})
    assert [row[1:] for row in as_rows(described(changes))] == [("Sole device", "External fire"), ("[{", "[1]")]
