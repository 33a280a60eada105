import json
from pathlib import Path

import pytest

CASES = {
    each["name"]: each["case"] for each in json.loads((Path(__file__).parents[2] / "cases/loads.json").read_text())
}


@pytest.fixture(scope="session")
def varied(solved):
    """A case of cases/loads.json in metric units, with changes."""
    return lambda name, **changes: solved(CASES[name] | {"units": "metric"}, **changes)


@pytest.fixture(scope="session")
def line():
    parts = [{"type": "entrance"}, {"type": "disc"}, {"type": "pipe", "length": "10 m"}, {"type": "exit"}]
    return {"method": "kr", "kr": 1, "kr_kind": "krgl", "piping": parts}


@pytest.fixture(scope="session")
def stated():
    """All that the Kd method asks to have confirmed, for a disc that is large enough for any of these loads."""
    return {"size": "16 in", "mnfa": "175 in2", "inlet_length": "0 m", "outlet_length": "0 m"}
