import os
import signal
import time
from contextlib import suppress
from pathlib import Path

from tests.processes import children


def test_ctrl_c_stops_a_server_quietly_even_while_its_worker_warms_up(our_site):
    server = our_site.serve().ready()
    for _look in range(6000):
        if any(map(children, children(server.process.pid))):  # The worker has forked its typesetter.
            break
        time.sleep(0.01)
    os.killpg(server.process.pid, signal.SIGINT)
    server.process.communicate()
    assert (server.process.returncode, server.log.read_text()) == (0, "")


def watcher_of(server, other_than=None):
    for _look in range(2400):
        for child in set(children(server.process.pid)) - {other_than}:
            with suppress(OSError):
                if b"--parent" in Path(f"/proc/{child}/cmdline").read_bytes():
                    return child
        time.sleep(0.05)
    raise AssertionError("No watcher runs.")


def test_a_killed_watcher_is_replaced_and_that_is_said(our_site):
    server = our_site.start("serve", "--port=0", "--workers=1").ready()
    killed = watcher_of(server)
    os.kill(killed, signal.SIGKILL)
    successor = watcher_of(server, other_than=killed)
    server.process.terminate()
    server.process.communicate()
    (line,) = server.log.read_text().splitlines()
    assert line.endswith(f"The background worker (pid {killed}) has ended. Starting another.")
    assert server.process.returncode == 0 and not Path(f"/proc/{successor}").exists()
