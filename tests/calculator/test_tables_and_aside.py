"""The form's tables, and the boxes that it puts aside."""

import json
from html import unescape

import pytest

from tests.calculator.test_page import AIR, LINE, after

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


def test_a_heading_in_an_address_is_not_lost_with_its_text(client):
    case = AIR | {"composition": "hydrogen 20 wt%; methane 80 wt%", "composition_basis": "mole"}
    assert "says otherwise" in client.get("/", case).text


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
def test_what_another_tab_would_doubt_is_put_aside_and_comes_back(typed, change, name, client):
    drawn = AIR | typed
    away = after(client, drawn | change, drawn)
    assert name not in away and json.loads(away["_aside"])[name] == drawn[name]
    page = unescape(client.get("/", away).text)
    assert "Put aside" in page and "in doubt" not in page
    back = after(client, away | {key: drawn.get(key, "kd") for key in change}, away)
    assert (back[name], "_aside" in back) == (drawn[name], False)


def test_the_same_input_in_an_address_is_a_doubt_with_a_box_to_clear(client):
    page = client.get("/", AIR | {"orifice": "J"}).text
    assert "in doubt" in page and '<select name="orifice"' in page


def test_a_scenarios_own_choice_takes_nothing_from_its_device(client):
    water = LINE | {"service": "liquid", "total_rise": "9 ft"}
    assert after(client, water | {"service": "two_phase"}, water)["total_rise"] == "9 ft"


def test_a_built_line_follows_to_the_kd_tab_and_is_judged_there(client):
    built = LINE | {"piping-2-type": "pipe", "piping-2-length": "200 ft"}
    assert "pipe diameters long" in client.get("/", after(client, built | {"method": "kd"}, built)).text
    assert "piping" not in after(client, LINE | {"method": "kd"}, LINE)
