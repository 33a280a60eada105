"""The reference tables, read from the app's fixtures: one copy serves the engine and the reference pages."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@cache
def rows(fixture: str) -> list[dict[str, Any]]:
    text = files("sizing").joinpath("fixtures", f"{fixture}.json").read_text(encoding="utf-8")
    return [entry["fields"] for entry in json.loads(text)]


@cache
def superheat() -> tuple[Array, Array, Array]:
    """Pressures (psig), temperatures (°F) and K_SH. A dash, where the steam is not superheated, counts as 1."""
    table = rows("superheat")
    return (
        np.array([row["pressure"] for row in table], dtype=float),
        np.array([float(temperature) for temperature in table[0]["factors"]]),
        np.array([[factor or 1.0 for factor in row["factors"].values()] for row in table]),
    )


@cache
def sonic_limits() -> tuple[Array, ...]:
    """Resistance K, with the pressure drop ratio and the expansion factor at which a line of that K chokes."""
    columns = ("resistance", "pressure_drop_ratio", "expansion_factor")
    return tuple(np.array([row[column] for row in rows("sonic_limits")]) for column in columns)
