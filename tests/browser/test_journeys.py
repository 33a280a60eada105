"""From a first visit to a signed sheet, and from a draft to an approved revision, in Chromium."""

from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from discalc.projects import managing
from discalc.projects.models import Scenario
from tests.browser.driving import SLOW, box, downloaded, fill, follow, press, settled, unfold_device


def test_size_sign_up_save_and_download_a_signed_sheet(page, password, poppler):
    page.goto("/")
    for name, typed in (("mawp", "100"), ("fluid", "Air"), ("temperature", "100"), ("flow", "10000")):
        box(page, name).fill(typed)
    expect(page.locator("#result h2")).to_contain_text("1-1/2 in disc", **SLOW)
    draft = downloaded(page, "Draft sheet (PDF)")
    assert ("DRAFT" in poppler.text(draft), poppler.valid(draft)) == (True, [])

    press(page, "Save to a project")
    follow(page, "Create an account")
    fill(page, Full_name="Preparer", mail="preparer@example.com", Password=password, Password_confirmation=password)
    press(page, "Create account")
    fill(page, Name_of_the_new_project="Compressor house", Tag="PSE-101")
    page.get_by_label("Cause of overpressure").select_option("blocked_outlet")
    page.get_by_role("button", name="Save", exact=True).dblclick()
    expect(page.locator(".verdict")).to_contain_text("1-1/2 in disc")

    follow(page, "Blocked outlet")
    box(page, "flow").fill("40000")
    expect(page.locator("#result h2")).to_contain_text("3 in disc")
    press(page, "Save")
    expect(page.locator(".verdict")).to_contain_text("3 in disc")
    press(page, "Delete Blocked outlet")
    expect(page.get_by_text("No scenario yet.")).to_be_visible()
    press(page, "Undo")
    sheet = downloaded(page, "Signed sheet (PDF)")
    assert poppler.valid(sheet) == [True]
    assert all(text in poppler.pages(sheet)[0] for text in ("Preparer", "PSE-101", "Compressor house", "3 in disc"))


def test_the_headers_sign_in_link_comes_back_to_what_was_typed(page, owner, password):
    page.goto("/")
    box(page, "mawp").fill("123")
    page.wait_for_url("**mawp=123*", **SLOW)
    follow(page, "Sign in")
    fill(page, mail=owner.email, Password=password)
    press(page, "Sign in")
    expect(box(page, "mawp")).to_have_value("123")


def test_a_form_outlives_signing_in_in_another_tab(page, owner, password, air):
    page.goto(f"/?{urlencode(air)}")
    other = page.context.new_page()
    other.goto("/account/sign-in/")
    fill(other, mail=owner.email, Password=password)
    press(other, "Sign in")
    press(page, "Save to a project")
    expect(page.locator(".verdict")).to_contain_text("1-1/2 in disc")


@pytest.mark.parametrize("script", [True, False])
def test_two_tabs_lose_nothing(new_page, owner, device, script):
    tabs = [new_page(owner, java_script_enabled=script) for _tab in range(2)]
    for tab, (name, typed) in zip(tabs, (("mawp", "120"), ("flow", "9000")), strict=True):
        tab.goto(device.scenarios.get().get_absolute_url())
        unfold_device(tab)
        box(tab, name).fill(typed)
    for tab in tabs:
        press(tab, "Save")
    expect(tabs[1].get_by_role("alert")).to_contain_text("this equipment was changed after you opened it")
    press(tabs[1], "Save both changes")
    expect(tabs[1].locator(".verdict")).to_contain_text("9,000 required")
    scenario = Scenario.objects.get()
    assert (scenario.device.inputs, scenario.cause) == ({"mawp": "120 psig"}, "blocked_outlet")


def test_three_people_take_a_device_from_draft_to_approved(new_page, owner, make_user, device, password, poppler):
    preparer, checker, approver = (new_page(user) for user in (owner, make_user("checker"), make_user("approver")))

    def issue(label):
        follow(preparer, "Issue a revision")
        expect(box(preparer, "label")).to_have_value(label)
        fill(preparer, Purpose="For review", Your_password=password)
        press(preparer, "Sign and issue")
        expect(preparer.locator("h1")).to_contain_text("Awaiting check", **SLOW)

    def open_waiting(page, label):
        page.goto("/")
        follow(page, "Waiting 1")
        follow(page, f"PSE-101, revision {label}")

    preparer.goto(device.project.get_absolute_url())
    follow(preparer, "Sharing")
    for name in ("checker", "approver"):
        fill(preparer, mail_address=f"{name}@example.com")
        press(preparer, "Add")
    preparer.goto(device.get_absolute_url())
    follow(preparer, "Dismiss : Tube rupture")
    fill(preparer, Why="No exchanger")
    press(preparer, "Dismiss")
    issue("A")

    open_waiting(checker, "A")
    fill(checker, What_must_be_corrected="The fire case is missing")
    press(checker, "Return with comments")

    open_waiting(preparer, "A")
    expect(preparer.get_by_text("The fire case is missing")).to_be_visible()
    preparer.get_by_role("link", name="PSE-101", exact=True).click()
    follow(preparer, "Add scenario : Fire")
    box(preparer, "load").select_option("given")
    box(preparer, "flow").wait_for()
    box(preparer, "fluid").fill("Air")
    box(preparer, "temperature").fill("400")
    box(preparer, "flow").fill("15000")
    expect(preparer.locator("#result h2")).to_contain_text("15,000 required", **SLOW)
    press(preparer, "Save")
    expect(preparer.locator(".verdict")).to_contain_text("Governing scenario: Fire")
    follow(preparer, "Select again")  # The disc of revision A is too small for the fire.
    press(preparer, "Specify this hardware")
    issue("B")

    for page, button in ((checker, "Sign as checked"), (approver, "Sign as approved")):
        open_waiting(page, "B")
        expect(page.get_by_role("heading", name="Fire (added)")).to_be_visible()
        fill(page, Your_password=password)
        press(page, button)
    expect(approver.locator("h1")).to_contain_text("Approved")
    sheet = downloaded(approver, "Issued sheet (PDF)")
    assert poppler.valid(sheet) == [True, True, True]

    stranger = new_page()
    stranger.goto("/verify/")
    stranger.locator("input[type=file]").set_input_files(
        {"name": "a.pdf", "mimeType": "application/pdf", "buffer": sheet}
    )
    press(stranger, "Verify")
    expect(stranger.get_by_text("Checked and approved").first).to_be_visible(**SLOW)


def test_a_reactor_goes_from_an_empty_project_to_an_issued_sheet(new_page, owner, password, poppler):
    page = new_page(owner)

    def enter(**boxes):
        for name, typed in boxes.items():
            box(page, name).fill(typed)

    def save_once_it_says(text):
        expect(page.locator("#result h2")).to_contain_text(text, **SLOW)
        settled(page)
        press(page, "Save")

    page.goto(managing.create_project(owner, {"name": "Resin plant"}).get_absolute_url())
    follow(page, "New equipment")
    fill(page, Tag="PSE-301")
    page.get_by_label("Tag").press("Enter")

    follow(page, "Add scenario : Fire")
    enter(mawp="87", fluid="Methanol", wetted_area="150")
    save_once_it_says("required")

    follow(page, "Add scenario : Control valve failure")
    expect(page.get_by_role("img", name="What the inputs mean")).to_contain_text("Flow coefficient")
    expect(box(page, "fluid")).to_have_value("")
    enter(fluid="Nitrogen", source_pressure="230", source_temperature="68", flow_coefficient="14")
    save_once_it_says("required")

    follow(page, "Add scenario : Runaway reaction")
    box(page, "reaction").select_option("vapour")
    page.locator("#field-calorimetry").get_by_text("Paste rows").click()
    page.locator("#paste-calorimetry").fill(
        "T (K)\tdT/dt (K/s)\tP (bara)\n350\t0,02\t1,5\n369,5\t0,09\t3\n391,5\t0,42\t6\n416\t1,9\t12"
    )
    press(page, "Replace the rows")
    expect(box(page, "calorimetry-3-pressure")).to_have_value("12")
    enter(vessel_volume="5 m3", charge="3000 kg", density="800 kg/m3", specific_heat="2600 J/kg/K", phi="1.05")
    expect(page.locator("#result h2")).to_contain_text("10 in disc")
    expect(page.get_by_role("img", name="Size needed against burst pressure")).to_be_visible()
    unfold_device(page)
    enter(burst_pressure="3 barg")
    save_once_it_says("260,300 required")
    expect(page.locator(".verdict")).to_contain_text("Governing scenario: Runaway reaction")

    follow(page, "Issue a revision")
    fill(page, Purpose="For review", Your_password=password)
    press(page, "Sign and issue")
    expect(page.locator("h1")).to_contain_text("Issued unchecked", **SLOW)
    sheet = downloaded(page, "Issued sheet (PDF)")
    text = " ".join(poppler.text(sheet).split())
    assert poppler.valid(sheet) == [True]
    for words in ("6 in disc", "Control valve failure", "Wetted area", "Self-heat rate", "Crowl and Louvar"):
        assert words in text
