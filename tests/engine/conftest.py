import math
from functools import cache

import pytest

from sizing.engine import solve
from sizing.engine.report.metric import in_metric

CALCULATOR = {"sqrt": math.sqrt, "ln": math.log, "acos": math.acos, "min": min, "max": max, "pi": math.pi}
CALCULATOR["log10"] = math.log10
AIR = {"service": "gas", "fluid": "Air", "mawp": "100 psig", "temperature": "100 degF", "flow": "10000 lb/h"}


@cache
def compiled(formula):
    return compile(formula, "<formula>", "eval")


class Solved:
    """A result, read the short way. Making one also redoes its working as a checker would."""

    def __init__(self, case):
        self.result = result = solve({name: value for name, value in case.items() if value is not None})
        self.status = result.status
        self.levels = {check.code: check.level for check in result.checks}
        self.errors = {error.field: error.message for error in result.errors}
        metric = [in_metric(step, system) for step in result.steps for system in ("metric", "kPa")]
        for step in (*result.steps, *metric):
            if step.formula:
                redone = eval(compiled(step.formula), {"__builtins__": {}}, CALCULATOR | dict(step.numbers))
                assert abs(redone - step.value) <= max(5e-4 * abs(step.value), 1e-6), step

    def __getitem__(self, name):
        assert name in self.result.values, (self.errors, self.levels)
        return self.result.values[name].value

    def __contains__(self, name):
        return name in self.result.values

    def step(self, symbol):
        return [step.value for step in self.result.steps if step.symbol == symbol][-1]

    def table(self, name):
        return next(table for table in self.result.tables if table.name == name).rows

    def origin(self, name):
        return next(each.origin for each in self.result.inputs if each.name == name)


@pytest.fixture(scope="session")
def solved():
    return lambda case=None, **changes: Solved((case or {}) | changes)


@pytest.fixture(scope="session")
def air(solved):
    return lambda **changes: solved(AIR, **changes)
