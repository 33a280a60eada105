"""axe-core on every kind of page. Each is judged at the width of a desk and of a phone, where it must also fit."""

from functools import partial
from urllib.parse import urlencode, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.urls import resolve, reverse
from playwright.sync_api import expect

from discalc.limits.rates import Rate
from discalc.plant import actions
from discalc.projects import editing
from sizing.calculator.examples import EXAMPLES
from sizing.models import LibraryDisc, LibraryFluid
from tests.browser.driving import SLOW, settled
from tests.sweeping import ONE_IN, some_of

DESK, PHONE = {"width": 1360, "height": 900}, {"width": 360, "height": 740}
METHODS = ("kd", "kr", "combination", "certified", "burst")
# Only these rules depend on the width, which spares the phone a second full run.
LAYOUT_RULES = {"runOnly": ["scrollable-region-focusable", "link-name", "button-name", "label", "select-name"]}
# Contrast takes longer than all other rules together, and the pages share their styles. So it is swept over them.
BUT_CONTRAST = {"rules": {"color-contrast": {"enabled": False}}}


def serious(page, options):
    run = "async (options) => (await axe.run(options)).violations"
    found = page.evaluate(run, {"resultTypes": ["violations"]} | options)
    return [
        f"{each['id']} at {[node['target'][0] for node in each['nodes'][:3]]}"
        for each in found
        if each["impact"] in ("serious", "critical")
    ]


def faults_of(page, *, contrast=True):
    page.evaluate(Axe().axe_script)
    page.evaluate("() => document.querySelectorAll('details:not(.examples)').forEach(part => part.open = true)")
    faults = serious(page, {} if contrast else BUT_CONTRAST)
    page.set_viewport_size(PHONE)
    faults += serious(page, LAYOUT_RULES)
    if page.evaluate("() => document.documentElement.scrollWidth") > PHONE["width"]:
        faults.append("wider than a phone")
    page.set_viewport_size(DESK)
    return faults


@pytest.fixture
def judge():
    """Collects, so that one run names the faults of every page."""
    faults = []
    yield lambda page, **rules: faults.extend(f"{page.url[:90]}: {fault}" for fault in faults_of(page, **rules))
    assert not faults, "\n".join(faults)


def walk(page, judge, *starts):
    """Follows the links from these addresses, judges one page of each route, and returns the routes' names."""
    waiting, tried, judged = list(starts), set(), set()
    while waiting:
        address = waiting.pop(0)
        name = resolve(urlsplit(address).path).view_name
        if name in tried or name == "language":
            continue
        tried.add(name)
        if "text/html" in page.request.get(address).headers["content-type"]:
            assert page.goto(address).ok, address
            judge(page, contrast=len(judged) % ONE_IN == 0)
            judged.add(name)
            waiting += page.eval_on_selector_all("a[href^='/']", "links => links.map(link => link.href)")
    return judged


def test_faults_are_noticed(page):
    page.set_content('<html lang="en"><title>Form</title><input size="200"><p style="color: #ddd">Faint')
    assert {fault.split()[0] for fault in faults_of(page)} == {"label", "wider", "color-contrast"}
    assert {fault.split()[0] for fault in faults_of(page, contrast=False)} == {"label", "wider"}


@pytest.mark.parametrize("method", METHODS)
def test_the_calculator_empty_solved_and_in_error(page, judge, method):
    judge = partial(judge, contrast=method in some_of(METHODS))
    page.goto(f"/?method={method}")
    judge(page)
    example = next(each for each in EXAMPLES if each.case.get("method", "kd") == method)
    page.goto(f"/?{example.query}")
    judge(page)
    box = page.locator('[name="mawp"], [name="set_pressure"]').first
    box.fill("plenty")
    expect(box).to_have_attribute("aria-invalid", "true", **SLOW)
    settled(page)
    judge(page)


def test_the_calculator_with_several_devices(page, judge):
    page.goto(f"/?{next(each for each in EXAMPLES if 'devices' in each.case).query}")
    judge(page)


def test_the_calculator_with_a_failure_a_fire_load_and_its_examples(page, judge, air):
    page.goto(f"/?{urlencode(air | {'size': '1 in'})}")
    page.get_by_text("Worked examples").click()
    judge(page)
    page.goto(f"/?{next(each for each in EXAMPLES if 'load' in each.case).query}")
    judge(page)


def test_a_visitors_pages(page, judge):
    unlinked = ("password-reset-sent", "password-changed", "api:openapi-view")
    starts = ["/", *map(reverse, unlinked), reverse("password-set", args=["MQ", "used-token"])]
    assert walk(page, judge, *starts) >= {"reference", "reference-factors", "verify", "sign-up", "password-reset"}
    page.goto(reverse("sign-up"))
    page.eval_on_selector("main form", "form => form.noValidate = true")
    page.get_by_role("button", name="Create account").click()
    expect(page.locator("[aria-invalid=true]").first).to_be_visible()
    judge(page)


def test_a_new_accounts_empty_pages(new_page, judge, outsider):
    page = new_page(outsider)
    for name in ("projects", "waiting", "library"):
        page.goto(reverse(name))
        judge(page)


def test_an_owners_pages(new_page, judge, owner, add_member, device, issue_revision, air):
    revision = issue_revision(user=add_member("editor", "preparer"))
    editing.save_scenario(device, owner, air | {"scenario": "Fire", "flow": ""}, "fire", device.version)
    LibraryDisc.objects.create(owner=owner, values={"disc_maker": "Maker", "disc_model": "R", "size": "2 in"})
    LibraryFluid.objects.create(owner=owner, values={"fluid": "Oil", "density": "900 kg/m3"})
    actions.add(device.project, owner, device, {"text": "Confirm the MNFA", "owner": "Process", "due": "2020-01-01"})
    unlinked = [reverse("sheet-status", args=[revision.identifier]), f"{reverse('save')}?{urlencode(air)}"]
    unlinked += [reverse("device-issue", args=[device.pk]), reverse("device-compare", args=[device.pk])]
    assert walk(new_page(owner), judge, reverse("projects"), *unlinked) >= {
        *("account", "waiting", "library-disc", "library-fluid", "list-import", "list-export"),
        *("project", "project-members", "project-history", "device", "device-edit", "scenario", "revision"),
    }


def test_an_import_and_a_verification(new_page, judge, owner, project, issue_revision):
    def upload(address, name, content):
        page.goto(address)
        page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
        with page.expect_navigation(**SLOW):
            page.locator("main button.primary").first.click()
        judge(page)

    page = new_page(owner)
    rows = b"Tag,Phase,Fluid,MAWP,Temperature,Flow\nA,gas,Air,9 barg,20 degC,90 kg/h\nB,gas,Air,TBD,20 degC,90 kg/h\n"
    upload(reverse("list-import", args=[project.pk]), "list.csv", rows)
    sheet = page.request.get(reverse("revision-sheet", args=[issue_revision().pk])).body()
    for content in (sheet, sheet[:-99]):
        upload(reverse("verify"), "sheet.pdf", content)


def test_the_error_pages(new_page, judge, add_member, device, settings, monkeypatch):
    def visit(address, status):
        assert page.goto(address).status == status
        judge(page)

    page = new_page(add_member("viewer"))
    visit("/nowhere/", 404)
    visit(reverse("device-edit", args=[device.pk]), 403)
    visit("/?" + "a&" * (settings.DATA_UPLOAD_MAX_NUMBER_FIELDS + 1), 400)
    with monkeypatch.context() as patch:
        patch.setattr("discalc.projects.views.scenarios.fetch", None)
        visit(device.scenarios.get().get_absolute_url(), 500)
    settings.RATE_SCALE = 1
    monkeypatch.setattr(Rate, "allowed", 1)
    page.request.get(reverse("list-template"))
    visit(reverse("list-template"), 429)
