"""The grade of a saved device: on its pages, on its sheet, at its issue and after a later upgrade."""

import re

import pytest
from django.db.models import QuerySet
from django.urls import reverse

from discalc import sheets
from discalc.projects import editing
from discalc.projects.models import Reassessment, Revision
from discalc.projects.reassessing import reassess_revisions

STATED = {"size": "2 in", "mnfa": "3 in2", "inlet_length": "6 in", "outlet_length": "0 in"}
GRADED = {
    "clear": (STATED, "Pass"),
    "provisional": ({}, "Provisional pass · 2 to confirm"),
    "doubtful": (STATED | {"kd": "0.9"}, "Doubtful"),
    "fail": (STATED | {"flow": "90000 lb/h"}, "Fail"),
    "invalid": ({"mawp": "high"}, "Incomplete"),
}


def badges(page):
    return set(re.findall(r'class="badge (\w+)">(?:<span[^>]*>.</span> )?([^<]+)', page.text))


@pytest.mark.parametrize("grade", GRADED)
def test_device_list_and_sheet_show_one_grade(grade, change, device, mine, poppler):
    fields, words = GRADED[grade]
    change(**fields)
    assert badges(mine.get(device.get_absolute_url())) == {(grade, words)}
    assert badges(mine.get(device.project.get_absolute_url())) == {(grade, words)}
    if grade != "invalid":
        first_page = poppler.pages(mine.get(reverse("device-sheet", args=[device.pk])).getvalue())[0]
        assert f"{words.upper()} · " in first_page.upper()
        assert ("PASS" in first_page) == (grade in {"clear", "provisional"})


def test_a_device_without_a_load_is_only_rated_until_a_scenario_has_one(change, add_scenario, device, mine):
    change(**STATED, flow="")
    assert badges(mine.get(device.project.get_absolute_url())) == {("provisional", "Rated · 1 to confirm")}
    add_scenario("Fire")
    assert badges(mine.get(device.project.get_absolute_url())) == {("provisional", "Provisional pass · 1 to confirm")}


def test_the_list_counts_and_filters_by_grade_and_still_takes_a_status(project, owner, air, mine):
    for grade, (fields, _words) in GRADED.items():
        device = editing.create_device(project, owner, grade)
        editing.save_scenario(device, owner, air | fields | {"scenario": "Design"}, "", device.version)

    def listed(**query):
        return [device.tag for device in mine.get(project.get_absolute_url(), query).context["devices"]]

    assert [(value, count) for value, _label, count in mine.get(project.get_absolute_url()).context["grades"]] == [
        (grade, 1) for grade in GRADED
    ]
    assert [listed(grade=grade) for grade in GRADED] == [[grade] for grade in GRADED]
    assert listed(status="pass") == ["clear", "doubtful", "provisional"]
    assert len(listed(grade="nonsense")) == 5


def test_what_is_to_confirm_leads_to_its_box_in_the_scenarios_form(device, scenario, mine):
    checklist = re.search(r'class="unconfirmed".*?</ul>', mine.get(device.get_absolute_url()).text, re.DOTALL)[0]
    links = [address.split("#") for address in re.findall(r'href="(?!/manual/)([^"]+)"', checklist)]
    assert {address for address, _anchor in links} == {scenario.get_absolute_url()}
    form = mine.get(scenario.get_absolute_url()).text
    boxes = {re.search(rf'<input[^>]* name="(\w+)"[^>]* id="{anchor}"', form)[1] for _address, anchor in links}
    assert boxes == {"mnfa", "inlet_length"}


def test_a_doubtful_device_is_issued_only_with_a_reason(change, device, mine, issue_revision, password, poppler):
    address = reverse("device-issue", args=[device.pk])
    assert "failure_reason" not in mine.get(address).context["form"].fields
    change(kd="0.9")
    with pytest.raises(sheets.SheetError, match="doubtful"):
        issue_revision(failure_reason=" ")
    typed = {"label": "A", "purpose": "For review", "password": password, "language": "en", "paper": "A4"}
    typed |= {"version": device.version, "number": 1}
    assert list(mine.post(address, typed).context["form"].errors) == ["failure_reason"]
    page = mine.post(address, typed | {"failure_reason": "The maker tested it."}, follow=True).text
    assert "Issued despite a warning" in page and "The maker tested it." in page
    assert (
        "Issued despite a warning, for this reason: The maker tested it."
        in poppler.pages(Revision.objects.get().pdf())[0]
    )


def as_if_by_an_earlier_version(revision, *, unseen=""):
    """Which had grades, but did not make the check `unseen`."""
    frozen = revision.frozen | {"program_version": "1.0.9"}
    for result in frozen["results"]:
        result["checks"] = [check for check in result["checks"] if check["code"] != unseen]
    QuerySet.update(Revision.objects.filter(pk=revision.pk), frozen=frozen)
    Reassessment.objects.update(program_version="1.0.9")
    reassess_revisions()
    return Revision.objects.get(pk=revision.pk)


def test_a_later_version_flags_only_a_warning_that_the_signers_were_not_shown(change, add_scenario, issue_revision):
    change(kd="0.9")
    add_scenario("Valve fails", "control_valve", application="fire")
    revision = issue_revision(failure_reason="Agreed with the client.")
    reassess_revisions()
    assert not Reassessment.objects.exists()
    assert as_if_by_an_earlier_version(revision).flag is None
    flag = as_if_by_an_earlier_version(revision, unseen="fire_allowance").flag
    assert flag.grade == "doubtful"
    assert [reason[:40] for reason in flag.reasons] == ["Valve fails: This scenario uses the high"]


def test_an_upgrade_lifts_a_flag_that_no_longer_holds(issue_revision):
    revision = issue_revision()
    Reassessment.objects.create(revision=revision, program_version="1.0.9", grade="fail", reasons={"en": ["Wrong"]})
    assert as_if_by_an_earlier_version(revision).flag is None
