"""What every benchmark shares: timing in turns, and a figure with its target."""

import re
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    what: str
    value: float
    unit: str
    detail: str = ""
    at_most: float = float("inf")
    at_least: float = 0.0

    @property
    def met(self) -> bool:
        return self.at_least <= self.value <= self.at_most

    def __str__(self) -> str:
        target = f"at least {self.at_least:g}" if self.at_least else f"at most {self.at_most:g}"
        verdict = "ok  " if self.met else "MISS"
        return f"{verdict}  {self.what}: {self.value:.3g} {self.unit} ({target})\n      {self.detail}".rstrip()


def in_turns(rounds: int, *jobs: Callable[[], object]) -> list[float]:
    """The median seconds of each job. They take turns after a warm-up, so that a busy moment slows all alike."""
    times: list[list[float]] = [[] for _job in jobs]
    for _round in range(rounds + 1):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{2 if seconds < 0.1 else 0}f} ms"


def megabytes_of_family(pid: int) -> list[float]:
    """Of a process, then of each child with its own children. Shared pages are divided among those who share them."""
    return [_megabytes(each, "smaps_rollup", "Pss") for each in _family(pid)]


def peak_megabytes_of_family(pid: int) -> list[float]:
    """The most that each has had resident, shared pages included."""
    return [_megabytes(each, "status", "VmHWM") for each in _family(pid)]


def _megabytes(pid: int, file: str, name: str) -> float:
    return int(re.findall(rf"{name}:\s+(\d+)", Path(f"/proc/{pid}/{file}").read_text())[0]) / 1024


def _family(pid: int) -> list[int]:
    children = [
        int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
    ]
    return [pid, *(member for child in children for member in _family(child))]
