"""The libraries that a result's properties come from. A new release of one may move a figure."""

from collections.abc import Mapping
from functools import cache
from importlib.metadata import version

_NAMES = ("CoolProp", "thermo", "chemicals", "fluids")


@cache
def library_versions() -> Mapping[str, str]:
    return {name: version(name) for name in _NAMES}
