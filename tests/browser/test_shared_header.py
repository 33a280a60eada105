"""Two reactors on one header, from the empty form to the advice."""

from playwright.sync_api import expect

from tests.headers.plant import DISC, VALVE, Plant


def test_two_reactors_share_a_header(new_page, owner, project):
    plant = Plant(project, owner)
    plant.add("R-1", DISC)
    plant.add("R-2", VALVE | {"flow": "8 kg/s"})
    page = new_page(owner)
    page.goto(project.get_absolute_url())
    page.get_by_role("link", name="New header").click()
    page.get_by_label("Tag", exact=True).fill("H-1")
    rows = [("Branch 1", "Main", "12 in", "5 m"), ("Branch 2", "Main", "12 in", "5 m"), ("Main", "", "8 in", "60 m")]
    for number, row in enumerate(rows):
        for column, text in zip(("name", "into", "size", "length", "k"), (*row, "1"), strict=True):
            page.fill(f"[name=segments-{number}-{column}]", text)
    for number in (0, 1):
        page.fill(f"[name=connections-{number}-equipment]", f"R-{number + 1}")
        page.fill(f"[name=connections-{number}-segment]", f"Branch {number + 1}")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Segment “Main” has no outlet")

    page.get_by_role("link", name="Edit the header").click()
    page.fill("[name=segments-2-into]", "outlet")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".verdict")).to_contain_text("No device fails")
    page.get_by_label("Event", exact=True).select_option(label="R-1 · Cooling lost")
    expect(page.locator("#tree figcaption")).to_contain_text("R-1 · Cooling lost")

    page.get_by_role("link", name="New event").click()
    page.get_by_label("Name").fill("Power failure")
    for box in page.get_by_label("Cooling lost").all():
        box.check()
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".verdict")).to_contain_text("These devices fail: R-1")
    expect(page.locator("#tree svg")).to_contain_text("✕ Fails")
    expect(page.get_by_text("Widening the segment “Main” helps most.")).to_be_visible()
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.locator("#tree").get_by_role("link", name="R-1").click()
    expect(page.locator(".verdict .badge")).to_contain_text("Fail")
