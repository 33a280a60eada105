"""The badge and the checklist on the calculator's panel."""

import re

import pytest
from django.urls import reverse

from sizing.calculator.address import case_query
from sizing.calculator.anchors import anchor_of, box_in
from sizing.calculator.examples import EXAMPLES
from sizing.engine import solve
from sizing.engine.fields.case import FIELDS
from sizing.engine.inputs.parse import read_choices

pytestmark = pytest.mark.django_db


def test_a_warning_stands_apart_from_what_is_to_confirm(client, air):
    page = client.get(reverse("calculator"), air | {"kd": "0.9"}).text
    checklist = re.search(r'class="to-confirm".*?</ul>', page)[0]
    assert re.findall(r'href="#([^"]+)"', checklist) == ["id_mnfa_0", "id_inlet_length_0"]
    assert "overstates" not in checklist and "<b>Warning</b>" in page
    assert re.findall(r'class="badge (\w+)"', page) == ["doubtful", "doubtful"]  # the panel and the phone's bar


def test_a_link_to_any_field_has_a_target_in_any_form(client):
    for example in (each for each in EXAMPLES if "devices" not in each.case):
        page = client.get(f"{reverse('calculator')}?{case_query(example.case)}").text
        ids, choices = set(re.findall(r' id="([^"]+)"', page)), read_choices(example.case)
        # A field that applies without being offered has a box only once a check calls for it.
        named = [name for name, field in FIELDS.items() if field.offered(choices) or not field.applies(choices)]
        named += [check.field for check in solve(example.case).checks]
        assert {anchor_of(name, choices) for name in (*named, "")} - ids == set(), example


def test_a_link_from_a_check_of_several_devices_opens_its_device(client):
    for example in (each for each in EXAMPLES if "devices" in each.case):
        for check in (each for each in solve(example.case).checks if each.to_confirm):
            box, index = box_in(example.case, check.field, check.device)
            page = client.get(f"/?{example.query}&_device={index}").text
            assert f'id="{box}"' in page and (index is None or f'name="own-tag" value="{check.device}"' in page)


@pytest.mark.parametrize("script", [True, False])
def test_an_item_unfolds_its_group_and_takes_the_focus_to_its_box(new_page, air, script):
    page = new_page(java_script_enabled=script)
    page.goto(f"/?{case_query(air | {'operating_pressure': '60 psig'})}")
    link = page.locator(".to-confirm a[href='#id_disc_type']")
    page.locator("#group-band summary").click()
    assert not page.locator("#id_disc_type").is_visible()
    link.click()
    assert page.locator("#id_disc_type:focus").is_visible()
