"""The form's tables, and the inputs that it hides."""

import json
from html import unescape
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.calculator.test_page import AIR, LINE, after, shape

MIX = AIR | {"composition-0-fluid": "propane", "composition-0-fraction": "30", "composition-1-fraction": ""}
MIX |= {"composition-2-fluid": "n-butane", "composition-2-fraction": "10", "composition_basis": "mole"}


def rows(case):
    return [(row.get("fluid"), row.get("fraction")) for row in json.loads(case["composition"])]


def test_empty_rows_drop_out_and_one_click_normalises(client):
    assert rows(after(client, MIX)) == [("propane", "30"), ("n-butane", "10")]
    assert "Total: 40" in client.get("/", MIX).text
    assert rows(after(client, MIX | {"_do": "normalise::composition"})) == [("propane", "75"), ("n-butane", "25")]
    assert rows(after(client, MIX | {"_do": "remove:0:composition"})) == [("n-butane", "10")]


def test_pasted_rows_replace_the_table_and_their_heading_sets_the_basis(client):
    pasted = after(client, MIX | {"_paste-composition": "Component\twt %\r\nMethane\t90,5\r\nEthane\t9,5\r\n"})
    assert [(name, float(share.strip(" %").replace(",", "."))) for name, share in rows(pasted)] == [
        ("Methane", 90.5),
        ("Ethane", 9.5),
    ]
    assert pasted["composition_basis"] == "mass"


def test_a_pasted_column_fills_down(client):
    column = {"_do": "paste:0:composition:fraction:55\n40\n5"}
    assert rows(after(client, MIX | column)) == [("propane", "55"), (None, "40"), ("n-butane", "5")]


def test_a_heading_in_a_link_is_not_lost_with_its_text(client):
    case = AIR | {"composition": "hydrogen 20 wt%; methane 80 wt%", "composition_basis": "mole"}
    assert "gives a different basis" in client.get("/", case).text


def test_text_that_is_no_table_stays_in_its_box(client):
    text = "propane; " * 500
    page = client.post("/", AIR | {"_paste-composition": text}, follow=True).text
    assert 'name="composition" rows' in page and text.strip() in page


def test_a_row_has_its_own_error(client):
    page = client.get("/", MIX | {"composition-2-fluid": "LPG", "composition-2-fraction": "70"}).text
    assert 'class="said error" id="said-composition-1"' in page


@pytest.mark.parametrize(
    ("typed", "change", "name"),
    [
        ({}, {"method": "burst"}, "flow"),
        ({"method": "combination", "orifice": "J"}, {"method": "kd"}, "orifice"),
        ({"load": "fire_wetted", "wetted_area": "9 m2", "flow": ""}, {"load": "given"}, "wetted_area"),
    ],
)
def test_what_another_tab_would_warn_about_is_hidden_and_comes_back(typed, change, name, client):
    drawn = AIR | typed
    away = after(client, drawn | change, drawn)
    assert name not in away and json.loads(away["_aside"])[name] == drawn[name]
    page = unescape(client.get("/", away).text)
    assert "These inputs are kept, but are not used" in page and "Doubtful" not in page
    back = after(client, away | {key: drawn.get(key, "kd") for key in change}, away)
    assert (back[name], "_aside" in back) == (drawn[name], False)


def test_the_same_input_in_a_link_is_a_warning_with_a_box_to_clear(client):
    page = client.get("/", AIR | {"orifice": "J"}).text
    assert "Doubtful" in page and '<select name="orifice"' in page


def test_a_scenarios_own_choice_takes_nothing_from_its_device(client):
    water = LINE | {"service": "liquid", "total_rise": "9 ft"}
    assert after(client, water | {"service": "two_phase"}, water)["total_rise"] == "9 ft"


def test_a_built_line_follows_to_the_kd_tab_and_is_judged_there(client):
    built = LINE | {"piping-2-type": "pipe", "piping-2-length": "200 ft"}
    assert "pipe diameters long" in client.get("/", after(client, built | {"method": "kd"}, built)).text
    assert "piping" not in after(client, LINE | {"method": "kd"}, LINE)


def test_commands_name_rows_as_they_were_drawn(client):
    assert rows(after(client, MIX | {"_do": "remove:2:composition"})) == [("propane", "30")]
    sent = LINE | {"_do": ["add:0", "up:2", "up:2", "remove:0"], "_shape": shape(LINE)}
    line = parse_qs(urlsplit(client.post("/", sent).url).query)["piping"][0]
    assert [row["type"] for row in json.loads(line)] == ["exit", "pipe", "disc"]


@pytest.mark.parametrize(
    ("command", "left"),
    [
        ("paste:3:composition:fluid:hydrogen\t0.45", [("propane", "30"), ("n-butane", "10"), ("hydrogen", "0.45")]),
        ("paste:0:composition:fluid:hydrogen\t0.45", [("hydrogen", "0.45"), ("n-butane", "10")]),
        ("paste:0:composition:fluid:hydrogen\t1\nargon\t99", [("hydrogen", "1"), ("argon", "99")]),
    ],
)
def test_only_a_whole_table_replaces_the_rows(command, left, client):
    assert rows(after(client, MIX | {"_do": command})) == left


def test_a_pasted_columns_heading_sets_the_basis(client):
    case = after(client, MIX | {"composition-1-fluid": "ethane", "_do": "paste:0:composition:fraction:wt %\n5\n6\n89"})
    assert (rows(case), case["composition_basis"]) == ([("propane", "5"), ("ethane", "6"), ("n-butane", "89")], "mass")


@pytest.mark.parametrize(
    ("heading", "said"),
    [
        ("Component\tAnteil q", "by mole or by mass"),
        ("Component\tLiq Vol %", "liquid volumes"),
        ("mol %\twt %", "Correct"),
    ],
)
def test_a_heading_that_gives_no_one_basis_is_asked_about_and_its_text_is_kept(heading, said, client):
    text = f"{heading}\nhydrogen\t50\nnitrogen\t50"
    page = client.post("/", MIX | {"_paste-composition": text}, follow=True)
    assert page.context["result"].status == "invalid"
    assert said in page.text and f"{text}</textarea>" in page.text


def test_a_name_beside_another_fluids_composition_is_asked_about(client):
    case = MIX | {
        "fluid": "Hydrogen",
        "composition-0-fraction": "90",
        "temperature": "200 degF",
        "properties": "computed",
    }
    assert "Which of the two do you mean?" in client.get("/", case).text
    named, mixed = (after(client, case | {"_do": f"clear::{name}"}) for name in ("composition", "fluid"))
    assert (named["fluid"], named.keys() & {"composition", "composition_basis"}) == ("Hydrogen", set())
    assert ("fluid" in mixed, len(rows(mixed))) == (False, 2)
    assert "Which of the two" not in client.get("/", mixed).text


def test_a_parts_stray_input_goes_only_when_its_type_is_changed(client):
    elbow = LINE | {"piping-0-type": "elbow_90", "piping-0-length": "9 ft"}
    assert "9 ft" in after(client, elbow)["piping"]
    assert "9 ft" not in after(client, elbow, elbow | {"piping-0-type": "pipe"})["piping"]


@pytest.mark.parametrize("typed", ["85\t120 lb/h", "85\n120 lb/h"])
def test_two_values_from_an_address_stay_two_in_their_box(typed, client):
    shown = client.get("/", AIR | {"flow": typed}).context["form"].fields["flow"].initial[0]
    assert "two values" in client.get("/", AIR | {"flow": shown, "flow_unit": "lb/h"}).text
