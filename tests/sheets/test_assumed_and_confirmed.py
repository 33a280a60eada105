"""Page one says what was assumed, what a user confirmed, and which scenario needs no relief."""

from dataclasses import replace

import pytest

from discalc import sheets
from discalc.projects import documents, editing
from discalc.sheets import Heading, Layout, Purchase, Sheet
from discalc.sheets.reassessing import flag_on
from discalc.sheets.recalculation import recalculate
from discalc.sheets.scenarios import list_scenarios
from tests.sheets.examples import stored

NOTE = "Nameplate <b>seen</b> on site & photographed"
CONFIRMED = {"confirmed": [{"check": "mnfa_assumed", "note": NOTE}]}
REGULATOR = {
    "scenario": "Regulator fails",
    "service": "gas",
    "fluid": "Nitrogen",
    "mawp": "100 psig",
    "load": "control_valve",
    "source_pressure": "90 psig",
    "source_temperature": "70 degF",
    "flow_coefficient": "12 Cv",
}


@pytest.fixture
def pages(poppler):
    def of(*cases, language="en"):
        sheet = Sheet(heading=Heading(), cases=cases, layout=Layout(language=language))
        return poppler.pages(sheets.draft_sheet(sheet))

    return of


def test_page_one_lists_each_assumption_once(pages, case):
    steam = {"service": "steam", "mawp": "100 psig", "flow": "5000 lb/h"}
    assumed = pages(case, case | {"scenario": "Another"}, steam)[0].partition(" Assumed ")[2]
    for sentence in ("The plant is at sea level.", "The disc has no manufacturing range."):
        assert assumed.count(sentence) == 1
        assert f"{sentence} (Scenario" not in assumed
    assert "The steam is dry and saturated. (Scenario 3)" in assumed


def test_what_is_entered_is_not_assumed(pages, case):
    assert "sea level" not in pages(case | {"atmospheric_pressure": "14 psia"})[0]


@pytest.mark.parametrize(("language", "lead"), [("en", "Confirmation: "), ("zh-hans", "确认说明：")])
def test_page_one_prints_the_words_of_a_confirmation(pages, case, language, lead):
    page = pages(case | CONFIRMED, language=language)[0]
    assert (lead + NOTE).replace(" ", "") in page.replace(" ", "")


def test_each_scenario_keeps_its_own_confirmation(pages, case):
    other = {"confirmed": [{"check": "mnfa_assumed", "note": "From the maker's listing"}]}
    page = pages(case | CONFIRMED, case | CONFIRMED, case | other, case)[0]
    assert "2 items were confirmed" in page
    assert f"(Scenarios 1 and 2) Confirmation: {NOTE}" in page
    assert "(Scenario 3) Confirmation: From the maker's listing" in page
    assert "(Scenario 4)" in page.partition("To confirm")[2].partition("Confirmed with a note")[0]


def test_a_reviewer_reads_the_confirmation_on_the_page(device, owner, client_of, issue_revision, air):
    device.refresh_from_db()
    editing.save_scenario(device, owner, air | CONFIRMED | {"scenario": "Second"}, "", device.version)
    for address in (device.get_absolute_url(), issue_revision().get_absolute_url()):
        page = client_of(owner).get(address).text
        assert "Confirmation:</b> Nameplate &lt;b&gt;seen&lt;/b&gt; on site &amp; photographed" in page


def test_a_scenario_that_needs_no_relief_stays_on_the_sheet_and_changes_nothing_else(pages, case):
    second = case | {"scenario": "Second", "flow": "8000 lb/h"}
    without, front, *rest = " ".join(pages(case, second)), *pages(REGULATOR, case, second)
    assert "1 Regulator fails No relief needed PASS" in front
    assert "Nominal size 1-1/2 in" in front
    assert "(Scenario 2, 3)" not in front.partition(" Assumed ")[2]
    text = " ".join([front, *rest])
    assert "1. Regulator fails PASS · No relief needed" in text
    assert "Source pressure 90 psig" in text
    assert text.count("Discharge coefficient") == without.count("Discharge coefficient")


@pytest.mark.parametrize("first", [True, False])
def test_the_datasheet_passes_over_a_scenario_that_needs_no_relief(first, case, poppler):
    cases = [REGULATOR, case] if first else [case, REGULATOR]
    results = stored(*cases)
    text = poppler.text(sheets.purchase_datasheet(Heading(), cases, results, Purchase(), Layout()))
    assert "Regulator fails Gas, Nitrogen No relief needed" in text
    assert "across the disc) 100 psig" in text
    assert "Nominal size 1-1/2 in" in text
    assert flag_on(list_scenarios(cases, results, None)) is None


def test_a_scenario_that_needs_no_relief_is_issued_listed_and_verified(
    device, project, owner, client_of, issue_revision, poppler
):
    device.refresh_from_db()
    editing.save_scenario(device, owner, REGULATOR, "", device.version)
    revision, client = issue_revision(), client_of(owner)
    for address in (device.get_absolute_url(), revision.get_absolute_url()):
        assert "No relief needed" in client.get(address).text
    assert "Gas, Nitrogen No relief needed" in poppler.text(documents.relief_summary(project, Layout()))
    assert flag_on(revision.record.rows, revision.record.causes) is None


def test_a_signed_sheet_with_such_a_scenario_verifies(sheet, case, preparer):
    signed = sheets.signed_sheet(replace(sheet, cases=[REGULATOR, case | CONFIRMED]), preparer)
    found = recalculate(sheets.verify(signed).record)
    assert (found.differences, found.flag) == ([], None)
