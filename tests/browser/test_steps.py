"""The calculation steps are fetched only while their section is open."""

from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, settled


def test_the_steps_come_on_demand_and_then_follow_the_inputs(page):
    page.goto("/")
    for name, typed in (("mawp", "100"), ("fluid", "air"), ("temperature", "100"), ("flow", "1000")):
        box(page, name).fill(typed)
    expect(page.locator("#result h2")).to_contain_text("1,000 required", **SLOW)
    settled(page)
    steps = page.locator("#steps .working")
    expect(steps).to_have_count(0)
    page.locator("#show-steps").click()
    expect(steps).to_contain_text("124.7", **SLOW)
    box(page, "mawp").fill("200")
    expect(steps).to_contain_text("234.7", **SLOW)
    page.reload()
    expect(steps).to_be_visible(**SLOW)
