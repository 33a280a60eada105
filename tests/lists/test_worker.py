"""Real workers, ended in the middle of a save."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest
from django_tasks_db.models import DBTaskResult

from discalc import sheets
from discalc.lists import running
from discalc.lists.models import Job, JobKind
from discalc.mail import sending
from discalc.projects.managing import create_project
from discalc.projects.models import Device, Event
from tests.lists.jobs import fall_silent, long_list
from tests.processes import our_database_url

pytestmark = pytest.mark.django_db(transaction=True)

ROWS = 250
READING_THE_PLAN = 'SELECT "lists_file"."content"'
DEVICES_WRITTEN = 'INSERT INTO "projects_event"'  # but not committed

# Halts at a query, and leaves PostgreSQL's connection as busy as a signal can find it.
HALTING_WORKER = """
import sys, time
from django.db.backends.signals import connection_created
from discalc.cli import main

query = sys.argv.pop(1)

def halt(execute, sql, parameters, many, context):
    if sql.startswith(query):
        if context["connection"].vendor == "postgresql":
            context["connection"].connection.pgconn.send_query(b"SELECT 1")
        print("halted", flush=True)
        time.sleep(600)
    return execute(sql, parameters, many, context)

connection_created.connect(lambda connection, **_: connection.execute_wrappers.append(halt), weak=False)
main()
"""


@pytest.fixture
def saving(site, work_off):
    site.upload(long_list(ROWS))
    work_off()
    return site.answer(Job.objects.get(), save=True)


@pytest.fixture
def start_worker():
    sheets.prepare()
    address = our_database_url()
    started = []

    def start(*program):
        options = {"cwd": Path(__file__).parents[2], "env": os.environ | {"DATABASE_URL": address}, "text": True}
        command = [sys.executable, *program, "worker"]
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True, **options))
        return started[-1]

    yield start
    for process in started:
        with process, suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def worker_halted_at(saving, start_worker):
    def start(query):
        worker = start_worker("-c", HALTING_WORKER, query)
        assert worker.stdout.readline() == "halted\n"
        return worker

    return start


def wait_until_done():
    for _ in range(2400):
        if Job.objects.at_rest().exists():
            break
        time.sleep(0.05)
    assert Job.objects.get().state == "done"


def assert_saved_once(*, crashes):
    assert Job.objects.get().crashes == crashes
    assert Device.objects.count() == Event.objects.filter(kind="device_imported").count() == ROWS


@pytest.mark.parametrize(
    ("send", "stop", "query"),
    [
        pytest.param(os.killpg, signal.SIGINT, READING_THE_PLAN, id="Ctrl+C"),
        pytest.param(os.killpg, signal.SIGTERM, DEVICES_WRITTEN, id="to every process"),
        pytest.param(os.kill, signal.SIGTERM, DEVICES_WRITTEN, id="to the watcher"),
    ],
)
def test_a_stopped_worker_hands_its_job_back_at_once(send, stop, query, worker_halted_at, work_off, capfd):
    worker = worker_halted_at(query)
    send(worker.pid, stop)
    worker.communicate()
    assert worker.returncode == 0 and capfd.readouterr().err == ""
    assert DBTaskResult.objects.ready().count() == 1 and not Device.objects.exists()
    work_off()
    assert_saved_once(crashes=0)


def test_a_killed_workers_job_is_taken_up_by_the_next(worker_halted_at, start_worker):
    worker = worker_halted_at(DEVICES_WRITTEN)
    os.killpg(worker.pid, signal.SIGKILL)
    worker.communicate()
    assert Job.objects.get().state == "saving" and not Device.objects.exists()
    fall_silent()
    start_worker("manage.py")
    wait_until_done()
    assert_saved_once(crashes=1)


def test_a_stopped_worker_leaves_the_jobs_of_others_alone(saving):
    DBTaskResult.objects.ready().get().claim("other")
    running.hand_back("stopped")
    assert Job.objects.get().ticket == saving.ticket and not DBTaskResult.objects.ready().exists()


def test_a_job_that_does_not_end_holds_up_neither_another_user_nor_the_mail(worker_halted_at, outsider):
    worker_halted_at(READING_THE_PLAN)
    theirs = running.start(create_project(outsider, {"name": "Theirs"}), outsider, JobKind.CSV, "list.csv")
    sending.deliver.enqueue(0)  # There is no such letter, so nothing is sent.
    for _ in range(2400):
        if DBTaskResult.objects.successful().count() == 3:  # with the first job's preview
            break
        time.sleep(0.05)
    assert dict(Job.objects.values_list("kind", "state")) == {"import": "saving", theirs.kind: "done"}
    assert DBTaskResult.objects.successful().filter(queue_name="default").exists()
