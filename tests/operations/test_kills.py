"""SIGKILL in the middle of saves and signatures. KILL_ROUNDS=100 makes a long run of it."""

import os
import random
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPException
from itertools import count, takewhile

import pytest
from django.core.management import call_command
from django.db import connection
from django.urls import reverse

from discalc import sheets
from discalc.projects import editing, review
from discalc.projects.access import changing
from discalc.projects.models import Device, Event, Revision
from discalc.projects.models.project import VIEW

pytestmark = pytest.mark.django_db(transaction=True)

ROUNDS = int(os.environ.get("KILL_ROUNDS", "5"))
STEPS = {"awaiting_check": 1, "awaiting_approval": 2, "approved": 3}


def assert_whole(revision, poppler):
    steps, signatures = STEPS[revision.state], list(revision.signatures.all())
    assert [each.role for each in signatures] == ["prepared", "checked", "approved"][:steps]
    events = Event.objects.filter(device=revision.device, subject=revision.label).order_by("pk")
    assert [each.kind for each in events] == ["issued", "checked", "approved"][:steps]
    assert all(revision.pdf().startswith(each.pdf) for each in signatures)
    assert poppler.valid(revision.pdf()) == [True] * steps
    assert sheets.verify(revision.pdf()).record.identifier == revision.identifier


class Saver:
    """Save number n puts n into the device's row and into the scenario's, so that half a save would show."""

    def __init__(self, visitor, device, air):
        self.visitor, self.device, self.air, self.acknowledged = visitor, device, air, 0

    def stored(self):
        self.device.refresh_from_db()
        return self.device.version - 2

    def run(self, server, killing):
        address = reverse("scenario-save", args=[self.device.scenarios.get().pk])
        for n in counting(self.stored() + 1, killing):
            case = self.air | {"mawp": f"{100 + n} psig", "flow": f"{10000 + n} lb/h"}
            assert self.visitor.post(server, address, **case, _version=n + 1).location == self.device.get_absolute_url()
            self.acknowledged = n

    def check(self, _poppler):
        n, record = self.stored(), self.device.solve()
        assert n - self.acknowledged in (0, 1)  # The last may have been stored and not yet answered.
        assert (record.cases[0]["mawp"], record.cases[0]["flow"]) == (f"{100 + n} psig", f"{10000 + n} lb/h")
        assert self.device.fingerprint == record.fingerprint
        assert sorted(self.device.events.values_list("device_version", flat=True)) == list(range(1, n + 3))
        self.acknowledged = n


class Reviewer:
    """Issues, checks and approves one revision after another. Each signature is a step."""

    def __init__(self, preparer, checker, device, password):
        self.preparer, self.checker, self.device, self.password = preparer, checker, device, password
        self.acknowledged = self.checked = 0

    def stored(self):
        return sum(STEPS[revision.state] for revision in self.device.revisions.all())

    def run(self, server, killing):
        for step in counting(self.stored(), killing):
            number, role = step // 3 + 1, (None, "checked", "approved")[step % 3]
            if role:
                address = reverse("revision-sign", args=[self.device.revisions.get(number=number).pk])
                response = self.checker.post(server, address, role=role, password=self.password)
            else:
                self.device.refresh_from_db()  # Its first issue fixes its hardware, which is a change.
                address = reverse("device-issue", args=[self.device.pk])
                typed = {"label": number, "purpose": "For review", "version": self.device.version, "number": number}
                response = self.preparer.post(server, address, **typed, password=self.password)
            assert (response.location or "").startswith("/revisions/"), (response.status, server.log.read_text())
            self.acknowledged = step + 1

    def check(self, poppler):
        steps = self.stored()
        assert steps - self.acknowledged in (0, 1)
        assert self.device.events.filter(kind__in=("issued", "checked", "approved")).count() == steps
        for revision in self.device.revisions.filter(number__gt=self.checked // 3):
            assert_whole(revision, poppler)
        self.acknowledged = self.checked = steps


def counting(start, killing):
    return takewhile(lambda _number: not killing.is_set(), count(start))


def until_cut_off(actor, server, killing):
    try:
        actor.run(server, killing)
    except (ConnectionError, HTTPException):
        assert killing.is_set(), server.log.read_text()
    finally:
        connection.close()


def test_a_killed_server_loses_no_acknowledged_write(
    our_site, visitor_as, owner, add_member, project, air, password, poppler
):
    def new_device(tag):
        device = editing.create_device(project, owner, tag)
        editing.save_scenario(device, owner, air | {"scenario": "Blocked outlet"}, "", device.version)
        return device

    preparer, checker = visitor_as(owner), visitor_as(add_member("reviewer"))
    savers = [Saver(preparer, new_device(f"PSE-{n}"), air) for n in (1, 2)]
    signer = Reviewer(preparer, checker, new_device("PSE-3"), password)
    actors, chance = [signer, *savers], random.Random(7)
    server = None
    for number in range(1, ROUNDS + 1):
        connection.close()  # so that SQLite has to recover its log, as after a real crash
        server, killing, running = server or our_site.serve("--workers=2"), threading.Event(), []
        with ThreadPoolExecutor(len(actors)) as pool:
            try:
                for actor in actors:  # Each is under way before the next starts.
                    before = actor.acknowledged
                    running.append(pool.submit(until_cut_off, actor, server, killing))
                    while actor.acknowledged == before and not running[-1].done():
                        time.sleep(0.02)
                time.sleep(chance.uniform(0, 1.5))
            finally:
                killing.set()
                # Starting anew is slow, so most rounds spare the one process that handles no request.
                if number % 10 == 3:
                    server.kill()
                    server = None
                else:
                    server.kill_workers()
        for each in running:
            each.result()
        with changing(project, owner, VIEW):  # waits for a commit that was on its way to PostgreSQL
            for actor in actors:
                actor.check(poppler)
    if connection.vendor == "sqlite":
        assert connection.cursor().execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert all(actor.acknowledged >= ROUNDS for actor in actors)
    print(f"{ROUNDS} kills: {sum(each.acknowledged for each in savers)} saves, {signer.acknowledged} signatures")


def killed_after_write(number, action):
    """Does it in a child that is killed after that many writes. False if it had fewer, and so finished."""
    connection.close()
    if not (child := os.fork()):
        writes = count(1)

        def execute(run, sql, *rest):
            result = run(sql, *rest)
            if sql.startswith(("INSERT", "UPDATE", "DELETE")) and next(writes) == number:
                os.kill(os.getpid(), signal.SIGKILL)
            return result

        status = 1
        try:
            with connection.execute_wrapper(execute):
                action()
            status = 0
        finally:
            os._exit(status)
    outcome = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert outcome in (0, -signal.SIGKILL)
    return bool(outcome)


def test_a_kill_after_any_one_write_leaves_no_trace(device, owner, add_member, air, contents, poppler):
    """Chance seldom hits the milliseconds in which a signature is stored."""
    checker, scenario = add_member("reviewer"), device.scenarios.get()
    request = review.IssueRequest(label="A", purpose="For review", version=device.version + 1, number=1)
    sheets.prepare()
    for action in (
        lambda: editing.save_scenario(device, owner, air | {"mawp": "120 psig"}, "", device.version, scenario),
        lambda: review.issue(Device.objects.get(), owner, request, str),
        lambda: review.sign(Revision.objects.get(), checker, sheets.SignerRole.CHECKED),
    ):
        before, writes = contents(), 0
        while killed_after_write(writes + 1, action):
            assert contents() == before
            writes += 1
        assert writes >= 3 and contents() != before
    assert_whole(Revision.objects.get(state="awaiting_approval"), poppler)


def test_a_killed_restore_can_be_done_again(first_format, settings, tmp_path, contents):
    settings.DATA_DIR, before = tmp_path, contents()
    assert killed_after_write(15, lambda: call_command("restore", first_format))
    assert contents() == before
    while connection.vendor == "postgresql" and other_connections():  # The server notices the death in its own time.
        time.sleep(0.05)
    call_command("restore", first_format)
    assert Revision.objects.count() == 3


def other_connections():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) - 1 FROM pg_stat_activity WHERE datname = current_database()")
        return cursor.fetchone()[0]
