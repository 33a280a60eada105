"""docs/walkthrough.md, followed as it is printed. Every value and every promised result is taken from its text."""

import re
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, downloaded, fill, follow, press, settled, unfold_device
from tests.browser.pictures import picture_of_page, picture_of_sheet

PRINTED = (Path(__file__).parents[2] / "docs" / "walkthrough.md").read_text(encoding="utf-8")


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
    add_device(page, *printed("Choose New equipment, and tag it {}. Its page"))
    follow(page, "Add scenario : Fire")
    page.get_by_role("radio", name="Metric").check()
    enter(page, "mawp fluid wetted_area", "Enter a MAWP of {}, {} and a wetted area of {}. The")
    result_says(page, "The fire boils off {} kg/h, which a {} disc passes. Save.")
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


def size_the_exchanger(page):
    add_device(page, *printed("Add {}, and a scenario beside Tube rupture"))
    follow(page, "Add scenario : Tube rupture")
    page.get_by_role("radio", name="Metric").check()
    enter(
        page,
        "mawp source_bore fluid source_pressure source_temperature",
        "The shell's MAWP is {}. The tubes have a bore of {}, and hold {} at {} and {}. The gas",
    )
    result_says(page, "The gas alone needs {}. A shell")
    box(page, "liquid_full").select_option(label="Yes")
    enter(
        page,
        "low_side_density low_side_viscosity low_side_saturation_pressure",
        "to Yes, with {}, {} and a saturation pressure of {}. The disc",
    )
    result_says(page, "The disc becomes {}. Save.")
    picture_of_page(page, "walk-exchanger", 1000)
    press(page, "Save")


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
    follow(page, "Resin plant")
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
    for link in printed("Sign up, then choose {} and {}. ##"):
        follow(page, link)
    fill(page, Name="Resin plant")
    page.keyboard.press("Enter")
    for size in (size_the_reactor, size_the_exchanger):
        size(page)
        follow(page, "Resin plant")
    import_the_list(page)
    issue(page, colleagues, password)

    for colleague, button in zip(colleagues, ("Sign as checked", "Sign as approved"), strict=True):
        page = new_page(colleague)
        page.goto("/")
        follow(page, "Waiting")
        follow(page, "PSE-301, revision A")
        fill(page, Your_password=password)
        press(page, button)
    sheet = downloaded(page, *printed("as approved. 5. {} now carries three signatures."))
    assert poppler.valid(sheet) == [True, True, True]
    picture_of_page(page, "walk-approved", 640)
    picture_of_sheet(sheet, "sheet")
