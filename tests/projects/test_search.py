"""Every search ignores case in any script, on either database."""

import pytest
from django.urls import reverse

from discalc.projects import editing, managing
from discalc.projects.models import Device, Project

PAIRS = [("Ölraffinerie", "ölraff"), ("Dépôt", "DÉPÔT"), ("Завод", "зАВ"), ("北厂 Nord", "厂 n"), ("5%_\\", "%_\\")]


@pytest.mark.parametrize(("stored", "typed"), PAIRS)
def test_each_searched_field(owner, project, device, air, stored, typed):
    named = [managing.create_project(owner, {"name": field, field: stored}) for field in ("name", "client", "plant")]
    assert set(Project.objects.matching(typed)) == set(named)

    devices = [editing.create_device(project, owner, *details) for details in ((stored, ""), ("A", stored))]
    for field in ("scenario", "fluid"):
        devices.append(each := editing.create_device(project, owner, field, ""))
        editing.save_scenario(each, owner, air | {"scenario": "S", field: stored}, "", each.version)
    assert set(Device.objects.matching(typed)) == set(devices)


def test_a_wildcard_is_text_and_a_missing_fluid_is_none(project, owner, device):
    editing.save_scenario(device, owner, {"scenario": "Empty"}, "", device.version)
    assert not any(Device.objects.matching(typed) for typed in ("%", "_", "None", "null"))


def test_pages_and_administration(owner, project, make_user, client_of):
    managing.create_project(owner, {"name": "Ölraffinerie"})
    editing.create_device(project, owner, "PSE-7", "Ölraffinerie")
    owner.is_staff = owner.is_superuser = True
    owner.save()
    make_user("ölraffinerie")
    client = client_of(owner)
    assert "Ölraffinerie" in client.get(reverse("projects"), {"q": "ölraff"}).text
    assert "PSE-7" in client.get(project.get_absolute_url(), {"q": "ölraff"}).text
    assert client.get(reverse("admin:accounts_user_changelist"), {"q": "ÖLRAFF"}).context["cl"].result_count == 1
