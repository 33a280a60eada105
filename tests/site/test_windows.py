"""What can be shown of Windows on Linux: its Git's line ends, and a Python without what only POSIX has."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
READ_BY_A_SHELL = ["run", ".ci/run", ".ci/with-postgresql", "manage.py", "Dockerfile", "system-packages.txt"]
KEPT_AS_SAVED = ["tests/lists/files/as-saved.csv", "tests/operations/site-format-1.zip"]

# Modules that choose their calls by the platform's name are imported while those of Linux are still there.
WITHOUT_POSIX = """
import asyncio, multiprocessing, os, random, signal, subprocess, sys, threading, time
import concurrent.futures.process, concurrent.futures.thread, logging, shutil, tempfile
import numpy, platformdirs, weasyprint

for name in "fcntl grp pty pwd readline resource syslog termios tty".split():
    sys.modules[name] = None
calls = '''chown fchmod fchown fdatasync fork forkpty getegid geteuid getgid getloadavg getpgid getuid killpg lockf
    mkfifo nice O_CLOEXEC O_DIRECTORY O_NOFOLLOW O_NONBLOCK register_at_fork sched_getaffinity setsid statvfs sysconf
    uname wait'''
signals = "alarm pthread_sigmask setitimer SIGALRM SIGCHLD SIGHUP SIGKILL SIGPIPE SIGQUIT SIGUSR1 SIGUSR2"
for module, names in ((os, calls), (signal, signals), (time, "tzset")):
    for name in names.split():
        delattr(module, name)
del multiprocessing.context._concrete_contexts["fork"]

from discalc.cli import main
main()
"""


def test_a_checkout_by_git_for_windows_is_the_same_bytes(tmp_path):
    def git(*arguments):
        subprocess.run(["git", "-c", "core.autocrlf=true", *arguments], cwd=tmp_path, check=True, capture_output=True)

    names = [*READ_BY_A_SHELL, *KEPT_AS_SAVED]
    for name in (".gitattributes", *names):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    git("init")
    git("add", ".")
    git("checkout-index", "--all", "--prefix=checkout/")
    assert [name for name in names if (tmp_path / "checkout" / name).read_bytes() != (ROOT / name).read_bytes()] == []


@pytest.fixture
def discalc(tmp_path):
    """With no user's name, and with files and output in a Western Windows' encoding where none is named."""
    inherited = {name: value for name, value in os.environ.items() if name not in ("LOGNAME", "USER", "DATABASE_URL")}
    own = {"DISCALC_DATA_DIR": str(tmp_path / "data"), "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "cp1252"}
    own |= {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}

    def run(*arguments):
        command = [sys.executable, "-c", WITHOUT_POSIX, *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=inherited | own, capture_output=True, encoding="cp1252")
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout

    return run


def test_size_needs_no_posix_even_for_a_long_list(discalc, tmp_path, air):
    (tmp_path / "list.json").write_text(json.dumps([air | {"tag": "爆破片"}] * 1001))
    assert discalc("size", "list.json").count("PASS") == 1001


def test_sheet_and_verify_need_no_posix(discalc, tmp_path, air):
    (tmp_path / "case.json").write_text(json.dumps(air | {"tag": "爆破片"}))
    assert discalc("sheet", "case.json", "--output", "sheet.pdf") == "Wrote sheet.pdf.\n"
    assert discalc("verify", "sheet.pdf").startswith("Unaltered, and signed by this server.")
