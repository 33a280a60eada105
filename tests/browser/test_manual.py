import re
from urllib.parse import urlencode

from playwright.sync_api import expect

from discalc.manual import contents
from tests.browser.driving import SLOW, box, settled
from tests.browser.pictures import picture_of_page


def test_a_check_and_a_method_open_their_sections_and_the_form_stays(page, air):
    def opened_by(link):
        with page.context.expect_page() as tab:
            link.click()
        return tab.value

    page.goto(f"/?{urlencode(air | {'size': '2 in', 'inlet_length': '20 ft'})}")
    heading = opened_by(page.locator("#result .fail").get_by_role("link", name="Explain this check")).locator(":target")
    expect(heading).to_have_text("The 8 and 5 rule")
    expect(heading).to_be_in_viewport()

    page.get_by_role("radio", name="Valve alone").check()
    settled(page)
    expect(opened_by(page.get_by_text("Explain this method")).locator(":target")).to_have_text("Valve alone")
    expect(box(page, "mawp")).to_have_value("100")


def test_every_page_fits_a_phone_and_search_leads_to_a_section(page):
    page.set_viewport_size({"width": 360, "height": 740})
    for each in contents.pages().values():
        page.goto(each.url)
        assert page.evaluate("() => document.documentElement.scrollWidth") <= 360, each.name
    page.get_by_role("searchbox").fill("reaction force")
    page.keyboard.press("Enter")
    page.locator(".hits a").first.click()
    expect(page.locator(":target")).to_have_text("Reaction force")


def test_the_first_disc_is_sized_as_it_is_printed(page):
    steps = contents.pages()["start"].passages[0].text
    entered = re.search(
        r"MAWP of (.+?), the fluid (.+?), a temperature of (.+?) and a required flow of (.+?)\. ", steps
    )
    page.goto("/")
    page.get_by_role("radio", name="Gas", exact=True).check()
    for name, value in zip(("mawp", "fluid", "temperature", "flow"), entered.groups(), strict=True):
        box(page, name).fill(value.split()[0])  # The list beside the box already shows the unit.
    for promised in ("Provisional pass", *re.search(r"the result: a (.+?) passes (.+?)\. ", steps).groups()):
        expect(page.locator("#result h2")).to_contain_text(promised, **SLOW)
    settled(page)
    picture_of_page(page, "calculator")
