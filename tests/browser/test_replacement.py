"""From an installed disc, through a higher load, to a fail and a replacement, in Chromium."""

from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, downloaded, fill, follow, press


def test_a_higher_load_fails_the_installed_disc_until_it_is_replaced(new_page, owner, device, issue_revision, poppler):
    issue_revision(unchecked=True)
    page = new_page(owner)
    verdict, hardware = page.locator(".verdict"), page.locator(".hardware")
    page.goto(device.get_absolute_url())
    follow(page, "Description and purchase details")
    fill(page, Flanges="1.5 in Class 150 RF")
    press(page, "Save")

    follow(page, "Record the nameplate")
    fill(page, Marked_burst_pressure="109 psig @ 72 F", MNFA="1.9 in2", Lot_number="24-117")
    fill(page, Installed_on="2024-05-02", Replacement_interval="2 years")
    press(page, "Record the nameplate")
    expect(page.locator(".field:has([name=marked_burst_pressure])")).to_contain_text("above 100 % of the MAWP")
    fill(page, Marked_burst_pressure="100 psig @ 72 F")
    press(page, "Record the nameplate")
    expect(hardware).to_contain_text("2026-05-02")

    follow(page, "Blocked outlet")
    box(page, "flow").fill("20000")
    expect(page.locator("#result h2")).to_contain_text("1-1/2 in disc: 11,900 lb/h rated, 20,000 required", **SLOW)
    press(page, "Save")
    expect(verdict.locator(".badge")).to_contain_text("Fail")

    follow(page, "Select again")
    press(page, "Specify this hardware")
    expect(verdict.locator(".badge")).to_contain_text("Fail")
    expect(hardware).to_contain_text("The installed device differs from what is specified.")
    order = " ".join(poppler.pages(downloaded(page, "Purchase datasheet (PDF)")))
    assert ("Nominal size 2 in" in order, "Class 150" in order) == (True, False)

    follow(page, "Record a replacement")
    expect(box(page, "size")).to_be_empty()
    fill(page, Size="2 in")
    fill(page, Marked_burst_pressure="100 psig @ 72 F", MNFA="3.3 in2", Lot_number="25-204", Installed_on="2025-06-01")
    press(page, "Record the nameplate")
    expect(verdict).to_contain_text("2 in disc: 20,670 lb/h rated, 20,000 required")
    page.get_by_text("History of nameplates (2)").click()
    expect(hardware.get_by_role("listitem")).to_contain_text(["25-204", "24-117"])
