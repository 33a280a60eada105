"""docs/walkthrough.md, followed as it is printed. Every value and every promised result is taken from its text."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, downloaded, fill, follow, press, settled, unfold_device
from tests.browser.pictures import picture_of_page, picture_of_sheet

PRINTED = (Path(__file__).parents[2] / "docs" / "walkthrough.md").read_text(encoding="utf-8")
SAMPLE = "Sample plant (made up)"


def printed(sentence):
    """What the walk-through has in place of each {} of this sentence."""
    pattern = re.escape(sentence).replace(r"\{\}", "(.{1,40}?)")
    found = re.search(pattern, " ".join(PRINTED.replace("**", "").split()))
    assert found, f"The walk-through no longer says: {sentence}"
    return found.groups()


def enter(page, names, sentence):
    for name, value in zip(names.split(), printed(sentence), strict=True):
        box(page, name).fill(value)


def result_says(page, sentence):
    settled(page)
    for words in printed(sentence):
        expect(page.locator("#result h2")).to_contain_text(words)


def add_device(page, tag):
    follow(page, "New equipment")
    fill(page, Tag=tag)
    page.get_by_label("Tag").press("Enter")


def size_the_reactor(page):
    add_device(page, *printed("choose New equipment, and tag it {}. Its page"))
    follow(page, "Add scenario : Fire")
    expect(page.get_by_role("radio", name="Metric")).to_be_checked()
    enter(page, "mawp fluid wetted_area", "Enter a MAWP of {}, {} and a wetted area of {}. The")
    result_says(page, "The fire boils off {} kg/h, which a {} disc passes. Follow")
    link, answer = printed("passes. Follow {} under To confirm, and choose {}. Save.")
    follow(page, link)
    box(page, "foaming").select_option(label=answer)
    press(page, "Save")

    follow(page, "Add scenario : Runaway reaction")
    box(page, "reaction").select_option(label=printed("beside Runaway reaction, and {}. Under")[0])
    page.locator("#field-calorimetry").get_by_text("Paste rows").click()
    rows = [line.strip(" |").split(" | ") for line in PRINTED.splitlines() if line.startswith("   | ")]
    page.locator("#paste-calorimetry").fill("\n".join(map("\t".join, rows)))
    press(page, "Replace the rows")
    enter(
        page,
        "vessel_volume charge density specific_heat phi viscosity",
        "Enter a vessel volume of {}, a charge of {}, a density of {}, a specific heat of {}, a thermal inertia of {} "
        "and a viscosity of {}. A disc",
    )
    result_says(page, "A disc that bursts at the MAWP must be {}. 5.")
    unfold_device(page)
    enter(page, "burst_pressure", "Under The device, specify a burst pressure of {}:")
    result_says(page, "barg: {} is enough. Save.")
    picture_of_page(page, "walk-reactor", 1000)
    press(page, "Save")

    expect(page.locator(".verdict .badge")).to_contain_text("Provisional")
    follow(page, "MNFA")
    box(page, "size").select_option(label=f"{printed('To confirm. Choose {}, and enter')[0]} (6 in)")
    enter(page, "mnfa inlet_length outlet_length", "the nameplate's {}, an inlet of {} and an outlet of {}. Save.")
    press(page, "Save")
    expect(page.locator(".verdict .badge")).to_have_text("✓ Pass")
    (percent,) = printed("The pass is now clear. The runaway governs, at {} % of the capacity.")
    expect(page.locator(".verdict")).to_contain_text("Governing scenario: Runaway reaction")
    assert round(float(re.search(r"([0-9.]+) %", page.locator(".verdict").inner_text())[1])) == int(percent)


def replace_the_disc(page):
    tag, rated, required = printed(
        "1. Open {}. Its installed disc passes {} kg/h, but a larger compressor needs {} kg/h"
    )
    follow(page, tag)
    expect(page.locator(".verdict")).to_contain_text(f"{rated} kg/h rated, {required} required")
    link, button, size = printed("2. Choose {} and {}. The purchase datasheet is now for {}. The")
    follow(page, link)
    press(page, button)
    expect(page.locator(".hardware")).to_contain_text(size)
    expect(page.locator(".verdict .badge")).to_contain_text("Fail")
    follow(page, *printed("3. Choose {}. Enter the size"))
    enter(
        page,
        "size marked_burst_pressure mnfa installed_on",
        "Enter the size {}, a marking of {}, an MNFA of {} and the date {}. With",
    )
    press(page, "Record the nameplate")
    expect(page.locator(".verdict .badge")).to_have_text("✓ Pass")


def narrow_the_header(page):
    def resize(size):
        follow(page, link)
        expect(box(page, "segments-2-name")).to_have_value(segment)
        box(page, "segments-2-size").fill(size)
        press(page, "Save")

    follow(page, *printed("A shared header 1. Open {}. In"))
    expect(page.locator(".verdict .badge")).to_have_text("✓ Pass", **SLOW)
    link, segment, size, failing = printed("2. Choose {}, and make the segment {} smaller: {}. Save. Now {} fails")
    resize(size)
    expect(page.locator(".verdict")).to_contain_text(failing, **SLOW)
    expect(page.locator(".notice.error", has_text=failing)).to_contain_text(
        re.compile(f"back pressure.*{segment}", re.S)
    )
    picture_of_page(page, "walk-header")
    resize(*printed(f"3. Make {segment} {{}} again."))
    expect(page.locator(".verdict .badge")).to_have_text("✓ Pass", **SLOW)


def try_the_exchanger(page):
    follow(page, *printed("An exchanger Open {} and its scenario."))
    follow(page, "Tube rupture")
    result_says(page, "that water first, which needs {}. Set")
    picture_of_page(page, "walk-exchanger", 1000)
    box(page, "liquid_full").select_option(label=printed("full of liquid to {}: the gas")[0])
    result_says(page, "the gas alone would need only {}. Choose")
    follow(page, "Cancel")


def import_the_list(page):
    follow(page, "Import a list")
    listed = re.search("```csv\n(.*?)```", PRINTED, re.DOTALL)[1]
    page.locator("input[type=file]").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": listed.encode()}
    )
    press(page, "Read the list")
    expect(page.locator("fieldset.question")).to_have_count(1, **SLOW)
    picture_of_page(page, "walk-list")
    answer, update, button = printed("back pressure counts. Choose {}, then {} and {}.")
    page.get_by_label(answer).check()
    press(page, update)
    press(page, button)
    follow(page, "Open the project")
    first, its_grade, second, other_grade = printed("and Import. {} is a {}. {} is {}, because")
    for tag, grade in ((first, its_grade), (second, other_grade)):
        expect(page.get_by_role("row", name=tag)).to_contain_text(grade)


def issue(page, colleagues, password):
    follow(page, "Sharing")
    for colleague in colleagues:
        fill(page, mail_address=colleague.email)
        page.get_by_label("Role").select_option(label="Reviewer")
        press(page, "Add")
    follow(page, SAMPLE)
    follow(page, *printed("On the page of {}, give each open cause"))
    for _cause in range(page.locator(".checklist .open").count()):
        page.locator(".checklist .open").first.get_by_role("link", name="Dismiss").click()
        fill(page, Why="Not credible here")
        press(page, "Dismiss")
    link, button = printed("3. Choose {}, state its purpose, and {}. 4.")
    follow(page, link)
    fill(page, Purpose="For review", Your_password=password)
    press(page, button)
    expect(page.locator("h1")).to_contain_text("Awaiting check", **SLOW)


def test_the_walk_through_can_be_followed_as_it_is_printed(new_page, owner, make_user, password, poppler):
    page, colleagues = new_page(owner), [make_user("checker"), make_user("approver")]
    page.goto("/")
    link, button = printed("Sign up, then choose {} and {}. You")
    follow(page, link)
    press(page, button)
    for tag, equipment in re.findall(r"^\| ([A-Z]+-\d+) \| (.*?) \|", PRINTED, re.MULTILINE):
        expect(page.get_by_role("row", name=tag)).to_contain_text(equipment, **SLOW)
    picture_of_page(page, "walk-plant")
    for part in (replace_the_disc, narrow_the_header, try_the_exchanger, size_the_reactor):
        part(page)
        follow(page, SAMPLE)
    import_the_list(page)
    issue(page, colleagues, password)

    for colleague, button in zip(colleagues, ("Sign as checked", "Sign as approved"), strict=True):
        page = new_page(colleague)
        page.goto("/")
        follow(page, "Waiting")
        follow(page, "R-103, revision A")
        fill(page, Your_password=password)
        press(page, button)
    sheet = downloaded(page, *printed("as approved. 5. {} now carries three signatures."))
    assert poppler.valid(sheet) == [True, True, True]
    picture_of_page(page, "walk-approved", 640)
    picture_of_sheet(sheet, "sheet")

    link, button = printed("file On the project's page, {} lists")[0], printed("stands). {} gives an auditor")[0]
    follow(page, SAMPLE)
    follow(page, link)
    expect(page.get_by_role("row", name="E-401").last).to_contain_text("Causes not considered")
    expect(page.get_by_role("button", name=button)).to_be_visible()
