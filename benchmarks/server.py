"""A server of our own on loopback, and a browser's way of talking to it."""

import gzip
import re
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from html import unescape
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

from sizing.calculator.address import case_query
from sizing.calculator.open_device import DRAWN_DEVICES, OWN, unfolded
from sizing.calculator.shape import shape_of

CSRF_TOKEN = "x" * 32


@dataclass(frozen=True)
class Site:
    port: int
    pid: int


@contextmanager
def serving() -> Iterator[Site]:
    command = [sys.executable, "manage.py", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            announced = next(found for line in server.stdout or () if (found := re.search(r"127\.0\.0\.1:(\d+)", line)))
            yield Site(int(announced[1]), server.pid)
        finally:
            server.terminate()


class Visitor:
    def __init__(self, site: Site, session: str = "") -> None:
        self.connection = HTTPConnection("127.0.0.1", site.port, timeout=120)
        self.headers = {"Accept-Encoding": "gzip", "Cookie": f"csrftoken={CSRF_TOKEN}; sessionid={session}"}

    def fetch(self, path: str, form: dict[str, str] | None = None, *, status: int = 200, **headers: str) -> bytes:
        """The body as it came over the wire. Any other status is an error."""
        body = None if form is None else urlencode(form | {"csrfmiddlewaretoken": CSRF_TOKEN})
        if body:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
        self.connection.request("POST" if body else "GET", path, body, self.headers | headers)
        response = self.connection.getresponse()
        content = response.read()
        if response.status != status:
            raise RuntimeError(f"{path[:40]} gave {response.status}")
        return content

    def panel(self, case: dict[str, Any], *, with_steps: bool = True) -> bytes:
        return self.live(panel_path(case, with_steps=with_steps))

    def edits(self, cases: Sequence[dict[str, Any]], *, with_steps: bool) -> Callable[[], bytes]:
        """Each call sends the next case, from a form that is drawn already. Making the links is the browser's work."""
        shape = unescape(
            re.findall(r'name="_shape" value="([^"]*)"', unpacked(self.fetch(f"/?{case_query(cases[0])}")))[0]
        )
        paths = [panel_path(case, with_steps=with_steps, shape=shape) for case in cases]
        if 'id="inputs"' in unpacked(self.live(paths[0])):
            raise RuntimeError("An edit redraws the whole form.")
        return map(self.live, paths).__next__

    def live(self, path: str) -> bytes:
        return self.fetch(path, None, status=200, **{"HX-Request": "true"})


def panel_path(case: dict[str, Any], *, with_steps: bool, shape: str = "") -> str:
    """As the form sends an edit. Of several devices, the first is open."""
    page = {"_steps": "open" if with_steps else ""}
    if "devices" not in case:
        return f"/?{case_query(case | page | {'_shape': shape or shape_of(case)})}"
    shown = unfolded(case, 0)
    page |= {"_shape": shape or shape_of(shown), f"{OWN}-tag": case["devices"][0]["tag"]}
    return f"/?{case_query(shown | page | {'devices': '', DRAWN_DEVICES: shown['devices']})}"


def unpacked(body: bytes) -> str:
    return (gzip.decompress(body) if body.startswith(b"\x1f\x8b") else body).decode()
