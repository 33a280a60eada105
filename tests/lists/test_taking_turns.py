"""One user's slow import holds up neither a web worker, another user nor the mail."""

import pytest
from django_tasks_db.models import DBTaskResult

from discalc.lists import running
from discalc.lists.models import Job
from discalc.lists.worker import due, queue_runner
from discalc.projects.models import Device
from tests.lists.jobs import long_list

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_users_next_job_waits_for_the_first_and_nobody_elses_does():
    assert due(["user-1", "user-1", "default", "user-2", "user-2"], {"user-1"}, ["user-1"]) == ["default", "user-2"]


def test_a_free_place_goes_to_the_user_who_was_served_longest_ago():
    at_work, served = {"user-1", "user-2", "user-3"}, ["user-5", "user-4"]
    assert due(["user-4", "user-5", "user-6"], at_work, served) == ["user-6"]
    assert due(["user-4", "user-5"], at_work, served) == ["user-5"]
    assert due(["user-5", "default"], at_work | {"user-4"}, served) == ["default"]


def test_a_users_turn_is_one_job(site, owner):
    first, second = site.upload(long_list(150)), site.upload(long_list(150))
    queue_runner("tests", "default").run()
    assert DBTaskResult.objects.ready().count() == 2
    queue_runner("tests", f"user-{owner.pk}").run()
    assert [Job.objects.get(pk=job.pk).state for job in (first, second)] == ["preview", "reading"]


def test_a_short_list_of_slow_cases_goes_on_in_the_background(site, work_off, monkeypatch):
    monkeypatch.setattr(running, "LONGEST_IN_A_REQUEST", 0)
    job = site.upload(long_list(3))
    assert (site.page.status_code, job.state, job.is_small) == (200, "reading", False)
    work_off()
    site.answer(Job.objects.get(), save=True)
    work_off()
    assert Device.objects.count() == 3


def test_a_job_that_runs_out_of_time_says_how_far_it_came(site, work_off, monkeypatch):
    monkeypatch.setattr(running, "LONGEST_IN_BACKGROUND", 0)
    site.upload(long_list(150))
    work_off()
    job = Job.objects.get()
    assert job.state == "failed" and "0 of 150 items" in job.problem and "Divide the list" in job.problem
    assert not DBTaskResult.objects.ready().exists()
