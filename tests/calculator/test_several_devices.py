"""The form for equipment with several devices, sent as a browser without script sends it."""

import json
from html.parser import HTMLParser

import pytest
from django.http import QueryDict

from sizing.calculator.address import case_query, entered_case
from sizing.calculator.layout import GROUPS
from sizing.engine.fields.devices import DEVICE_FIELDS
from sizing.models import LibraryDisc

VESSEL = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "60 degF", "flow": "40000 lb/h"}
FIRST = {"tag": "PSV-1A", "method": "valve", "orifice": "J", "set_pressure": "100 psig"}
SECOND = {"tag": "PSV-1B", "method": "valve", "orifice": "Q", "set_pressure": "105 psig"}
STAGED = VESSEL | {"devices": [FIRST, SECOND]}


class FormOnPage(HTMLParser):
    """The calculator's boxes, with what they hold."""

    def __init__(self, client, address):
        super().__init__()
        self.client = client
        self.load(client.get(address))

    def load(self, response):
        self.response, self.boxes, self.name = response, {}, None
        self.feed(response.text.partition('id="calculator"')[2].partition('class="outcome"')[0])
        return self

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "select":
            self.name = found["name"]
        elif tag == "option" and self.name and ("selected" in found or self.name not in self.boxes):
            self.boxes[self.name] = found["value"]
        elif tag == "input" and (found["type"] != "radio" or "checked" in found):
            self.boxes[found["name"]] = found.get("value", "")

    def handle_endtag(self, tag):
        self.name = None if tag == "select" else self.name

    def send(self, do=(), to=None, **edits):
        edits = {name.replace("__", "-"): typed for name, typed in edits.items()}
        assert {name for name in edits if not name.startswith("_")} <= self.boxes.keys()
        sent = self.boxes | edits | {"_do": do}
        return self.load(self.client.post(to or self.response.request["PATH_INFO"], sent, follow=True))

    @property
    def case(self):
        return entered_case(QueryDict(self.response.request["QUERY_STRING"]))

    def said(self, place):
        return json.loads(self.response.context["feedback"]).get(place, {})


@pytest.fixture
def form_of(client):
    return lambda case, more="": FormOnPage(client, f"/?{case_query(case)}{more}")


def test_adding_a_device_keeps_the_first_and_removing_it_gives_the_flat_case_again(form_of):
    form = form_of(VESSEL | FIRST).send("add:0:devices")
    assert form.case["devices"] == [FIRST, {"tag": "PSV-1B", "method": "valve"}]
    assert (form.boxes["own-tag"], form.boxes["set_pressure"]) == ("PSV-1B", "")
    assert form.send(set_pressure="105", orifice="Q").case == STAGED | {"tag": "PSV-1A"}
    assert form.send("remove:1:devices").case == VESSEL | FIRST


def test_an_edit_goes_to_the_device_that_was_open_when_it_was_made(form_of):
    form = form_of(STAGED).send("open:1:devices", orifice="K")
    assert (form.case["devices"], form.boxes["orifice"]) == ([FIRST | {"orifice": "K"}, SECOND], "Q")
    assert form.send(["remove:0:devices", "remove:0:devices", "remove:1:devices"]).case == VESSEL | SECOND


def test_a_copy_has_its_own_tag_and_a_spare_follows_a_new_tag(form_of):
    form = form_of(STAGED).send("copy:0:devices").send("open:0:devices", own__spare_for="PSV-1A")
    spare = form.send(own__tag="PSV-7").case["devices"][2]
    assert spare == FIRST | {"tag": "PSV-1C", "spare_for": "PSV-7"}
    assert len(form.send(["copy:0:devices"] * 9).case["devices"]) == 8


def test_each_device_has_its_own_method_lines_and_back_pressure(form_of):
    form = form_of(STAGED, "&_device=1").send("start::outlet_piping", own__back_pressure="5")
    form.send("open:0:devices", **{"outlet_piping-0-length": "6"}).send(method="kr")
    disc, valve = form.case["devices"]
    assert [part["type"] for part in disc["piping"]] == ["entrance", "disc", "exit"]
    line = [{"type": "pipe", "length": "6 ft"}, {"type": "exit"}]
    assert valve == SECOND | {"back_pressure": "5 psig", "outlet_piping": line}
    assert "back_pressure" not in form.case


def test_inputs_for_another_method_stay_with_their_device(form_of):
    form = form_of(STAGED).send("open:1:devices", method="kd")
    assert "orifice" not in form.case["devices"][0]
    assert form.send("open:0:devices").send(method="valve").case["devices"] == [FIRST, SECOND]


def test_one_devices_method_does_not_hide_what_another_uses(form_of):
    discs = VESSEL | {"vacuum": "true", "devices": [{"tag": "A", "size": "2 in"}, {"tag": "B", "size": "3 in"}]}
    assert form_of(discs).send(method="valve").send().case["vacuum"] == "true"


def test_a_disc_from_the_library_goes_to_the_open_device(client_of, owner):
    values = {"disc_maker": "Maker", "disc_model": "R", "size": "2 in"}
    disc = LibraryDisc.objects.create(owner=owner, values=values)
    query = case_query(VESSEL | {"devices": [{"tag": "A"}, {"tag": "B"}]})
    form = FormOnPage(client_of(owner), f"/?{query}&_device=1")
    assert "_disc" in form.boxes
    assert form.send(_disc=f"size:{disc.pk}").case["devices"] == [{"tag": "A"}, {"tag": "B"} | values]


def test_rows_are_pasted_into_the_table_of_the_open_device(form_of):
    case = VESSEL | {
        "basis": "api2000",
        "devices": [{"tag": "A", "method": "breather"}, {"tag": "B", "method": "breather"}],
    }
    form = form_of(case, "&_device=1").send(**{"_paste-pressure_curve": "20 mbarg\t100 Nm3/h\n25 mbarg\t900 Nm3/h"})
    assert [len(row.get("pressure_curve", ())) for row in form.case["devices"]] == [0, 2]


def test_the_unit_switch_converts_every_device(form_of):
    form = form_of(VESSEL | {"devices": [FIRST | {"back_pressure": "10 psig"}, SECOND]}).send(units="metric")
    first, second = form.case["devices"]
    assert (first["back_pressure"], second["set_pressure"]) == ("0.689476 barg", "7.2395 barg")


def test_the_application_is_derived_unless_one_is_chosen(form_of):
    form = form_of(STAGED).send()
    assert "application" not in form.case
    assert form.send(application="primary").send().case["application"] == "primary"


@pytest.mark.parametrize(
    ("fault", "place"),
    [
        ({"tag": "psv-1a"}, "own-tag"),
        ({"spare_for": "PSV-9"}, "own-spare_for"),
        ({"set_pressure": "high"}, "set_pressure"),
        ({"back_pressure": "5 kg"}, "own-back_pressure"),
        ({"mawp": "120 psig"}, "own-mawp"),
        ({"colour": "red"}, "own-colour"),
        ({"piping": [{"type": "pipe", "length": "long"}]}, "piping-0"),
    ],
)
def test_a_message_stands_at_its_devices_field_and_nothing_is_lost(form_of, fault, place):
    case = VESSEL | {"devices": [FIRST, SECOND | fault]}
    form = form_of(case)
    assert "error" in form.said("devices-1") and "error" not in form.said(place)
    assert f'href="#open-device-1" data-box="field-{place}"' in form.response.text
    assert "error" in form.send("open:1:devices").said(place) and f'id="field-{place}"' in form.response.text
    assert form.send().case == case


@pytest.mark.parametrize(
    "wrong",
    [{"devices": "two"}, {"devices": [1]}, {"devices": [FIRST] * 9}, {"devices": [FIRST], "size": "2 in"}],
)
def test_a_list_that_cannot_be_read_stays_in_view(form_of, wrong):
    form = form_of(VESSEL | wrong).send("add:0:devices")
    assert (form.case, form.response.context["result"].status) == (VESSEL | wrong, "invalid")


@pytest.mark.parametrize("odd", [[{}], [{"tag": 5}, {"tag": ["A"], "spare_for": {}, "method": [], "piping": 1}]])
def test_odd_rows_can_be_edited(form_of, odd):
    form = form_of(VESSEL | {"devices": odd}, '&_device=9&_aside={"devices":[1]}').send("copy:0:devices")
    assert len(form.send("open:1:devices").case["devices"]) == len(odd) + 1


def test_every_field_of_a_device_has_its_place_in_the_form():
    assert {name for group in GROUPS for name in group.fields.split()} >= DEVICE_FIELDS
