"""Real processes of the program, on the database that the tests run on, and a browser's part in talking to them."""

import os
import re
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, suppress
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from pathlib import Path
from urllib.parse import urlencode
from uuid import uuid4

import pytest
from django.apps import apps
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection, connections

from discalc import sheets
from discalc.backup.tables import kept_models
from tests.processes import children, our_database_url, postgresql_url

MANAGE = [sys.executable, str(Path(__file__).parents[2] / "manage.py")]
RESTORED = {}


class Site:
    """A data folder and a database, for commands and servers."""

    def __init__(self, folder, url, servers, **variables):
        self.folder, self.servers = folder, servers
        own = {"DATA_DIR": folder, "RATE_SCALE": 0, **variables}
        self.environment = os.environ | {"DATABASE_URL": url} | {f"DISCALC_{name}": str(own[name]) for name in own}

    def run(self, *arguments, **options):
        return subprocess.run([*MANAGE, *arguments], env=self.environment, capture_output=True, check=False, **options)

    def start(self, *arguments):
        self.servers.append(Server(self, [*MANAGE, *arguments]))
        return self.servers[-1]

    def serve(self, *arguments):
        return self.start("serve", "--port=0", "--workers=1", "--no-background", *arguments)


class Server:
    def __init__(self, site, command):
        self.log = site.folder.with_name(f"{uuid4()}.log")
        with self.log.open("w") as log:
            output = {"stdout": subprocess.PIPE, "stderr": log, "text": True}
            self.process = subprocess.Popen(command, env=site.environment, start_new_session=True, **output)
        self.port = None

    def ready(self):
        if not self.port:
            address = re.search(r"127\.0\.0\.1:(\d+)", self.process.stdout.readline())
            assert address, self.log.read_text()
            self.port = int(address[1])
        return self

    def kill_workers(self):
        """The server replaces them."""
        for child in children(self.process.pid):
            os.kill(child, signal.SIGKILL)

    def kill(self):
        """The server and every process that it started."""
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.communicate()


class Visitor:
    """Keeps its cookies from one server to the next, as a browser does behind a load balancer."""

    def __init__(self, **cookies):
        self.cookies = {"csrftoken": uuid4().hex, **cookies}

    def get(self, server, address):
        return self._send(server, "GET", address, None)

    def post(self, server, address, **fields):
        return self._send(server, "POST", address, urlencode(fields))

    def _send(self, server, method, address, body):
        headers = {
            "Cookie": "; ".join(f"{name}={value}" for name, value in self.cookies.items()),
            "X-CSRFToken": self.cookies["csrftoken"],
            "Content-Type": "application/x-www-form-urlencoded",
        }
        with closing(HTTPConnection("127.0.0.1", server.ready().port, timeout=120)) as link:
            link.request(method, address, body, headers)
            response = link.getresponse()
            response.content = response.read()
        for header in response.headers.get_all("Set-Cookie", ()):
            self.cookies |= {name: each.value for name, each in SimpleCookie(header).items() if name != "messages"}
        response.location = response.headers["Location"]
        return response


@pytest.fixture
def postgresql(transactional_db):
    if connection.vendor != "postgresql":
        pytest.skip("needs PostgreSQL: run it through .ci/with-postgresql")


@pytest.fixture
def empty_database(transactional_db, tmp_path):
    """Gives the address of a new database of the kind that the tests run on."""
    made = []

    def make():
        name = f"discalc_{uuid4().hex}"
        if connection.vendor == "sqlite":
            return f"sqlite:///{tmp_path / name}"
        connection.cursor().execute(f"CREATE DATABASE {name}")
        made.append(name)
        return postgresql_url(name)

    yield make
    for name in made:
        connection.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def new_site(empty_database, tmp_path):
    """new_site("name") is on SQLite in its own folder, unless it is given a database's address."""
    servers = []
    yield lambda name, url="", **variables: Site(tmp_path / name, url, servers, **variables)
    for server in servers:
        server.kill()


@pytest.fixture
def our_site(new_site, settings):
    """On the tests' own database and keys: its servers see what fixtures make, and tests see what its servers store."""
    site = new_site("ours", our_database_url(), SECRET_KEY=settings.SECRET_KEY)
    sheets.prepare()
    shutil.copytree(settings.DATA_DIR / "keys", site.folder / "keys")
    return site


@pytest.fixture
def visitor():
    return Visitor


@pytest.fixture
def visitor_as(client_of, password):
    """A visitor who is signed in to `our_site`, whose servers do not know the tests' quick password hash."""
    hasher = PBKDF2PasswordHasher()
    hashed = hasher.encode(password, hasher.salt())

    def sign_in(user):
        user.password = hashed
        user.save()
        return Visitor(sessionid=client_of(user).cookies["sessionid"].value)

    return sign_in


@pytest.fixture
def contents():
    """Every row that outlasts a day, by today's models."""
    return lambda: {label: list(model.objects.order_by("pk").values()) for label, model in kept_models(apps).items()}


@pytest.fixture
def first_format():
    """A backup from the first release, less its private keys. It is never made again: see docs/backup.md."""
    return Path(__file__).with_name("site-format-1.zip")


@pytest.fixture
def restore_afresh(transactional_db, settings, tmp_path):
    """Empties the tests' database, and restores into it and into a new data folder.

    A release's backup goes through every migration since. So on SQLite, later tests get a copy of the first outcome.
    """

    def restore(backup):
        call_command("flush", interactive=False)
        settings.DATA_DIR = tmp_path / str(uuid4())
        if backup in RESTORED:
            database, folder = RESTORED[backup]
            database.backup(connection.connection)
            shutil.copytree(folder, settings.DATA_DIR)
            ContentType.objects.clear_cache()
            return
        call_command("restore", backup)
        if connection.vendor == "sqlite" and backup.parent == Path(__file__).parent:
            connection.connection.backup(database := sqlite3.connect(":memory:"))
            RESTORED[backup] = database, shutil.copytree(settings.DATA_DIR, tmp_path / str(uuid4()))

    yield restore
    connections.close_all()
