"""The vessel over time, in Chromium."""

import csv

import pytest
from playwright.sync_api import expect

from sizing.calculator.address import case_query
from tests.browser.driving import SLOW, box, downloaded, settled
from tests.engine.simulation.vessels import STILL


def test_a_simulation_is_asked_for_in_the_form_and_reaches_its_csv_and_its_sheet(page, poppler):
    page.goto(f"/?{case_query(STILL | {'simulate': None})}")
    page.get_by_text("Vessel over time", exact=True).click()
    box(page, "simulate").select_option("true")
    box(page, "catch_tank").select_option("horizontal", **SLOW)
    box(page, "duration").fill("25 min")
    settled(page)
    titles = [
        f"{what} over time" for what in ("Vessel pressure", "Vessel temperature", "Vented flow", "Vessel contents")
    ]
    for title in (*titles, "Catch tank"):
        expect(page.get_by_role("img", name=title)).to_be_visible()

    header, *rows = csv.reader(downloaded(page, "Download the history (CSV)").decode("utf-8-sig").splitlines())
    assert header == ["Time, s", "Pressure, bara", "Temperature, °C", "Flow, kg/h", "Vapour quality", "Mass, kg"]
    assert (float(rows[0][2]), float(rows[-1][0])) == pytest.approx((20, 1500))

    sheet = " ".join(poppler.pages(downloaded(page, "Draft sheet (PDF)")))
    assert all(text in sheet for text in (*titles, "Simulated peak pressure", "Catch tank diameter"))
