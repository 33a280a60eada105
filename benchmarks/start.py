"""The whole of `discalc size` for one case, from the start of its process to its end."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measuring import Figure, in_turns

_SIZE = [sys.executable, str(Path(__file__).parents[1] / "manage.py"), "size", "-", "--json"]
_PLAIN_IMPORT = [sys.executable, "-c", "import CoolProp"]
_DUTY = {"mawp": "10 barg", "flow": "5000 kg/h"}
_CASES = {
    "a gas": _DUTY | {"service": "gas", "fluid": "Nitrogen", "temperature": "40 degC"},
    "a flashing liquid": _DUTY | {"service": "two_phase", "properties": "real", "fluid": "Propane", "quality": 0},
}
_SECONDS = (1.5, 2)  # The search for a flashing flux also imports scipy's optimisers.


def start() -> Iterator[Figure]:
    run = partial(subprocess.run, check=True, capture_output=True, text=True)
    jobs = [partial(run, _SIZE, input=json.dumps(case)) for case in _CASES.values()]
    plain, *times = in_turns(5, partial(run, _PLAIN_IMPORT), *jobs)
    for name, seconds, at_most in zip(_CASES, times, _SECONDS, strict=True):
        detail = f"{seconds / plain:.2f} times a plain import of CoolProp, which takes {plain:.2f} s"
        yield Figure(f"`discalc size` for {name}", seconds, "s", detail, at_most=at_most)
