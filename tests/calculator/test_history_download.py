"""A simulation's history as CSV."""

import csv

from django.urls import reverse

from discalc.projects import editing
from sizing.calculator.address import case_query
from tests.engine.simulation.vessels import ARGON


def rows_of(response):
    assert response["Content-Disposition"] == 'attachment; filename="history.csv"'
    return list(csv.reader(response.content.decode("utf-8-sig").splitlines()))


def test_the_history_is_a_download_in_the_readers_units_and_no_table_on_the_page(client, db):
    query = case_query(ARGON | {"units": "us"})
    page = client.get(f"/?{query}").text
    assert 'name="_download" value="history"' in page and "result-table wide history" not in page
    header, first, *_ = rows_of(client.post("/", f"{query}&_download=history", "application/x-www-form-urlencoded"))
    assert header[1:3] == ["Pressure, psia", "Temperature, °F"]
    assert [round(float(cell), 2) for cell in first[:3]] == [0, 72.52, 80.33]


def test_a_case_without_a_history_gives_its_page(client, db):
    response = client.get(f"/?{case_query(ARGON | {'vessel_volume': None})}&_download=history")
    assert "The vessel is not simulated" in response.text and 'name="_download"' not in response.text


def test_a_saved_scenario_has_its_history_too(project, owner, client_of):
    device = editing.create_device(project, owner, "PSE-7", "Argon receiver")
    editing.save_scenario(device, owner, ARGON | {"scenario": "Blowdown"}, "", device.version)
    response = client_of(owner).get(reverse("scenario", args=[device.scenarios.get().pk]), {"_download": "history"})
    assert float(rows_of(response)[-1][0]) == 10
