"""Two users with the slowest work that is allowed, against a third user's panels and saves; and the longest sheet."""

import json
import random
import statistics
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from http.client import HTTPConnection, HTTPException
from select import select
from typing import Any

from benchmarks.cases import gas_case
from benchmarks.measuring import Figure, milliseconds, peak_megabytes_of_family
from benchmarks.pages import signed_in
from benchmarks.server import Site, Visitor, serving
from discalc.accounts.tokens import make_token
from discalc.projects import editing, managing

IDLE_SECONDS, BUSY_SECONDS = 20, 60
CONNECTIONS = 3  # of each heavy user, so that both web workers get some

_COMPONENTS = (
    "methane ethane propane isobutane n-butane isopentane n-pentane neopentane n-hexane n-heptane n-octane n-nonane "
    "n-decane n-undecane n-dodecane ethylene propylene 1-butene isobutene cyclopentane cyclohexane benzene toluene "
    "ethylbenzene o-xylene m-xylene p-xylene isohexane nitrogen CO2"
)
_MIXTURE = {
    "service": "gas",
    "composition": [{"fluid": name, "fraction": 3.3333} for name in _COMPONENTS.split()],
    "composition_basis": "mole",
}
_FIRE = _MIXTURE | {"load": "fire_wetted", "application": "fire", "mawp": "10 barg", "wetted_area": "50 m2"}
_RUN = [{"type": "pipe", "length": "0.5 m", "rise": "0.2 m"}, {"type": "elbow_90_long"}]
_LONG_LINE = {
    "method": "kr",
    "kr_model": "equilibrium",
    "piping": [{"type": "entrance"}, {"type": "disc"}, *_RUN * 99],
}
_LONG_GAS_LINE = {"method": "kr", "size": "6 in", "piping": _LONG_LINE["piping"]}  # within the limit on work
_DENSE_GAS = _MIXTURE | {"properties": "real"}
_AIR = {"service": "gas", "fluid": "Air"}


class Program:
    """A user of the API, with a project."""

    def __init__(self, site: Site, name: str) -> None:
        user, client = signed_in(name)
        self.site, self.project = site, managing.create_project(user, {"name": name})
        self.headers = {
            "Authorization": f"Bearer {make_token(user, name)}",
            "Cookie": f"sessionid={client.cookies['sessionid'].value}",  # `/size` takes no token
        }

    def send(self, method: str, path: str, body: object = None) -> HTTPConnection:
        connection = HTTPConnection("127.0.0.1", self.site.port, timeout=600)
        connection.request(method, f"/api/v1/{path}", json.dumps(body) if body else None, self.headers)
        return connection

    def send_device(self, shared: dict[str, Any], scenario: dict[str, Any], count: int) -> HTTPConnection:
        own = [{"flow": f"{50 + n / 10} kg/s", "temperature": f"{545 + n / 10} K"} for n in range(count)]
        scenarios = [{"name": f"S{n}", "inputs": scenario | each} for n, each in enumerate(own)]
        body = {"tag": f"PSE-{time.monotonic_ns()}", "inputs": shared | {"mawp": "70 barg"}, "scenarios": scenarios}
        return self.send("POST", f"projects/{self.project.pk}/devices", body)

    def sheet_of(self, shared: dict[str, Any], count: int) -> int:
        """The answer's status."""
        with closing(self.send_device(shared, _AIR, count)) as saving:
            device = json.load(saving.getresponse())["id"]
        with closing(self.send("GET", f"devices/{device}/sheet")) as asking:
            return asking.getresponse().status


class Engineer:
    """Edits a saved scenario and saves it, a few times a second."""

    def __init__(self, site: Site) -> None:
        user, client = signed_in("engineer")
        self.visitor, self.chance = Visitor(site, client.cookies["sessionid"].value), random.Random(5)
        self.device = editing.create_device(managing.create_project(user, {"name": "Engineer"}), user, "PSE-1")
        self.scenario, _changes = editing.save_scenario(self.device, user, self._case(), "", self.device.version)
        self.errors: list[str] = []

    def _case(self) -> dict[str, str]:
        return gas_case(self.chance) | {"tag": "PSE-1", "scenario": "Blocked outlet"}

    def edit_and_save(self, panels: list[float], saves: list[float]) -> None:
        time.sleep(self.chance.uniform(0.05, 0.25))
        self.visitor.connection.close()  # A new connection may come to either worker.
        self.device.refresh_from_db()
        case, version = self._case(), self.device.version
        try:
            start = time.perf_counter()
            self.visitor.panel(case)
            panels.append((shown := time.perf_counter()) - start)
            self.visitor.fetch(f"/scenarios/{self.scenario.pk}/save/", case | {"_version": str(version)}, status=302)
            saves.append(time.perf_counter() - shown)
        except (OSError, RuntimeError, HTTPException) as error:
            self.errors.append(repr(error))
        self.device.refresh_from_db()
        if self.device.version != version + 1:
            self.errors.append("not saved")


def _p95s(engineer: Engineer, seconds: int, heavy_work: Sequence[Callable[[], HTTPConnection]] = ()) -> list[float]:
    """Of panels and of saves. Each piece of `heavy_work` is sent again when it is answered, and dropped at the end."""
    times: tuple[list[float], list[float]] = [], []
    with ExitStack() as connections:
        waiting = {connections.enter_context(closing(send())): send for send in heavy_work}
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            engineer.edit_and_save(*times)
            for answered in [each for each in waiting if select([each.sock], [], [], 0)[0]]:
                if (status := answered.getresponse().status) != 201:
                    engineer.errors.append(f"heavy work gave {status}")
                send = waiting.pop(answered)
                waiting[connections.enter_context(closing(send()))] = send
    return [statistics.quantiles(each, n=20)[-1] for each in times]


def heavy() -> Iterator[Figure]:
    with serving() as site:
        engineer, saver, lister = Engineer(site), Program(site, "saver"), Program(site, "lister")
        heavy_work = [
            lambda: saver.send_device(_LONG_LINE, _DENSE_GAS, 4),
            lambda: lister.send("POST", "size", [_FIRE] * 1000),
        ]
        _p95s(engineer, 3)
        idle, busy = _p95s(engineer, IDLE_SECONDS), _p95s(engineer, BUSY_SECONDS, heavy_work * CONNECTIONS)
        for what, without, beside in zip(("panel", "save"), idle, busy, strict=True):
            detail = f"{milliseconds(beside)} against {milliseconds(without)}"
            title = f"A {what}'s p95 beside two heavy users against an idle server"
            yield Figure(title, beside / without, "times", detail, at_most=5)
        yield Figure("Errors meanwhile", len(engineer.errors), "errors", " ".join(set(engineer.errors)), at_most=0)

        if (status := saver.sheet_of(_LONG_GAS_LINE, 100)) != 409:
            raise RuntimeError(f"The sheet of 100 scenarios with a line of 200 parts gave {status}, not a refusal.")
        longest = next(count for count in range(100, 0, -5) if saver.sheet_of({}, count) == 200)
        peaks = peak_megabytes_of_family(site.pid)
        detail = f"after a sheet of {longest} scenarios; each process: {', '.join(f'{each:.0f}' for each in peaks)} MB"
        yield Figure("The largest process at its peak", max(peaks), "MB", detail, at_most=1000)
