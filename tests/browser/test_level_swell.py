"""A boil-up is asked for its level and its foaming, and then shows its swell, in Chromium."""

from playwright.sync_api import expect

from tests.browser.driving import SLOW, box, settled

STILL = "/?units=metric&service=gas&fluid=Toluene&load=boil_up&mawp=4+barg&heat_input=800+kW"


def test_a_still_is_sized_for_its_swell(page):
    page.goto(STILL, **SLOW)
    result = page.locator("#result")
    expect(result).to_contain_text("Level swell is not calculated")
    box(page, "vessel").select_option("vertical")
    for name, text in {"vessel_diameter": "1.6", "vessel_length": "2", "liquid_level": "70 %"}.items():
        box(page, name).fill(text)
    box(page, "foaming").select_option("false")
    settled(page)
    expect(result).to_contain_text("The liquid swells to the top of the vessel")
    expect(result).not_to_contain_text("taken as clean")
    for title in ("Level swell", "Required area against the fill"):
        expect(result.get_by_role("img", name=title)).to_be_visible()
