import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest
from django.utils.translation import gettext

from discalc.limits.slow_requests import ClientLeft
from discalc.limits.turns import Requester, requester
from discalc.sheets import SheetError, typesetter

ROOT = Path(__file__).parents[2]

# A worker in miniature: it reports which process did each job, and waits for a line between jobs.
WORKER = """
import os, sys
from django.conf import settings
settings.configure(USE_I18N=False)
from discalc.sheets.typesetter import typesetter
typesetter.move_to_own_process()
while True:
    print(typesetter.run(os.getpid), flush=True)
    sys.stdin.readline()
"""


@pytest.fixture
def worker():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", WORKER], cwd=ROOT, text=True, **pipes) as process:
        yield process
        process.kill()


def test_the_typesetters_process_has_a_low_priority(worker):
    typesetter = int(worker.stdout.readline())
    assert os.getpriority(os.PRIO_PROCESS, typesetter) > os.getpriority(os.PRIO_PROCESS, worker.pid)


@pytest.fixture
def in_own_process():
    own = typesetter.Typesetter()
    own._replace()
    yield own
    own._replace()


def test_a_job_whose_process_is_killed_is_refused_and_not_run_again(in_own_process, tmp_path):
    runs = tmp_path / "runs"
    with pytest.raises(SheetError, match="ran out of memory"):
        in_own_process.run(partial(os.system, f"echo $PPID >> {runs}; [ $PPID != {os.getpid()} ] && kill -9 $PPID"))
    [killed] = map(int, runs.read_text().split())
    assert in_own_process.run(os.getpid) not in (killed, os.getpid())


def test_a_process_that_ended_between_two_jobs_is_replaced(in_own_process):
    os.kill(first := in_own_process.run(os.getpid), signal.SIGKILL)
    while Path(f"/proc/{first}").exists():
        time.sleep(0.05)
    assert in_own_process.run(os.getpid) not in (first, os.getpid())


def test_a_long_job_ends_when_its_client_has_left(in_own_process, monkeypatch):
    class Gone(Requester):
        def require_present(self):
            raise ClientLeft

    monkeypatch.setattr(typesetter, "_WORTH_STOPPING_AFTER", 0)
    first, token = in_own_process.run(os.getpid), requester.set(Gone())
    with pytest.raises(ClientLeft):
        in_own_process.run(partial(time.sleep, 600))
    requester.reset(token)
    assert in_own_process.run(os.getpid) != first and not Path(f"/proc/{first}").exists()


def test_the_typesetters_process_ends_with_a_killed_worker(worker):
    assert int(worker.stdout.readline()) != worker.pid
    worker.kill()
    os.set_blocking(output := worker.stdout.fileno(), False)
    for _ in range(300):  # Both hold this pipe, so it ends when both have.
        try:
            assert os.read(output, 1) == b""
            return
        except BlockingIOError:
            time.sleep(0.1)
    pytest.fail("The typesetter outlived its worker.")


def test_a_stuck_job_is_given_up_and_the_next_is_done(monkeypatch):
    own, never = typesetter.Typesetter(), threading.Event()
    with monkeypatch.context() as short, pytest.raises(SheetError, match="took too long"):
        short.setattr(typesetter, "LONGEST_JOB", 0.1)
        own.run(never.wait)
    never.set()
    second = own.run(os.getpid)
    assert second != os.getpid()

    os.kill(second, signal.SIGSTOP)
    with monkeypatch.context() as short, pytest.raises(SheetError, match="took too long"):
        short.setattr(typesetter, "LONGEST_JOB", 0.1)
        own.run(os.getpid)
    assert own.run(partial(gettext, "Verify")) == "Verify"  # Django is ready there.
    third = own.run(os.getpid)
    assert third not in (second, os.getpid()) and not Path(f"/proc/{second}").exists()
    os.kill(third, signal.SIGTERM)


def test_the_wait_for_a_turn_ends(monkeypatch):
    monkeypatch.setattr(typesetter, "LONGEST_WAIT", 0.1)
    own, begun, done = typesetter.Typesetter(), threading.Event(), threading.Event()
    with ThreadPoolExecutor(1) as other:
        other.submit(own.run, lambda: begun.set() or done.wait(60))
        begun.wait(60)
        with pytest.raises(SheetError, match="busy"):
            own.run(os.getpid)
        done.set()
    assert own.run(os.getpid) == os.getpid()


def test_a_stuck_job_does_not_keep_a_command_from_ending():
    script = WORKER.partition("from discalc")[0] + (
        "import time; from discalc.sheets import typesetter as t; t.LONGEST_JOB = 0.1;"
        " t.typesetter.run(lambda: time.sleep(600))"
    )
    ended = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert "took too long" in ended.stderr


def test_a_system_that_cannot_fork_typesets_on_a_thread(monkeypatch):
    for name in ("fork", "register_at_fork"):
        monkeypatch.delattr(os, name)
    assert typesetter.Typesetter().run(threading.current_thread).name == "typesetter"
