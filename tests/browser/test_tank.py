"""A tank with a breather valve and an emergency disc, in Chromium."""

from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, downloaded, fill, follow, paste, press, settled, unfold_device


def test_a_new_tank_goes_through_to_its_sheet(new_page, owner, project, password, poppler):
    page = new_page(owner)
    verdict = page.locator("#result h2")
    page.goto(project.get_absolute_url())
    follow(page, "New tank")
    fill(page, Tag="TK-1", Stored_liquid="Methanol", Storage_temperature="30 °C", Design_pressure="50 mbarg")
    fill(page, Design_vacuum="6 mbar", Tank_volume="126 m3", Tank_diameter="5 m", Height_of_the_shell="6.4 m")
    press(page, "Create tank")

    follow(page, "Inbreathing")
    paste(box(page, "vacuum_curve-0-pressure"), "mbar\tNm3/h\n2.5\t0\n4\t200\n6\t300")
    expect(box(page, "vacuum_curve-2-flow")).to_have_value("300", **SLOW)
    paste(box(page, "pressure_curve-0-pressure"), "mbar\tNm3/h\n10\t0\n15\t100\n25\t400")
    expect(box(page, "pressure_curve-2-flow")).to_have_value("400")
    box(page, "pump_out").fill("20")
    expect(verdict).to_contain_text("300 Nm³/h rated, 211.9 required")  # as a public calculation of this tank has it
    expect(page.locator("#result svg", has_text="Design vacuum").first).to_be_visible()
    press(page, "Save")

    follow(page, "Fire")
    unfold_device(page)
    press(page, "PSE-1")
    box(page, "burst_pressure").fill("40")
    box(page, "burst_tolerance").fill("5 mbar")
    box(page, "disc_type").select_option("composite")
    settled(page)
    expect(verdict).to_contain_text("PV-1 (Breather valve), PSE-1 (DN250 disc): 12,")
    press(page, "Save")
    expect(page.get_by_text("Governs in vacuum")).to_be_visible()

    follow(page, "Issue a revision")
    fill(page, Purpose="For construction", Your_password=password)
    press(page, "Sign and issue")
    expect(page.locator("h1")).to_contain_text("TK-1", **SLOW)
    sheet = downloaded(page, "Issued sheet (PDF)")
    front = poppler.pages(sheet)[0]
    assert poppler.valid(sheet) == [True]
    assert all(text in front for text in ("Governing scenario: Fire", "in vacuum: Inbreathing", "DN250", "−6 mbarg"))
