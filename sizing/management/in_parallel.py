"""Work through a long list on several cores, in order."""

import multiprocessing
import os
from collections.abc import Callable, Generator
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")

ALONE_UP_TO = 1000  # items; for a shorter list, more processes would not save time
_CHUNK, _MOST_PROCESSES = 100, 4
_inherited: list[Callable[[int], Any]] = []  # A forked process finds the work here, so nothing of it is pickled.


def in_parallel(work: Callable[[int], T], count: int) -> Generator[T, None, None]:
    """work(0), work(1) and so on. The first few are done here, so that the others inherit what those load."""
    processes = min(os.cpu_count() or 1, _MOST_PROCESSES) if hasattr(os, "fork") else 1
    first = count if count <= ALONE_UP_TO or processes == 1 else min(_CHUNK, ALONE_UP_TO)
    yield from map(work, range(first))
    if first < count:
        _inherited.append(work)
        pool = ProcessPoolExecutor(processes, multiprocessing.get_context("fork"))
        try:
            yield from pool.map(_work, range(first, count), chunksize=_CHUNK)
        finally:
            pool.shutdown(cancel_futures=True)
            _inherited.pop()


def _work(index: int) -> Any:
    return _inherited[-1](index)
