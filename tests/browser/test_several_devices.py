"""Equipment with several devices, in Chromium."""

from playwright.sync_api import expect

from discalc.projects.models import Device, Revision
from sizing.calculator.address import case_query
from tests.browser.driving import SLOW, box, downloaded, fill, follow, press, settled, slow_down
from tests.calculator.test_several_devices import FIRST, SECOND, STAGED


def test_two_staged_valves_go_from_an_empty_form_to_an_approved_sheet(
    new_page, owner, project, add_member, password, poppler
):
    reviewers = {f"Sign as {done}": add_member("reviewer", done) for done in ("checked", "approved")}
    page = new_page(owner)
    verdict = page.locator("#result h2")
    page.goto("/")
    page.get_by_label("Valve alone").check()
    box(page, "orifice").select_option("J")
    for name, typed in {
        "mawp": "100",
        "set_pressure": "100",
        "fluid": "Air",
        "temperature": "60",
        "flow": "20000",
    }.items():
        box(page, name).fill(typed)
    expect(verdict).to_contain_text("Fail", **SLOW)

    press(page, "Add a device")
    expect(box(page, "own-tag")).to_be_focused()
    page.keyboard.type("PSV-2")
    box(page, "set_pressure").fill("105")
    box(page, "orifice").select_option("L")
    # API 520 at 16 % accumulation: 356 * 0.975 * (1.287 + 2.853) in2 * 130.7 psia * sqrt(28.96 / 519.67 R)
    expect(verdict).to_contain_text("PSV-1A (J orifice), PSV-2 (L orifice): 44,3")
    page.locator("#result li", has_text="PSV-1A").get_by_role("link", name="Outlet length").click()
    expect(box(page, "own-tag")).to_have_value("PSV-1A")
    expect(box(page, "outlet_length")).to_be_focused()
    page.keyboard.type("0")

    press(page, "Save to a project")
    fill(page, Equipment_tag="V-1", Protected_equipment="Air receiver")
    page.get_by_label("Cause of overpressure").select_option("blocked_outlet")
    press(page, "Save")
    first, second = Device.objects.get().inputs["devices"]
    assert (first, second) == (FIRST | {"outlet_length": "0 ft"}, SECOND | {"tag": "PSV-2", "orifice": "L"})

    follow(page, "Issue a revision")
    fill(page, Purpose="For construction", Your_password=password)
    press(page, "Sign and issue")
    expect(page.locator("h1")).to_contain_text("Awaiting check", **SLOW)
    for button, reviewer in reviewers.items():
        page = new_page(reviewer)
        page.goto(Revision.objects.get().get_absolute_url())
        fill(page, Your_password=password)
        press(page, button)
    expect(page.locator("h1")).to_contain_text("Approved", **SLOW)
    sheet = downloaded(page, "Issued sheet (PDF)")
    assert poppler.valid(sheet) == [True, True, True]
    assert all(text in poppler.pages(sheet)[0] for text in ("V-1", "PSV-1A", "PSV-2", "105 psig"))


def test_a_late_edit_stays_with_its_device_and_back_undoes_a_removal(page):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(f"/?{case_query(STAGED)}")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    slow_down(page, 300)
    press(page, "PSV-1B")
    box(page, "set_pressure").fill("98")
    expect(box(page, "own-tag")).to_have_value("PSV-1B", **SLOW)
    settled(page)
    expect(box(page, "set_pressure")).to_have_value("105")
    expect(page.locator("#said-devices-0")).to_contain_text("98 psig")
    expect(page.locator("#open-device-1")).to_be_focused()

    page.get_by_role("button", name="Remove this device").dblclick()
    expect(box(page, "set_pressure")).to_have_value("98")
    expect(page.locator("#add-device")).to_be_focused()
    page.go_back()
    expect(box(page, "own-tag")).to_have_value("PSV-1B", **SLOW)
