"""The calculator in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, settled

AIR = "/?service=gas&fluid=Air&mawp=100+psig&temperature=100+degF&flow=10000+lb/h"


@pytest.fixture
def verdict(page):
    return page.locator("#result h2")


def choose(page, label):
    page.get_by_role("radio", name=label, exact=True).check()
    settled(page)


def test_the_result_follows_the_typing_and_the_address_follows_the_result(page, verdict):
    page.goto("/")
    for name, typed in (("mawp", "100"), ("fluid", "air"), ("temperature", "100"), ("flow", "1000")):
        box(page, name).fill(typed)
    expect(verdict).to_contain_text("1/2 in disc", **SLOW)
    page.keyboard.press("ArrowLeft")
    page.keyboard.type("0")
    expect(verdict).to_contain_text("1-1/2 in disc: 12,750 lb/h rated, 10,000 required")
    assert page.evaluate("() => [document.activeElement.name, document.activeElement.selectionStart]") == ["flow", 4]
    expect(box(page, "back_pressure")).to_have_attribute("placeholder", "0")
    page.reload()
    expect(verdict).to_contain_text("12,750 lb/h rated")


def test_a_bad_value_takes_the_result_away_and_is_explained_at_its_field(page, verdict):
    page.goto(AIR)
    box(page, "back_pressure").fill("120")
    expect(page.locator("#said-back_pressure")).to_contain_text("There is no flow")
    expect(box(page, "back_pressure")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#result")).not_to_contain_text("rated")
    box(page, "back_pressure").fill("1,5")
    expect(verdict).to_contain_text("rated")
    expect(page.locator("#said-back_pressure")).not_to_contain_text("There is no flow")
    expect(box(page, "back_pressure")).not_to_have_attribute("aria-invalid", "true")


def test_an_older_answer_never_overwrites_a_newer_one(page, verdict):
    page.goto(AIR)
    held = []
    page.route("**/*flow=20000*", held.append)
    with page.expect_request("**/*flow=20000*"):
        box(page, "flow").fill("20000")
    box(page, "flow").fill("30000")
    expect(verdict).to_contain_text("30,000 required")
    held[0].fulfill(body='<div data-feedback="{}"><h2>older</h2></div>', content_type="text/html")
    page.wait_for_timeout(200)
    expect(verdict).to_contain_text("30,000 required")


def test_a_network_failure_shows_instead_of_the_old_result(page, verdict):
    page.goto(AIR)
    page.route("**/*flow=*", lambda route: route.abort())
    box(page, "flow").fill("20000")
    expect(verdict).to_contain_text("cannot be reached")
    page.unroute("**/*flow=*")
    page.get_by_role("button", name="Try again").click()
    expect(verdict).to_contain_text("20,000 required")


def test_the_unit_switch_converts_and_back_undoes_it(page, verdict):
    page.goto(AIR)
    choose(page, "Metric")
    expect(verdict).to_contain_text("DN40 disc: 5,784 kg/h rated")
    expect(box(page, "mawp")).to_have_value("6.89476")
    expect(page.get_by_role("radio", name="Metric")).to_be_focused()
    page.go_back()
    expect(box(page, "mawp")).to_have_value("100")


def test_enter_calculates_and_presses_no_other_button(page, verdict):
    page.goto(AIR + "&method=kr")
    box(page, "flow").fill("5000")
    page.keyboard.press("Enter")
    expect(verdict).to_contain_text("5,000 required")
    expect(page.locator(".piping li")).to_have_count(3)


def test_the_bulletins_vapour_line_built_by_hand(page, verdict):
    page.goto("/")
    choose(page, "Disc in piping (KR)")
    for name, typed in (("mawp", "1000"), ("fluid", "Air"), ("temperature", "500"), ("flow", "20000"), ("kr", "0.99")):
        box(page, name).fill(typed)
    box(page, "flow_unit").select_option("SCFM")
    box(page, "size").select_option("3 in")
    page.locator("#group-model > summary").click()
    box(page, "friction_factor").fill("0.018")
    expect(verdict).to_contain_text("3 in line", **SLOW)
    for after, feet in ((0, "1"), (2, "20"), (3, "40"), (4, None)):
        settled(page)
        page.locator(f"#add-{after}").click()
        expect(box(page, f"piping-{after + 1}-type")).to_be_focused()
        if feet:
            box(page, f"piping-{after + 1}-length").fill(feet)
        else:
            box(page, f"piping-{after + 1}-type").select_option("elbow_90")
    settled(page)
    page.locator("#up-5").click()
    expect(page.locator("#said-piping-4")).to_contain_text("K = 0.54")
    expect(page.locator("#up-4")).to_be_focused()
    rated = verdict.inner_text().split(": ")[1].split(" SCFM")[0]
    assert float(rated.replace(",", "")) == pytest.approx(45_066, rel=0.001)


def test_the_form_works_without_script(new_page):
    page = new_page(java_script_enabled=False)
    page.goto(AIR)
    box(page, "flow").fill("20000")
    page.get_by_role("radio", name="Disc in piping (KR)").check()
    page.get_by_role("button", name="Calculate").click()
    page.locator("#add-1").click()
    box(page, "piping-2-length").fill("10")
    page.keyboard.press("Enter")
    expect(page.locator("#result h2")).to_contain_text("20,000 required")
    expect(page.locator("#result")).to_contain_text("Pipe, 10 ft")


def test_on_a_phone_nothing_overflows_and_the_verdict_stays_in_view(new_page):
    page = new_page(viewport={"width": 360, "height": 700})
    page.goto(AIR + "&method=kr")
    assert page.evaluate("() => document.documentElement.scrollWidth") == 360
    expect(page.locator("#status a")).to_be_in_viewport()
