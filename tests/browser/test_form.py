"""The form's size, its help and its tables, in Chromium."""

import pytest
from playwright.sync_api import expect

from sizing.calculator.address import case_query
from sizing.calculator.examples import EXAMPLES
from tests.browser.driving import SLOW, box, paste, settled
from tests.sweeping import some_of

SCREEN = {"width": 1440, "height": 900}
PIPE = {"type": "pipe", "length": "3 m", "rise": "1 m"}
FIRE_IN_A_LINE = {
    "method": "kr", "units": "metric", "service": "gas", "fluid": "Toluene", "mawp": "6 barg", "application": "fire",
    "load": "fire_wetted", "vessel": "vertical", "vessel_diameter": "2 m", "vessel_length": "3 m", "kr": "0.99",
    "piping": [{"type": "entrance"}, PIPE, {"type": "disc"}, PIPE, {"type": "elbow_90"}, PIPE,
               {"type": "elbow_90"}, {"type": "exit"}],
}  # fmt: skip


def test_a_first_result_needs_no_scrolling(new_page):
    page = new_page(viewport=SCREEN)
    page.goto("/")
    for name in ("mawp", "fluid", "temperature", "flow", "size"):
        expect(box(page, name)).to_be_in_viewport(ratio=1)
    expect(page.locator("#result h2")).to_be_in_viewport(ratio=1)


def test_a_fire_case_in_a_line_is_short_and_each_part_one_line(new_page):
    page = new_page(viewport=SCREEN)
    page.goto(f"/?{case_query(FIRE_IN_A_LINE)}")
    assert page.evaluate("() => document.documentElement.scrollHeight") <= 1900
    assert max(each.bounding_box()["height"] for each in page.locator(".piping li").all()) < 40


def test_help_is_always_there_for_a_screen_reader_and_shows_on_focus(page):
    page.goto("/")
    expect(box(page, "mawp")).to_have_accessible_description(
        "Maximum allowable working pressure, from the vessel's nameplate. For a tank, its design pressure."
    )
    assert page.locator("#help-mawp").bounding_box()["width"] <= 1
    box(page, "mawp").focus()
    assert page.locator("#help-mawp").bounding_box()["width"] > 300


def test_a_pasted_lpg_composition_sizes_its_fire_case(page):
    page.goto("/?service=gas&units=metric&mawp=13.986+barg&relieving_pressure=15+bara&burst_pressure=11+barg")
    box(page, "load").select_option("fire_wetted")
    settled(page)
    box(page, "wetted_area").fill("20")
    page.get_by_role("radio", name="Computed").check()
    settled(page)
    page.get_by_text("Mixture", exact=True).click()
    paste(
        box(page, "composition-0-fluid"),
        "Name\tmol %\nEthane\t1\nPropane\t27,5\ni-Butane\t7,5\nn-Butane\t13\nn-Pentane\t1\n",
    )
    settled(page)
    expect(page.locator("#said-composition-total")).to_have_text("Total: 50", **SLOW)
    page.get_by_role("button", name="Normalise").click()
    expect(box(page, "composition-1-fraction")).to_have_value("55", **SLOW)
    area = page.locator(".key-values div", has_text="Required area").locator("dd").inner_text()
    assert (
        abs(float(area.split()[0].replace(",", "")) / (1.7169 * 645.16) - 1) < 0.045
    )  # by CoolProp's mixture equations


def test_a_slow_answer_shows_that_the_page_is_working(page):
    page.goto("/?service=gas&mawp=100+psig")
    expect(page.locator(".working-on-it")).to_be_hidden()
    page.route("**/*flow=*", lambda route: None)
    box(page, "flow").fill("20000")
    expect(page.locator(".working-on-it")).to_be_visible()


def test_a_saved_scenario_folds_its_device_into_a_summary(new_page, owner, device):
    page = new_page(owner)
    page.goto(device.scenarios.get().get_absolute_url())
    expect(page.locator("#group-device > summary")).to_contain_text("MAWP 100 psig")
    expect(box(page, "flow")).to_be_visible()
    expect(box(page, "mawp")).to_be_hidden()
    page.locator("#result a[href*=mnfa]").click()
    expect(box(page, "mnfa")).to_be_focused()


def test_an_empty_box_shows_its_default_in_the_unit_beside_it(page):
    page.goto("/?service=gas&units=metric&fluid=Air&mawp=10+barg&temperature=20+degC&flow=900+kg/h")
    expect(box(page, "back_pressure_unit")).to_have_value("barg")
    expect(box(page, "back_pressure")).to_have_attribute("placeholder", "0")
    expect(box(page, "burst_pressure")).to_have_attribute("placeholder", "10")
    box(page, "back_pressure_unit").select_option("kPaa")
    box(page, "burst_pressure_unit").evaluate("list => list.closest('details').open = true")
    box(page, "burst_pressure_unit").select_option("bara")
    settled(page)
    expect(box(page, "back_pressure")).to_have_attribute("placeholder", "101.4")  # 14.7 psia
    expect(box(page, "burst_pressure")).to_have_attribute("placeholder", "11.01")


CUT_OFF = """() => {
  for (const group of document.querySelectorAll("#inputs details")) group.open = true;
  const pen = document.createElement("canvas").getContext("2d");
  return [...document.querySelectorAll("#inputs input[type=text], #inputs select")].flatMap((box) => {
    const style = getComputedStyle(box), isList = box.tagName === "SELECT";
    const text = isList ? box.selectedOptions[0].text : box.value ? "" : box.placeholder;
    pen.font = `${isList ? "" : "italic"} ${style.fontSize} ${style.fontFamily}`;
    const room = box.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight) - (isList ? 16 : 0);
    return text && pen.measureText(text).width > room + 1 ? [`${box.name}: ${text}`] : [];
  });
}"""


@pytest.mark.parametrize("units", ["us", "metric"])
def test_on_a_phone_no_default_and_no_choice_is_cut_off(new_page, units):
    page, cut = new_page(viewport={"width": 390, "height": 800}), set()
    for example in some_of(EXAMPLES):
        page.goto(f"/?{case_query(example.case | {'units': units})}", **SLOW)
        cut |= set(page.evaluate(CUT_OFF))
    assert cut == set()
