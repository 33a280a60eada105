"""Importing an export never undoes a later edit unasked."""

import re

import pytest

from discalc.lists.importing import open_questions
from discalc.projects import editing
from discalc.projects.models import Device

LIST = "Tag;Scenario;Phase;Fluid;MAWP (barg);Temp (°C);Flow (kg/h)\n"
LIST += "PSE-1;Trip;gas;Air;10;20;900\nPSE-1;Blocked outlet;gas;Air;10;33;500\nPSE-2;Trip;gas;Air;6;20;100\n"


@pytest.fixture(params=["csv", "json"])
def exported(request, site):
    site.imported(LIST)
    return site.export(request.param).decode()


@pytest.fixture
def edit(owner):
    def edit_first(**changes):
        device = Device.objects.order_by("pk").first()
        scenario = device.scenarios.first()
        editing.save_scenario(device, owner, device.case_of(scenario) | changes, "", device.version, scenario)

    return edit_first


def imported(site, content, answer):
    job = site.upload(content)
    assert open_questions(job) == 1 and "older than the project" in site.text
    return site.answer(site.answer(job, {"older": answer}), save=True)


def values(site, *names):
    return [tuple(case.get(name) for name in names) for case in site.cases()]


@pytest.mark.parametrize("is_marked", [True, False])
def test_the_changes_of_both_are_combined(is_marked, site, exported, edit):
    edit(flow="9000 kg/h", mawp="12 barg", z="0.9")
    changed = exported.replace("33 °C", "44 °C")
    imported(site, changed if is_marked else re.sub(r"\d+v1", "", changed), "combine")
    assert values(site, "mawp", "temperature", "flow", "z")[:2] == [
        ("12 barg", "20 °C", "9000 kg/h", "0.9"),
        ("12 barg", "44 °C", "500 kg/h", None),
    ]


@pytest.mark.parametrize(
    ("answer", "kept"),
    [
        ("combine", ("12 barg", "950 kg/h")),
        ("project", ("12 barg", "9000 kg/h")),
        ("overwrite", ("10 barg", "950 kg/h")),
    ],
)
def test_the_user_chooses_where_both_changed_a_value(answer, kept, site, exported, edit):
    edit(flow="9000 kg/h", mawp="12 barg")
    imported(site, exported.replace("900 kg/h", "950 kg/h"), answer)
    assert values(site, "mawp", "flow")[0] == kept


def test_what_was_renamed_or_deleted_since_does_not_come_back(site, exported, edit, owner):
    edit(tag="PSE-9", scenario="Power failure")
    editing.delete_scenario(Device.objects.get(tag="PSE-9").scenarios.last(), owner)
    editing.delete_device(Device.objects.get(tag="PSE-2"), owner)
    imported(site, exported.replace("900 kg/h", "950 kg/h"), "combine")
    assert values(site, "tag", "scenario", "flow") == [("PSE-9", "Power failure", "950 kg/h")]


def test_the_answer_is_not_remembered(site, exported, edit):
    edit(flow="9000 kg/h")
    imported(site, exported, "overwrite")
    edit(flow="8000 kg/h")
    assert open_questions(site.upload(exported)) == 1


def test_a_present_export_asks_nothing_even_if_it_goes_back_to_an_earlier_value(site, edit):
    site.imported(LIST)
    edit(flow="9000 kg/h")
    site.imported(site.export("csv").replace(b"9000 kg/h", b"900 kg/h"))
    assert values(site, "flow")[0] == ("900 kg/h",)
