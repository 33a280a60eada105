"""The array equations, the real-fluid flux, and a long list on the command line."""

import csv
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np
from fluids.safety_valve import API520_A_g

from benchmarks.cases import mixed_cases
from benchmarks.measuring import Figure, in_turns, megabytes_of_family, milliseconds
from sizing.engine.equations import gas
from sizing.engine.real import nozzle
from sizing.engine.real.coolprop_fluid import coolprop_fluid
from sizing.engine.real.coolprop_library import coolprop
from sizing.engine.real.states import PA_PER_PSI

# Fluid, bara and K: ideal, dense, near critical, condensing and flashing.
_STATES = (
    ("Nitrogen", 10, 300),
    ("Hydrogen", 700, 300),
    ("Ethylene", 150, 300),
    ("n-Butane", 22, 400),
    ("Water", 20, 490),
    ("n-Propane", 21, 300),
)


def arrays() -> Iterator[Figure]:
    chance = np.random.default_rng(1)
    w, t, z, m, k, p1, ratio = chance.uniform(
        (100, 400, 0.7, 2, 1.05, 30, 0.05), (1e5, 1200, 1.1, 100, 1.67, 3000, 0.95), (100_000, 7)
    ).T.copy()
    p2 = p1 * ratio
    in_si = np.column_stack((w * 0.45359237 / 3600, t / 1.8, z, m, k, p1 * PA_PER_PSI, p2 * PA_PER_PSI)).tolist()

    def ours() -> np.ndarray:
        return np.asarray(gas.required_area(w, p1, p2, t=t, m=m, k=k, z=z))

    def theirs() -> list[float]:
        return [API520_A_g(*case, Kd=0.62) for case in in_si]

    array, loop = in_turns(9, ours, theirs)
    difference = np.max(np.abs(ours() * 0.0254**2 / theirs() - 1))
    detail = f"{milliseconds(array)} against {milliseconds(loop)}; the areas agree within {100 * difference:.2f} %"
    yield Figure(
        "100,000 gas cases as arrays, against a loop over fluids", loop / array, "times faster", detail, at_least=10
    )


def _scan(fluid: str, bara: float, kelvin: float, pressures: np.ndarray) -> list[float]:
    props = coolprop().PropsSI
    h1, s1 = (props(name, "P", bara * 1e5, "T", kelvin, fluid) for name in "HS")
    return [
        props("D", "P", p, "S", s1, fluid) * (2 * (h1 - props("H", "P", p, "S", s1, fluid))) ** 0.5 for p in pressures
    ]


def _flux_against_scans(fluid: str, bara: float, kelvin: float) -> tuple[float, float]:
    def ours() -> float:
        return nozzle.expand(coolprop_fluid(fluid).state_at(bara * 1e5 / PA_PER_PSI, kelvin * 1.8), 14.7).flux

    steps = np.linspace(bara * 1e5, 14.7 * PA_PER_PSI, 101)[1:]
    quick, plain = in_turns(5, ours, lambda: _scan(fluid, bara, kelvin, steps))
    peak = int(np.argmax(_scan(fluid, bara, kelvin, steps)))
    finest = max(_scan(fluid, bara, kelvin, np.linspace(steps[peak - 1], steps[peak + 1], 400)))
    return plain / quick, 100 * abs(ours() / finest - 1)


def flux() -> Iterator[Figure]:
    speedups, errors = zip(*(_flux_against_scans(*state) for state in _STATES), strict=True)
    detail = ", ".join(f"{state[0]} {speedup:.0f}" for state, speedup in zip(_STATES, speedups, strict=True))
    yield Figure(
        "Real-fluid flux against a 100-step PropsSI scan, worst", min(speedups), "times faster", detail, at_least=25
    )
    yield Figure("Real-fluid flux against a fine scan, worst", max(errors), "% apart", at_most=0.1)


def _size_a_list(rows: int) -> tuple[float, float]:
    """Seconds and peak megabytes of the whole command."""
    cases = list(islice(mixed_cases(2), rows))
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder, "list.csv")).open("w", newline="") as file:
            writer = csv.DictWriter(file, list(dict.fromkeys(name for case in cases for name in case)))
            writer.writeheader()
            writer.writerows(cases)
        start = time.perf_counter()
        command = subprocess.Popen([sys.executable, "manage.py", "size", str(path), "--json"], stdout=subprocess.PIPE)
        solved, peak = 0, 0.0
        for line in command.stdout or ():
            solved += b'"required_flow"' in line
            if solved % 500 == 0 and solved < rows - 500:
                peak = max(peak, sum(megabytes_of_family(command.pid)))
        command.wait()
    if solved != rows:
        raise RuntimeError(f"Only {solved} of {rows} rows were solved.")
    return time.perf_counter() - start, peak


def lists() -> Iterator[Figure]:
    (short, _memory), (long, memory) = _size_a_list(1000), _size_a_list(10_000)
    yield Figure("10,000 mixed rows through `discalc size --json`", long, "s", at_most=30)
    yield Figure("Its peak memory, all processes together", memory, "MB", at_most=500)
    yield Figure(
        "Against 1,000 rows", long / short, "times", f"those take {short:.1f} s, start-up included", at_most=12
    )
