import json
import re
from html import unescape
from urllib.parse import parse_qsl, urlsplit
from xml.etree import ElementTree

import pytest
from django.core.management import call_command
from django.http import QueryDict

from sizing.calculator.address import case_query, entered_case
from sizing.calculator.examples import EXAMPLES
from sizing.calculator.layout import GROUPS
from sizing.calculator.shape import shape_of
from sizing.engine import solve
from sizing.engine.fields.case import FIELDS
from sizing.presentation import equations, pictures

AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}
LIVE = {"HX-Request": "true"}
LINE = AIR | {"method": "kr", "piping-0-type": "entrance", "piping-1-type": "disc", "piping-2-type": "exit"}


def shape(sent):
    return shape_of(entered_case(QueryDict(case_query(sent))))


def after(client, sent, drawn_as=None):
    """The case in the address that an edit of the form leads to."""
    response = client.get("/", sent | {"_shape": shape(drawn_as or sent)}, headers=LIVE)
    return dict(parse_qsl(urlsplit(response.get("HX-Push-Url") or response["HX-Replace-Url"]).query))


def feedback(response):
    return json.loads(unescape(re.search(r'data-feedback="([^"]*)"', response.text)[1]))


def test_the_form_places_every_field_once_and_each_has_help():
    assert sorted(name for group in GROUPS for name in group.fields.split()) == sorted(FIELDS.keys() - {"devices"})
    assert all(field.help for field in FIELDS.values())


def test_an_address_is_solved_without_a_database(client):
    page = client.get("/", AIR).text
    assert "1-1/2 in disc: 12,750 lb/h rated, 10,000 required" in page
    assert 'name="mawp" value="100"' in page
    assert 'name="viscosity"' not in page


def test_htmx_gets_the_panel_alone_and_caches_can_tell(client):
    response = client.get("/", AIR, headers=LIVE)
    assert "12,750" in response.text and "<form" not in response.text and 'id="inputs"' not in response.text
    assert "HX-Request" in response["Vary"]
    assert "<form" in client.get("/", AIR, headers=LIVE | {"HX-History-Restore-Request": "true"}).text


def test_a_blank_page_invites_instead_of_complaining(client):
    page = client.get("/").text
    assert "Start with the MAWP" in page and "Fill this in" not in page


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_each_example_survives_its_address_and_draws_sound_pictures(example, client):
    assert entered_case(QueryDict(example.query)).items() <= example.case.items()
    result = solve(example.case)
    assert result.verdict in unescape(client.get(f"/?{example.query}").text)
    drawn = re.findall("<svg.*?</svg>", "".join(pictures.drawn(result.figures)))
    assert len(drawn) == len(result.figures)
    for picture in drawn:
        assert "nan" not in picture.lower().replace("dominant", "")
        assert len(ElementTree.fromstring(picture)) > 3


def test_without_script_the_form_leads_to_its_address(client):
    response = client.post(
        "/", AIR | {"mawp": "100", "mawp_unit": "psig", "k": "", "basis": "asme", "csrfmiddlewaretoken": "x"}
    )
    assert (response.status_code, dict(parse_qsl(urlsplit(response.url).query))) == (303, AIR)


def test_a_unit_typed_into_the_box_wins(client):
    assert after(client, AIR | {"mawp": "7 barg", "mawp_unit": "psig"})["mawp"] == "7 barg"


def test_an_address_without_a_unit_is_not_given_one(client):
    page = client.get("/", AIR | {"mawp": "100"}).text
    assert "Add a unit" in page and '<option value="" selected>?</option>' in page


def test_an_error_stands_at_its_field_and_takes_the_result_away(client):
    response = client.get("/", AIR | {"back_pressure": "120 psig"}, headers=LIVE)
    assert "There is no flow" in feedback(response)["back_pressure"]["error"]
    assert "rated" not in response.text


def test_the_page_shows_how_it_read_an_ambiguous_number(client):
    assert "read as 1500" in feedback(client.get("/", AIR | {"flow": "1,500 lb/h"}, headers=LIVE))["flow"]["remark"]


def test_a_misspelt_or_doubled_parameter_is_an_error_that_stays_in_the_form(client):
    page = client.get("/", AIR | {"back_presure": "50 psig", "utm_source": "mail"}).text
    assert "Did you mean “back_pressure”" in page and 'name="back_presure" value="50 psig"' in page
    assert "utm_source" not in feedback(client.get("/", AIR | {"utm_source": "mail"}))
    assert "mawp" in feedback(client.get("/", AIR | {"mawp": ["100 psig", "200 psig"]}))
    assert "rated," not in client.get("/", AIR | {"mawp": ["100 psig", "200 psig"]}).text


@pytest.mark.parametrize(
    "typed",
    [
        '"><script>alert(1)</script>',
        "{0} %s {{ 7 }}",
        "\0",
        "[[[",
        '[{"type": ["x"], "\\ud800": 1}]',
        "[{}]",
        "9" * 400,
    ],
)
@pytest.mark.parametrize("base", [AIR, LINE, {"method": "certified"}], ids=["kd", "kr", "certified"])
def test_no_text_in_any_field_breaks_the_page_or_becomes_markup(typed, base, client):
    for names in (
        list(FIELDS)[1:],
        ["piping", "disc_sizes", "tag", typed],
        ["piping-1-k", "piping-1-type", "_do", "_shape", "_disc"],
    ):
        response = client.get("/", base | dict.fromkeys(names, typed))
        assert response.status_code == 200
        assert "<script>alert" not in response.text


@pytest.mark.parametrize("method", ["burst", "certified"])
def test_the_preset_service_leaves_with_its_box_and_a_chosen_one_is_kept(client, method):
    assert "service" not in (left := after(client, AIR | {"method": method}, AIR))
    assert after(client, left | {"method": "kd"}, left)["service"] == "gas"
    steam = AIR | {"service": "steam"}
    assert after(client, steam | {"method": method}, steam)["service"] == "steam"


def test_the_kr_tab_takes_the_stated_lengths_into_its_line(client):
    long = AIR | {"inlet_length": "0 m", "outlet_length": "20 m"}
    carried = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "20 m"}, {"type": "exit"}]
    assert json.loads(after(client, long | {"method": "kr"}, long)["piping"]) == carried
    seen_before = LINE | long  # The tab was visited, and left, before the lengths were typed.
    assert json.loads(after(client, seen_before, seen_before | {"method": "kd"})["piping"]) == carried
    unreadable = long | {"outlet_length": "long"}
    assert json.loads(after(client, unreadable | {"method": "kr"}, unreadable)["piping"])[2]["length"] == "long"


@pytest.mark.parametrize(
    ("service", "change", "field", "value"),
    [
        ("liquid", {"service": "gas"}, "density", 0.88 * 62.37),
        ("liquid", {"service": "steam"}, "density", 0.88 * 62.37),
        ("liquid", {"method": "certified", "medium": "air"}, "density", 0.88 * 62.37),
        ("gas", {"service": "liquid"}, "molar_mass", 0.88 * 28.97),
        ("gas", {"method": "kr"}, "specific_gravity", 0.88),
    ],
)
def test_a_specific_gravity_never_passes_from_one_phase_to_the_other(client, service, change, field, value):
    drawn = AIR | {"service": service, "specific_gravity": "0.88"}
    case = after(client, drawn | change, drawn)
    assert case.keys() & {"density", "molar_mass", "specific_gravity"} == {field}
    assert float(case[field].removesuffix(" lb/ft3")) == pytest.approx(value)


def test_a_fluids_name_stays_text_in_the_verdict(client):
    case = {
        "method": "certified",
        "mnfa": "1 in2",
        "set_pressure": "9 barg",
        "temperature": "300 K",
        "molar_mass": 20,
        "k": 1.3,
    }
    assert "&lt;b&gt;gas" in client.get("/", case | {"fluid": "<b>gas"}, headers=LIVE).text


def test_the_unit_switch_converts(client):
    converted = after(client, AIR | {"units": "metric"}, drawn_as=AIR)
    assert (converted["mawp"], converted["flow"], converted["temperature"]) == (
        "6.89476 barg",
        "4535.92 kg/h",
        "37.7778 degC",
    )
    assert after(client, AIR | {"units": "metric"})["mawp"] == "100 psig"


def test_what_a_service_does_not_use_is_kept_for_when_it_returns(client):
    assert '<input type="hidden" name="k" value="1.3">' in client.get("/", AIR | {"service": "liquid", "k": "1.3"}).text


@pytest.mark.parametrize(
    ("button", "types"),
    [
        ("add:0", ["entrance", "pipe", "disc", "exit"]),
        ("add:2", ["entrance", "disc", "pipe", "exit"]),
        ("down:0", ["disc", "entrance", "exit"]),
        ("up:2", ["entrance", "exit", "disc"]),
        ("up:0", ["entrance", "disc", "exit"]),
        ("remove:1", ["entrance", "exit"]),
        ("remove:9", ["entrance", "disc", "exit"]),
    ],
)
def test_rows_are_added_moved_and_removed(button, types, client):
    assert [row["type"] for row in json.loads(after(client, LINE | {"_do": button})["piping"])] == types


def test_a_new_line_starts_with_entrance_disc_and_exit(client):
    assert after(client, AIR | {"method": "kr"}, drawn_as=AIR)["piping"] == after(client, LINE)["piping"]
    assert "piping" not in after(client, LINE | {"total_k": "4"})


def test_a_bad_row_keeps_the_line_and_good_rows_show_their_k(client):
    bad = LINE | {"piping-1-type": "pipe", "piping-1-length": "1 ft", "piping-1-rise": "2 ft"}
    response = client.get("/", bad)
    assert "more than its length" in feedback(response)["piping-1"]["error"]
    assert 'name="piping-1-rise" value="2"' in response.text
    assert feedback(client.get("/", LINE))["piping-0"]["remark"] == "K = 0.5 · Crane TP-410"


def test_a_line_of_201_parts_is_refused_and_kept(client):
    rows = {f"piping-{n}-{name}": value for n in range(201) for name, value in (("type", "pipe"), ("length", "1 ft"))}
    response = client.post("/", AIR | {"method": "kr"} | rows)
    assert "200 rows" in feedback(response)["piping-200"]["error"]
    assert 'name="piping-200-length" value="1"' in response.text


def test_a_broken_8_and_5_rule_carries_over_to_kr(client):
    link = re.search(r'href="([^"]*)">Use the KR', client.get("/", AIR | {"outlet_length": "20 ft"}).text)[1]
    assert "Pipe, 20 ft" in client.get(unescape(link)).text


def test_formulas_are_typeset_with_the_brackets_they_need():
    assert (
        re.sub("<[^>]*>", "", equations.in_numbers("a - (b + c) * (a * c)**2", {"a": 1, "b": -2, "c": 3}))
        == "1 − ((−2) + 3) × (1 × 3)2"
    )
    assert equations.in_symbols("sqrt(T / M)").count("<span") == 4


@pytest.mark.django_db
def test_the_reference_pages_show_the_fixtures(client):
    call_command(
        "loaddata", "gases", "liquids", "real_fluids", "gas_constants", "superheat", "sonic_limits", verbosity=0
    )
    fluids, factors = client.get("/reference/").text, client.get("/reference/factors/").text
    assert fluids.count("service=gas&amp;fluid=") == 33 and "printed as “Nitric Acid”" in fluids
    assert '<th scope="row">3000</th>' + "<td>–</td>" * 4 + "<td>1.00</td><td>0.82</td>" in factors
