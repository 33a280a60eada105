"""The libraries whose data affect a verdict. When one changes, stored verdicts are renewed as after an upgrade."""

from functools import cache
from importlib.metadata import version

_NAMES = ("chemicals", "coolprop", "fluids", "pint", "thermo")


@cache
def installed_libraries() -> str:
    return ", ".join(f"{name} {version(name)}" for name in _NAMES)
