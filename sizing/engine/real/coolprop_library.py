"""CoolProp itself, and a quicker way to start it that gives the same numbers.

Five sixths of its import go into the saturation curves ("superancillaries") of its 136 fluids. It can be told to
leave them all out, and a fluid that is then added again from CoolProp's own description gets its curves back.
"""

import ctypes
import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

_WITHOUT_CURVES = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
_STANDARD_OUTPUT = 1


class _Library:
    def __init__(self) -> None:
        self.on_demand = False
        self._module: Any = None
        self._completed: set[str] | None = None  # None if every fluid came whole
        self._lock = threading.RLock()

    def module(self) -> Any:
        if self._module is None:
            with self._lock:
                self._module = self._module or self._load()
        return self._module

    def new_state(self, fluid: str) -> Any:
        with self._lock:
            module = self.module()
            self._complete(fluid)
            return module.AbstractState("HEOS", fluid)

    def _load(self) -> Any:
        if not self.on_demand or "CoolProp" in sys.modules:
            from CoolProp import CoolProp

            return CoolProp
        os.environ[_WITHOUT_CURVES] = "1"
        try:
            with _silence():
                from CoolProp import CoolProp
        finally:
            del os.environ[_WITHOUT_CURVES]
        CoolProp.set_config_bool(CoolProp.OVERWRITE_FLUIDS, True)
        self._completed = set()
        return CoolProp

    def _complete(self, fluid: str) -> None:
        if self._completed is None or fluid in self._completed:
            return
        description = self._module.get_fluid_param_string(fluid, "JSON")
        self._module.add_fluids_as_JSON("HEOS", description)
        self._completed.add(fluid)
        # Some viscosities are scaled from another fluid's.
        for reference in re.findall(r'"reference_fluid":\s*"([^"]+)"', description):
            self._complete(reference)


@contextmanager
def _silence() -> Iterator[None]:
    """CoolProp announces the missing curves through C's standard output, where it would spoil a command's JSON."""
    flush = ctypes.CDLL(None).fflush
    flush(None)
    with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        kept = os.dup(_STANDARD_OUTPUT)
        os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        try:
            yield
        finally:
            flush(None)
            os.dup2(kept, _STANDARD_OUTPUT)
            os.close(kept)


_library = _Library()
coolprop, new_state = _library.module, _library.new_state


def load_fluids_on_demand() -> None:
    """For a program that owns its process: other users of CoolProp in it would find fluids without their curves."""
    _library.on_demand = os.name == "posix"  # Elsewhere, C's buffers are out of reach.
