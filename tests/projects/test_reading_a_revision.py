"""A reviewer reads the inputs and the calculation steps on the revision's page."""

import re
from html import unescape

from sizing.engine.study import solver


def reading(client, revision):
    section = client.get(revision.get_absolute_url()).text.partition('class="reading"')[2].partition("</section>")[0]
    return " ".join(unescape(re.sub(r"<[^>]+>", "", re.sub(r"</(dt|p)>", " ", section))).split())


def test_the_page_has_the_working_as_issued_in_the_sheets_units(
    change, issue_revision, checker, client_of, monkeypatch
):
    change(units="metric", mawp="6 barg", temperature="40 degC", flow="4000 kg/h")
    revision = issue_revision()
    change(mawp="9 barg")
    monkeypatch.setattr(solver, "study", None)  # Any solving would now raise.
    client = client_of(checker)
    text = reading(client, revision)
    assert "Sign as checked" in client.get(revision.get_absolute_url()).text
    assert "Relieving temperature 40 °C" in text
    assert "= 7.6135 bara" in text  # 6 barg, 10 % more, and 14.7 psia
    assert "9 barg" not in text
    assert "psi" not in text


def test_what_scenarios_share_is_shown_once(add_scenario, issue_revision, mine):
    add_scenario("Fire <b>", "fire", application="fire")
    revision = issue_revision()
    text = reading(mine, revision)
    assert text.count("Maximum burst pressure, with tolerance") == 1
    assert text.count("Maximum accumulated pressure") == 2
    assert "2. Fire <b>" in text


def test_a_device_that_is_only_shown_freezes_nothing(device, issue_revision):
    assert device.solve().transcripts == []
    assert len(issue_revision().record.transcripts) == 1
