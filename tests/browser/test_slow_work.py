"""What the user sees while the server calculates for long, and when it refuses to."""

import threading

from playwright.sync_api import expect

from discalc.limits import calculating, slow_requests
from sizing.calculator.address import case_query
from sizing.engine.study.device import solve_device
from tests.browser.driving import SLOW, box, downloaded, settled

WORKING = "The server is still working on this."


def test_a_slow_save_shows_how_long_it_has_taken(new_page, owner, device, monkeypatch):
    page, may_finish = new_page(owner), threading.Event()
    page.goto(device.scenarios.get().get_absolute_url())
    box(page, "flow").fill("12000")
    settled(page)
    monkeypatch.setattr(
        calculating, "solve_device", lambda cases, causes: may_finish.wait(60) and solve_device(cases, causes=causes)
    )
    # Playwright cannot look at a page that is being left, so the page itself reports.
    shown = []
    page.expose_function("report", lambda text: (shown.append(text), may_finish.set()))
    page.evaluate(
        """() => {
          const notice = document.getElementById("working");
          notice.addEventListener("toggle", () => notice.checkVisibility() && report(notice.innerText));
        }"""
    )
    page.get_by_role("button", name="Save", exact=True).click(timeout=90_000)
    expect(page.get_by_text("is saved")).to_be_visible(**SLOW)
    assert WORKING in shown[0] and shown[0].endswith(" s")
    expect(page.get_by_text(WORKING)).to_be_hidden()


def test_a_download_leaves_no_notice_behind(page, air):
    page.clock.install()
    page.goto(f"/?{case_query(air)}")
    assert downloaded(page, "Draft sheet (PDF)").startswith(b"%PDF")
    page.clock.run_for(5000)
    expect(page.get_by_text(WORKING)).to_be_hidden()


def test_the_panel_says_why_it_was_refused(page, air, monkeypatch, settings):
    page.goto(f"/?{case_query(air)}")
    monkeypatch.setattr(slow_requests, "SLOW_FROM", 0)
    monkeypatch.setattr(slow_requests, "_LOOK_EVERY", 0)
    settings.REQUEST_SECONDS = 1e-9
    box(page, "flow").fill("12000")
    expect(page.locator("#result")).to_contain_text("seconds of calculation.", **SLOW)
