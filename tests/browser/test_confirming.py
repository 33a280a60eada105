"""An item to confirm is settled with a note, beside the item itself."""

import pytest
from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, settled, slow_down

AIR = "/?service=gas&fluid=Air&mawp=100+psig&temperature=100+degF&flow=10000+lb/h&inlet_length=6+in&outlet_length=4+in"
NOTE = 'Maker\'s <b>letter</b> of 3 May: "full bore"'


def write_the_note(page):
    item = page.locator(".to-confirm li", has_text="MNFA")
    item.get_by_text("Confirm…").click()
    item.get_by_label("What do you confirm").fill(NOTE)
    return item


@pytest.mark.parametrize("script", [True, False])
def test_a_confirmation_outlasts_edits_reload_and_back_until_it_is_withdrawn(new_page, script):
    page = new_page(java_script_enabled=script)
    badge, words = page.locator("#result .badge"), page.locator(".confirmed q")
    page.goto(AIR, **SLOW)
    write_the_note(page).get_by_role("button", name="Confirm").click()
    expect(badge).to_have_text("✓ Pass")
    page.get_by_role("radio", name="Metric").check()
    if not script:
        page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#result h2")).to_contain_text("DN40")
    page.reload()
    expect(words).to_have_text(NOTE, **SLOW)
    expect(box(page, "confirmed-0-note")).to_have_value(NOTE)
    page.get_by_role("button", name="Withdraw the confirmation").click()
    expect(badge).to_contain_text("Provisional")
    page.wait_for_url(lambda address: "confirmed" not in address)
    page.go_back()
    expect(words).to_have_text(NOTE, **SLOW)


def test_a_half_written_note_outlasts_an_answer_and_enter_confirms(page):
    page.goto(AIR, **SLOW)
    slow_down(page, 700)
    box(page, "flow").fill("9000")
    write_the_note(page)
    settled(page)
    page.keyboard.type(".")
    page.keyboard.press("Enter")
    expect(page.locator(".confirmed q")).to_have_text(f"{NOTE}.")


def test_a_note_is_saved_even_if_its_button_was_not_pressed(new_page, owner, device):
    page = new_page(owner)
    page.goto(device.scenarios.get().get_absolute_url(), **SLOW)
    write_the_note(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text(NOTE)).to_be_visible()
    [confirmed] = device.scenarios.get().inputs["confirmed"]
    assert (confirmed["check"], confirmed["note"]) == ("mnfa_assumed", NOTE)
    assert float(confirmed["figures"].split()[0]) == pytest.approx(1.597, rel=0.005)  # in², by TB8102's equation


def test_a_confirmation_ends_when_its_figure_changes(new_page, owner, device):
    page = new_page(owner)
    page.goto(device.scenarios.get().get_absolute_url(), **SLOW)
    write_the_note(page)
    page.keyboard.press("Enter")
    expect(page.locator(".confirmed q")).to_have_text(NOTE)
    settled(page)
    box(page, "flow").fill("11000")
    expect(page.locator(".to-confirm")).to_contain_text("This has changed since it was confirmed.")
