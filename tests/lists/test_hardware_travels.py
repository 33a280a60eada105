"""No copy, export or import selects other hardware. Air at 20,000 lb/h needs a 2 in disc, and 1-1/2 in is installed."""

import io
import json

import pytest
from django.core.management import call_command
from django.urls import reverse

from discalc.lists.models import Job
from discalc.projects import editing, managing
from discalc.projects.hardware import installing
from discalc.projects.models import Device

LIST = "tag,equipment,service,fluid,mawp,temperature,flow\nPSE-1,V-1,gas,Air,100 psig,100 degF,10000 lb/h\n"
HIGHER = LIST.replace("10000", "20000")
TOO_SMALL = ("installed", "1-1/2 in", "fail")


def standing(project):
    return list(project.devices.live().values_list("stage", "size", "status"))


@pytest.fixture
def installed(site, owner):
    site.imported(LIST)
    installation = installing.Installation.on(Device.objects.get())
    form = installation.form(0, {"size": "1-1/2 in", "marked_burst_pressure": "100 psig @ 72 F", "lot": '批 "7"'})
    assert installation.add(0, form, owner) == {}
    installing.store(site.project, owner, [installation])
    return Device.objects.get()


@pytest.fixture
def overloaded(site, installed):
    site.imported(HIGHER)
    assert standing(site.project) == [TOO_SMALL]
    return Device.objects.get()


def test_a_copy_of_the_project(site, overloaded, owner):
    copy = managing.create_project(owner, {"name": "Study"}, copy_of=site.project)
    editing.set_dismissal(copy.devices.get(), owner, "fire", "Nothing can burn.")
    assert standing(copy) == [TOO_SMALL]
    assert copy.devices.get().solve().status == "fail"


@pytest.mark.parametrize(("answer", "copy"), [({}, TOO_SMALL), ({"selects_anew": "on"}, ("draft", "2 in", "pass"))])
def test_a_copy_of_the_equipment_is_a_draft_only_on_request(site, overloaded, answer, copy):
    site.client.post(
        reverse("device-duplicate", args=[overloaded.pk]), {"project": site.project.pk, "tag": "PSE-2"} | answer
    )
    assert standing(site.project) == [TOO_SMALL, copy]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_an_export_into_another_project(site, overloaded, make_site, kind):
    content = site.export(kind)
    assert [line.outcome for line in site.upload(content, f"list.{kind}").lines.all()] == ["same"]
    empty, drafted = make_site("Empty"), make_site("Drafted")
    drafted.imported(HIGHER)
    for other in (empty, drafted):
        other.imported(content, f"list.{kind}")
        assert (standing(other.project), other.cases()) == ([TOO_SMALL], site.cases())


def test_a_higher_load_in_an_export(site, installed, make_site):
    content = site.export("csv").replace(b"10000 lb/h", b"20000 lb/h")
    (other := make_site("Other")).imported(content.replace(b"PSE-1", b"PSE-9"))
    site.imported(content)
    assert standing(site.project) == standing(other.project) == [TOO_SMALL]


def test_an_export_whose_row_is_refused_and_corrected_later(site, installed, make_site):
    (other := make_site("Other")).imported(site.export("csv").replace(b"10000 lb/h", b"much"))
    other.imported(HIGHER)
    assert standing(other.project) == [TOO_SMALL]


def test_an_export_on_the_command_line_with_a_further_row(site, installed, tmp_path):
    content = site.export("csv")
    row = b"PSE-1,V-1,More,gas,Air,100 psig,,100 degF,20000 lb/h"
    (path := tmp_path / "list.csv").write_bytes(
        content + row.ljust(len(row) + content.split(b"\n")[0].count(b",") - 8, b",")
    )
    with pytest.raises(SystemExit, match="1"):
        call_command("size", str(path), "--json", stdout=(printed := io.StringIO()))
    results = json.loads(printed.getvalue())
    assert [(each["status"], each["values"]["size"]["value"]) for each in results] == [("pass", 1.5), ("fail", 1.5)]


@pytest.mark.parametrize(("old", "new"), [(b"[{", b"{"), (b'1-1/2 in"', b'wide"'), (b"true}", b'1, ""a"": 2}')])
def test_damaged_hardware_gives_no_verdict(site, overloaded, read, old, new):
    [entry] = read(site.export("csv").replace(old, new)).entries
    assert "not as discalc exported it" in entry.solve().errors[0].message


def test_hardware_that_an_upgrade_fixed_after_the_preview(site, installed):
    hardware = installed.hardware
    Device.objects.update(hardware=[])
    job = site.upload(HIGHER)
    Device.objects.update(hardware=hardware)
    assert "has changed since the preview" in site.answer(job, save=True).problem
    site.answer(Job.objects.first(), save=True)
    assert standing(site.project) == [TOO_SMALL]
