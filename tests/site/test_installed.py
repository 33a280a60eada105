"""The wheel, run from outside the checkout on gunicorn, as the Dockerfile runs it."""

import json
import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

import pytest

ROOT = Path(__file__).parents[2]
fetch = build_opener(ProxyHandler({})).open


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Starts the installed `discalc`. Its dependencies are this environment's."""
    folder = tmp_path_factory.mktemp("installed")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--no-compile", "--target", folder / "packages", ROOT], check=True)
    environment = os.environ | {"PYTHONPATH": str(folder / "packages"), "DISCALC_DATA_DIR": str(folder / "data")}
    environment.pop("DATABASE_URL", None)

    def start(*arguments):
        command = [folder / "packages/bin/discalc", *arguments]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=folder, env=environment, **output)

    start.folder = folder
    return start


@contextmanager
def serving(installed):
    with installed("serve", "--port", "0", "--workers", "1") as server:
        try:
            said = ""
            while "discalc is at" not in said and (line := server.stdout.readline()):
                said += line
            address = re.search(r"http://127\.0\.0\.1:\d+", said)
            assert address, said
            yield address[0]
        finally:
            server.terminate()


def test_size_needs_no_set_up(installed, air):
    (installed.folder / "air.json").write_text(json.dumps(air))
    output, _ = installed("size", "air.json", "--json").communicate()
    assert json.loads(output)["values"]["size"]["value"] == 1.5
    assert not (installed.folder / "data").exists()


def test_serve_sets_up_and_serves_pages_tables_and_static_files(installed, air):
    with serving(installed) as site:
        page = fetch(f"{site}/?{urlencode(air)}").read().decode()
        assert "1-1/2 in disc" in page
        chinese = Request(f"{site}/?{urlencode(air)}", headers={"Accept-Language": "zh-CN"})
        assert "1-1/2 in 爆破片" in fetch(chinese).read().decode()
        assert "Acetylene" in fetch(f"{site}/reference/").read().decode()
        for path in re.findall(r'"(/static/[^"]+)"', page):
            assert "immutable" in fetch(site + path).headers["Cache-Control"]

        assert 'href="/manual/glossary/"' in fetch(f"{site}/manual/").read().decode()
        assert fetch(f"{site}/manual/sheet.png").read() == (ROOT / "docs" / "sheet.png").read_bytes()

        check = json.loads(re.search(r"HEALTHCHECK .*CMD (.*)", (ROOT / "Dockerfile").read_text())[1])
        command = [sys.executable, check[1], check[2].replace("http://127.0.0.1:8000", site)]
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            subprocess.run(command, env={"http_proxy": f"http://127.0.0.1:{deaf.getsockname()[1]}"}, check=True)

        pipes = [{"type": "pipe", "length": "1 ft", "rise": "0 ft", "size": "3 in", "schedule": "40"}] * 197
        line = [{"type": "entrance"}, {"type": "disc"}, *pipes, {"type": "exit"}]
        boxes = {f"piping-{row}-{name}": text for row, part in enumerate(line) for name, text in part.items()}
        address = f"{site}/?{urlencode(air | boxes | {'method': 'kr', 'size': '3 in'})}"
        assert len(address) > 20_000
        assert b"rated" in fetch(Request(address, headers={"HX-Request": "true", "HX-Current-URL": address})).read()
    assert (installed.folder / "data").stat().st_mode & 0o777 == 0o700
    assert (installed.folder / "packages/discalc/templates/base.html").exists()


def test_a_taken_port_is_named(installed):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        server = installed("serve", "--port", str(taken.getsockname()[1]))
        assert "Choose another with --port" in server.communicate()[0]
    assert server.returncode == 1
