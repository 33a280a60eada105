"""“Open the sample plant”."""

import math
import re

import pytest
from django.conf import settings

from discalc.lists import running
from discalc.lists.models import Job, JobState
from discalc.projects import managing
from discalc.projects.models import Project

GRADES = dict.fromkeys(("R-101", "V-102", "H-1", "V-201", "TK-301", "V-501"), "clear")
GRADES |= {"E-401": "provisional", "V-601": "fail"}
CHINESE = re.compile("[\u4e00-\u9fff]")


@pytest.mark.django_db(transaction=True)  # A header is solved after the commit.
@pytest.mark.parametrize(("language", "made_up"), [("en", "made up"), ("zh-hans", "虚构")])
def test_one_click_gives_the_whole_plant_in_the_readers_language(language, made_up, owner, client_of):
    client = client_of(owner)
    client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    answer, again = client.post("/projects/sample/"), client.post("/projects/sample/")
    project = Project.objects.get()
    assert answer.url == again.url == project.get_absolute_url()
    assert made_up in project.name
    assert dict(project.devices.values_list("tag", "grade")) == GRADES
    assert (project.actions.count(), project.memberships.get().user) == (2, owner)
    texts = [project.plant, *project.actions.values_list("text", flat=True)]
    for device in project.devices.all():
        texts += [device.description, *device.dismissed.values(), *(each.name for each in device.scenarios.all())]
        assert not {"disc_maker", "disc_model", "certificate"} & device.inputs.keys()
    assert {bool(CHINESE.search(each)) for each in texts} == {language != "en"}

    receiver = project.devices.get(tag="V-601")
    (result,) = receiver.solve(list(receiver.scenarios.all())).results
    # API 520 in SI units, with Kd 0.62, the nameplate's 1,200 mm2, 1,201 kPa and 313.15 K
    capacity = 0.02703 * 0.62 * 1200 * 1201 * math.sqrt(28.97 / 313.15)
    assert result["values"]["utilisation"]["value"] == pytest.approx(9000 / capacity, rel=5e-3)


def test_on_a_slow_server_it_goes_on_as_an_import_and_each_user_has_a_copy(owner, outsider, client_of, monkeypatch):
    monkeypatch.setattr(running, "_run_if_small", lambda job: job)
    answers = [client_of(user).post("/projects/sample/").url for user in (owner, owner, outsider)]
    first, second = Job.objects.order_by("pk")
    assert answers == [each.get_absolute_url() for each in (first, first, second)]
    assert (first.state, second.project.memberships.get().user) == (JobState.READING, outsider)

    managing.set_deleted(first.project, owner, deleted=True)
    client_of(owner).post("/projects/sample/")
    assert Project.objects.live().open_to(owner).get() != first.project
